using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// Makes a scenario from a seed: twenty minutes of faults, demand, commands, resets and link loss, then a recovery and
/// a stop.
/// </summary>
public static class RandomScenario
{
    public const double DurationS = 1200;

    // Each with its weight and what the site must have.
    private static readonly (Act Act, int Weight, Need? Needs)[] Menu =
    [
        (Act.Start, 10, null), (Act.Stop, 8, null), (Act.Auto, 6, null), (Act.Reset, 3, null), (Act.PressReset, 4, null), (Act.Mend, 5, null),
        (Act.SelectHand, 4, Need.Pumps), (Act.SelectOff, 3, Need.Pumps),
        (Act.SelectAuto, 4, Need.Pumps), (Act.SelectLocal, 1, null), (Act.SelectRemote, 2, null),
        (Act.CutPower, 2, null), (Act.Blackout, 2, null), (Act.ResetController, 3, null), (Act.PressEmergencyStop, 1, null), (Act.StallScan, 4, null),
        (Act.StepClock, 1, null), (Act.TearFlashWrite, 1, null), (Act.LoseBroker, 1, null),
        (Act.RestartBroker, 1, null), (Act.FailSensor, 6, null), (Act.OffsetSensor, 2, null),
        (Act.DriftSensor, 2, null), (Act.WearPump, 2, Need.Pumps),
        (Act.LoseInflow, 3, Need.Pumps), (Act.StopOutflow, 3, Need.FarTank), (Act.DrawFarTank, 3, Need.FarTank),
        (Act.StopDownstream, 1, Need.FarTank),
        (Act.ClogStrainer, 2, Need.SuctionPressure), (Act.ShutSuction, 1, Need.SuctionPressure), (Act.LosePrime, 2, Need.MotorCurrent),
        (Act.TripOverload, 2, Need.Pumps), (Act.FailStarter, 1, Need.Pumps), (Act.WeldContactor, 1, Need.Pumps), (Act.BindMotor, 1, Need.MotorCurrent),
        (Act.StickValve, 2, Need.ValvePosition), (Act.LieShutSwitch, 1, Need.ValvePosition),
        (Act.LieOpenSwitch, 1, Need.ValvePosition), (Act.FailCheckValve, 1, Need.PumpPressure),
        (Act.Burst, 1, Need.Pumps), (Act.ShutOutlet, 1, Need.Flow), (Act.LoseAir, 1, Need.Vessel),
        (Act.StartOthers, 8, Need.SharedMain), (Act.StopOthers, 4, Need.SharedMain),
        (Act.BreakPilotWire, 1, Need.FarFloats), (Act.LoseRelay, 1, Need.RelayedLevel),
        (Act.FillTank, 3, Need.InletValve), (Act.DrawTank, 3, Need.InletValve),
        (Act.FillTank, 10, Need.WetWell), (Act.BreakHighFloat, 2, Need.WetWell), (Act.BreakLowFloat, 2, Need.WetWell),
        (Act.SetDemand, 16, Need.ClosedZone),
    ];

    public static Scenario Of(StationPlan plan, int seed)
    {
        var random = new Random(seed);
        Act[] acts =
            [.. Menu.Where(item => item.Needs is not { } need || Applicability.Has(plan, need))
                .Where(item => item.Act != Act.ShutOutlet || plan.Site.Zone is null).SelectMany(item => Enumerable.Repeat(item.Act, item.Weight))];
        bool pumps = plan.Settings.PumpCount > 0;
        bool warm = pumps && random.Next(4) > 0;
        List<ScenarioStep> steps = warm ? [new() { Do = Act.Start }, new() { Expect = random.Next(2) == 0 ? Sign.Delivering : Sign.FullDuty }] : [];
        List<ScenarioStep> broken = [];
        double meanGapS = random.GetItems<double>([20, 60, 150], 1)[0];
        for (double leftS = DurationS; leftS > 0;)
        {
            double waitS = Math.Min(leftS, Math.Round(0.1 - meanGapS * Math.Log(1 - random.NextDouble()), 1));
            leftS -= waitS;
            steps.Add(new ScenarioStep { Seconds = waitS });
            ScenarioStep step = Fill(plan, acts[random.Next(acts.Length)], random);
            if (broken.All(earlier => !Blinds(plan, earlier, step) && !Blinds(plan, step, earlier)))
            {
                steps.AddRange(Expand(step, random));
                broken = step.Do == Act.Mend ? [] : [.. broken, step];
            }
        }

        // Whatever the mix was, every run has one stop from flow on a sound plant.
        steps.Add(new ScenarioStep { Do = Act.Recover });
        steps.AddRange([new() { Do = Act.Stop }, new() { Expect = Sign.Stopped },
            new() { Seconds = plan.Settings.PeriodMs / 1000.0 }]);
        bool lowSuction = !warm && random.Next(2) == 0 || random.Next(2) == 0 && pumps && plan.Acceptable;
        return new Scenario($"seed-{seed}",
            "A random mix of faults, demand, commands, resets and link loss, then a recovery and a stop.", steps)
        {
            Seed = seed,
            Needs = [],
            Exemptions = Enum.GetValues<Exemption>(),
            SuctionLevel = lowSuction ? StartLevel.NearLimit : StartLevel.Easy,
            FarLevel = random.Next(3) == 0 ? StartLevel.NearLimit : StartLevel.Easy,
        };
    }

    // No controller can act on what nothing shows it. One loop fails at a time, and not the only one that shows another fault.
    private static bool Blinds(StationPlan plan, ScenarioStep sensor, ScenarioStep fault) =>
        Vocabulary.FailsOneSensor(sensor) && Hides(plan, sensor.Sensor, fault);

    private static bool Hides(StationPlan plan, Sensor? sensor, ScenarioStep fault) => (fault.Do, sensor) switch
    {
        _ when Vocabulary.FailsOneSensor(fault) => true,
        (Act.ClogStrainer or Act.ShutSuction, Sensor.SuctionPressure) => true,
        (Act.ShutOutlet or Act.Burst or Act.ClogStrainer, Sensor.Flow or Sensor.MainPressure) => true,
        (Act.StickValve or Act.LieShutSwitch or Act.LieOpenSwitch, Sensor.ValvePosition) => true,
        (Act.FailCheckValve, Sensor.PumpPressure) => true,
        (Act.LosePrime, Sensor.MotorCurrent) => true,

        // At the low speed of a filling, the current is the same wet or dry.
        (Act.LosePrime, Sensor.PumpPressure) => plan.Settings.HasDrive,
        (Act.WearPump, Sensor.Flow or Sensor.MotorCurrent or Sensor.PumpPressure) =>
            new[] { Need.Flow, Need.MotorCurrent, Need.PumpPressure }.Count(need => Applicability.Has(plan, need)) < 2,
        (Act.LoseAir, Sensor.VesselLevel or Sensor.MainPressure) => true,
        (Act.BreakHighFloat or Act.BreakLowFloat, Sensor.SuctionLevel) => true,
        _ => false,
    };

    private static ScenarioStep Fill(StationPlan plan, Act act, Random random)
    {
        StationSettings s = plan.Settings;
        int? pump = s.PumpCount == 0 ? null : random.Next(s.PumpCount);
        Sensor[] fitted = [.. Enum.GetValues<Sensor>().Where(sensor => s.SensorLow[(int)sensor] != s.SensorHigh[(int)sensor])];
        Sensor sensor = fitted[random.Next(fitted.Length)];

        // A pump's own signals are rightly still for hours, so nothing can tell that they are frozen.
        bool mayFreeze = sensor < Sensor.PumpPressure && s.PumpCount > 0;
        LoopFault[] faults = [.. Enum.GetValues<LoopFault>().Where(fault => fault != LoopFault.None && (fault != LoopFault.Frozen || mayFreeze))];
        int? owner = sensor >= Sensor.PumpPressure ? pump : null;
        return act switch
        {
            Act.Start => random.Next(3) == 0 ? new() { Do = act, Pump = pump } : new() { Do = act, Value = random.Next(s.DutyCount + 1) },
            Act.Stop or Act.Auto => new() { Do = act, Pump = random.Next(3) == 0 ? pump : null },
            Act.StallScan => new() { Do = act, Seconds = random.GetItems<double>([0.3, 0.6, 1, 2, 10, 30], 1)[0] },
            Act.StepClock => new() { Do = act, Seconds = random.Next(400_000), Value = random.Next(2) * 2 - 1 },
            Act.Blackout => new() { Do = act, Seconds = random.Next(1, 60) },
            Act.TearFlashWrite => new() { Do = act, Value = random.Next(3) },
            Act.FailSensor => new() { Do = act, Sensor = sensor, Fault = faults[random.Next(faults.Length)], Pump = owner },
            Act.OffsetSensor => new() { Do = act, Sensor = sensor, Pump = owner, Value = AnyError(random) },
            Act.DriftSensor =>
                new()
                {
                    Do = act,
                    Sensor = sensor,
                    Pump = owner,
                    Value = AnyError(random),
                    Seconds = random.Next(30, 900)
                },
            Act.FillTank when plan.Site.IsWetWell => new() { Do = act, Value = random.Next(1, 16) / 10.0 },
            Act.SetDemand => new()
            {
                Do = act,
                Value = random.GetItems<double>([0, 0, 0.05, 0.2, 0.3, 0.5, 1, 1.5, 2, 4], 1)[0],
                Seconds = random.GetItems<double>([20, 60, 180, 180], 1)[0],
            },
            Act.WearPump => new() { Do = act, Pump = pump, Value = random.Next(60, 96) / 100.0 },
            Act.LieShutSwitch or Act.LieOpenSwitch => new() { Do = act, Pump = pump, Value = random.Next(2) },
            _ when Vocabulary.IsOnOnePump(act) => new() { Do = act, Pump = pump },
            _ => new() { Do = act },
        };
    }

    // From 2 % of the span to all of it, either way, with small errors as likely as large ones.
    private static double AnyError(Random random) =>
        Math.Round(Math.Pow(0.02, random.NextDouble()), 3) * (2 * random.Next(2) - 1);

    private static ScenarioStep[] Expand(ScenarioStep step, Random random) => step.Do switch
    {
        Act.CutPower => [step, new() { Seconds = random.GetItems<double>([0.2, 1, 5, 60], 1)[0] }, new() { Do = Act.RestorePower }],
        Act.PressEmergencyStop => [step, new() { Seconds = random.Next(1, 30) }, new() { Do = Act.ReleaseEmergencyStop }],
        _ => [step],
    };
}
