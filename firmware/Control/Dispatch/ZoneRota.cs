using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>
/// Chooses the pumps of a closed zone. Its vessel holds only seconds of water, so a pump that takes over runs before
/// the one that it relieves stops. Any pump that can run stands in for one that cannot.
/// </summary>
internal sealed class ZoneRota
{
    private const int NoPump = -1;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly Retained _retained;
    private readonly Permissives _permissives;
    private readonly PumpRequest[] _requests;
    private readonly int _jockeys;

    // Sets of pumps, as bits.
    private int _wanted;
    private int _started;
    private int _running;
    private int _onRota;
    private int _tired;

    public ZoneRota(StationModel model, Retained retained, Permissives permissives, PumpRequest[] requests)
    {
        _model = model;
        _settings = model.Settings;
        _retained = retained;
        _permissives = permissives;
        _requests = requests;
        _jockeys = model.Zone!.Jockeys;
    }

    /// <summary>Engages or releases one pump. Returns whether the pumps are as they should be.</summary>
    public bool Balance(Estimate estimate, Conditions conditions, Permits permits, Call call, Motion previousMotion)
    {
        Survey(permits, previousMotion);
        int calledFor = IntMath.Min(call.Pumps, permits.PumpsAllowed);
        if (Count(_wanted) > permits.PumpsAllowed || calledFor == 0)
        {
            Reason why = calledFor == 0 ? call.WhyIdle : permits.PumpsLimit;
            int jockeys = _wanted & _onRota & _jockeys;
            return !Release(jockeys != 0 ? jockeys : _wanted & _onRota, why, previousMotion);
        }

        // The kind of pump that is called for, unless none of that kind runs or is ready.
        // A duty pump that runs by hand leaves the jockey nothing to do.
        int kind = call.Jockey && (_wanted & ~_onRota & ~_jockeys) == 0 ? _jockeys : ~_jockeys;
        int next = Count(_wanted & kind & ~_tired) < calledFor
            ? Next(kind, estimate, conditions, previousMotion) : NoPump;
        if (next == NoPump && _wanted == 0)
        {
            next = Next(~kind, estimate, conditions, previousMotion);
        }

        if (next != NoPump && Count(_wanted) < permits.PumpsAllowed)
        {
            _requests[next].Wanted = true;
            _requests[next].Why = call.Why;
            return false;
        }

        // Where no more may run together, the wrong kind must make room first.
        bool relieved = _wanted == _running && (_wanted & kind) != 0 || next != NoPump;
        int unneeded = relieved ? _wanted : (_wanted & kind) != 0 ? _wanted & ~_started : 0;
        if (Release(unneeded & _onRota & ~kind, Reason.Standby, previousMotion))
        {
            return false;
        }

        if (_wanted != _running || Count(_wanted & kind) <= calledFor)
        {
            return _wanted == _running && _tired == 0;
        }

        int tired = _wanted & _tired;
        bool mayGo = tired != 0 || HasStartInHand(conditions);
        return !mayGo || !Release(
            tired != 0 ? tired : _wanted & _onRota, tired != 0 ? Reason.Changeover : Reason.Standby, previousMotion);
    }

    private static int Count(int pumps)
    {
        int count = 0;
        for (; pumps != 0; pumps &= pumps - 1)
        {
            count++;
        }

        return count;
    }

    private void Survey(Permits permits, Motion previousMotion)
    {
        _wanted = _started = _running = _onRota = _tired = 0;
        for (int i = 0; i < _requests.Length; i++)
        {
            PumpRequest request = _requests[i];
            PumpMotion pump = previousMotion.Pumps[i];
            bool free = request.Mode == PumpMode.Auto && !request.Exercising && !pump.Runaway
                && !permits.Pumps[i].OutOfService && permits.Refusal == Reason.None;
            _wanted |= request.Wanted ? 1 << i : 0;
            _started |= pump.Step != PumpStep.Stopped ? 1 << i : 0;
            _running |= request.Wanted && pump.Step == PumpStep.Running ? 1 << i : 0;
            _onRota |= free ? 1 << i : 0;
            _tired |= free && _settings.ChangeoverS > 0 && pump.OnS >= _settings.ChangeoverS ? 1 << i : 0;
        }
    }

    // A pump is stopped to save energy only if one could be started again. One that is short of flow must go anyway.
    private bool HasStartInHand(Conditions conditions)
    {
        for (int i = 0; i < _requests.Length; i++)
        {
            bool isWanted = (_wanted >> i & 1) != 0;
            bool mayStart = ((_onRota & ~_jockeys) >> i & 1) != 0
                && _retained.Pumps[i].MayStart(_retained.ClockS, _model.Pumps[i].Settings.StartsPerHour);
            if (isWanted ? conditions.Pumps[i].LowFlowMs > 0 : mayStart)
            {
                return true;
            }
        }

        return false;
    }

    // Of those pumps, one that has not stopped yet, or else the ready one whose turn it is.
    private int Next(int among, Estimate estimate, Conditions conditions, Motion previousMotion)
    {
        int best = NoPump;
        for (int i = 0; i < _requests.Length; i++)
        {
            PumpMotion pump = previousMotion.Pumps[i];
            if (((among & _onRota & ~_wanted & ~_tired) >> i & 1) == 0)
            {
                continue;
            }

            if (pump.Step is PumpStep.Running or PumpStep.Opening)
            {
                return i;
            }

            Reason notReady = _permissives.NotReady(i, estimate, conditions, previousMotion);
            if (notReady == Reason.None)
            {
                best = best == NoPump || GoesBefore(i, best) ? i : best;
            }
            else if (pump.Step == PumpStep.Stopped)
            {
                _requests[i].Why = notReady;
            }
        }

        return best;
    }

    // The jockey's many starts would upset a plain turn, so the pump that has rested longest has it.
    private bool GoesBefore(int pump, int other)
    {
        RetainedPump one = _retained.Pumps[pump];
        RetainedPump another = _retained.Pumps[other];
        return _settings.Rotation == Rotation.Hours
            ? one.RunS < another.RunS
            : one.LastRunClockS < another.LastRunClockS;
    }

    // Releases the one of those pumps that has not started yet, or else has run longest. Returns whether there was one.
    private bool Release(int among, Reason why, Motion previousMotion)
    {
        int choice = NoPump;
        int longestMs = -1;
        for (int i = 0; among >> i != 0; i++)
        {
            PumpMotion pump = previousMotion.Pumps[i];
            int onMs = pump.Step == PumpStep.Running ? pump.OnMs : int.MaxValue;
            if ((among >> i & 1) != 0 && onMs > longestMs)
            {
                choice = i;
                longestMs = onMs;
            }
        }

        if (choice != NoPump)
        {
            _requests[choice].Wanted = false;
            _requests[choice].Why = why;
        }

        return choice != NoPump;
    }
}
