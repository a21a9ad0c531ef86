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

    private bool WantsLevel => station.Site.Control.FarSource == FarLevelSource.Relayed;

    private bool WantsInterlock => station.Site.Control.Interlock == InterlockSource.Relayed;

    public void Tick(long nowMs)
    {
        if (!WantsLevel && !WantsInterlock || station.Next is not [var next, ..] || !next.Session.Online)
        {
            return;
        }

        StationStatus theirs = next.Session.Status;
        bool ready = (theirs.Relays & StationRelay.Accepting) != 0;
        if (nowMs < _dueMs && ready == _sentReady)
        {
            return;
        }

        (_dueMs, _sentReady) = (nowMs + GapMs, ready);
        if (WantsLevel && theirs.Good(Channel.SuctionLevel) is { } levelMm)
        {
            station.Session.Relay(RelayKind.FarLevelMm, Math.Max(0, levelMm), next.Session.AgeMs);
        }

        if (WantsInterlock)
        {
            station.Session.Relay(RelayKind.DownstreamReady, ready ? 1 : 0, next.Session.AgeMs);
        }
    }
}
