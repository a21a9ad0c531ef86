using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Surge.Tests;

public class SizingTests
{
    private static readonly SizingOptions NoMargin = new() { MarginM = 0, DataError = 0 };
    private static readonly SizingOptions ExactData = new() { DataError = 0 };

    [Fact]
    public void The_sized_vessel_is_safe_and_one_with_less_air_is_not()
    {
        VesselDesign design = SurgeSizing.Vessel(Systems.Booster, "booster", NoMargin);
        AirVessel vessel = design.Vessel!;
        bool Survives(AirVessel tried) => SurgeStudy.Run(Systems.Booster.WithStation(station => station with { AirVessel = tried }), SurgeEvent.Trip).Passed;
        Assert.True(design.Feasible && Survives(vessel), design.Finding);
        Assert.False(Survives(vessel with { AirM3 = 0.85 * vessel.AirM3 }), design.Finding);
        Assert.InRange(design.Result.Vessel("booster").AirMaxM3 / vessel.VolumeM3, 0.75, 0.86);
    }

    [Fact]
    public void The_usual_vessel_survives_any_mix_of_small_errors_in_the_data()
    {
        VesselDesign design = SurgeSizing.Vessel(Systems.Booster, "booster");
        AirVessel vessel = design.Vessel!;
        var random = new Random(1);
        double Out() => 0.9 + 0.2 * random.NextDouble();
        Assert.Equal(0.1, design.DataError);
        Assert.All(Enumerable.Range(0, 12), _ =>
        {
            WaterSystem built = Systems.Booster
                .WithStation(station => station with { AirVessel = vessel with { AirM3 = Out() * vessel.AirM3, Exponent = Math.Min(1.4, Out() * 1.4) } })
                .WithPumps(pumps => pumps with { StatedInertiaKgM2 = Out() * 0.9, StatedCurve = pumps.Curve.WithHeadScaled(Out()) })
                .WithMain(main => main with { StatedWaveSpeedMPerS = Out() * main.WaveSpeedMPerS, RoughnessM = Out() * main.RoughnessM });
            Assert.True(SurgeStudy.Run(built, SurgeEvent.Trip).Passed);
        });
    }

    [Fact]
    public void A_main_with_no_room_for_error_gets_the_vessel_for_exact_data_and_is_told()
    {
        WaterSystem tight = Systems.Booster.WithMain(main => main with { AllowablePressurePa = 9.38e5, MinPressureM = 0 });
        var options = new SizingOptions { Run = new SurgeOptions { MaxStepS = 0.2 } };
        VesselDesign design = SurgeSizing.Vessel(tight, "booster", options);
        Assert.Equal((true, 0), (design.Feasible, design.DataError));
        Assert.Contains(
            SizingAdvice.Of(design, tight, "booster", options), line => line.ToString().Contains("only if the data are exact", StringComparison.Ordinal));
    }

    [Fact]
    public void Keeping_the_main_above_atmospheric_pressure_takes_a_larger_vessel()
    {
        WaterSystem strong = Systems.Booster.WithMain(main => main with { AllowablePressurePa = 40e5 });
        VesselDesign strict = SurgeSizing.Vessel(strong.WithMain(main => main with { MinPressureM = 0 }), "booster", ExactData);
        Assert.True(strict.Vessel!.VolumeM3 > SurgeSizing.Vessel(strong, "booster", ExactData).Vessel!.VolumeM3);
        Assert.InRange(strict.Result.Checks.Single(check => check.Limit == SurgeLimit.MinimumPressure).Value, 1, 1.5);
    }

    [Fact]
    public void A_boreholes_vessel_stands_at_the_well_head_and_not_beside_the_pump()
    {
        WaterSystem system = Systems.Booster.With(new Tank("RA", 530, 41, 5, 30) { Aquifer = new Aquifer(562, 560, 0.05, 2) })
            .WithStation(station => station with { AxisM = 535, Suction = null, AirVessel = null });
        AirVessel vessel = SurgeSizing.Vessel(system, "booster", ExactData with { Run = new SurgeOptions { MaxStepS = 0.2 } }).Vessel!;
        Assert.InRange(vessel.SurfaceM, 562, 575);
    }

    [Fact]
    public void A_heavy_flywheel_needs_no_vessel()
    {
        VesselDesign design = SurgeSizing.Vessel(Systems.Booster.WithPumps(pumps => pumps with { FlywheelKgM2 = 30 }), "booster");
        Assert.Equal((true, null), (design.Feasible, design.Vessel));
    }

    [Fact]
    public void No_vessel_can_save_a_main_that_is_too_weak_for_its_duty()
    {
        VesselDesign design = SurgeSizing.Vessel(Systems.Booster.WithMain(main => main with { AllowablePressurePa = 9e5 }), "booster");
        Assert.False(design.Feasible);
        Assert.Contains("above the allowable", design.Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void No_vessel_can_hold_a_summit_above_the_far_tank_once_the_flow_stops()
    {
        WaterSystem system = Systems.Booster.WithMain(main => main with { MinPressureM = 0, Profile = new Polyline([(0, 562), (1000, 645), (3400, 630)]) });
        VesselDesign design = SurgeSizing.Vessel(system, "booster", new SizingOptions { Run = new SurgeOptions { MaxStepS = 0.2 } });
        Assert.False(design.Feasible);
        Assert.Contains("below the least allowed", design.Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void No_stroke_can_save_a_main_too_weak_for_its_static_head()
    {
        WaterSystem system = Systems.Gravity.WithMain(main => main with { AllowablePressurePa = 2e5 });
        Assert.Contains("up to 7200 s", SurgeSizing.Stroke(system, "RM-R1", new SizingOptions { Run = new SurgeOptions { MaxStepS = 0.4 } })
            .Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void The_sized_stroke_is_safe_and_a_quicker_one_is_not()
    {
        double strokeS = SurgeSizing.Stroke(Systems.Gravity, "RM-R1", NoMargin).StrokeS!.Value;
        bool Survives(double overS) => SurgeStudy.Run(Systems.Gravity, SurgeEvent.Close, new SurgeOptions { OverS = overS }).Passed;
        Assert.All([1, 1.05, 1.2, 1.5, 2], slower => Assert.True(Survives(slower * strokeS), $"{slower} × {strokeS} s"));
        Assert.False(Survives(0.95 * strokeS));
    }

    [Fact]
    public void No_stroke_can_save_a_main_over_too_high_a_summit()
    {
        WaterSystem system = Systems.Gravity.WithMain(main => main with { Profile = new Polyline([(0, 636), (2000, 655), (4305, 613)]) });
        StrokeDesign design = SurgeSizing.Stroke(system, "RM-R1", new SizingOptions { Run = new SurgeOptions { MaxStepS = 0.2 } });
        Assert.Null(design.StrokeS);
        Assert.Contains("vapour", design.Finding, StringComparison.Ordinal);
    }
}
