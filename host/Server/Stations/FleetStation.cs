using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Server.Commissioning;
using PumpController.Server.History;
using PumpController.Server.Performance;

namespace PumpController.Server.Stations;

/// <summary>All that the host holds for one station.</summary>
internal sealed class FleetStation(StationSite site, StationSession session, StationClock clock, ValueRecorder recorder,
    Meter meter, TimeProvider time)
{
    // A hundred messages a second, where a sound station sends two, and a burst that clears any backlog.
    private const int MessageBurst = 1000;
    private const int MessageGapMs = 10;

    public string Name => site.Name;

    public StationSite Site => site;

    public StationSession Session => session;

    public StationClock Clock => clock;

    public ValueRecorder Recorder => recorder;

    public Meter Meter => meter;

    /// <summary>What it may send, so that one that floods costs the others nothing.</summary>
    public Allowance Messages { get; } = new(time, MessageBurst, MessageGapMs);

    /// <summary>The sites whose own tank is this one's far tank: the next in a cascade.</summary>
    public IReadOnlyList<FleetStation> Next { get; set; } = [];

    public CascadeRelay Relay => field ??= new CascadeRelay(this);

    /// <summary>Commissioning's hold on it, while that runs.</summary>
    public StationWire? Commissioning { get; set; }

    /// <summary>Whether commissioning is causing its faults on purpose.</summary>
    public bool IsProvoked => Commissioning is { Provoking: true, InMode: true };

    /// <summary>Rises whenever events have been stored.</summary>
    public int JournalBatches { get; set; }

    public bool WasOnline { get; set; }

    public long LastOnlineMs { get; set; } = time.SteadyMs();

    public FarSide FarSide()
    {
        double? drawnM3PerS = 0;
        foreach (FleetStation next in Next.Where(one => one.Site.Station is not null))
        {
            drawnM3PerS += next.Session.Online ? next.Session.Status.PumpedM3PerS() : null;
        }

        return new FarSide(drawnM3PerS, FarLevelFromNext()?.LevelMm / 1000.0);
    }

    /// <summary>The far tank's level by the probe of the first next site that is online and sure of it.</summary>
    public (int LevelMm, long AgeMs)? FarLevelFromNext()
    {
        foreach (StationSession next in Next.Select(one => one.Session).Where(one => one.Online))
        {
            if (next.Status.Good(Channel.SuctionLevel) is { } levelMm)
            {
                return (levelMm, next.AgeMs);
            }
        }

        return null;
    }

    /// <summary>The spare contacts and Modbus devices that are behind its alarms, or null without any.</summary>
    public Dictionary<string, string>? Causes(Protocol.StationStatus status) =>
        status.Panel.Fitted ? Api.PanelPoints.Causes(site.Control.Panel, status) : null;
}
