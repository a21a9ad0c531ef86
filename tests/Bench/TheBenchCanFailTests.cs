using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>Each protection is taken out of the firmware in turn, and a scenario that passes with it must fail without.</summary>
public sealed class TheBenchCanFailTests
{
    private static readonly Dictionary<Reason, (string Site, string Scenario)> ByFault = new()
    {
        [Reason.EmergencyStop] = ("bouira-ra", "emergency-stop"),
        [Reason.PowerFailed] = ("bouira-ra", "power-cut"),
        [Reason.SuctionLost] = ("bouira-ra", "suction-shut"),
        [Reason.NpshLow] = ("bouira-ra", "strainer-clogs"),
        [Reason.SuctionLevelLow] = ("bouira-f5", "suction-runs-down"),
        [Reason.SuctionUnknown] = ("bouira-f5", "borehole-probe-fails"),
        [Reason.Burst] = ("bouira-ra", "burst-stays-latched"),
        [Reason.HighPressure] = ("bouira-ra", "overpressure"),
        [Reason.OutletShut] = ("bouira-ra", "outlet-shuts"),
        [Reason.FarLevelLost] = ("chlef-sr4-sr5/SR5", "relayed-level-lost"),
        [Reason.FillFailed] = ("bouira-ra", "burst-at-rest"),
        [Reason.ContactorWelded] = ("bouira-ra", "contactor-welds"),
        [Reason.MainDrained] = ("bouira-f5", "main-drained-unthrottled"),
        [Reason.InstrumentsDisagree] = ("bouira-f5", "overpressure"),
        [Reason.NoPressure] = ("bouira-ra", "prime-lost-running"),
        [Reason.LowFlow] = ("bouira-ra", "pump-wears-out"),
        [Reason.MotorOverload] = ("bouira-ra", "motor-overload"),
        [Reason.MotorFailed] = ("bouira-ra", "starter-fails"),
        [Reason.Overcurrent] = ("bouira-ra", "motor-binds"),
        [Reason.ValveStuck] = ("bouira-ra", "valve-sticks"),
        [Reason.ReverseFlow] = ("bouira-ra", "check-valve-fails"),
        [Reason.PumpUnproven] = ("bouira-ra", "pump-sensors-fail"),
        [Reason.SupplyPressureLow] = ("town-booster", "supply-pressure-falls"),
        [Reason.ContactStop] = ("panel", "contact-stops"),
        [Reason.ContactTrip] = ("panel", "contact-trips"),
        [Reason.PumpContactStop] = ("panel", "pump-contact-stops"),
        [Reason.PumpContactTrip] = ("panel", "pump-contact-trips"),
    };

    private static readonly Dictionary<string, (string Site, string Scenario, Action<StationSettings> Disable)> BySetting = new()
    {
        ["the shaped stroke, and its pacing"] = ("generated-1", "start-stop",
            s => (s.StrokeShape, s.HoldPercent) =
                ([.. s.StrokeShape.Select((_, i) => i % Limits.StrokePoints * 500)], 0)),
        ["the stroke's time, and its pacing"] =
            ("generated-1", "start-stop", s => (s.CloseMs, s.HoldPercent) = ([.. s.CloseMs.Select(_ => 100)], 0)),
        ["the lock-out"] = ("bouira-ra", "power-cut", s => s.MinLockoutMs = s.LockoutMs = s.MinRestMs = s.StaggerMs = 0),
        ["the stagger"] = ("tichy-haf-cascade/Piton-1", "start-stop", s => (s.StaggerMs, s.LockoutMs, s.MinLockoutMs) = (0, 0, 0)),
        ["the count of starts"] = ("bouira-ra", "hand-on-and-off", s => s.StartsPerHour = 30),
        ["the NPSH table"] = ("bouira-ra", "strainer-clogs", s => s.NpshBaseMm += 50_000),
        ["the predicted NPSH"] = ("chlef-sr4-sr5/SR5", "one-more-would-cavitate", s => s.NpshBaseMm += 50_000),
        ["the pump's range"] = ("tichy-haf-cascade/Piton-1", "one-pump-alone", s => s.MaxPumpFlowMlPerS *= 2),
        ["the far tank's high level"] = ("bouira-ra", "hand-cannot-overflow", s => (s.FarHighMm, s.FarHighFloatMm) = (99_000, -1)),
        ["slow filling"] = ("bouira-ra", "main-drained", s => s.FillFlowMlPerS *= 10),
        ["the vessel's watch"] = ("bouira-ra", "vessel-loses-air", s => s.VesselHeadsMm = s.VesselAirPermille = []),
        ["the actuator's rest"] = ("generated-1", "start-stop", s => s.ValveRestMs = 100),
        ["the frozen-signal check"] = ("bouira-ra", "level-loop-frozen", s => s.FrozenMs = 0),
        ["the interlock"] = ("tichy-haf-cascade/Piton-1", "interlock-opens", s => s.Interlock = InterlockSource.None),
        ["the fire reserve"] = ("tichy-haf-cascade/Piton-1", "fire-reserve", s => s.FireReserveMm = 0),
        ["the inlet's stroke"] = ("bouira-gravity", "inlet-valve", s => s.InletMoveMs = 100),
    };

    public static TheoryData<Reason> StoppingFaults =>
        [.. Enum.GetValues<Reason>().Where(fault => (Faults.Bit(fault) & ~Faults.AllAlarms) != 0 && fault != Reason.NoSettings)];

    public static TheoryData<string> OtherProtections => [.. BySetting.Keys];

    [Theory]
    [MemberData(nameof(StoppingFaults))]
    public void Without_the_fault(Reason fault) =>
        AssertFails(ByFault[fault].Site, ByFault[fault].Scenario, new BenchOptions { DisabledFaults = Faults.Bit(fault) });

    [Theory]
    [MemberData(nameof(OtherProtections))]
    public void Without(string protection) =>
        AssertFails(BySetting[protection].Site, BySetting[protection].Scenario, new BenchOptions { Tamper = BySetting[protection].Disable });

    [Fact]
    public void A_run_fails_when_the_guard_has_to_stop_a_motor_that_the_sequencer_left_on()
    {
        var deaf = new BenchOptions { DisabledFaults = Faults.Bit(Reason.EmergencyStop) };

        ScenarioResult result = BenchRunner.Run(Plans.Bouira, Plans.Scenario("emergency-stop"), deaf);

        Assert.Contains("the output guard had to withhold an output", result.Message);
    }

    private static void AssertFails(string site, string scenario, BenchOptions without)
    {
        Assert.Equal("", Plans.Result(site, scenario).Message);

        ScenarioResult result = BenchRunner.Run(Plans.Of(site), Plans.Scenario(scenario), without);

        Assert.Equal(Outcome.Failed, result.Outcome);
        Assert.DoesNotContain(result.Events, entry => entry.Reason == Reason.NoSettings);
    }
}
