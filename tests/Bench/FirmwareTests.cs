using PumpController.Control;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>What no built-in scenario reaches: the scan running on while flash is being written, a pulse meter's wire, and slow wear.</summary>
public sealed class FirmwareTests
{
    private readonly Plant _plant = new(Plans.Bouira.Site.AtLevels(null, 1.5), Plans.Bouira.Settings);
    private readonly StationInputs _inputs = new();
    private readonly SlowFlash _flash = new(MemoryFlash.With(Plans.Bouira.Encoded));
    private Station _station;

    public FirmwareTests()
    {
        _plant.HoldLevels();
        _station = new Station(_flash, 1);
    }

    [Fact]
    public void No_pump_starts_while_settings_are_written_at_the_second_try()
    {
        Run(1);
        Assert.Equal(Reason.None, _station.Execute(CommandKind.Stop, -1, 0));
        Run(200);
        _flash.Memory.Broken = true;
        _station.OfferSettings(Changed(settings => settings.MinRunMs++));
        Run(30);

        _flash.Memory.Broken = false;
        bool started = false;
        _flash.DuringNextWrite = () =>
        {
            _station.Execute(CommandKind.Auto, -1, 0);
            Run(10, service: false);
            started = _plant.Pumps.Any(unit => unit.Energised);
        };
        Run(200);

        Assert.False(started);
        Assert.Equal(Plans.Bouira.Settings.MinRunMs + 1, _station.Settings!.MinRunMs);
        Assert.Contains(_plant.Pumps, unit => unit.Energised);
    }

    [Fact]
    public void Events_whose_write_failed_are_written_once_the_flash_works_again()
    {
        _plant.HeldFarLevelM = 0.8 * _plant.Site.FarTank!.DepthM;
        _flash.Memory.Broken = true;
        Run(170);
        _flash.Memory.Broken = false;
        Run(100);

        var oldest = new EventRecord();
        Assert.True(new Station(_flash, 2).PeekEvent(0, oldest));
        Assert.Equal((1, EventKind.Booted, 0), (oldest.BootId, oldest.Kind, Status().Faults));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(400)]
    public void A_silent_pulse_meter_is_found_out_and_the_pump_runs_on(double breaksAtS)
    {
        _station = new Station(MemoryFlash.With(Changed(settings =>
            (settings.FlowPulseMl, settings.SensorHigh[Channel.Flow]) = (10_000, settings.SensorLow[Channel.Flow]))), 1);
        double pulses = 0;
        void Count() => _inputs.FlowPulses = (int)(pulses += _plant.Header!.PumpedFlowM3PerS * Plant.ScanS / 0.01);

        Run(breaksAtS, tamper: Count);
        Assert.Equal(0, Status().Faults);
        Run(600, tamper: () => _inputs.FlowPulses = (int)pulses);
        Assert.Equal((Faults.Bit(Reason.SensorFailed), (int)Quality.Bad), (Status().Faults, Status().Qualities[Channel.Flow]));
        Run(30, tamper: Count);

        Assert.Equal((0, 1, false), (Status().Faults, Status().Pumps.Sum(pump => pump.Starts), _station.HasTripped));
        Assert.Equal(_plant.FlowM3PerS, Status().Values[Channel.Flow] / 1e6, 0.003);
    }

    [Fact]
    public void A_pump_whose_flow_sinks_below_its_minimum_is_closed_in_order_within_its_time()
    {
        Run(400);
        (PumpUnit unit, double leastM3PerS) = (_plant.Pumps.Single(unit => unit.Energised), Plans.Bouira.Settings.MinFlowMlPerS / 1e6);
        double lowS = 0;

        Run(1500, tamper: () =>
        {
            unit.Pump.HeadFactor -= unit.Energised && unit.Pump.FlowM3PerS > 0.9 * leastM3PerS ? 4e-5 : 0;
            lowS += unit.Energised && unit.Pump.FlowM3PerS < leastM3PerS ? Plant.ScanS : 0;
        });

        Assert.Contains(Reason.LowFlow, Enumerable.Range(0, Limits.JournalCapacity).Select(index =>
            new EventRecord() is var entry && _station.PeekEvent(index, entry) && entry.Kind == EventKind.FaultRaised ? entry.Reason : Reason.None));
        Assert.InRange(lowS, 1, Plans.Bouira.Settings.MinFlowMs / 1000);
        Assert.False(_station.HasTripped);
    }

    [Fact]
    public void Settings_that_prove_no_pump_are_rolled_back_even_if_that_fault_resets_itself()
    {
        Run(1);
        _station.OfferSettings(Changed(settings => (settings.ProveRiseMm, settings.PumpLatches, settings.RetryMs) = (500_000, 0, 30_000)));

        Run(900);

        Assert.Equal((SettingsCodec.Hash(Plans.Bouira.Encoded), Faults.Bit(Reason.SettingsRolledBack)), (Status().SettingsHash, Status().Faults));
    }

    [Fact]
    public void Two_welded_contactors_end_with_the_line_open()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("welds.yaml", """
            scenarios:
              two-welds:
                exempt: [motor]
                steps:
                  - do: start
                  - expect: full_duty
                  - {do: weld_contactor, pump: 1}
                  - {do: weld_contactor, pump: 2}
                  - do: stop
                  - {expect: line_open, within: 10 min}
            """);

        Assert.Equal("", BenchRunner.Run(Plans.Of("chlef-sr4-sr5/SR5"), ScenarioFile.Read(path)[0], new BenchOptions()).Message);
    }

    [Fact]
    public void A_starter_that_stays_open_is_an_alarm_at_once_and_latches_at_its_next_try()
    {
        Run(600);
        int pump = _plant.Pumps.Index().First(item => item.Item.Energised).Index;
        _plant.Pumps[pump].StarterFailed = true;

        Run(200);
        Assert.Equal(Faults.Bit(Reason.StarterDropped), Status().Pumps[pump].Faults);

        _station.Execute(CommandKind.Start, pump, 0);
        Run(1200);
        Assert.Equal(Faults.Bit(Reason.MotorFailed), Status().Pumps[pump].Faults);
    }

    [Fact]
    public void A_running_contact_that_opens_for_a_second_trips_nothing_while_the_motor_draws_its_current()
    {
        Run(600);
        int pump = _plant.Pumps.Index().First(item => item.Item.Energised).Index;

        Run(1, tamper: () => _inputs.PumpContacts[pump] &= ~PumpContact.Running);
        Run(5);

        Assert.Equal((PumpStep.Running, 0), (Status().Pumps[pump].Step, Status().Pumps[pump].Faults));
    }

    [Fact]
    public void A_pump_that_has_dropped_out_and_then_runs_uncommanded_does_not_trip_the_others()
    {
        SimulatedStation station = Plans.Started(Plans.Of("chlef-sr4-sr5/SR5"), 0, 1500);
        PumpUnit unit = station.Plant.Pumps.First(each => each.Energised);
        unit.StarterFailed = true;
        station.Run(10);

        unit.RunUncommanded();
        station.Run(5);

        Assert.NotEqual(0, station.Outputs.Relays & StationRelay.LineContactor);
    }

    [Fact]
    public void When_the_line_is_opened_on_a_weld_the_other_starters_are_not_blamed()
    {
        SimulatedStation station = Plans.Started(Plans.Of("chlef-sr4-sr5/SR5"), 0, 1500);
        PumpUnit welded = station.Plant.Pumps.First(unit => !unit.Energised);
        welded.RunUncommanded();
        station.Run(3);

        welded.OverloadTripped = true;
        station.Run(5);

        StationStatus status = station.Controller.Describe()!;
        Assert.Equal((0, Reason.ContactorWelded), (station.Outputs.Relays & StationRelay.LineContactor, status.FirstCause));
        Assert.Equal(Faults.Bit(Reason.MotorOverload), status.Pumps.Aggregate(0L, (all, pump) => all | pump.Faults));
    }

    private static byte[] Changed(Action<StationSettings> change)
    {
        StationSettings settings = SettingsCodec.Decode(Plans.Bouira.Encoded)!;
        change(settings);
        return SettingsCodec.Encode(settings);
    }

    private StationStatus Status()
    {
        var status = new StationStatus();
        _station.Describe(status);
        return status;
    }

    private void Run(double seconds, bool service = true, Action? tamper = null)
    {
        for (int scan = 0; scan < seconds / Plant.ScanS; scan++)
        {
            _plant.Read(_inputs);
            tamper?.Invoke();
            _station.Scan(_inputs, Limits.ScanMs);
            _plant.Advance(_station.Outputs);
            if (service)
            {
                _station.Service();
            }
        }
    }

    private sealed class SlowFlash(MemoryFlash memory) : IFlash
    {
        public MemoryFlash Memory => memory;

        public Action? DuringNextWrite { get; set; }

        public byte[]? Read(string name) => memory.Read(name);

        public void Write(string name, byte[] bytes)
        {
            (Action? during, DuringNextWrite) = (DuringNextWrite, null);
            during?.Invoke();
            memory.Write(name, bytes);
        }
    }
}
