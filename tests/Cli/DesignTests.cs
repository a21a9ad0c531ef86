using System.Text.Json;
using System.Text.RegularExpressions;
using static PumpController.Cli.Tests.DesignStudiesTests;

namespace PumpController.Cli.Tests;

public sealed class DesignTests : IDisposable
{
    private const string Loops = """
        tanks:
          top: {floor: 100 m, depth: 4 m, inflow: 40 l/s}
          low: {floor: 60 m, depth: 3 m, outflow: 5 l/s}
        junctions: {a: {level: 60 m}, b: {level: 55 m, demand: 10 l/s}, c: {level: 52 m, demand: 12 l/s}, d: {level: 58 m}}
        demand: {towns: [[Village, 2500, d]], fires: [[c, 17 l/s]]}
        mains:
          feed: {from: top, to: a, length: 900 m}
          ab: {from: a, to: b, length: 300 m}
          bc: {from: b, to: c, length: 400 m}
          ad: {from: a, to: d, length: 350 m}
          cd: {from: c, to: d, length: 250 m}
          out: {from: b, to: low, length: 700 m}
        """;

    private const string Wells = """
        boreholes:
          F1: {static_level: 90 m, dynamic_level: 70 m, yield: 12 l/s}
          F2: {static_level: 92 m, dynamic_level: 75 m, yield: 20 l/s}
        tanks: {top: {floor: 140 m, depth: 4 m}}
        junctions: {j: {level: 100 m}}
        stations:
          P1: {suction: {tank: F1}, pumps: {}}
          P2: {suction: {tank: F2}, pumps: {standby: 1}, air_vessel: {}}
        mains:
          one: {from: P1, to: j, length: 300 m, profile: [[0 m, 95 m], [300 m, 100 m]]}
          two: {from: P2, to: j, length: 450 m, profile: [[0 m, 95 m], [450 m, 100 m]]}
          both: {from: j, to: top, length: 1500 m, allowable_pressure: 16 bar}
        """;

    private const string Branches = """
        tanks:
          sump: {floor: 100 m, depth: 4 m, volume: 500 m3}
          near: {floor: 130 m, depth: 4 m, outflow: 30 l/s}
          far: {floor: 145 m, depth: 4 m, outflow: 5 l/s}
        junctions: {tee: {level: 105 m}}
        stations: {P: {suction: {tank: sump}, pumps: {}, air_vessel: {volume: 4 m3}}}
        mains:
          trunk: {from: P, to: tee, length: 500 m}
          to-near: {from: tee, to: near, length: 600 m}
          to-far: {from: tee, to: far, length: 900 m}
        """;

    private readonly ScratchFolder _folder = new();

    private static string Booster => File.ReadAllText(Repository.Example("bouira-ra"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_plain_station_gives_its_reference_results()
    {
        CliRun run = await CliRun.Of("design", Repository.Example("bouira-ra"), "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(0.0485, Value(run.Json, "stations", "booster", "flow_m3s"), 1e-4);
        Assert.Equal(657.4, Value(run.Json, "mains", "RA-RM", "head_start_m"), 0.05);
        Assert.Equal(2.0, Value(run.Json, "stations", "booster", "npsh_margin_m"), 0.05);
        Assert.Equal(559 + 1.4, Value(run.Json, "stations", "booster", "lowest_level_m"), 0.05);
    }

    [Fact]
    public async Task The_closing_time_that_it_recommends_passes()
    {
        string text = File.ReadAllText(Repository.Example("bouira-gravity"));
        CliRun before = await Design(text);
        string stroke = Regex.Match(before.Output, @"close in ([\d.]+ s)").Groups[1].Value;

        Assert.Equal(1, before.ExitCode);
        Assert.Equal(0, (await Design(text.Replace("24.1 s", stroke))).ExitCode);
    }

    [Theory]
    [InlineData(@"    bore: 250 mm\n", "bore", 0)]
    [InlineData(@" volume: 480 m3,", "tank", 0)]
    [InlineData(@"      curve:.*\n(        - .*\n)+", "pump", 0)]
    [InlineData(@"      volume: 4.5 m3\n      air: .*\n", "vessel", 0)]
    [InlineData(@"    air_vessel:\n(      .*\n)+", "vessel", 1)]
    public async Task What_is_left_out_is_sized_and_the_completed_file_passes(string removed, string kind, int exitCode)
    {
        JsonElement sized = await Complete(Regex.Replace(Booster, removed, ""), exitCode);

        Assert.Equal(kind, sized.GetProperty("sized").EnumerateArray().Single().GetProperty("kind").GetString());
        Assert.Contains("# added to friction", File.ReadAllText(_folder.PathTo("done.yaml")));
    }

    [Fact]
    public async Task Loops_are_sized_and_balanced_at_the_peak_with_its_fire()
    {
        JsonElement study = await Complete(Loops);

        Assert.Equal(0.029, Value(study, "junctions", "c", "demand_m3s"), 6);
        Assert.Equal(0.005, Value(study, "mains", "out", "flow_m3s"), 6);
        Assert.All(study.GetProperty("hardy_cross_flows").GetProperty("top").EnumerateArray(), row =>
            Assert.Equal(Value(study, "mains", row.GetProperty("name").GetString()!, "flow_m3s"), row.EnumerateObject().Last().Value.GetDouble(), 3e-5));
    }

    [Fact]
    public async Task Loops_are_enlarged_until_they_leave_enough_head()
    {
        JsonElement study = await Complete(Loops.Replace("floor: 100 m", "floor: 68 m"));

        Assert.InRange(Value(study, "junctions", "d", "pressure_m"), 10, 11);
        Assert.Equal(0.005, Value(study, "mains", "out", "flow_m3s"), 6);
    }

    [Fact]
    public async Task A_rising_main_that_branches_brings_each_tank_its_share()
    {
        JsonElement study = await Complete(Branches);

        Assert.Equal(0.030, Value(study, "mains", "to-near", "flow_m3s"), 5);
        Assert.Equal(0.005, Value(study, "mains", "to-far", "flow_m3s"), 5);
        Assert.Equal(0.08, Value(study, "mains", "to-far", "bore_m"), 6);
    }

    [Fact]
    public async Task A_tank_sized_on_an_assumed_pattern_keeps_it_in_the_completed_file()
    {
        await Complete("""
            design: {hours: 16 h}
            tanks: {a: {floor: 130 m, depth: 3 m, volume: 500 m3}, b: {floor: 100 m, depth: 3 m, outflow: 3.66 l/s}}
            mains: {m: {from: a, to: b, length: 900 m}}
            """);

        Assert.Contains("volume: 100 m3, pattern: 10000_to_50000", File.ReadAllText(_folder.PathTo("done.yaml")));
    }

    [Fact]
    public async Task A_branch_that_another_robs_fails_though_its_flow_is_stated()
    {
        CliRun run = await Design(Branches.Replace("600 m}", "600 m, bore: 200 mm, flow: 30 l/s}")
            .Replace("900 m}", "900 m, bore: 80 mm, flow: 5 l/s}"), "--json");

        Assert.Equal(["to-far"], Flagged(run.Json, "capacity", "fail"));
    }

    [Fact]
    public async Task A_catalogue_pump_that_would_uncover_itself_is_not_chosen()
    {
        CliRun run = await Design("""
            boreholes: {F: {static_level: 90 m, dynamic_level: 50 m, yield: 10 l/s}}
            tanks: {top: {floor: 100 m, depth: 3 m, volume: 200 m3}}
            stations: {P: {suction: {tank: F}, pumps: {}, air_vessel: {volume: 1 m3}}}
            mains: {m: {from: P, to: top, length: 300 m, bore: 150 mm}}
            pump_catalogue: [[Strong, 2900 rpm, 13 l/s, 65 m, 80 %]]
            """, "--json");

        Assert.Equal(["P"], Flagged(run.Json, "submergence", "pass"));
        Assert.Equal(["P"], Flagged(run.Json, "pump_choice", "warn"));
    }

    [Theory]
    [InlineData("direct", "fail")]
    [InlineData("variable", "warn")]
    public async Task A_motor_that_one_pump_alone_overloads_fails_unless_the_flow_can_be_held_back(string starter, string verdict)
    {
        CliRun run = await Design("""
            tanks: {a: {floor: 100 m, depth: 3 m, volume: 200 m3}, b: {floor: 130 m, depth: 3 m, volume: 200 m3}}
            stations:
              P:
                suction: {tank: a}
                air_vessel: {volume: 4 m3}
                pumps: {duty: 2, motor: 18.5 kW, starter: direct, curve: [[0 l/s, 60 m], [20 l/s, 55 m, 75 %], [40 l/s, 40 m, 70 %]]}
            mains: {m: {from: P, to: b, length: 2000 m, bore: 200 mm}}
            """.Replace("direct", starter), "--json");

        Assert.Equal(["P"], Flagged(run.Json, "motor", verdict));
    }

    [Fact]
    public async Task Boreholes_on_one_main_get_pumps_for_their_yields()
    {
        JsonElement study = await Complete(Wells);

        Assert.Contains("surface: 96 m", File.ReadAllText(_folder.PathTo("done.yaml")));
        Assert.Equal(0.012, Value(study, "stations", "P1", "flow_m3s"), 5);
        Assert.Equal(0.032, Value(study, "mains", "both", "flow_m3s"), 5);
    }

    [Fact]
    public async Task A_new_scheme_is_sized_from_its_CSV_tables_and_reported_in_French()
    {
        CliRun run = await CliRun.Of("design", Repository.Example("new-scheme"), "--json", "--lang", "fr", "--report", _folder.PathTo("etude.html"),
            "--complete", _folder.PathTo("done.yaml"));
        string html = File.ReadAllText(_folder.PathTo("etude.html"));

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(0, (await CliRun.Of("check", _folder.PathTo("done.yaml"))).ExitCode);
        Assert.Equal(7, run.Json.GetProperty("sized").GetArrayLength());
        Assert.Equal(0.25, Value(run.Json, "mains", "rising", "bore_m"), 6);
        Assert.All(["lang=\"fr\"", "C 100/6", "Le projet est acceptable", "Ventouse", "0,08883", "download=\"table-1.csv\""],
            part => Assert.Contains(part, html));
        Assert.DoesNotMatch(@"\d\.\d+ (m|l/s|bar|kW)\b| the | and ", html[html.IndexOf("<body>", StringComparison.Ordinal)..]);
    }

    [Theory]
    [InlineData("floor: 637 m", "floor: 737 m", "pump_duty")]
    [InlineData("axis: 563.5 m", "axis: 566 m", "npsh")]
    [InlineData("duty: 1", "duty: 1\n      motor: 55 kW", "motor")]
    [InlineData("volume: 4.5 m3", "volume: 3.3 m3", "surge_trip_reserve")]
    [InlineData("16 bar", "9 bar", "max_pressure")]
    [InlineData("[2900 m, 612 m]", "[2900 m, 648 m]", "grade_line")]
    [InlineData("inflow: 38 l/s", "inflow: 30 l/s", "tank_balance")]
    [InlineData("outflow: 40 l/s", "outflow: 38 l/s, pattern: dupont", "tank_volume")]
    public async Task An_unsafe_design_is_a_failed_check(string before, string after, string rule)
    {
        CliRun run = await Design(Booster.Replace(before, after), "--json");

        Assert.True(run.ExitCode == 1, run.Error);
        Assert.Single(Flagged(run.Json, rule, "fail"));
    }

    [Fact]
    public async Task A_main_with_nothing_to_carry_is_refused_at_its_line()
    {
        CliRun run = await Design("""
            tanks:
              middle: {floor: 9 m, depth: 2 m}
              m: {floor: 1 m, depth: 2 m, volume: 9 m3}
            mains:
              m: {from: middle, to: m, length: 90 m}
            """);

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"{_folder.PathTo("system.yaml")}:5: ", run.Error);
        Assert.Contains("give it a flow", run.Error);
    }

    [Fact]
    public async Task Mistakes_in_the_study_sections_come_in_one_run()
    {
        _folder.Write("prices.csv", "bore (mm);price (DA/m)\n200;2 812,17\n200;3000\n250;1,250\n");
        CliRun run = await Design(Booster + """
            demand: {growth: 2 %, pattern: rurall, towns: [[A, 900, RB], [A, 50]], monthly: {farm: {volumes: [1 m3]}}}
            economics: {interest: 8 %, life: 30 years, tariff: [[4 h, 0.4], [12 h, 0.1 DA/MWh]], pipe_prices: prices.csv}
            drainage: {sewers: {allowance: 30 m3/ha/d, reaches: [{name: a, slope: 1 %, drains_to: b}, {name: b, slope: 1 %, drains_to: a}]}}
            """);

        Assert.Equal(2, run.ExitCode);
        Assert.All(
            ["needs a census year", "did you mean 'rural'", "names 'RB'", "used twice", "give twelve", "not a price for each kWh", "prices.csv:3",
                "prices.csv:4", "comes back"],
            part => Assert.Contains(part, run.Error));
    }

    [Fact]
    public async Task A_report_never_replaces_the_system_file()
    {
        Assert.Equal(2, (await Design(Booster, "--report", _folder.PathTo("system.yaml"))).ExitCode);
        Assert.Equal(Booster, File.ReadAllText(_folder.PathTo("system.yaml")));
    }

    [Fact]
    public async Task No_output_is_written_if_another_cannot_be()
    {
        CliRun run = await Design(Booster, "--report", _folder.PathTo("study.html"), "--complete", _folder.PathTo("absent/done.yaml"));

        Assert.Equal(2, run.ExitCode);
        Assert.Equal([_folder.PathTo("system.yaml")], Directory.GetFiles(_folder.Root));
    }

    private Task<CliRun> Design(string text, params string[] options) => CliRun.Of(["design", _folder.Write("system.yaml", text), .. options]);

    private async Task<JsonElement> Complete(string text, int exitCode = 0)
    {
        CliRun first = await Design(text, "--json", "--complete", _folder.PathTo("done.yaml"));
        Assert.True(first.ExitCode == exitCode, first.Error + first.Output[..Math.Min(4000, first.Output.Length)]);
        CliRun second = await CliRun.Of("design", _folder.PathTo("done.yaml"), "--json");

        Assert.Equal((0, 0), (second.ExitCode, second.Json.GetProperty("sized").GetArrayLength()));
        Assert.All(first.Json.GetProperty("mains").EnumerateObject(), main =>
            Assert.Equal(main.Value.GetProperty("flow_m3s").GetDouble(), Value(second.Json, "mains", main.Name, "flow_m3s"), 1e-6));
        return first.Json;
    }
}
