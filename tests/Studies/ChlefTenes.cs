using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Design.Demand;
using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Storage;
using PumpController.Design.Surge.ByHand;

namespace PumpController.Studies.Tests;

/// <summary>The names of Belaib (c. 2009).</summary>
internal static class ChlefTenes
{
    public static Adapters Methods => new()
    {
        ["darcy_weisbach_headloss"] = i =>
        {
            (Reach pipe, double flow) = (Pipe(i), i["flow_m3s"]);
            return new
            {
                velocity_ms = pipe.VelocityMPerS(flow),
                reynolds = PipeFlow.Reynolds(flow, pipe.BoreM, Law(i).ViscosityM2PerS),
                friction_factor = Law(i).Factor(flow, pipe.BoreM),
                gradient_m_per_km = pipe.Gradient(flow),
                headloss_m = pipe.HeadLossM(flow),
            };
        },
        ["hazen_williams_headloss"] = i => new
        {
            headloss_m = Pipe(i, MonomialLaw.HazenWilliams(i["hazen_williams_c"], i["unit_factor"], i["flow_exponent"], i["diameter_exponent"]))
                .HeadLossM(i["flow_m3s"]),
        },
        ["piezometric_head_path"] = i =>
        {
            double head = GravityMain.EndHeadM(i["start_head_m"], Legs(i));
            return new { head_m = head, pressure_m = PipeFlow.PressureHeadM(head, i["elevation_m"]) };
        },
        ["fcv_throttling"] = i =>
        {
            var valve = GravityMain.Throttle(i["upstream_head_m"], i["downstream_head_m"], Legs(i), i["setting_m3s"], i["valve_diameter_m"], i["gravity_ms2"]);
            return new
            {
                velocity_ms = PipeFlow.VelocityMPerS(i["setting_m3s"], i["valve_diameter_m"]),
                valve_headloss_m = valve.HeadM,
                loss_coefficient = valve.LossCoefficient
            };
        },
        ["fcv_starved_flow"] = i =>
        {
            var limited = GravityMain.LimitedFlow(Pipe(i), i["upstream_head_m"], i["downstream_head_m"], i["setting_m3s"]);
            return new { flow_m3s = limited.FlowM3PerS, state = limited.WideOpen ? "open" : "active" };
        },
        ["pump_one_point_curve"] = i =>
            new { shutoff_head_m = Curve(i).ShutoffHeadM, coefficient_s2m5 = Curve(i).Coefficient, head_m = Curve(i).HeadM(i["flow_m3s"]) },
        ["pump_power_energy"] = i => new
        {
            power_kw = PumpPower.ShaftW(i["flow_m3s"], i["head_m"], i["efficiency"], i["specific_weight_nm3"]),
            specific_energy_kwh_m3 = PumpPower.SpecificEnergyKWhPerM3(i["head_m"], i["efficiency"], i["specific_weight_nm3"]),
        },
        ["pump_operating_point"] = i =>
        {
            DutyPoint duty = PumpDuty.Find(Curve(i).HeadM, flow => Pipe(i).HeadNeededM(flow, i["static_lift_m"]), i.Count("pumps_in_parallel"));
            return new { total_flow_m3s = duty.FlowM3PerS, head_m = duty.HeadM };
        },
        ["network_gradient_solver"] = Solve,
        ["tank_time_to_limit"] = i =>
        {
            double areaM2 = Physics.CircleAreaM2(i["diameter_m"]);
            return new { time_s = Reservoir.TimeToLimitS(areaM2, i["level_m"], i["min_level_m"], i["max_level_m"], i["net_inflow_m3s"]) };
        },
        ["tank_cylinder_volume"] = i => new { volume_m3 = Reservoir.CylinderM3(i["diameter_m"], i["max_level_m"]) },
        ["per_capita_allocation"] = i =>
        {
            (double gross, double net) = WaterDemand.AllowanceFrom(i["flow_m3s"], i["population"], i["leakage_markup"]);
            return new
            {
                gross_l_per_person_day = gross,
                net_l_per_person_day = net,
                net_below_110 = net < 110 * Unit.LPerDay.Size,
                net_above_200 = net > 200 * Unit.LPerDay.Size,
            };
        },
        ["branch_flow_accumulation"] = i => new { flow_m3s = Tally.Total(i.List("downstream_allocations_m3s")) },
        ["velocity_range_check"] = i =>
        {
            var shares = Tally.Distribution([.. i.List("flows_m3s").Zip(i.List("diameters_m"), PipeFlow.VelocityMPerS)], i["lower_ms"], i["upper_ms"]);
            return new { fraction_below = shares.Below, fraction_within = shares.Within, fraction_above = shares.Above };
        },
        ["minor_loss"] = i =>
        {
            double loss = Tally.Total(i.List("loss_coefficients"));
            return new
            {
                resistance_s2m5 = Fittings.ResistanceS2PerM5(loss, i["diameter_m"], i["gravity_ms2"]),
                headloss_m = Fittings.HeadLossM(loss, i["flow_m3s"], i["diameter_m"], i["gravity_ms2"])
            };
        },
        ["valve_cv_to_loss_coefficient"] = i =>
            new { loss_coefficient = Fittings.FromFlowCoefficient(i["cv_m3s_per_sqrt_kpa"], dropPa: 1000, i["diameter_m"], i["density_kgm3"]) },
        ["colebrook_white"] = i => new { friction_factor = Friction.Colebrook(i["reynolds"], i["relative_roughness"]) },
        ["manning_headloss"] = i =>
            new { headloss_m = Pipe(i, MonomialLaw.Manning(i["manning_n"], i["unit_factor"], i["diameter_exponent"])).HeadLossM(i["flow_m3s"]) },
        ["resistance_coefficient"] = i => new
        {
            darcy_s2m5 = Pipe(i, MonomialLaw.FixedFactor(i["friction_factor"], i["gravity_ms2"])).ResistanceS2PerM5(),
            hazen_williams_si = Pipe(i, MonomialLaw.HazenWilliams(i["hazen_williams_c"], unitFactor: 10.7, boreExponent: 4.87)).ResistanceS2PerM5(),
            manning_s2m5 = Pipe(i, MonomialLaw.Manning(i["manning_n"], unitFactor: 10.3)).ResistanceS2PerM5(),
        },
        ["equivalent_length"] = i => new { length_m = Fittings.EquivalentLengthM(i["loss_coefficient"], i["diameter_m"], i["friction_factor"]) },
        ["wall_shear_stress"] = i => new { shear_stress_pa = PipeFlow.WallShearPa(i["headloss_m"], i["length_m"], i["diameter_m"], i["specific_weight_nm3"]) },
        ["wave_speed_allievi"] = i =>
            new { wave_speed_ms = WaveSpeed.AllieviMPerS(i["diameter_m"], i["wall_thickness_m"], i["material_k"], i["water_constant"]) },
        ["surge_joukowsky_michaud"] = i =>
        {
            var stop = Joukowsky.OfStop(i["length_m"], i["wave_speed_ms"], i["velocity_ms"], i["closure_time_s"], i["gravity_ms2"]);
            return new
            {
                round_trip_s = Joukowsky.ReturnTimeS(i["length_m"], i["wave_speed_ms"]),
                regime = stop.Rapid ? "rapid" : "slow",
                surge_head_m = stop.SurgeM
            };
        },
        ["friction_factor_by_regime"] = i =>
            new
            {
                regime = PipeFlow.Regime(i["reynolds"]).ToString().ToLowerInvariant(),
                friction_factor = Friction.SwameeJain(i["reynolds"], i["relative_roughness"])
            },
        ["pump_affinity"] = i =>
        {
            DutyPoint point = PumpDuty.AtSpeed(new(i["rated_flow_m3s"], i["rated_head_m"]), i["relative_speed"]);
            return new
            {
                homologous_flow_m3s = point.FlowM3PerS,
                homologous_head_m = point.HeadM,
                head_at_flow_m = Curve(i).AtSpeed(i["relative_speed"]).HeadM(i["flow_m3s"]),
            };
        },
        ["pump_three_point_curve"] = i =>
        {
            (double[] flows, double[] heads) = (i.List("flows_m3s"), i.List("heads_m"));
            PowerLawCurve curve = PowerLawCurve.ThroughThree(heads[0], flows[1], heads[1], flows[2], heads[2]);
            return new { exponent = curve.Exponent, coefficient_si = curve.Coefficient, head_m = curve.HeadM(i["flow_m3s"]) };
        },
        ["pump_multipoint_curve"] = i =>
            new { head_m = new PumpCurve(i.List("flows_m3s").Zip(i.List("heads_m"), (flow, head) => new PumpPoint(flow, head))).HeadM(i["flow_m3s"]) },
        ["pumps_in_series"] = i => new
        {
            head_m = PumpDuty.InSeries([.. i.List("rated_flows_m3s")
                .Zip(i.List("rated_heads_m"), Func<double, double> (flow, head) => PowerLawCurve.ThroughRated(flow, head).HeadM)])(i["flow_m3s"]),
        },
        ["emitter_flow"] = i => new { flow_m3s = PipeFlow.EmitterM3PerS(i["coefficient_m3s_per_sqrt_m"], i["pressure_m"], i["exponent"]) },
        ["tank_volume_curve"] = i => new { volume_m3 = new Polyline(i.List("levels_m").Zip(i.List("volumes_m3"))).At(i["level_m"]) },
    };

    private static DarcyLaw Law(Inputs i) => new(i["roughness_m"], i["kinematic_viscosity_m2s"], DarcyFormula.SwameeJain) { GravityMPerS2 = i["gravity_ms2"] };

    private static Reach Pipe(Inputs i, FrictionLaw? law = null) => new(i["diameter_m"], i["length_m"], law ?? Law(i));

    private static IEnumerable<Leg> Legs(Inputs i) =>
        i.Rows("segments").Select(leg => new Leg(leg.Has("length_m") ? Pipe(leg, Law(i)) : null, leg.Or("flow_m3s", 0), leg.Or("fixed_drop_m", 0)));

    private static PowerLawCurve Curve(Inputs i) => PowerLawCurve.ThroughRated(i["rated_flow_m3s"], i["rated_head_m"]);

    private static NetworkLink Link(Inputs link, double roughnessM)
    {
        (string id, string from, string to) = (link.Text("id"), link.Text("from"), link.Text("to"));
        return link.Text("type") switch
        {
            "pipe" => new PipeLink(id, from, to, link["length_m"], link["diameter_m"], roughnessM),
            "pump" => new PumpLink(id, from, to) { HeadCurve = new(id, new Polyline([(link["rated_flow_m3s"], link["rated_head_m"])])) },
            "fcv" => new ValveLink(id, from, to, link["diameter_m"], ValveFunction.FlowControl, link["setting_m3s"]),
            "pbv" => new ValveLink(id, from, to, link["diameter_m"], ValveFunction.PressureBreaking, link["setting_m"]),
            var other => throw new InvalidOperationException($"No adapter for a link of type {other}."),
        };
    }

    private static object Solve(Inputs i)
    {
        var network = new Network
        {
            Nodes =
            [
                .. i.Map("fixed_heads_m").Select(node => new ReservoirNode(node.Key, node.Value)),
                .. i.Rows("junctions").Select(node => new JunctionNode(node.Text("id"), node["elevation_m"]) { Demands = [new(node["demand_m3s"])] }),
            ],
            Links = [.. i.Rows("links").Select(link => Link(link, i["roughness_m"]))],
            Options = new() { Friction = HeadLossFormula.DarcyWeisbach, ViscosityM2PerS = i["kinematic_viscosity_m2s"] },
        };
        NetworkState state = NetworkSolver.Steady(network.WithAccuracy(1e-7)).States[0];
        return new
        {
            heads_m = network.Nodes.Select(node => node.Id).Zip(state.HeadM).ToDictionary(),
            flows_m3s = network.Links.Select(link => link.Id).Zip(state.FlowM3PerS).ToDictionary(),
        };
    }
}
