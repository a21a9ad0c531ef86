using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>Says whether the flow must come down, must stay, or may rise: for the station, and for each pump.</summary>
internal sealed class FlowLimiter
{
    public const int Lower = -1000;
    public const int Hold = 0;
    public const int Raise = 1000;

    private const int NpshHysteresisMm = 150;
    private const int HighCurrentPermille = 1050;

    // After the flow has had to come down, it stays down this long, so that the valves do not hunt.
    private const int RestMs = 60_000;

    /// <summary>What the station's flow may do.</summary>
    public int Trim = Raise;

    /// <summary>The pump flow below which <see cref="Trim"/> lowers no further.</summary>
    public int FloorMlPerS;

    /// <summary>The limit on the station's flow, or 0.</summary>
    public int LimitMlPerS;

    public int PumpsAllowed;

    /// <summary>Why the flow is held down, or None.</summary>
    public Reason Reason;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private Reason _limitReason;
    private int _sinceLowerMs = RestMs;

    public FlowLimiter(Context context)
    {
        _context = context;
        _settings = context.Settings;
    }

    public void Scan(int elapsedMs, Suction suction, bool filling, bool airLost)
    {
        SetLimit(filling, airLost);
        Flows flows = _context.Flows;
        bool overLimit = LimitMlPerS > 0 && flows.TotalMlPerS > LimitMlPerS;
        bool nearLimit = LimitMlPerS > 0 && flows.TotalMlPerS > LimitMlPerS - LimitMlPerS / 16;
        bool watched = flows.Delivering > 0 && suction.Known;
        bool easing = watched && suction.MarginMm < _settings.NpshEaseMm;
        bool nearEasing = watched && suction.MarginMm < _settings.NpshEaseMm + NpshHysteresisMm;
        bool lowering = overLimit || easing;
        Reason why = easing ? Reason.NpshEasing : overLimit ? _limitReason : Reason.None;
        bool throttled = false;
        Pump[] pumps = _context.Pumps;
        for (int i = 0; i < pumps.Length && flows.Delivering > 0; i++)
        {
            Pump pump = pumps[i];
            pump.Trim = pump.Delivering ? TrimOf(pump) : Raise;
            throttled |= pump.Step == PumpStep.Running && pump.Progress < StrokeTable.Full;
            lowering |= pump.Trim == Lower;
        }

        _sinceLowerMs = lowering ? 0 : _sinceLowerMs < RestMs ? _sinceLowerMs + elapsedMs : RestMs;
        Trim = overLimit || easing ? Lower : nearLimit || nearEasing || _sinceLowerMs < RestMs ? Hold : Raise;
        FloorMlPerS = easing && !overLimit && !_context.Faults.Has(Reason.NpshLow) && suction.PumpsAllowed >= flows.MotorsOn ? _settings.EaseFloorMlPerS : 0;
        Reason = why != Reason.None ? why
            : lowering ? Reason.FlowLimited
            : throttled ? Reason
            : flows.Delivering > 0 && PumpsAllowed < _settings.DutyCount ? _limitReason
            : Reason.None;
    }

    /// <summary>The pumps that a limit on the flow has use for: one more only if those before fall short, and each keeps its minimum flow.</summary>
    public static int PumpsFor(StationSettings settings, int limitMlPerS)
    {
        int pumps = limitMlPerS == 0 ? settings.DutyCount : 1;
        while (pumps < settings.DutyCount && HasUseForAnother(settings, pumps, limitMlPerS))
        {
            pumps++;
        }

        return pumps;
    }

    /// <summary>Why no more than <see cref="PumpsAllowed"/> may run.</summary>
    public Reason LimitReason() => _limitReason;

    private static bool HasUseForAnother(StationSettings settings, int pumps, int limitMlPerS)
    {
        if (settings.Shaping == Shaping.None)
        {
            return settings.StageFlowsMlPerS[pumps] <= limitMlPerS;
        }

        bool fallShort = settings.StageFlowsMlPerS[pumps - 1] < limitMlPerS || (long)pumps * settings.MaxPumpFlowMlPerS < limitMlPerS;
        return fallShort && (pumps + 1) * 3L * settings.MinFlowMlPerS < 2L * limitMlPerS;
    }

    private int TrimOf(Pump pump)
    {
        int mostMlPerS = pump.AtItsSpeed(_settings.MaxPumpFlowMlPerS);
        int currentPermille = pump.Watch.Current.Usable && pump.OnMs > _settings.RunUpMs + _settings.ProveMs ? pump.Watch.Current.Value : 0;
        return pump.FlowMlPerS > mostMlPerS || currentPermille > HighCurrentPermille ? Lower
            : pump.FlowMlPerS > mostMlPerS - mostMlPerS / 32 || currentPermille > HighCurrentPermille - 30 ? Hold
            : Raise;
    }

    private void SetLimit(bool filling, bool airLost)
    {
        int limitMlPerS = _settings.MaxFlowMlPerS;
        _limitReason = Reason.FlowLimited;
        if (airLost && _settings.NoAirFlowMlPerS > 0 && (limitMlPerS == 0 || _settings.NoAirFlowMlPerS < limitMlPerS))
        {
            limitMlPerS = _settings.NoAirFlowMlPerS;
            _limitReason = Reason.VesselAirLow;
        }

        if (filling && (limitMlPerS == 0 || _settings.FillFlowMlPerS < limitMlPerS))
        {
            limitMlPerS = _settings.FillFlowMlPerS;
            _limitReason = Reason.Filling;
        }

        LimitMlPerS = limitMlPerS;
        PumpsAllowed = filling ? 1 : limitMlPerS == 0 ? _settings.DutyCount : PumpsFor(_settings, limitMlPerS);
    }
}
