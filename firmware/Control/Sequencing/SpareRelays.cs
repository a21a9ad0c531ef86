using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Proposes the spare relays, each of which follows pumping, an alarm or a fault.</summary>
internal sealed class SpareRelays
{
    private readonly SpareRelay[] _relays;

    public SpareRelays(StationSettings settings) => _relays = SpareRelay.In(settings);

    /// <summary>The <see cref="StationRelay"/> bits of those that are to be energised.</summary>
    public int Propose(Readings readings, Permits permits, Motion motion)
    {
        int energised = 0;
        foreach (SpareRelay relay in _relays)
        {
            bool on = relay.Source == RelaySource.Pumping
                ? IsPumping(relay.Pump, readings, motion)
                : !permits.Healthy && IsTroubled(relay, permits);
            energised |= on ? StationRelay.Spare1 << relay.Output : 0;
        }

        return energised;
    }

    // A dosing pump must not run on into still water, so the starter has to bear the sequence out.
    private static bool IsPumping(int pump, Readings readings, Motion motion)
    {
        int last = pump < 0 ? motion.Pumps.Length - 1 : pump;
        for (int i = pump < 0 ? 0 : pump; i <= last; i++)
        {
            if (motion.Pumps[i].Delivering && (readings.Pumps[i].Contacts & PumpContact.Running) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsTroubled(SpareRelay relay, Permits permits)
    {
        bool anyAlarm = relay.Source == RelaySource.Alarm;
        if (relay.Pump < 0)
        {
            return anyAlarm || permits.AnyOutOfService || (permits.Faults.Active & Faults.StationStops) != 0;
        }

        PumpPermit pump = permits.Pumps[relay.Pump];
        return anyAlarm ? pump.Faults.Active != 0 : pump.OutOfService;
    }
}
