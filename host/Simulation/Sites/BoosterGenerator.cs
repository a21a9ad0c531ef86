using System.Text;
using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Pipes;

namespace PumpController.Bench;

/// <summary>Makes up boosters of closed zones from a seed, so that nothing can be tuned to the example alone.</summary>
internal static class BoosterGenerator
{
    private const double AxisM = 100;
    private static readonly string[] Patterns = ["under_10000", "10000_to_50000", "50000_to_100000", "rural"];
    private static readonly double[] BoresM = [0.08, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5];

    /// <summary>
    /// A system file with 1 to 3 duty pumps and a standby. Every third draws from a tank, every fourth has no flow
    /// meter, every other has a branch, and every fifth has proportional control. It has a jockey if its nights need
    /// one.
    /// </summary>
    public static string Yaml(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        (int duty, string pattern) = (1 + random.Next(3), Patterns[random.Next(Patterns.Length)]);
        double meanM3PerS = 0.003 * Math.Pow(20, random.NextDouble());
        IReadOnlyList<double> shares = HourlyPattern.Standard[pattern].Shares;
        (double peakM3PerS, double nightM3PerS) = (24 * shares.Max() * meanM3PerS, 24 * shares.Min() * meanM3PerS);
        double eachM3PerS = Between(1.1, 1.3) * Math.Max(peakM3PerS, 2 * meanM3PerS) / duty / 1.15;
        double boreM = BoresM.First(bore => peakM3PerS < Between(0.7, 1.1) * Physics.CircleAreaM2(bore)
            || bore == BoresM[^1]);
        (double lengthM, double riseM) =
            (Math.Round(400 * Math.Pow(8, random.NextDouble())), Math.Round(Between(10, 45)));
        double setM = Math.Round(riseM + 25 + 1.3
            * Friction.HeadLossM(peakM3PerS, lengthM, boreM, 2e-4, 1e-6) + Between(8, 14));
        double supplyM = seed % 3 == 0 ? 3 : Math.Round(Between(0.25, 0.55) * setM);
        double airM3 = Math.Max(Between(60, 140) * meanM3PerS, lengthM * Physics.CircleAreaM2(boreM) / 40);

        // The vessel keeps some water until the lowest draw-off has none.
        double swell = Math.Max(2, 1.1 * (setM + 10) / (Math.Max(supplyM, seed % 2 == 0 ? riseM / 2 : riseM) + 10));

        var text = new StringBuilder();
        void Line(FormattableString line) => text.Append(FormattableString.Invariant(line)).Append('\n');
        void Group(double bestM3PerS, double headM, double shutoff)
        {
            Line($"        starter: variable\n        curve:");
            foreach (double share in new[] { 0, 0.3, 0.6, 0.8, 1, 1.2, 1.4 })
            {
                string rest = share == 0
                    ? "" : FormattableString.Invariant(
                        $", {74 * share * (2 - share):0.0} %, {1.5 + 1.5 * share * share:0.00} m");
                Line($"          - [{share * bestM3PerS * 1000:0.000} l/s, {headM * (shutoff - (shutoff - 1) * share * share):0.00} m{rest}]");
            }
        }

        Line($"format: 1\nname: Generated booster {seed}");
        if (seed % 3 == 0)
        {
            Line($"tanks:\n  source: {{floor: {AxisM} m, depth: 4 m, volume: {meanM3PerS * 20_000:0} m3, level: {supplyM} m, inflow: {meanM3PerS * 1000:0.0} l/s}}");
        }
        else
        {
            Line($"supplies:\n  source: {{level: {AxisM} m, pressure: {supplyM} m, min_pressure: {Math.Round(supplyM / 2)} m}}");
        }

        double farShare = seed % 2 == 0 ? 0.6 : 1;
        string draws = $"pattern: {pattern}, min_pressure: 25 m";
        Line($"junctions:\n  far: {{level: {AxisM + riseM} m, demand: {farShare * meanM3PerS * 1000:0.00} l/s, {draws}}}");
        if (farShare < 1)
        {
            Line($"  near: {{level: {AxisM + riseM / 2} m, demand: {(1 - farShare) * meanM3PerS * 1000:0.00} l/s, {draws}}}");
        }

        Line($"stations:\n  booster:\n    axis: {AxisM} m");
        Line($"    suction: {{{(seed % 3 == 0 ? "tank" : "supply")}: source, bore: {boreM * 1200:0} mm, length: {(seed % 3 == 0 ? 5 : 60)} m, loss: 2}}");
        Line($"    pumps:\n      - duty: {duty}\n        standby: 1\n        starts_per_hour: {random.GetItems<int>([6, 10, 20], 1)[0]}");
        Group(eachM3PerS, 1.12 * (setM - supplyM), Between(1.22, 1.4));
        if (nightM3PerS < 0.4 * eachM3PerS)
        {
            Line($"      - role: jockey\n        starts_per_hour: 30");
            Group(Between(0.28, 0.36) * eachM3PerS, 1.12 * (setM - supplyM), Between(1.25, 1.4));
        }

        Line($"    air_vessel: {{volume: {swell * airM3:0.00} m3, air: {airM3:0.00} m3, bladder: yes}}");
        Line($"    control: {{mode: pressure, pressure: {setM} m{(seed % 5 == 0 ? ", proportional: yes" : "")}}}");
        text.Append(seed % 4 == 0 ? "    sensors: {without: [flow]}\n" : "");
        string pipe = FormattableString.Invariant($"bore: {boreM * 1000:0} mm, material: {(random.Next(3) == 0 ? "hdpe" : "ductile_iron")}, allowable_pressure: 16 bar");
        Line($"mains:\n  trunk: {{from: booster, to: {(farShare < 1 ? "near" : "far")}, length: {(farShare < 1 ? lengthM / 2 : lengthM)} m, {pipe}}}");
        if (farShare < 1)
        {
            Line($"  branch: {{from: near, to: far, length: {lengthM / 2} m, {pipe}}}");
        }

        return text.ToString();
    }
}
