namespace PumpController.Design.Scheduling;

/// <summary>A day up to the end of some hour: a state of the search.</summary>
/// <param name="running">How many pumps of each group ran in that hour.</param>
/// <param name="starts">Each group's starts since the first hour.</param>
internal sealed class PartDay(PartDay? before, byte[] running, int[] starts, WaterState water)
{
    public PartDay? Before { get; } = before;

    public byte[] Running { get; } = running;

    /// <summary>How many ran in the first hour, which the last must come round to.</summary>
    public byte[] FirstRunning { get; } = before?.Before is null ? running : before.FirstRunning;

    public int[] Starts { get; } = starts;

    public WaterState Water { get; } = water;

    /// <summary>Energy, the charge on the peak so far, and a trifle for each start.</summary>
    public double Cost { get; init; }

    public double PeakPowerW { get; init; }

    /// <summary>That of the limits on water and pumps. See <see cref="LimitJudge"/>.</summary>
    public double WaterViolation { get; set; }

    public double StartsViolation { get; init; }

    public double Violation => WaterViolation + StartsViolation;

    /// <summary>Whether it is the best day so far, up to this hour.</summary>
    public bool FollowsBest { get; set; }

    /// <summary>Whether it is better than another whole day by more than rounding.</summary>
    public bool Beats(PartDay other)
    {
        const double CostRounding = 1e-7, ViolationRounding = 1e-4;
        return Violation == 0 && other.Violation == 0
            ? Cost < other.Cost - CostRounding * Math.Abs(other.Cost)
            : Violation < other.Violation * (1 - ViolationRounding);
    }

    /// <summary>Its hours, from the first.</summary>
    public PartDay[] Hours()
    {
        Stack<PartDay> hours = [];
        for (PartDay hour = this; hour.Before is not null; hour = hour.Before)
        {
            hours.Push(hour);
        }

        return [.. hours];
    }
}
