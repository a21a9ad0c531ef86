using System.Text.Json;
using PumpController.Bench.Flashing;
using PumpController.Cli.Tests;
using PumpController.Control.Board;
using PumpController.Control.Storage;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Board.Tests;

public sealed class FlashTests
{
    [SkippableFact]
    public async Task A_board_gets_runtime_application_settings_and_login_and_no_secret_shows()
    {
        using var desk = new Workbench();
        LeaveOldSettings(desk);

        CliRun run = await desk.FlashAsync("--json", "--wait", "20");

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.StartsWith("--update", desk.Calls.Split('\n').First(call => call != "--version"));
        Assert.Equal($"{SettingsCodec.Hash(Plans.Bouira.Encoded):x8}", run.Json.GetProperty("settings_hash").GetString());
        Assert.Equal(Plans.Bouira.Encoded, new TwoSlotRecord(desk.Drive(), TwoSlotRecord.Settings).Load());
        var board = BoardConfig.Load(desk.Drive());
        var login = StationCredentials.For(new HostOptions { DataFolder = desk.Folder.PathTo("data") }, Plans.Bouira.Site.Name);
        Assert.Equal((login.Station, login.Password, "127.0.0.1", 1883), (board.Station, board.Password, board.BrokerAddress, board.BrokerPort));
        Assert.Equal(login.Key, Convert.ToHexStringLower(board.Key!));
        Assert.Equal(Workbench.WifiPassword, JsonDocument.Parse(desk.Read("network.json")).RootElement.GetProperty("Password").GetString());
        Assert.All(["#secret", login.Password, login.Key!], secret => Assert.DoesNotContain(secret, run.Output + run.Error + desk.Calls));
        Assert.True(desk.Read("job-folder.txt").Split('\n') is [var folder, "700"] && !Directory.Exists(folder));
    }

    [SkippableFact]
    public async Task A_runtime_that_is_there_already_is_left_alone_unless_the_board_is_to_be_erased()
    {
        using var desk = new Workbench();
        desk.Folder.Write("runtime.txt", "ESP32_PSRAM_REV3 1.16.0.563");
        desk.Folder.Write("drive/state.a", "counters");

        Assert.All(await RunAsync(desk, erase: false), step => Assert.True(step.Ok, step.Finding));
        Assert.DoesNotContain("--update", desk.Calls);
        Assert.NotNull(desk.Drive().Read("state.a"));

        Assert.All(await RunAsync(desk, erase: true), step => Assert.True(step.Ok, step.Finding));
        Assert.Null(desk.Drive().Read("state.a"));
    }

    [SkippableFact]
    public async Task Lost_connections_are_tried_again_and_do_not_cost_a_good_runtime()
    {
        using var desk = new Workbench();
        desk.Folder.Write("runtime.txt", "ESP32_PSRAM_REV3 1.16.0.563");
        desk.Folder.Write("refusals.txt", "4");

        IReadOnlyList<FlashStep> steps = await RunAsync(desk, erase: false, patienceS: 10);

        Assert.Equal([true, true, true, true], steps.Select(step => step.Ok));
        Assert.DoesNotContain("--update", desk.Calls);
    }

    [SkippableTheory]
    [InlineData("2.5.158")]
    [InlineData("3.0.0-preview.1")]
    public async Task A_nanoff_that_corrupts_files_is_refused_before_the_board_is_touched(string version)
    {
        using var desk = new Workbench();
        desk.Folder.Write("version.txt", version);

        CliRun run = await desk.FlashAsync();
        FlashStep step = Assert.Single(await RunAsync(desk, erase: true));

        Assert.Equal((2, false), (run.ExitCode, step.Ok));
        Assert.All([run.Error, step.Finding], text => Assert.Contains("install -g nanoff --version 2.5.157", text));
        Assert.DoesNotContain("--serialport", desk.Calls);
    }

    [Fact]
    public async Task Outside_a_checkout_a_dry_run_says_how_to_get_the_file_and_the_image_and_init_writes_the_file()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathTo(NfConfig.Name);

        CliRun dry = await CliRun.Of("flash", Repository.Example("bouira-ra"), "--dry-run", "--nanoff", folder.PathTo("nanoff"));
        CliRun first = await CliRun.Of("init", "--config", path);
        CliRun second = await CliRun.Of("init", "--config", path);

        Assert.Equal((0, 0, 2), (dry.ExitCode, first.ExitCode, second.ExitCode));
        Assert.All(["pumpctl init --config", "build firmware/Esp32/Board.sln"], words => Assert.Contains(words, dry.Output));
        Assert.Equal(folder.PathTo("PumpController.Esp32.bin"), NfConfig.Read(path).Image);
    }

    [SkippableTheory]
    [InlineData("download", "runtime", "E9007, that target and runtime cannot be downloaded")]
    [InlineData("no-loader", "runtime", "hold BOOT")]
    [InlineData("old-runtime", "runtime", "the board runs ESP32_REV3 1.12.1.115")]
    [InlineData("checksum", "runtime", "would refuse mscorlib 1.17.11.0")]
    [InlineData("file-error", "files", "exited with 0, saying: Error deploying content file")]
    [InlineData("network", "files", "[secret]")]
    [InlineData("not-deployed", "application", "does not list mscorlib 1.17.11.0, System.Threading 1.1.52.0, PumpController.Esp32")]
    [InlineData("silent", "report", "said nothing")]
    [InlineData("file-lost", "report", "and should report")]
    public async Task What_went_wrong_is_found_whatever_nanoff_exits_with(string fault, string step, string finding)
    {
        using var desk = new Workbench(fault);
        desk.Folder.Write("runtime.txt", "ESP32_REV3 1.12.1.115");
        LeaveOldSettings(desk);

        FlashStep last = (await RunAsync(desk, erase: false, patienceS: fault == "silent" ? 2 : 10))[^1];

        Assert.Equal((step, false), (last.Name, last.Ok));
        Assert.Contains(finding, last.Finding);
    }

    [SkippableFact]
    public async Task A_missing_tool_port_and_image_are_all_named_and_a_dry_run_changes_nothing()
    {
        using var desk = new Workbench();
        File.Delete(desk.Folder.PathTo("nanoff"));
        File.Delete(desk.Folder.PathTo("app.bin"));

        CliRun real = await desk.FlashAsync("--port", desk.Folder.PathTo("tty"));
        File.Delete(desk.Folder.PathTo("nf.secrets"));
        CliRun dry = await desk.FlashAsync("--port", desk.Folder.PathTo("tty"), "--dry-run");

        Assert.Equal((2, 0), (real.ExitCode, dry.ExitCode));
        Assert.All(["dotnet tool install -g nanoff", "no serial port", "no application image"],
            words => Assert.True(real.Error.Contains(words) && dry.Output.Contains(words)));
        Assert.Contains("nanoff --update --target ESP32_PSRAM_REV3 --fwversion 1.16.0.563", dry.Output);
        Assert.Contains("the Wi-Fi password is missing", dry.Output);
        Assert.DoesNotContain("#secret", real.Output + real.Error + dry.Output);
        Assert.False(Directory.Exists(desk.Folder.PathTo("data")));
    }

    [SkippableFact]
    public void A_damaged_or_foreign_image_is_refused_before_the_board_is_touched()
    {
        using var desk = new Workbench();
        byte[] sound = Workbench.Image(Limits.FirmwareVersion);
        string Refusal(byte[] image)
        {
            File.WriteAllBytes(desk.Folder.PathTo("app.bin"), image);
            return Assert.Throws<InputException>(() => new Flasher(NfConfig.Read(desk.Folder.PathTo("nf.config")), "", []).Missing()).Message;
        }

        Assert.Contains("not a nanoFramework", Refusal([.. "MZ"u8]));
        Assert.Contains("damaged at byte 256", Refusal(sound[..^8]));
        Assert.Contains("damaged at byte 256", Refusal([.. sound[..^8], 1, .. sound[^7..]]));
        Assert.Contains("does not hold PumpController.Esp32", Refusal(sound[..128]));
        Assert.Contains("of version 9.9.9", Refusal(Workbench.Image("9.9.9")));
    }

    [Fact]
    public void The_checkouts_own_file_names_the_image_that_the_board_project_builds()
    {
        var config = NfConfig.Read(Repository.PathTo(NfConfig.Name));

        Assert.Equal(Repository.PathTo("firmware/Esp32/bin/Release/PumpController.Esp32.bin"), Path.GetFullPath(config.Image));
        Assert.All(NfConfig.Keys, key => Assert.Contains($"`{key.Name}", File.ReadAllText(Repository.PathTo("docs/flashing.md"))));
    }

    [Fact]
    public void Every_mistake_in_the_file_is_reported_with_its_line()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write(
            "nf.config",
            "board: other\ntarget: ESP32_S3_OCTAL\nruntime: latest\nimage: a.bin\nwifi: {ssid: s, address: 10.0.0.9}\nbroker: {address: gateway.local}\nprot: COM3\n");

        InputException refusal = Assert.Throws<InputException>(() => NfConfig.Read(path));

        Assert.Equal([1, 2, 3, 5, 6, 7], refusal.Errors.Select(error => error.Line));
    }

    // A board that has been sent settings in the field holds its newest in the second slot, with a high sequence number.
    private static void LeaveOldSettings(Workbench desk)
    {
        StationSettings old = SettingsCodec.Decode(Plans.Bouira.Encoded)!;
        old.MinRestMs += 1000;
        File.WriteAllBytes(desk.Folder.PathTo("drive/settings.b"), TwoSlotRecord.Wrap(40, SettingsCodec.Encode(old)));
    }

    private static Task<IReadOnlyList<FlashStep>> RunAsync(Workbench desk, bool erase, double patienceS = 60)
    {
        var config = NfConfig.Read(desk.Folder.PathTo("nf.config"));
        config.Board.Station = "RA";
        return new Flasher(config, config.Port!, Plans.Bouira.Encoded)
        {
            Tool = desk.Folder.PathTo("nanoff"),
            Erase = erase,
            Patience = TimeSpan.FromSeconds(patienceS),
        }
            .RunAsync(config.ReadWifiPassword(), _ => { }, CancellationToken.None);
    }
}
