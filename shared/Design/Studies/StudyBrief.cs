using PumpController.Design.Demand;
using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;

namespace PumpController.Design.Studies;

/// <summary>What a design study needs beyond the hydraulic system. Every part may be left out.</summary>
public sealed record StudyBrief
{
    /// <summary>Whose study it is, for the head of the report.</summary>
    public string Credit { get; init; } = "";

    /// <summary>The limits that the checks apply.</summary>
    public DesignRules Rules { get; init; } = new();

    /// <summary>Who draws the water.</summary>
    public DemandBrief Demand { get; init; } = new();

    /// <summary>Prices.</summary>
    public EconomicBrief? Economics { get; init; }

    /// <summary>The pumps to choose from.</summary>
    public IReadOnlyList<PumpModel> Pumps { get; init; } = [];

    /// <summary>How the mains are laid.</summary>
    public LayingBrief Laying { get; init; } = new();

    /// <summary>Ditches, channel and sewers.</summary>
    public DrainageBrief Drainage { get; init; } = new();
}

/// <summary>The limits and habits of a design.</summary>
/// <param name="HoursPerDay">How long the pumps and the mains that fill tanks work on the peak day.</param>
/// <param name="Efficiency">That of a pump not yet chosen, and in the cost of energy.</param>
/// <param name="MinPressureM">The least pressure at a junction that supplies water.</param>
/// <param name="MaxPressurePa">The highest steady or static pressure, PFA.</param>
/// <param name="RetentionS">The through-flow that a tank being sized must hold at least.</param>
public sealed record DesignRules(
    double MinVelocityMPerS = 0.5, double MaxVelocityMPerS = 2, double HoursPerDay = 24, double Efficiency = PumpCurve.AssumedEfficiency,
    double MinPressureM = 10, double? MaxPressurePa = null, double RetentionS = 3600)
{
    /// <summary>The bores to choose from.</summary>
    public IReadOnlyList<double> BoresM { get; init; } = Sizes.BoresM;

    /// <summary>The tank capacities to choose from.</summary>
    public IReadOnlyList<double> TanksM3 { get; init; } = Sizes.TanksM3;
}

/// <summary>The consumers, and the rules that turn them into flows.</summary>
/// <param name="Years">From the census to the design horizon.</param>
/// <param name="AllowanceM3PerS">The net allowance of each person.</param>
/// <param name="PeakHour">The peak hour over the mean hour of the peak day, if not the pattern's own.</param>
/// <param name="Pattern">The hourly pattern of all consumers that have none of their own.</param>
public sealed record DemandBrief(
    double Years = 0, double Growth = 0, double Migration = 0, double AllowanceM3PerS = 0.15 / 86_400, double Losses = 0, double Margin = 0,
    double PeakDay = 1, double LowDay = 1, double? PeakHour = null, HourlyPattern? Pattern = null)
{
    /// <summary>Towns.</summary>
    public IReadOnlyList<Town> Towns { get; init; } = [];

    /// <summary>Areas that draw by the hectare.</summary>
    public IReadOnlyList<Estate> Estates { get; init; } = [];

    /// <summary>Demands known month by month.</summary>
    public IReadOnlyList<SeasonalDemand> Seasonal { get; init; } = [];

    /// <summary>Fires at junctions, which coincide with the peak hour.</summary>
    public IReadOnlyList<(string At, double FlowM3PerS)> Fires { get; init; } = [];
}

/// <summary>A town.</summary>
/// <param name="At">The tank or junction that serves it, if it is in this system.</param>
/// <param name="ProductionM3PerS">What its own sources already give.</param>
/// <param name="AllocationM3PerS">A flow granted to it, which then replaces the computed one and is checked against the allowance.</param>
public sealed record Town(string Name, double Population, string? At = null, double ProductionM3PerS = 0, HourlyPattern? Pattern = null,
    double? AllocationM3PerS = null);

/// <summary>An industrial estate, or any area with an allowance on each square metre.</summary>
public sealed record Estate(string Name, double AreaM2, double AllowanceMPerS, string? At = null);

/// <summary>Irrigation or a transfer, with twelve volumes from January.</summary>
public sealed record SeasonalDemand(string Name, IReadOnlyList<double> VolumesM3, string? At = null);

/// <summary>The prices that diameters and routes are chosen by.</summary>
public sealed record EconomicBrief(string Currency, double InterestRate, double Years, Tariff Tariff, IReadOnlyList<PipePrice> Prices)
{
    /// <summary>Routes to compare. Each reach's bore is in the price list.</summary>
    public IReadOnlyList<RouteVariant> Variants { get; init; } = [];
}

/// <summary>One way to lay a scheme.</summary>
/// <param name="OtherCapital">Stations, tanks and crossings.</param>
public sealed record RouteVariant(string Name, IReadOnlyList<RouteReach> Reaches, double OtherCapital = 0);

/// <summary>A reach of a variant.</summary>
/// <param name="LiftM">Its static lift, or null if it runs by gravity.</param>
public sealed record RouteReach(double LengthM, double BoreM, double FlowM3PerS, double? LiftM, double RoughnessM, double Fittings);

/// <summary>How mains are laid and protected.</summary>
/// <param name="TestFactor">The test pressure over the highest working pressure, surge included.</param>
/// <param name="AllowableStressPa">That of metal walls. Without it, walls are not checked.</param>
/// <param name="CurrentDensityAPerM2">What coated steel needs. Without it, anodes are not sized.</param>
public sealed record LayingBrief(
    double CoverM = 1, double BeddingM = 0.15, double ClearanceM = 0.3, double WallAngleRad = Math.PI / 2, double TestFactor = 1.1,
    double? AllowableStressPa = null, double WeldFactor = 1, double CorrosionM = 0,
    double PipeLengthM = 6, double? JointDeflectionRad = null, double? CurrentDensityAPerM2 = null, double AnodeCurrentA = 0.1, double AnodeYears = 10);
