using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>The check on Bergeron's diagram for a gravity main: the same closure, run on the method of characteristics.</summary>
public static class ValveClosure
{
    /// <summary>
    /// The highest head at the valve above the static head, when its area falls evenly from what holds the design flow. The column is not let part.
    /// </summary>
    /// <example>53 l/s in 2,030 m of 300 mm under 9.5 m rises 34 m if closed in 14.2 s, and 4.6 m in 60 s.</example>
    public static double RiseM(Reach pipe, double waveSpeedMPerS, double staticHeadM, double flowM3PerS, double closureTimeS, int reaches = 40)
    {
        double valveLoss = GravityMain.Throttle(Positive(staticHeadM), 0, [new Leg(pipe, flowM3PerS)], flowM3PerS, pipe.BoreM).LossCoefficient;
        double returnS = Joukowsky.ReturnTimeS(pipe.LengthM, InRange(waveSpeedMPerS, 20, 1e4));
        InRange(closureTimeS / returnS, 0, 1e4, "the closure in return times");
        var main = new Main
        {
            Name = "main",
            From = "upper",
            To = "lower",
            LengthM = pipe.LengthM,
            BoreM = pipe.BoreM,
            RoughnessM = (pipe.Law as DarcyLaw)?.RoughnessM ?? 1e-4,
            Profile = new Polyline([(0, 0)]),
            StatedWaveSpeedMPerS = waveSpeedMPerS,
            Valve = new Valve(ValveKind.Linear, pipe.BoreM, Positive(valveLoss, "the valve's loss"), Math.Max(closureTimeS, 1e-3)),
        };

        // The model's main has its own friction law, so its fittings make up the difference to the one given.
        main = main with { FittingsFraction = pipe.HeadLossM(flowM3PerS) / main.HeadLossM(flowM3PerS, Water.Standard) - 1 };
        var system = new WaterSystem { Tanks = [new("upper", staticHeadM - 1, 2, 1e9, 1), new("lower", -1, 2, 1e9, 1)], Mains = [main] };
        var options = new SurgeOptions
        {
            ColumnSeparation = false,
            MaxStepS = returnS / 2 / InRange(reaches, 1, 1000) * 1.000001,
            DurationS = closureTimeS + 4 * returnS
        };
        return SurgeStudy.Run(system, SurgeEvent.Close, options).Mains[0].HeadMaxM[^1] - staticHeadM;
    }
}
