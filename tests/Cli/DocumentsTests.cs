using System.Security.Cryptography;

namespace PumpController.Cli.Tests;

/// <summary>What the panel builder and the owner get on paper.</summary>
public sealed class DocumentsTests
{
    private static readonly string Borehole = Repository.Example("village-borehole");

    [Fact]
    public async Task A_borehole_gets_five_documents_with_its_own_instruments_and_thresholds()
    {
        using var folder = new ScratchFolder();

        CliRun run = await CliRun.Of("documents", Borehole, "--out", folder.PathTo("out"));

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(5, Directory.GetFiles(folder.PathTo("out"), "*.html").Length);
        string[] signals = Rows(folder, "io-list");
        Assert.Contains(signals, row => row.StartsWith("LT-001,Suction level,4-20 mA in,X3:1,0 to 60 m,"));
        Assert.DoesNotContain(signals, row => row.StartsWith("LT-002"));
        Assert.Distinct(signals.Select(row => row.Split(',')[0]));
        Assert.Distinct(signals.Select(row => row.Split(',').First(cell => cell.Contains(':') || cell == "Terminal")));
        string[] matrix = Rows(folder, "cause-and-effect");
        Assert.Contains("1,Emergency stop,HS-001,,Station,●,●,,,●,●,Reset at the panel", matrix);
        Assert.Contains("9,Pressure too high,PT-002,> 9 bar,Station,●,●,,●,,,Reset", matrix);
        Assert.DoesNotContain(matrix, row => row.Contains("valve does not"));
    }

    [Fact]
    public async Task A_booster_is_described_by_its_pressures()
    {
        using var folder = new ScratchFolder();

        await CliRun.Of("documents", Repository.Example("town-booster"), "--out", folder.PathTo("out"));

        string[] matrix = Rows(folder, "cause-and-effect");
        Assert.Contains(matrix, row => row.StartsWith("16,") && row.Contains("< 1.4 bar"));
        Assert.DoesNotContain(matrix, row => row.StartsWith("6,"));
        Assert.Contains(Rows(folder, "equipment-settings"), row => row.StartsWith("PT-003,Supply pressure,"));
        string description = await File.ReadAllTextAsync(folder.PathTo("out/functional-description.html"));
        Assert.Matches(@"hold 6\W.*bar in the main(?s:.*)The jockey, P4,(?s:.*)sleeps", description);
    }

    [Fact]
    public async Task A_name_stays_text_on_the_page_and_in_the_table()
    {
        using var folder = new ScratchFolder();
        string station = await File.ReadAllTextAsync(Repository.PathTo("tests/Bench/Field/panel.yaml"));
        string file = folder.Write("s.yaml", station.Replace("Intrusion:", "'=1+1 <b>':"));

        CliRun run = await CliRun.Of("documents", file, "--out", folder.PathTo("out"), "--lang", "fr");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(Rows(folder, "io-list"), row => row.StartsWith("XS-011;'=1+1 <b>;Entrée TOR;X4:3;"));
        Assert.Contains(Rows(folder, "modbus-map"), row => row.StartsWith("16;Débit;"));
        Assert.All(
            Directory.GetFiles(folder.PathTo("out"), "*.html"),
            page => Assert.DoesNotContain("=1+1 <b>", File.ReadAllText(page)));
    }

    [Fact]
    public async Task The_documents_of_a_design_that_fails_say_so()
    {
        using var folder = new ScratchFolder();
        string weak = (await File.ReadAllTextAsync(Borehole)).Replace("pressure: 10 bar", "pressure: 5 bar");

        CliRun run = await CliRun.Of("documents", folder.Write("s.yaml", weak), "--out", folder.PathTo("out"));

        Assert.Equal(1, run.ExitCode);
        Assert.All(
            Directory.GetFiles(folder.PathTo("out"), "*.html"),
            page => Assert.Contains("Not for construction", File.ReadAllText(page)));
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_refused()
    {
        using var folder = new ScratchFolder();

        CliRun run = await CliRun.Of("documents", Borehole, "--out", folder.Write("taken", "mine"));

        Assert.Equal((2, "mine"), (run.ExitCode, await File.ReadAllTextAsync(folder.PathTo("taken"))));
    }

    [Fact]
    public async Task Settings_gives_the_verdict_first_and_the_raw_list_only_when_asked()
    {
        CliRun plain = await CliRun.Of("settings", Borehole);
        CliRun all = await CliRun.Of("settings", Borehole, "--all");

        Assert.StartsWith("village: acceptable.", plain.Output);
        Assert.Matches("PT-002 .* 4-20 mA for -1 to 16 bar", plain.Output);
        Assert.DoesNotContain("sensor_high", plain.Output);
        Assert.Contains("sensor_high", all.Output);
    }

    [Fact]
    public async Task A_bench_report_says_what_was_tested_and_how_much_of_it()
    {
        using var folder = new ScratchFolder();

        await CliRun.Of("bench", Borehole, "--scenario", "start-stop", "--report", folder.PathTo("r.html"));

        string report = await File.ReadAllTextAsync(folder.PathTo("r.html"));
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(await File.ReadAllBytesAsync(Borehole))), report);
        Assert.Contains("no hardware was tested", report);
        Assert.Matches(@">1 run, of the \d\d+ that apply", report);
        Assert.Contains("Witnessed by", report);
    }

    private static string[] Rows(ScratchFolder folder, string table) =>
        [.. File.ReadAllLines(folder.PathTo($"out/{table}.csv")).Select(row => row.Replace('\u00A0', ' '))];
}
