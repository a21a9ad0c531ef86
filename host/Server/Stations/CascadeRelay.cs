using PumpController.Bench.Link;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Stations;

/// <summary>
/// Gives a station its far tank's level and the next site's interlock, each with its age. Nothing is passed on from a site that is
/// offline, or unsure of its level: the old value then ages out where it is used.
/// </summary>
internal sealed class CascadeRelay(FleetStation station)
{
    private const int GapMs = 2000;

    private long _dueMs;
    private bool _sentReady;

    public bool IsWanted => WantsLevel || WantsInterlock;

    private bool WantsLevel => station.Site.Control.FarSource == FarLevelSource.Relayed;

    private bool WantsInterlock => station.Site.Control.Interlock == InterlockSource.Relayed;

    public void Tick(long nowMs)
    {
        if (!IsWanted)
        {
            return;
        }

        // Of several sites on one tank, the first looks after its inlet, and so speaks for it.
        StationSession? keeper = station.Next is [{ Session: { Online: true } first }, ..] ? first : null;
        bool ready = keeper is not null && (keeper.Status.Relays & StationRelay.Accepting) != 0;
        if (nowMs < _dueMs && ready == _sentReady)
        {
            return;
        }

        (_dueMs, _sentReady) = (nowMs + GapMs, ready);
        if (WantsLevel && station.FarLevelFromNext() is var (levelMm, ageMs))
        {
            station.Session.Relay(RelayKind.FarLevelMm, Math.Max(0, levelMm), ageMs);
        }

        if (WantsInterlock && keeper is not null)
        {
            station.Session.Relay(RelayKind.DownstreamReady, ready ? 1 : 0, keeper.AgeMs);
        }
    }
}
