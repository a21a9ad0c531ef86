using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>Debounces the contacts: each must read the same on two scans, unless a delay would do harm.</summary>
internal sealed class ContactFilter
{
    private const int Immediate = StationContact.EmergencyStopHealthy | StationContact.PowerHealthy;
    private const int Floats =
        StationContact.SuctionAboveFloat | StationContact.FarBelowHighFloat | StationContact.FarBelowLowFloat
        | StationContact.WellBelowHighFloat;

    private const int FloatSettleMs = 2000;

    private readonly int[] _lastPumpContacts = new int[Limits.MaxPumps];
    private int _lastContacts;
    private int _floatsSteadyMs = FloatSettleMs;
    private bool _seeded;

    public void Scan(StationInputs inputs, int elapsedMs, Readings readings)
    {
        int raw = inputs.Contacts;
        if (raw != readings.Contacts || raw != _lastContacts || _floatsSteadyMs < FloatSettleMs)
        {
            int held = HeldBack(raw, elapsedMs);
            readings.Contacts = readings.Contacts & held | raw & ~held;
            _lastContacts = raw;
        }

        PumpReadings[] pumps = readings.Pumps;
        int[] last = _lastPumpContacts;
        int anyPump = 0;
        for (int i = 0; i < pumps.Length; i++)
        {
            PumpReadings pump = pumps[i];
            raw = inputs.PumpContacts[i];
            int changing = _seeded ? raw ^ last[i] : 0;
            anyPump |= pump.Contacts = pump.Contacts & changing | raw & ~changing;
            last[i] = raw;
        }

        readings.AnyStarterClosed = (anyPump & PumpContact.Running) != 0;
        _seeded = true;
    }

    // The station's contacts that keep their old state for now.
    private int HeldBack(int raw, int elapsedMs)
    {
        int changing = _seeded ? raw ^ _lastContacts : 0;
        _floatsSteadyMs = (changing & Floats) != 0 ? 0 : IntMath.Min(_floatsSteadyMs + elapsedMs, FloatSettleMs);

        // An opening float acts at once, since open is its safe state. A closing one must have settled.
        int settling = _floatsSteadyMs < FloatSettleMs ? Floats & raw : 0;
        return (changing | settling) & ~Immediate;
    }
}
