namespace PumpController.Design.Networks;

/// <summary>EPANET's flow units. The first five bring feet and inches with them, the others metres and millimetres.</summary>
public enum FlowUnit
{
    /// <summary>Cubic feet a second.</summary>
    Cfs,

    /// <summary>US gallons a minute.</summary>
    Gpm,

    /// <summary>Million US gallons a day.</summary>
    Mgd,

    /// <summary>Million imperial gallons a day.</summary>
    Imgd,

    /// <summary>Acre-feet a day.</summary>
    Afd,

    /// <summary>Litres a second.</summary>
    Lps,

    /// <summary>Litres a minute.</summary>
    Lpm,

    /// <summary>Million litres a day.</summary>
    Mld,

    /// <summary>Cubic metres an hour.</summary>
    Cmh,

    /// <summary>Cubic metres a day.</summary>
    Cmd,

    /// <summary>Cubic metres a second.</summary>
    Cms,
}

/// <summary>EPANET's pressure units.</summary>
public enum PressureUnit
{
    /// <summary>Pounds a square inch.</summary>
    Psi,

    /// <summary>Kilopascals.</summary>
    Kpa,

    /// <summary>Metres of head.</summary>
    Meters,

    /// <summary>Bars.</summary>
    Bar,

    /// <summary>Feet of head.</summary>
    Feet,
}

/// <summary>The units of an EPANET file, each as its size in SI. The solver needs them too: rules compare to a thousandth of them.</summary>
/// <param name="SpecificGravity">The liquid's density over water's.</param>
public sealed record NetworkUnits(FlowUnit Flow, PressureUnit Pressure, double SpecificGravity = 1)
{
    /// <summary>One foot.</summary>
    public const double FootM = 0.3048;

    /// <summary>One cubic foot.</summary>
    public const double CubicFootM3 = FootM * FootM * FootM;

    /// <summary>One horsepower, as EPANET rounds it.</summary>
    public const double HorsepowerW = 745.7;

    /// <summary>The weight of water that EPANET's 8.814 ft⁴/s per horsepower amounts to.</summary>
    internal const double WaterWeightNPerM3 = HorsepowerW / (8.814 * FootM * CubicFootM3);

    private const double GallonM3 = 3.785411784e-3;

    /// <summary>Whether lengths are in metres.</summary>
    public bool IsMetric => Flow >= FlowUnit.Lps;

    /// <summary>The unit of flow.</summary>
    public double FlowM3PerS => FlowSize.M3PerS;

    /// <summary>The unit of length, level and head.</summary>
    public double LengthM => IsMetric ? 1 : FootM;

    /// <summary>The unit of volume.</summary>
    public double VolumeM3 => IsMetric ? 1 : CubicFootM3;

    /// <summary>The unit of bore.</summary>
    public double BoreM => IsMetric ? 0.001 : FootM / 12;

    /// <summary>The unit of leak area: a square millimetre in a hundred units of length.</summary>
    public double LeakM2PerM => 1e-8 / LengthM;

    /// <summary>The unit of power.</summary>
    public double PowerW => IsMetric ? 1000 : HorsepowerW;

    /// <summary>The unit of pressure, as a head.</summary>
    public double PressureM => Pressure switch
    {
        PressureUnit.Meters => 1,
        PressureUnit.Feet => FootM,
        PressureUnit.Kpa => PsiM / 6.895,
        PressureUnit.Bar => PsiM / 0.068948,
        _ => PsiM,
    };

    /// <summary>The pressure that emitter coefficients are stated at, whatever the unit of pressure.</summary>
    public double EmitterPressureM => IsMetric ? 1 : PsiM;

    /// <summary>
    /// EPANET turns flows into cubic feet with factors of four to six digits, so its flows are this multiple of the true ones (at most 1.2e-4 off).
    /// The solver does likewise, so that tanks fill and controls act in the same second in both.
    /// </summary>
    internal double SolverFlowScale => CubicFootM3 / (FlowSize.PerCubicFoot * FlowSize.M3PerS);

    private double PsiM => FootM / (0.4333 * SpecificGravity);

    private (double M3PerS, double PerCubicFoot) FlowSize => Flow switch
    {
        FlowUnit.Cfs => (CubicFootM3, 1),
        FlowUnit.Gpm => (GallonM3 / 60, 448.831),
        FlowUnit.Mgd => (1e6 * GallonM3 / 86_400, 0.64632),
        FlowUnit.Imgd => (4546.09 / 86_400, 0.5382),
        FlowUnit.Afd => (43_560 * CubicFootM3 / 86_400, 1.9837),
        FlowUnit.Lps => (0.001, 28.317),
        FlowUnit.Lpm => (0.001 / 60, 1699),
        FlowUnit.Mld => (1000.0 / 86_400, 2.4466),
        FlowUnit.Cmh => (1.0 / 3600, 101.94),
        FlowUnit.Cmd => (1.0 / 86_400, 2446.6),
        _ => (1, 0.028317),
    };

    /// <summary>The unit of a link's setting.</summary>
    public double SettingOf(NetworkLink link) => link switch
    {
        ValveLink { Function: ValveFunction.FlowControl } => FlowM3PerS,
        ValveLink { Function: <= ValveFunction.PressureBreaking } => PressureM,
        _ => 1,
    };

    /// <summary>The unit of what a premise compares. Times are in seconds.</summary>
    /// <param name="link">The link that the premise is about, if any.</param>
    public double PremiseOf(RuleVariable variable, NetworkLink? link) => variable switch
    {
        RuleVariable.Demand or RuleVariable.Flow => FlowM3PerS,
        RuleVariable.Head or RuleVariable.Level => LengthM,
        RuleVariable.Pressure => PressureM,
        RuleVariable.Setting when link is not null => SettingOf(link),
        _ => 1,
    };

    /// <summary>The unit of pipes' roughness.</summary>
    public double RoughnessOf(HeadLossFormula law) => law == HeadLossFormula.DarcyWeisbach ? LengthM / 1000 : 1;

    /// <summary>The unit of a wall's reaction coefficient: a length a day at first order, and a mass per area and day at zero order.</summary>
    public double WallRateOf(int order) => (order == 0 ? 1 / (LengthM * LengthM) : LengthM) / 86_400;
}
