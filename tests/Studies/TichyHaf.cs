using System.Text.Json;
using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Storage;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Works;

namespace PumpController.Studies.Tests;

/// <summary>The names of Chikh (2011).</summary>
internal static class TichyHaf
{
    public static Adapters Methods => new()
    {
        ["population_growth"] = i => new { population = WaterDemand.Population(i["base_population"], i["years"], i["growth_rate_per_year"]) },
        ["daily_demand"] = i =>
        {
            var flows = WaterDemand.Flows(i["population"], i["allowance_l_per_capita_day"], i["k_max_day"], i["k_min_day"]);
            return new { mean_day_m3d = flows.MeanM3PerS, max_day_m3d = flows.PeakM3PerS, min_day_m3d = flows.LowM3PerS };
        },
        ["hourly_demand"] = i =>
        {
            (var pattern, double day) = (new HourlyPattern(i.List("hourly_pct")), i["max_day_m3d"]);
            return new
            {
                peak_hour_m3h = pattern.FlowM3PerS(day, pattern.PeakHour),
                first_peak_start_h = pattern.PeakHour,
                cumulative_to_noon_m3 = pattern.VolumeUntilM3(day, 12),
                mean_hour_m3h = day
            };
        },
        ["reservoir_volume_analytical"] = i =>
        {
            double balancing = Day(i, i["daily_volume_m3"]).Storage;
            return new { regulating_volume_m3 = balancing, total_volume_m3 = Reservoir.RequiredM3(balancing, i["fire_reserve_m3"]) };
        },
        ["reservoir_standard_capacity"] = i => new { capacity_m3 = Sizes.AtLeast(i["total_volume_m3"], i.List("standard_sizes_m3")) },
        ["reservoir_volume_graphical"] = i =>
            new { max_surplus_pct = Day(i, 1).MaxSurplus, max_deficit_pct = Day(i, 1).MaxDeficit, residual_pct = Day(i, 1).Storage },
        ["reservoir_geometry"] = i =>
        {
            var shape = Reservoir.Geometry(i["capacity_m3"], i["water_depth_m"], i["fire_reserve_m3"]);
            return new { area_m2 = shape.AreaM2, diameter_m = shape.DiameterM, fire_depth_m = shape.FireDepthM };
        },
        ["gravity_diameter"] = i =>
        {
            (Reach pipe, double flow, double head) = (GravityPipe(i), i["flow_m3s"], i["available_head_m"]);
            double bore = GravityMain.StandardBoreM(pipe, flow, head, i.List("standard_diameters_m"), i["max_velocity_ms"], i["undersize_allowance_fraction"]);
            return new
            {
                calculated_diameter_m = GravityMain.ExactBoreM(pipe, flow, head),
                standard_diameter_m = bore,
                velocity_ms = PipeFlow.VelocityMPerS(flow, bore)
            };
        },
        ["monomial_head_loss"] = i => new { head_loss_m = GravityPipe(i).HeadLossM(i["flow_m3s"]) },
        ["gravity_grade_line"] = i => new
        {
            end_head_m = GravityMain.EndHeadM(i["start_head_m"], i.List("diameters_m").Zip(i.List("equivalent_lengths_m"), i.List("flows_m3s"))
                .Select(leg => new Leg(new Reach(leg.First, leg.Second, Monomial(i)), leg.Third))),
        },
        ["branch_required_head"] = i =>
        {
            (Reach pipe, double flow) = (GravityPipe(i), i["flow_m3s"]);
            double head = pipe.HeadNeededM(flow, i["reservoir_top_water_level_m"]);
            return new
            {
                velocity_ms = pipe.VelocityMPerS(flow),
                head_loss_m = pipe.HeadLossM(flow),
                tee_head_m = head,
                tee_pressure_head_m = PipeFlow.PressureHeadM(head, i["tee_ground_level_m"]),
            };
        },
        ["diameter_from_flow_table"] = i =>
            new { diameter_m = GravityMain.BoreFromTableM(i["flow_m3s"], i.List("upper_flow_limits_m3s").Zip(i.List("diameters_m"))) },
        ["pipe_investment"] = i => new { cost_da = Costs.Investment(i.List("lengths_m").Zip(i.List("unit_prices_da_per_m"))) },
        ["kinematic_viscosity"] = i => new { viscosity_m2s = Water.PoiseuilleViscosityM2PerS(i["temperature_c"]) },
        ["aged_roughness"] = i => new { roughness_m = Friction.AgedRoughnessM(i["new_roughness_m"], i["ageing_m_per_year"], i["years"]) },
        ["annuity_factor"] = i => new { annuity_per_year = Annuity(i) },
        ["friction_nikuradse"] = i => new { friction_factor = Rough(i).Factor(1, i["diameter_m"]) },
        ["friction_colebrook"] = i => new { friction_factor = Friction.Colebrook(i["reynolds"], Rough(i).RelativeRoughness(i["diameter_m"])) },
        ["bonnin_bresse_range"] = i =>
        {
            var guess = EconomicDiameter.FirstGuess(i["flow_m3s"]);
            return new
            {
                bonnin_diameter_m = guess.BonninM,
                bresse_diameter_m = guess.BresseM,
                adopted_within_range = Tally.Within(i["adopted_diameter_m"], guess.BonninM, guess.BresseM)
            };
        },
        ["rising_main_head"] = i =>
        {
            (Reach pipe, double flow) = (RisingPipe(i), i["flow_m3s"]);
            return new
            {
                velocity_ms = pipe.VelocityMPerS(flow),
                reynolds = PipeFlow.Reynolds(flow, pipe.BoreM, i["viscosity_m2s"]),
                head_loss_m = pipe.HeadLossM(flow),
                total_head_m = pipe.HeadNeededM(flow, i["static_head_m"]),
            };
        },
        ["pumping_energy_cost"] = i =>
        {
            double power = PumpPower.ShaftW(i["flow_m3s"], i["total_head_m"], i["efficiency_fraction"]);
            double energy = Costs.EnergyKWh(power, Costs.HoursPerYear(i["hours_per_day"]));
            return new
            {
                power_kw = power,
                energy_kwh_per_year = energy,
                energy_cost_da_per_year = Costs.Annual(0, 0, 0, energy, i["tariff_da_per_kwh"]).Energy,
            };
        },
        ["annual_total_cost"] = i =>
        {
            AnnualCost cost = Costs.Annual(i["length_m"], i["unit_price_da_per_m"], Annuity(i), i["energy_kwh_per_year"], i["tariff_da_per_kwh"]);
            return new { amortisation_da_per_year = cost.Capital, total_cost_da_per_year = cost.Total };
        },
        ["economic_diameter"] = i =>
        {
            CostedBore best = new EconomicDiameter(RisingPipe(i), i["flow_m3s"], i["static_head_m"], i["efficiency_fraction"],
                Costs.HoursPerYear(i["hours_per_day"]), i["tariff_da_per_kwh"], Annuity(i))
                .Cheapest(i.List("diameters_m").Zip(i.List("unit_prices_da_per_m"), (bore, price) => new PipePrice(bore, price)));
            return new { diameter_m = best.BoreM, total_cost_da_per_year = best.Cost.Total, velocity_ms = best.VelocityMPerS };
        },
        ["system_curve"] = i =>
        {
            (Reach pipe, double flow) = (SystemPipe(i), i["flow_m3h"]);
            return new
            {
                linear_loss_m = pipe.FrictionM(flow),
                total_loss_m = pipe.HeadLossM(flow),
                system_head_m = pipe.HeadNeededM(flow, i["static_head_m"]),
            };
        },
        ["duty_point"] = i =>
        {
            DutyPoint duty = PumpDuty.Find(Curve(i).HeadM, flow => SystemPipe(i).HeadNeededM(flow, i["static_head_m"]), i.Count("pump_count"));
            return new { flow_m3h = duty.FlowM3PerS, head_m = duty.HeadM };
        },
        ["pumps_in_parallel"] = i => new { flows_per_pump_m3h = i.List("pump_counts").Select(count => Tally.EqualPart(i["total_flow_m3h"], (int)count)) },
        ["pump_count_selection"] = i =>
        {
            var leaders = PumpSelection.Leaders(i.List("pump_counts").Select((count, row) =>
                new PumpOption((int)count, i.List("efficiencies_pct")[row], i.List("powers_per_pump_kw")[row], i.List("npsh_required_m")[row])));
            return new
            {
                best_efficiency_count = leaders.Efficiency.Count,
                lowest_total_power_count = leaders.Power.Count,
                lowest_npsh_count = leaders.Npsh.Count,
            };
        },
        ["regulation_throttling"] = i =>
        {
            var valve = Regulation.Throttle(i["pump_head_at_required_flow_m"], i["required_head_m"], i["pump_efficiency_fraction"]);
            return new
            {
                valve_loss_m = valve.ValveLossM,
                installation_efficiency_fraction = valve.Efficiency,
                power_per_pump_kw = PumpPower.ShaftW(Each(i, "required_flow_m3h"), i["required_head_m"], valve.Efficiency),
            };
        },
        ["regulation_reduced_time"] = i => new
        {
            pumping_time_h = Regulation.RunningHours(i["required_flow_m3h"], i["duty_flow_m3h"], i["planned_hours_h"]),
            power_per_pump_kw = PumpPower.ShaftW(Each(i, "duty_flow_m3h"), i["duty_head_m"], i["pump_efficiency_fraction"]),
        },
        ["regulation_impeller_trim"] = i => new
        {
            trim_line_slope_m_per_m3h = new DutyPoint(i["required_flow_m3h"], i["required_head_m"]).SlopeSPerM2,
            trimmed_diameter_m = Regulation.TrimmedDiameterM(i["impeller_diameter_m"], i["required_flow_m3h"], i["intersection_flow_m3h"]),
            trim_pct = Regulation.Reduction(i["required_flow_m3h"], i["intersection_flow_m3h"], flowExponent: 2).Cut,
            station_power_kw = PumpPower.ShaftW(i["required_flow_m3h"], i["required_head_m"], i["trimmed_efficiency_fraction"]),
        },
        ["regulation_mode_choice"] = i =>
        {
            var ranked = Regulation.Rank(
                i["required_flow_m3h"], i["planned_hours_h"],
                new(RegulationMode.Throttling, i["pump_head_at_required_flow_m"], i["pump_efficiency_fraction"]),
                new(RegulationMode.ReducedTime, i["duty_head_m"], i["pump_efficiency_fraction"]),
                new(RegulationMode.ImpellerTrim, i["required_head_m"], i["trimmed_efficiency_fraction"]));
            Dictionary<RegulationMode, double> energy = ranked.ToDictionary();
            return new
            {
                lowest_energy_mode = JsonNamingPolicy.SnakeCaseLower.ConvertName(ranked[0].Mode.ToString()),
                throttling_kwh_per_day = energy[RegulationMode.Throttling],
                reduced_time_kwh_per_day = energy[RegulationMode.ReducedTime],
                impeller_trim_kwh_per_day = energy[RegulationMode.ImpellerTrim],
            };
        },
        ["regulation_speed"] = i =>
            new { speed_rpm = Regulation.SpeedRpm(Curve(i).HeadM, new(Each(i, "required_flow_m3h"), i["required_head_m"]), i["rated_speed_rpm"]) },
        ["atmospheric_head"] = i => new { atmospheric_head_m = Suction.AtmosphericHeadM(i["altitude_m"]) },
        ["suction_pipework"] = i =>
        {
            (double flow, double each) = (i["station_flow_m3h"], Each(i, "station_flow_m3h"));
            var header = new Reach(i["header_diameter_m"], i["header_length_m"], Monomial(i), i["minor_loss_factor"]);
            Reach branch = header with { BoreM = i["branch_diameter_m"], LengthM = i["branch_length_m"] };
            return new
            {
                calculated_header_diameter_m = PipeFlow.BoreM(flow, i["target_header_velocity_ms"]),
                header_velocity_ms = header.VelocityMPerS(flow),
                branch_velocity_ms = branch.VelocityMPerS(each),
                linear_loss_m = Tally.Total([header.FrictionM(flow), branch.FrictionM(each)]),
                total_loss_m = Tally.Total([header.HeadLossM(flow), branch.HeadLossM(each)]),
            };
        },
        ["admissible_suction_lift"] = i => new
        {
            admissible_lift_m = Suction.AdmissibleLiftM(i["atmospheric_head_m"], i["npsh_required_m"], i["suction_loss_m"], i["vapour_head_m"], i["margin_m"],
                i["suction_velocity_ms"]),
        },
        ["pump_setting_level"] = i =>
        {
            var levels = Suction.SettingLevel(i["water_surface_level_m"], i["water_depth_m"], i["fire_depth_m"], i["admissible_lift_m"], i["margin_m"]);
            return new { min_water_level_m = levels.LowestWaterM, highest_axis_level_m = levels.HighestAxisM };
        },
        ["motor_power"] = i =>
        {
            double shaft = PumpPower.ShaftW(i["flow_per_pump_m3h"], i["head_m"], i["pump_efficiency_fraction"]);
            var motor = Motor.Size(shaft, i["coupling_efficiency_fraction"], i["motor_efficiency_fraction"],
                new Polyline(i.List("k_table_powers_kw").Zip(i.List("k_table_factors"))));
            return new { pump_shaft_power_kw = shaft, k_factor = motor.Reserve, motor_power_kw = motor.PowerW };
        },
        ["motor_speed_check"] = i => new { acceptable = Motor.SpeedSuits(i["pump_speed_rpm"], i["motor_speed_rpm"], i["tolerance_rpm"]) },
        ["wave_speed_buried_pipe"] = i => new
        {
            wave_speed_ms = WaveSpeed.BuriedMPerS(
                2 * i["inner_radius_m"], i["wall_m"], new(i["pipe_modulus_pa"], i["pipe_poisson"]), new(i["soil_modulus_pa"], i["soil_poisson"]),
                i["bulk_modulus_pa"], i["density_kgm3"]),
        },
        ["joukowsky_surge"] = i =>
        {
            var swing = new SurgeSwing(i["static_head_m"], Joukowsky.SurgeM(i["wave_speed_ms"], i["velocity_ms"]), i["atmospheric_head_m"]);
            return new
            {
                surge_m = swing.SurgeM,
                static_absolute_head_m = swing.StaticAbsoluteM,
                max_absolute_head_m = swing.MaxAbsoluteM,
                min_absolute_head_m = swing.MinAbsoluteM,
            };
        },
        ["air_vessel_vibert"] = i =>
        {
            VibertVessel vessel = Vibert.Size(i["length_m"], i["area_m2"], i["velocity_ms"], i["static_absolute_head_m"], i["max_absolute_head_m"]);
            return new
            {
                velocity_head_m = Physics.VelocityHeadM(i["velocity_ms"]),
                u0_over_ls = vessel.AirRatio,
                zmin_over_z0 = vessel.MinRatio,
                initial_air_volume_m3 = vessel.AirM3,
                max_air_volume_m3 = vessel.MaxAirM3,
            };
        },
        ["vapour_head"] = i =>
            new { vapour_head_m = Suction.VapourHeadM(i["temperature_c"], new Polyline(i.List("table_temperatures_c").Zip(i.List("table_heads_m")))) },
        ["pumps_in_series"] = i => new
        {
            combined_flow_m3h = i["flow_m3h"],
            combined_head_m = PumpDuty.InSeries([.. i.List("heads_m").Select<double, Func<double, double>>(head => _ => head)])(i["flow_m3h"]),
        },
        ["trench_depth"] = i => new { depth_m = Laying.Trench(i["pipe_outer_diameter_m"], i["cover_m"], i["bedding_m"]).DepthM },
        ["wave_speed_allievi"] = i => new { wave_speed_ms = WaveSpeed.AllieviMPerS(i["diameter_m"], i["wall_m"], i["material_k"]) },
        ["wave_return_time"] = i =>
            new { return_time_s = Joukowsky.ReturnTimeS(i["length_m"], i["wave_speed_ms"]), period_s = Joukowsky.PeriodS(i["length_m"], i["wave_speed_ms"]) },
    };

    private static MonomialLaw Monomial(Inputs i) => new(i["k_coefficient_si"], i["flow_exponent"], i["diameter_exponent"]);

    private static Reach GravityPipe(Inputs i) => new(i.Or("diameter_m", 1), i["equivalent_length_m"], Monomial(i));

    private static DarcyLaw Rough(Inputs i) => new(i["roughness_m"], Formula: DarcyFormula.Nikuradse) { LogCoefficient = 0.86 };

    private static Reach RisingPipe(Inputs i) => new(i.Or("diameter_m", 1), i["length_m"], Rough(i), i["minor_loss_factor"]);

    // With the exponent 5.3 that the thesis misprints, Darcy-Weisbach is just another monomial law.
    private static Reach SystemPipe(Inputs i) =>
        new(i["diameter_m"], i["length_m"], MonomialLaw.FixedFactor(i["friction_factor"]) with { BoreExponent = i["diameter_exponent"] },
            i["minor_loss_factor"]);

    private static PowerLawCurve Curve(Inputs i)
    {
        (double[] flows, double[] heads) = (i.List("curve_flows_per_pump_m3h"), i.List("curve_heads_m"));
        return PowerLawCurve.Through(flows[0], heads[0], flows[1], heads[1]);
    }

    private static double Each(Inputs i, string flow) => Tally.EqualPart(i[flow], i.Count("pump_count"));

    private static MassCurve Day(Inputs i, double volumeM3) =>
        MassCurve.OfDay(volumeM3, HourlyPattern.Window(i["inflow_hours"]), new HourlyPattern(i.List("outflow_hourly_pct")));

    private static double Annuity(Inputs i) => Costs.Annuity(i["interest_rate_per_year"], i["years"]);
}
