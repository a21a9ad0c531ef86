using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>A link whose status can change. This base is a pipe that is controlled, has a check valve or touches a tank.</summary>
internal class Device(Grid grid, int link)
{
    public Grid Grid { get; } = grid;

    public int Link { get; } = link;

    public bool HasCheckValve { get; init; }

    /// <summary>A pump's speed, or a valve's setting. NaN for a pipe, and for a valve that is held open or closed.</summary>
    public double Setting { get; set; } = double.NaN;

    public ref Mode Mode => ref Grid.Modes[Link];

    public ref double Flow => ref Grid.Flow[Link];

    public bool IsShut => Grid.IsShut(Link);

    /// <summary>Replaces the tangent of an open link: flow = intercept + conductance × drop in head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Linearise(ref double conductance, ref double intercept)
    {
    }

    /// <summary>The mode that the present heads and flows call for, full and empty tanks aside.</summary>
    /// <param name="mode">The present mode, with any passing closure lifted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual Mode Review(Mode mode)
    {
        if (!HasCheckValve)
        {
            return mode;
        }

        double dropM = Grid.DropM(Link), toleranceM = Grid.Options.HeadToleranceM;
        return dropM < -toleranceM || Flow < -Grid.Options.FlowToleranceM3PerS ? Mode.Closed : dropM > toleranceM ? Mode.Open : mode;
    }

    /// <summary>The mode and setting that an action stands for.</summary>
    public virtual (Mode Mode, double Setting) Target(LinkAction action) => (action.Status == LinkStatus.Closed ? Mode.Closed : Mode.Open, double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Set(Mode mode, double setting) => (Mode, Setting) = (mode, setting);

    /// <summary>Takes a new setting from a rule or a pattern.</summary>
    public virtual void Adjust(double setting) => Setting = setting;
}

/// <summary>A pump with its check valve.</summary>
internal sealed class PumpDevice : Device
{
    public PumpDevice(Grid grid, int link, PumpLink pump)
        : base(grid, link)
    {
        (Pump, Head, Setting, Mode) = (pump, new PumpHead(pump), pump.Closed ? 0 : pump.Speed, pump.Closed ? Mode.Closed : Mode.Open);
        Flow = pump.Closed ? Grid.TrickleM3PerS : pump.Speed * FirstFlow;
    }

    public PumpLink Pump { get; }

    public PumpHead Head { get; }

    private double FirstFlow => Head.DesignFlowM3PerS * (Head.IsConstantPower ? 1 : Grid.FlowScale);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Linearise(ref double conductance, ref double intercept)
    {
        if (Setting == 0)
        {
            (conductance, intercept) = (Grid.ClosedConductance, 0);
            return;
        }

        double scale = Head.IsConstantPower ? 1 : Grid.FlowScale;
        double headM = Head.HeadM(Flow / scale, Setting, out double fall);
        if (Head.IsConstantPower && fall is > 1 / Grid.ClosedConductance or < 1 / Grid.OpenConductance)
        {
            (conductance, intercept) = (fall > 1 ? Grid.ClosedConductance : Grid.OpenConductance, 0);
            return;
        }

        // Where a catalogue curve is level or rises, its own slope would lead away from the duty point, so a gentle fall stands in.
        conductance = scale / (fall > 0 ? Math.Max(fall, Grid.Options.MinGradientSPerM2) : 0.05 * Head.MaxHeadM / Head.MaxFlowM3PerS);
        intercept = Flow + conductance * headM;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Mode Review(Mode mode) => mode < Mode.Open || Setting <= 0 ? mode
        : Head.IsConstantPower ? (Flow < Grid.TrickleM3PerS ? Mode.Blocked : Mode.Open)
        : -Grid.DropM(Link) > Setting * Setting * Head.MaxHeadM + Grid.Options.HeadToleranceM ? Mode.Stalled : Mode.Open;

    public override (Mode Mode, double Setting) Target(LinkAction action)
    {
        double speed = action.Status == LinkStatus.Active ? action.Setting : action.Status == LinkStatus.Open ? 1 : 0;
        return (speed > 0 ? Mode.Open : Mode.Closed, speed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(Mode mode, double setting)
    {
        // At constant power the head is infinite at zero flow, so a start needs a flow to begin from.
        if (Head.IsConstantPower && IsShut && mode == Mode.Open)
        {
            Flow = FirstFlow;
        }

        base.Set(mode, setting);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Adjust(double setting) => Set(setting > 0 ? Mode.Open : IsShut ? Mode : Mode.Closed, setting);
}
