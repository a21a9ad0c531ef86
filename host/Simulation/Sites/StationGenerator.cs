using System.Text;
using PumpController.Design;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>Makes up plausible booster stations from a seed, so that nothing can be tuned to the examples alone.</summary>
public static class StationGenerator
{
    /// <summary>
    /// A system file with 1 to 3 duty pumps and a standby on a steel main of 1 to 10 km. The seed also settles whatever is left null.
    /// </summary>
    public static string Yaml(int seed, int? duty = null, bool? vessel = null, Starter starter = Starter.Direct, bool valve = true)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        (int anyDuty, bool anyVessel) = (1 + random.Next(3), random.Next(2) == 0);
        int pumps = duty ?? anyDuty;
        double lengthM = Math.Round(1000 * Math.Pow(10, random.NextDouble()));
        double boreM = random.GetItems<double>([0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6], 1)[0];
        double flow = Between(0.7, 1.4) * Physics.CircleAreaM2(boreM);
        double liftM = Math.Round(Between(40, 150));
        double headM = liftM + 1.1 * Friction.HeadLossM(flow, lengthM, boreM, 2e-4, 1e-6);
        double shutoff = Between(1.2, 1.4);
        double npshM = Between(3, 5.5);
        double volumeM3 = Math.Round(flow * 3600 * Between(1, 4));
        double airM3 = lengthM * Physics.CircleAreaM2(boreM) / Between(40, 150);
        double valveBoreM = Math.Round(Math.Sqrt(flow / pumps / Between(1.5, 2.5) * 4 / Math.PI), 3);
        double strokeS = Math.Round(Between(30, 90));

        var text = new StringBuilder();
        void Line(FormattableString line) => text.Append(FormattableString.Invariant(line)).Append('\n');
        Line($"format: 1\nname: Generated station {seed}\ntanks:");
        Line($"  sump: {{floor: 200 m, depth: 4 m, volume: {volumeM3} m3, level: 3.2 m, inflow: {flow * 800:0.0} l/s}}");
        Line($"  top: {{floor: {200 + liftM} m, depth: 5 m, volume: {3 * volumeM3} m3, level: 3 m, outflow: {flow * 700:0.0} l/s}}");
        Line($"stations:\n  booster:");
        Line($"    suction: {{tank: sump, bore: {boreM * 1200:0} mm, length: 10 m, loss: 3}}");
        Line($"    axis: {Between(199, 203):0.0} m");
        Line($"    pumps:\n      duty: {pumps}\n      standby: 1\n      speed: {(flow / pumps > 0.1 ? 1480 : 2950)} rpm");
        Line($"      starter: {starter.ToString().ToLowerInvariant()}\n      curve:");
        foreach (double share in new[] { 0, 0.3, 0.6, 0.8, 1, 1.2, 1.4 })
        {
            string rest = share == 0
                ? ""
                : FormattableString.Invariant($", efficiency: {78 * share * (2 - share):0.0} %, npshr: {npshM * (0.5 + 0.5 * share * share):0.00} m");
            Line($"        - {{flow: {share * flow / pumps * 1000:0.00} l/s, head: {headM * (shutoff - (shutoff - 1) * share * share):0.00} m{rest}}}");
        }

        if (valve)
        {
            Line($"    valve: {{kind: butterfly, bore: {valveBoreM * 1000:0} mm, loss_open: 0.4, stroke: {strokeS} s}}");
        }

        if (vessel ?? anyVessel)
        {
            Line($"    air_vessel:\n      volume: {2 * airM3:0.00} m3\n      air: {airM3:0.00} m3\n      surface: 204 m");
            Line($"      nozzle: {{bore: {boreM * 300:0} mm, loss_out: 1, loss_in: 3}}");
        }

        Line($"mains:\n  rising:\n    from: booster\n    to: top");
        Line($"    length: {lengthM} m\n    bore: {boreM * 1000:0} mm\n    wall: {Math.Max(4, boreM * 15):0.0} mm");
        Line($"    material: steel\n    roughness: 0.2 mm\n    fittings: 10 %\n    allowable_pressure: 40 bar");
        Line($"    profile: [[0 m, 199 m], [{0.8 * lengthM:0} m, {200 + 0.4 * liftM:0} m], [{lengthM} m, {198 + liftM} m]]");
        return text.ToString();
    }
}
