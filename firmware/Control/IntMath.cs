namespace PumpController.Control;

/// <summary>Integer arithmetic. Products go through long, because nanoCLR overflows silently.</summary>
/// <remarks>A call is dear on the interpreter, so code that runs for every pump or loop in every scan spells some of these out.</remarks>
internal static class IntMath
{
    /// <summary>Where timers stop counting: 11 days, far from overflow.</summary>
    public const int ForeverMs = 1_000_000_000;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Abs(int value) => value < 0 ? -value : value;

    public static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

    /// <summary>value × times / over.</summary>
    public static int Scale(int value, int times, int over) => (int)((long)value * times / over);

    /// <summary>value × (times / over)², with the ratio limited to 4.</summary>
    public static int ScaleBySquare(int value, int times, int over)
    {
        long ratio = (long)times * 10_000 / over;
        ratio = ratio > 40_000 || ratio < -40_000 ? 40_000 : ratio;
        return (int)(value * ratio * ratio / 100_000_000);
    }

    /// <summary>A timer that runs while its condition holds, and is zero otherwise.</summary>
    public static int Timed(int timerMs, bool condition, int elapsedMs) => !condition ? 0 : timerMs < ForeverMs ? timerMs + elapsedMs : timerMs;

    /// <summary>A timer that runs back while its condition is false, so that a flickering condition still gets there.</summary>
    public static int Leaky(int timerMs, bool condition, int elapsedMs, int limitMs) =>
        condition ? (timerMs + elapsedMs < limitMs ? timerMs + elapsedMs : limitMs) : timerMs > elapsedMs ? timerMs - elapsedMs : 0;

    /// <summary>The speed, up to full, at which a pump makes that rise with no flow.</summary>
    public static int SpeedFor(int riseMm, int shutoffMm)
    {
        const int Full = Protocol.Limits.FullTravel;
        if (riseMm <= 0 || riseMm >= shutoffMm)
        {
            return riseMm <= 0 ? 0 : Full;
        }

        // Newton's method comes down on the root from above.
        int square = Scale(Full * Full, riseMm, shutoffMm);
        int root = Full;
        for (int next = (root + square / root) / 2; next < root && next > 0; next = (root + square / root) / 2)
        {
            root = next;
        }

        return root;
    }

    /// <summary>Straight lines between the points of a table, and its end values beyond them.</summary>
    public static int Interpolate(int[] xs, int[] ys, int x)
    {
        int low = 0;
        int high = xs.Length - 1;
        if (x <= xs[0] || x >= xs[high])
        {
            return ys[x <= xs[0] ? 0 : high];
        }

        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            if (x < xs[middle])
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return ys[low] + (int)((long)(ys[high] - ys[low]) * (x - xs[low]) / (xs[high] - xs[low]));
    }
}
