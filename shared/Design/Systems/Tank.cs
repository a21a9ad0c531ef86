using PumpController.Design.Demand;

namespace PumpController.Design.Systems;

/// <summary>An open tank with vertical walls. A borehole is a narrow tank that an aquifer fills.</summary>
/// <param name="VolumeM3">Its volume when full, or zero if the design is to size it.</param>
/// <param name="LevelM">The depth of water in it.</param>
public sealed record Tank(string Name, double FloorM, double DepthM, double VolumeM3, double LevelM)
{
    /// <summary>What enters from outside the system.</summary>
    public double InflowM3PerS { get; init; }

    /// <summary>What leaves to outside the system.</summary>
    public double OutflowM3PerS { get; init; }

    /// <summary>How that outflow varies over a day, if known. The design study and the schedule use it.</summary>
    public HourlyPattern? Pattern { get; init; }

    /// <summary>The volume kept for fire fighting.</summary>
    public double FireReserveM3 { get; init; }

    /// <summary>What feeds it, if it is a borehole.</summary>
    public Aquifer? Aquifer { get; init; }

    /// <summary>What must be left in it, if it is a pressurised main.</summary>
    public Supply? Supply { get; init; }

    /// <summary>Whether it stands for the open end of a main, which holds no water and gives none.</summary>
    public bool IsOutfall { get; private init; }

    /// <summary>How far the network that lies before it can raise the head above what its level gives.</summary>
    public double BackgroundM { get; init; }

    /// <summary>Its plan area.</summary>
    public double AreaM2 => VolumeM3 / DepthM;

    /// <summary>Its overflow above datum.</summary>
    public double TopM => FloorM + DepthM;

    /// <summary>The water surface above datum.</summary>
    public double SurfaceM => FloorM + LevelM;

    /// <summary>An end that is open to the air at that level. It takes any flow, and its head never changes.</summary>
    public static Tank Outfall(string name, double levelM) =>
        new(name, levelM, DepthM: 0.01, VolumeM3: 1e11, LevelM: 0) { IsOutfall = true };
}

/// <summary>The ground water at a borehole. Drawdown is taken in proportion to flow.</summary>
/// <param name="StaticLevelM">The water surface at rest, above datum.</param>
/// <param name="DynamicLevelM">The water surface while the yield is drawn, above datum.</param>
/// <param name="MinSubmergenceM">The water that must stand above the pump.</param>
public sealed record Aquifer(double StaticLevelM, double DynamicLevelM, double YieldM3PerS, double MinSubmergenceM)
{
    /// <summary>What flows in while the water stands at a level above datum.</summary>
    public double InflowM3PerS(double surfaceM) => YieldM3PerS * (StaticLevelM - surfaceM) / (StaticLevelM - DynamicLevelM);

    /// <summary>Where the water settles under a steady flow.</summary>
    public double SurfaceM(double flowM3PerS) => StaticLevelM - (StaticLevelM - DynamicLevelM) * flowM3PerS / YieldM3PerS;
}
