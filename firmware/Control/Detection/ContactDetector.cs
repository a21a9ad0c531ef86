using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Finds the spare contacts that have been active for their delay, and reports what each stands for.</summary>
internal sealed class ContactDetector
{
    private const int StationInputs = (1 << SpareContact.OfStation) - 1;
    private const int PumpInputs = (1 << SpareContact.PerPump) - 1;
    private const int EveryPump = -1;

    private readonly EventJournal _journal;
    private readonly SpareContact[] _contacts;
    private readonly int[] _activeMs;

    // Sets of points.
    private readonly int _used;
    private readonly int _normallyClosed;
    private int _abnormal;

    private bool _wasPowered;

    public ContactDetector(StationSettings settings, EventJournal journal)
    {
        _journal = journal;
        _contacts = SpareContact.In(settings);
        _activeMs = new int[_contacts.Length];
        foreach (SpareContact contact in _contacts)
        {
            _used |= 1 << contact.Point;
            _normallyClosed |= contact.ActiveWhenClosed ? 0 : 1 << contact.Point;
        }
    }

    public void Scan(int elapsedMs, Readings readings, Conditions found)
    {
        int abnormal = readings.Settled ? (ClosedPoints(readings) ^ _normallyClosed) & _used : 0;
        if ((abnormal | _abnormal) == 0)
        {
            return;
        }

        // A relay that lives on the mains drops in a power cut. That must not latch a trip, so its delay starts again.
        bool powered = (readings.Contacts & StationContact.PowerHealthy) != 0;
        int timed = abnormal & _abnormal;
        found.HeldPumps = 0;
        for (int i = 0; i < _contacts.Length; i++)
        {
            SpareContact contact = _contacts[i];
            int bit = 1 << contact.Point;
            bool trips = contact.Action == ContactAction.Trip;
            bool again = trips && powered && !_wasPowered;
            _activeMs[i] = IntMath.Timed(_activeMs[i], (timed & bit) != 0 && !again, elapsedMs);
            bool active = (abnormal & bit) != 0 && _activeMs[i] >= contact.DelayMs;
            if (active != ((found.ActiveContacts & bit) != 0))
            {
                found.ActiveContacts ^= bit;
                EventKind change = active ? EventKind.ContactActive : EventKind.ContactNormal;
                _journal.Add(change, Reason.None, contact.Pump, contact.Point);
            }

            if (active)
            {
                Act(contact, trips && !powered ? Reason.ContactAlarm : contact.Fault, found);
            }
        }

        _abnormal = abnormal;
        _wasPowered = powered;
    }

    private static int ClosedPoints(Readings readings)
    {
        int closed = readings.Contacts / StationContact.Spare1 & StationInputs;
        int point = SpareContact.OfStation;
        foreach (PumpReadings pump in readings.Pumps)
        {
            closed |= (pump.Contacts / PumpContact.Spare1 & PumpInputs) << point;
            point += SpareContact.PerPump;
        }

        return closed;
    }

    private static void Act(SpareContact contact, Reason fault, Conditions found)
    {
        int pump = contact.Pump;
        if (contact.Action == ContactAction.Hold)
        {
            found.HeldPumps |= pump < 0 ? EveryPump : 1 << pump;
        }

        if (pump < 0)
        {
            found.Report(fault);
        }
        else
        {
            found.Pumps[pump].Report(fault);
        }
    }
}
