using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Surge.Tests;

public class NetworkSurgeTests
{
    private const string Town = """
        [JUNCTIONS]
        out 10 0
        mid 20 10
        before 15 0
        after 15 0
        shut 15 0
        behind 15 0
        [RESERVOIRS]
        sump 12
        top 60
        low 30
        [PIPES]
        rising out mid 1500 300 120
        upper mid top 1000 300 120
        branch mid before 800 150 120
        lower after low 400 150 120
        spur mid shut 300 100 120
        beyond behind low 300 100 120
        closed mid low 500 100 120 0 Closed
        check low mid 500 100 120 0 CV
        [PUMPS]
        pump sump out HEAD curve
        [VALVES]
        throttle before after 150 TCV 200
        gate shut behind 100 TCV 1
        [STATUS]
        gate Closed
        [CURVES]
        curve 80 55
        [OPTIONS]
        Units LPS
        """;

    private static readonly Network Network = InpFile.Parse("town.inp", Town).Network;
    private static readonly Lazy<SurgeResult> Tripped = new(() => SurgeStudy.Run(Network, SurgeEvent.Trip));

    [SkippableTheory]
    [InlineData("transients/TNET3.inp")]
    [InlineData("networks/Anytown.inp")]
    [InlineData("networks/C-Town.inp")]
    [InlineData("networks/L-Town.inp")]
    [InlineData("networks/Micropolis.inp")]
    [InlineData("networks/Net1-manning.inp")]
    [InlineData("networks/Net3.inp")]
    [InlineData("networks/Net6.inp")]
    [InlineData("networks/emitter.inp")]
    [InlineData("networks/pda-prv.inp")]
    [InlineData("networks/pump-cv.inp")]
    [InlineData("networks/valves.inp")]
    [InlineData("studies/chlef-tenes/network.inp")]
    public void With_no_event_a_public_network_holds_still(string file)
    {
        Network network = InpFile.Read(Needs.ReferenceFile(file)).Network;
        SurgeResult result = SurgeStudy.Run(network, SurgeEvent.None, new SurgeOptions { DurationS = 5, MaxStepS = 0.04 });
        MainEnvelope worst = result.Mains.MaxBy(main => main.SwingM)!;
        Assert.True(worst.SwingM < 0.002, $"{worst.Name} drifts by {worst.SwingM} m");
    }

    [Fact]
    public void A_shut_valve_stays_shut_through_a_trip()
    {
        Assert.All(SurgeStudy.Run(Network, SurgeEvent.None).Mains, main => Assert.True(main.SwingM < 1e-3, main.Name));
        Assert.True(Tripped.Value.Main("spur").SwingM > 20);
        Assert.Equal(0, Tripped.Value.Main("beyond").SwingM, 1e-5);
    }

    [Fact]
    public void A_valve_that_shuts_at_once_raises_the_Joukowsky_head_and_passes_nothing_after()
    {
        SurgeResult result = SurgeStudy.Run(
            Network, SurgeEvent.Close, new SurgeOptions { OverS = 0, DurationS = 10 }, new() { AllPipes = new PipeRating(400) });
        MainEnvelope branch = result.Main("branch");
        double riseM = 400 * (1 + branch.WaveSpeedAdjustment) * branch.FlowInitialM3PerS / Physics.CircleAreaM2(0.15) / 9.81;
        Assert.Equal(branch.HeadInitialM[^1] + riseM, result.Trace("before", Traced.HeadM)[1], 1e-3);
        Assert.All(result.Trace("throttle", Traced.FlowM3PerS).Skip(1), flow => Assert.Equal(0, flow));
    }

    [Fact]
    public void A_chainage_is_refused_for_a_burst_at_a_junction() => Assert.Contains("takes no chainage", Assert.Throws<DesignException>(() =>
        SurgeStudy.Run(Network, SurgeEvent.Burst, new SurgeOptions { At = ["mid"], BurstChainageM = 5 })).Message, StringComparison.Ordinal);

    [Fact]
    public void A_started_pump_settles_near_its_steady_flow()
    {
        NetworkResult steady = NetworkSolver.Steady(Network);
        IReadOnlyList<double> flow = SurgeStudy.Run(Network, SurgeEvent.Start, new SurgeOptions { DurationS = 200 }).Trace("pump", Traced.FlowM3PerS);
        Assert.Equal(0, flow[0]);
        Assert.Equal(1, flow[^1] / steady.States[0].FlowM3PerS[steady.LinkIndex("pump")], 0.01);
    }

    [Theory]
    [InlineData(SurgeEvent.Trip)]
    [InlineData(SurgeEvent.Start)]
    [InlineData(SurgeEvent.Close)]
    public void A_station_gives_the_same_envelope_when_it_is_solved_as_a_network(SurgeEvent surgeEvent)
    {
        var options = new SurgeOptions { DurationS = 90, MaxStepS = 0.02, At = ["booster"] };
        MainEnvelope own = SurgeStudy.Run(Systems.Booster, surgeEvent, options).Main("RA-RM");
        MainEnvelope joined = SurgeStudy.Run(Systems.Booster with { ImportedNetwork = new Network() }, surgeEvent, options).Main("RA-RM");
        Assert.Equal(own.HeadMinM[0], joined.HeadMinM[0], 0.3);
        Assert.Equal(own.HeadMaxM[0], joined.HeadMaxM[0], 0.3);
    }

    [Fact]
    public void A_system_file_protects_its_network_and_is_told_of_a_wrong_id()
    {
        using var folder = new ScratchFolder();
        folder.Write("town.inp", Town);
        const string Yaml = """
            network: town.inp
            network_surge:
              wave_speed: 1100 m/s
              allowable_pressure: 16 bar
              pipes: {branch: {wave_speed: 400 m/s}}
              pumps: {pump: {inertia: 0.1 kg m2, speed: 1450 rpm}}
              valves: {throttle: {kind: gate, stroke: 20 s}}
              air_vessels: [{at: out, volume: 6 m3, air: 2 m3}]
            """;
        SurgeResult result = SurgeStudy.Run(SystemFile.Read(folder.Write("town.yaml", Yaml)).System, SurgeEvent.Trip);
        Assert.Equal((1100, 400), (result.Main("rising").WaveSpeedMPerS, result.Main("branch").WaveSpeedMPerS));
        Assert.True(result.Passed);
        Assert.True(result.Main("rising").SwingM < 0.7 * Tripped.Value.Main("rising").SwingM);

        string wrong = folder.Write("wrong.yaml", Yaml.Replace("at: out", "at: oot", StringComparison.Ordinal));
        InputError error = Assert.Single(Assert.Throws<InputException>(() => SystemFile.Read(wrong)).Errors);
        Assert.Equal(8, error.Line);
        Assert.Contains("out", error.Fix, StringComparison.Ordinal);
    }
}
