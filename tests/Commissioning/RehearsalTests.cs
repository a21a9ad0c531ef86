using System.Text.Json;
using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Commissioning;

namespace PumpController.Commissioning.Tests;

public sealed class RehearsalTests
{
    [Theory]
    [InlineData(10, false, Starter.Direct, true)]
    [InlineData(11, true, Starter.Direct, true)]
    [InlineData(3, false, Starter.Direct, false)]
    [InlineData(9, true, Starter.Variable, false)]
    public void It_measures_the_true_plant_and_its_settings_keep_the_band_there(int seed, bool vessel, Starter starter, bool valve)
    {
        var station = Case.Generated(seed, vessel: vessel, starter: starter, valve: valve);
        Rehearsal rehearsal = station.Rehearsal();

        Commissioned result = station.Commission(rehearsal);

        Assert.All(station.Compare(result.Found), one =>
        {
            Assert.Equal(one.True, one.Found.Value, one.Allowed * one.True);
            Assert.Equal(one.True, one.Found.Value, one.Found.Uncertainty!.Value);
        });
        Assert.True(result.Installed);
        Assert.Null(PipeLimits.Breach(rehearsal.Plant, pumped: true));
        if (station.Truth.Hydraulics!.CanThrottle)
        {
            Assert.InRange(Forecast.BandShare(station.Truth, result.Plan!.Settings), 0, 1);
        }
        else
        {
            Assert.Contains(result.Book.Findings,
                finding => finding is { Stage: Stage.Response, Verdict: Verdict.Fail } && finding.Text.English.StartsWith("Refused", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void It_names_each_mistake_of_installation_and_still_measures()
    {
        Case station = Case.Plain;
        Rehearsal rehearsal = station.Rehearsal(Mishap.ReversedMotor, Mishap.SwappedTransducers, Mishap.WrongRange, Mishap.StuckValve, Mishap.DrainedMain);

        Commissioned result = station.Commission(rehearsal);

        Assert.Equal(
            [(Defect.SwappedTransducers, "Suction head"), (Defect.WrongRange, "Head in the main"),
                (Defect.StuckValve, "P2 valve"), (Defect.ReversedMotor, "P1 rotation")],
            result.Book.Findings.Where(finding => finding.Defect != Defect.None).Select(finding => (finding.Defect, finding.Subject.English)));
        Assert.Contains(result.Book.Findings, finding => finding.Text.English.StartsWith("It was filled in", StringComparison.Ordinal));
        Assert.False(result.Accepted);
        Assert.Equal(0, rehearsal.Link.Session.Status.Pumps[1].Starts);
        Assert.All(station.Compare(result.Found), one => Assert.Equal(one.True, one.Found.Value, one.Allowed * one.True));
        string french = new AcceptanceReport(result, Language.French).ToHtml();
        Assert.All(["Moteur inversé", "Capteurs permutés", "Vanne bloquée", "Signatures", "<svg", Limits.FirmwareVersion, $"{result.SettingsHash:x8}"],
            text => Assert.Contains(text, french));

        // The logbook knows the step of every test that was made.
        string[] tests = [.. result.Book.Done.Where(test => !test.StartsWith("handover", StringComparison.Ordinal))];
        result.Book.GoBackTo(Stage.Handover);
        Assert.Equal(tests, result.Book.Done);
    }

    [Fact]
    public void Losing_the_link_in_every_test_leaves_the_station_safe_and_the_work_goes_on()
    {
        Case station = Case.Plain;
        Rehearsal rehearsal = station.Rehearsal();
        Logbook book = station.Logbook();
        HashSet<int> cutIn = [];
        (int done, double sinceS, double? backS, int whilePumping) = (0, 0, null, 0);
        Plant plant = rehearsal.Plant;
        rehearsal.Stepped += () =>
        {
            (done, sinceS) = book.Done.Count == done ? (done, sinceS) : (book.Done.Count, plant.TimeS);
            bool pumping = plant.Header!.PumpedFlowM3PerS > (0.3 + 0.1 * (done % 4)) * station.Truth.Hydraulics!.DutyFlowM3PerS;
            bool movesWater = book.Done.Contains("static") && !book.Done.Contains("cycle") || book.Done.Contains("handover");
            if (backS is null && (movesWater ? pumping : plant.TimeS > sinceS + 3) && cutIn.Add(done))
            {
                (rehearsal.Link.Broker, backS) = (done % 2 == 0 ? BrokerState.Gone : BrokerState.Silent, plant.TimeS + 240);
                whilePumping += pumping ? 1 : 0;
            }
            else if (plant.TimeS >= backS)
            {
                Assert.All(plant.Pumps, pump => Assert.Equal((false, 0), (pump.Energised, pump.Valve!.Travel)));
                (rehearsal.Link.Broker, backS) = (BrokerState.Up, null);
            }
        };

        Commissioned result = rehearsal.Commission(station.File, book, Case.Quick);

        Assert.InRange(cutIn.Count, 45, 100);
        Assert.InRange(whilePumping, 5, 100);
        Assert.Null(PipeLimits.Breach(plant, pumped: true));

        // No pump tripped. The faults that step 7 raises are recorded too, but at rest.
        Assert.DoesNotContain(rehearsal.Link.Recordings, recording => recording is { Cause: not Reason.Commissioning, PumpsRunning: > 0 });
        Assert.Equal(
            "", string.Concat(book.Findings.Where(finding => finding is { Verdict: Verdict.Fail, Stage: not (Stage.Pumps or Stage.Handover) })
                .Select(finding => finding.Subject.English)));
        Assert.All(station.Compare(result.Found), one => Assert.Equal(one.True, one.Found.Value, one.Allowed * one.True));
    }

    [Fact]
    public void An_interrupted_visit_resumes_from_its_logbook_and_installs_nothing_without_consent()
    {
        using var folder = new ScratchFolder();
        StationSite design = Case.Plain.Designed.Site;
        Case station = Case.Plain with { Truth = design.With(design.System.With(design.Main with { StatedWaveSpeedMPerS = 700 })) };
        Rehearsal rehearsal = station.Rehearsal();
        rehearsal.Technician.Confirms = false;
        Logbook book = station.Logbook();
        using var interruption = new CancellationTokenSource();
        rehearsal.Stepped += () => (book.Done.Contains("curve 1") && rehearsal.Plant.FlowM3PerS > 0.01 ? interruption : null)?.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => rehearsal.Commission(station.File, book, Case.Quick, interruption.Token));
        rehearsal.Run(200);
        Assert.DoesNotContain(rehearsal.Plant.Pumps, pump => pump.Energised);

        string path = folder.Write("logbook.json", book.ToJson());
        Assert.Throws<InputException>(() =>
            Logbook.Resume(path, station.File with { Text = station.File.Text + "\nsurge_band: 20 %" }, "booster"));
        book = Logbook.Resume(path, station.File with { Text = $"# A comment\n{station.File.Text}\n" }, "booster");
        Commissioned result = rehearsal.Commission(station.File, book, Case.Quick with { Tolerance = 0.2 });

        Assert.Equal(Case.Quick.Tolerance, result.Options.Tolerance);
        Assert.DoesNotContain(result.Book.Findings, finding => finding.Text.English.Contains("is ±20 %"));
        Assert.Single(result.Book.Findings, finding => finding.Subject.English == "Watchdog");
        Assert.Equal(5, result.Book.Points.Count(point => point.Pumps is [1]));
        Assert.Equal(700, result.Found.WaveSpeedMPerS.Value, 21.0);
        Assert.Equal((false, false, SettingsCodec.Hash(station.Designed.Encoded)), (result.Installed, result.Accepted, result.SettingsHash));
    }

    [Fact]
    public void No_water_is_moved_by_a_test_that_could_burst_the_main()
    {
        string yaml = StationGenerator.Yaml(4, duty: 1, vessel: false);
        double staticBar = (Case.Plain.Designed.Site.Hydraulics!.StaticHeadM - 199) / 10.2;
        var station = new Case(SystemFile.Parse("weak.yaml", yaml.Replace("40 bar", FormattableString.Invariant($"{staticBar + 0.15:0.00} bar"))));
        Rehearsal rehearsal = station.Rehearsal();
        double mostM3PerS = 0;
        rehearsal.Stepped += () => mostM3PerS = Math.Max(mostM3PerS, rehearsal.Plant.Header!.PumpedFlowM3PerS);

        Commissioned result = station.Commission(rehearsal);

        Assert.Equal(0, mostM3PerS);
        Assert.Contains(result.Book.Findings, finding => finding.Stage == Stage.Pumps && finding.Text.English.Contains("above its allowable"));
        Assert.Equal((false, true), (result.Found.WaveSpeedMPerS.Measured, result.Found.ShutoffHeadM!.Measured));
    }

    [Fact]
    public async Task The_command_rehearses_Bouira_and_writes_beside_the_design_without_overwriting()
    {
        using var folder = new ScratchFolder();
        string design = File.ReadAllText(Repository.Example("bouira-ra"));
        string built = design.Replace("roughness: 0.4 mm", "roughness: 1.2 mm").Replace("air: 3 m3", "air: 2.2 m3").Replace("stroke: 40 s", "stroke: 56 s");
        string plant = folder.Write("ra.rehearsal.as-built.yaml", built);

        var run = await Cli.Tests.CliRun.Of("commission", folder.Write("ra.yaml", design), "--plant", plant, "--json");

        (JsonElement main, JsonElement station) = (run.Json.GetProperty("mains").GetProperty("RA-RM"), run.Json.GetProperty("stations").GetProperty("booster"));
        StationSite truth = StationSite.Of(SystemFile.Read(plant), "booster");
        Assert.Equal((0, built), (run.ExitCode, File.ReadAllText(plant)));
        Assert.Equal(1, main.GetProperty("head_loss_m").GetDouble() / Estimator.LossM(truth), 0.05);
        Assert.Equal((false, truth.Main.WaveSpeedMPerS), (main.GetProperty("wave_speed_measured").GetBoolean(), main.GetProperty("wave_speed_ms").GetDouble()));
        Assert.Equal(135, station.GetProperty("shutoff_head_m").GetDouble(), 2.7);
        Assert.Equal(2.2, station.GetProperty("air_m3").GetDouble(), 0.22);
        Assert.Contains("Rehearsal on a simulated plant", File.ReadAllText(station.GetProperty("report").GetString()!));

        // The as-built file gives the very settings that were installed, and has every comment of the design.
        SystemFile asBuilt = SystemFile.Read(run.Json.GetProperty("as_built_file").GetString()!);
        Assert.Equal($"{SettingsCodec.Hash(StationPlan.Derive(StationSite.Of(asBuilt, "booster")).Encoded):x8}",
            station.GetProperty("settings_hash").GetString());
        Assert.All(design.Split('\n').Where(line => line.Contains('#')), line => Assert.Contains(line[line.IndexOf('#')..], asBuilt.Text));
    }

    [Theory]
    [InlineData("--lang", "de")]
    [InlineData("--tolerance", "much")]
    [InlineData("--fault", "reversed-moter")]
    [InlineData("--station", "nowhere")]
    public async Task A_wrong_option_is_refused_before_any_work(string option, string value) =>
        Assert.Equal(
            2, (await Cli.Tests.CliRun.Of("commission", Repository.Example("bouira-ra"), "--plant", Repository.Example("bouira-ra"), option, value)).ExitCode);

    [Fact]
    public async Task A_fault_of_equipment_that_the_station_lacks_is_refused()
    {
        var run = await Cli.Tests.CliRun.Of("commission", Repository.Example("bouira-f5"),
            "--plant", Repository.Example("bouira-f5"), "--fault", "stuck-valve");

        Assert.Equal((2, true), (run.ExitCode, run.Error.Contains("'stuck-valve'")));
    }
}
