using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>What must hold for a pump to start, whoever asks: the control, the panel or the host.</summary>
internal sealed class Permissives
{
    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly Retained _retained;

    public Permissives(StationModel model, Retained retained)
    {
        _model = model;
        _settings = model.Settings;
        _retained = retained;
    }

    /// <summary>Why this pump is not ready to start, though another might be, or None.</summary>
    public Reason NotReady(int index, Estimate estimate, Conditions conditions, Motion previousMotion)
    {
        PumpMotion pump = previousMotion.Pumps[index];
        StationSettings own = _model.Pumps[index].Settings;
        if (pump.Step != PumpStep.Stopped || estimate.Pumps[index].Valve is { IsShut: false })
        {
            return Reason.ValveNotShut;
        }

        if ((conditions.HeldPumps >> index & 1) != 0)
        {
            return Reason.HeldByContact;
        }

        if (pump.RestMs < own.MinRestMs || conditions.Pumps[index].MayBeReversed)
        {
            return Reason.MinimumRest;
        }

        if (!_retained.Pumps[index].MayStart(_retained.ClockS, own.StartsPerHour))
        {
            return Reason.StartsPerHour;
        }

        // The actuator must have the starts left to open and to close again.
        bool valveSpent = pump.Valve != null && pump.Valve.StartsLeft <= 2 * own.StrokePulses;
        return valveSpent ? Reason.ValveStartsPerHour : Reason.None;
    }

    /// <summary>Why a wanted pump may not start now, or None.</summary>
    public Reason RefusesStart(
        int index, Estimate estimate, Conditions conditions, Permits permits, bool settingsPending,
        Motion previousMotion)
    {
        int running = estimate.Flow.MotorsOn;
        Reason refusal = !estimate.Surge.Calm || conditions.MayBeDrained ? Reason.SurgeLockout
            : running >= permits.PumpsAllowed ? permits.PumpsLimit
            : settingsPending && running == 0 ? Reason.SettingsPending
            : NotReady(index, estimate, conditions, previousMotion);
        if (refusal != Reason.None)
        {
            return refusal;
        }

        // Only a pump at Hand is wanted while the suction is unknown.
        if (permits.EmergencyRun && !estimate.Suction.Known && permits.Faults.Has(Reason.SuctionUnknown))
        {
            return Reason.None;
        }

        if (!estimate.Suction.Proved)
        {
            return Reason.SuctionUnknown;
        }

        int neededMm = conditions.NpshWasShort ? _settings.NpshRestartMm : _settings.NpshMarginMm;
        if (_model.Zone != null)
        {
            // The pumps share the zone's demand, so one more takes no more from the suction.
            int eachMlPerS =
                IntMath.Min(estimate.Zone!.DemandMlPerS / (running + 1), estimate.Zone.CapacityMlPerS[index]);
            int zoneMarginMm = _model.Pumps[index].MarginAtMm(estimate, eachMlPerS, eachMlPerS * (running + 1));
            return zoneMarginMm < neededMm ? Reason.NpshPredicted : Reason.None;
        }

        if (_model.Sets != null)
        {
            return RefusesSet(_model.Sets, index, neededMm, estimate, permits, previousMotion);
        }

        int marginMm = _model.PredictedMarginMm(estimate, running + 1, permits.Flow.LimitMlPerS);
        return marginMm < neededMm ? Reason.NpshPredicted : Reason.None;
    }

    private static Reason RefusesSet(
        SetModel sets, int index, int neededMm, Estimate estimate, Permits permits, Motion previousMotion)
    {
        int set = 1 << index;
        for (int i = 0; i < previousMotion.Pumps.Length; i++)
        {
            set |= previousMotion.Pumps[i].MotorOn ? 1 << i : 0;
        }

        return !sets.MayRun(set) ? Reason.PumpsMismatched
            : sets.PredictedMarginMm(estimate, set, permits.Flow.LimitMlPerS) < neededMm ? Reason.NpshPredicted
            : Reason.None;
    }
}
