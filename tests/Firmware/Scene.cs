using PumpController.Control;
using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>
/// The results of every stage for a sound station of two pumps at rest. A test changes what it needs, and gives them to
/// the one stage that it tries.
/// </summary>
internal sealed class Scene
{
    public const int SuctionMm = 103_000;
    public const int StaticMm = 180_000;
    public const int DutyMm = 190_000;
    public const int EachMlPerS = 50_000;

    public const int SoundContacts =
        StationContact.EmergencyStopHealthy | StationContact.PowerHealthy | StationContact.Remote;

    public Scene(Action<StationSettings>? change = null)
    {
        StationSettings settings = Settings();
        change?.Invoke(settings);
        Assert.Null(SettingsCheck.Of(settings).Name);
        Model = new StationModel(settings);
        int pumps = settings.PumpCount;
        Reading[] loops = [.. Enumerable.Range(0, Channel.Count).Select(channel => Loop(settings, channel))];
        Readings = new Readings(loops, pumps) { Contacts = SoundContacts, Settled = true, DownstreamReady = true };
        (Readings.Flow.Usable, Readings.MainHead.Value) = (true, StaticMm);
        Array.ForEach(Readings.Pumps, pump => pump.Contacts = PumpContact.Auto | PumpContact.OverloadHealthy);
        Estimate = new Estimate(Each(() => new PumpEstimate(Model.HasValves ? ShutValve() : null)), null);
        (Estimate.Surge.Calm, Estimate.Surge.Surging) = (true, false);
        Estimate.Surge.SinceTripMs = Estimate.Surge.SinceMoveMs = IntMath.ForeverMs;
        (Estimate.Suction.Known, Estimate.Suction.Proved, Estimate.Suction.HeadMm) = (true, true, SuctionMm);
        (Estimate.FarTank.LevelKnown, Estimate.FarTank.LevelMm) = (true, 2000);
        Estimate.Suction.LevelMm = Estimate.Suction.LevelHighMm = 3000;
        Estimate.Suction.StillHeadMm = SuctionMm;
        ShowMargin(3000);
        ShowHead(StaticMm);
        Conditions = new Conditions(pumps) { ActuatorsFree = true };
        Permits = new Permits(new ActiveFaults(), Each(() => new PumpPermit(new ActiveFaults()))) { Healthy = true };
        Roster = new Roster(pumps);
        Requests = new Requests(pumps);
        Motion = new Motion(Each(() => RestingPump(Model.HasValves)), null) { LineClosed = true };

        T[] Each<T>(Func<T> make) => [.. Enumerable.Range(0, pumps).Select(_ => make())];
    }

    public StationModel Model { get; }

    public EventJournal Journal { get; } = new(1);

    public TripRecorder Recorder { get; } = new();

    public Retained Retained { get; } = new();

    public Readings Readings { get; }

    public Estimate Estimate { get; }

    public Conditions Conditions { get; }

    public Permits Permits { get; }

    public Call Call { get; } = new();

    public Roster Roster { get; }

    public Requests Requests { get; }

    public Motion Motion { get; }

    public static StationSettings Settings()
    {
        var settings = new StationSettings
        {
            PumpCount = 2,
            DutyCount = 2,
            ProveRiseMm = 84_000,
            MinFlowMlPerS = 16_000,
            MaxPumpFlowMlPerS = 64_000,
            DryCurrentPermille = 410,
            MinRestMs = 60_000,
            NpshFlowsMlPerS = [0, 100_000],
            NpshRequiredMm = [2000, 6000],
            NpshBaseMm = -95_000,
            SuctionFloorMm = 100_000,
            SuctionStopMm = 1000,
            SuctionRestartMm = 1500,
            SuctionDryMm = 300,
            SuctionHighMm = 3800,
            EaseFloorMlPerS = 45_000,
            Shaping = Shaping.Valve,
            StrokeShape = [.. Enumerable.Range(0, 2 * Limits.StrokePoints).Select(i => i % Limits.StrokePoints * 500)],
            StageFlowsMlPerS = [56_000, 2 * EachMlPerS],
            OpenMs = [40_000, 40_000],
            CloseMs = [40_000, 40_000],
            CautiousMs = 60_000,
            CalmSwingMm = 1000,
            ValveStrokeMs = 20_000,
            StaticLowMm = 178_000,
            StaticHighMm = 182_000,
            FrictionMm = 10_000,
            SurgeBelowMm = 10_000,
            SurgeAboveMm = 10_000,
            HeadToleranceMm = 5000,
            FullHeadMm = 205_000,
            HighHeadMm = 240_000,
            FillFlowMlPerS = 24_000,
            FillTailS = 100,
            FillTimeoutS = 1000,
            VesselHeadsMm = [100_000, 300_000],
            VesselAirPermille = [500, 500],
            NoAirFlowMlPerS = 40_000,
            StartLevelsMm = [2500, 2000],
            StopLevelsMm = [3500, 3000],
            FarHighMm = 3800,
            FarResumeMm = 3600,
            FarLowMm = 800,
            SensorLow = [0, 90_000, 90_000, -40_000, 0, 1000, .. PumpRanges(90_000, 0, 0)],
            SensorHigh = [4000, 110_000, 290_000, 160_000, 4000, 0, .. PumpRanges(290_000, 2000, Limits.FullTravel)],
            CurveFlowsMlPerS = [0, 25_000, 50_000, 75_000],
            CurveRisesMm = [120_000, 112_000, 88_000, 48_000],
            CurveCurrentsPermille = [520, 680, 860, 1000],
        };
        return settings;

        static IEnumerable<int> PumpRanges(params int[] one) =>
            Enumerable.Repeat(one, Limits.MaxPumps).SelectMany(x => x);
    }

    /// <summary>Makes it a station of plain starters.</summary>
    public static void WithoutValves(StationSettings settings) =>
        (settings.Shaping, settings.ValveStrokeMs) = (Shaping.None, 0);

    /// <summary>Shows the first so many pumps running wide open, as sound pumps do.</summary>
    public Scene Running(int pumps)
    {
        for (int i = 0; i < pumps; i++)
        {
            PumpMotion motion = Motion.Pumps[i];
            (motion.Step, motion.MotorOn, motion.Delivering) = (PumpStep.Running, true, true);
            (motion.Speed, motion.Progress, motion.OnMs, motion.OffMs) =
                (Limits.FullTravel, PumpMotion.FullProgress, 600_000, 0);
            Readings.Pumps[i].Contacts |= PumpContact.Running;
            Readings.Pumps[i].Current.Value = Readings.Pumps[i].Current.Latest = 860;
            Readings.Pumps[i].Head.Value = DutyMm;
            (Estimate.Pumps[i].RiseMm, Estimate.Pumps[i].LiftsCheckValve) = (DutyMm - SuctionMm, true);
            Estimate.Pumps[i].Valve?.IsShut = false;
            Estimate.Pumps[i].Valve?.IsOpen = true;
            Roster.Pumps[i].Wanted = true;
        }

        Estimate.Flow.MotorsOn = Estimate.Flow.Delivering = pumps;
        Estimate.Flow.ExpectedMlPerS = pumps * EachMlPerS;
        Estimate.Head.Witnessed = true;
        Readings.AnyStarterClosed = true;
        ShowFlow(EachMlPerS);
        ShowHead(DutyMm);
        return this;
    }

    /// <summary>Every instrument shows that flow for each running pump.</summary>
    public void ShowFlow(int eachMlPerS)
    {
        foreach (PumpEstimate pump in Estimate.Pumps.Take(Estimate.Flow.Delivering))
        {
            pump.FlowMlPerS = pump.FlowLowMlPerS = pump.FlowHighMlPerS = eachMlPerS;
        }

        Estimate.Flow.TotalMlPerS =
            Readings.Flow.Value = Readings.FlowLoop.Value = Estimate.Flow.Delivering * eachMlPerS;
    }

    public void ShowHead(int headMm) => Readings.MainHead.Value = Estimate.Head.LowMm = Estimate.Head.HighMm = headMm;

    /// <summary>Every instrument shows that margin over a required NPSH of 4 m.</summary>
    public void ShowMargin(int marginMm)
    {
        SuctionEstimate suction = Estimate.Suction;
        suction.RequiredMm = suction.RequiredLowMm = 4000;
        suction.AvailableMm = suction.AvailableHighMm = 4000 + marginMm;
        suction.MarginMm = marginMm;
    }

    /// <summary>Calls a scan every 100 ms for that long.</summary>
    public void Repeat(int ms, Action scan)
    {
        for (int passedMs = 0; passedMs < ms; passedMs += Limits.ScanMs)
        {
            Journal.UptimeMs += Limits.ScanMs;
            scan();
        }
    }

    /// <summary>The journal, as kind, reason, pump and value.</summary>
    public List<(EventKind Kind, Reason Reason, int Pump, int Value)> Events()
    {
        List<(EventKind, Reason, int, int)> events = [];
        for (var entry = new EventRecord(); Journal.Peek(events.Count, entry);)
        {
            events.Add((entry.Kind, entry.Reason, entry.Pump, entry.Value));
        }

        return events;
    }

    private static Reading Loop(StationSettings settings, int channel) => new()
    {
        Fitted = true,
        Usable = true,
        Live = true,
        Quality = Quality.Good,
        Error = StationModel.ErrorOf(settings, channel),
        Value = channel == Channel.VesselAir ? 500 : 0,
    };

    private static ValveEstimate ShutValve() => new() { IsShut = true, OffMs = IntMath.ForeverMs };

    private static PumpMotion RestingPump(bool valve) => new(valve ? new ValveCommand { StartsLeft = 1200 } : null)
    {
        Step = PumpStep.Stopped,
        OffMs = 600_000,
        RestMs = 600_000,
    };
}
