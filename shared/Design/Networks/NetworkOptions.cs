namespace PumpController.Design.Networks;

/// <summary>How pipes lose head.</summary>
public enum HeadLossFormula
{
    /// <summary>Hazen-Williams.</summary>
    HazenWilliams,

    /// <summary>Darcy-Weisbach as EPANET has it: Swamee-Jain, with g = 32.2 ft/s².</summary>
    DarcyWeisbach,

    /// <summary>Chezy-Manning.</summary>
    ChezyManning,
}

/// <summary>How the hydraulics are solved. The defaults are EPANET's.</summary>
public sealed record HydraulicOptions
{
    /// <summary>The units of the network's file.</summary>
    public NetworkUnits Units { get; init; } = new(FlowUnit.Lps, PressureUnit.Meters);

    /// <summary>The friction law of the pipes.</summary>
    public HeadLossFormula Friction { get; init; }

    /// <summary>Kinematic viscosity.</summary>
    public double ViscosityM2PerS { get; init; } = 1.1e-5 * NetworkUnits.FootM * NetworkUnits.FootM;

    /// <summary>What every demand is multiplied by.</summary>
    public double DemandMultiplier { get; init; } = 1;

    /// <summary>Whether demand falls with pressure.</summary>
    public bool PressureDriven { get; init; }

    /// <summary>The pressure below which nothing is drawn.</summary>
    public double MinimumPressureM { get; init; }

    /// <summary>The pressure from which all is drawn.</summary>
    public double RequiredPressureM { get; init; } = 0.1;

    /// <summary>The power of pressure that demand follows between the two.</summary>
    public double PressureExponent { get; init; } = 0.5;

    /// <summary>The power of pressure that emitters follow.</summary>
    public double EmitterExponent { get; init; } = 0.5;

    /// <summary>Whether emitters draw water in under suction.</summary>
    public bool EmitterBackflow { get; init; } = true;

    /// <summary>A step has converged when the flows' changes add up to less than this share of the flows.</summary>
    public double Accuracy { get; init; } = 0.001;

    /// <summary>If above zero, no link's head loss may be further out than this.</summary>
    public double HeadErrorM { get; init; }

    /// <summary>If above zero, no flow may still change by more than this.</summary>
    public double FlowChangeM3PerS { get; init; }

    /// <summary>The iterations allowed in a step.</summary>
    public int Trials { get; init; } = 200;

    /// <summary>Null stops the run at a step that does not converge. A number goes on, after that many more trials with statuses held.</summary>
    public int? ExtraTrials { get; init; }

    /// <summary>The iterations between looks at pumps, check valves and tanks.</summary>
    public int CheckFrequency { get; init; } = 2;

    /// <summary>The iteration after which those are looked at only on convergence.</summary>
    public int MaxCheck { get; init; } = 10;

    /// <summary>If above zero, the accuracy from which changes are damped and pressure valves looked at.</summary>
    public double DampLimit { get; init; }

    /// <summary>The head difference too small to change a status.</summary>
    public double HeadToleranceM { get; init; } = 0.0005 * NetworkUnits.FootM;

    /// <summary>The flow too small to change a status.</summary>
    public double FlowToleranceM3PerS { get; init; } = 0.0001 * NetworkUnits.CubicFootM3;

    /// <summary>The slope of head loss below which a link is taken as linear.</summary>
    public double MinGradientSPerM2 { get; init; } = 1e-7 * NetworkUnits.FootM / NetworkUnits.CubicFootM3;
}

/// <summary>The length and the steps of a run, in whole seconds.</summary>
public sealed record NetworkTimes
{
    /// <summary>The longest run: ten years.</summary>
    public const long MaxDurationS = 3653L * 86_400;

    /// <summary>Its length. Zero is a steady solution.</summary>
    public long DurationS { get; init; }

    /// <summary>The longest hydraulic step.</summary>
    public long HydraulicStepS { get; init; } = 3600;

    /// <summary>The water-quality step, or zero for a tenth of the hydraulic one.</summary>
    public long QualityStepS { get; init; }

    /// <summary>The time between looks at the rules, or zero for a tenth of the hydraulic step.</summary>
    public long RuleStepS { get; init; }

    /// <summary>How long each multiplier of a pattern lasts.</summary>
    public long PatternStepS { get; init; } = 3600;

    /// <summary>How far into the patterns the run starts.</summary>
    public long PatternStartS { get; init; }

    /// <summary>The time between results.</summary>
    public long ReportStepS { get; init; } = 3600;

    /// <summary>The time of the first result.</summary>
    public long ReportStartS { get; init; }

    /// <summary>The time of day at the start.</summary>
    public long StartClockS { get; init; }

    internal long LongestStepS => Math.Min(HydraulicStepS, Math.Min(PatternStepS, ReportStepS));

    internal long FirstReportS => ReportStartS > DurationS ? 0 : ReportStartS;

    internal long ReportCount => (DurationS - FirstReportS) / ReportStepS + 1;

    internal long SubStepS(long statedS) => Math.Clamp(statedS > 0 ? statedS : LongestStepS / 10, 1, LongestStepS);

    internal long PeriodAt(long timeS) => (timeS + PatternStartS) / PatternStepS;

    internal long ClockAt(long timeS) => (timeS + StartClockS) % 86_400;
}

/// <summary>What is followed through the water.</summary>
public enum QualityKind
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>A chemical, in mass per litre.</summary>
    Chemical,

    /// <summary>The water's age, in hours.</summary>
    Age,

    /// <summary>The share that came through one node, in percent.</summary>
    Trace,
}

/// <summary>How water quality is modelled. The defaults are EPANET's.</summary>
public sealed record QualityOptions
{
    /// <summary>What is followed.</summary>
    public QualityKind Kind { get; init; }

    /// <summary>The chemical's name.</summary>
    public string Chemical { get; init; } = "Chemical";

    /// <summary>The chemical's unit: mg/L or ug/L.</summary>
    public string Unit { get; init; } = "mg/L";

    /// <summary>The unit of the results.</summary>
    public string ResultUnit => Kind == QualityKind.Age ? "h" : Kind == QualityKind.Trace ? "%" : Unit;

    /// <summary>The node whose water is traced.</summary>
    public string? TraceNode { get; init; }

    /// <summary>The difference below which two parcels of water are merged.</summary>
    public double Tolerance { get; init; } = 0.01;

    /// <summary>The chemical's molecular diffusivity. Zero lets it reach the wall without delay.</summary>
    public double DiffusivityM2PerS { get; init; } = 1.3e-8 * NetworkUnits.FootM * NetworkUnits.FootM;

    /// <summary>The order of reaction in pipes' water. A negative one means Michaelis-Menten kinetics.</summary>
    public double BulkOrder { get; init; } = 1;

    /// <summary>The order of reaction in tanks.</summary>
    public double TankOrder { get; init; } = 1;

    /// <summary>The order of reaction at the wall: 0 or 1.</summary>
    public int WallOrder { get; init; } = 1;

    /// <summary>The concentration that growth or decay tends to.</summary>
    public double LimitingConcentration { get; init; }
}

/// <summary>What pumping costs, where a pump does not say otherwise.</summary>
public sealed record EnergyOptions
{
    /// <summary>The pumps' efficiency, as a fraction.</summary>
    public double Efficiency { get; init; } = 0.75;

    /// <summary>The price of energy.</summary>
    public double PricePerKWh { get; init; }

    /// <summary>What that price is multiplied by as time passes.</summary>
    public TimePattern? PricePattern { get; init; }

    /// <summary>The charge on the highest power drawn.</summary>
    public double DemandChargePerKW { get; init; }
}
