using System.Text;
using PumpController.Design;
using PumpController.Design.Pipes;

namespace PumpController.Bench;

/// <summary>Makes up stations of unlike pumps, and stations that share a main, from a seed.</summary>
internal sealed class UnlikeGenerator
{
    private const double FloorM = 200;
    private const double RoughnessM = 2e-4;

    private readonly Random _random;
    private readonly StringBuilder _text = new();
    private readonly double _lengthM;
    private readonly double _boreM;
    private readonly double _flowM3PerS;
    private readonly double _liftM;

    private UnlikeGenerator(int seed)
    {
        _random = new Random(seed);
        _lengthM = Math.Round(1000 * Math.Pow(6, _random.NextDouble()));
        _boreM = _random.GetItems<double>([0.2, 0.25, 0.3, 0.4, 0.5], 1)[0];
        _flowM3PerS = Between(0.8, 1.4) * Physics.CircleAreaM2(_boreM);
        _liftM = Math.Round(Between(40, 120));
        double volumeM3 = Math.Round(_flowM3PerS * 3600 * Between(1, 4));
        Line($"format: 1\nname: Generated unlike pumps {seed}\ntanks:");
        Line($"  sump: {{floor: {FloorM} m, depth: 4 m, volume: {volumeM3} m3, level: 3.2 m, inflow: {_flowM3PerS * 800:0.0} l/s}}");
        Line($"  top: {{floor: {FloorM + _liftM} m, depth: 5 m, volume: {3 * volumeM3} m3, level: 3 m, outflow: {_flowM3PerS * 700:0.0} l/s}}");
        Line($"stations:");
    }

    /// <summary>
    /// One station. In turn: a large pump and a small one; two like pumps with a standby, and a small one; a drive
    /// beside a direct start; and a new pump with an old one of less head that only stands by.
    /// </summary>
    public static string Station(int seed)
    {
        var made = new UnlikeGenerator(seed);
        double small = made.Between(0.2, 0.4);
        made.Begin("works", 1, hasVessel: seed % 3 != 0);
        switch (seed % 4)
        {
            case 0:
                made.Group(1 - small, "duty: 1");
                made.Group(small, "duty: 1");
                break;
            case 1:
                made.Group(0.4, "duty: 2\n        standby: 1");
                made.Group(0.2, "duty: 1");
                break;
            case 2:
                made.Group(small, "starter: variable");
                made.Group(1 - small, "starter: soft");
                break;
            default:
                made.Group(1, "duty: 1");
                made.Group(2 * small, "duty: 0\n        standby: 1", dutyShare: 2 * small);
                break;
        }

        made.Line($"mains:");
        return made.End("works");
    }

    /// <summary>Two stations that pump from one tank into one main.</summary>
    public static string SharedMain(int seed)
    {
        var made = new UnlikeGenerator(seed);
        double share = made.Between(0.3, 0.7);
        made.Begin("first", share, hasVessel: true);
        made.Group(share, "standby: 1");
        made.Begin("second", 1 - share, hasVessel: seed % 2 == 0);
        made.Group((1 - share) / 2, "duty: 2");
        made.Line($"junctions:\n  header: {{level: {FloorM - 1} m}}\nmains:");
        foreach (string station in new[] { "first", "second" })
        {
            made.Line($"  {station}_spur: {{from: {station}, to: header, length: {made.Between(100, 300):0} m, {made.Pipe()}}}");
        }

        return made.End("header");
    }

    private double Between(double low, double high) => double.Lerp(low, high, _random.NextDouble());

    private void Line(FormattableString line) => _text.Append(FormattableString.Invariant(line)).Append('\n');

    private string Pipe() => FormattableString.Invariant(
        $"bore: {_boreM * 1000:0} mm, wall: {Math.Max(4, _boreM * 15):0.0} mm, roughness: {RoughnessM * 1000} mm, allowable_pressure: 40 bar");

    private void Begin(string name, double share, bool hasVessel)
    {
        Line($"  {name}:\n    suction: {{tank: sump, bore: {_boreM * 1200 * Math.Sqrt(share):0} mm, length: 10 m, loss: 3}}");
        Line($"    axis: {Between(199, 201):0.0} m");
        if (hasVessel)
        {
            double airM3 = _lengthM * Physics.CircleAreaM2(_boreM) / Between(40, 120);
            Line($"    air_vessel:\n      volume: {2.4 * airM3:0.00} m3\n      air: {airM3:0.00} m3\n      surface: 204 m");
            Line($"      nozzle: {{bore: {_boreM * 300:0} mm, loss_out: 1, loss_in: 3}}");
        }

        Line($"    pumps:");
    }

    // Each pump is at its best with that share of the main's flow, while the main carries its duty share.
    private void Group(double share, string keys, double dutyShare = 1)
    {
        double flow = share * _flowM3PerS;
        double headM =
            _liftM + 1.1 * Friction.HeadLossM(dutyShare * _flowM3PerS, _lengthM, _boreM, RoughnessM, 1e-6) + 1;
        (double shutoff, double npshM, double best) = (Between(1.2, 1.4), Between(3, 5), Between(68, 84));
        double valveBoreM = Math.Sqrt(flow / Between(1.5, 2.5) * 4 / Math.PI);
        string kind = _random.GetItems<string>(["butterfly", "ball"], 1)[0];
        Line($"      - {keys}\n        speed: {(flow > 0.1 ? 1480 : 2950)} rpm");
        Line($"        valve: {{kind: {kind}, bore: {valveBoreM * 1000:0} mm, stroke: {Between(40, 90):0} s}}\n        curve:");
        foreach (double x in new[] { 0, 0.3, 0.6, 0.8, 1, 1.2, 1.4 })
        {
            string rest = x == 0
                ? ""
                : FormattableString.Invariant($", {best * x * (2 - x):0.0} %, {npshM * (0.5 + 0.5 * x * x):0.00} m");
            Line($"          - [{x * flow * 1000:0.00} l/s, {headM * (shutoff - (shutoff - 1) * x * x):0.00} m{rest}]");
        }
    }

    private string End(string from)
    {
        Line($"  rising: {{from: {from}, to: top, length: {_lengthM} m, {Pipe()}, fittings: 10 %,");
        Line($"    profile: [[0 m, 199 m], [{0.8 * _lengthM:0} m, {FloorM + 0.4 * _liftM:0} m], [{_lengthM} m, {FloorM - 2 + _liftM} m]]}}");
        return _text.ToString();
    }
}
