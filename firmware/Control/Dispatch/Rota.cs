using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>Chooses among the pumps in Auto: which starts next, which stops first, and how they share the wear.</summary>
internal sealed class Rota
{
    /// <summary>As a set to choose among: it has the bit of every pump.</summary>
    public const int AnyPump = -1;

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

    public void Engage(
        Reason why, int among, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        int next = Next(true, among, estimate, conditions, permits, previousMotion);
        if (next != NoPump)
        {
            _requests[next].Wanted = true;
            _requests[next].Why = why;
        }
    }

    /// <summary>The pump that is least far into its start goes first, and otherwise the one that has run longest.</summary>
    /// <param name="minRunMs">How long a pump that the automatic control has started must have run.</param>
    public void Release(Reason why, int minRunMs, int among, Motion previousMotion)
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
            if (onRota && (among >> i & 1) != 0 && !mustRunOn && rank > bestRank)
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
                if (tired && Next(false, LikesOf(i), estimate, conditions, permits, previousMotion) != NoPump)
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

    /// <summary>The set of the pumps that could be engaged now.</summary>
    /// <param name="explain">Whether those that are not ready are to say why.</param>
    public int Available(bool explain, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        int pumps = 0;
        for (int i = 0; i < _requests.Length; i++)
        {
            if (!_requests[i].Wanted && IsAvailable(i, explain, estimate, conditions, permits, previousMotion))
            {
                pumps |= 1 << i;
            }
        }

        return pumps;
    }

    private int LikesOf(int index) => _model.Sets == null ? AnyPump : _model.Sets.Likes[index];

    private bool HasStoodLong(int index) => _settings.ExerciseAfterS > 0
        && _retained.ClockS - _retained.Pumps[index].LastRunClockS >= _settings.ExerciseAfterS;

    // The best pump to call: one that has not stopped yet, or else the ready one whose turn it is.
    private int Next(
        bool explain, int among, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        int best = NoPump;
        for (int turn = 0; turn < _requests.Length; turn++)
        {
            int i = (turn + _retained.NextTurn) % _requests.Length;
            if ((among >> i & 1) == 0 || _requests[i].Wanted
                || !IsAvailable(i, explain, estimate, conditions, permits, previousMotion))
            {
                continue;
            }

            if (previousMotion.Pumps[i].Delivering)
            {
                return i;
            }

            best = best == NoPump || GoesBefore(i, best) ? i : best;
        }

        return best;
    }

    private bool IsAvailable(
        int index, bool explain, Estimate estimate, Conditions conditions, Permits permits, Motion previousMotion)
    {
        PumpRequest request = _requests[index];
        PumpMotion pump = previousMotion.Pumps[index];
        bool handingOver = pump.MotorOn && request.Why == Reason.Changeover;
        if (request.Mode != PumpMode.Auto || handingOver
            || permits.RefusesRun(permits.Pumps[index], request.Mode) != Reason.None)
        {
            return false;
        }

        if (pump.Step is PumpStep.Running or PumpStep.Opening
            || _model.Pumps[index].MayTurnRound(pump, estimate.Pumps[index].FlowMlPerS))
        {
            return true;
        }

        Reason notReady = _permissives.NotReady(index, estimate, conditions, previousMotion);
        if (notReady != Reason.None && explain && !pump.MotorOn)
        {
            request.Why = estimate.Surge.Calm ? notReady : Reason.SurgeLockout;
        }

        return notReady == Reason.None;
    }

    // The turn passes on with any pump's start, so it would not go round a group. There the longest rested goes first.
    private bool GoesBefore(int index, int other) => _settings.Rotation == Rotation.Hours
        ? _retained.Pumps[index].RunS < _retained.Pumps[other].RunS
        : _model.Sets != null && _retained.Pumps[index].LastRunClockS < _retained.Pumps[other].LastRunClockS;
}
