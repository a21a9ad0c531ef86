using PumpController.Design;
using PumpController.Design.Demand;
using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Works;

namespace PumpController.Studies.Tests;

/// <summary>The names of Dib (2016).</summary>
internal static class OuedAthmania
{
    public static Adapters Methods => new()
    {
        ["monthly_volume_to_flow"] = i => new
        {
            source_flow_m3s = Monthly(i, "source_release_hm3"),
            after_offtakes_flow_m3s = Monthly(i, "after_offtakes_hm3"),
            koudiat_flow_m3s = Monthly(i, "koudiat_delivery_hm3"),
        },
        ["design_flow_peak_month"] = i =>
        {
            double flow = MonthlyDemand.Peak(i.List("monthly_volumes_hm3"), i["operating_h_per_day"], i.List("month_lengths_days")).FlowM3PerS;
            return new { design_flow_m3s = flow, flow_per_pipe_m3s = Tally.EqualPart(flow, i.Count("parallel_pipes_count")) };
        },
        ["pipe_velocity"] = i => new { velocity_m_s = PipeFlow.VelocityMPerS(i["flow_m3s"], i["diameter_m"]) },
        ["diameter_from_velocity"] = i => new { diameter_m = PipeFlow.BoreM(i["flow_m3s"], i["velocity_m_s"]) },
        ["darcy_colebrook_head_loss"] = i => new
        {
            friction_factor = Law(i).Factor(i["flow_m3s"], i["diameter_m"]),
            gradient_m_per_km = Pipe(i).Gradient(i["flow_m3s"]),
            head_loss_m = Pipe(i).HeadLossM(i["flow_m3s"]),
        },
        ["gravity_diameter"] = i =>
        {
            double bore = GravityMain.ExactBoreM(Pipe(i), i["flow_m3s"], i["available_head_m"]);
            return new { diameter_m = bore, velocity_m_s = PipeFlow.VelocityMPerS(i["flow_m3s"], bore) };
        },
        ["gravity_capacity"] = i => new { flow_m3s = Pipe(i).CapacityM3PerS(i["available_head_m"]) },
        ["throttling_singular_loss"] = i =>
        {
            var valve = GravityMain.Throttle(i["available_head_m"], 0, [new Leg(Pipe(i), i["flow_m3s"])], i["flow_m3s"], i["diameter_m"]);
            return new { head_to_dissipate_m = valve.HeadM, loss_coefficient = valve.LossCoefficient };
        },
        ["annuity_factor"] = i => new { annuity_per_year = Annuity(i) },
        ["pipe_annual_capital_cost"] = i => new { annual_capital_mda = Costs.Annual(i["length_m"], i["price_da_per_m"], i["annuity_per_year"], 0, 0).Capital },
        ["lechapt_calmon_head_loss"] = i =>
        {
            (Reach pipe, double flow) = (Pipe(i, new MonomialLaw(i["coefficient_si"], i["flow_exponent"], i["diameter_exponent"])), i["flow_m3s"]);
            return new
            {
                gradient_m_per_km = pipe.Gradient(flow),
                head_loss_m = pipe.HeadLossM(flow),
                total_head_m = pipe.HeadNeededM(flow, i["static_head_m"]),
            };
        },
        ["pumping_energy_cost"] = i =>
        {
            double power = PumpPower.ShaftW(i["flow_m3s"], i["head_m"], i["efficiency_fraction"], PumpPower.SpecificWeightNPerM3(1000, i["gravity_m_s2"]));
            double energy = Costs.EnergyKWh(power, i["operating_h_per_year"]);
            return new
            {
                power_mw = power,
                annual_energy_mwh = energy,
                annual_energy_cost_mda = Costs.Annual(0, 0, 0, energy, i["energy_price_da_per_kwh"]).Energy
            };
        },
        ["total_annual_cost"] = i =>
        {
            CostedBore bore = Economics(i).Cost(new(i["diameter_m"], i["price_da_per_m"]));
            return new
            {
                friction_factor = Law(i).Factor(i["flow_m3s"], bore.BoreM),
                total_head_m = bore.HeadM,
                annual_capital_mda = bore.Cost.Capital,
                annual_energy_cost_mda = bore.Cost.Energy,
                annual_total_mda = bore.Cost.Total,
            };
        },
        ["economic_diameter"] = i =>
        {
            PipePrice[] prices = [.. i.Rows("candidates").Select(row => new PipePrice(row["diameter_m"], row["price_da_per_m"]))];
            CostedBore best = Economics(i).Cheapest(prices, i["min_velocity_m_s"], i["max_velocity_m_s"]);
            return new { selected_diameter_m = best.BoreM, annual_total_mda = best.Cost.Total, unconstrained_diameter_m = Economics(i).Cheapest(prices).BoreM };
        },
        ["system_resistance"] = i => new { resistance_s2_m5 = Pipe(i, MonomialLaw.FixedFactor(i["friction_factor"])).ResistanceS2PerM5() },
        ["system_curve_head"] = i => new { head_m = PumpDuty.SystemCurve(i["static_head_m"], i["resistance_s2_m5"])(i["flow_m3s"]) },
        ["duty_point"] = i =>
        {
            DutyPoint duty = PumpDuty.Find(
                new PowerLawCurve(i["shutoff_head_m"], i["pump_curve_coefficient_s2_m5"]).HeadM,
                PumpDuty.SystemCurve(i["static_head_m"], i["resistance_s2_m5"]),
                i.Count("parallel_pumps_count"));
            return new { flow_m3s = duty.FlowM3PerS, head_m = duty.HeadM };
        },
        ["specific_speed"] = i => new { specific_speed_rpm = PumpPower.SpecificSpeed(i["speed_rpm"], i["flow_m3s"], i["head_m"]) },
        ["pump_absorbed_power"] = i => new { power_kw = PumpPower.ShaftW(i["flow_m3s"], i["head_m"], i["efficiency_fraction"]) },
        ["npsh_available"] = i =>
            new { npsh_available_m = Suction.NpshAvailableM(i["atmospheric_head_m"], i["water_level_above_pump_m"], i["suction_loss_m"], i["vapour_head_m"]) },
        ["npsh_minimum_suction_level"] = i => new
        {
            min_water_level_above_pump_m = -Suction.AdmissibleLiftM(i["atmospheric_head_m"], i["npsh_required_m"], i["suction_loss_m"], i["vapour_head_m"]),
        },
        ["euler_pump_head"] = i =>
        {
            var euler = PumpPower.Euler(i["inlet_blade_speed_m_s"], i["inlet_swirl_m_s"], i["outlet_blade_speed_m_s"], i["outlet_swirl_m_s"],
                i["fixed_vane_loss_m"], i["impeller_loss_m"]);
            return new
            {
                euler_head_m = euler.EulerHeadM,
                net_head_m = euler.NetHeadM,
                hydraulic_efficiency_fraction = euler.Efficiency,
                impeller_power_kw = PumpPower.ShaftW(i["flow_m3s"], euler.EulerHeadM, 1),
            };
        },
        ["wave_speed_allievi"] = i =>
            new { wave_speed_m_s = WaveSpeed.AllieviMPerS(i["diameter_m"], i["wall_m"], i["material_coefficient"], i["fluid_constant"]) },
        ["joukowsky_surge"] = i =>
        {
            var swing = new SurgeSwing(i["static_head_m"], Joukowsky.SurgeM(i["wave_speed_m_s"], i["velocity_m_s"]), i["atmospheric_head_m"]);
            return new
            {
                surge_m = swing.SurgeM,
                max_absolute_head_m = swing.MaxAbsoluteM,
                static_absolute_head_m = swing.StaticAbsoluteM,
                max_to_static_ratio = swing.MaxRatio,
                min_gauge_head_m = swing.MinM,
            };
        },
        ["air_vessel_vibert"] = i =>
        {
            VibertVessel vessel =
                Vibert.Size(i["length_m"], Physics.CircleAreaM2(i["diameter_m"]), i["velocity_m_s"], i["static_absolute_head_m"], i["max_absolute_head_m"]);
            return new
            {
                air_to_pipe_volume_ratio = vessel.AirRatio,
                min_to_static_ratio = vessel.MinRatio,
                initial_air_volume_m3 = vessel.AirM3,
                max_air_volume_m3 = vessel.MaxAirM3,
            };
        },
        ["pressure_class_check"] = i =>
        {
            var holds = PipeStrength.Holds(new(i["design_pressure_bar"], i["max_design_pressure_bar"]),
                new(i["allowable_operating_pressure_bar"], i["allowable_max_pressure_bar"]));
            return new { steady_ok = holds.Steady, surge_ok = holds.Surge };
        },
        ["wall_thickness"] = i =>
            new { wall_mm = PipeStrength.WallM(i["pressure_mpa"], i["diameter_mm"], i["allowable_stress_mpa"], i["weld_factor"], i["corrosion_allowance_mm"]) },
        ["surge_device_screening"] = i =>
        {
            DeviceChoice choice = DeviceChoice.Screen(i["length_m"], i["static_head_m"]);
            return new
            {
                round_trip_s = Joukowsky.ReturnTimeS(i["length_m"], i["wave_speed_m_s"]),
                length_to_head_ratio = choice.Slenderness,
                surge_tank_can_be_omitted = choice.SurgeTankNeedless
            };
        },
        ["hazen_williams_grade_line"] = i =>
        {
            var leg = new Leg(Pipe(i, MonomialLaw.HazenWilliams(i["hazen_williams_c"])), i["flow_m3s"]);
            double head = GravityMain.EndHeadM(i["upstream_head_m"], [leg]);
            return new
            {
                gradient_m_per_km = leg.Reach!.Gradient(leg.FlowM3PerS),
                downstream_head_m = head,
                head_loss_m = leg.HeadLossM,
                pressure_head_m = PipeFlow.PressureHeadM(head, i["downstream_elevation_m"]),
            };
        },
        ["trench_dimensions"] = i =>
        {
            Trench trench = Laying.Trench(i["diameter_m"], i["cover_m"], i["bedding_m"], i["side_clearance_m"]);
            return new { depth_m = trench.DepthM, bottom_width_m = trench.BottomWidthM };
        },
        ["thrust_force"] = i =>
        {
            double coefficient = Laying.BendCoefficient(i["bend_angle_deg"]);
            return new { thrust_coefficient = coefficient, thrust_dan = Laying.ThrustN(i["diameter_m"], i["test_pressure_bar"], coefficient) };
        },
        ["joint_deflection_curve"] = i =>
        {
            var curve = Laying.Curve(i["pipe_length_m"], i["joint_deflection_deg"], i["turn_angle_deg"]);
            return new { radius_m = curve.RadiusM, pipes_count = curve.Pipes, curve_length_m = curve.LengthM };
        },
        ["joint_settlement"] = i =>
        {
            var joint = Laying.Settlement(i["pipe_length_m"], i["joint_deflection_deg"]);
            return new { settlement_m = joint.SettlementM, axial_slip_m = joint.SlipM };
        },
    };

    private static DarcyLaw Law(Inputs i) => new(i["roughness_m"], i["kinematic_viscosity_m2s"]);

    private static Reach Pipe(Inputs i, FrictionLaw? law = null) => new(i.Or("diameter_m", 1), i["length_m"], law ?? Law(i), i.Or("minor_loss_factor", 1));

    private static double Annuity(Inputs i) => Costs.Annuity(i["interest_rate_fraction"], i["life_years"]);

    private static EconomicDiameter Economics(Inputs i) =>
        new(Pipe(i), i["flow_m3s"], i["static_head_m"], i["efficiency_fraction"], i["operating_h_per_year"], i["energy_price_da_per_kwh"], Annuity(i));

    private static double Monthly(Inputs i, string volume) => MonthlyDemand.FlowM3PerS(i[volume], i["month_length_days"], i["operating_h_per_day"]);
}
