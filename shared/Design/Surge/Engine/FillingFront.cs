namespace PumpController.Design.Surge.Engine;

/// <summary>A partly empty main: a rigid column from its start to a front at atmospheric pressure. The air ahead is taken to vent freely.</summary>
internal sealed class FillingFront(Pipe pipe, double filledFraction)
{
    // Even an empty main has the water of the station's own pipework to accelerate.
    private const double ShortestColumnM = 10;

    public double FilledFraction { get; private set; } = filledFraction;

    /// <summary>Moves the front by the last step's flow and sets what the pipe's start meets next. False once the pipe is full.</summary>
    public bool Advance(double flowM3PerS)
    {
        PipeLayout layout = pipe.Layout;
        FilledFraction = Math.Clamp(FilledFraction + flowM3PerS * pipe.StepS / (layout.AreaM2 * layout.LengthM), 0, 1);
        if (FilledFraction >= 1)
        {
            return false;
        }

        double frontM = layout.Profile.At(FilledFraction * layout.LengthM);
        double startM = pipe.Waves.HeadM[0];
        bool runDry = FilledFraction == 0 && startM <= frontM;
        double share = Math.Max(FilledFraction, ShortestColumnM / layout.LengthM);
        pipe.Start.Impedance = runDry ? 1e3 * pipe.Impedance : share * (layout.Inertance / pipe.StepS + layout.Loss.Slope(flowM3PerS));
        pipe.Waves.Up(0) = runDry ? frontM : frontM + share * layout.Loss.LossM(flowM3PerS) - pipe.Start.Impedance * flowM3PerS;
        for (int point = 1; point < pipe.LevelM.Length; point++)
        {
            double along = pipe.ChainageM[point] / layout.LengthM;
            pipe.Waves.Record(point, along < FilledFraction ? double.Lerp(startM, frontM, along / FilledFraction) : pipe.LevelM[point]);
        }

        return true;
    }
}
