using PumpController.Design.Systems;

namespace PumpController.Design.Surge.Engine;

/// <summary>A relief valve, open as far as the pressure lifts it or as its damper has yet to let it fall.</summary>
internal sealed class Relief(Node node, double levelM, ReliefValve valve, double setM) : Link(node, Node.Fixed(levelM))
{
    private readonly double _coefficient = Outlet.CoefficientOf(valve.DischargeCoefficient * Physics.CircleAreaM2(valve.BoreM));
    private readonly double _bandM = Math.Max(1e-3, valve.Overpressure * setM);
    private double _heldOpen;

    public double DischargedM3 { get; private set; }

    public override void Prepare(double stepS) => _heldOpen = Math.Max(0, _heldOpen - stepS / valve.ClosingS);

    public override void Commit(double stepS)
    {
        _heldOpen = Math.Clamp((From.HeadM - To.HeadM - setM) / _bandM, _heldOpen, 1);
        DischargedM3 += FlowM3PerS * stepS;
    }

    protected override double Flow(double dropM, out double conductance)
    {
        double lift = (dropM - setM) / _bandM;
        double opening = Math.Clamp(lift, _heldOpen, 1);
        double root = dropM > 0 ? Math.Sqrt(dropM) : 0;
        conductance = root > 0 ? _coefficient * (opening / (2 * root) + (opening == lift ? root / _bandM : 0)) : 0;
        return _coefficient * opening * root;
    }
}
