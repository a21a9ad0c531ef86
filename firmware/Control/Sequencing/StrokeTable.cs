using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Reads a stroke: progress, which is even in flow, against a valve's travel or a pump's speed.</summary>
internal static class StrokeTable
{
    private const int Full = PumpMotion.FullProgress;
    private const int Segment = PumpMotion.ProgressStep;

    /// <param name="stage">How many pumps deliver, this one included.</param>
    public static int ValueAt(int[] shape, int stage, int progress)
    {
        int at = (stage - 1) * Limits.StrokePoints + progress / Segment;
        return progress >= Full ? shape[at] : shape[at] + (shape[at + 1] - shape[at]) * (progress % Segment) / Segment;
    }

    public static int ProgressAt(int[] shape, int stage, int value)
    {
        int first = (stage - 1) * Limits.StrokePoints;
        if (value >= shape[first + Limits.StrokePoints - 1])
        {
            return Full;
        }

        int i = 0;
        while (shape[first + i + 1] <= value)
        {
            i++;
        }

        int from = shape[first + i];
        return value <= from ? i * Segment : i * Segment + (value - from) * Segment / (shape[first + i + 1] - from);
    }

    /// <summary>The progress that a stroke of that time makes in a scan. A late scan makes no more than two on time would.</summary>
    public static int Advance(int elapsedMs, int strokeMs) => Full / 1000 * IntMath.Min(elapsedMs, 2 * Limits.ScanMs) * 1000 / strokeMs + 1;
}
