using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Files.Tests;

public sealed class SystemTextTests
{
    private const string Twins = """
        tanks:
          low: &tank {floor: 10 m, depth: 3 m, volume: 90 m3}
          high: {<<: *tank, floor: 50 m}
        stations:
          A:
            suction: {tank: low}
            pumps: &pumps
              curve:   # from the maker
                - [30 l/s, 50 m]   # rated
            air_vessel: {volume: 2 m3, nozzle: &nozzle {bore: 50 mm, loss_out: 1, loss_in: 3}}
          B: {suction: {tank: low}, pumps: *pumps, air_vessel: {volume: 3 m3, nozzle: *nozzle}}
        mains:
          a: {<<: &pipe {to: high, length: 900 m, bore: 200 mm}, from: A}
          b: {<<: *pipe, from: B}
        """;

    private readonly SystemText _text = new(SystemFile.Parse("x.yaml", Twins));

    private WaterSystem Changed => _text.Parse().System;

    [Theory]
    [InlineData("a", "b")]
    [InlineData("b", "a")]
    public void Changing_one_use_of_a_shared_value_changes_no_other(string changed, string other)
    {
        _text.Set(["mains", changed, "bore"], "250 mm");

        Assert.Equal((0.25, 0.2), (Changed.Main(changed).BoreM, Changed.Main(other).BoreM));
    }

    [Fact]
    public void A_new_key_leaves_the_aliases_as_they_are()
    {
        _text.Set(["mains", "b", "wall"], "5 mm");

        Assert.Equal(Twins.Replace("from: B}", "from: B, wall: 5 mm}"), _text.Parse().Text);
    }

    [Fact]
    public void A_value_that_holds_an_anchor_can_be_taken_out()
    {
        _text.SetOrRemove(["stations", "A", "air_vessel"], null);

        Assert.Null(Changed.Station("A").AirVessel);
        Assert.Equal(0.05, Changed.Station("B").AirVessel!.Nozzle!.BoreM);
    }

    [Fact]
    public void A_new_curve_keeps_the_comments_of_the_old()
    {
        _text.SetCurve("A", new([new(0.04, 60)]));

        Assert.Contains("curve:   # from the maker\n        # rated\n        - {flow: 40 l/s, head: 60 m}\n", _text.Parse().Text);
        Assert.Equal(0.03, Changed.Station("B").Pumps.Curve.BestFlowM3PerS);
    }
}
