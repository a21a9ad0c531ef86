using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;

namespace PumpController.Networks.Tests;

/// <summary>Short ways to run a network and read its results.</summary>
internal static class Results
{
    public static NetworkResult Solve(string inp) => NetworkSolver.Run(InpFile.Parse("test.inp", inp).Network.WithAccuracy(1e-6));

    public static double Head(this NetworkResult result, string node, int state = 0) => result.States[state].HeadM[result.NodeIndex(node)];

    public static double Outflow(this NetworkResult result, string node, int state = 0) => result.States[state].OutflowM3PerS[result.NodeIndex(node)];

    public static double Flow(this NetworkResult result, string link, int state = 0) => result.States[state].FlowM3PerS[result.LinkIndex(link)];

    public static LinkStatus Status(this NetworkResult result, string link, int state = 0) => result.States[state].Status[result.LinkIndex(link)];

    /// <summary>The largest differences from a reference: in head, in flow as a share of 0.1 l/s + 0.1 %, and in quality as a share of its largest value.</summary>
    public static Gaps GapsTo(this NetworkResult result, JsonElement reference)
    {
        List<long> times = [.. result.States.Select(state => state.TimeS)];
        NetworkState[] states = [.. reference.GetProperty("times_s").EnumerateArray().Select(time => result.States[times.IndexOf(time.GetInt64())])];
        IEnumerable<(double Ours, double Theirs, string Where)> Pairs(string group, string key, Func<NetworkState, string, double> ours) =>
            reference.GetProperty(group).EnumerateObject()
            .Where(element => element.Value.TryGetProperty(key, out _))
            .SelectMany(element =>
                element.Value.GetProperty(key).EnumerateArray().Select((value, i) => (ours(states[i], element.Name), value.GetDouble(), element.Name)));

        var head = Pairs("nodes", "head_m", (state, id) => state.HeadM[result.NodeIndex(id)]).Max(pair => (Math.Abs(pair.Ours - pair.Theirs), pair.Where));
        var flow = Pairs("links", "flow_m3s", (state, id) => state.FlowM3PerS[result.LinkIndex(id)])
            .Max(pair => (Math.Abs(pair.Ours - pair.Theirs) / (1e-4 + 1e-3 * Math.Abs(pair.Theirs)), pair.Where));
        var quality = Pairs("nodes", "quality", (state, id) => state.NodeQuality[result.NodeIndex(id)]).DefaultIfEmpty().ToList();
        double scale = Math.Max(1e-3, quality.Max(pair => pair.Theirs));
        var worst = quality.Max(pair => (Math.Abs(pair.Ours - pair.Theirs) / scale, pair.Where));
        return new Gaps(
            head.Item1, flow.Item1, worst.Item1, quality.Average(pair => Math.Abs(pair.Ours - pair.Theirs)) / scale, $"{head.Where}, {flow.Where}, {worst.Where}");
    }
}

internal sealed record Gaps(double HeadM, double FlowShare, double QualityShare, double MeanQualityShare, string Where)
{
    public bool HydraulicsMatch => HeadM <= 0.01 && FlowShare <= 1;

    public override string ToString() =>
        $"head {HeadM * 1000:G2} mm, flow {FlowShare:P2} of its tolerance, quality {QualityShare:P3} at worst and {MeanQualityShare:P4} on average (at {Where})";
}
