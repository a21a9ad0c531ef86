using System.Numerics;
using PumpController.Design.Networks;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Fits values for each hour of the clock among a network's own patterns.</summary>
internal static class DayPatterns
{
    /// <summary>The longest step that fits a whole number of times into both.</summary>
    public static long CommonStepS(long oneS, long otherS) => (long)BigInteger.GreatestCommonDivisor(oneS, otherS);

    /// <summary>The same network, with its pattern step shortened until each hour of the clock begins one.</summary>
    public static Network WithHourlySteps(Network network)
    {
        NetworkTimes times = network.Times;
        long stepS = CommonStepS(CommonStepS(times.PatternStepS, OneHourS), times.StartClockS - times.PatternStartS);
        int repeats = (int)(times.PatternStepS / stepS);
        if (repeats == 1)
        {
            return network;
        }

        Dictionary<TimePattern, TimePattern> made = [];
        TimePattern? Finer(TimePattern? old) => old is null ? null : made.GetValueOrDefault(old)
            ?? (made[old] = old with { Factors = [.. old.Factors.SelectMany(f => Enumerable.Repeat(f, repeats))] });

        NetworkNode FinerNode(NetworkNode node) => node switch
        {
            JunctionNode junction => junction with
            {
                Demands = [.. junction.Demands.Select(demand => demand with { Pattern = Finer(demand.Pattern) })],
            },
            ReservoirNode reservoir => reservoir with { HeadPattern = Finer(reservoir.HeadPattern) },
            _ => node,
        };

        NetworkNode FinerSource(NetworkNode node) =>
            node.Source is { } source ? node with { Source = source with { Pattern = Finer(source.Pattern) } } : node;

        NetworkLink FinerLink(NetworkLink link) => link is PumpLink pump
            ? pump with { SpeedPattern = Finer(pump.SpeedPattern), PricePattern = Finer(pump.PricePattern) }
            : link;

        return network with
        {
            Nodes = [.. network.Nodes.Select(FinerNode).Select(FinerSource)],
            Links = [.. network.Links.Select(FinerLink)],
            Energy = network.Energy with { PricePattern = Finer(network.Energy.PricePattern) },
            Times = times with { PatternStepS = stepS },
        };
    }

    /// <summary>A pattern of 24 values from midnight, for times that <see cref="WithHourlySteps"/> gave.</summary>
    public static TimePattern ByClock(string id, IReadOnlyList<double> hourly, NetworkTimes times)
    {
        double InPeriod(int period)
        {
            long clockS = times.ClockAt(period * times.PatternStepS - times.PatternStartS % OneDayS + OneDayS);
            return hourly[(int)(clockS / OneHourS)];
        }

        return new TimePattern(id, [.. Enumerable.Range(0, (int)(OneDayS / times.PatternStepS)).Select(InPeriod)]);
    }
}
