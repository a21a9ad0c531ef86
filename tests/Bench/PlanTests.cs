using PumpController.Bench.Planning;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>A station under a plan, and the host's planner, on a village borehole with a probe in its tower.</summary>
public sealed class PlanTests
{
    private const long HourMs = DayPlan.HourMs;

    // Midnight on 1 January 2030.
    private const long MidnightMs = 1_893_456_000_000;

    private static readonly string Text =
        File.ReadAllText(Repository.PathTo("tests/Bench/Field/planned-borehole.yaml"));

    private static StationPlan Village => Plans.From(Text);

    [Fact]
    public void A_pump_waits_as_planned_and_runs_when_its_hour_comes()
    {
        SimulatedStation station = Waiting(towerM: 2);
        Assert.Equal(Reason.PlanWaits, Status(station).Pumps[0].Reason);

        station.Board.UtcMs += HourMs;
        station.Run(60);
        Assert.Equal(PumpStep.Running, Status(station).Pumps[0].Step);
    }

    [Fact]
    public void No_plan_holds_a_pump_back_below_the_floor() =>
        Assert.Equal(PumpStep.Running, Status(Waiting(towerM: 0.95)).Pumps[0].Step);

    [Theory]
    [InlineData("no clock")]
    [InlineData("clock stepped back")]
    [InlineData("expired")]
    [InlineData("clock stopped")]
    [InlineData("reset")]
    [InlineData("withdrawn")]
    public void A_station_goes_back_to_its_own_levels(string why)
    {
        SimulatedStation station = Waiting(towerM: 2, lifeMs: 600_000);
        long utcMs = why switch
        {
            "no clock" => 0,
            "clock stepped back" => station.Board.UtcMs - 24 * HourMs,
            "expired" => station.Board.UtcMs + 600_000,
            _ => station.Board.UtcMs,
        };
        if (why == "reset")
        {
            station.Board.Reset();
        }
        else if (why == "withdrawn")
        {
            station.Board.Firmware.OfferPlan(new DayPlan().Encode());
        }

        for (int scan = 0; scan < (why == "clock stopped" ? 4000 : 2000); scan++)
        {
            station.Board.UtcMs = utcMs - Limits.ScanMs;
            station.Step();
        }

        Assert.Equal((0, PumpStep.Running), (Status(station).PlanId, Status(station).Pumps[0].Step));
    }

    [Fact]
    public void A_plan_that_is_damaged_old_or_for_other_pumps_is_refused_and_the_last_stays()
    {
        SimulatedStation station = Waiting(towerM: 2);
        (int id, long nowMs) = (Status(station).PlanId, station.Board.UtcMs);
        Reason Offer(Action<DayPlan> spoil)
        {
            DayPlan plan = WaitThenRun(nowMs, HourMs);
            spoil(plan);
            return station.Board.Firmware.OfferPlan(plan.Encode());
        }

        Assert.Equal(
            Reason.CommandMalformed, station.Board.Firmware.OfferPlan(WaitThenRun(nowMs, HourMs).Encode()[..^1]));
        Assert.Equal(Reason.CommandMalformed, Offer(plan => plan.StopLevelsMm[3] = 0));
        Assert.Equal(Reason.CommandMalformed, Offer(plan => plan.ExpiresUtcMs += 48 * HourMs));
        Assert.Equal(Reason.CommandMalformed, Offer(plan =>
            (plan.Stages, plan.StartLevelsMm, plan.StopLevelsMm) = (2, new int[48], [.. Enumerable.Repeat(1, 48)])));
        Assert.Equal(
            Reason.CommandExpired, Offer(plan => (plan.FromUtcMs, plan.ExpiresUtcMs) = (nowMs - 2, nowMs - 1)));
        station.Run(1);
        Assert.Equal(id, Status(station).PlanId);
    }

    [Theory]
    [InlineData("far_level: probe", "far_level: floats", "does not follow one")]
    [InlineData("economics:", "#", "needs the price")]
    public void A_plan_needs_a_far_level_and_a_price(string old, string now, string said)
    {
        string text = old == "economics:"
            ? Text[..Text.IndexOf(old, StringComparison.Ordinal)]
            : Text.Replace(old, now);

        Assert.Contains(said, Assert.Throws<InputException>(() => SystemFile.Parse("plan.yaml", text)).Message);
    }

    [Fact]
    public void The_planner_avoids_the_peak_and_plans_again_only_for_a_stray_or_a_new_day()
    {
        Planner planner = NewPlanner(Text);
        Outlook outlook = planner.Outlook = Due(planner, 10, 2.5)!.Solve(CancellationToken.None);
        StationDay day = outlook.Days["village"];
        double ExpectedM(int hour) => day.LevelsM[hour - 10];

        Assert.Equal([0, 0, 0, 0], day.Pumps.Skip(7).Take(4));
        Assert.All(day.LevelsM, levelM => Assert.InRange(levelM, Village.Settings.PlanFloorMm / 1000.0, 4));
        Assert.Null(Due(planner, 11, ExpectedM(11) - 0.1));
        Assert.NotNull(Due(planner, 12, ExpectedM(12) - 0.4));
        Assert.NotNull(Due(planner, 23, ExpectedM(23)));
    }

    [Fact]
    public void A_demand_that_the_pump_cannot_meet_gives_no_plan_and_says_why()
    {
        Outlook outlook = Due(NewPlanner(Text.Replace("outflow: 8 m3/h", "outflow: 25 m3/h")), 10, 2.5)!.Solve(default);

        Assert.Empty(outlook.Days);
        Assert.Contains("tower", outlook.Obstacle!.English);
    }

    [Fact]
    public void The_forecast_learns_each_hours_demand_from_the_tanks_balance()
    {
        var forecast = new DemandForecast(Village.Site.FarTank!, Enumerable.Repeat(0.002, 24));
        double levelM = 2;
        for (long nowMs = MidnightMs; nowMs <= MidnightMs + 10 * 24 * HourMs; nowMs += 60_000)
        {
            forecast.Observe(nowMs, levelM, pumpedInM3PerS: 0.002);
            levelM += (0.002 - (nowMs / HourMs % 2 == 0 ? 0.003 : 0.001)) * 60 / 25;
        }

        Assert.Equal(0.003, forecast.HourlyM3PerS()[6], 1e-4);
        Assert.Equal(0.001, forecast.HourlyM3PerS()[7], 1e-4);
    }

    private static Planner NewPlanner(string text)
    {
        SystemFile file = SystemFile.Parse("plan.yaml", text);
        PlannedSystem planned = PlannedSystem.Of([(StationSite.Of(file, "village"), file.System)])[0];
        return new Planner(planned, file.System.Brief.Economics!.Tariff.HourlyPricesPerKWh());
    }

    private static DayProblem? Due(Planner planner, int hour, double towerM)
    {
        var status = new StationStatus();
        (status.Values[Channel.FarLevel], status.Qualities[Channel.FarLevel]) =
            ((int)(1000 * towerM), (int)Quality.Good);
        planner.Observe(MidnightMs + hour * HourMs, _ => status);
        return planner.Due(MidnightMs + hour * HourMs, _ => Village.Settings);
    }

    private static StationStatus Status(SimulatedStation station) => station.Controller.Describe()!;

    // In its first hour it would let the tower empty. After that it fills it.
    private static DayPlan WaitThenRun(long fromUtcMs, long lifeMs) => new()
    {
        FromUtcMs = fromUtcMs,
        ExpiresUtcMs = fromUtcMs + lifeMs,
        Stages = 1,
        StartLevelsMm = [0, .. Enumerable.Repeat(3500, 23)],
        StopLevelsMm = [100, .. Enumerable.Repeat(3700, 23)],
    };

    private static SimulatedStation Waiting(double towerM, long lifeMs = 26 * HourMs)
    {
        var station = new SimulatedStation(Village.Site.AtLevels(null, towerM), Village.Settings);
        station.Plant.HoldLevels();
        station.Run(1);
        Assert.Equal(Reason.None, station.Board.Firmware.OfferPlan(WaitThenRun(station.Board.UtcMs, lifeMs).Encode()));
        station.Run(240);
        return station;
    }
}
