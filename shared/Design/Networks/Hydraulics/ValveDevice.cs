using System.Runtime.CompilerServices;
using PumpController.Design.Numerics;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>A control valve of any function.</summary>
internal sealed class ValveDevice : Device
{
    private readonly ValveLink _valve;
    private readonly double _openResistance;
    private readonly Polyline? _capacity;

    public ValveDevice(Grid grid, int link, ValveLink valve)
        : base(grid, link)
    {
        (_valve, Function, _openResistance) = (valve, valve.Function, grid.MinorResistance(valve.MinorLoss, valve.BoreM));
        HeldNode = Function == ValveFunction.PressureReducing ? grid.To[link] : Function == ValveFunction.PressureSustaining ? grid.From[link] : -1;
        (Mode, Setting) = Target(new LinkAction(valve.Id, valve.Status, valve.Setting));
        Flow = IsShut ? Grid.TrickleM3PerS : Physics.CircleAreaM2(valve.BoreM) * NetworkUnits.FootM;
        if (Function == ValveFunction.Positional)
        {
            List<(double X, double Y)> points = valve.Curve is { Points: var curve } ? [.. curve.X.Zip(curve.Y)] : [];
            points.InsertRange(0, points is [{ X: <= 0 }, ..] ? [] : [(0, 0)]);
            _capacity = new Polyline(points[^1].X < 100 ? points.Append((100, 100)) : points);
        }
    }

    public ValveFunction Function { get; }

    /// <summary>The junction whose pressure a reducing or sustaining valve sets, else -1.</summary>
    public int HeldNode { get; }

    public double HeldHeadM => Grid.ElevationM[HeldNode] + Setting;

    /// <summary>Whether it now fixes a head, and so passes whatever balances that junction.</summary>
    public bool IsHolding => HeldNode >= 0 && Mode == Mode.Active;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Linearise(ref double conductance, ref double intercept)
    {
        double resistance = _openResistance;
        switch (Function)
        {
            case ValveFunction.General:
                double size = Math.Max(Math.Abs(Flow), Grid.TrickleM3PerS);
                double lossM = _valve.Curve!.Points.Extended(size / Grid.FlowScale, out double slope);
                conductance = Math.Min(Grid.FlowScale / Math.Max(slope, 1e-30), Grid.OpenConductance);
                intercept = Flow - (Flow < 0 ? -lossM : lossM) * conductance;
                return;
            case ValveFunction.FlowControl when Mode == Mode.Active:
                (conductance, intercept) = (Grid.ClosedConductance, Setting);
                return;
            case ValveFunction.PressureBreaking when Setting > 0 && resistance * Flow * Flow <= Setting:
                (conductance, intercept) = (Grid.RigidConductance, Flow - Setting * Grid.RigidConductance);
                return;
            case ValveFunction.Throttle when !double.IsNaN(Setting):
                resistance = Grid.MinorResistance(Setting, _valve.BoreM);
                break;
            case ValveFunction.Positional when Setting < 100:
                const double Shut = 1e8 * Grid.GradientUnit / NetworkUnits.CubicFootM3;
                double capacity = Math.Clamp(_capacity!.At(Setting) / 100, 1e-6, 1);
                resistance = Setting <= 0 ? Shut : Math.Min(resistance / (capacity * capacity), Shut);
                break;
        }

        double gradient = 2 * resistance * Math.Abs(Flow), least = Grid.Options.MinGradientSPerM2;
        (conductance, intercept) = resistance == 0 ? (Grid.OpenConductance, 0) : gradient < least ? (2 / least, 0) : (1 / gradient, Flow / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Mode Review(Mode mode)
    {
        if (Function != ValveFunction.FlowControl || double.IsNaN(Setting))
        {
            return mode;
        }

        double dropM = Grid.DropM(Link);
        return dropM < -Grid.Options.HeadToleranceM || Flow < -Grid.Options.FlowToleranceM3PerS ? Mode.Short
            : Mode == Mode.Active ? (dropM < _openResistance * Flow * Flow ? Mode.Short : Mode.Active)
            : Flow >= Setting ? Mode.Active : Mode.Short;
    }

    /// <summary>The mode that a reducing or sustaining valve should take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mode ReviewPressure()
    {
        if (double.IsNaN(Setting) || Mode == Mode.Blocked)
        {
            return Mode;
        }

        // Seen with its heads upside down, a sustaining valve is a reducing one: both throttle when the held side is in excess.
        (double upM, double downM, double toleranceM) = (Grid.HeadM[Grid.From[Link]], Grid.HeadM[Grid.To[Link]], Grid.Options.HeadToleranceM);
        (double heldExcessM, double farExcessM) = Function == ValveFunction.PressureReducing
            ? (downM - HeldHeadM, upM - HeldHeadM)
            : (HeldHeadM - upM, HeldHeadM - downM);
        if (Mode == Mode.Closed)
        {
            return upM <= downM + toleranceM ? Mode.Closed
                : farExcessM < -toleranceM ? Mode.Open
                : heldExcessM < -toleranceM ? Mode.Active : Mode.Closed;
        }

        return Flow < -Grid.Options.FlowToleranceM3PerS ? Mode.Closed
            : Mode == Mode.Active ? (farExcessM - _openResistance * Flow * Flow < -toleranceM ? Mode.Open : Mode.Active)
            : heldExcessM >= toleranceM ? Mode.Active : Mode.Open;
    }

    public override (Mode Mode, double Setting) Target(LinkAction action) => action.Status == LinkStatus.Active && Function != ValveFunction.General
        ? (Mode.Active, action.Setting * (Function == ValveFunction.FlowControl ? Grid.FlowScale : 1))
        : base.Target(action);

    public override void Adjust(double setting) =>
        Set(Function == ValveFunction.FlowControl ? Mode.Active : double.IsNaN(Setting) && IsShut ? Mode.Open : Mode, setting);
}
