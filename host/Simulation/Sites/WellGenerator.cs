using PumpController.Design;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;
using static System.FormattableString;

namespace PumpController.Bench;

/// <summary>
/// Makes up plausible boreholes and wet wells from a seed, as <see cref="StationGenerator"/> does boosters.
/// </summary>
public static class WellGenerator
{
    private const double ViscosityM2PerS = 1e-6;

    /// <summary>
    /// A submersible pump that fills a tower through a plastic main, on any starter and any far level.
    /// </summary>
    public static string Borehole(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        double boreM = OneOf(0.08, 0.1, 0.125, 0.15);
        double flowM3PerS = Between(0.5, 0.85) * Physics.CircleAreaM2(boreM);
        double lengthM = Math.Round(Between(400, 4000));
        double staticM = Math.Round(100 - Between(10, 60));
        double dynamicM = Math.Round(staticM - Between(4, 25));
        double axisM = Math.Round(dynamicM - Between(8, 20));
        double towerM = Math.Round(100 + Between(30, 70));
        double riserM = 100 - axisM;
        double headM =
            towerM + 2 - dynamicM + LossM(flowM3PerS, lengthM, boreM) + LossM(flowM3PerS, riserM, 0.8 * boreM);
        double shutoffM = Between(1.3, 1.5) * headM;
        string curve = random.Next(2) == 0
            ? Invariant($"[[0 l/s, {shutoffM:0.0} m], [{flowM3PerS * 1000:0.00} l/s, {headM:0.0} m]]")
            : Curve(flowM3PerS, headM, shutoffM);
        Starter starter = OneOf(Starter.Direct, Starter.Soft, Starter.Variable);
        return Invariant($$"""
            format: 1
            name: Generated borehole {{seed}}
            boreholes:
              well: {static_level: {{staticM}} m, dynamic_level: {{dynamicM}} m, yield: {{flowM3PerS * 1200:0.00}} l/s, bore: 250 mm, bottom: {{axisM - 15}} m}
            tanks:
              tower: {floor: {{towerM}} m, depth: 4 m, volume: {{flowM3PerS * 3600 * Between(3, 8):0}} m3, level: 2.5 m, outflow: {{flowM3PerS * 500:0.00}} l/s}
            stations:
              borehole:
                suction: {tank: well}
                axis: {{axisM}} m
                riser: {bore: {{boreM * 800:0}} mm, length: {{riserM}} m, loss: 3}
                pumps: {starter: {{starter.ToString().ToLowerInvariant()}}, curve: {{curve}} }
                control: {far_level: {{OneOf("floats", "probe")}} }
            mains:
              rising:
                from: borehole
                to: tower
                length: {{lengthM}} m
                bore: {{boreM * 1000:0}} mm
                wall: {{boreM * 1000 / 9:0.0}} mm
                material: hdpe
                allowable_pressure: 16 bar
                profile: [[0 m, 99 m], [{{lengthM - 20}} m, {{100 + 0.2 * (towerM - 100):0}} m], [{{lengthM}} m, {{towerM}} m]]

            """);
    }

    /// <summary>
    /// One or two duty pumps and a standby, with a bladder vessel and an open outfall. Levels are derived.
    /// </summary>
    public static string WetWell(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        int duty = OneOf(1, 1, 2);
        double boreM = OneOf(0.1, 0.15, 0.2, 0.3);
        double flowM3PerS = Between(0.8, 1.3) * Physics.CircleAreaM2(boreM);
        double lengthM = Math.Round(Between(200, 1500));
        double outfallM = Math.Round(Between(22, 40), 1);
        double headM = outfallM - 11.5 + 1.1 * LossM(flowM3PerS, lengthM, boreM);
        double airM3 = lengthM * Physics.CircleAreaM2(boreM) / Between(15, 30);
        Starter starter = OneOf(Starter.Direct, Starter.Direct, Starter.Soft, Starter.Variable);
        string without =
            OneOf("suction_pressure, pump_pressure", "suction_pressure", "suction_pressure, pump_pressure, flow");
        return Invariant($$"""
            format: 1
            name: Generated wet well {{seed}}
            tanks:
              well: {floor: 10 m, depth: {{Between(4, 6):0.0}} m, volume: {{flowM3PerS * Between(1200, 2400):0.0}} m3, level: 2 m, inflow: {{flowM3PerS * Between(200, 500):0.0}} l/s}
            outfalls:
              manhole: {level: {{outfallM}} m}
            stations:
              lift:
                suction: {tank: well}
                axis: 10.2 m
                pumps:
                  duty: {{duty}}
                  standby: 1
                  speed: 1460 rpm
                  starter: {{starter.ToString().ToLowerInvariant()}}
                  starts_per_hour: {{OneOf(10, 15)}}
                  curve: {{Curve(flowM3PerS / duty, headM, Between(1.35, 1.6) * headM)}}
                air_vessel: {volume: {{2 * airM3:0.00}} m3, air: {{airM3:0.00}} m3, bladder: yes}
                sensors: {without: [{{without}}, vessel_level]}
            mains:
              force:
                from: lift
                to: manhole
                length: {{lengthM}} m
                bore: {{boreM * 1000:0}} mm
                wall: {{boreM * 1000 / 15:0.0}} mm
                material: hdpe
                roughness: 0.2 mm
                fittings: 10 %
                allowable_pressure: 10 bar
                profile: [[0 m, 13 m], [{{lengthM}} m, {{outfallM}} m]]

            """);
    }

    private static double LossM(double flowM3PerS, double lengthM, double boreM) =>
        Friction.HeadLossM(flowM3PerS, lengthM, boreM, 2e-4, ViscosityM2PerS);

    // A parabola from the shut-off head through the duty point, which is the best efficiency's.
    private static string Curve(double flowM3PerS, double headM, double shutoffM)
    {
        string Point(double share)
        {
            double atM = shutoffM - (shutoffM - headM) * share * share;
            (double percent, double npshM) = (72 * share * (2 - share), 1.5 + 1.5 * share * share);
            return Invariant($"[{share * flowM3PerS * 1000:0.00} l/s, {atM:0.00} m, {percent:0.0} %, {npshM:0.00} m]");
        }

        IEnumerable<string> points = Enumerable.Range(1, 7).Select(fifths => Point(fifths / 5.0));
        return Invariant($"[[0 l/s, {shutoffM:0.00} m], {string.Join(", ", points)}]");
    }
}
