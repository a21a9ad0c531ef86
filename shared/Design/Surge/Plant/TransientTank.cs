using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>A tank or borehole in a <see cref="SystemTransient"/>.</summary>
public sealed class TransientTank
{
    private readonly Tank _tank;
    private readonly double _areaM2;
    private double _levelM;

    internal TransientTank(Tank tank, Node node, bool moves)
    {
        (_tank, Node) = (tank, node);
        _areaM2 = moves ? Require.Positive(tank.AreaM2, $"the area of tank '{tank.Name}'") : 0;
        _levelM = tank.Aquifer is null ? tank.LevelM : node.HeadM - tank.FloorM;
        (InflowM3PerS, OutflowM3PerS) = (tank.InflowM3PerS, tank.OutflowM3PerS);
        node.IsDry = moves && IsDry;
    }

    /// <summary>The depth of water, from empty to the overflow.</summary>
    public double LevelM
    {
        get => _levelM;
        set
        {
            _levelM = Math.Clamp(Require.Finite(value, "a tank's level"), 0, _tank.DepthM);
            Node.HeadM = _tank.FloorM + _levelM + ExtraHeadM;
            Node.IsDry = IsDry;
        }
    }

    /// <summary>What enters from outside the system, an aquifer apart.</summary>
    public double InflowM3PerS { get; set; }

    /// <summary>What is drawn to outside the system, while there is water.</summary>
    public double OutflowM3PerS { get; set; }

    /// <summary>Head that its mains meet on top of its level, from the next step on.</summary>
    public double ExtraHeadM { get; set; }

    /// <summary>All that has gone over the overflow.</summary>
    public double OverflowedM3 { get; private set; }

    internal Node Node { get; }

    // Air follows the water that swings back from an outfall, so the head there stays that of the open air.
    private bool IsDry => _levelM <= 0 && !_tank.IsOutfall;

    internal void Step(double stepS)
    {
        double netM3PerS = InflowM3PerS - OutflowM3PerS + Node.InflowM3PerS;
        double areaM2 = _areaM2;
        if (_tank.Aquifer is { } aquifer)
        {
            // Implicit, since a strong aquifer refills a narrow casing within a step.
            netM3PerS += aquifer.InflowM3PerS(Node.HeadM);
            areaM2 += stepS * aquifer.InflowM3PerS(aquifer.StaticLevelM - 1);
        }

        double levelM = _levelM + netM3PerS * stepS / areaM2;
        OverflowedM3 += double.MaxNative(0, levelM - _tank.DepthM) * _areaM2;
        LevelM = levelM;
    }
}
