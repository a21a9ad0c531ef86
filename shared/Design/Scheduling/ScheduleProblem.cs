using PumpController.Design.Networks;
using PumpController.Design.Pumps;

namespace PumpController.Design.Scheduling;

/// <summary>A day to be planned: a network, the pumps to schedule, and the limits to keep.</summary>
/// <param name="Network">The network under its present control, with its prices. The day starts at its start.</param>
/// <param name="Groups">The pumps to schedule. The others keep their own controls.</param>
public sealed record ScheduleProblem(Network Network, IReadOnlyList<PumpGroup> Groups)
{
    /// <summary>The hours of a schedule. Each pump is on or off for the whole of each.</summary>
    public const int Hours = 24;

    internal const long OneHourS = 3600, OneDayS = Hours * OneHourS;

    /// <summary>The most starts of each pump, counting from the last hour round to the first.</summary>
    public int? MaxStarts { get; init; }

    /// <summary>The least pressure at every junction with a demand.</summary>
    public double MinConsumerPressureM { get; init; }

    /// <summary>The least pressure at named nodes, in place of that.</summary>
    public IReadOnlyDictionary<string, double> MinPressuresM { get; init; } = new Dictionary<string, double>();

    /// <summary>The depth of water to leave in named tanks. One that starts lower must not fall any further.</summary>
    public IReadOnlyDictionary<string, double> ReservesM { get; init; } = new Dictionary<string, double>();

    /// <summary>The least depth at the end in named tanks. The others end no lower than they began.</summary>
    public IReadOnlyDictionary<string, double> EndLevelsM { get; init; } = new Dictionary<string, double>();

    /// <summary>The most that named links may carry, such as a borehole's yield.</summary>
    public IReadOnlyDictionary<string, double> MaxFlowsM3PerS { get; init; } = new Dictionary<string, double>();

    /// <summary>What named pumps need while they run.</summary>
    public IReadOnlyList<PumpLimits> PumpLimits { get; init; } = [];

    /// <summary>Whether a tank may reach its top, as where a float valve shuts its inlet.</summary>
    public bool TanksMayFill { get; init; }

    /// <summary>Whether energy has a price. Without one, the search looks for the least energy.</summary>
    public bool HasPrices =>
        Network.Energy.PricePerKWh > 0 || Network.Links.Any(link => link is PumpLink { PricePerKWh: > 0 });

    /// <summary>All of a network's pumps, with like pumps between the same two nodes grouped.</summary>
    public static ScheduleProblem Of(Network network)
    {
        // A rule that looks at one pump tells it from its fellows.
        HashSet<string?> watched =
            [.. network.Rules.SelectMany(rule => rule.Premises).Where(p => p.IsAboutLink).Select(p => p.Element)];
        IEnumerable<PumpGroup> groups = network.Links.OfType<PumpLink>()
            .GroupBy(pump => (Likeness(pump), watched.Contains(pump.Id) ? pump.Id : null))
            .Select(like => new PumpGroup([.. like.Select(pump => pump.Id)], like.Count(), RunningSpeed(like.First())));
        return new ScheduleProblem(network, [.. groups]);
    }

    /// <summary>The same day at other prices: one for a kWh in each hour from midnight, for all pumps.</summary>
    public ScheduleProblem WithPrices(IReadOnlyList<double> pricesPerKWh)
    {
        Require.That(pricesPerKWh.Count == Hours, "a tariff needs a price for each of 24 hours");
        Network network = DayPatterns.WithHourlySteps(Network);
        double[] prices = [.. pricesPerKWh.Select(price => Require.NotNegative(price, "a price"))];
        TimePattern tariff = DayPatterns.ByClock("tariff", prices, network.Times);
        IEnumerable<NetworkLink> links = network.Links
            .Select(link => link is PumpLink pump ? pump with { PricePerKWh = 0, PricePattern = null } : link);
        EnergyOptions energy = network.Energy with { PricePerKWh = prices.Max() > 0 ? 1 : 0, PricePattern = tariff };
        return this with { Network = network with { Links = [.. links], Energy = energy } };
    }

    internal void Check()
    {
        var check = new NetworkCheck(Network);
        Require.That(check.Faults.Count == 0, string.Join("; ", check.Faults.Take(10).Select(fault => fault.Cause)));
        Require.That(Groups.Count > 0, "there is no pump to schedule");
        Require.That(MaxStarts is null or >= 0, "the most starts cannot be negative");
        Require.That(
            Groups.All(group => group.MostRunning > 0 && group.MostRunning <= Math.Min(group.Pumps.Count, 255)),
            "a group must be able to run from one pump to all that it has");
        Find<PumpLink>("pump", Groups.SelectMany(group => group.Pumps).Concat(PumpLimits.Select(limit => limit.Pump)));
        Find<NetworkLink>("link", MaxFlowsM3PerS.Keys);
        Find<NetworkNode>("node", MinPressuresM.Keys);
        Find<TankNode>("tank", ReservesM.Keys.Concat(EndLevelsM.Keys));

        void Find<T>(string kind, IEnumerable<string> ids)
        {
            foreach (string id in ids)
            {
                bool found = (check.NodeIndex.TryGetValue(id, out int node) && Network.Nodes[node] is T)
                    || (check.LinkIndex.TryGetValue(id, out int link) && Network.Links[link] is T);
                Require.That(found, $"there is no {kind} '{id}'");
            }
        }
    }

    private static double RunningSpeed(PumpLink pump) =>
        pump.SpeedPattern?.Factors.Max() is > 0 and double fastest ? fastest : pump.Speed > 0 ? pump.Speed : 1;

    private static object Likeness(PumpLink pump)
    {
        static string Text(IEnumerable<double>? values) => string.Join(' ', values ?? []);
        static string Shape(NetworkCurve? curve) => Text(curve?.Points.X.Concat(curve.Points.Y));
        return (pump.From, pump.To, Shape(pump.HeadCurve), pump.PowerW, RunningSpeed(pump),
            Shape(pump.EfficiencyCurve), pump.PricePerKWh, Text(pump.PricePattern?.Factors));
    }
}

/// <summary>Pumps so alike that only the number running matters.</summary>
/// <param name="MostRunning">How many may run together.</param>
/// <param name="Speed">Their speed while they run, as a fraction of the rated one.</param>
public sealed record PumpGroup(IReadOnlyList<string> Pumps, int MostRunning, double Speed = 1);

/// <summary>A running pump stays between its least flow and the end of its curve, and keeps its NPSH margin.</summary>
/// <param name="VapourHeadM">The head above datum at which the water would boil in its inlet.</param>
public sealed record PumpLimits(
    string Pump, PumpCurve Curve, double MinFlowM3PerS, double VapourHeadM, double NpshMarginM);
