using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Storage;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;
using PumpController.Design.Works;

namespace PumpController.Studies.Tests;

/// <summary>The names of Zerara and Mazouzi (1983).</summary>
internal static class Bouira
{
    public static Adapters Methods => new()
    {
        ["population_growth"] = i => new { population = WaterDemand.Population(i["base_population"], i["years"], i["natural_rate"], i["migration_rate"]) },
        ["mean_daily_demand"] = i =>
        {
            double gross = WaterDemand.GrossAllowance(i["net_allowance_l_per_day"], i["loss_fraction"], i["seasonal_fraction"]);
            return new { gross_allowance_l_per_day = gross, flow_m3s = WaterDemand.Flows(i["population"], gross).MeanM3PerS };
        },
        ["available_allowance"] = i => new
        {
            net_allowance_l_per_day =
                WaterDemand.AllowanceFrom(MonthlyDemand.FlowM3PerS(i["daily_volume_m3"], 1, 24), i["population"], i["margin_fraction"]).NetM3PerS,
        },
        ["mean_energy_tariff"] = i =>
        {
            var tariff = new Tariff(
                [.. i.List("band_hours_h").Zip(i.List("band_prices_da_per_kwh"), (hours, price) => new TariffBand(hours, price))],
                i["fixed_da_per_month"], i["subscribed_da_per_kw_month"], i["absorbed_da_per_kw_month"]);
            return new
            {
                energy_term_da_per_kwh = tariff.EnergyPricePerKWh(),
                mean_price_da_per_kwh = tariff.MeanPricePerKWh(i["power_kw"], i["hours_per_month_h"])
            };
        },
        ["capital_annuity"] = i =>
        {
            double annuity = Costs.Annuity(i["interest_rate"], i["years"]);
            return new { annuity_factor = annuity, annuity_da = Costs.Annual(i["length_m"], i["unit_price_da_per_m"], annuity, 0, 0).Capital };
        },
        ["bonnin_diameter"] = i => new { diameter_m = EconomicDiameter.FirstGuess(i["flow_m3s"]).BonninM },
        ["head_loss_colebrook"] = i =>
        {
            (Reach pipe, DarcyLaw law, double flow) = (Pipe(i), Law(i), i["flow_m3s"]);
            (double reynolds, double relative) = (PipeFlow.Reynolds(flow, pipe.BoreM, law.ViscosityM2PerS), law.RelativeRoughness(pipe.BoreM));
            return new
            {
                velocity_ms = pipe.VelocityMPerS(flow),
                reynolds,
                friction_rough = Friction.Nikuradse(relative),
                friction_colebrook = law.Factor(flow, pipe.BoreM),
                transition_ratio = Friction.TransitionFactor(reynolds, relative),
                gradient = pipe.Gradient(flow),
                linear_loss_m = pipe.FrictionM(flow),
                total_loss_m = pipe.HeadLossM(flow),
            };
        },
        ["gravity_main_diameter"] = i =>
            new { diameter_m = GravityMain.StandardBoreM(Pipe(i), i["flow_m3s"], i["available_head_m"], i.List("candidate_diameters_m")) },
        ["annual_pumping_cost"] = i =>
        {
            CostedBore bore = Economics(i).Cost(new(i["diameter_m"], i["unit_price_da_per_m"]));
            return new
            {
                total_head_m = bore.HeadM,
                power_kw = bore.PowerW,
                energy_kwh_per_year = bore.EnergyKWh,
                energy_cost_da = bore.Cost.Energy,
                annuity_da = bore.Cost.Capital,
                total_annual_cost_da = bore.Cost.Total,
            };
        },
        ["economic_diameter"] = i =>
        {
            CostedBore best = Economics(i)
                .Cheapest(i.List("candidate_diameters_m").Zip(i.List("unit_prices_da_per_m"), (bore, price) => new PipePrice(bore, price)));
            return new { diameter_m = best.BoreM, total_annual_cost_da = best.Cost.Total };
        },
        ["total_manometric_head"] = i => new { total_head_m = Pipe(i).HeadNeededM(i["flow_m3s"], i["static_head_m"]) },
        ["minimum_submergence"] = i => new { immersion_depth_m = Suction.ImmersionM(i["pump_length_m"], i["cover_m"]) },
        ["duty_point"] = i =>
        {
            DutyPoint duty = PumpDuty.Find(Curve(i).HeadM, flow => Pipe(i).HeadNeededM(flow, i["static_head_m"]));
            return new { flow_m3s = duty.FlowM3PerS, head_m = duty.HeadM };
        },
        ["parallel_pumps_duty_point"] = i =>
        {
            var duty = PumpDuty.OfBranches(
                [.. i.Rows("branches")
                    .Select(branch => new PumpBranch(Curve(branch).HeadM, branch["dynamic_level_m"], Pipe(i, branch["diameter_m"], branch["length_m"])))],
                Pipe(i, i["common_diameter_m"], i["common_length_m"]), i["delivery_level_m"]);
            return new { branch_flows_m3s = duty.FlowsM3PerS, junction_head_m = duty.JunctionHeadM };
        },
        ["throttling_loss"] = i =>
        {
            double loss = Regulation.Throttle(i["pump_head_m"], Pipe(i).HeadNeededM(i["flow_m3s"], i["static_head_m"]), i["efficiency"]).ValveLossM;
            double power = PumpPower.ShaftW(i["flow_m3s"], loss, i["efficiency"], Weight(i));
            return new { valve_loss_m = loss, wasted_power_kw = power, wasted_energy_kwh_per_year = Costs.EnergyKWh(power, i["hours_per_year_h"]) };
        },
        ["reduced_pumping_time"] = i => new { pumping_time_h = Regulation.RunningHours(i["required_flow_m3s"], i["duty_flow_m3s"], i["base_time_h"]) },
        ["impeller_trimming"] = i =>
        {
            double crossing = Regulation.HomologousFlowM3PerS(Curve(i).HeadM, new(i["required_flow_m3s"], i["required_head_m"]), i["flow_exponent"],
                i["head_exponent"]);
            var trim = Regulation.Reduction(i["required_flow_m3s"], crossing, i["flow_exponent"], i["max_trim_fraction"]);
            return new { diameter_ratio = trim.Ratio, trim_fraction = trim.Cut, allowed = trim.Allowed };
        },
        ["transfer_sump_volume"] = i => new { volume_m3 = Reservoir.RetentionM3(i["flow_m3s"], i["retention_s"]) },
        ["joukowsky_surge"] = i =>
        {
            var swing = new SurgeSwing(i["static_head_m"], Joukowsky.SurgeM(Wave(i), PipeFlow.VelocityMPerS(i["flow_m3s"], i["diameter_m"]), i["g_ms2"]));
            return new
            {
                wave_speed_ms = Wave(i),
                return_time_s = Joukowsky.ReturnTimeS(i["length_m"], Wave(i)),
                surge_m = swing.SurgeM,
                max_head_m = swing.MaxM,
                min_head_m = swing.MinM,
                pipe_volume_m3 = Reservoir.CylinderM3(i["diameter_m"], i["length_m"]),
            };
        },
        ["air_vessel_nozzle"] = i =>
        {
            var nozzle = new VesselNozzle(i["nozzle_diameter_m"], i["contraction_out"], i["contraction_in"]);
            (var speeds, var areas) = (nozzle.SpeedRatios(i["diameter_m"]), nozzle.AreaRatios(i["branch_diameter_m"]));
            return new { k_out = speeds.Out, k_in = speeds.In, m_out = areas.Out, m_in = areas.In };
        },
        ["air_vessel_first_guess"] = i =>
        {
            var guess = Vibert.FirstGuess(Reservoir.CylinderM3(i["diameter_m"], i["length_m"]), i.List("divisor_range").Min(), i.List("divisor_range").Max());
            return new
            {
                min_air_volume_m3 = guess.MinM3,
                max_air_volume_m3 = guess.MaxM3,
                within_range = Tally.Within(i["chosen_air_volume_m3"], guess.MinM3, guess.MaxM3)
            };
        },
        ["air_vessel_pump_trip"] = i =>
        {
            // The thesis's program adds the water's height to the air's head and never takes it off: a vessel that starts out of balance by that much.
            var vessel = new AirCushion(
                i["air_volume_m3"], i["vessel_water_height_m"],
                new VesselNozzle(i["nozzle_diameter_m"]).WithLosses(i["loss_coefficient_out"], i["loss_coefficient_in"]), i["polytropic_exponent"]);
            VesselDiagram trip = Diagram(i).Trip(i["flow_m3s"],
                i.Text("gas_head_convention") == "consistent" ? vessel : vessel with { WaterHeightM = 0, ExcessHeadM = vessel.WaterHeightM });
            return new
            {
                max_rise_node_m = trip.NodeRiseM,
                max_drop_node_m = trip.NodeDropM,
                max_drop_vessel_m = trip.VesselDropM,
                max_air_volume_m3 = trip.MaxAirM3,
            };
        },
        ["equivalent_length"] = i => new
        {
            equivalent_length_m = Fittings.SeriesLengthM(
                i.Rows("segments").Select(pipe => (Pipe(i, pipe["diameter_m"], pipe["length_m"]), pipe["flow_m3s"])), Law(i), i["equivalent_diameter_m"],
                i["equivalent_flow_m3s"], i["length_factor"]),
        },
        ["air_vessel_startup"] = i =>
        {
            double loss = VesselNozzle.LossOnBore(i["nozzle_loss_coefficient"], i["nozzle_contraction"]);
            VesselDiagram start = Diagram(i).Start(
                new Polyline(i.Rows("pump_curve").Select(point => (point["flow_m3s"], point["head_m"]))),
                new AirCushion(i["air_volume_m3"], i["vessel_water_height_m"], new Nozzle(i["nozzle_diameter_m"], loss, loss), i["polytropic_exponent"]),
                i.Count("steps"), i["vessel_offset_m"]);
            return new { max_head_abs_m = start.MaxHeadM, min_air_volume_m3 = start.MinAirM3 };
        },
        ["valve_closure_bergeron"] = i =>
        {
            IReadOnlyList<double> rises = Diagram(i).Closure(i["flow_m3s"], i.Count("closure_steps_of_return_time"), i.Flag("with_friction"));
            return new { rise_by_step_m = rises, max_rise_m = rises.Max() };
        },
        ["valve_closure_characteristics"] = i =>
            new { max_rise_m = ValveClosure.RiseM(Pipe(i), Wave(i), i["static_head_m"], i["flow_m3s"], i["closure_time_s"], i.Count("reaches")) },
        ["open_valve_flow_with_friction"] = i => new
        {
            resistance_s2m5 = Pipe(i).ResistanceS2PerM5(i["flow_m3s"]),
            flow_m3s = Bergeron.OpenValveFlowM3PerS(Pipe(i), i["flow_m3s"], i["static_head_m"]),
        },
        ["gate_valve_geometry"] = i =>
        {
            GatePosition gate = GateGeometry.At(i["diameter_m"], i.Count("step"), i.Count("steps"));
            return new { open_area_m2 = gate.OpenAreaM2, half_angle_rad = gate.HalfAngleRad, opening_height_m = gate.OpeningM, gate_travel_m = gate.TravelM };
        },
        ["allowable_pipe_pressure"] = i => new { pressure_pa = PipeStrength.AllowablePa(i["wall_m"], i["outer_diameter_m"], i["allowable_stress_pa"]) },
        ["sacrificial_anode_mass"] = i =>
            new { mass_kg = CathodicProtection.AnodeMassKg(i["current_a"], i["duration_s"], i["molar_mass_kg_per_mol"], i["valence"], i["faraday_c_per_mol"]) },
        ["sacrificial_anode_count"] = i =>
        {
            var anodes = CathodicProtection.Anodes(CathodicProtection.CurrentA(i["diameter_m"], i["length_m"], i["current_density_a_m2"]),
                i["anode_current_a"]);
            return new { anodes_exact = anodes.Exact, anodes = anodes.Whole };
        },
        ["reservoir_mass_curve"] = i =>
        {
            var curve = new MassCurve(i.List("hourly_inflow_factors"), i.List("hourly_outflow_factors"));
            return new
            {
                max_surplus_h = curve.MaxSurplus,
                max_deficit_h = curve.MaxDeficit,
                storage_h = curve.Storage,
                storage_fraction_of_day = curve.StorageShare,
            };
        },
        ["reservoir_volume"] = i => new
        {
            volume_m3 = Reservoir.RequiredM3(Reservoir.RetentionM3(i["flow_m3s"], TimeSpan.FromHours(i["storage_h"]).TotalSeconds, i["peak_factor"]),
                i["fire_reserve_m3"], i["existing_volume_m3"]),
        },
        ["reservoir_diameter"] = i => new { diameter_m = Reservoir.Geometry(i["volume_m3"], i["height_m"]).DiameterM },
        ["pressure_switch_spring"] = i =>
        {
            var spring = PressureSwitch.Spring(i["plate_diameter_m"], i["total_head_m"], i["extra_head_m"], i["travel_m"], i["density_kgm3"], i["g_ms2"]);
            return new { force_n = spring.ForceN, stiffness_n_per_m = spring.StiffnessNPerM };
        },
        ["specific_area_demand"] = i =>
        {
            var spread = WaterDemand.SpreadOver(i["total_area_ha"], i["population"], i["total_flow_m3s"]);
            return new { density_per_ha = spread.PeoplePerM2, specific_flow_m3s_per_ha = spread.FlowMPerS };
        },
        ["nodal_demand"] = i => new { flow_m3s = WaterDemand.Flows(i["area_ha"], i["specific_flow_m3s_per_ha"], i["peak_factor"]).PeakM3PerS },
        ["hardy_cross"] = i =>
        {
            Inputs[] loop = i.Rows("loop");
            IReadOnlyList<HardyCrossPass> passes = HardyCross.Solve(
                [.. loop.Select(pipe => Pipe(i, pipe["diameter_m"], pipe["length_m"]))], [.. loop.Select(pipe => pipe["flow_m3s"])],
                [[.. loop.Select((_, index) => new LoopPipe(index, 1))]]);
            return new
            {
                first_correction_m3s = passes[0].Loops[0].CorrectionM3PerS,
                total_correction_m3s = Tally.Total(passes.Select(pass => pass.Loops[0].CorrectionM3PerS)),
            };
        },
    };

    private static DarcyLaw Law(Inputs i) =>
        new(i["roughness_m"], i["kinematic_viscosity_m2s"], Enum.Parse<DarcyFormula>(i.Has("friction_law") ? i.Text("friction_law") : "colebrook", true))
        {
            GravityMPerS2 = i.Or("g_ms2", Physics.GravityMPerS2),
        };

    private static Reach Pipe(Inputs i, double boreM, double lengthM) => new Reach(boreM, lengthM, Law(i)).WithFittings(i.Or("minor_loss_fraction", 0));

    private static Reach Pipe(Inputs i) => Pipe(i, i.Or("diameter_m", 1), i["length_m"]);

    private static PowerLawCurve Curve(Inputs i) => new(i["shutoff_head_m"], i["curve_coefficient_s2m5"]);

    private static double Weight(Inputs i) => PumpPower.SpecificWeightNPerM3(1000, i["g_ms2"]);

    private static EconomicDiameter Economics(Inputs i) =>
        new(Pipe(i), i["flow_m3s"], i["static_head_m"], i["efficiency"], i["hours_per_year_h"], i["energy_price_da_per_kwh"],
            Costs.Annuity(i["interest_rate"], i["years"]))
        {
            SpecificWeightNPerM3 = Weight(i),
        };

    private static double Wave(Inputs i) =>
        WaveSpeed.ElasticMPerS(i["diameter_m"], i["wall_m"], i["young_modulus_pa"], i["bulk_modulus_pa"], i["density_kgm3"]);

    private static Bergeron Diagram(Inputs i) => new(Pipe(i), Wave(i), i["static_head_m"], i.Or("atmospheric_head_m", 10), i["g_ms2"]);
}
