using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Bench.Wording;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Alarms;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

internal enum PumpState
{
    /// <summary>The station is offline.</summary>
    Unknown,
    Stopped,
    Starting,

    /// <summary>It delivers.</summary>
    Running,
    Stopping,

    /// <summary>It is at rest, and a fault of its own keeps it there.</summary>
    Faulted,
}

internal sealed record PumpSummary(string Name, PumpState State)
{
    public static PumpSummary Of(StationStatus status, int index, bool online)
    {
        PumpStatus pump = status.Pumps[index];
        return new PumpSummary(Words.PumpName(index), pump.Step switch
        {
            _ when !online || index >= status.PumpCount => PumpState.Unknown,
            PumpStep.Running => PumpState.Running,
            PumpStep.Opening or PumpStep.Closing when pump.FlowMlPerS > 0 => PumpState.Running,
            PumpStep.Starting or PumpStep.Opening => PumpState.Starting,
            PumpStep.Closing or PumpStep.Stopping => PumpState.Stopping,
            _ => (pump.Faults & Faults.Pump) != 0 ? PumpState.Faulted : PumpState.Stopped,
        });
    }
}

/// <summary>A station in the fleet's list. While it is offline, its values are the last known.</summary>
/// <param name="HeardUtcMs">Null if it has not been heard since the host started.</param>
/// <param name="Priority">That of its gravest standing alarm.</param>
internal sealed record StationSummary(
    string Name, bool Online, IReadOnlyList<PumpSummary> Pumps, long? HeardUtcMs, double? FlowM3s, double? MainHeadM, double? SuctionLevelM, double? FarLevelM,
    double? NpshMarginM, Worded? FirstCause, int Alarms, Priority? Priority, string? GravestAlarm,
    Signing Signing, long RefusedMessages)
{
    public static StationSummary Of(FleetStation station, StationStatus status, IEnumerable<Alarm> alarms, Language language)
    {
        bool online = station.Session.Online;
        List<Alarm> standing = [.. alarms.Where(alarm => alarm.Annunciated)];
        Alarm? gravest = standing.MaxBy(alarm => (alarm.Priority, alarm.Active, alarm.FirstCause));
        return new StationSummary(
            station.Name,
            online,
            [.. Enumerable.Range(0, Math.Max(status.PumpCount, Math.Min(station.Site.PumpCount, Limits.MaxPumps)))
                .Select(pump => PumpSummary.Of(status, pump, online))],
            station.Session.HeardUtcMs == 0 ? null : station.Session.HeardUtcMs,
            status.Good(Channel.Flow) / 1e6,
            status.Good(Channel.MainHead) / 1e3,
            status.Good(Channel.SuctionLevel) / 1e3,
            status.Good(Channel.FarLevel) / 1e3,
            status.NpshKnown ? status.NpshMarginMm / 1e3 : null,
            Worded.Of(status.FirstCause, language),
            standing.Count,
            gravest?.Priority,
            gravest?.Headline(language),
            station.Session.Signing,
            station.Session.Refused);
    }
}

/// <param name="Why">Why it runs, stops or does not start.</param>
/// <param name="Obstacles">All that keeps it from running: the station's faults, its own, and the wait that it is in.</param>
/// <param name="Speed">A fraction of rated, as are its current and its valve's travel.</param>
internal sealed record PumpDetail(
    string Name, PumpState State, PumpStep Step, string StepText, PumpMode Mode, string ModeText, Worded? Why, IReadOnlyList<Worded> Obstacles,
    double Speed, double? Valve, double? Current, double FlowM3s, int RunS, int Starts);

internal sealed record TankView(string Name, double DepthM)
{
    /// <summary>tank, borehole, wet_well, outfall or supply.</summary>
    public string Kind { get; init; } = "tank";

    /// <summary>How far above a borehole's bottom its pumps hang.</summary>
    public double? PumpM { get; init; }

    public static TankView Of(Tank tank, StationSite site) => new(tank.Name, tank.DepthM)
    {
        Kind = tank.IsOutfall ? "outfall" : tank.Aquifer is not null ? "borehole"
            : tank.Supply is not null ? "supply"
            : site.IsWetWell && tank == site.Tank ? "wet_well" : "tank",
        PumpM = tank.Aquifer is null ? null : site.Station?.AxisM - tank.FloorM,
    };
}

/// <summary>A closed zone, by the name of its worst draw-off.</summary>
/// <param name="DatumM">The level of the station's transducer, from which its pressure counts.</param>
internal sealed record ZoneView(string Name, double DatumM);

/// <summary>What the system file says that the station looks like.</summary>
internal sealed record LayoutView(
    TankView Tank, TankView? FarTank, string Main, double MainLengthM, bool HasVessel, bool HasInlet, bool HasFireReserve, double? NpshMarginM)
{
    public ZoneView? Zone { get; init; }

    public static LayoutView Of(StationSite site)
    {
        TankView? View(Tank? tank) => tank is null ? null : TankView.Of(tank, site);
        return new(View(site.Tank)!, View(site.FarTank), site.Main.Name, site.Hydraulics?.Path.Sum(main => main.LengthM) ?? site.Main.LengthM,
            site.Station?.AirVessel is not null, site.Inlet is not null, site.Tank.FireReserveM3 > 0,
            site.Station?.Groups.Max(group => group.Pumps.NpshMarginM))
        {
            Zone = site.Zone is null ? null : new(site.Hydraulics!.Path[^1].To, site.Main.Profile.At(0)),
        };
    }
}

/// <summary>What a board measures of itself, each figure with its limit. A simulated one reports no heap.</summary>
internal sealed record BoardView(
    double LongestScanS, double ScanLimitS, double LongestFeedGapS, double FeedGapLimitS,
    double OldestSampleS, double SampleLimitS, int FreeHeapBytes, int HeapLimitBytes)
{
    public static BoardView? Of(StationStatus status) => status.FreeHeapBytes == 0 ? null : new(
        status.LongestScanMs / 1e3, BoardLimits.ScanMs(status.PumpCount) / 1e3,
        status.LongestFeedGapMs / 1e3, BoardLimits.FeedGapMs / 1e3,
        status.OldestSampleMs / 1e3, BoardLimits.SampleAgeMs(status.PumpCount) / 1e3,
        status.FreeHeapBytes, BoardLimits.FreeHeapBytes);
}

/// <param name="Inlet">open, shut, opening, closing or between.</param>
/// <param name="BadSensors">The names of those that cannot be trusted.</param>
internal sealed record StationDetail(
    StationSummary Summary, LayoutView Layout, IReadOnlyList<PumpDetail> Pumps, IReadOnlyList<Worded> Faults, Worded? Limit, double? NpshAvailableM,
    double? VesselAir, string? Inlet, double? BandLowM, double? BandHighM, double LockoutLeftS,
    bool Remote, bool Commissioning, IReadOnlyList<string> BadSensors, string Firmware, BoardView? Board,
    Headline Headline, FireReserve? FireReserve)
{
    /// <summary>Null unless the station empties a wet well.</summary>
    public WellView? Well { get; init; }

    /// <summary>What a far tank's floats show: full, low or between. Null where it has none.</summary>
    public string? FarFloats { get; init; }

    public PanelPoints? Panel { get; init; }

    public static StationDetail Of(
        FleetStation station, IReadOnlyList<Alarm> alarms, Language language, Circumstances? circumstances = null)
    {
        StationStatus status = station.Session.Status;
        Circumstances known = circumstances ?? Circumstances.Unknown;
        var waits = new Waits(status, known, station.Clock.UptimeMs);
        var summary = StationSummary.Of(station, status, alarms, language);
        List<Worded> All(IEnumerable<Reason> reasons, int pump = -1) => [.. reasons.Distinct()
            .Select(reason => Worded.Of(reason, language)?.As(waits.Of(reason, pump), language)).OfType<Worded>()];
        IEnumerable<Reason> In(long mask) => StatusReading.In(mask).OrderBy(reason => reason != status.FirstCause);
        PumpDetail Pump(PumpStatus pump, int i) => new(
            summary.Pumps[i].Name, summary.Pumps[i].State, pump.Step, Words.Of(pump.Step).Text(language), pump.Mode, Words.Of(pump.Mode).Text(language),
            Worded.Of(pump.Reason, language),
            pump.Step is PumpStep.Starting or PumpStep.Opening or PumpStep.Running
                ? [] : All(In((status.Faults | pump.Faults) & ~Protocol.Faults.AllAlarms).Append(pump.Reason), i),
            pump.SpeedPermille / 1e3, station.Site.Station?.GroupOf(i).Valve is null ? null : pump.ValvePermille / 1e3,
            status.Good(Channel.MotorCurrent + i * Channel.PerPump) / 1e3, pump.FlowMlPerS / 1e6, pump.RunS, pump.Starts);

        bool hasBand = status.BandHighMm > status.BandLowMm && status.PumpCount > 0;
        IEnumerable<int> distrusted = Enumerable.Range(0, Channel.Count).Where(channel => (Quality)status.Qualities[channel] is Quality.Bad or Quality.Held);
        return new StationDetail(
            summary,
            known.Settings is { PumpCount: > 0 } inForce
                ? LayoutView.Of(station.Site) with { NpshMarginM = inForce.NpshMarginMm / 1e3 }
                : LayoutView.Of(station.Site),
            Pumps: [.. status.Pumps.Take(status.PumpCount).Select(Pump)],
            Faults: All(In(status.Faults)),
            Limit: Worded.Of(status.Limit, language),
            NpshAvailableM: status.NpshKnown ? status.NpshAvailableMm / 1e3 : null,
            VesselAir: status.Good(Channel.VesselAir) / 1e3,
            Inlet: station.Site.Inlet is null ? null : InletOf(status),
            BandLowM: hasBand ? status.BandLowMm / 1e3 : null,
            BandHighM: hasBand ? status.BandHighMm / 1e3 : null,
            LockoutLeftS: status.LockoutLeftMs / 1e3,
            Remote: (status.Contacts & StationContact.Remote) != 0,
            status.Commissioning,
            BadSensors: [.. distrusted.Select(channel => Words.OfChannel(channel).Text(language))],
            station.Session.Firmware,
            BoardView.Of(status),
            Headline.Of(status, alarms, known.FireReserve, waits, language),
            station.Site.Tank.FireReserveM3 > 0 ? known.FireReserve : null)
        {
            Well = station.Site.IsWetWell ? WellView.Of(station.Site, status, known.Settings) : null,
            FarFloats = station.Site.Has(Instrument.FarFloats) && status.PumpCount > 0 ? FloatsOf(status) : null,
            Panel = PanelPoints.Of(station.Site.Control.Panel, status, language),
        };
    }

    private static string FloatsOf(StationStatus status) =>
        (status.Contacts & StationContact.FarBelowHighFloat) == 0 ? "full"
        : (status.Contacts & StationContact.FarBelowLowFloat) != 0 ? "low"
        : "between";

    private static string InletOf(StationStatus status) => (status.Relays & StationRelay.InletOpen) != 0 ? "opening"
        : (status.Relays & StationRelay.InletClose) != 0 ? "closing"
        : (status.Contacts & StationContact.InletOpen) != 0 ? "open"
        : (status.Contacts & StationContact.InletShut) != 0 ? "shut"
        : "between";
}
