using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Part of an event.</summary>
/// <param name="Before">Sets what must hold for the step that ends at a time.</param>
internal sealed record Act(double TakesS, Action<double> Before)
{
    // A coasting pump's speed falls as one over the time, so by then it makes a hundredth of its head.
    private const double RundownsToRest = 10;

    public static Act Trip(PumpUnit[] pumps, SurgeOptions options)
    {
        double[] speeds = Array.ConvertAll(pumps, pump => pump.Speed);
        Array.ForEach(pumps, pump => pump.IsSpeedImposed = options.OverS is not null);
        return new Act(options.OverS ?? RundownsToRest * pumps.Max(pump => pump.RundownS), timeS =>
        {
            for (int i = 0; i < pumps.Length && options.HasBegun(timeS); i++)
            {
                (pumps[i].DriveSpeed, pumps[i].HasCheckValve) = (null, !options.CheckValvesFail);
                pumps[i].Speed = pumps[i].IsSpeedImposed ? speeds[i] * (1 - options.Done(timeS, 0)) : pumps[i].Speed;
            }
        });
    }

    /// <summary>A soft starter or a drive takes its longest ramp.</summary>
    public static Act Start(PumpUnit[] pumps, PumpSet set, double speed, SurgeOptions options, Action openValves)
    {
        double rampS = set.Starter == Starter.Direct ? 0 : set.MaxSoftRampS;
        return new Act(Math.Max(options.OverS ?? rampS, pumps.Max(pump => pump.RunUpS)), timeS =>
        {
            for (int i = 0; i < pumps.Length && options.HasBegun(timeS); i++)
            {
                openValves();
                pumps[i].DriveSpeed = speed * options.Done(timeS, rampS);
            }
        });
    }

    public static Act Close(Valve valve, Action<double> moveTo, SurgeOptions options) =>
        new(options.StrokeEndS(valve.StrokeS), timeS => moveTo(options.Travel(timeS, valve.StrokeS)));

    /// <param name="openTo">Sets the hole to a share of its full area.</param>
    public static Act Burst(Action<double> openTo, SurgeOptions options) => new(options.OverS ?? 0, timeS => openTo(options.Done(timeS, 0)));
}
