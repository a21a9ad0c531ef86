namespace PumpController.Design.Numerics;

/// <summary>Finds where a function of one variable is zero.</summary>
public static class Roots
{
    /// <summary>The root between two values at which the function has opposite signs, by bisection to full precision.</summary>
    /// <param name="what">What is sought, for the error when there is no root.</param>
    public static double Between(Func<double, double> function, double low, double high, string what)
    {
        double atLow = function(low);
        double atHigh = function(high);
        if (atLow == 0 || atHigh == 0)
        {
            return atLow == 0 ? low : high;
        }

        Require.That(atLow * atHigh < 0, FormattableString.Invariant($"there is no {what} between {low:G6} and {high:G6}"));
        for (int i = 0; i < 200 && Math.Abs(high - low) > 1e-14 * (Math.Abs(low) + Math.Abs(high)); i++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 == atLow < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>The positive x at which a rising function reaches a target. The search widens from a guess, a factor of two at a time.</summary>
    /// <param name="what">What is sought, for the error when there is no root.</param>
    public static double WhereRising(Func<double, double> function, double target, double guess, string what)
    {
        (double low, double high) = (guess, guess);
        for (int i = 0; i < 100 && function(high) < target; i++)
        {
            (low, high) = (high, high * 2);
        }

        for (int i = 0; i < 100 && function(low) > target; i++)
        {
            (low, high) = (low / 2, low);
        }

        Require.That(function(low) <= target && function(high) >= target, $"no {what} meets these figures");
        return Between(x => Math.Sign(function(x).CompareTo(target)), low, high, what);
    }
}
