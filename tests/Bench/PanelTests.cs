using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>The emergency run, the spare points and the Modbus line, on the plant.</summary>
public sealed class PanelTests
{
    private const string Key = "{do: select_hand}, {do: turn_emergency_key}";
    private const string DeadProbe = "{do: fail_sensor, sensor: suction_level, fault: open}";

    private static readonly string Text = File.ReadAllText(Repository.PathTo("tests/Bench/Field/panel.yaml"));

    public static TheoryData<string> Scenarios =>
        [.. ScenarioFile.Read(Repository.PathTo("host/Bench/Scenarios/Library/9-panel.yaml")).Select(one => one.Name)];

    // Two pumps with valves, every instrument, and the flow and one current read over Modbus.
    private static StationPlan Booster => Plans.From(Plans.BouiraText.Replace("\n    pumps:", """

            panel:
              emergency_run: 30 min
              contacts: {Winding: {pump: each, action: trip}, Hatch: {pump: 1, action: hold}}
              modbus:
                devices:
                  Meter: {unit: 1, stands_in: true, registers: [[flow, 0, float32, 1 l/s]]}
                  Drive: {unit: 2, pump: 1, profile: altivar320, stands_in: true, rated_current: 150 A}
            pumps:
        """));

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Each_scenario_of_the_panel_passes(string name) =>
        Assert.Equal("", Plans.Failures([Plans.Result("panel", name)]));

    [Theory]
    [InlineData("start-stop")]
    [InlineData("emergency-run-cut-pilot-wire")]
    [InlineData("bus-dies-protections-hold")]
    [InlineData("main-bursts")]
    [InlineData("motor-binds")]
    public void So_they_do_with_valves_and_values_that_stand_in_for_loops(string name) =>
        Assert.Equal("", Plans.Failures([BenchRunner.Run(Booster, Plans.Scenario(name), new BenchOptions())]));

    [Fact]
    public void A_contact_trips_the_pumps_of_a_closed_zone_too()
    {
        StationPlan zone = Plans.From(File.ReadAllText(Repository.Example("town-booster"))
            .Replace("\n    pumps:", "\n    panel: {contacts: {Fire: {action: trip}}}\n    pumps:"));

        Assert.Equal("", Plans.Failures([BenchRunner.Run(zone, Plans.Scenario("contact-trips"), new BenchOptions())]));
    }

    [Fact]
    public void An_emergency_run_is_journalled_ends_on_time_and_needs_the_key_turned_again()
    {
        ScenarioResult result = AssertPasses(Plans.Of("panel"), $"{DeadProbe}, {Key}, {{expect: delivering}}, "
            + "{keep: delivering, for: 55 min}, {expect: stopped, within: 6 min}, {keep: motors_off, for: 10 min}, "
            + "{do: return_emergency_key}, {do: turn_emergency_key}, {expect: delivering}");

        long[] timesMs =
            [.. result.Events.Where(entry => entry.Reason == Reason.EmergencyRun).Select(entry => entry.UptimeMs)];
        Assert.InRange(timesMs[1] - timesMs[0], 3_600_000, 3_611_000);
    }

    [Fact]
    public void A_key_that_is_left_turned_starts_nothing_after_a_reset() => AssertPasses(Plans.Of("panel"),
        $"{DeadProbe}, {Key}, {{do: reset_controller}}, {{keep: motors_off, for: 20 min}}");

    [Fact]
    public void The_key_does_nothing_for_a_pump_at_auto() => AssertPasses(Plans.Of("panel"),
        $"{DeadProbe}, {{do: turn_emergency_key}}, {{keep: motors_off, for: 20 min}}");

    [Fact]
    public void With_every_loop_gone_a_pump_still_runs_through_its_sequence() => AssertPasses(Booster,
        $"{{do: lose_converters}}, {{do: cut_bus}}, {Key}, {{expect: pump_delivering}}, "
            + "{keep: pump_delivering, for: 5 min}");

    [Theory]
    [InlineData("{do: work_contact, point: Flood}", "contact_stop")]
    [InlineData("{do: lose_prime}", "no_pressure")]
    [InlineData("{do: shut_outlet}", "high_pressure, outlet_shut, low_flow")]
    public void An_emergency_run_stops_for_what_a_sound_instrument_shows(string mishap, string faults) =>
        AssertPasses(Plans.Of("panel"), $"{DeadProbe}, {Key}, {{expect: delivering}}, {{wait: 2 min}}, {mishap}, "
            + $"{{expect: fault, reason: [{faults}], within: 20 min}}, {{expect: motors_off, within: 3 min}}",
            "suction, valve");

    [Fact]
    public void So_it_does_for_a_high_float_that_it_has_seen_closed() => AssertPasses(Plans.Of("panel"),
        $"{DeadProbe}, {Key}, {{expect: delivering}}, {{do: break_pilot_wire}}, {{expect: stopped, within: 2 min}}");

    [Fact]
    public void A_contact_that_holds_one_pump_gives_its_turn_to_the_standby() => AssertPasses(Booster,
        "{do: work_contact, point: Hatch}, {do: start}, {expect: pump_delivering, pump: 2}, {keep: pump_stopped, pump: "
            + "1, for: 1 min}");

    [Fact]
    public void A_trip_contact_that_drops_with_the_mains_does_not_latch() => AssertPasses(Plans.Of("panel"),
        "{do: cut_power}, {do: work_contact, point: Winding}, {wait: 30 s}, {do: restore_power}, {do: "
            + "release_contacts}, "
        + "{expect: delivering}");

    [Theory]
    [InlineData("Fire: {action: trip}", "Fire: {action: trip, input: 2}", "input 2 is taken")]
    [InlineData("Fire: {action: trip}", "Fire: {action: trip, pump: 2}", "no pump '2'")]
    [InlineData("Fire: {action: trip}", "Fire: {action: trip, pump: 1}", "all 2 spare inputs are taken")]
    [InlineData("flow: m3/h}", "flow: MGD}", "cannot show flow")]
    [InlineData("unit: 1,", "unit: 0,", "unit")]
    [InlineData("profile: sdm630, pump: 1", "profile: altivar320", "belongs to one pump")]
    [InlineData("pump: 1}", "pump: 1, stands_in: true}", "rated_current")]
    [InlineData("profile: sdm630", "registers: [[power, 40001x, float32, 1 kW]]", "not a whole number")]
    [InlineData("profile: sdm630", "registers: [[power, 65535, float32, 1 kW]]", "past the last register")]
    [InlineData("profile: sdm630", "registers: [[power, 2, float32]]", "needs a scale")]
    [InlineData("[127.0.0.1]", "[10.1]", "not the IPv4 address")]
    [InlineData("allow: [127.0.0.1]", "port: 502", "addresses to allow")]
    public void A_mistake_in_the_panel_is_located(string right, string wrong, string cause)
    {
        InputException error =
            Assert.Throws<InputException>(() => SystemFile.Parse("f.yaml", Text.Replace(right, wrong)));

        Assert.Contains(cause, error.Message);
        Assert.InRange(Assert.Single(error.Errors).Line, 25, 42);
    }

    [Fact]
    public void No_damaged_table_of_the_panel_passes_the_check_and_then_breaks_the_scan()
    {
        var random = new Random(4);
        int passed = 0;
        for (int i = 0; i < 1500; i++)
        {
            StationSettings s = Derivation.Copy(Plans.Of("panel").Settings);
            int[] table = random.GetItems([s.SpareContacts, s.SpareRelays, s.BusPoints, s.BusLine, s.Display], 1)[0];
            table[random.Next(table.Length)] ^= 1 << random.Next(i % 2 == 0 ? 5 : 32);
            if (SettingsCheck.Of(s).Name is null)
            {
                var firmware = new Control.Station(MemoryFlash.With(SettingsCodec.Encode(s)), 1);
                var inputs = new Control.StationInputs { Contacts = -1 };
                Array.ForEach([1000, 1000, 1000], elapsedMs => firmware.Scan(inputs, elapsedMs));
                firmware.Describe(new StationStatus());
                passed += firmware.Outputs.FeedWatchdog ? 1 : 0;
            }
        }

        Assert.InRange(passed, 200, 1200);
    }

    [Fact]
    public void The_manual_has_the_firmwares_modbus_map()
    {
        static string Rows(IEnumerable<Documents.MapEntry> entries) => "| Address | Value | Unit |\n|---|---|---|\n"
            + string.Concat(entries.Select(entry => $"| {entry.Address} | {entry.Meaning.English} | {entry.Unit} |\n"));

        Manual.AssertSection("docs/modbus.md", "map", Rows(Documents.ModbusMap.OfStation)
            + $"\nFor pump N, add {Documents.ModbusMap.BlockOf(0)} × N to these:\n\n"
            + Rows(Documents.ModbusMap.OfPump));
    }

    private static ScenarioResult AssertPasses(StationPlan plan, string steps, string exempt = "")
    {
        using var folder = new ScratchFolder();
        Scenario story = ScenarioFile.Read(
            folder.Write("story.yaml", $"scenarios:\n  story:\n    exempt: [{exempt}]\n    steps: [{steps}]\n"))[0];
        ScenarioResult result = BenchRunner.Run(plan, story, new BenchOptions());
        Assert.Equal((Outcome.Passed, ""), (result.Outcome, result.Message));
        return result;
    }
}
