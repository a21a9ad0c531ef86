using PumpController.Design.Demand;
using PumpController.Design.Drainage;
using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Storage;
using PumpController.Design.Surge;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;
using PumpController.Design.Works;

namespace PumpController.Design.Tests;

/// <summary>Inverses, monotonicity and agreement between methods, on seeded random designs.</summary>
public sealed class PropertyTests
{
    private readonly Random _random = new(20_240);

    [Fact]
    public void Capacity_and_bore_invert_the_head_loss_of_every_law() => Repeat(() =>
    {
        (Reach pipe, double flow) = AnyPipe();
        Near(flow, pipe.CapacityM3PerS(pipe.HeadLossM(flow)));
        Near(pipe.BoreM, GravityMain.ExactBoreM(pipe with { BoreM = 1 }, flow, pipe.HeadLossM(flow)));
    });

    [Fact]
    public void Head_loss_rises_with_flow_falls_with_bore_and_turns_with_the_flow() => Repeat(() =>
    {
        (Reach pipe, double flow) = AnyPipe();
        Assert.True(pipe.HeadLossM(flow * 1.01) > pipe.HeadLossM(flow));
        Assert.True((pipe with { BoreM = pipe.BoreM * 1.01 }).HeadLossM(flow) < pipe.HeadLossM(flow));
        Assert.Equal(-pipe.HeadLossM(flow), pipe.HeadLossM(-flow));
    });

    [Fact]
    public void Friction_factors_rise_with_roughness_and_agree_where_they_overlap() => Repeat(() =>
    {
        (double reynolds, double relative) = (Any(5e3, 1e8), Any(1e-6, 9e-3));
        Assert.True(Friction.Colebrook(reynolds, relative * 1.1) > Friction.Colebrook(reynolds, relative));
        Near(Friction.Colebrook(reynolds, relative), Friction.SwameeJain(reynolds, relative), 0.03);
        Near(Friction.Nikuradse(relative), Friction.Colebrook(1e13, relative), 0.002);
        Near(Friction.SwameeJain(1999.999, relative), Friction.SwameeJain(2000.001, relative), 1e-5);
        Near(Friction.SwameeJain(3999.999, relative), Friction.SwameeJain(4000.001, relative), 1e-5);
    });

    [Fact]
    public void Channel_depths_invert_their_flows_and_the_critical_depth_has_least_energy() => Repeat(() =>
    {
        (var section, double depth, double slope) = (new Trapezoid(Any(0.2, 10), Any(0.1, 3)), Any(0.05, 4), Any(1e-4, 0.05));
        double flow = section.FlowM3PerS(depth, slope, 60);
        double Energy(double at) => at + Physics.VelocityHeadM(section.VelocityMPerS(flow, at));
        (double critical, double least) = section.Critical(flow);

        Near(depth, section.NormalDepthM(flow, slope, 60));
        Near(flow, section.CriticalFlowM3PerS(critical));
        Assert.True(least < Energy(critical * 1.01) && least < Energy(critical * 0.99));
        Assert.True(section.LaprayDepth(flow * 1.01, slope, 0.002).DepthM > section.LaprayDepth(flow, slope, 0.002).DepthM);
    });

    [Fact]
    public void Part_full_depth_inverts_flow_and_area() => Repeat(() =>
    {
        double share = Any(0.01, 0.93);
        Near(share, PartFull.DepthShareOfFlow(PartFull.FlowShare(share)));
        Near(share, PartFull.DepthShareOfArea(PartFull.AreaShare(share)));
    });

    [Fact]
    public void A_duty_point_lies_on_both_curves_and_more_pumps_give_more_but_less_each() => Repeat(() =>
    {
        (Reach pipe, double flow) = AnyPipe();
        double lift = Any(5, 200);
        double System(double total) => pipe.HeadNeededM(total, lift);
        PowerLawCurve pump = PowerLawCurve.ThroughRated(flow, System(flow));

        Near(flow, PumpDuty.Find(pump.HeadM, System).FlowM3PerS);
        Assert.InRange(PumpDuty.Find(pump.HeadM, System, 2).FlowM3PerS, flow, 2 * flow);
    });

    [Fact]
    public void The_regulating_speed_puts_the_curve_through_the_point_required() => Repeat(() =>
    {
        (double flow, double head) = (Any(0.005, 2), Any(10, 300));
        (PowerLawCurve pump, var required) = (PowerLawCurve.ThroughRated(flow, head), new DutyPoint(flow * Any(0.5, 1), head * Any(0.5, 1)));
        Near(required.HeadM, pump.AtSpeed(Regulation.SpeedRpm(pump.HeadM, required, 1000) / 1000).HeadM(required.FlowM3PerS));
    });

    [Fact]
    public void Dearer_energy_never_makes_the_economic_bore_smaller() => Repeat(() =>
    {
        var study = new EconomicDiameter(new Reach(1, Any(500, 2e4), new DarcyLaw(4e-4)), Any(0.01, 1), Any(10, 200), 0.8, 8760, Any(0.05, 5), 0.09);
        PipePrice[] prices = [.. Sizes.BoresM.Select(bore => new PipePrice(bore, 20_000 * Math.Pow(bore, 1.3)))];
        Assert.True((study with { PricePerKWh = 2 * study.PricePerKWh }).Cheapest(prices).BoreM >= study.Cheapest(prices).BoreM);
    });

    [Fact]
    public void An_annuity_repays_its_loan() => Repeat(() =>
    {
        (double rate, int years) = (Any(0.001, 0.3), _random.Next(1, 60));
        Near(1, Enumerable.Range(1, years).Sum(year => Costs.Annuity(rate, years) / Math.Pow(1 + rate, year)));
    });

    [Fact]
    public void The_balancing_volume_does_not_depend_on_when_the_day_starts() => Repeat(() =>
    {
        (double[] weights, int shift, double hours) = ([.. Enumerable.Range(0, 24).Select(_ => Any(0.1, 5))], _random.Next(24), Any(4, 24));
        Near(
            MassCurve.OfDay(1000, HourlyPattern.Window(hours, shift), HourlyPattern.Weighted(weights)).Storage,
            MassCurve.OfDay(1000, HourlyPattern.Window(hours), HourlyPattern.Weighted([.. weights[shift..], .. weights[..shift]])).Storage);
    });

    [Fact]
    public void Simple_inverses_hold() => Repeat(() =>
    {
        (double pressure, double bore, double flow, double people) = (Any(1e5, 6e6), Any(0.1, 3), Any(0.01, 5), Any(100, 1e6));
        Near(pressure, PipeStrength.AllowablePa(PipeStrength.WallM(pressure, bore, 2e8, 0.9, 1e-3), bore, 2e8, 0.9, 1e-3));
        Near(7, Fittings.CoefficientFor(Fittings.HeadLossM(7, flow, bore), flow, bore));
        Near(flow, WaterDemand.Flows(people, WaterDemand.GrossAllowance(WaterDemand.AllowanceFrom(flow, people, 0.2).NetM3PerS, 0.2)).MeanM3PerS);
        Near(bore, Reservoir.Geometry(Reservoir.CylinderM3(bore, 4), 4).DiameterM);
        Near(0.5, Reservoir.LevelAfterM(people, 3, 0, 5, -flow, Reservoir.TimeToLimitS(people, 3, 0.5, 5, -flow)));
        Near(0.6, Suction.NpshAvailableM(10, -Suction.AdmissibleLiftM(10, flow, bore, 0.24, 0.6), bore, 0.24) - flow);
    });

    [Fact]
    public void Surge_falls_with_slower_stops_larger_vessels_and_thinner_walls() => Repeat(() =>
    {
        (double length, double velocity, double head, double time) = (Any(200, 2e4), Any(0.3, 2), Any(30, 200), Any(1, 300));
        Assert.True(Joukowsky.OfStop(length, 1000, velocity, 2 * time).SurgeM <= Joukowsky.OfStop(length, 1000, velocity, time).SurgeM);
        Assert.True(Vibert.Size(length, 0.05, velocity, head, 1.5 * head).AirM3 > Vibert.Size(length, 0.05, velocity, head, 1.6 * head).AirM3);

        (double bore, double wall) = (Any(0.1, 2), Any(0.004, 0.02));
        Assert.True(WaveSpeed.ElasticMPerS(bore, wall, 2e11) < WaveSpeed.ElasticMPerS(bore, 1.1 * wall, 2e11));
        Assert.True(WaveSpeed.BuriedMPerS(bore, wall, new(2e11, 0), new(2e8, 0.33)) > WaveSpeed.ElasticMPerS(bore, wall, 2e11));
    });

    [Fact]
    public void Bergeron_meets_Joukowsky_for_a_sudden_closure_and_Vibert_for_a_large_vessel()
    {
        var smooth = new Reach(0.3, 2000, MonomialLaw.FixedFactor(1e-9));
        var diagram = new Bergeron(smooth, 1000, 60);
        VibertVessel vessel = Vibert.Size(2000, smooth.AreaM2, 1, 70, 85);
        VesselDiagram trip = diagram.Trip(smooth.AreaM2, new AirCushion(vessel.AirM3, 0, new Nozzle(0.3, 0, 0), Exponent: 1));

        Near(Joukowsky.SurgeM(1000, 1), diagram.Closure(smooth.AreaM2, 1, withFriction: false)[0]);
        Near(vessel.MaxAirM3, trip.MaxAirM3, 0.01);
        Near(85, trip.MaxHeadM, 0.01);
    }

    [Fact]
    public void Hardy_Cross_reaches_the_flows_of_the_steady_solver() => Repeat(() =>
    {
        (string From, string To)[] ends =
            [("S", "0"), ("0", "1"), ("1", "2"), ("0", "3"), ("1", "4"), ("2", "5"), ("3", "4"), ("4", "5"), ("3", "6"), ("4", "7"), ("6", "7")];
        var system = new WaterSystem
        {
            Tanks = [new("S", 100, 5, 100, 2)],
            Junctions = [.. Enumerable.Range(0, 8).Select(node => new Junction($"{node}", 0, Any(0.003, 0.02)))],
            Mains = [.. ends.Select(end => new Main { Name = $"{end}", From = end.From, To = end.To, LengthM = Any(100, 600), BoreM = Any(0.15, 0.3),
                Profile = new([(0, 0)]) })],
        };
        IReadOnlyList<double> flows = HardyCross.Solve(
            [.. system.Mains.Select(main => new Reach(main.BoreM, main.LengthM, new DarcyLaw(main.RoughnessM, system.Water.ViscosityM2PerS)))],
            HardyCross.FirstFlowsM3PerS(ends, "S", system.Junctions.ToDictionary(node => node.Name, node => node.DemandM3PerS)),
            HardyCross.FindLoops(ends))[^1].FlowsM3PerS;

        SteadyState state = SteadyState.AtDuty(system);
        Assert.All(system.Mains.Zip(flows), pair => Assert.Equal(state.MainFlowM3PerS(pair.First.Name), pair.Second, 1e-6));
    });

    [Fact]
    public void Air_valves_and_washouts_alternate_and_a_level_summit_gets_one() => Assert.Equal(
        [(LineFitting.AirValve, 200, 30), (LineFitting.Washout, 300, 20)],
        ProfileFittings.Place(new Polyline([(0, 10), (100, 30), (200, 30), (300, 20), (400, 25), (500, 40)])));

    private static void Repeat(Action property)
    {
        for (int i = 0; i < 100; i++)
        {
            property();
        }
    }

    private static void Near(double expected, double actual, double share = 1e-7) => Assert.Equal(expected, actual, share * Math.Abs(expected));

    private double Any(double low, double high) => low * Math.Pow(high / low, _random.NextDouble());

    private (Reach Pipe, double FlowM3PerS) AnyPipe()
    {
        double roughness = Any(1e-5, 2e-3);
        FrictionLaw[] laws =
        [
            .. Enum.GetValues<DarcyFormula>().Select(formula => new DarcyLaw(roughness, Formula: formula)), new LaprayLaw(roughness),
            MonomialLaw.HazenWilliams(Any(80, 150)), MonomialLaw.Manning(Any(0.009, 0.02)), MonomialLaw.LechaptCalmonSmooth, MonomialLaw.LechaptCalmonRough,
        ];
        var pipe = new Reach(Any(0.08, 3), Any(100, 5e4), laws[_random.Next(laws.Length)], Any(1, 1.2));
        return (pipe, pipe.AreaM2 * Any(0.2, 3));
    }
}
