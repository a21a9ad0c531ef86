namespace PumpController.Protocol;

// A pressurised supply, a closed zone, and the alarm on a low delivery pressure.
public sealed partial class StationSettings
{
    /// <summary>The head below which the delivery pressure is alarmed. At its least value, it never is.</summary>
    public int LowHeadMm = -Head;

    /// <summary>Whether the suction is a pressurised main, so that its levels are gauge pressures.</summary>
    public bool FromSupply;

    /// <summary>What a closed zone's vessel gives for each metre of head at the set point; 0 without such a zone.</summary>
    public int ZoneStorageMlPerM;

    /// <summary>The flow that the regulator adds for each metre by which the head is low.</summary>
    public int ZoneGainMlPerSPerM;

    /// <summary>How far the head falls below its set point before a sleeping station wakes.</summary>
    public int WakeMm;

    /// <summary>How far it is raised above its set point before the station sleeps.</summary>
    public int BoostMm;

    /// <summary>How much lower the set point is with no demand than at the peak.</summary>
    public int ZoneFallMm;

    /// <summary>The zone's peak demand.</summary>
    public int ZonePeakMlPerS;

    /// <summary>The share of what one, two... duty pumps can give, from which one more runs.</summary>
    public int[] ZoneStagePermille = new int[0];

    /// <summary>The level of the zone's highest pipe. A lower head at rest means that it has drained.</summary>
    public int ZoneTopMm;

    /// <summary>The head below which no draw-off has water, so that a large flow is a burst.</summary>
    public int ZoneBurstMm;

    /// <summary>The demand that is alarmed as a fire or a burst.</summary>
    public int ZoneHighDrawMlPerS;

    /// <summary>The first of a closed zone's settings that contradicts another, or null.</summary>
    internal string? ZoneContradiction() => ZoneStorageMlPerM == 0 ? null
        : Mode != ControlMode.Pressure || ValveStrokeMs > 0 ? "mode"
        : ZoneGainMlPerSPerM == 0 ? "zone_gain_ml_per_s_per_m"
        : WakeMm == 0 ? "wake_mm"
        : ZonePeakMlPerS == 0 ? "zone_peak_ml_per_s"
        : ZoneStagePermille.Length != DutyCount - 1 ? "zone_stage_permille"
        : SetPoint + BoostMm >= HighHeadMm ? "set_point"
        : null;

    private void VisitZone(ISettingVisitor visitor)
    {
        const int Band = 100_000;
        LowHeadMm = visitor.Value(220, "low_head_mm", LowHeadMm, -Head, Head);
        FromSupply = visitor.Value(221, "from_supply", FromSupply ? 1 : 0, 0, 1) != 0;
        ZoneStorageMlPerM = visitor.Value(222, "zone_storage_ml_per_m", ZoneStorageMlPerM, 0, Flow / 10);
        ZoneGainMlPerSPerM = visitor.Value(223, "zone_gain_ml_per_s_per_m", ZoneGainMlPerSPerM, 0, Flow / 10);
        WakeMm = visitor.Value(224, "wake_mm", WakeMm, 0, Band);
        BoostMm = visitor.Value(225, "boost_mm", BoostMm, 0, Band);
        ZoneFallMm = visitor.Value(226, "zone_fall_mm", ZoneFallMm, 0, Head);
        ZonePeakMlPerS = visitor.Value(227, "zone_peak_ml_per_s", ZonePeakMlPerS, 0, Flow);
        ZoneStagePermille = visitor.Table(228, "zone_stage_permille", ZoneStagePermille, 1, 1000);
        ZoneTopMm = visitor.Value(229, "zone_top_mm", ZoneTopMm, -Head, Head);
        ZoneBurstMm = visitor.Value(230, "zone_burst_mm", ZoneBurstMm, -Head, Head);
        ZoneHighDrawMlPerS = visitor.Value(231, "zone_high_draw_ml_per_s", ZoneHighDrawMlPerS, 0, Flow);
    }
}
