using PumpController.Control.FaultHandling;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>The fault table, and what the Faults stage makes of each row.</summary>
public sealed class FaultTests
{
    private static readonly Reason[] All = [.. Enum.GetValues<Reason>().Where(reason => Faults.Bit(reason) != 0)];

    private static readonly Reason[] Trips =
    [
        Reason.EmergencyStop, Reason.PowerFailed, Reason.SuctionLost, Reason.NoPressure, Reason.MotorOverload,
        Reason.MotorFailed, Reason.ContactTrip, Reason.PumpContactTrip,
    ];

    private static readonly Reason[] Retried =
    [
        Reason.SuctionLost, Reason.Burst, Reason.HighPressure, Reason.OutletShut, Reason.FillFailed,
        Reason.InstrumentsDisagree, Reason.NoPressure, Reason.LowFlow, Reason.MotorOverload, Reason.MotorFailed,
        Reason.Overcurrent, Reason.ValveStuck, Reason.ReverseFlow, Reason.InletValveStuck, Reason.OutputWithheld,
        Reason.StrokeOffDesign,
    ];

    private Scene _scene = new();
    private FaultStage? _stage;

    public static TheoryData<Reason> EveryFault => [.. All];

    private FaultStage Stage => _stage ??= NewStage(0);

    private Permits Permits => Stage.Permits;

    [Fact]
    public void The_table_has_a_row_for_each_fault_and_agrees_with_what_the_host_is_told()
    {
        long known = All.Aggregate(0L, (mask, fault) => mask | Faults.Bit(fault));

        Assert.Equal(~known & long.MaxValue & ~1, FaultTable.With(Effect.Unlisted));
        Assert.Equal(known & Faults.AllAlarms, FaultTable.With(Effect.Alarm));
        Assert.Equal(known, Enum.GetValues<Ending>().Sum(FaultTable.With));
        Assert.Equal(Faults.OnSiteOnly, FaultTable.With(Ending.ResetOnSite));
        Assert.Equal(Faults.AlwaysLatching, FaultTable.With(Ending.Reset) | Faults.OnSiteOnly);
        Assert.Equal(Faults.DefaultLatching, FaultTable.With(Ending.ResetOrRetry));
    }

    [Theory]
    [MemberData(nameof(EveryFault))]
    public void A_fault_does_what_its_row_says(Reason fault)
    {
        bool ofPump = (Faults.Bit(fault) & Faults.Pump) != 0;
        bool stops = (Faults.Bit(fault) & Faults.AllAlarms) == 0;
        bool together = fault is Reason.Burst or Reason.HighPressure or Reason.OutletShut;
        Reason trip = Trips.Contains(fault) ? fault : Reason.None;

        Present(ofPump ? 1 : -1, fault).Scan(100);

        Assert.Equal(ofPump ? (Reason.None, trip) : (trip, Reason.None), (Permits.Trip, Permits.Pumps[1].Trip));
        Assert.Equal(ofPump, Permits.AnyOutOfService);
        Assert.Equal(ofPump && trip != Reason.None ? 2 : 0, Permits.TrippedPumps);
        Assert.Equal(stops ? fault : Reason.None, Permits.RefusesRun(Permits.Pumps[1], PumpMode.Auto));
        Assert.Equal(stops && !ofPump ? fault : Reason.None, Permits.RefusesRun(Permits.Pumps[0], PumpMode.Auto));
        Assert.Equal((together, together ? 1 : 0), (Permits.StopTogether, _scene.Recorder.Triggers));
        Assert.Equal(fault is Reason.EmergencyStop or Reason.SuctionLost, Permits.OpenLine);
        Assert.Equal(fault is Reason.ContactorWelded, Permits.OpenLineAfterStop);
        Assert.False(Permits.Healthy);
        Assert.Equal([(EventKind.FaultRaised, fault, ofPump ? 1 : -1, stops ? 1 : 0)], _scene.Events());
    }

    [Theory]
    [MemberData(nameof(EveryFault))]
    public void One_that_does_not_latch_ends_after_its_wait(Reason fault)
    {
        _scene = new Scene(settings => settings.StationLatches = settings.PumpLatches = 0);
        int pump = (Faults.Bit(fault) & Faults.Pump) != 0 ? 0 : -1;
        Present(pump, fault).Scan(1000);

        Present(pump).Scan(Retried.Contains(fault) ? 900_000 : 10_000);
        Assert.False(Permits.Healthy);
        Scan(100);

        bool ends = (Faults.Bit(fault) & Faults.AlwaysLatching) == 0;
        Assert.Equal(
            (ends, ends), (Permits.Healthy, _scene.Events().Contains((EventKind.FaultCleared, fault, pump, 0))));
        Assert.True(!ends || Permits is { Refusal: Reason.None, TrippedPumps: 0, AnyOutOfService: false });
        Assert.True(!ends || !Permits.Pumps[0].OutOfService);
    }

    [Fact]
    public void Faults_that_went_at_different_times_each_have_their_own_wait()
    {
        Present(-1, Reason.PowerFailed, Reason.NpshLow, Reason.SensorFailed).Scan(100);
        Present(-1, Reason.PowerFailed, Reason.SensorFailed).Scan(3000);
        Present(-1, Reason.PowerFailed).Scan(3000);
        Present(-1).Scan(4100);

        Assert.Equal(Mask(Reason.PowerFailed, Reason.SensorFailed), Permits.Faults.Active);
        Assert.Equal(Mask(Reason.PowerFailed, Reason.SensorFailed), Scan(2900).Faults.Active);
        Assert.Equal(Mask(Reason.PowerFailed), Scan(100).Faults.Active);
        Assert.Equal(0, Scan(3000).Faults.Active);
    }

    [Fact]
    public void A_cause_that_comes_back_starts_the_wait_again()
    {
        Present(-1, Reason.NpshLow).Scan(100);
        Present(-1).Scan(9000);
        Present(-1, Reason.NpshLow).Scan(5000);

        Assert.False(Present(-1).Scan(10_000).Healthy);
        Assert.True(Scan(100).Healthy);
        Assert.Equal(2, _scene.Events().Count);
    }

    [Theory]
    [InlineData(Reason.Burst, false, false, true)]
    [InlineData(Reason.Burst, true, true, false)]
    [InlineData(Reason.SettingsRolledBack, false, false, true)]
    [InlineData(Reason.EmergencyStop, false, false, false)]
    [InlineData(Reason.EmergencyStop, false, true, true)]
    [InlineData(Reason.ContactorWelded, false, false, false)]
    [InlineData(Reason.MotorOverload, false, false, true)]
    public void A_latched_fault_ends_only_by_a_reset_once_its_cause_has_gone(
        Reason fault, bool stays, bool onSite, bool ends)
    {
        int pump = fault == Reason.MotorOverload ? 0 : -1;
        Present(pump, fault).Scan(100);
        Assert.False(Present(pump, stays ? [fault] : []).Scan(1_000_000).Healthy);

        (_scene.Requests.Reset, _scene.Requests.ResetOnSite) = (!onSite, onSite);

        Assert.Equal(ends, Scan(100).Healthy);
    }

    [Fact]
    public void The_first_cause_is_kept_until_every_fault_that_stops_pumps_has_gone()
    {
        Present(-1, Reason.SensorFailed, Reason.FarLevelLost).Scan(100);
        Assert.Equal(Reason.FarLevelLost,
            Present(-1, Reason.SensorFailed, Reason.FarLevelLost, Reason.NpshLow).Scan(100).Refusal);

        Present(-1, Reason.SensorFailed, Reason.NpshLow, Reason.SuctionUnknown).Scan(11_000);
        Assert.Equal((Reason.FarLevelLost, Reason.NpshLow), (Permits.Faults.First, Permits.Refusal));

        Assert.Equal(Reason.None, Present(-1, Reason.SensorFailed).Scan(11_000).Faults.First);
        Assert.Equal([1, 0, 0, 0], _scene.Events().Where(e => e.Kind == EventKind.FaultRaised).Select(e => e.Value));
    }

    [Fact]
    public void Latches_are_saved_as_they_change_and_outlive_the_controller()
    {
        Present(-1, Reason.NpshLow, Reason.SettingsRolledBack).Scan(100);
        Assert.Equal((Reason.None, 1), (_scene.Retained.Latches.First, _scene.Retained.Changes));
        Present(1, Reason.NoPressure, Reason.LowFlow).Present(
            -1, Reason.NpshLow, Reason.Burst, Reason.SensorFailed).Scan(100);
        Assert.Equal(3, _scene.Retained.Changes);

        Stage.Retire();
        _stage = NewStage(0);

        Assert.Equal((Mask(Reason.Burst, Reason.SettingsRolledBack), Reason.NpshLow),
            (Permits.Faults.Active, Permits.Faults.First));
        Assert.Equal([0, Mask(Reason.NoPressure)], Permits.Pumps.Select(pump => pump.Faults.Active));
        Assert.Equal(
            [Reason.NpshLow, Reason.SensorFailed, Reason.LowFlow],
            _scene.Events().Where(e => e.Kind == EventKind.FaultCleared).Select(e => e.Reason));
    }

    [Fact]
    public void A_fault_that_other_settings_latched_waits_its_retry_time_from_the_boot()
    {
        _scene = new Scene(settings => settings.StationLatches = 0);
        (_scene.Retained.Latches.Mask, _scene.Retained.Latches.First) = (Mask(Reason.Burst), Reason.Burst);

        Assert.False(Scan(899_900).Healthy);
        Assert.True(Scan(100).Healthy);
    }

    [Fact]
    public void A_disabled_fault_is_never_raised()
    {
        _stage = NewStage(Mask(Reason.Burst, Reason.NoPressure));

        Assert.True(Present(0, Reason.NoPressure).Present(-1, Reason.Burst).Scan(100).Healthy);
    }

    [Fact]
    public void The_pumps_that_trip_are_all_named_and_a_recording_names_the_gravest_cause()
    {
        Present(0, Reason.MotorFailed, Reason.LowFlow).Present(1, Reason.NoPressure);
        Present(-1, Reason.NpshLow, Reason.OutletShut, Reason.HighPressure).Scan(100);
        for (int i = 0; i < Recording.Capacity; i++)
        {
            _scene.Recorder.IsDue(Limits.ScanMs);
            _scene.Recorder.Add(0, 0, 0, 0);
        }

        Assert.Equal((3, Reason.MotorFailed), (Permits.TrippedPumps, Permits.Pumps[0].Trip));
        Assert.True(Permits.AnyOutOfService);
        Assert.Equal(Reason.HighPressure, _scene.Recorder.Peek()!.Cause);
    }

    [Theory]
    [InlineData(Reason.FarTankFull, false)]
    [InlineData(Reason.WaitingForTrial, true)]
    public void The_far_end_refuses_pumping_without_a_fault(Reason refusal, bool together)
    {
        _scene.Conditions.FarRefusal = refusal;

        Assert.Equal((refusal, together, true), (Scan(100).Refusal, Permits.StopTogether, Permits.Healthy));
    }

    [Theory]
    [InlineData(299, true, true, true)]
    [InlineData(300, true, true, false)]
    [InlineData(299, false, true, false)]
    [InlineData(299, true, false, false)]
    public void With_half_the_margin_gone_a_stop_does_not_wait_its_turn(
        int marginMm, bool stands, bool valves, bool skips)
    {
        _scene = new Scene(valves ? null : Scene.WithoutValves);
        _scene.ShowMargin(marginMm);

        Assert.Equal(skips, Present(-1, stands ? [Reason.NpshLow] : []).Scan(100).SkipStagger);
    }

    [Theory]
    [InlineData(Reason.NpshLow, false, 7000)]
    [InlineData(Reason.OutletShut, false, 897_000)]
    [InlineData(Reason.NpshLow, true, 0)]
    [InlineData(Reason.Burst, false, 0)]
    public void A_fault_has_time_left_only_if_time_will_end_it(Reason fault, bool stays, int leftMs)
    {
        Present(-1, fault).Scan(100);
        Present(-1, stays ? [fault] : []).Scan(3100);

        var faults = (FaultSet)Permits.Faults;
        Assert.Equal((leftMs, 0), (faults.LeftMs(fault), faults.LeftMs(Reason.PowerFailed)));
    }

    [Theory]
    [InlineData(Reason.InstrumentsDisagree, true, false, false)]
    [InlineData(Reason.InstrumentsDisagree, false, false, true)]
    [InlineData(Reason.InstrumentsDisagree, true, true, true)]
    [InlineData(Reason.Burst, true, false, true)]
    [InlineData(Reason.SensorFailed, true, false, false)]
    public void A_wet_well_on_its_floats_pumps_through_a_doubt_but_not_through_a_fault(
        Reason fault, bool onFloats, bool testing, bool refused)
    {
        _scene.Estimate.Well = new WellEstimate { OnFloats = onFloats };
        _scene.Requests.Testing = testing;

        Assert.Equal(refused ? fault : Reason.None, Present(-1, fault).Scan(100).Refusal);
    }

    [Theory]
    [InlineData(Reason.None, Reason.None, Reason.None, Reason.None)]
    [InlineData(Reason.SensorFailed, Reason.PumpUnproven, Reason.None, Reason.None)]
    [InlineData(Reason.None, Reason.None, Reason.FarTankFull, Reason.FarTankFull)]
    [InlineData(Reason.HighPressure, Reason.None, Reason.FarTankFull, Reason.HighPressure)]
    [InlineData(Reason.None, Reason.MotorOverload, Reason.None, Reason.MotorOverload)]
    [InlineData(Reason.NpshLow, Reason.NpshLow, Reason.None, Reason.NpshLow)]
    public void An_emergency_run_passes_only_what_a_failed_instrument_caused(
        Reason ofStation, Reason ofPump, Reason ofFarTank, Reason refusal)
    {
        _scene.Requests.EmergencyLeftMs = 1;
        _scene.Conditions.Passable = Mask(Reason.SuctionUnknown, Reason.PumpUnproven);
        _scene.Conditions.SoundFarRefusal = ofFarTank;

        Present(-1, Reason.SuctionUnknown, ofStation).Present(1, ofPump).Scan(100);

        Assert.Equal((true, refusal), (Permits.EmergencyRun, Permits.Pumps[1].EmergencyRefusal));
        _scene.Requests.EmergencyLeftMs = 0;
        Assert.False(Scan(100).EmergencyRun);
    }

    private static long Mask(params Reason[] faults) => faults.Sum(Faults.Bit);

    private FaultStage NewStage(long disabled) =>
        new(_scene.Model, _scene.Journal, _scene.Recorder, _scene.Retained, disabled);

    private FaultTests Present(int pump, params Reason[] faults)
    {
        (pump < 0 ? ref _scene.Conditions.Present : ref _scene.Conditions.Pumps[pump].Present) = Mask(faults);
        return this;
    }

    private Permits Scan(int ms)
    {
        _scene.Repeat(ms, () => Stage.Scan(
            Limits.ScanMs, _scene.Readings, _scene.Estimate, _scene.Conditions, _scene.Requests, _scene.Motion));
        return Permits;
    }
}
