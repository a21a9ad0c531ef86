using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Whether something that a scenario looks for is so. What water and motors do is read from the plant, not from the controller.</summary>
internal static class Signs
{
    public static bool Shows(BenchRun run, Sign sign, ScenarioStep step)
    {
        (Plant plant, StationStatus status, StationSettings s) = (run.Plant, run.Status, run.Plan.Settings);
        IEnumerable<int> pumps = Enumerable.Range(0, plant.Pumps.Count);
        bool IsShownIn(PumpStep shown, int pump) => run.Heard && status.Pumps[pump].Step == shown;
        bool Delivers(int pump) => IsShownIn(PumpStep.Running, pump)
            && plant.Pumps[pump] is { Energised: true, Pump: var turning }
                && turning.FlowM3PerS > s.OfPump(pump).MinFlowMlPerS / 1e6 * turning.Speed;
        bool CarriesDuty(int pump) => Delivers(pump) && !(plant.Demand is not null && IsJockey(pump));
        bool IsJockey(int pump) => plant.Site.Station!.GroupOf(pump).IsJockey;
        bool Rests(int pump) => IsShownIn(PumpStep.Stopped, pump)
            && plant.Pumps[pump] is { Energised: false, Valve: null or { Stuck: true } or { Travel: < 0.025 } };
        bool IsSought(EventRecord entry) => entry.Kind == step.Event && (step.Reasons.Count == 0 || step.Reasons.Contains(entry.Reason));
        long NamedFaults() => step.Reasons.Aggregate(0L, (mask, reason) => mask | Faults.Bit(reason));

        // Any stop leaves the far tank, or a closed zone, short of water.
        long consequence = Faults.Bit(plant.Demand is null ? Reason.FarLevelLow : Reason.DeliveryPressureLow);
        return sign switch
        {
            Sign.FullDuty =>
                s.PumpCount == 0 ? Shows(run, Sign.InletOpen, step) : pumps.Count(CarriesDuty) >= run.FullDutyPumps,
            Sign.Delivering => pumps.Any(Delivers),
            Sign.Stopped => s.PumpCount == 0 ? Shows(run, Sign.InletShut, step) : pumps.All(Rests),
            Sign.MotorsOff => plant.Pumps.All(unit => !unit.Energised),
            Sign.Tripped => run.Station.Outputs.PumpRelays.All(relays => (relays & PumpRelay.Run) == 0),
            Sign.PumpStopped => Rests(run.PumpOf(step)),
            Sign.PumpDelivering => Delivers(run.PumpOf(step)),
            Sign.OtherDelivering => pumps.Any(pump => pump != run.PumpOf(step) && Delivers(pump)),
            Sign.OnePump => plant.Pumps.Count(unit => unit.Energised) == 1,
            Sign.LineOpen => (run.Station.Outputs.Relays & StationRelay.LineContactor) == 0,
            Sign.Fault => run.Heard && (run.Faults() & NamedFaults()) != 0,
            Sign.NoFault => run.Heard && (run.Faults() & (step.Reasons.Count == 0 ? ~consequence : NamedFaults())) == 0,
            Sign.FirstCause => run.Heard && step.Reasons.Contains(status.FirstCause),
            Sign.OneAlarm => long.PopCount(run.FaultsSeen & ~consequence) <= 1,
            Sign.Alarmed => (run.FaultsSeen & ~consequence) != 0,
            Sign.NeverAlarmed => !Shows(run, Sign.Alarmed, step),
            Sign.SensorNamed =>
                run.Events.Any(entry => entry.Kind == EventKind.SensorFailed && entry.Value == run.ChannelOf(step)),
            Sign.Says => run.Heard && (step.Reasons.Contains(status.Limit) || pumps.Any(pump => step.Reasons.Contains(status.Pumps[pump].Reason))),
            Sign.Answer => run.Answer is { } answer && step.Reasons.Contains(answer),
            Sign.SteadyOutputs => s.Mode >= ControlMode.Pressure || status.Limit != Reason.None ? pumps.Any(Delivers) : plant.TimeS - run.OutputsChangedS > 1,
            Sign.PumpsInRange => pumps.All(pump => !plant.Pumps[pump].Energised || IsInRange(run, pump)),
            Sign.ZoneServed => plant.Demand!.SpareM >= 0,
            Sign.JockeyAlone =>
                pumps.Any(Delivers) && pumps.All(pump => !plant.Pumps[pump].Energised || IsJockey(pump)),
            Sign.AtSetPoint when plant.Demand is { } demand => Math.Abs(plant.HeadM - demand.SetHeadM) < 1,
            Sign.AtSetPoint => s.Mode == ControlMode.Pressure
                ? Math.Abs(plant.HeadM * 1000 - s.SetPoint) < 0.05 * Math.Max(s.FrictionMm, s.SurgeBelowMm)
                : Math.Abs(plant.Header!.PumpedFlowM3PerS * 1e6 - s.SetPoint) < 0.02 * s.StageFlowsMlPerS[^1],
            Sign.FlowBearable => s.NoAirFlowMlPerS == 0 || s.Shaping == Shaping.None || plant.Header!.PumpedFlowM3PerS * 1e6 <= 1.05 * s.NoAirFlowMlPerS,
            Sign.MainFull => plant.Outlet!.FilledFraction >= 1,
            Sign.AirRestored => plant.Header!.AirM3 > 0.9 * plant.Site.Hydraulics!.AirM3(plant.HeadM),
            Sign.InletOpen => plant.InletValve is { Travel: >= 1 },
            Sign.InletShut => plant.InletValve is { Travel: <= 0 } && plant.Tank.OverflowedM3 == 0,
            Sign.NoSpill => plant.Tank.OverflowedM3 == 0,
            Sign.RelayOn or Sign.RelayOff or Sign.BusRead => PanelWork.Shows(run, sign, step),
            Sign.CountersKept => !run.CountersFell,
            Sign.Event => run.Events.Count(IsSought) >= (step.Value ?? 1),
            Sign.Recording => run.Recordings > 0,
            Sign.EventsAccountedFor => !run.Station.Board.Firmware.PeekEvent(0, new EventRecord())
                && run.Events.GroupBy(entry => entry.BootId).Sum(boot => boot.Max(entry => entry.Sequence) - boot.Count()) == status.EventsDropped,
            Sign.OldSettings => run.Heard && status.SettingsHash == SettingsCodec.Hash(run.Plan.Encoded),
            Sign.NewSettings => run.Heard && status.SettingsHash == run.SentHash,
            _ => Shows(run, Sign.OldSettings, step) || Shows(run, Sign.NewSettings, step),
        };
    }

    private static bool IsInRange(BenchRun run, int pump)
    {
        (StationSettings s, PumpUnit unit) = (run.Plan.Settings, run.Plant.Pumps[pump]);
        double mostMlPerS =
            1.03 * Math.Min(s.OfPump(pump).MaxPumpFlowMlPerS, s.MaxFlowMlPerS > 0 ? s.MaxFlowMlPerS : int.MaxValue);
        return unit.Pump.FlowM3PerS * 1e6 <= mostMlPerS && unit.CurrentShare <= 1.06 && unit.NpshMarginM >= s.NpshMarginMm / 1000.0;
    }
}
