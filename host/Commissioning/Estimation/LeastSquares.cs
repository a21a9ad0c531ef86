using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace PumpController.Server.Commissioning;

/// <summary>The parameters that fit best, with their standard errors.</summary>
/// <param name="Misfit">The root mean square of the residuals, which is about 1 for a model that explains the data.</param>
internal sealed record Fit(double[] Values, double[] Errors, double Misfit);

internal static class LeastSquares
{
    // A wave speed moves the model's steps over the noise of its input, and a smaller nudge would measure that instead of the slope.
    private const double Nudge = 0.01;

    /// <summary>Levenberg-Marquardt, for parameters of order one, such as the logarithms of factors.</summary>
    /// <param name="residuals">Each over its expected error.</param>
    /// <param name="spreads">How far from zero each parameter is believable. It settles those that the data say nothing of.</param>
    /// <param name="series">Whether the residuals follow each other in time, so that a model's shortcomings show as correlation.</param>
    public static Fit Solve(Func<double[], IEnumerable<double>> residuals, double[] start, double[] spreads, bool series = false)
    {
        Vector<double> All(Vector<double> at) =>
            CreateVector.DenseOfEnumerable(residuals(at.ToArray()).Concat(at.Zip(spreads, (value, spread) => value / spread)));
        Matrix<double> Slopes(Vector<double> at) => CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, at.Count).Select(i =>
        {
            Vector<double> step = CreateVector.Dense(at.Count, j => i == j ? Nudge : 0.0);
            return (All(at + step) - All(at - step)) / (2 * Nudge);
        }));

        Vector<double> first = CreateVector.DenseOfArray(start);
        Vector<double> zeros = CreateVector.Dense<double>(All(first).Count);
        Vector<double> best = new LevenbergMarquardtMinimizer(initialMu: 1e-6, stepTolerance: 1e-4, functionTolerance: 1e-9, maximumIterations: 15)
            .FindMinimum(ObjectiveFunction.NonlinearModel((at, _) => All(at), (at, _) => Slopes(at), zeros, zeros), first).MinimizingPoint;

        double[] left = [.. residuals(best.ToArray())];
        double squares = left.Sum(residual => residual * residual);
        double correlation = series && squares > 0 ? Math.Clamp(left.Zip(left.Skip(1), (one, next) => one * next).Sum() / squares, 0, 0.99) : 0;
        double inflation = Math.Max(1, squares / Math.Max(1, left.Length - start.Length) * (1 + correlation) / (1 - correlation));
        Matrix<double> slopes = Slopes(best);
        Matrix<double> ofData = slopes.SubMatrix(0, left.Length, 0, start.Length);
        Matrix<double> ofBelief = CreateMatrix.DenseOfDiagonalArray([.. spreads.Select(spread => 1 / (spread * spread))]);
        Matrix<double> information = ofData.TransposeThisAndMultiply(ofData) / inflation + ofBelief;
        return new Fit(best.ToArray(), [.. information.Inverse().Diagonal().Select(Math.Sqrt)], Math.Sqrt(squares / left.Length));
    }

    /// <summary>
    /// The least sum of squares at each of some values of the first parameter, with the others free. They are followed from value to
    /// value by one Gauss-Newton step, so the values must be close together and begin at the start's own.
    /// </summary>
    public static IEnumerable<(double[] At, double Squares)> Profile(Func<double[], IEnumerable<double>> residuals, double[] start, IEnumerable<double> values)
    {
        Vector<double> Left(double first, Vector<double> others) => CreateVector.DenseOfEnumerable(residuals([first, .. others]));
        Vector<double> others = CreateVector.DenseOfArray(start[1..]);
        Matrix<double>? slopes = null;
        foreach ((int index, double value) in values.Index())
        {
            Vector<double> left = Left(value, others);
            slopes = index % 12 > 0 ? slopes! : CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, others.Count)
                .Select(i => (Left(value, others + CreateVector.Dense(others.Count, j => i == j ? Nudge : 0.0)) - left) / Nudge));
            Matrix<double> damped = slopes.TransposeThisAndMultiply(slopes) + 4 * CreateMatrix.DenseIdentity<double>(others.Count);
            Vector<double> step = damped.Solve(-slopes.TransposeThisAndMultiply(left));
            others += step;
            yield return ([value, .. others], Math.Pow((left + slopes * step).L2Norm(), 2));
        }
    }

    /// <summary>The logarithm of the factor, between two, at which the residuals are least.</summary>
    public static double Search(Func<double, IEnumerable<double>> residuals, double lowest, double highest, double step) =>
        Enumerable.Range(0, (int)(Math.Log(highest / lowest) / step) + 1).Select(i => Math.Log(lowest) + i * step)
            .MinBy(at => residuals(at).Sum(residual => residual * residual));
}
