using PumpController.Protocol;

namespace PumpController.Control.Safety;

/// <summary>
/// May these outputs go out? It has the last word, and can only withhold. A sound controller never proposes what it
/// forbids, so whenever it acts, the firmware has a fault.
/// </summary>
internal sealed class OutputGuard
{
    private const int Supply = StationContact.EmergencyStopHealthy | StationContact.PowerHealthy;
    private const int PumpValve = PumpRelay.ValveOpen | PumpRelay.ValveClose;
    private const int InletValve = StationRelay.InletOpen | StationRelay.InletClose;

    /// <summary>Whether anything was withheld in the latest scan.</summary>
    public bool Acted;

    private readonly int _pumpCount;

    // Sets of pumps, as of the previous scan.
    private int _running;
    private int _starting;
    private int _cleared;

    public OutputGuard(int pumpCount) => _pumpCount = pumpCount;

    /// <summary>Passes on those of the pumps' relays and speeds that may go out, and returns the station's.</summary>
    public int Pass(
        Clearance clearance, int proposedRelays, int[] proposedPumpRelays, int[] proposedSpeeds, int[] pumpRelays,
        int[] speeds)
    {
        bool supplied = clearance.Booted && (clearance.Contacts & Supply) == Supply;
        ClearStarts(clearance);
        int mayRun = supplied && !clearance.Tripped ? (_running | _cleared) & ~clearance.TrippedPumps : 0;
        Acted = false;
        _running = 0;
        for (int i = 0; i < _pumpCount; i++)
        {
            int proposed = proposedPumpRelays[i];
            int valve = supplied && (proposed & PumpValve) != PumpValve ? proposed & PumpValve : 0;
            bool runs = (proposed & PumpRelay.Run) != 0 && (mayRun >> i & 1) != 0;
            pumpRelays[i] = runs ? valve | PumpRelay.Run : valve;
            speeds[i] = runs ? proposedSpeeds[i] : 0;
            _running |= runs ? 1 << i : 0;
            Acted |= pumpRelays[i] != proposed || speeds[i] != proposedSpeeds[i];
        }

        // A start is cleared for one run of the motor, and not for after a trip.
        _cleared &= mayRun & ~_running;
        int relays = proposedRelays & ~ForbiddenRelays(clearance, supplied, proposedRelays);
        Acted |= relays != proposedRelays;
        return relays;
    }

    private static int ForbiddenRelays(Clearance clearance, bool supplied, int proposedRelays)
    {
        bool emergency = (clearance.Contacts & StationContact.EmergencyStopHealthy) == 0;
        bool lineForbidden = !clearance.Booted || emergency || clearance.LineMustOpen;
        bool inletForbidden = !supplied || (proposedRelays & InletValve) == InletValve;
        return (lineForbidden ? StationRelay.LineContactor : 0) | (inletForbidden ? InletValve : 0);
    }

    // A start is judged in the scan in which it begins, since its motor comes on only once the start is in flash.
    private void ClearStarts(Clearance clearance)
    {
        int begun = clearance.StartingPumps & ~_starting;
        bool onlyOne = (begun & (begun - 1)) == 0;
        bool alone = onlyOne && (clearance.MovingPumps & ~begun) == 0;
        if (alone && !clearance.LockedOut)
        {
            _cleared |= begun & clearance.PermittedPumps;
        }

        _starting = clearance.StartingPumps;
        _cleared &= _starting;
    }
}
