using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.Monthly;
using PumpController.Server.Performance;
using PumpController.Server.Planning;
using PumpController.Server.Stations;

namespace PumpController.Server.Tests;

/// <summary>The host plans a real firmware's day, and reports its month.</summary>
public sealed class PlanAndReportTests
{
    private static readonly string Text =
        File.ReadAllText(Repository.PathTo("tests/Bench/Field/planned-borehole.yaml"));

    private static readonly Lazy<StationPlan> Village =
        new(() => StationPlan.Derive(StationSite.Of(SystemFile.Parse("plan.yaml", Text), "village")));

    [Fact]
    public async Task The_host_sends_its_plan_and_sends_it_again_after_a_reset()
    {
        await using var host = new SimulatedHost(Text);
        (SimulatedStation station, Action<double> run) = Link(host, Village.Value.Site);
        FleetStation village = host.Core.Fleet.All[0];
        PlanState State() => PlanView.Of(village, host.Core.Plans.OutlookOf("village"), "DA", Language.English).State;
        run(10);
        host.Core.Plans.Plan(default);
        Assert.Equal(PlanState.Awaited, State());

        await host.Core.Settings.RememberAsync(village, Village.Value);
        host.Core.Plans.Plan(default);
        run(5);
        Assert.Equal(PlanState.Followed, State());

        station.Board.Reset();
        run(15);
        Assert.Equal(PlanState.NotFollowed, State());
        run(60);
        Assert.Equal(PlanState.Followed, State());
    }

    [Fact]
    public void A_station_with_a_key_takes_a_plan_only_if_it_is_signed()
    {
        byte[] key = SHA256.HashData("plan"u8);
        var link = new BareLink(options => options.Key = key);
        link.Session.UseKeys(key, []);
        link.TellState(true, link.UtcMs);
        link.Run(1);
        byte[] genuine = link.Hold(() => link.Session.SendPlanAsync(new DayPlan().Encode()));

        link.Deliver(BareLink.Unsigned(genuine));
        link.Run(1);
        Assert.Equal(1, link.Session.Refused);
        link.Deliver(genuine);
        link.Run(1);
        Assert.Equal(1, link.Session.Refused);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_report_counts_what_the_plant_did_in_each_period_and_says_what_was_metered(bool metered)
    {
        string text = metered ? Text : Text.Replace("    control:", "    sensors: {without: [flow]}\n    control:");
        await using var host = new SimulatedHost(text);
        StationSettings settings = SettingsCodec.Decode(Village.Value.Encoded)!;
        settings.SensorHigh[Channel.Flow] = metered
            ? settings.SensorHigh[Channel.Flow]
            : settings.SensorLow[Channel.Flow];

        // The night's price begins at 22:30, a quarter of an hour into the run.
        host.Time.Advance(
            (int)((22 * Clock.HourMs + 15 * Clock.MinuteMs - host.NowMs % Clock.DayMs + Clock.DayMs) % Clock.DayMs));
        (SimulatedStation station, Action<double> run) = Link(host, Village.Value.Site, settings);
        (double[] volumesM3, double shaftKWh) = (new double[2], 0);
        for (int second = 0; second < 1500; second++)
        {
            run(1);
            volumesM3[second < 900 ? 0 : 1] += station.Plant.Header!.PumpedFlowM3PerS;
            shaftKWh += station.Plant.Pumps[0].Energised ? station.Plant.Pumps[0].Pump.ShaftPowerW / 3.6e6 : 0;
        }

        FleetStation village = host.Core.Fleet.All[0];
        DateOnly today = DateOnly.FromDateTime(host.Time.GetUtcNow().UtcDateTime);
        MonthTotals Month() => host.Core.Months.Read(village, today.AddDays(1 - today.Day));
        await Wait.UntilAsync(() => Month() is { Starts: 1, RunS: > 1300 });

        MonthTotals month = Month();
        Assert.Equal(
            ["06:00–17:00", "17:00–21:00", "21:00–22:30", "22:30–06:00"], month.Periods.Select(period => period.Hours));
        Assert.Equal(1, month.Periods[2].VolumeM3 / volumesM3[0], 0.03);
        Assert.Equal(1, month.Periods[3].VolumeM3 / volumesM3[1], 0.03);
        Assert.Equal(1, month.EnergyKwh * Yardstick.MotorEfficiency / shaftKWh, 0.03);
        Assert.Equal(
            0.0981 * month.Periods[2].EnergyKwh + 0.0248 * month.Periods[3].EnergyKwh, month.Cost!.Value, 1e-9);
        Assert.Equal(1, month.KwhPerM3!.Value / month.DesignKwhPerM3!.Value, 0.05);
        Assert.Equal(
            (metered ? 1 : 0, 0), (Math.Round(month.VolumeMeteredShare!.Value, 3), month.EnergyMeteredShare!.Value));
    }

    [Fact]
    public async Task The_report_is_served_for_a_station_or_the_fleet_and_as_a_french_table()
    {
        using var host = new TestHost();
        await host.InitializeAsync();
        EventRecord Entry(int sequence, EventKind kind, Reason reason, int value) => new()
        {
            BootId = 7,
            Sequence = sequence,
            UtcMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
            Kind = kind,
            Reason = reason,
            Pump = -1,
            Value = value,
        };
        await host.Host.Core.Journal.StoreAsync("S1",
        [
            Entry(1, EventKind.FaultRaised, Reason.Spill, 0), Entry(2, EventKind.SpillTimed, Reason.None, 90),
            Entry(3, EventKind.SpillEstimated, Reason.None, 2500),
        ]);
        await host.Host.Core.Journal.StoreAsync("S1", [Entry(4, EventKind.FaultRaised, Reason.Spill, 0)], test: true);
        using HttpClient client = host.Client(Role.Viewer);

        JsonElement fleet = (await host.GetAsync("/api/report")).GetProperty("fleet");
        string[] lines =
            (await client.GetStringAsync("/api/report?station=S1&format=csv&lang=fr")).Trim().Split("\r\n");

        Assert.Equal((1, 2.5), (fleet.GetProperty("spills").GetInt32(), fleet.GetProperty("spilt_m3").GetDouble()));
        Assert.Contains("Volume déversé, estimé (m³)", lines[0]);
        Assert.EndsWith(";0;1;1;1,5;2,5;0", lines[^1]);
        Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("/api/report?month=2030-13")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/api/report?station=S9")).StatusCode);
        await host.DisposeAsync();
    }

    private static (SimulatedStation Station, Action<double> Run) Link(
        SimulatedHost host, StationSite site, StationSettings? settings = null)
    {
        var station = new SimulatedStation(site, settings ?? Village.Value.Settings);
        station.Board.UtcMs = host.NowMs;
        host.Link("village", station.Board.Firmware);
        station.Board.Booted += firmware => host.Link("village", firmware);
        return (station, seconds => host.Run(seconds, eachStep: () => station.Run(0.5)));
    }
}
