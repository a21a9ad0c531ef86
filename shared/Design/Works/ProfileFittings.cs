using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Works;

/// <summary>What is fitted at a point of a main.</summary>
public enum LineFitting
{
    /// <summary>A valve that lets air out and in, at a high point.</summary>
    AirValve,

    /// <summary>A drain, at a low point.</summary>
    Washout,
}

/// <summary>Reads air valves and washouts off a long profile.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. IV; Dib (2016), ch. VII. It sees only the points that the profile holds.</remarks>
public static class ProfileFittings
{
    /// <summary>The least slope along which air travels to a valve.</summary>
    public const double MinSlope = 0.002;

    /// <summary>An air valve at every summit and a washout at every dip between the ends. A level stretch counts once, at its far end.</summary>
    /// <example>Levels of 10, 30, 20 and 40 m need an air valve at the second point and a washout at the third.</example>
    public static IReadOnlyList<(LineFitting Fitting, double ChainageM, double LevelM)> Place(Polyline profile)
    {
        List<(LineFitting, double, double)> fittings = [];
        for (int i = 0, before = 0; i < profile.X.Count - 1; i++)
        {
            int after = Math.Sign(profile.Y[i + 1] - profile.Y[i]);
            if (after * before < 0)
            {
                fittings.Add((after < 0 ? LineFitting.AirValve : LineFitting.Washout, profile.X[i], profile.Y[i]));
            }

            before = after == 0 ? before : after;
        }

        return fittings;
    }

    /// <summary>The length laid flatter than a slope, which needs a saw-tooth profile.</summary>
    public static double FlatLengthM(Polyline profile, double minSlope = MinSlope) => Enumerable.Range(1, profile.X.Count - 1)
        .Select(i => (RunM: profile.X[i] - profile.X[i - 1], RiseM: Math.Abs(profile.Y[i] - profile.Y[i - 1])))
        .Where(stretch => stretch.RiseM < NotNegative(minSlope) * stretch.RunM).Sum(stretch => stretch.RunM);
}
