using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Server.History;
using PumpController.Server.Performance;

namespace PumpController.Server.Stations;

/// <summary>All that the host holds for one station.</summary>
internal sealed class FleetStation(StationSite site, StationSession session, ValueRecorder recorder, Meter meter, Allowance messages)
{
    public string Name => site.Name;

    public StationSite Site => site;

    public StationSession Session => session;

    public ValueRecorder Recorder => recorder;

    public Meter Meter => meter;

    /// <summary>What it may send, so that one that floods costs the others nothing.</summary>
    public Allowance Messages => messages;

    /// <summary>The sites whose own tank is this one's far tank: the next in a cascade.</summary>
    public IReadOnlyList<FleetStation> Next { get; set; } = [];

    /// <summary>One batch of events at a time, and likewise one recording, may wait for the disk. A repeat meanwhile is ignored.</summary>
    public Task StoringEvents { get; set; } = Task.CompletedTask;

    public Task StoringRecording { get; set; } = Task.CompletedTask;

    public bool WasOnline { get; set; }

    public long LastOnlineMs { get; set; }

    public long RelayDueMs { get; set; }

    public bool RelayedReady { get; set; }
}
