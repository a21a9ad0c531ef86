using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Commissioning.Tests;

public sealed class SystemTextTests
{
    private const string Twins = """
        tanks:
          low: {floor: 0 m, depth: 3 m, volume: 100 m3}
          high: {floor: 50 m, depth: 3 m, volume: 100 m3}
        stations:
          A:
            suction: {tank: low}
            pumps: &pumps
              curve: [{flow: 20 l/s, head: 60 m}]
          B: {suction: {tank: low}, pumps: *pumps}
        mains:
          a: &main {from: A, to: high, length: 1 km, Bore: 200 mm}   # as tendered
          b:
            <<: *main
            from: B
        """;

    [Fact]
    public void A_value_that_is_shared_through_an_anchor_changes_in_one_place_only()
    {
        var text = new SystemText(SystemFile.Parse("twins.yaml", Twins));

        text.Set(["mains", "a", "bore"], "190 mm");
        text.Set(["mains", "b", "wave_speed"], "900 m/s");
        text.SetList(["stations", "A", "pumps", "curve"], ["{flow: 0 l/s, head: 70 m}", "{flow: 25 l/s, head: 55 m}"]);
        text.Set(["stations", "A", "sensors", "flow"], "{at_4ma: 0 l/s, at_20ma: 50 l/s}");
        text.Set(["stations", "B", "sensors", "flow"], "{at_4ma: 0 l/s, at_20ma: 60 l/s}");
        text.Set(["surge_band"], "10 %");

        SystemFile file = text.Parse();
        WaterSystem system = file.System;
        Assert.Equal((0.19, 0.2, null, 900.0), (Math.Round(system.Main("a").BoreM, 6),
            Math.Round(system.Main("b").BoreM, 6), system.Main("a").StatedWaveSpeedMPerS, system.Main("b").WaveSpeedMPerS));
        Assert.Equal((70, 80), (system.Station("A").Pumps.Curve.ShutoffHeadM, system.Station("B").Pumps.Curve.ShutoffHeadM));
        Assert.Equal([0.05, 0.06], file.Controls.Values.Select(control => Math.Round(control.Ranges.Values.Single().At20MilliA, 6)));
        Assert.Equal(0.1, system.SurgeBand, 9);
        Assert.Contains("}   # as tendered", file.Text);
    }
}
