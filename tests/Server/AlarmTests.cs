using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using PumpController.Protocol;
using PumpController.Server.Alarms;

namespace PumpController.Server.Tests;

public sealed class AlarmTests : IAsyncLifetime, IAsyncDisposable
{
    private readonly SimulatedHost _host = new();
    private FakeStation _station = null!;

    private string Shown => string.Join(", ", _host.Core.Alarms.Standing().Select(alarm => $"{alarm.Name} {alarm.State}{(alarm.FirstCause ? " first" : "")}"));

    public Task InitializeAsync()
    {
        _station = _host.Link("S0", new FakeStation());
        _host.Run(2);
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public void An_alarm_ends_only_when_it_has_both_cleared_and_been_acknowledged()
    {
        Assert.Equal("Burst Unacknowledged first", Show(Reason.Burst));
        Assert.Equal("Burst Acknowledged first", Act(AlarmAction.Acknowledge));
        Assert.Equal("", Show());

        Show(Reason.Burst);
        Assert.Equal("Burst ReturnedUnacknowledged first", Show());
        var detail = Api.StationDetail.Of(_host.Core.Fleet.All[0], _host.Core.Alarms.Standing(), Reports.Language.English);
        Assert.Equal("Main burst (cleared)", detail.Summary.GravestAlarm);
        Assert.Equal("", Act(AlarmAction.Acknowledge));
    }

    [Fact]
    public async Task Shelving_outlives_a_restart_ends_on_time_and_sends_the_station_nothing()
    {
        Show(Reason.Burst);
        Act(AlarmAction.Acknowledge);
        Assert.Equal("Burst Shelved first", Act(AlarmAction.Shelve));
        await _host.RestartAsync();
        _host.Run(595);
        Assert.Equal("Burst Shelved first", Shown);

        _host.Run(10);
        Assert.Equal("Burst Unacknowledged first", Shown);
        Assert.Empty(_station.Asked);
    }

    [Fact]
    public void An_alarm_that_is_out_of_service_comes_and_goes_unannounced()
    {
        Show(Reason.Burst);
        Act(AlarmAction.RemoveFromService);
        int announced = 0;
        _host.Core.Alarms.Announced += _ => announced++;
        Show();
        Assert.Equal(("Burst OutOfService first", 0), (Show(Reason.Burst), announced));
        Assert.Equal(("Burst Unacknowledged first", 1), (Act(AlarmAction.ReturnToService), announced));
    }

    [Fact]
    public void A_power_cut_is_one_alarm_and_what_outlasts_it_comes_forward()
    {
        _station.Change(status => status.Pumps[1].Faults = Faults.Bit(Reason.MotorFailed));
        Assert.Equal("PowerFailed Unacknowledged first, P2.MotorFailed Suppressed, SensorFailed Suppressed", Show(Reason.PowerFailed, Reason.SensorFailed));
        Assert.Equal("PowerFailed ReturnedUnacknowledged first, P2.MotorFailed Unacknowledged", Show());
    }

    [Fact]
    public void A_power_cut_does_not_take_away_an_alarm_that_waits_to_be_acknowledged()
    {
        Show(Reason.SensorFailed);
        Show();
        Show(Reason.PowerFailed, Reason.SensorFailed);
        Assert.Equal("PowerFailed ReturnedUnacknowledged first, SensorFailed ReturnedUnacknowledged", Show());
    }

    [Fact]
    public async Task Changes_within_one_millisecond_are_logged_and_queued_for_the_webhook_in_order()
    {
        var webhook = new Webhook(new WebhookOptions(new Uri("http://127.0.0.1/")), _host.Database, _host.Core.Writer, _host.Time, NullLogger.Instance);
        _host.Core.Alarms.Announced += webhook.Announce;
        bool[] changes = [.. Enumerable.Range(0, 20).Select(i => i % 2 == 0)];
        Array.ForEach(changes, active => _host.Core.Alarms.Set("S0", "Burst", active));
        await _host.Core.Writer.FlushAsync();

        Assert.Equal(changes.Reverse(), _host.Core.Alarms.Log(new("S0", Clock.MaxUtcMs, 100)).Select(change => change.State == AlarmState.Unacknowledged));
        Assert.Equal(changes, _host.Database.Query<string>("SELECT body FROM notifications ORDER BY utc_ms, id").Select(body => !body.Contains("(cleared)")));
    }

    [Fact]
    public async Task Each_overflow_of_a_journal_is_alarmed_once_though_the_host_was_down()
    {
        foreach ((int dropped, string shown) in new[] { (3, "EventsDropped ReturnedUnacknowledged"), (3, ""), (8, "EventsDropped ReturnedUnacknowledged") })
        {
            _station.Change(status => status.EventsDropped = dropped);
            await _host.RestartAsync();
            _host.Run(10);
            Assert.Equal(shown, Shown);
            _host.Core.Alarms.Act("S0", Alarm.EventsDropped, AlarmAction.Acknowledge, "someone");
        }
    }

    [Fact]
    public async Task A_host_that_has_just_started_waits_out_the_stations_longest_back_off()
    {
        _host.Unlink("S0");
        await _host.RestartAsync();
        _host.Run(60);
        Assert.Equal("Silent Suppressed", Shown);

        _host.Run(20);
        Assert.Equal("Silent Unacknowledged", Shown);
    }

    [Fact]
    public void A_silent_station_is_an_alarm_and_keeps_those_that_it_had()
    {
        _host.Run(75, stepMs: 5000);
        Show(Reason.NpshLow);
        _host.Unlink("S0");
        _host.Run(70);
        Assert.Equal("Silent Unacknowledged, NpshLow Unacknowledged first", Shown);
    }

    [Fact]
    public async Task A_lost_broker_is_one_alarm_and_a_fault_that_came_and_went_meanwhile_is_not_missed()
    {
        _host.BrokerUp = false;
        _host.Run(60);
        _station.Journal(EventKind.FaultRaised, Reason.NoPressure, pump: 0, value: 1);
        Assert.Equal("BrokerLost Unacknowledged, Silent Suppressed", Shown);

        _host.BrokerUp = true;
        await _host.RunUntilAsync(() => _station.Unacknowledged == 0);
        Assert.Equal("BrokerLost ReturnedUnacknowledged, P1.NoPressure ReturnedUnacknowledged first", Shown);
    }

    [Theory]
    [InlineData(true, "Burst Unacknowledged first")]
    [InlineData(false, "Burst ReturnedUnacknowledged first")]
    public async Task A_fault_that_cleared_and_came_back_unseen_is_acknowledged_anew_and_bears_its_own_time(
        bool stands, string shown)
    {
        Show(Reason.Burst);
        Act(AlarmAction.Acknowledge);
        _host.BrokerUp = false;
        _host.Run(30);
        long cameBackMs = _host.NowMs;
        _station.Journal(EventKind.FaultRaised, Reason.Burst, value: 1, utcMs: cameBackMs);
        _station.Change(status => status.Faults = stands ? status.Faults : 0);
        _host.Run(30);

        _host.BrokerUp = true;
        await _host.RunUntilAsync(() => _station.Unacknowledged == 0);
        Assert.Contains(shown, Shown);
        Assert.Equal(cameBackMs, _host.Core.Alarms.Standing().Single(alarm => alarm.Name == "Burst").RaisedMs);
    }

    [Fact]
    public async Task A_fault_that_began_while_the_host_was_down_bears_the_time_at_which_it_began()
    {
        long beganMs = _host.NowMs;
        _station.Journal(EventKind.FaultRaised, Reason.Burst, utcMs: beganMs);
        _station.Change(status => status.Faults = Faults.Bit(Reason.Burst));
        _host.Time.Advance(Clock.HourMs);
        await _host.RestartAsync();
        await _host.RunUntilAsync(() => _station.Unacknowledged == 0);
        Assert.Equal(beganMs, _host.Core.Alarms.Standing().Single(alarm => alarm.Name == "Burst").RaisedMs);
    }

    [Fact]
    public void What_commissioning_provokes_calls_nobody_unless_it_is_left_standing()
    {
        List<string> announced = [];
        _host.Core.Alarms.Announced += alarm => announced.Add(alarm.Name);
        foreach (Reason fault in new[] { Reason.Burst, Reason.EmergencyStop })
        {
            _host.Core.Alarms.Observe("S0", new StationStatus { Faults = Faults.Bit(fault) }, test: true);
        }

        Assert.Equal("EmergencyStop Acknowledged", Shown);
        _host.Core.Alarms.EndTests("S0");
        Assert.Equal(("EmergencyStop Unacknowledged", "EmergencyStop"), (Shown, Assert.Single(announced)));
    }

    [Fact]
    public void Absurd_values_from_a_station_break_neither_its_views_nor_its_alarms()
    {
        var random = new Random(4);
        int Any() => random.GetItems([int.MinValue, -1, 0, 1, 1000, 48_000, int.MaxValue], 1)[0];
        for (int round = 0; round < 40; round++)
        {
            _station.Change(status =>
            {
                Enumerable.Range(0, Channel.Count).ToList().ForEach(channel => status.Values[channel] = Any());
                (status.PumpCount, status.Faults, status.FirstCause) = (random.Next(Limits.MaxPumps + 1), random.NextInt64(), (Reason)Any());
                (status.Pumps[0].Step, status.Pumps[0].Mode, status.Pumps[0].SpeedPermille, status.Pumps[0].FlowMlPerS) =
                    (PumpStep.Running, (PumpMode)Any(), Any(), Any());
            });
            _host.Run(200, stepMs: 5000);

            Stations.FleetStation station = _host.Core.Fleet.All[0];
            JsonSerializer.Serialize(Api.StationDetail.Of(station, _host.Core.Alarms.Standing(), Reports.Language.French), Api.Wire.Json);
            JsonSerializer.Serialize(station.Meter.Assess(station.Session.Status), Api.Wire.Json);
        }

        Show(Reason.Burst);
        Assert.Equal("Burst", Assert.Single(_host.Core.Alarms.Standing(), alarm => alarm.Active).Name);
    }

    [Fact]
    public async Task A_webhook_is_signed_and_retried_across_a_restart_until_it_is_taken()
    {
        using var receiver = new HttpListener { Prefixes = { $"http://127.0.0.1:{Service.FreePort()}/" } };
        receiver.Start();
        var options = new WebhookOptions(new Uri(receiver.Prefixes.Single())) { Secret = "shared", Language = Reports.Language.French };
        Webhook NewWebhook() => new(options, _host.Database, _host.Core.Writer, _host.Time, NullLogger.Instance);
        _host.Core.Alarms.Announced += NewWebhook().Announce;
        Show(Reason.Burst, Reason.ValveSwitchWrong);
        await _host.RestartAsync();

        using var stop = new CancellationTokenSource();
        Task sending = NewWebhook().RunAsync(stop.Token);
        List<string> bodies = [];
        foreach (int status in new[] { 503, 200 })
        {
            HttpListenerContext call = await receiver.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(2));
            bodies.Add(await new StreamReader(call.Request.InputStream).ReadToEndAsync());
            Assert.Equal("sha256=" + Convert.ToHexStringLower(HMACSHA256.HashData("shared"u8, Encoding.UTF8.GetBytes(bodies[^1]))),
                call.Request.Headers[Webhook.SignatureHeader]);
            call.Response.StatusCode = status;
            call.Response.Close();
        }

        await Wait.UntilAsync(() => _host.Database.Query<string>("SELECT id FROM notifications").Count == 0);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
        Assert.Equal("S0 · Rupture de la conduite", JsonDocument.Parse(Assert.Single(bodies.Distinct())).RootElement.GetProperty("text").GetString());
    }

    private string Show(params Reason[] faults)
    {
        _station.Change(status => (status.Faults, status.FirstCause) = (faults.Sum(Faults.Bit), faults.FirstOrDefault()));
        _host.Run(1);
        return Shown;
    }

    private string Act(AlarmAction action)
    {
        Assert.NotNull(_host.Core.Alarms.Act("S0", "Burst", action, "someone", TimeSpan.FromMinutes(10)));
        return Shown;
    }
}
