using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>Chooses among the pumps in Auto: which starts next, which stops first, and how they share the wear.</summary>
internal sealed class Rota
{
    private const int NoPump = -1;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly Retained _retained;
    private readonly Permissives _permissives;
    private readonly PumpRequest[] _requests;

    public Rota(StationModel model, Retained retained, Permissives permissives, PumpRequest[] requests)
    {
        _model = model;
        _settings = model.Settings;
        _retained = retained;
        _permissives = permissives;
        _requests = requests;
    }

    public void Engage(Reason why, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        int next = Next(true, estimate, conditions, permits, previousMotion);
        if (next != NoPump)
        {
            _requests[next].Wanted = true;
            _requests[next].Why = why;
        }
    }

    /// <summary>The pump that is least far into its start goes first, and otherwise the one that has run longest.</summary>
    /// <param name="minRunMs">How long a pump that the automatic control has started must have run.</param>
    public void Release(Reason why, int minRunMs, Motion previousMotion)
    {
        PumpRequest? choice = null;
        int bestRank = -1;
        for (int i = 0; i < _requests.Length; i++)
        {
            PumpRequest request = _requests[i];
            PumpMotion pump = previousMotion.Pumps[i];
            bool onRota = request.Wanted && request.Mode == PumpMode.Auto && !request.Exercising && !pump.Runaway;
            bool mustRunOn = pump.MotorOn && request.Why == Reason.Demand && pump.OnMs < minRunMs;
            int rank = !pump.MotorOn ? int.MaxValue : pump.Step != PumpStep.Running ? int.MaxValue - 1 : pump.OnMs;
            if (onRota && !mustRunOn && rank > bestRank)
            {
                choice = request;
                bestRank = rank;
            }
        }

        if (choice != null)
        {
            choice.Wanted = false;
            choice.Why = why;
        }
    }

    /// <summary>Hands over from a pump that has run for long, or exercises one that has stood for long.</summary>
    public void ShareWear(Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        if (_settings.ChangeoverS == 0 && _settings.ExerciseAfterS == 0)
        {
            return;
        }

        for (int i = 0; i < _requests.Length && !_requests[i].Exercising; i++)
        {
            PumpRequest request = _requests[i];
            if (request.Mode != PumpMode.Auto)
            {
                continue;
            }

            if (request.Wanted)
            {
                bool tired = _settings.ChangeoverS > 0 && previousMotion.Pumps[i].OnS >= _settings.ChangeoverS;
                if (tired && Next(false, estimate, conditions, permits, previousMotion) != NoPump)
                {
                    request.Wanted = false;
                    request.Why = Reason.Changeover;
                    return;
                }
            }
            else if (HasStoodLong(i) && permits.RefusesRun(permits.Pumps[i], request.Mode) == Reason.None
                && _permissives.NotReady(i, estimate, conditions, previousMotion) == Reason.None)
            {
                request.Exercising = true;
                return;
            }
        }
    }

    private bool HasStoodLong(int index) => _settings.ExerciseAfterS > 0
        && _retained.ClockS - _retained.Pumps[index].LastRunClockS >= _settings.ExerciseAfterS;

    // The best pump to call: one that has not stopped yet, or else the ready one whose turn it is.
    private int Next(bool explain, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        int best = NoPump;
        for (int turn = 0; turn < _requests.Length; turn++)
        {
            int i = (turn + _retained.NextTurn) % _requests.Length;
            PumpRequest request = _requests[i];
            PumpMotion pump = previousMotion.Pumps[i];
            bool handingOver = pump.MotorOn && request.Why == Reason.Changeover;
            if (request.Wanted || request.Mode != PumpMode.Auto || handingOver
                || permits.RefusesRun(permits.Pumps[i], request.Mode) != Reason.None)
            {
                continue;
            }

            if (pump.Step is PumpStep.Running or PumpStep.Opening || _model.MayTurnRound(pump, estimate.Pumps[i].FlowMlPerS))
            {
                return i;
            }

            Reason notReady = _permissives.NotReady(i, estimate, conditions, previousMotion);
            if (notReady == Reason.None)
            {
                best = best == NoPump || GoesBefore(i, best) ? i : best;
            }
            else if (explain && !pump.MotorOn)
            {
                request.Why = estimate.Surge.Calm ? notReady : Reason.SurgeLockout;
            }
        }

        return best;
    }

    private bool GoesBefore(int index, int other) =>
        _settings.Rotation == Rotation.Hours && _retained.Pumps[index].RunS < _retained.Pumps[other].RunS;
}
