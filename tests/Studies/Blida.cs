using PumpController.Design.Demand;
using PumpController.Design.Drainage;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Works;

namespace PumpController.Studies.Tests;

/// <summary>The names of Taiebi and Yahia (1984).</summary>
internal static class Blida
{
    public static Adapters Methods => new()
    {
        ["zone_daily_demand"] = i =>
        {
            double gross = WaterDemand.GrossAllowance(i["allowance_m3_ha_day"], i["loss_fraction"], i["margin_fraction"]);
            return new { gross_allowance_m3_ha_day = gross, demand_m3_day = WaterDemand.Flows(i["area_ha"], gross).MeanM3PerS };
        },
        ["area_allowance_from_staff"] = i =>
        {
            var allowance = WaterDemand.EstateAllowance(i["staff_per_ha"], i["per_capita_l_day"], i["process_m3_ha_day"]);
            return new { potable_m3_ha_day = allowance.PotableMPerS, total_m3_ha_day = allowance.TotalMPerS };
        },
        ["node_peak_demand"] = i =>
        {
            var flows = WaterDemand.Flows(i["area_ha"], i["allowance_m3_ha_day"], i["peak_factor"]);
            return new { mean_flow_m3s = flows.MeanM3PerS, peak_flow_m3s = flows.PeakM3PerS, peak_flow_m3h = flows.PeakM3PerS };
        },
        ["pipe_velocity_reynolds"] = i => new
        {
            velocity_ms = PipeFlow.VelocityMPerS(i["flow_m3s"], i["diameter_m"]),
            reynolds = PipeFlow.Reynolds(i["flow_m3s"], i["diameter_m"], i["viscosity_m2s"]),
        },
        ["lapray_pipe_headloss"] = i =>
        {
            var pipe = new Reach(i["diameter_m"], i["length_m"], new LaprayLaw(i["roughness_m"], i["transition_factor"]), i["minor_loss_factor"]);
            double length = Lapray.PipeLengthM(pipe.BoreM);
            return new
            {
                fluid_dynamic_length_m = length,
                conveyance_m3s = Lapray.ConveyanceM3PerS(length, i["roughness_m"]),
                rough_gradient = new LaprayLaw(i["roughness_m"]).Gradient(i["flow_m3s"], pipe.BoreM),
                gradient = pipe.Gradient(i["flow_m3s"]),
                headloss_m = pipe.HeadLossM(i["flow_m3s"]),
            };
        },
        ["lapray_transition_factor"] = i => new { transition_factor = Friction.TransitionFactor(i["reynolds"], i["relative_roughness"], i["log_coefficient"]) },
        ["nikuradse_friction_factor"] = i => new { friction_factor = Friction.Nikuradse(RelativeRoughness(i), i["log_coefficient"]) },
        ["colebrook_friction_factor"] = i => new { friction_factor = Friction.Colebrook(i["reynolds"], RelativeRoughness(i), i["log_coefficient"]) },
        ["darcy_colebrook_headloss"] = i =>
        {
            LoopBalance pipe = HardyCross.Balance([(new Reach(i["diameter_m"], i["length_m"], Law(i), i["minor_loss_factor"]), i["flow_m3s"])]);
            return new { headloss_m = pipe.HeadLossM, headloss_over_flow_s_m2 = pipe.HeadLossOverFlowSPerM2 };
        },
        ["hardy_cross_loop_correction"] = i =>
        {
            LoopBalance loop = HardyCross.Balance(i.Rows("pipes").Select(pipe => (new Reach(pipe["diameter_m"], pipe["length_m"], Law(i)), pipe["flow_m3s"])));
            return new { sum_headloss_m = loop.HeadLossM, sum_headloss_over_flow_s_m2 = loop.HeadLossOverFlowSPerM2, correction_m3s = loop.CorrectionM3PerS };
        },
        ["looped_network_solution"] = Network,
        ["trench_excavation"] = i =>
        {
            Trench trench = Laying.Trench(i["diameter_m"], i["cover_m"], i["bedding_m"], i["side_clearance_m"], i["wall_angle_deg"], i["length_m"]);
            return new
            {
                side_slope = trench.SideSlope,
                bottom_width_m = trench.BottomWidthM,
                depth_m = trench.DepthM,
                area_m2 = trench.AreaM2,
                volume_m3 = trench.VolumeM3,
            };
        },
        ["rainfall_intensity"] = i =>
        {
            double intensity = StormFlow.IntensityMPerS(i["duration_min"], i["coefficient_mm_min"], i["exponent"]);
            return new { intensity_mm_min = intensity, intensity_l_s_ha = intensity };
        },
        ["rational_method_flow"] = i => new { flow_m3s = StormFlow.RationalM3PerS(i["runoff_coefficient"], i["intensity_l_s_ha"], i["area_ha"]) },
        ["lapray_normal_depth_trapezoid"] = i =>
        {
            var found = Section(i).LaprayDepth(i["flow_m3s"], i["slope"], i["roughness_m"]);
            return new { conveyance_m3s = found.ConveyanceM3PerS, fluid_dynamic_length_m = found.LengthM, depth_m = found.DepthM };
        },
        ["manning_trapezoid_velocity"] = i =>
        {
            double flow = Section(i).FlowM3PerS(i["depth_m"], i["slope"], i["strickler_m13s"]);
            return new { flow_m3s = flow, velocity_ms = Section(i).VelocityMPerS(flow, i["depth_m"]) };
        },
        ["manning_normal_depth_trapezoid"] = i =>
        {
            double depth = Section(i).NormalDepthM(i["flow_m3s"], i["slope"], i["strickler_m13s"]);
            return new { depth_m = depth, velocity_ms = Section(i).VelocityMPerS(i["flow_m3s"], depth) };
        },
        ["tree_accumulation"] = i => i.Has("contributions_ha")
            ? new { total_ha = Tally.Total(i.List("contributions_ha")) } : new { total_m3s = Tally.Total(i.List("contributions_m3s")) },
        ["best_hydraulic_trapezoid"] = i =>
        {
            (Trapezoid section, double depth) = Trapezoid.Best(i["area_m2"], i["side_slope"]);
            return new { depth_m = depth, bottom_width_m = section.BedM, hydraulic_radius_m = section.HydraulicRadiusM(depth) };
        },
        ["critical_depth_trapezoid"] = i =>
        {
            double depth = Section(i).Critical(i["flow_m3s"], i["gravity_ms2"]).DepthM;
            var reduced = Section(i).Reduced(i["flow_m3s"], depth);
            return new
            {
                reduced_flow_m3s = reduced.FlowM3PerS,
                reduced_depth_m = reduced.DepthM,
                critical_depth_m = depth,
                critical_velocity_ms = Section(i).VelocityMPerS(i["flow_m3s"], depth),
            };
        },
        ["critical_specific_energy"] = i => new { critical_head_m = Section(i).Critical(i["flow_m3s"], i["gravity_ms2"]).EnergyM },
        ["trapezoid_geometry"] = i =>
        {
            (Trapezoid section, double depth) = (Section(i), i["depth_m"]);
            return new
            {
                top_width_m = section.TopWidthM(depth),
                wetted_perimeter_m = section.PerimeterM(depth),
                area_m2 = section.AreaM2(depth),
                hydraulic_radius_m = section.HydraulicRadiusM(depth),
            };
        },
        ["criticality_check"] = i => new { froude_squared = Section(i).FroudeSquared(i["flow_m3s"], i["depth_m"], i["gravity_ms2"]) },
        ["regulating_plate_spacing"] = i =>
        {
            var plates = RegulatingPlates.Spacing(i["upstream_level_m"], i["downstream_level_m"], i["length_m"], i["plate_height_m"], i["cushion_m"]);
            return new { slope = plates.Slope, spacing_m = plates.SpacingM, plate_count = plates.Count };
        },
        ["regulating_plate_weir_width"] = i =>
        {
            var weir = RegulatingPlates.Weir(i["flow_m3s"], i["critical_depth_m"], i["plate_height_m"], i["plate_thickness_m"], i["gravity_ms2"]);
            return new { mu = weir.Mu, weir_coefficient_m05s = weir.Coefficient, crest_width_m = weir.CrestM };
        },
        ["lapray_critical_discharge"] = i => new
        {
            fluid_dynamic_length_m = Section(i).LaprayLengthM(i["depth_m"]),
            critical_flow_parameter = Section(i).LaprayCriticalNumber(i["depth_m"]),
            critical_flow_m3s = Section(i).CriticalFlowM3PerS(i["depth_m"], i["gravity_ms2"]),
        },
        ["wastewater_peak_flow"] = i =>
            new
            {
                flow_m3s = Sewer.WastewaterM3PerS(WaterDemand.Flows(i["area_ha"], i["allowance_m3_ha_day"], i["peak_factor"]).PeakM3PerS, i["return_fraction"])
            },
        ["flushing_tank_volume"] = i =>
        {
            var tank = Sewer.FlushingTank(i["diameter_m"], i["length_m"], i["volume_fraction"], i["minimum_volume_m3"]);
            return new { volume_m3 = tank.NeededM3, adopted_volume_m3 = tank.BuiltM3 };
        },
        ["manning_full_pipe"] = i => Full(Sewer.ByManning(i["diameter_m"], i["slope"], i["strickler_m13s"])),
        ["colebrook_full_pipe_capacity"] = i => Full(Sewer.ByLaw(i["diameter_m"], i["slope"], Law(i))),
        ["circular_partial_flow_velocity"] = PartFullFlow,
        ["circular_partial_flow_depth"] = PartFullFlow,
        ["self_cleansing_velocity"] = i =>
        {
            var cleansing = Sewer.SelfCleansing(i["full_velocity_ms"], i["flow_ratio"], i["required_velocity_ms"]);
            return new { velocity_ms = cleansing.VelocityMPerS, passes = cleansing.Passes };
        },
    };

    private static DarcyLaw Law(Inputs i) =>
        new(i["roughness_m"], i["viscosity_m2s"]) { GravityMPerS2 = i["gravity_ms2"], LogCoefficient = i.Or("log_coefficient", Friction.LogCoefficient) };

    private static double RelativeRoughness(Inputs i) => new DarcyLaw(i["roughness_m"]).RelativeRoughness(i["diameter_m"]);

    private static Trapezoid Section(Inputs i) => new(i["bottom_width_m"], i["side_slope"]);

    private static object Full(Sewer sewer) => new { full_flow_m3s = sewer.FullFlowM3PerS, full_velocity_ms = sewer.FullVelocityMPerS };

    private static object PartFullFlow(Inputs i)
    {
        SewerFlow flow = new Sewer(i.Or("diameter_m", 1), i["full_flow_m3s"], i.Or("full_velocity_ms", 1)).Carrying(i["flow_m3s"]);
        return new
        {
            flow_ratio = flow.FlowShare,
            depth_ratio = flow.DepthShare,
            depth_m = flow.DepthM,
            velocity_ratio = flow.VelocityShare,
            velocity_ms = flow.VelocityMPerS,
        };
    }

    private static object Network(Inputs i)
    {
        Inputs[] rows = i.Rows("pipes");
        string[] names = [.. rows.Select(pipe => pipe.Text("id"))];
        Reach[] pipes = [.. rows.Select(pipe => new Reach(pipe["diameter_m"], pipe["length_m"], Law(i)))];
        IReadOnlyList<double> flows = HardyCross.Solve(
            pipes, [.. rows.Select(pipe => pipe["initial_flow_m3s"])],
            [.. i.Child("loops").Keys.Select(loop => i.Child("loops").Rows(loop)
                .Select(item => new LoopPipe(Array.IndexOf(names, item.Text("pipe")), item.Count("sign"))).ToList())])[^1].FlowsM3PerS;
        var heads = HardyCross.HeadsM([.. rows.Select(pipe => (pipe.Text("from"), pipe.Text("to")))], pipes, flows, i.Text("source_node"), i["source_head_m"]);
        return new
        {
            flow_m3s = names.Zip(flows).ToDictionary(),
            pressure_m = i.Map("ground_level_m").ToDictionary(node => node.Key, node => PipeFlow.PressureHeadM(heads[node.Key], node.Value)),
        };
    }
}
