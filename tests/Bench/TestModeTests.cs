using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>The firmware's commissioning mode.</summary>
public sealed class TestModeTests
{
    private readonly SimulatedStation _station = new(Plans.Bouira.Site.AtLevels(null, 1.5), Plans.Bouira.Settings);

    public TestModeTests()
    {
        _station.Plant.HoldLevels();
        _station.Plant.CommissioningKey = true;
        _station.Run(120);
    }

    private StationStatus Status => _station.Controller.Describe()!;

    private PumpUnit P1 => _station.Plant.Pumps[0];

    [Fact]
    public void It_needs_the_key_and_with_the_key_nothing_starts_by_itself()
    {
        _station.Run(600);
        Assert.Equal(Reason.NotCommissioning, Send(CommandKind.TestRun, 0, 1000));
        Assert.All(Status.Pumps, pump => Assert.Equal(0, pump.Starts));

        _station.Plant.CommissioningKey = false;
        _station.Run(1);
        Assert.Equal(Reason.NotCommissioning, Send(CommandKind.BeginCommissioning));
    }

    [Fact]
    public void A_pump_is_held_at_a_share_of_its_flow_and_stepped()
    {
        Begin(CommandKind.TestRun, 700);
        Keep(300);
        double flow = P1.Pump.FlowM3PerS;
        Assert.Equal(0.7, flow / Plans.Bouira.Site.Hydraulics!.DutyFlowM3PerS, 0.04);

        Assert.Equal(Reason.CommandMalformed, Send(CommandKind.TestStep, 0, 200));
        Assert.Equal(Reason.None, Send(CommandKind.Record));
        Assert.Equal(Reason.None, Send(CommandKind.TestStep, 0, 100));
        Keep(150);

        Assert.Equal(0.6 / 0.7, P1.Pump.FlowM3PerS / flow, 0.04);
        Assert.Equal((Reason.Commissioning, Limits.ScanMs),
            (_station.Board.Firmware.PeekRecording()!.Cause, _station.Board.Firmware.PeekRecording()!.IntervalMs));
    }

    [Fact]
    public void A_test_at_shut_off_ends_in_order_by_itself()
    {
        Begin(CommandKind.TestRun, 0);
        Keep(20);
        Assert.Equal((true, 0), (P1.Energised, P1.Valve!.Travel));

        Keep(90);

        Assert.False(P1.Energised);
        Assert.Equal(0, Status.Pumps[0].Faults);
    }

    [Fact]
    public void When_the_host_falls_silent_the_pump_stops_in_order_and_the_mode_ends_with_the_station_stopped()
    {
        Begin(CommandKind.TestRun, 1000);
        Keep(200);

        _station.Run(150);
        Assert.Equal((false, true, false), (P1.Energised, Status.Commissioning, _station.Board.Firmware.HasTripped));
        _station.Run(800);
        Assert.False(Status.Commissioning);

        _station.Plant.CommissioningKey = false;
        _station.Board.Reset();
        _station.Run(600);
        Assert.Equal((1, Reason.RemoteStop), (Status.Pumps.Sum(pump => pump.Starts), Status.Pumps[0].Reason));
    }

    [Fact]
    public void It_lifts_no_protection()
    {
        Begin(CommandKind.TestRun, 1000);
        Keep(200);

        _station.Plant.BlockStrainer(double.PositiveInfinity);
        Keep(3);

        Assert.Equal((false, Reason.SuctionLost), (P1.Energised, Status.FirstCause));
        Assert.Equal(Reason.SuctionLost, Send(CommandKind.TestRun, 0, 1000));
    }

    [Fact]
    public void A_valve_is_timed_both_ways()
    {
        Begin(CommandKind.TestValve, 1);
        Keep(45);
        Send(CommandKind.TestValve, 0, 0);
        Keep(45);

        var entry = new EventRecord();
        int[] timesMs = [.. Enumerable.Range(0, 100)
            .Select(i => _station.Board.Firmware.PeekEvent(i, entry) && entry.Kind == EventKind.ValveTimed ? entry.Value : 0).Where(ms => ms != 0)];
        Assert.Collection(timesMs, ms => Assert.InRange(ms, 40_000, 40_400), ms => Assert.InRange(-ms, 40_000, 40_400));
    }

    [Fact]
    public void The_watchdog_and_the_NPSH_stop_can_be_proved()
    {
        Begin(CommandKind.TestRun, 1000);
        Keep(200);
        Assert.Equal(Reason.PumpsNotAtRest, Send(CommandKind.TestWatchdog));

        Send(CommandKind.TestNpsh, -1, 1600);
        Keep(200);
        Assert.Equal((false, Reason.NpshLow), (P1.Energised, Status.FirstCause));

        Assert.Equal(Reason.None, Send(CommandKind.TestWatchdog));
        _station.Run(6);
        Assert.Equal(1, _station.Board.Resets);
    }

    private Reason? Send(CommandKind kind, int pump = -1, int value = 0) => _station.Controller.Command(kind, pump, value);

    private void Begin(CommandKind test, int value) => Assert.Equal((Reason.None, Reason.None), (Send(CommandKind.BeginCommissioning), Send(test, 0, value)));

    private void Keep(int seconds)
    {
        for (int second = 0; second < seconds; second++)
        {
            Send(CommandKind.KeepCommissioning);
            _station.Run(1);
        }
    }
}
