using PumpController.Bench.Link;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Tests;

public sealed class LinkTests
{
    private readonly FakeStation _station = new();
    private readonly LoopbackLink _link;
    private readonly List<(string Type, byte[] Payload)> _published = [];

    public LinkTests()
    {
        _link = new LoopbackLink(_station);
        _link.Published += (type, payload) => _published.Add((type, payload));
        Run(1);
    }

    [Fact]
    public void The_host_mirrors_every_field_of_the_status()
    {
        var random = new Random(3);
        var status = new StationStatus();
        foreach (object part in status.Pumps.Cast<object>().Append(status))
        {
            foreach (var field in part.GetType().GetFields().Where(field => !field.IsInitOnly))
            {
                field.SetValue(part, field.FieldType == typeof(bool) ? true : field.FieldType == typeof(long) ? (object)random.NextInt64() : -random.Next());
            }
        }

        status.PumpCount = Limits.MaxPumps;
        var values = new MetricValues(Quality.Good);
        values.TakeFrom(status);

        var everything = new System.Text.Json.JsonSerializerOptions(System.Text.Json.JsonSerializerOptions.Default) { IncludeFields = true };
        Assert.Equal(System.Text.Json.JsonSerializer.Serialize(status, everything), System.Text.Json.JsonSerializer.Serialize(values.ToStatus(), everything));
        Assert.Equal(Metrics.Count, Metrics.Names.OfType<string>().Distinct().Count());
    }

    [Fact]
    public void A_change_inside_the_dead_band_waits_for_the_heartbeat()
    {
        _station.Change(status => status.Values[Channel.MainHead] = -50);
        Run(2);
        Assert.Single(_published);

        Run(9);
        Assert.Equal(-50, _link.Session.Status.Values[Channel.MainHead]);

        _station.Change(status => (status.Values[Channel.MainHead], status.Qualities[Channel.Flow]) = (1, (int)Quality.Held));
        Run(1);
        Assert.Equal((1, (int)Quality.Held), (_link.Session.Status.Values[Channel.MainHead], _link.Session.Status.Qualities[Channel.Flow]));
    }

    [Fact]
    public void Loop_currents_are_live_only_while_commissioning()
    {
        _station.Change(status => status.LoopsMicroA[Channel.Flow] = 12_000);
        Run(1);
        Assert.Equal(0, _link.Session.Status.LoopsMicroA[Channel.Flow]);

        _station.Change(status => status.Commissioning = true);
        Run(1);
        Assert.Equal(12_000, _link.Session.Status.LoopsMicroA[Channel.Flow]);
    }

    [Fact]
    public void New_pumps_bring_a_new_birth_that_fits_the_buffer()
    {
        _station.Change(status => status.PumpCount = Limits.MaxPumps);
        Run(3);

        Assert.Equal(Limits.MaxPumps, _link.Session.Status.PumpCount);
        Assert.InRange(_published.Last(message => message.Type == Topics.Birth).Payload.Length, 1, PayloadWriter.MaxBytes / 2);
    }

    [Theory]
    [InlineData(CommandFlaw.Old, Reason.CommandExpired)]
    [InlineData(CommandFlaw.Repeated, Reason.CommandRepeated)]
    [InlineData(CommandFlaw.Retained, Reason.CommandRepeated)]
    [InlineData(CommandFlaw.Malformed, Reason.CommandMalformed)]
    public void A_flawed_command_is_refused_and_journalled(CommandFlaw flaw, Reason reason)
    {
        Assert.Equal(reason, _link.Command(CommandKind.Start, 0, flaw: flaw));
        Run(2);

        Assert.Empty(_station.Asked);
        Assert.Equal(reason, Assert.Single(_link.Events).Reason);
        Assert.Equal(Reason.None, _link.Command(CommandKind.Stop, 1, 5));
        Assert.Equal(["Stop 1 5"], _station.Asked);
    }

    [Fact]
    public void A_command_runs_once_whatever_resets_reconnects_or_clock_steps_follow()
    {
        byte[] command = _link.Hold(CommandKind.Start)!;
        _link.SendRaw(command);
        _link.SendRaw(command);
        Run(1);
        _link.RestartBroker();
        _link.Time.Start -= TimeSpan.FromDays(1);
        Run(3);
        _link.SendRaw(command);
        Run(1);
        Assert.Equal(Reason.CommandRepeated, _link.LastAnswer);

        _link.Attach(_station);
        Run(1);
        _link.SendRaw(command);
        Run(1);
        Assert.Equal(Reason.CommandExpired, _link.LastAnswer);
        Assert.Single(_station.Asked);
    }

    [Theory]
    [InlineData(9, Reason.None)]
    [InlineData(11, Reason.CommandExpired)]
    public void A_delayed_command_expires(int delayS, Reason answer)
    {
        byte[] command = _link.Hold(CommandKind.Start)!;
        Run(delayS);
        _link.SendRaw(command);
        Run(1);
        Assert.Equal(answer, _link.LastAnswer);
    }

    [Fact]
    public async Task The_session_gives_the_stations_answer_or_says_that_none_came()
    {
        _station.Answer = Reason.SettingsInvalid;
        Task<Reason?> refused = _link.Session.SendSettingsAsync(new byte[Limits.MaxSettingsBytes]);
        Run(1);
        _link.Broker = BrokerState.Silent;
        Task<Reason?> lost = _link.Session.SendAsync(CommandKind.Stop);
        Run(13);

        Assert.Equal(Reason.SettingsInvalid, await refused);
        Assert.True(lost.IsCompleted);
        Assert.Null(await lost);
    }

    [Fact]
    public void A_flood_of_bad_commands_does_not_fill_the_journal()
    {
        for (int i = 0; i < 500; i++)
        {
            _link.Command(CommandKind.Start, flaw: CommandFlaw.Malformed);
        }

        Assert.InRange(_station.Journalled, 1, 10);
    }

    [Fact]
    public void Events_and_recordings_stay_until_they_are_stored_and_are_dated_by_the_hosts_clock()
    {
        _link.CanStore = false;
        _station.Recording = new Recording { BootId = -3, Sequence = 9, Count = Recording.Capacity, IntervalMs = 100 };
        _station.Recording.MainHeadMm[^1] = Recording.Missing;
        for (int i = 0; i < 100; i++)
        {
            _station.Journal(value: i);
        }

        _station.Change(status => status.UptimeMs = 3_600_000);
        Run(60);
        Assert.Equal(100, _station.Unacknowledged);

        _link.CanStore = true;
        Run(15);
        Assert.Equal(Enumerable.Range(0, 100), _link.Events.Select(record => record.Value));
        Assert.InRange(_link.Time.GetUtcNow().ToUnixTimeMilliseconds() - _link.Events[0].UtcMs, 3_600_000, 3_615_000);
        Assert.Equal(Recording.Missing, Assert.Single(_link.Recordings).MainHeadMm[^1]);
        Assert.Equal((0, null), (_station.Unacknowledged, _station.Recording));
    }

    [Fact]
    public void A_relayed_value_carries_its_age_and_an_older_one_is_ignored()
    {
        _link.Relay(RelayKind.FarLevelMm, 2100, ageMs: 4000);
        _link.Relay(RelayKind.FarLevelMm, 900, ageMs: 9000);
        _link.Poll(700);
        Assert.Equal((RelayKind.FarLevelMm, 2100, 4700), _station.Relayed);
    }

    [Fact]
    public void Retries_back_off_for_a_day_and_the_link_then_recovers()
    {
        _link.Broker = BrokerState.Gone;
        _station.Journal();
        for (int second = 0; second < 86_400; second++)
        {
            _link.Poll(1000);
        }

        Assert.InRange(_link.ConnectAttempts, 1440, 2890);
        _link.Broker = BrokerState.Up;
        Run(65);
        Assert.Single(_link.Events);
    }

    [Fact]
    public void A_silent_broker_takes_the_station_offline_at_both_ends()
    {
        _link.Broker = BrokerState.Silent;
        Run(StationSession.SilentAfterMs / 1000 + 1);
        Assert.False(_link.Session.Online);
        Assert.True(_link.ConnectAttempts > 1);
    }

    [Fact]
    public void Every_will_survives_as_a_string_and_matches_its_birth()
    {
        for (int i = 0; i < 130; i++)
        {
            _link.RestartBroker();
            Run(LinkOptions.HeartbeatMs / 1000 + 2);
            Assert.True(_link.Session.Online);
        }

        var reader = new PayloadReader();
        long[] numbers =
            [.. _published.Where(message => message.Type == Topics.Birth).Select(birth => reader.Open(birth.Payload) && reader.Next() ? reader.Value : -1)];
        Assert.Equal(Enumerable.Range(1, 127), numbers.Distinct().Order().Select(number => (int)number));

        _link.Session.Receive(Topics.Death, System.Text.Encoding.UTF8.GetBytes(PayloadWriter.Will((int)numbers[^2])));
        Assert.True(_link.Session.Online);
        _link.Session.Receive(Topics.Death, System.Text.Encoding.UTF8.GetBytes(PayloadWriter.Will((int)numbers[^1])));
        Assert.False(_link.Session.Online);
    }

    [Fact]
    public void Messages_out_of_order_are_put_right_and_a_gap_brings_a_rebirth()
    {
        _link.Session.Receive(Topics.Data, Level(20, sequence: 2));
        _link.Session.Receive(Topics.Data, Level(10, sequence: 1));
        Assert.Equal(20, _link.Session.Status.Values[Channel.FarLevel]);

        _link.Session.Receive(Topics.Data, Level(40, sequence: 4));
        Run(3);
        Assert.Equal((1, 2), (_link.Session.RebirthsAsked, _published.Count(message => message.Type == Topics.Birth)));
        Assert.Equal((true, 0), (_link.Session.Online, _link.Session.Status.Values[Channel.FarLevel]));
    }

    [Fact]
    public void Damaged_messages_never_throw_and_never_command()
    {
        byte[] spent = _link.Hold(CommandKind.Start)!;
        _station.Journal();
        _station.Recording = new Recording { Count = 3, IntervalMs = 100 };
        Run(12);
        byte[][] seeds = [.. _published.Select(message => message.Payload), spent, new HostState(true, 1_700_000_000_000).Encode()];
        var random = new Random(11);
        _link.Attach(_station);
        Run(1);
        for (int i = 0; i < 20_000; i++)
        {
            byte[] bytes = [.. seeds[random.Next(seeds.Length)]];
            for (int flips = random.Next(1, 4); flips > 0; flips--)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            bytes = i % 5 == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
            HostState.Decode(bytes);
            _link.Session.Receive(i % 2 == 0 ? Topics.Birth : Topics.Data, bytes);
            Assert.InRange(_link.Session.Status.PumpCount, 0, Limits.MaxPumps);
            _link.SendRaw(bytes);
            _link.Poll(1);
        }

        Assert.Empty(_station.Asked);
        Assert.True(_link.Session.Malformed > 1000);
    }

    [Theory]
    [InlineData("{ \"timestamp\" : 12, \"online\":\n false }", false, 12)]
    [InlineData("{\"note\":\"online\",\"online\":true,\"timestamp\":1700000000000}", true, 1_700_000_000_000)]
    [InlineData("ONLINE", null, 0)]
    [InlineData("{\"online\":true,\"timestamp\":99999999999999999999999}", null, 0)]
    public void State_is_read_however_it_is_laid_out(string json, bool? online, long utcMs)
    {
        HostState? state = HostState.Decode(Ascii.BytesOf(json));
        Assert.Equal((online, utcMs), (state?.Online, state?.UtcMs ?? 0));
    }

    private static byte[] Level(int levelMm, int sequence)
    {
        var writer = new PayloadWriter(64);
        writer.Begin(1, birth: false);
        writer.Add(Metrics.FirstChannel + Channel.FarLevel, levelMm);
        return writer.End(sequence);
    }

    private void Run(int seconds)
    {
        for (int i = 0; i < 10 * seconds; i++)
        {
            _link.Poll(100);
        }
    }
}
