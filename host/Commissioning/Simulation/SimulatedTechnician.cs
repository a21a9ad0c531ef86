using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>
/// Does at a simulated plant what a technician does at a real one, and tells only what can be seen there: a relay, a shaft, a reference gauge.
/// It can swap two wires or two phases, but cannot free a valve.
/// </summary>
/// <param name="ranges">Those of the transmitters as they really are.</param>
internal sealed class SimulatedTechnician(Plant plant, SensorRanges ranges, Handwheels? wheels, int seed) : ITechnician
{
    private const double ThinkingS = 2;

    // A reference instrument of class 0.05, a test gauge of class 0.5, and a tank that is filled or drawn down by hand.
    private const double ReferenceError = 2e-4;
    private const double GaugeError = 5e-3;
    private const double LevelMPerScan = 0.002;

    private readonly Random _random = new(seed);

    private (int Channel, double Value, double Shown)? _reference;
    private (TaskCompletionSource<Answer> Source, Answer Answer, double AtS)? _pending;
    private double _releaseResetS;
    private double? _tankM;
    private double? _farM;
    private int _relays;
    private int _changedRelays;

    /// <summary>Is shown what a person would be shown.</summary>
    public ITechnician? Onlooker { get; set; }

    /// <summary>Whether it agrees to install settings.</summary>
    public bool Confirms { get; set; } = true;

    /// <summary>The contacts of the floats that are being held the other way.</summary>
    public int TippedFloats { get; set; }

    /// <summary>The reference that is applied, in the unit that a technician reads it in.</summary>
    public (int Channel, double Shown)? Applied => _reference is var (channel, _, shown) ? (channel, shown) : null;

    public double HandValveShare(int pump) => wheels?.Share(pump) ?? 1;

    /// <summary>Stops filling or drawing down the tanks.</summary>
    public void LeaveTanks() => _tankM = _farM = null;

    public void Begin(Stage stage) => Onlooker?.Begin(stage);

    public void Note(Phrase activity) => Onlooker?.Note(activity);

    public void Show(Finding finding) => Onlooker?.Show(finding);

    public Task<Answer> AskAsync(Question question)
    {
        var source = new TaskCompletionSource<Answer>();
        _pending = (source, Act(question), plant.TimeS + (question.Topic switch
        {
            Topic.HandValve => 0,
            Topic.Draw => question.OverS,
            _ => ThinkingS,
        }));
        return source.Task;
    }

    /// <summary>Puts its hands on the plant and on the terminals, once a scan.</summary>
    public void Touch(StationInputs terminals)
    {
        wheels?.Step();
        plant.ResetPressed &= plant.TimeS < _releaseResetS;
        plant.HeldLevelM = Towards(plant.HeldLevelM, _tankM);
        plant.HeldFarLevelM = Towards(plant.HeldFarLevelM, _farM);
        terminals.Contacts ^= TippedFloats;
        if (_reference is var (channel, value, _))
        {
            double share = (value - ranges.Low[channel]) / ((double)ranges.High[channel] - ranges.Low[channel]) + plant.Loops.Drift[channel];
            terminals.LoopsMicroA[plant.Loops.Wiring[channel]] = (int)Math.Clamp(4000.5 + 16_000 * share + plant.Loops.NoiseMicroA * Spread(), 3800, 20_500);
        }

        bool busy = wheels?.Turning == true || _tankM is not null && _tankM != plant.HeldLevelM || _farM is not null && _farM != plant.HeldFarLevelM;
        if (_pending is { } pending && plant.TimeS >= pending.AtS && !busy)
        {
            _pending = null;
            pending.Source.SetResult(pending.Answer);
        }
    }

    public void Observe(StationOutputs outputs) => (_changedRelays, _relays) = (_changedRelays | _relays ^ outputs.Relays, outputs.Relays);

    private static double? Towards(double? now, double? target) =>
        now is { } from && target is { } to ? Math.Clamp(to, from - LevelMPerScan, from + LevelMPerScan) : now;

    private static Answer Says(bool yes) => new(yes ? Reply.Yes : Reply.No);

    private double Spread() => _random.NextDouble() + _random.NextDouble() - 1;

    /// <summary>Does what is asked at once, and gives the answer that it would give.</summary>
    public Answer Act(Question question)
    {
        int index = question.Index;
        switch (question.Topic)
        {
            case Topic.SetContact:
                SetContact(index, question.Bit, question.Value != 0);
                break;
            case Topic.Watch:
                _changedRelays = 0;
                break;
            case Topic.SawRelay:
                return Says((_changedRelays & question.Bit) != 0);
            case Topic.SawContactorDrop:
                return Says(plant.EmergencyStop);
            case Topic.PressReset:
                (plant.ResetPressed, _releaseResetS) = (true, plant.TimeS + 1);
                break;
            case Topic.Survey:
                return new Answer(Reply.Yes, Math.Round(Loop.DatumM(plant.Site, index), 2));
            case Topic.Reference:
                double applied = question.Value * (1 + ReferenceError * Spread()) / Loop.Shown(index).PerSI;
                _reference = (index, (applied + Loop.DatumM(plant.Site, index)) * Loop.Scale(index), question.Value);
                return new Answer(Reply.Yes, question.Value);
            case Topic.Restore:
                _reference = null;
                break;
            case Topic.Mend:
                return Says(Mend(question.Defect, index));
            case Topic.SawRotation:
                return plant.Site.Tank.Aquifer is not null ? new Answer(Reply.Skip) : Says(plant.Pumps[index].Pump.HeadFactor != 0.5);
            case Topic.Gauge:
                double gaugeM = plant.Pumps[index].Pump.DischargeHeadM - Loop.DatumM(plant.Site, Channel.MainHead);
                return new Answer(Reply.Yes, Math.Round(gaugeM * (1 + GaugeError * Spread()), 1));
            case Topic.MainFull:
                return Says(plant.Main.FilledFraction >= 1);
            case Topic.HandValve:
                wheels?.Turn(index, question.Value, question.OverS);
                return Says(wheels is not null);
            case Topic.Draw:
                plant.Demand!.RampTo(question.Value / plant.Site.Zone!.MeanM3PerS, question.OverS);
                break;
            case Topic.Remedy:
                return Says(Remedy(question.Reason));
            case Topic.Install:
                return Says(Confirms);
        }

        return Says(true);
    }

    private void SetContact(int pump, int bit, bool closed)
    {
        switch (pump >= 0, bit)
        {
            case var _ when plant.Panel.TrySet(pump, bit, closed):
                break;
            case (true, PumpContact.Auto or PumpContact.Hand):
                plant.Pumps[pump].Selector = !closed ? Selector.Off : bit == PumpContact.Hand ? Selector.Hand : Selector.Auto;
                break;
            case (true, _):
                plant.Pumps[pump].OverloadTripped = !closed;
                break;
            case (_, StationContact.EmergencyStopHealthy):
                plant.EmergencyStop = !closed;
                break;
            case (_, StationContact.PowerHealthy):
                plant.PowerOn = closed;
                break;
            case (_, StationContact.Remote):
                plant.Remote = closed;
                break;
            case (_, StationContact.CommissioningKey):
                plant.CommissioningKey = closed;
                break;
            case (_, StationContact.DownstreamReady):
                plant.DownstreamReady = closed;
                break;
            default:
                // A float is tipped by hand, and then let go.
                var left = new StationInputs();
                plant.Read(left);
                TippedFloats =
                    TippedFloats & ~bit | ((left.Contacts & bit) != 0 == closed ? 0 : bit & ~plant.BrokenContacts);
                break;
        }
    }

    private bool Mend(Defect defect, int index)
    {
        if (defect == Defect.ReversedMotor)
        {
            plant.Pumps[index].Pump.HeadFactor = 1;
        }
        else if (defect == Defect.SwappedTransducers)
        {
            int[] wiring = plant.Loops.Wiring;
            (wiring[wiring[index]], wiring[index]) = (wiring[index], index);
        }

        return defect is Defect.ReversedMotor or Defect.SwappedTransducers;
    }

    private bool Remedy(Reason reason)
    {
        if (reason is Reason.FarTankFull && _farM is null)
        {
            _farM = 0.4 * plant.Site.FarTank!.DepthM;
            return true;
        }

        if (reason is Reason.SuctionLevelLow or Reason.NpshLow or Reason.NpshPredicted or Reason.SuctionLost && _tankM is null && plant.HeldLevelM is not null)
        {
            // It stays below the alarm.
            _tankM = plant.WellFloatM >= 0 ? 0.9 * plant.WellFloatM : 0.95 * plant.Site.Tank.DepthM;
            return true;
        }

        return false;
    }
}
