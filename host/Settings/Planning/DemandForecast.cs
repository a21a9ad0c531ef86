using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Planning;

/// <summary>
/// What leaves one tank in each hour of the local day, apart from what the planned stations move. It begins as the
/// file's, and learns from the tank's balance.
/// </summary>
internal sealed class DemandForecast(Tank tank, IEnumerable<double> statedM3PerS)
{
    // A day's measure counts for this much, so that a week makes up nine tenths of the forecast.
    private const double NewDayShare = 0.3;
    private const int RecentHours = 6;
    private const double MostSurplus = 1.3;
    private const long LongestGapMs = 120_000;
    private const long LeastMeasuredMs = 45 * 60_000;

    // Nearer than this to its floor or its brim, a tank may be running dry or overflowing.
    private const double ClearM = 0.05;

    private readonly double[] _usualM3PerS = [.. statedM3PerS];
    private readonly Queue<(double Measured, double Usual)> _recent = [];
    private (long LocalMs, double LevelM)? _last;
    private long _hour;
    private long _measuredMs;
    private double _drawnM3;

    /// <summary>The usual day, raised while the last hours have drawn more. It is never lowered for them.</summary>
    public double[] HourlyM3PerS()
    {
        (double measured, double usual) = (_recent.Sum(hour => hour.Measured), _recent.Sum(hour => hour.Usual));
        double surplus = usual > 0 ? Math.Clamp(measured / usual, 1, MostSurplus) : 1;
        return [.. _usualM3PerS.Select(flow => flow > 0 ? surplus * flow : flow)];
    }

    /// <param name="levelM">Null if it is not known, as is the flow.</param>
    /// <param name="pumpedInM3PerS">What the planned stations bring, less what they take.</param>
    public void Observe(long localMs, double? levelM, double? pumpedInM3PerS)
    {
        if (localMs / DayPlan.HourMs != _hour)
        {
            EndHour();
            _hour = localMs / DayPlan.HourMs;
        }

        if (levelM is not { } nowM || nowM < ClearM || nowM > tank.DepthM - ClearM || pumpedInM3PerS is not { } flow)
        {
            _last = null;
            return;
        }

        if (_last is var (lastMs, lastM) && localMs - lastMs is >= 0 and <= LongestGapMs and var stepMs)
        {
            _measuredMs += stepMs;
            _drawnM3 += flow * stepMs / 1000 - (nowM - lastM) * tank.AreaM2;
        }

        _last = (localMs, nowM);
    }

    private void EndHour()
    {
        if (_measuredMs >= LeastMeasuredMs)
        {
            double measuredM3PerS = 1000 * _drawnM3 / _measuredMs;
            ref double usualM3PerS = ref _usualM3PerS[_hour % DayPlan.Hours];
            _recent.Enqueue((measuredM3PerS, usualM3PerS));
            usualM3PerS = double.Lerp(usualM3PerS, measuredM3PerS, NewDayShare);
        }

        if (_recent.Count > RecentHours)
        {
            _recent.Dequeue();
        }

        (_measuredMs, _drawnM3) = (0, 0);
    }
}
