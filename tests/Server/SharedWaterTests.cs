using PumpController.Bench;
using PumpController.Control;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Simulation;

namespace PumpController.Server.Tests;

/// <summary>Plants whose pumps are simply switched on, so that every litre can be followed.</summary>
public sealed class SharedWaterTests
{
    private const double RunS = 600;
    private const string Pumps =
        "axis: 99 m, pumps: {duty: 1, standby: 0, "
        + "curve: [{flow: 0 l/s, head: 80 m}, {flow: 30 l/s, head: 65 m}, {flow: 55 l/s, head: 30 m}]}";
    private const string Pipe = "length: 1000 m, bore: 200 mm, wave_speed: 1000 m/s, roughness: 0.2 mm";

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void In_a_cascade_the_middle_tank_gains_what_one_station_lifts_and_loses_what_the_next_draws(
        bool lower, bool upper)
    {
        var water = new Run($$"""
            tanks:
              low: {floor: 100 m, depth: 5 m, volume: 500 m3, level: 3 m, inflow: 10 l/s}
              middle: {floor: 150 m, depth: 5 m, volume: 500 m3, level: 3 m, outflow: 5 l/s}
              high: {floor: 200 m, depth: 5 m, volume: 500 m3, level: 3 m}
            stations:
              A: {suction: {tank: low, bore: 250 mm, length: 5 m, loss: 2}, {{Pumps}}}
              B: {suction: {tank: middle, bore: 250 mm, length: 5 m, loss: 2}, {{Pumps.Replace("99 m", "149 m")}}}
            mains:
              first: {from: A, to: middle, {{Pipe}}}
              second: {from: B, to: high, {{Pipe}}}
            """, lower, upper);

        Assert.Equal((lower, upper), (water.PumpedM3[0] > 15, water.PumpedM3[1] > 15));
        Assert.Equal(0.010 * RunS - water.PumpedM3[0], water.GainedM3("low"), tolerance: 0.05);
        Assert.Equal(water.PumpedM3[0] - water.PumpedM3[1] - 0.005 * RunS, water.GainedM3("middle"), tolerance: 0.05);
        Assert.Equal(water.PumpedM3[1], water.GainedM3("high"), tolerance: 0.05);
        Assert.Equal(water.Plants[0].FarTank!.LevelM, water.Plants[1].Tank.LevelM);
    }

    [Fact]
    public void Stations_on_one_main_pump_against_each_other_and_their_water_is_counted_once()
    {
        const string Text = $$"""
            tanks:
              low: {floor: 100 m, depth: 5 m, volume: 500 m3, level: 3 m}
              high: {floor: 150 m, depth: 5 m, volume: 500 m3, level: 3 m}
            junctions:
              tee: {level: 100 m}
            stations:
              A: {suction: {tank: low, bore: 250 mm, length: 5 m, loss: 2}, {{Pumps}}}
              B: {suction: {tank: low, bore: 250 mm, length: 5 m, loss: 2}, {{Pumps}}}
            mains:
              a: {from: A, to: tee, {{Pipe}}}
              b: {from: B, to: tee, {{Pipe}}}
              both: {from: tee, to: high, {{Pipe}}}
            """;
        var alone = new Run(Text, false, true);
        var together = new Run(Text, true, true);

        Assert.InRange(together.PumpedM3[1] / alone.PumpedM3[1], 0.6, 0.9);
        Assert.Equal(alone.PumpedM3[1], alone.GainedM3("high"), tolerance: 0.1);
        Assert.Equal(together.PumpedM3.Sum(), together.GainedM3("high"), tolerance: 0.1);
        Assert.Equal(-together.PumpedM3.Sum(), together.GainedM3("low"), tolerance: 0.1);
    }

    private sealed class Run
    {
        private readonly SystemFile _file;
        private readonly SharedWater _water;

        public Run(string text, params bool[] running)
        {
            _file = SystemFile.Parse("system.yaml", text);
            Plants = [.. StationSite.All(_file).Select(site => new Plant(site, new StationSettings()))];
            PumpedM3 = new double[Plants.Length];
            _water = new SharedWater(_file.System, Plants);
            StationOutputs off = new(), on = new() { Relays = StationRelay.LineContactor };
            on.PumpRelays[0] = PumpRelay.Run;
            while (Plants[0].TimeS < RunS)
            {
                foreach ((int index, Plant plant) in Plants.Index())
                {
                    plant.Advance(running[index] ? on : off);
                    PumpedM3[index] += plant.Header!.PumpedFlowM3PerS * Plant.ScanS;
                }

                _water.Share();
            }
        }

        public Plant[] Plants { get; }

        public double[] PumpedM3 { get; }

        public double GainedM3(string tank) =>
            (_water.Tank(tank).LevelM - _file.System.Tank(tank).LevelM) * _file.System.Tank(tank).AreaM2;
    }
}
