using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Duty;

/// <summary>Decides which pumps are wanted: those that an operator asks for, then duty and assist by rotation.</summary>
internal sealed class Roster
{
    /// <summary>The number of pumps that the host has asked for in place of the automatic control, or 0.</summary>
    public int RemotePumps;

    /// <summary>How many pumps are called for, before any limit.</summary>
    public int Called;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private readonly Permissives _permissives;
    private readonly PumpSequence[] _sequences;

    public Roster(Context context, Permissives permissives, PumpSequence[] sequences)
    {
        _context = context;
        _settings = context.Settings;
        _permissives = permissives;
        _sequences = sequences;
    }

    public void Scan(Demand demand)
    {
        // With the commissioning key turned, hands may be in the plant, and nothing starts by itself.
        bool keyed = (_context.Sensors.Contacts & StationContact.CommissioningKey) != 0;
        Reason idle = keyed ? Reason.Commissioning : demand.Idle;
        Called = keyed ? 0 : RemotePumps > 0 ? RemotePumps : demand.Pumps;
        Reason call = RemotePumps > 0 ? Reason.RemoteStart : Reason.Demand;
        Reason spare = Called == 0 ? idle : Called > _permissives.PumpsAllowed ? _permissives.LimitReason : Reason.Standby;
        Pump[] pumps = _context.Pumps;
        int wanted = 0;
        int forced = 0;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            forced += Review(pump, call, spare, forced) ? 1 : 0;
            wanted += pump.Wanted ? 1 : 0;
        }

        int target = IntMath.Min(IntMath.Max(Called, forced), _permissives.PumpsAllowed);
        if (wanted > target)
        {
            Release(wanted > _permissives.PumpsAllowed, wanted > _permissives.PumpsAllowed ? _permissives.LimitReason : Called == 0 ? idle : Reason.NoDemand);
        }
        else if (wanted < target)
        {
            Engage(call);
        }
        else if (!keyed && (_settings.ChangeoverS > 0 || _settings.ExerciseAfterS > 0))
        {
            ShareWear(wanted);
        }
    }

    // Applies a pump's mode and permissives. Returns whether it is asked for by name.
    private bool Review(Pump pump, Reason call, Reason spare, int forcedSoFar)
    {
        int contacts = _context.Sensors.PumpContacts[pump.Index] & (PumpContact.Hand | PumpContact.Auto);
        pump.Mode = contacts == PumpContact.Hand ? PumpMode.Hand
            : contacts != PumpContact.Auto ? PumpMode.Off
            : pump.RemoteRun || pump.Testing ? PumpMode.RemoteRun
            : pump.Retained.RemoteStop || _context.Retained.RemoteStop ? PumpMode.RemoteStop
            : PumpMode.Auto;
        if (pump.Runaway)
        {
            // It goes last, since only the line contactor can stop it.
            pump.Wanted = false;
            foreach (Pump other in _context.Pumps)
            {
                pump.Wanted |= other.MotorOn && !other.Runaway;
            }

            return pump.Wanted;
        }

        Reason refusal = _permissives.RefusesRun(pump);
        pump.Exercising &= refusal == Reason.None && pump.Mode == PumpMode.Auto && (pump.Step != PumpStep.Running || pump.StepMs < _settings.ExerciseMs);
        bool asked = pump.Mode != PumpMode.Auto || pump.Exercising;
        if (refusal != Reason.None || asked && forcedSoFar >= _permissives.PumpsAllowed)
        {
            Want(pump, false, refusal != Reason.None ? refusal : _permissives.LimitReason);
            return false;
        }

        if (asked)
        {
            Reason why = pump.Mode == PumpMode.Hand ? Reason.Hand
                : pump.Exercising ? Reason.Exercise
                : pump.Testing ? Reason.Commissioning
                : Reason.RemoteStart;
            Want(pump, true, why);
            pump.Cap = pump.Testing && pump.Mode != PumpMode.Hand ? pump.TestCap : StrokeTable.Full;
        }
        else if (pump.Wanted && !pump.MotorOn && pump.Step != PumpStep.Starting && _permissives.NotReady(pump) != Reason.None)
        {
            // Another pump may be ready sooner.
            Want(pump, false, spare);
        }
        else if (pump.Wanted ? Called > 0 : !pump.MotorOn)
        {
            pump.Why = pump.Wanted ? call : spare;
        }

        return asked;
    }

    private static void Want(Pump pump, bool wanted, Reason why)
    {
        pump.Wanted = wanted;
        pump.Why = why;
        pump.Refusal = wanted ? pump.Refusal : Reason.None;
    }

    private void Engage(Reason call)
    {
        Pump? next = Next(true);
        if (next != null)
        {
            Want(next, true, call);
        }
    }

    // The best pump to call: one that has not stopped yet, or else the ready one whose turn it is.
    private Pump? Next(bool explain)
    {
        Pump[] pumps = _context.Pumps;
        Pump? best = null;
        for (int turn = 0; turn < pumps.Length; turn++)
        {
            Pump pump = pumps[(turn + _context.Retained.NextTurn) % pumps.Length];
            if (pump.Wanted || pump.Mode != PumpMode.Auto || _permissives.RefusesRun(pump) != Reason.None || pump.MotorOn && pump.Why == Reason.Changeover)
            {
                continue;
            }

            if (pump.Step == PumpStep.Running || pump.Step == PumpStep.Opening || _sequences[pump.Index].MayTurnRound())
            {
                return pump;
            }

            Reason notReady = _permissives.NotReady(pump);
            if (notReady != Reason.None)
            {
                pump.Why = explain && !pump.MotorOn ? (_context.Lockout.Calm ? notReady : Reason.SurgeLockout) : pump.Why;
            }
            else if (best == null || _settings.Rotation == Rotation.Hours && pump.Retained.RunS < best.Retained.RunS)
            {
                best = pump;
            }
        }

        return best;
    }

    // The pump that is least far into its start goes first, and otherwise the one that has run longest.
    private void Release(bool forProtection, Reason why)
    {
        Pump[] pumps = _context.Pumps;
        Pump? choice = null;
        int bestRank = -1;
        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            bool mustRunOn = pump.MotorOn && pump.Why == Reason.Demand && pump.OnMs < _settings.MinRunMs && !forProtection;
            int rank = !pump.MotorOn ? int.MaxValue : pump.Step != PumpStep.Running ? int.MaxValue - 1 : pump.OnMs;
            if (pump.Wanted && pump.Mode == PumpMode.Auto && !pump.Exercising && !pump.Runaway && !mustRunOn && rank > bestRank)
            {
                choice = pump;
                bestRank = rank;
            }
        }

        if (choice != null)
        {
            Want(choice, false, why);
        }
    }

    private void ShareWear(int wanted)
    {
        Pump[] pumps = _context.Pumps;
        if (!_context.Lockout.Calm || wanted != _context.Flows.MotorsOn)
        {
            return;
        }

        for (int i = 0; i < pumps.Length; i++)
        {
            Pump pump = pumps[i];
            if (pump.Mode != PumpMode.Auto)
            {
                continue;
            }

            if (pump.Exercising)
            {
                return;
            }

            if (pump.Wanted && _settings.ChangeoverS > 0 && pump.OnS >= _settings.ChangeoverS && Next(false) != null)
            {
                Want(pump, false, Reason.Changeover);
                return;
            }

            if (!pump.Wanted && _settings.ExerciseAfterS > 0 && _context.Retained.ClockS - pump.Retained.LastRunClockS >= _settings.ExerciseAfterS
                && _permissives.RefusesRun(pump) == Reason.None && _permissives.NotReady(pump) == Reason.None)
            {
                pump.Exercising = true;
                return;
            }
        }
    }
}
