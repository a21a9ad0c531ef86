using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Scheduling;
using PumpController.Files.Epanet;

namespace PumpController.Networks.Tests;

public sealed class ScheduleTests
{
    internal static readonly SearchOptions Brief = new() { Effort = 0.01 };

    /// <summary>Night is cheap, and the evening dear.</summary>
    internal static readonly double[] Prices =
        [.. Enumerable.Range(0, 24).Select(h => h is >= 17 and < 21 ? 0.47 : h is >= 6 and < 22 ? 0.1 : 0.025)];

    private static ScheduleProblem Town =>
        ScheduleProblem.Of(InpFile.Read(Repository.PathTo("examples/hill-town.inp")).Network).WithPrices(Prices);

    /// <summary>The town with a tower wide enough for one start a day.</summary>
    private static ScheduleProblem WideTown => ScheduleProblem.Of(Town.Network with
    {
        Nodes = [.. Town.Network.Nodes.Select(node => node is TankNode tank ? tank with { DiameterM = 22 } : node)],
    });

    internal static Replay AssertEpanetAgrees(PumpSchedule schedule, int maxStarts)
    {
        Assert.Empty(schedule.Planned.Breaches);
        Needs.NpmPackage("epanet-js");
        using var folder = new ScratchFolder();
        var replay = Replay.Of(Needs.Program("node"), folder.Write("day.inp", new InpFile(schedule.Network).ToText()));
        Assert.Equal(schedule.Planned.Cost, replay.Cost, 1e-5 * replay.Cost);
        Assert.InRange(replay.MostStarts, 0, maxStarts);
        Assert.True(replay.KeepsTanks(), replay.Day.GetProperty("tanks").ToString());
        return replay;
    }

    [Fact]
    public void With_one_start_it_finds_the_cheapest_of_all_days()
    {
        ScheduleProblem problem = WideTown with { MaxStarts = 1 };
        Network network = problem.Network with { Times = problem.Network.Times with { DurationS = 86_400 } };
        double Cost(int from, int hours)
        {
            bool runsFirst = from == 0 || from + hours > 24;
            NetworkResult day = NetworkSolver.Run(withQuality: false, network: network with
            {
                Links = [.. network.Links.Select(link => link is PumpLink p ? p with { Closed = !runsFirst } : link)],
                Controls =
                [
                    new(new("P1", LinkStatus.Open), ControlTrigger.Time, 3600 * from),
                    new(new("P1", LinkStatus.Closed), ControlTrigger.Time, 3600 * ((from + hours) % 24)),
                ],
            });
            double[] levelsM = [.. day.States.Select(state => state.HeadM[day.NodeIndex("Tower")] - 160)];
            bool keeps = levelsM.Min() > 0.501 && levelsM.Max() < 4.999 && levelsM[^1] >= levelsM[0];
            return keeps ? day.Energy[0].Cost : double.MaxValue;
        }

        double cheapest = Enumerable.Range(0, 24).SelectMany(_ => Enumerable.Range(1, 23), Cost).Min();

        PumpSchedule schedule = Scheduler.Find(problem, Brief);

        Assert.True(schedule.Feasible);
        Assert.Equal(cheapest, schedule.Planned.Cost, 1e-4 * cheapest);
    }

    [Fact]
    public void The_present_control_costs_what_the_network_solver_finds()
    {
        Network network = Town.Network with
        {
            Times = Town.Network.Times with { DurationS = 86_400 },
            Energy = Town.Network.Energy with { DemandChargePerKW = 0.5 },
        };
        NetworkResult run = NetworkSolver.Run(network, withQuality: false);

        PumpSchedule schedule = Scheduler.Find(ScheduleProblem.Of(network), new SearchOptions { Passes = 0 });

        Assert.Equal(run.Energy[0].Cost + run.DemandCharge, schedule.Present.Cost, 0.01);
    }

    [Fact]
    public void Prices_follow_the_clock_and_leave_other_patterns_as_they_were()
    {
        Network network = InpFile.Read(Repository.PathTo("examples/hill-town.inp")).Network;
        network = network with { Times = network.Times with { StartClockS = 16 * 3600, PatternStartS = 7200 } };
        var once = new SearchOptions { Passes = 0 };

        PumpingDay before = Scheduler.Find(ScheduleProblem.Of(network), once).Present;
        PumpingDay after = Scheduler.Find(ScheduleProblem.Of(network).WithPrices(Prices), once).Present;

        Assert.Equal([.. Prices[16..], .. Prices[..16]], after.Pumps[0].PricesPerKWh);
        Assert.Equal(before.EnergyKWh, after.EnergyKWh, 0.01);
    }

    [SkippableFact]
    public void A_reserve_and_a_pressure_are_kept_in_EPANET_too()
    {
        ScheduleProblem free = Town with { MaxStarts = 3 };
        Replay loose = AssertEpanetAgrees(Scheduler.Find(free, Brief), 3);
        double reserveM = loose.LeastPressureM("Tower") + 0.3;
        double pressureM = loose.LeastPressureM("Square") + 0.5;
        Dictionary<string, double> reserve = new() { ["Tower"] = reserveM };
        Dictionary<string, double> pressure = new() { ["Square"] = pressureM };

        Replay reserved = AssertEpanetAgrees(Scheduler.Find(free with { ReservesM = reserve }, Brief), 3);
        Replay pressed = AssertEpanetAgrees(Scheduler.Find(free with { MinPressuresM = pressure }, Brief), 3);

        Assert.True(reserved.LeastPressureM("Tower") >= reserveM && reserved.Cost > loose.Cost);
        Assert.True(pressed.LeastPressureM("Square") >= pressureM && pressed.Cost > loose.Cost);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    public void Like_pumps_share_their_starts(int pumps, int maxStarts)
    {
        ScheduleProblem town = WideTown;
        PumpLink whole = town.Network.Links.OfType<PumpLink>().Single();
        var curve = new NetworkCurve("part", new([(0.05 / pumps, 68)]));
        IEnumerable<PumpLink> parts =
            Enumerable.Range(1, pumps).Select(n => whole with { Id = $"P{n}", HeadCurve = curve });
        var problem =
            ScheduleProblem.Of(town.Network with { Links = [.. town.Network.Links.Except([whole]), .. parts] });

        PumpSchedule schedule = Scheduler.Find(problem with { MaxStarts = maxStarts }, Brief);

        Assert.Single(problem.Groups);
        Assert.True(schedule.Feasible);
        Assert.All(schedule.On.Values, on =>
            Assert.InRange(Enumerable.Range(0, 24).Count(hour => on[hour] && !on[(hour + 23) % 24]), 0, maxStarts));
    }

    [Fact]
    public void It_names_the_limit_that_stands_in_the_way()
    {
        var tooHigh = new Dictionary<string, double> { ["School"] = 200 };

        Breach pressure = Scheduler.Find(Town with { MinPressuresM = tooHigh }, Brief).Planned.Breaches.Single();
        Breach starts = Scheduler.Find(Town with { MaxStarts = 0 }, Brief).Planned.Breaches.Single();

        Assert.Equal((LimitKind.Pressure, "School"), (pressure.Kind, pressure.Element));
        Assert.Equal((LimitKind.Starts, "P1"), (starts.Kind, starts.Element));
    }

    [Fact]
    public void A_search_that_its_time_limit_ends_is_repeated_by_its_passes()
    {
        TimeSpan limit = TimeSpan.FromMilliseconds(100);
        var slowed = new SearchOptions { TimeLimit = limit, Progress = _ => Thread.Sleep(limit / 3) };

        PumpSchedule cut = Scheduler.Find(Town, slowed);
        PumpSchedule again = Scheduler.Find(Town, new SearchOptions { Passes = cut.Passes });

        Assert.Equal(cut.On["P1"], again.On["P1"]);
        Assert.Equal(cut.Planned.Cost, again.Planned.Cost);
        Assert.True(Scheduler.Find(Town, new SearchOptions { TimeLimit = TimeSpan.Zero }).TimedOut);
    }

    [Fact]
    public void Unknown_names_are_refused()
    {
        var nowhere = new Dictionary<string, double> { ["Market"] = 1 };

        DesignException refusal =
            Assert.Throws<DesignException>(() => Scheduler.Find(Town with { ReservesM = nowhere }));

        Assert.Equal("there is no tank 'Market'", refusal.Message);
    }

    /// <summary>The benchmark runs all three published cases at the usual effort.</summary>
    [SkippableTheory]
    [InlineData(1, 391_698)]
    [InlineData(3, 357_554)]
    public void Anytown_reaches_its_published_cost(int maxStarts, double cents)
    {
        Network network = InpFile.Read(Needs.ReferenceFile("schedules/anytown-modified.inp")).Network;
        var pressuresM = new Dictionary<string, double> { ["55"] = 42, ["90"] = 51, ["170"] = 30 };
        ScheduleProblem problem =
            ScheduleProblem.Of(network) with { MaxStarts = maxStarts, MinPressuresM = pressuresM };

        Replay replay = AssertEpanetAgrees(Scheduler.Find(problem, new SearchOptions { Effort = 0.15 }), maxStarts);

        Assert.InRange(replay.Cost, 0, cents + 0.5);
        Assert.All(pressuresM, least => Assert.True(replay.LeastPressureM(least.Key) >= least.Value));
    }
}
