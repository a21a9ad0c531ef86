using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>From which pumps? First those that are asked for by name, then as many more as the call needs.</summary>
internal sealed class DispatchStage
{
    public readonly Roster Roster;

    private readonly StationSettings _settings;
    private readonly Retained _retained;
    private readonly Permissives _permissives;
    private readonly Rota _rota;
    private readonly SetChooser? _chooser;
    private readonly ZoneRota? _zone;
    private readonly int[] _contacts = new int[Limits.MaxPumps];
    private int _changes;

    public DispatchStage(StationModel model, Retained retained)
    {
        _settings = model.Settings;
        _retained = retained;
        Roster = new Roster(_settings.PumpCount);
        _permissives = new Permissives(model, retained);
        _rota = new Rota(model, retained, _permissives, Roster.Pumps);
        _chooser = model.Sets == null ? null : new SetChooser(_settings, model.Sets, _rota, Roster.Pumps);
        _zone = model.Zone == null ? null : new ZoneRota(model, retained, _permissives, Roster.Pumps);
    }

    public void Scan(
        Readings readings, Estimate estimate, Conditions conditions, Permits permits, Call call, Requests requests,
        Motion previousMotion)
    {
        PumpRequest[] pumps = Roster.Pumps;
        bool unchanged = IsUnchanged(permits, call, requests);
        int named = 0;
        int wanted = 0;
        for (int i = 0; i < pumps.Length; i++)
        {
            PumpRequest request = pumps[i];
            PumpMotion motion = previousMotion.Pumps[i];
            int contacts = readings.Pumps[i].Contacts;
            if (unchanged && request.Why == Reason.Demand && motion.Step == PumpStep.Running
                && contacts == _contacts[i])
            {
                wanted++;
                continue;
            }

            _contacts[i] = contacts;
            request.Mode = ModeOf(contacts, requests.Pumps[i], _retained.Pumps[i]);
            request.Cap = PumpRequest.SameCap;
            if (motion.Runaway || conditions.Pumps[i].RunsAway)
            {
                HoldRunaway(request, previousMotion);
                named += request.Wanted ? 1 : 0;
            }
            else if (IsOnTheRota(request, permits, permits.Pumps[i], requests.Pumps[i], motion, named))
            {
                // A pump that cannot start yet gives up its place, since another may be ready sooner.
                if (request.Wanted && !motion.MotorOn && motion.Step != PumpStep.Starting)
                {
                    request.Wanted = _permissives.NotReady(i, estimate, conditions, previousMotion) == Reason.None;
                }

                Explain(request, motion, call, permits);
            }
            else
            {
                named += request.Wanted ? 1 : 0;
            }

            wanted += request.Wanted ? 1 : 0;
        }

        Balance(wanted, named, estimate, conditions, permits, call, previousMotion);
        Roster.StartPermits = 0;
        for (int i = 0; estimate.Flow.MotorsOn < pumps.Length && i < pumps.Length; i++)
        {
            if (!previousMotion.Pumps[i].MotorOn && pumps[i].Wanted)
            {
                pumps[i].StartRefusal = _permissives.RefusesStart(
                    i, estimate, conditions, permits, requests.SettingsPending, previousMotion);
                Roster.StartPermits |= pumps[i].StartRefusal == Reason.None ? 1 << i : 0;
            }
        }
    }

    // It goes last, since only the line contactor can stop it.
    private static void HoldRunaway(PumpRequest request, Motion previousMotion)
    {
        request.Why = Reason.ContactorWelded;
        request.Wanted = false;
        foreach (PumpMotion other in previousMotion.Pumps)
        {
            request.Wanted |= other.MotorOn && !other.Runaway;
        }
    }

    // A pump that is stopping keeps the reason for which it was released.
    private static void Explain(PumpRequest request, PumpMotion motion, Call call, Permits permits)
    {
        if (request.Wanted)
        {
            request.Why = call.Pumps > 0 ? call.Why : request.Why;
        }
        else if (!motion.MotorOn)
        {
            request.Why = call.Pumps == 0 ? call.WhyIdle
                : call.Pumps > permits.PumpsAllowed ? permits.PumpsLimit
                : Reason.Standby;
        }
    }

    // A pump that runs on the automatic control need not be looked at again while this holds.
    private bool IsUnchanged(Permits permits, Call call, Requests requests)
    {
        bool asked = requests.Changes != _changes || requests.Testing;
        _changes = requests.Changes;
        return !asked && permits.Refusal == Reason.None && !permits.AnyOutOfService && call.Why == Reason.Demand;
    }

    private PumpMode ModeOf(int contacts, OperatorRequest asked, RetainedPump retained)
    {
        int selector = contacts & (PumpContact.Hand | PumpContact.Auto);
        return selector != PumpContact.Auto ? (selector == PumpContact.Hand ? PumpMode.Hand : PumpMode.Off)
            : asked.RemoteRun || asked.Testing ? PumpMode.RemoteRun
            : retained.RemoteStop || _retained.RemoteStop ? PumpMode.RemoteStop
            : PumpMode.Auto;
    }

    // Settles a pump that may not run, or that is asked for by name. The rest are left to the rota.
    private bool IsOnTheRota(
        PumpRequest request, Permits permits, PumpPermit permit, OperatorRequest asked, PumpMotion motion, int named)
    {
        Reason refusal = permits.RefusesRun(permit, request.Mode);
        bool automatic = refusal == Reason.None && request.Mode == PumpMode.Auto;
        if (request.Exercising)
        {
            request.Exercising = automatic && (motion.Step != PumpStep.Running || motion.StepMs < _settings.ExerciseMs);
        }

        if (automatic && !request.Exercising)
        {
            return true;
        }

        refusal = refusal == Reason.None && named >= permits.PumpsAllowed ? permits.PumpsLimit : refusal;
        request.Wanted = refusal == Reason.None;
        request.Why = !request.Wanted ? refusal
            : request.Mode == PumpMode.Hand ? Reason.Hand
            : request.Exercising ? Reason.Exercise
            : asked.Testing ? Reason.Commissioning
            : Reason.RemoteStart;
        if (request.Wanted)
        {
            request.Cap = request.Why == Reason.Commissioning ? asked.TestCap : PumpMotion.FullProgress;
        }

        return false;
    }

    // One pump a scan is engaged or released, until as many are wanted as are called for and allowed.
    private void Balance(
        int wanted, int named, Estimate estimate, Conditions conditions, Permits permits, Call call,
        Motion previousMotion)
    {
        int target = IntMath.Min(IntMath.Max(call.Pumps, named), permits.PumpsAllowed);
        if (_zone != null)
        {
            if (!_zone.Balance(estimate, conditions, permits, call, previousMotion))
            {
                return;
            }

            target = wanted;
        }
        else if (_chooser != null)
        {
            if (!_chooser.Balance(estimate, conditions, permits, call, previousMotion))
            {
                return;
            }

            target = wanted;
        }

        if (wanted > permits.PumpsAllowed)
        {
            _rota.Release(permits.PumpsLimit, 0, Rota.AnyPump, previousMotion);
        }
        else if (wanted > target)
        {
            Reason why = call.Pumps == 0 ? call.WhyIdle : Reason.NoDemand;
            _rota.Release(why, _settings.MinRunMs, Rota.AnyPump, previousMotion);
        }
        else if (wanted < target)
        {
            _rota.Engage(call.Why, Rota.AnyPump, estimate, conditions, permits, previousMotion);
        }
        else if (!call.HandsInPlant && estimate.Surge.Calm && wanted == estimate.Flow.MotorsOn)
        {
            _rota.ShareWear(estimate, conditions, permits, previousMotion);
        }
    }
}
