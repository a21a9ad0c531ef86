using System.Runtime.CompilerServices;
using PumpController.Design.Networks;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Adds an hour to a part of a day, with its cost, starts and violation. Each thread needs its own.</summary>
internal sealed class DayBuilder
{
    /// <summary>The violation of one start too many.</summary>
    private const double ExtraStart = 0.5;

    private readonly int[]? _mostStarts;
    private readonly double _chargePerW;

    public DayBuilder(Network uncontrolled, ScheduleProblem problem)
    {
        Solver = new HourSolver(uncontrolled, problem, marginShare: 1);
        _chargePerW = uncontrolled.Energy.DemandChargePerKW / 1000;
        if (problem.MaxStarts is { } most)
        {
            _mostStarts = [.. problem.Groups.Select(group => Math.Min(most, Hours) * group.Pumps.Count)];
        }

        Dawn = new PartDay(null, new byte[problem.Groups.Count], new int[problem.Groups.Count], Solver.Start);
    }

    public HourSolver Solver { get; }

    /// <summary>The day before its first hour.</summary>
    public PartDay Dawn { get; }

    /// <summary>Added for each start, so that of two days that cost the same, the calmer wins.</summary>
    public double StartCost { get; set; }

    public bool LimitsStarts => _mostStarts is not null && Solver.Judge.Waived != LimitKind.Starts;

    /// <summary>Null if the violation would be more than the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartDay? Extend(PartDay day, int hour, byte[] running, double mostViolation, CancellationToken cancellation)
    {
        int[] starts = new int[running.Length];
        (int newStarts, int extraStarts) = (0, 0);
        for (int g = 0; g < running.Length; g++)
        {
            int rise = hour == 0 ? 0 : Math.Max(0, running[g] - day.Running[g]);
            int toComeRound = hour == 0 ? 0 : Math.Max(0, day.FirstRunning[g] - running[g]);
            starts[g] = day.Starts[g] + rise;
            newStarts += rise + (hour == Hours - 1 ? toComeRound : 0);
            extraStarts += LimitsStarts ? Math.Max(0, starts[g] + toComeRound - _mostStarts![g]) : 0;
        }

        double violationLeft = mostViolation - day.WaterViolation - ExtraStart * extraStarts;
        if (violationLeft < 0)
        {
            return null;
        }

        Solver.Restore(day.Water, running);
        if (!Solver.RunHour(hour, violationLeft, cancellation))
        {
            return null;
        }

        double peakW = Math.Max(day.PeakPowerW, Solver.Meter.PeakPowerW);
        return new PartDay(day, running, starts, Solver.Save())
        {
            Cost = day.Cost + Solver.Meter.Cost() + _chargePerW * (peakW - day.PeakPowerW) + StartCost * newStarts,
            PeakPowerW = peakW,
            WaterViolation = day.WaterViolation + Solver.Judge.Violation,
            StartsViolation = ExtraStart * extraStarts,
        };
    }

    /// <summary>Runs a whole day in order, given how many of each group run in each hour.</summary>
    public PartDay Run(IEnumerable<byte[]> hours, CancellationToken cancellation)
    {
        PartDay day = Dawn;
        foreach ((int hour, byte[] running) in hours.Index())
        {
            day = Extend(day, hour, running, double.PositiveInfinity, cancellation)!;
        }

        Solver.Restore(day.Water, day.FirstRunning);
        Solver.RunLastInstant(cancellation);
        day.WaterViolation += Solver.Judge.Violation;
        return day;
    }
}
