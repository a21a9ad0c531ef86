using PumpController.Design.Demand;
using PumpController.Design.Scheduling;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using static PumpController.Networks.Tests.ScheduleTests;

namespace PumpController.Networks.Tests;

public sealed class SystemScheduleTests
{
    private const string Economics = """

        economics:
          interest: 8 %
          life: 30 years
          tariff:
            - {from: '6:00', hours: 11 h, price: 0.1}
            - {hours: 4 h, price: 0.5}
            - {hours: 1.5 h, price: 0.1}
            - {from: '22:30', hours: 7.5 h, price: 0.02}
        """;

    private static SystemFile Example(string name, string more = "") =>
        SystemFile.Parse(name, File.ReadAllText(Repository.PathTo($"examples/{name}")) + more);

    private static PumpSchedule Find(ScheduleProblem problem) => Scheduler.Find(problem.WithPrices(Prices), Brief);

    [SkippableFact]
    public void A_cascade_costs_less_than_on_its_levels_and_keeps_its_reserves()
    {
        ScheduleProblem problem = SystemSchedule.Problem(Example("tichy-haf-cascade.yaml", Economics));

        PumpSchedule schedule = Scheduler.Find(problem with { MaxStarts = 2 }, new SearchOptions { Effort = 0.03 });

        Assert.True(schedule.Planned.Cost < schedule.Present.Cost);
        Assert.All(schedule.Planned.Tanks, tank => Assert.InRange(tank.LevelsM.Min(), 0.72, 6));
        Assert.DoesNotContain(Enumerable.Range(0, 24), hour => problem.Groups[0].Pumps.All(p => schedule.On[p][hour]));
        AssertEpanetAgrees(schedule, 2);
    }

    [Fact]
    public void A_tariff_is_placed_on_the_clock()
    {
        SystemFile file = Example("bouira-f5.yaml", Economics);

        IReadOnlyList<double> prices = file.System.Brief.Economics!.Tariff.HourlyPricesPerKWh();
        InputException overlap =
            Assert.Throws<InputException>(() => Example("bouira-f5.yaml", Economics.Replace("22:30", "21:00")));

        int[] hours = [5, 6, 17, 21, 22, 23];
        Assert.Equal([0.02, 0.1, 0.5, 0.1, 0.06, 0.02], hours.Select(hour => prices[hour]));
        Assert.Contains("overlap", overlap.Message);
    }

    [Fact]
    public void A_day_starts_at_any_hour_from_given_levels_and_demand()
    {
        WaterSystem system = Example("bouira-f5.yaml").System;
        Tank tank = system.Tank("RM") with
        {
            LevelM = 2.5,
            InflowM3PerS = 0,
            OutflowM3PerS = 0.003,
            Pattern = HourlyPattern.Window(4, 17),
        };

        PumpSchedule schedule = Find(SystemDay.Of(system.With(tank), startHour: 16));

        // The first hour draws nothing, and the next four, at the dearest price, draw the whole day's water.
        IReadOnlyList<double> levelsM = schedule.Planned.Tanks.Single().LevelsM;
        Assert.True(schedule.Feasible);
        Assert.Equal((25, 2.5), (levelsM.Count, levelsM[0]));
        Assert.Equal([false, false, false, false], schedule.On["F5-pump.P1"].Skip(1).Take(4));
        Assert.Equal(0.003 * 86_400 / tank.AreaM2, levelsM[1] - levelsM[5], 1e-3);
    }

    [Fact]
    public void A_yield_is_kept_by_a_valve_and_else_stands_in_the_way()
    {
        WaterSystem system = Example("bouira-f5.yaml").System;
        Station station = system.Stations.Single();
        Tank hole = system.Tank(station.SuctionTank);
        system = system.With(hole with { Aquifer = hole.Aquifer! with { YieldM3PerS = 0.012 } });
        Valve valve = Example("tichy-haf-cascade.yaml").System.Stations[0].Valve!;

        PumpSchedule eased = Find(SystemDay.Of(system.With(station with { Valve = valve })));
        PumpSchedule bare = Find(SystemDay.Of(system.With(station with { Valve = null })));

        PumpDay pump = eased.Planned.Pumps[0];
        Assert.True(eased.Feasible);
        Assert.Equal(0.012, pump.VolumeM3 / pump.RunShares.Sum() / 3600, 1e-5);
        Assert.False(bare.Feasible);
        Assert.All(bare.Planned.Breaches, breach => Assert.Equal(LimitKind.Yield, breach.Kind));
    }

    [Fact]
    public void A_pump_set_too_high_is_stopped_by_its_NPSH()
    {
        WaterSystem system = Example("tichy-haf-cascade.yaml").System;
        Station high = system.Station("SR1-pumps") with { AxisM = 256 };

        PumpSchedule schedule = Scheduler.Find(SystemDay.Of(system.With(high)), new SearchOptions { Effort = 0.03 });

        Assert.False(schedule.Feasible);
        Assert.All(schedule.Planned.Breaches, breach => Assert.Equal(LimitKind.Npsh, breach.Kind));
    }
}
