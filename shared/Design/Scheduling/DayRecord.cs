using PumpController.Design.Networks;
using PumpController.Design.Networks.Hydraulics;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Runs a network for a day under its own controls, and writes down what happens.</summary>
internal static class DayRecord
{
    /// <summary>Less than the search's margins, so that rounding cannot fail a day that the search passed.</summary>
    private const double MarginShare = 0.25;

    public static PumpingDay Of(Network network, ScheduleProblem problem, CancellationToken cancellation)
    {
        var solver = new HourSolver(network, problem, MarginShare);
        (PumpDevice[] pumps, TankState[] tanks) = (solver.Links.Pumps, solver.Tanks.Tanks);
        List<Breach> breaches = solver.Judge.Log = [];
        List<int[]> running = [];
        solver.Solved = () => running.Add(Array.ConvertAll(pumps, pump => pump.Setting > 0 ? 1 : 0));

        List<double[]> levelsM = [Array.ConvertAll(tanks, tank => tank.Tank.LevelM)];
        List<PumpEnergy[]> hours = [];
        double peakW = 0;
        for (int hour = 0; hour < Hours; hour++)
        {
            solver.RunHour(hour, double.PositiveInfinity, cancellation);
            levelsM.Add(Array.ConvertAll(tanks, tank => tank.LevelM));
            hours.Add(solver.Meter.Totals());
            peakW = Math.Max(peakW, solver.Meter.PeakPowerW);
        }

        solver.RunLastInstant(cancellation);
        PumpDay[] pumpDays = [.. pumps.Select((pump, p) => new PumpDay(
            pump.Pump.Id,
            [.. hours.Select(hour => hour[p].Utilisation)],
            [.. Enumerable.Range(0, Hours).Select(hour => MeanPrice(network, pump.Pump, hour))],
            PumpRota.Starts([.. running.Select(step => step[p])]),
            hours.Sum(hour => hour[p].VolumeM3),
            hours.Sum(hour => hour[p].EnergyKWh),
            hours.Sum(hour => hour[p].Cost)))];
        TankDay[] tankDays = [.. tanks.Select((tank, t) => new TankDay(
            tank.Tank.Id,
            [.. levelsM.Select(hour => hour[t])],
            Math.Max(tank.Tank.MinLevelM, problem.ReservesM.GetValueOrDefault(tank.Tank.Id)),
            tank.Tank.MaxLevelM,
            tank.VolumeM3 - solver.Start.VolumesM3[t]))];
        breaches.AddRange(pumpDays
            .Where(pump => pump.Starts > problem.MaxStarts && problem.Groups.Any(g => g.Pumps.Contains(pump.Id)))
            .Select(pump => new Breach(LimitKind.Starts, pump.Id, OneDayS, pump.Starts - problem.MaxStarts!.Value)));

        double cost = pumpDays.Sum(pump => pump.Cost) + peakW / 1000 * network.Energy.DemandChargePerKW;
        return new PumpingDay(cost, pumpDays, tankDays, OneForEachLimit(breaches));
    }

    private static Breach[] OneForEachLimit(List<Breach> breaches) => [.. breaches
        .GroupBy(breach => (breach.Kind, breach.Element))
        .Select(same => same.First() with { Amount = same.Max(breach => breach.Amount) })
        .OrderBy(breach => breach.Kind)
        .ThenByDescending(breach => breach.Amount)];

    private static double MeanPrice(Network network, PumpLink pump, int hour)
    {
        const int MinuteS = 60, Minutes = 60;
        TimePattern? pattern = pump.PricePattern ?? network.Energy.PricePattern;
        decimal factor = Enumerable.Range(0, Minutes)
            .Average(minute => (decimal)(pattern?.At(network.Times.PeriodAt(hour * OneHourS + minute * MinuteS)) ?? 1));
        return (double)factor * (pump.PricePerKWh > 0 ? pump.PricePerKWh : network.Energy.PricePerKWh);
    }
}
