using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;

namespace PumpController.Surge.Tests;

public class NetworkSizingTests
{
    private static readonly SizingOptions Coarse = new() { Run = new SurgeOptions { MaxStepS = 0.1 } };
    private static readonly SizingOptions Exact = Coarse with { MarginM = 0, DataError = 0 };

    [Fact]
    public void The_vessel_sized_for_a_networks_pump_is_safe_and_one_with_less_air_is_not()
    {
        VesselDesign design = SurgeSizing.Vessel(Scheme(), "duty", Exact);

        Assert.True(design.Feasible && Survives(Scheme(), design.Vessel!), design.Finding);
        Assert.False(Survives(Scheme(), design.Vessel! with { AirM3 = 0.85 * design.Vessel.AirM3 }), design.Finding);
    }

    [Theory]
    [InlineData("H-W", 120, 124)]
    [InlineData("C-M", 0.011, 0.0106)]
    [InlineData("D-W", 0.3, 0.22)]
    public void It_survives_a_stronger_pump_and_smoother_pipes_where_the_one_for_exact_data_does_not(string law, double roughness, double smoother)
    {
        (WaterSystem drawn, WaterSystem built) = (Scheme(law, roughness), Scheme(law, smoother, litresPerS: 87));

        Assert.True(Survives(built, SurgeSizing.Vessel(drawn, "duty", Coarse).Vessel!));
        Assert.False(Survives(built, SurgeSizing.Vessel(drawn, "duty", Exact).Vessel!));
    }

    [Fact]
    public void Pumps_on_one_main_trip_together_and_those_beyond_a_reservoir_run_on()
    {
        WaterSystem system = Scheme(status: "");

        VesselDesign design = SurgeSizing.Vessel(system, "out", Exact);

        Assert.StartsWith("This is for junction out, when the power fails at duty, spare and any",
            SizingAdvice.Of(design, system, "out", Exact)[0].ToString(), StringComparison.Ordinal);
        Assert.InRange(design.Result.Main("onward").SwingM, 0, 0.01);
    }

    [Fact]
    public void A_vessel_that_is_there_already_is_replaced_and_gives_its_exponent()
    {
        WaterSystem fitted = With(Scheme(), new AirVessel(50, 20, 11, 3) { Exponent = 1.35 });

        VesselDesign design = SurgeSizing.Vessel(fitted, "duty", Exact);

        Assert.Equal((design.Vessel!.VolumeM3, 1.35), (design.Result.Vessels.Single().VolumeM3, design.Vessel.Exponent));
    }

    [Theory]
    [InlineData("spare", "delivers nothing at time zero")]
    [InlineData("top", "is a tank or a reservoir")]
    [InlineData("tap", "no pump delivers to 'tap'")]
    [InlineData("nowhere", "there is no station, pump or junction")]
    public void A_place_where_no_vessel_can_be_sized_is_refused(string name, string why) =>
        Assert.Contains(why, Assert.Throws<DesignException>(() => SurgeSizing.Vessel(Scheme(), name)).Message, StringComparison.Ordinal);

    [Fact]
    public void No_vessel_is_sized_for_a_district_without_a_tank_since_it_would_only_delay_the_fall() => Assert.Contains(
        "the demands drain any vessel",
        Assert.Throws<DesignException>(() => SurgeSizing.Vessel(Scheme(status: "upper Closed"), "out")).Message, StringComparison.Ordinal);

    private static bool Survives(WaterSystem system, AirVessel vessel) =>
        SurgeStudy.Run(With(system, vessel), SurgeEvent.Trip, Coarse.Run with { At = ["duty"] }).Passed;

    private static WaterSystem With(WaterSystem system, AirVessel vessel) =>
        system with { NetworkEquipment = system.NetworkEquipment with { Devices = [("out", new LineVessel(0, vessel))] } };

    private static WaterSystem Scheme(string law = "H-W", double roughness = 120, double litresPerS = 80, string status = "spare Closed") => new()
    {
        Name = "scheme",
        NetworkEquipment = new NetworkEquipment { AllPipes = new PipeRating(1000, 9e5) },
        ImportedNetwork = InpFile.Parse("scheme.inp", $"""
            [JUNCTIONS]
            out 10 0
            mid 35 5
            lift 55 0
            tap 20 2
            [RESERVOIRS]
            sump 12
            top 60
            far 105
            [PIPES]
            rising out mid 1500 300 {roughness}
            upper mid top 1000 300 {roughness}
            onward lift far 1000 300 {roughness}
            supply top tap 500 100 {roughness}
            [PUMPS]
            duty sump out HEAD curve
            spare sump out HEAD curve
            next top lift HEAD curve
            [STATUS]
            {status}
            [CURVES]
            curve {litresPerS} 58
            [OPTIONS]
            Units LPS
            Headloss {law}
            """).Network,
    };
}
