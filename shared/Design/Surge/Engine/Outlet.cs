namespace PumpController.Design.Surge.Engine;

/// <summary>An opening to the air, Q = C·√p: a leak, a burst, or a demand that fails with the pressure. It never draws air in.</summary>
internal sealed class Outlet(Node node, double levelM) : Link(node, Node.Fixed(levelM))
{
    /// <summary>C, in m³/s per √m.</summary>
    public double Coefficient { get; set; }

    /// <summary>The most that it passes, however high the pressure.</summary>
    public double LimitM3PerS { get; set; } = double.PositiveInfinity;

    public static double CoefficientOf(double cdAreaM2) => cdAreaM2 * Math.Sqrt(2 * Physics.GravityMPerS2);

    /// <summary>The flow when it is fed from a head through a linear impedance, its limit apart.</summary>
    public double FlowFedBy(double headM, double impedance)
    {
        double half = Coefficient * impedance / 2;
        return headM > To.HeadM ? Coefficient * (Math.Sqrt(half * half + headM - To.HeadM) - half) : 0;
    }

    protected override double Flow(double dropM, out double conductance)
    {
        double root = dropM > 0 ? Math.Sqrt(dropM) : 0;
        double flowM3PerS = Coefficient * root;
        conductance = root > 0 && flowM3PerS < LimitM3PerS ? Coefficient / (2 * root) : 0;
        return Math.Min(flowM3PerS, LimitM3PerS);
    }
}
