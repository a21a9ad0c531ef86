using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Operation;

/// <summary>Keeps what operators ask of the pumps. The permits and the permissives still decide what runs.</summary>
internal sealed class Operator
{
    private const int WholeStation = -1;

    private readonly StationSettings _settings;
    private readonly Retained _retained;
    private readonly Requests _requests;

    public Operator(StationSettings settings, Retained retained, Requests requests)
    {
        _settings = settings;
        _retained = retained;
        _requests = requests;
    }

    /// <summary>Why the host may not start that pump, or None. Its own Stop is no obstacle.</summary>
    public static Reason RefusesRemoteStart(int pump, Permits permits, Roster roster)
    {
        PumpMode mode = roster.Pumps[pump].Mode;
        Reason refusal = mode == PumpMode.Hand ? Reason.LocalControl : permits.RefusesRun(permits.Pumps[pump], mode);
        return refusal == Reason.RemoteStop ? Reason.None : refusal;
    }

    /// <summary>What a reset from the host leaves standing, or None.</summary>
    public static Reason AnswerToReset(Permits permits)
    {
        // The reset itself ends the cause of these two.
        long waits = Faults.Bit(Reason.MainDrained) | Faults.Bit(Reason.NpshLow);
        long active = permits.Faults.Active;
        long present = permits.Faults.Present & ~waits;
        foreach (PumpPermit pump in permits.Pumps)
        {
            active |= pump.Faults.Active;
            present |= pump.Faults.Present;
        }

        return (active & Faults.OnSiteOnly) != 0 ? Reason.ResetOnSiteOnly
            : (present & ~Faults.AllAlarms) != 0 ? Reason.FaultStillPresent
            : Reason.None;
    }

    /// <param name="pump">A pump's index, or -1 for the station.</param>
    /// <param name="count">For the station: how many pumps, or 0 for full duty.</param>
    public Reason Start(int pump, int count, Permits permits, Roster roster)
    {
        if (_settings.PumpCount == 0)
        {
            ReturnToAuto(WholeStation);
            return Reason.None;
        }

        // A start is refused rather than kept, so that no pump starts by surprise when a fault is reset hours later.
        Reason refusal = count > _settings.DutyCount ? Reason.CommandMalformed
            : pump == WholeStation ? permits.Refusal
            : RefusesRemoteStart(pump, permits, roster);
        if (refusal != Reason.None)
        {
            return refusal;
        }

        ReturnToAuto(pump);
        if (pump == WholeStation)
        {
            _requests.RemotePumps = count > 0 ? count : _settings.DutyCount;
        }
        else
        {
            _requests.Pumps[pump].RemoteRun = true;
        }

        return Reason.None;
    }

    public void Stop(int pump) => Withdraw(pump, true);

    public void ReturnToAuto(int pump) => Withdraw(pump, false);

    // Ends every request to run a pump, or the station, and says whether it is then held stopped.
    private void Withdraw(int pump, bool stop)
    {
        bool changed = false;
        _requests.Changes++;
        if (pump == WholeStation)
        {
            changed = _retained.RemoteStop != stop;
            _retained.RemoteStop = stop;
            _requests.RemotePumps = 0;
        }

        for (int i = 0; i < _requests.Pumps.Length; i++)
        {
            if (pump == WholeStation || pump == i)
            {
                bool stoppedByName = stop && pump == i;
                changed |= _retained.Pumps[i].RemoteStop != stoppedByName;
                _retained.Pumps[i].RemoteStop = stoppedByName;
                OperatorRequest request = _requests.Pumps[i];
                request.RemoteRun = request.Testing = request.TestingValve = false;
            }
        }

        if (changed)
        {
            _retained.Changed();
        }
    }
}
