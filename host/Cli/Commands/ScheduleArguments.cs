using System.CommandLine;
using System.Globalization;
using PumpController.Design;
using PumpController.Design.Economics;
using PumpController.Design.Scheduling;

namespace PumpController.Cli.Commands;

/// <summary>The options of <c>schedule</c> that shape the problem and the search.</summary>
internal sealed class ScheduleArguments
{
    private const double LongestSearchS = 7 * 86_400;

    private readonly Option<int?> _maxStarts = new("--max-starts")
    {
        Description = "The most starts of each pump in the day. Default: no limit.",
        HelpName = "N",
    };

    private readonly Option<string[]> _minPressure = Many("--min-pressure", "NODE=42m",
        "The least pressure at a node. Without NODE=, at every junction with a demand. Default 0 m there.");

    private readonly Option<string[]> _reserve = Many("--reserve", "TANK=2m", "The depth of water to leave in a tank.");

    private readonly Option<string[]> _tariff = Many("--tariff", "17:00=0.47",
        "The price of a kWh from a time of day until the next given, in place of the file's prices.");

    private readonly Option<string[]> _pump = Many("--pump", "ID",
        "Schedule only these pumps, each with the like pumps beside it. Default: all.");

    private readonly Option<bool> _mayFill = new("--tanks-may-fill")
    {
        Description = "Let tanks reach their tops, as where float valves shut their inlets.",
    };

    private readonly Option<string> _effort = new("--effort")
    {
        Description = "Search this many times as long as usual, such as 0.1 or 10.",
        HelpName = "X",
    };

    private readonly Option<string> _timeLimit = new("--time-limit")
    {
        Description = "Stop after this long, such as 20s, with the best day so far.",
        HelpName = "TIME",
    };

    private readonly Option<int?> _passes = new("--passes")
    {
        Description = "Stop after N passes. It repeats a search that its time limit ended.",
        HelpName = "N",
    };

    public IEnumerable<Option> All =>
        [_maxStarts, _minPressure, _reserve, _tariff, _pump, _mayFill, _effort, _timeLimit, _passes];

    public ScheduleProblem Apply(ParseResult parsed, ScheduleProblem problem)
    {
        Dictionary<string, double> pressuresM = new(problem.MinPressuresM), reservesM = new(problem.ReservesM);
        double consumerM = problem.MinConsumerPressureM;
        foreach ((string? node, string value) in Pairs(parsed, _minPressure))
        {
            double pressureM = QuantityOption.Parse(_minPressure.Name, value, Dimension.Head);
            if (node is null)
            {
                consumerM = pressureM;
            }
            else
            {
                pressuresM[node] = pressureM;
            }
        }

        foreach ((string? tank, string value) in Pairs(parsed, _reserve))
        {
            reservesM[tank ?? throw new UsageException($"--reserve: '{value}' names no tank; write it like T1=2m")] =
                QuantityOption.Parse(_reserve.Name, value, Dimension.Length);
        }

        problem = problem with
        {
            Groups = Chosen(problem.Groups, parsed.GetValue(_pump) ?? []),
            MaxStarts = NotNegative(parsed, _maxStarts),
            MinConsumerPressureM = consumerM,
            MinPressuresM = pressuresM,
            ReservesM = reservesM,
            TanksMayFill = parsed.GetValue(_mayFill),
        };
        return Tariff(parsed) is { } tariff ? problem.WithPrices(tariff.HourlyPricesPerKWh()) : problem;
    }

    public SearchOptions Search(ParseResult parsed)
    {
        double? Value(Option<string> option, Dimension dimension) =>
            parsed.GetValue(option) is { } text ? QuantityOption.Parse(option.Name, text, dimension) : null;

        return new SearchOptions
        {
            Effort = Require.InRange(Value(_effort, Dimension.Number) ?? 1, 1e-6, 1e6, _effort.Name),
            Passes = NotNegative(parsed, _passes),
            TimeLimit = Value(_timeLimit, Dimension.Time) is { } limitS
                ? TimeSpan.FromSeconds(Require.InRange(limitS, 0, LongestSearchS, "--time-limit in seconds"))
                : null,
        };
    }

    private static Option<string[]> Many(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName, AllowMultipleArgumentsPerToken = true };

    private static int? NotNegative(ParseResult parsed, Option<int?> option) =>
        parsed.GetValue(option) is < 0
            ? throw new UsageException($"{option.Name} cannot be negative")
            : parsed.GetValue(option);

    private static IEnumerable<(string? Name, string Value)> Pairs(ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? []).Select(text =>
            text.LastIndexOf('=') is >= 0 and int at ? (text[..at].Trim(), text[(at + 1)..]) : ((string?)null, text));

    private static IReadOnlyList<PumpGroup> Chosen(IReadOnlyList<PumpGroup> groups, string[] pumps)
    {
        if (pumps.Except(groups.SelectMany(group => group.Pumps)).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"--pump: there is no pump '{unknown}'");
        }

        return pumps.Length == 0 ? groups : [.. groups.Where(group => group.Pumps.Intersect(pumps).Any())];
    }

    private static double HourOf(string? clock) =>
        TimeOnly.TryParseExact(clock ?? "0:00", "H:mm", CultureInfo.InvariantCulture, default, out TimeOnly time)
            ? time.ToTimeSpan().TotalHours
            : throw new UsageException($"--tariff: '{clock}' is not a time of day; write it like 17:30=0.47");

    private Tariff? Tariff(ParseResult parsed)
    {
        (double Hour, double Price)[] changes = [.. Pairs(parsed, _tariff)
            .Select(pair => (HourOf(pair.Name), QuantityOption.Parse(_tariff.Name, pair.Value, Dimension.Number)))
            .Order()];
        if (changes.DistinctBy(change => change.Hour).Count() < changes.Length)
        {
            throw new UsageException("--tariff gives two prices from the same time");
        }

        double EndHour(int i) => i + 1 < changes.Length ? changes[i + 1].Hour : changes[0].Hour + ScheduleProblem.Hours;
        return changes.Length == 0 ? null : new Tariff([.. changes.Select((change, i) =>
            new TariffBand(EndHour(i) - change.Hour, change.Price) { FromHour = change.Hour })]);
    }
}
