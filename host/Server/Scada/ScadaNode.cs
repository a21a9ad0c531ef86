using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.Stations;

namespace PumpController.Server.Scada;

/// <summary>
/// The host as a Sparkplug edge node for other SCADA systems, with each station as a device. What they write is
/// checked against a role, audited and signed, as a command from the pages is.
/// </summary>
internal sealed class ScadaNode(Fleet fleet, AlarmBoard alarms, Audit audit, HostOptions options)
{
    public const int ReportMs = 1000;

    public const string DeviceBirth = "DBIRTH";
    public const string DeviceData = "DDATA";
    public const string DeviceDeath = "DDEATH";
    public const string DeviceCommand = "DCMD";

    private const string Address = "MQTT";
    private const int SequenceCount = 256;

    private readonly Dictionary<string, List<Tag>> _sent = [];
    private readonly ConcurrentDictionary<string, string> _answers = [];
    private readonly ConcurrentDictionary<(string Station, string Tag), bool> _written = [];
    private readonly Allowance _refusalsAudited = new(options.Time, burst: 20, gapMs: 3000);
    private int _birthWanted = 1;
    private int _sequence;

    /// <summary>Where the node is asked for a birth.</summary>
    public string CommandTopic => Topic(options, Topics.Command);

    /// <summary>A topic of the node, or of one of its devices.</summary>
    public static string Topic(HostOptions options, string type, string? station = null) =>
        Topics.Node(options.Group, type, options.HostId) + (station is null ? "" : $"/{station}");

    public static bool IsRebirth(byte[] payload)
    {
        var reader = new PayloadReader();
        return reader.Open(payload) && reader.Next() && reader.NameIs(Metrics.Names[Metrics.Rebirth]) && reader.IsNumber
            && !reader.Next();
    }

    public void AskForBirth() => Interlocked.Exchange(ref _birthWanted, 1);

    public MqttApplicationMessage Death(long birthDeathSequence) => new()
    {
        Topic = Topic(options, Topics.Death),
        PayloadSegment = Tag.Payload(options.Time.UtcMs(), null, [Tag.BirthDeathSequence(birthDeathSequence)]),
        QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
    };

    /// <summary>The messages that are due, in order. Call it from one thread, every <see cref="ReportMs"/>.</summary>
    public IEnumerable<MqttApplicationMessage> Report(long birthDeathSequence)
    {
        if (Interlocked.Exchange(ref _birthWanted, 0) == 1)
        {
            _sent.Clear();
            _sequence = 0;
            Tag rebirth = new(Metrics.Names[Metrics.Rebirth], false) { Writable = true };
            yield return Message(Topics.Birth, null, [Tag.BirthDeathSequence(birthDeathSequence), rebirth]);
        }

        foreach (FleetStation station in fleet.All)
        {
            if (NewsOf(station) is { } message)
            {
                yield return message;
            }
        }
    }

    /// <summary>Takes a write to a station's tags. Returns false if the topic is not one for that.</summary>
    /// <param name="writer">Whose rights it has, or null if nobody's.</param>
    public bool TakeWrite(string topic, byte[] payload, Account? writer)
    {
        string start = Topic(options, DeviceCommand, "");
        if (!topic.StartsWith(start, StringComparison.Ordinal) || fleet.Find(topic[start.Length..]) is not { } station)
        {
            return false;
        }

        var reader = new PayloadReader();
        var commands = StationTags.Commands(station.Session.Status.PumpCount).ToList();
        for (bool whole = reader.Open(payload); whole && reader.Next();)
        {
            int index = commands.FindIndex(command => reader.NameIs(command.Name));
            if (index >= 0 && reader is { IsNumber: true, Value: not 0 })
            {
                _ = CommandAsync(station, commands[index], writer);
                commands.RemoveAt(index);
            }
        }

        return true;
    }

    private async Task CommandAsync(
        FleetStation station, (string Name, CommandKind Kind, int Pump) command, Account? writer)
    {
        string? refusal = writer is not { Role: >= Role.Operator } ? "this needs an operator's token"
            : !station.Session.Online ? "the station is offline"
            : null;
        string outcome = $"refused: {refusal}";
        string detail = $"{command.Kind} {(command.Pump < 0 ? "" : Words.PumpName(command.Pump))}".TrimEnd();
        string actor = writer is null ? "the broker" : $"token {writer.Name}";
        if (refusal is null)
        {
            audit.Record(actor, "command", station.Name, detail, Address);
            outcome = await fleet.CommandAsync(station, actor, command.Kind, command.Pump, 0) switch
            {
                null => "no answer",
                Reason.None => "accepted",
                { } reason => $"refused: {Words.Of(reason).English}",
            };
        }
        else if (_refusalsAudited.Take())
        {
            audit.Record(actor, "command refused", station.Name, $"{detail}: {refusal}", Address);
        }

        _answers[station.Name] = $"{detail} {outcome}";
        _written[(station.Name, command.Name)] = true;
    }

    private MqttApplicationMessage? NewsOf(FleetStation station)
    {
        string name = station.Name;
        if (!station.Session.Online)
        {
            return _sent.Remove(name) ? Message(DeviceDeath, name, []) : null;
        }

        List<Tag> now =
            StationTags.Of(station.Session.Status, alarms.Standing(name), _answers.GetValueOrDefault(name, ""));
        List<Tag>? before = _sent.GetValueOrDefault(name);
        _sent[name] = now;
        if (before?.Count != now.Count)
        {
            return Message(DeviceBirth, name, now);
        }

        // A tag that was written is sent again as false, like a button that springs back.
        List<Tag> changed =
            [.. now.Where((tag, i) => tag != before[i] || tag.Writable && _written.TryRemove((name, tag.Name), out _))];
        return changed.Count > 0 ? Message(DeviceData, name, changed) : null;
    }

    private MqttApplicationMessage Message(string type, string? station, List<Tag> tags)
    {
        byte[] payload = Tag.Payload(options.Time.UtcMs(), _sequence, tags, birth: type is Topics.Birth or DeviceBirth);
        _sequence = (_sequence + 1) % SequenceCount;
        return new MqttApplicationMessage { Topic = Topic(options, type, station), PayloadSegment = payload };
    }
}
