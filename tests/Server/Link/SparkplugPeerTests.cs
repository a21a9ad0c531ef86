using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Tests;

/// <summary>Both directions against the npm package sparkplug-payload.</summary>
public sealed class SparkplugPeerTests
{
    private readonly FakeStation _station = new();
    private readonly LoopbackLink _link;
    private readonly List<byte[]> _published = [];

    public SparkplugPeerTests()
    {
        _link = new LoopbackLink(_station);
        _link.Published += (_, payload) => _published.Add(payload);
        _station.Change(status => (status.Values[Channel.SuctionHead], status.Qualities[Channel.Flow], status.Qualities[Channel.VesselAir], status.Faults) =
            (-4321, (int)Quality.Bad, (int)Quality.Absent, 1L << 48));
        Poll();
    }

    [SkippableFact]
    public void It_reads_a_stations_birth_data_journal_and_death_and_the_hosts_command()
    {
        _station.Change(status => (status.Values[Channel.MainHead], status.Qualities[Channel.MainHead]) = (657_400, (int)Quality.Held));
        _station.Journal(EventKind.FaultRaised, Reason.Burst);
        Poll();
        byte[] command = _link.Hold(CommandKind.Stop)!;
        _link.Attach(null);
        JsonArray read = Peer("decode", _published.Append(command));

        Dictionary<string, JsonNode> birth = read[0]!["metrics"]!.AsArray().ToDictionary(metric => $"{metric!["name"]}", metric => metric!);
        Assert.All(birth.Values, metric => Assert.True(metric["type"] is not null && metric["timestamp"] is not null));
        Assert.Equal(
            ["Int32 -4321", "Int64 281474976710656", "Int32 ", "Boolean false", $"String {Limits.FirmwareVersion}"],
            new[] { "Suction/Head_mm", "Station/Faults", "Vessel/Air_permille", "Node Control/Rebirth", "Properties/Firmware" }.Select(
                name => $"{birth[name]["type"]} {birth[name]["value"]}"));
        Assert.Equal(("0", null), ($"{birth["Main/Flow_mLps"]["properties"]!["Quality"]!["value"]}", birth["Node Control/Rebirth"]["alias"]));
        Assert.Equal(["0", "1", "2", "", ""], read.Select(payload => $"{payload!["seq"]}"));

        JsonNode head = Assert.Single(read[1]!["metrics"]!.AsArray())!, entry = read[2]!["metrics"]![0]!;
        Assert.Equal(
            ($"{birth["Main/Head_mm"]["alias"]}", "657400", "500"), ($"{head["alias"]}", $"{head["value"]}", $"{head["properties"]!["Quality"]!["value"]}"));
        Assert.Equal((true, Reason.Burst), ((bool)entry["isHistorical"]!, JournalCodec.DecodeEvent(Convert.FromBase64String($"{entry["value"]}"))!.Reason));
        Assert.Equal($"{birth["bdSeq"]["value"]}", $"{read[3]!["metrics"]![0]!["value"]}");
        Assert.Equal("-1", $"{read[4]!["metrics"]!.AsArray().Single(metric => $"{metric!["alias"]}" == $"{birth["Command/Pump"]["alias"]}")!["value"]}");
    }

    [SkippableFact]
    public void Station_and_host_read_what_it_writes()
    {
        var birth = new PayloadReader();
        birth.Open(_published[0]);
        while (birth.Next() && birth.Alias != Metrics.Token)
        {
        }

        byte[][] written = [.. Peer("encode", JsonNode.Parse($$$"""
            [{"timestamp": 1, "metrics": [
               {"name": "Command/Token", "type": "Int64", "value": "{{{birth.Value}}}"}, {"name": "Command/Number", "type": "Int64", "value": 1},
               {"name": "Command/Expires_ms", "type": "Int64", "value": 20000}, {"name": "Command/Kind", "type": "Int32", "value": 2},
               {"name": "Command/Pump", "type": "Int32", "value": -1}]},
             {"timestamp": 1, "metrics": [{"name": "Node Control/Rebirth", "type": "Boolean", "value": true}]},
             {"timestamp": 1, "seq": 200, "uuid": "u", "metrics": [
               {"name": "Theirs", "alias": 3, "type": "Double", "value": 1.5}, {"name": "Far/Level_mm", "alias": 900, "type": "Int32", "value": -7},
               {"name": "Main/Head_mm", "alias": 901, "type": "Int32", "value": 5,
                "properties": {"engUnit": {"type": "String", "value": "mm"}, "Quality": {"type": "Int32", "value": 500} } }]},
             {"timestamp": 2, "seq": 201, "metrics": [{"alias": 900, "type": "Int32", "value": 99, "timestamp": 1234, "isHistorical": true}]}]
            """)).Select(payload => Convert.FromBase64String($"{payload}"))];

        _link.SendRaw(written[0]);
        _link.SendRaw(written[1]);
        Poll();
        Assert.Equal(["Stop -1 0"], _station.Asked);
        Assert.True(birth.Open(_published[^1]) && birth.Sequence == 0);

        List<MetricSample> samples = [];
        _link.Session.Sampled += samples.Add;
        _link.Session.Receive(Topics.Birth, written[2]);
        _link.Session.Receive(Topics.Data, written[3]);
        Assert.Equal((-7, (int)Quality.Held), (_link.Session.Status.Values[Channel.FarLevel], _link.Session.Status.Qualities[Channel.MainHead]));
        Assert.Equal(new MetricSample(Metrics.FirstChannel + Channel.FarLevel, 99, Quality.Good, 1234, Historical: true), samples[^1]);
    }

    internal static JsonArray Peer(string direction, object? input)
    {
        Needs.NpmPackage("sparkplug-payload");
        return JsonNode.Parse(Service.Run(new ProcessStartInfo("node", [Repository.PathTo("tests/npm/sparkplug.cjs"), direction]),
            JsonSerializer.Serialize(input)))!.AsArray();
    }

    private void Poll()
    {
        _link.Poll(500);
        _link.Poll(500);
    }
}
