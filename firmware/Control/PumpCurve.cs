using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>A sound pump's rise and current against its flow, at any speed by the affinity laws.</summary>
internal sealed class PumpCurve
{
    /// <summary>Stands for a flow that nothing bounds. Six of them can be added up.</summary>
    public const int Unbounded = 300_000_000;

    // A sound pump's head is within 3 % of its curve. A parabola is only a guess at that curve.
    private const int StatedTolerancePercent = 4;
    private const int GuessedTolerancePercent = 12;
    private const int GuessedPoints = 13;
    private const int IdleSquared = StationModel.IdlePermille * StationModel.IdlePermille;

    /// <summary>How far a sound pump's rise may be from the curve.</summary>
    public readonly int ToleranceMm;

    /// <summary>The last flow that the curve covers, at rated speed.</summary>
    public readonly int EndMlPerS;

    /// <summary>The last flow for which the current is known.</summary>
    public readonly int CurrentsEndMlPerS;

    /// <summary>Whether the current rises with the flow, so that it tells the flow.</summary>
    public readonly bool HasCurrents;

    private readonly int _peakMm;
    private readonly int _shutoffPermille;
    private readonly int[] _flows;

    // How far the rise is below its peak, and the current squared less the idle current squared. Both only grow.
    private readonly int[] _falls;
    private readonly int[] _loads;

    private PumpCurve(int[] flows, int[] rises, int[] currents, int tolerancePercent)
    {
        _flows = flows;
        EndMlPerS = flows[flows.Length - 1];
        foreach (int riseMm in rises)
        {
            _peakMm = IntMath.Max(_peakMm, riseMm);
        }

        // A curve that droops is taken as flat up to its peak, and may be out by the droop.
        ToleranceMm = IntMath.Max(IntMath.Scale(_peakMm, tolerancePercent, 100), _peakMm - rises[0]);
        _falls = new int[rises.Length];
        for (int i = rises.Length - 1; i >= 0; i--)
        {
            _falls[i] = i == rises.Length - 1 ? _peakMm - rises[i] : IntMath.Min(_peakMm - rises[i], _falls[i + 1] - 1);
        }

        CurrentsEndMlPerS = currents.Length > 0 ? flows[currents.Length - 1] : 0;
        _shutoffPermille = currents.Length > 0 ? currents[0] : 0;
        _loads = RisingLoads(currents);
        HasCurrents = _loads.Length > 1;
    }

    public static PumpCurve Of(StationSettings settings) =>
        new(settings.CurveFlowsMlPerS, settings.CurveRisesMm, settings.CurveCurrentsPermille, StatedTolerancePercent);

    /// <summary>
    /// For settings that give no curve: a parabola through shut-off and full duty, on to half as much again.
    /// </summary>
    public static PumpCurve Parabola(int shutoffMm, int dutyFallMm, int dutyMlPerS)
    {
        int[] flows = new int[GuessedPoints];
        int[] rises = new int[GuessedPoints];
        for (int i = 0; i < GuessedPoints; i++)
        {
            flows[i] = IntMath.Scale(dutyMlPerS, i, 8) + i;
            rises[i] = shutoffMm - IntMath.ScaleBySquare(IntMath.Max(dutyFallMm, 0), i, 8);
        }

        return new PumpCurve(flows, rises, new int[0], GuessedTolerancePercent);
    }

    /// <summary>
    /// What a current says of the motor's torque, squared. It is in the unit of <see cref="FlowAtLoad"/>.
    /// </summary>
    public static int LoadOf(int currentPermille) => currentPermille * currentPermille - IdleSquared;

    public int RiseMm(int flowMlPerS, int speed)
    {
        int ratedMlPerS = IntMath.Scale(flowMlPerS, Limits.FullTravel, speed);
        int ratedMm = _peakMm - IntMath.Interpolate(_flows, _falls, ratedMlPerS);
        return IntMath.ScaleBySquare(ratedMm, speed, Limits.FullTravel);
    }

    /// <summary>The flow that gives a rise, both at rated speed. It is no more than <see cref="EndMlPerS"/>.</summary>
    public int FlowAtRise(int riseMm) => IntMath.Interpolate(_falls, _flows, _peakMm - riseMm);

    /// <summary>The least flow that takes a load, both at rated speed.</summary>
    public int FlowAtLoad(int load) => IntMath.Interpolate(_loads, _flows, load);

    /// <summary>
    /// Whether a load is as high as the pump takes anywhere, so that it sets no upper bound on the flow.
    /// </summary>
    public bool IsFullLoad(int load) => load >= _loads[_loads.Length - 1];

    /// <summary>The least flow at which the motor draws that much more than at shut-off, if there is one.</summary>
    public int FlowThatAdds(int currentPermille)
    {
        int load = LoadOf(_shutoffPermille + currentPermille);
        return HasCurrents && !IsFullLoad(load) ? FlowAtLoad(load) : Unbounded;
    }

    // Where the power peaks and falls again, only the loads below its last value tell a flow.
    private static int[] RisingLoads(int[] currents)
    {
        int[] loads = new int[currents.Length];
        for (int i = loads.Length - 1; i >= 0; i--)
        {
            loads[i] = i == loads.Length - 1 ? LoadOf(currents[i]) : IntMath.Min(LoadOf(currents[i]), loads[i + 1]);
        }

        int count = loads.Length;
        while (count > 1 && loads[count - 2] == loads[count - 1])
        {
            count--;
        }

        int[] rising = new int[count];
        for (int i = 0; i < count; i++)
        {
            rising[i] = i == 0 ? loads[0] : IntMath.Max(loads[i], rising[i - 1] + 1);
        }

        return rising;
    }
}
