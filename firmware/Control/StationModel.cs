using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>What the settings say about a station, and the sums that several stages do on them. It never changes.</summary>
/// <remarks>Whatever concerns one pump is asked of that pump's own model in <see cref="Pumps"/>.</remarks>
internal sealed class StationModel
{
    /// <summary>Below this speed, a pump's rise and current are too small to tell its flow by.</summary>
    public const int TellingSpeed = Limits.FullTravel / 10 * 7;

    /// <summary>The share of its rated current that a motor draws with no load.</summary>
    public const int IdlePermille = 300;

    /// <summary>A motor that draws more than this share turns.</summary>
    public const int TurningPermille = 150;

    private const int NoisePermille = 1;

    // The flow estimate lags and is noisy, so the limit on low flow is met with this much to spare.
    private const int LowFlowSpareMs = 2000;

    // Release 0.2.0's settings give only the rise that proves a pump, which is this share of its shut-off head.
    private const int ProveRiseTenths = 7;

    public readonly StationSettings Settings;

    /// <summary>The station as each pump has it. Where all are alike, each of these is this model itself.</summary>
    public readonly StationModel[] Pumps;

    /// <summary>The sets in which unlike pumps may run, or null where all are alike.</summary>
    public readonly SetModel? Sets;

    /// <summary>The closed zone whose pressure the station holds, or null.</summary>
    public readonly ZoneModel? Zone;

    /// <summary>Whether a valve or a drive sets each pump's flow. Otherwise a motor that is on delivers.</summary>
    public readonly bool Throttles;

    /// <summary>Whether that holds of some pump, if not of all.</summary>
    public readonly bool AnyThrottles;

    public readonly bool ThrottlesByValve;
    public readonly bool ThrottlesBySpeed;
    public readonly bool HasValves;

    /// <summary>The station's flow with every duty pump fully open.</summary>
    public readonly int DutyFlowMlPerS;

    /// <summary>Half of one pump's share of that.</summary>
    public readonly int HalfPumpFlowMlPerS;

    /// <summary>At rated speed, the flow below which a pump is not held for any length of time.</summary>
    public readonly int FloorMlPerS;

    public readonly int ShutoffRiseMm;

    public readonly PumpCurve Curve;

    /// <summary>How far a sound main's steady head may seem to stray from the system curve.</summary>
    public readonly int HeadSlackMm;

    /// <summary>How much less a pump lifts at full duty than at shut-off.</summary>
    public readonly int DutyFallMm;

    /// <summary>The time below minimum flow after which a motor is cut. It leaves room for a stop ramp.</summary>
    public readonly int LowFlowLimitMs;

    // Of one of unlike pumps: the most that it passes among one, two... running pumps.
    private readonly int[]? _ownFlowsMlPerS;

    public StationModel(StationSettings settings)
    {
        Settings = settings;
        _ownFlowsMlPerS = settings.SetFlowsMlPerS.Length > 0 ? SetModel.MostOfEachCount(settings) : null;
        ThrottlesByValve = settings.Shaping == Shaping.Valve;
        ThrottlesBySpeed = settings.Shaping == Shaping.Speed;
        Throttles = ThrottlesByValve || ThrottlesBySpeed;
        HasValves = settings.ValveStrokeMs > 0;
        DutyFlowMlPerS = settings.DutyCount > 0 ? settings.StageFlowsMlPerS[settings.DutyCount - 1] : 1;
        HalfPumpFlowMlPerS = settings.DutyCount > 0 ? FullFlowOfEach(settings.DutyCount) / 2 : 0;
        FloorMlPerS = settings.MinFlowMlPerS + settings.MinFlowMlPerS / 4;
        bool hasCurve = settings.CurveRisesMm.Length > 0;
        ShutoffRiseMm = hasCurve ? settings.CurveRisesMm[0] : settings.ProveRiseMm / ProveRiseTenths * 10;
        HeadSlackMm = IntMath.Max(settings.HeadToleranceMm, ErrorOf(settings, Channel.MainHead) * 5 / 4);
        DutyFallMm = ShutoffRiseMm - (settings.StaticLowMm + settings.FrictionMm - settings.SuctionFloorMm);
        LowFlowLimitMs = settings.MinFlowMs - IntMath.Min(LowFlowSpareMs + settings.RunUpMs, settings.MinFlowMs / 3);
        Curve = hasCurve
            ? PumpCurve.Of(settings)
            : PumpCurve.Parabola(ShutoffRiseMm, DutyFallMm, 2 * HalfPumpFlowMlPerS);
        Pumps = new StationModel[settings.PumpCount];
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i] = settings.Groups.Length == 0 ? this : new StationModel(settings.ForPump(i));
            ShutoffRiseMm = IntMath.Max(ShutoffRiseMm, Pumps[i].ShutoffRiseMm);
            HasValves &= Pumps[i].HasValves;
            AnyThrottles |= Pumps[i].Throttles;
        }

        Sets = settings.Groups.Length > 0 ? new SetModel(settings, Pumps) : null;
        Zone = settings.ZoneStorageMlPerM > 0 && settings.DutyCount > 0 ? new ZoneModel(settings) : null;
    }

    /// <summary>How far a channel's transmitter may be out while it is sound, with its noise.</summary>
    public static int ErrorOf(StationSettings settings, int channel)
    {
        long span = (long)settings.SensorHigh[channel] - settings.SensorLow[channel];
        return (int)((span < 0 ? -span : span) * (settings.SensorErrorPermille + NoisePermille) / 1000);
    }

    /// <summary>The flow of each pump when that many run fully open.</summary>
    public int FullFlowOfEach(int pumps)
    {
        int stage = IntMath.Min(pumps, Settings.DutyCount);
        return _ownFlowsMlPerS == null ? Settings.StageFlowsMlPerS[stage - 1] / stage : _ownFlowsMlPerS[stage - 1];
    }

    /// <summary>The flow of a pump, fully open, among those that deliver now. It must be one of them.</summary>
    public int FullFlowAmong(FlowEstimate flow) =>
        _ownFlowsMlPerS == null ? FullFlowOfEach(flow.Delivering) : Settings.SetFlowsMlPerS[flow.DeliveringSet];

    /// <summary>That pump's usual part of a flow that they all pass together.</summary>
    public int PartOf(int totalMlPerS, FlowEstimate flow) => _ownFlowsMlPerS == null
        ? totalMlPerS / IntMath.Max(1, flow.Delivering)
        : IntMath.Scale(totalMlPerS, FullFlowAmong(flow), IntMath.Max(1, flow.FullSetMlPerS));

    /// <summary>How many pumps a limit on the station's flow has use for. A limit of 0 is none.</summary>
    public int PumpsFor(int limitMlPerS)
    {
        int pumps = limitMlPerS == 0 ? Settings.DutyCount : 1;
        while (pumps < Settings.DutyCount && HasUseForAnother(pumps, limitMlPerS))
        {
            pumps++;
        }

        return pumps;
    }

    /// <summary>The NPSH that a pump requires at that flow and rated speed.</summary>
    public int NpshRequiredMm(int flowMlPerS) =>
        IntMath.Interpolate(Settings.NpshFlowsMlPerS, Settings.NpshRequiredMm, flowMlPerS);

    /// <summary>The NPSH margin that would be left with that many pumps at their full flow.</summary>
    /// <param name="limitMlPerS">A limit on the station's flow below the settings' own, or 0.</param>
    /// <remarks>Of unlike pumps it is the least that any one of them would have alone.</remarks>
    public int PredictedMarginMm(Estimate estimate, int pumps, int limitMlPerS)
    {
        if (Sets != null)
        {
            return Sets.LeastMarginAloneMm(estimate, limitMlPerS);
        }

        int eachMlPerS = FullFlowOfEach(pumps);
        if (Throttles)
        {
            int stationLimitMlPerS = limitMlPerS > 0 ? limitMlPerS : Settings.MaxFlowMlPerS;
            eachMlPerS = IntMath.Min(eachMlPerS, Settings.MaxPumpFlowMlPerS);
            eachMlPerS = stationLimitMlPerS > 0 ? IntMath.Min(eachMlPerS, stationLimitMlPerS / pumps) : eachMlPerS;
        }

        return MarginAtMm(estimate, eachMlPerS, eachMlPerS * pumps);
    }

    /// <summary>The NPSH margin that a pump would have at its own flow, with the station at that flow in all.</summary>
    public int MarginAtMm(Estimate estimate, int eachMlPerS, int thenMlPerS)
    {
        // What a blocked strainer loses now will grow with the square of the flow, as the pipe's own loss does.
        int nowMlPerS = estimate.Flow.TotalMlPerS;
        int blockageMm = estimate.Suction.BlockageMm;
        bool blocked = blockageMm > 0 && nowMlPerS > Settings.MinFlowMlPerS;
        int growthMm = blocked ? IntMath.ScaleBySquare(blockageMm, thenMlPerS, nowMlPerS) - blockageMm : 0;
        int lossMm = IntMath.ScaleBySquare(Settings.SuctionLossMm, thenMlPerS, DutyFlowMlPerS);
        return estimate.Suction.StillHeadMm + Settings.NpshBaseMm - NpshRequiredMm(eachMlPerS) - growthMm - lossMm;
    }

    /// <summary>The current below which a pump at that speed does no work, in ‰ of rated.</summary>
    public int DryCurrentPermille(int speed)
    {
        if (speed == Limits.FullTravel)
        {
            return Settings.DryCurrentPermille;
        }

        if (speed < TellingSpeed)
        {
            return TurningPermille;
        }

        // The load's share of the current falls about as the fourth power of the speed.
        int loadPermille = IntMath.ScaleBySquare(Settings.DryCurrentPermille - IdlePermille, speed, Limits.FullTravel);
        return IdlePermille + IntMath.ScaleBySquare(loadPermille, speed, Limits.FullTravel);
    }

    /// <summary>The time of a pump's whole stroke: up for a positive direction, and otherwise down.</summary>
    /// <param name="cautious">Whether the vessel lacks air or the main is filling.</param>
    public int StrokeMs(PumpMotion pump, int direction, bool cautious)
    {
        int timeMs = (direction > 0 ? Settings.OpenMs : Settings.CloseMs)[pump.Stage - 1];
        return cautious && Settings.CautiousMs > timeMs ? Settings.CautiousMs : timeMs;
    }

    /// <summary>How long a pump can wait before it must close, if it is to stop within its time at low flow.</summary>
    public int SpareLowFlowMs(PumpMotion pump, int lowFlowMs, bool cautious)
    {
        if (lowFlowMs == 0 && pump.Progress > 0)
        {
            return Settings.TurnMs;
        }

        int closingMs = IntMath.Scale(StrokeMs(pump, -1, cautious), pump.Progress, PumpMotion.FullProgress);
        return LowFlowLimitMs - lowFlowMs - closingMs * 5 / 4 - Settings.RunUpMs;
    }

    /// <summary>Whether a closing pump has enough flow left to open again. Below that it finishes its stop.</summary>
    public bool MayTurnRound(PumpMotion pump, int flowMlPerS) =>
        Throttles && pump.Step == PumpStep.Closing && flowMlPerS > pump.AtItsSpeed(FloorMlPerS);

    // One more is of use only if those before it fall short, and each would keep well above its minimum flow.
    private bool HasUseForAnother(int pumps, int limitMlPerS)
    {
        if (!Throttles)
        {
            return Settings.StageFlowsMlPerS[pumps] <= limitMlPerS;
        }

        bool fallShort = Settings.StageFlowsMlPerS[pumps - 1] < limitMlPerS
            || (long)pumps * Settings.MaxPumpFlowMlPerS < limitMlPerS;
        return fallShort && (pumps + 1) * 3L * Settings.MinFlowMlPerS < 2L * limitMlPerS;
    }
}
