using PumpController.Design.Pipes;
using PumpController.Design.Pumps;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class PumpMethods
{
    public static Method[] All =>
    [
        new("pump_curve", "Pump curve from one or three points", "Courbe de pompe par un ou trois points", "H = ω²·(H₀ − c·(Q/ω)^m)", $"{Chlef}, I.9",
            "One point gives H₀ = 4/3 of its head and m = 2; of three, the first is at zero flow.", s =>
        {
            double[] flows = s.List("flows", "Q(i)", LPerS, [0, 161.5, 240]);
            PowerLawCurve curve = (flows, s.Beside(flows, "heads", "H(i)", Head, [180, 144, 90])) switch
            {
                ([double q], [double h]) => PowerLawCurve.ThroughRated(q, h),
                ([double q1, double q2], [double h1, double h2]) => PowerLawCurve.Through(q1, h1, q2, h2),
                ([0, double q1, double q2], [double h0, double h1, double h2]) => PowerLawCurve.ThroughThree(h0, q1, h1, q2, h2),
                _ => throw new DesignException("give one point, two, or three of which the first is at zero flow"),
            };
            s.Out("shutoff", "H₀", Head, curve.ShutoffHeadM);
            s.Out("coefficient", "c", None, curve.Coefficient);
            s.Out("exponent", "m", None, curve.Exponent);
            double head = s.Out("head", "H", Head, curve.AtSpeed(s.Or("speed", "ω", Percent, 100)).HeadM(s.Flow(200)));
            s.Warn(head < 0, "The flow is beyond the end of the curve.", "Le débit dépasse la fin de la courbe.");
        }),
        new("system_head", "Head that the pumps must give", "Hauteur manométrique totale", "H = Hg + ΔH + Δhs", $"{Bouira}, II", "At one flow.", s =>
            s.Out("head", "H", Head, s.In("static_head", "Hg", Head, 77.7) + s.In("main_loss", "ΔH", Head, 19) + s.Or("station_loss", "Δhs", Head, 0))),
        new("duty_point", "Duty point", "Point de fonctionnement", "ns·Hp(Q/np) = Hg + ΔH(Q)", $"{Tichy}, V-8",
            "Like pumps, np in parallel and ns in series, on one main.", s =>
        {
            (PumpCurve curve, int parallel, int series) = (Curve(s), s.Count("parallel", "np", 1, optional: true), s.Count("series", "ns", 1, optional: true));
            (double lift, Reach pipe) = (s.In("static_head", "Hg", Head, 77.7), s.Pipe(250, 3400, 0.4));
            DutyPoint duty = PumpDuty.Find(flow => Require.Positive(series) * curve.HeadM(flow), flow => pipe.HeadNeededM(flow, lift), parallel);
            s.Out("flow", "Q", LPerS, duty.FlowM3PerS);
            s.Out("head", "H", Head, duty.HeadM);
            WarnBeyond(s, curve, s.Out("flow_each", "Q/np", LPerS, duty.FlowM3PerS / parallel));
        }),
        new("branch_duty", "Unlike pumps on one main", "Pompes différentes sur un collecteur", "z(i) + H₀(i) − c(i)·q(i)² − ΔH(i) = Hj = zr + ΔH(Σq)",
            $"{Bouira}, III", "Parabolic curves.", s =>
        {
            double[] shutoffs = s.List("shutoffs", "H₀(i)", Head, [118, 124.39]);
            (double[] falls, double[] levels) =
                (s.Beside(shutoffs, "coefficients", "c(i)", Resistance, [45_000, 124_300]),
                    s.Beside(shutoffs, "levels", "z(i)", M, [473, 482], "of the water"));
            (double[] bores, double[] lengths) = (s.Beside(shutoffs, "bores", "D(i)", Mm, [200, 150]), s.Beside(shutoffs, "lengths", "L(i)", M, [118, 450]));
            Reach common = s.Pipe(250, 1450, 0.4);
            var duty = PumpDuty.OfBranches(
                [.. shutoffs.Select((shutoff, i) => new PumpBranch(new PowerLawCurve(shutoff, falls[i]).HeadM, levels[i],
                    common with { BoreM = bores[i], LengthM = lengths[i] }))],
                common, s.In("delivery_level", "zr", M, 561.8));
            s.Out("flows", "q(i)", LPerS, duty.FlowsM3PerS);
            s.Out("junction_head", "Hj", Head, duty.JunctionHeadM);
        }),
        new("affinity", "Affinity laws", "Lois de similitude", "Q′ = ω·Q;  H′ = ω²·H", $"{Chlef}, I.9", "Efficiency holds down to about half speed.", s =>
        {
            DutyPoint point = PumpDuty.AtSpeed(new(s.Flow(161.5), s.In("head", "H", Head, 144)), s.In("speed", "ω", Percent, 90));
            s.Out("flow", "Q′", LPerS, point.FlowM3PerS);
            s.Out("head", "H′", Head, point.HeadM);
        }),
        new("pump_power", "Shaft power", "Puissance absorbée", "P = ρg·Q·H/η;  E = ρg·H/η", $"{Athmania}, IV", "Water.", s =>
        {
            (double flow, double head, double efficiency) = (s.Flow(21.68), s.In("head", "H", Head, 64.53), Efficiency(s));
            s.Out("power", "P", KW, PumpPower.ShaftW(flow, head, efficiency));
            s.Out("energy", "E", KWhPerM3, PumpPower.SpecificEnergyKWhPerM3(head, efficiency));
        }),
        new("euler_head", "Euler's head", "Hauteur d’Euler", "He = (U₂·Cu₂ − U₁·Cu₁)/g;  Hn = He − Δh;  ηh = Hn/He", $"{Athmania}, IV.3", "One impeller.", s =>
        {
            var euler = PumpPower.Euler(
                s.Or("inlet_blade", "U₁", MPerS, 0), s.Or("inlet_swirl", "Cu₁", MPerS, 0), s.In("outlet_blade", "U₂", MPerS, 35.55),
                s.In("outlet_swirl", "Cu₂", MPerS, 24), s.Or("losses", "Δh", Head, 0));
            s.Out("euler_head", "He", Head, euler.EulerHeadM);
            s.Out("net_head", "Hn", Head, euler.NetHeadM);
            s.Out("efficiency", "ηh", Percent, euler.Efficiency);
        }),
        new("pump_efficiency", "Overall efficiency", "Rendement global", "η = ηh·ηm·Q/(Q + q)", $"{Athmania}, IV.3", "Any rotodynamic pump.", s =>
            s.Out("efficiency", "η", Percent, PumpPower.OverallEfficiency(s.In("hydraulic", "ηh", Percent, 92), s.In("mechanical", "ηm", Percent, 98),
                s.Flow(1670), s.In("leakage", "q", LPerS, 30)))),
        new("specific_speed", "Specific speed", "Vitesse spécifique", "Ns = N·√Q/H^0.75", $"{Athmania}, IV",
            "At best efficiency, for one stage. Radial below 40, mixed flow to 140, axial above.", s =>
            s.Out("specific_speed", "Ns", None, PumpPower.SpecificSpeed(s.In("speed", "N", Rpm, 747), s.Flow(1670), s.In("head", "H", Head, 163.91)))),
        new("throttling", "Regulation by throttling", "Réglage par vannage", "hv = H′ − Hr;  ηi = η·Hr/H′;  Pv = ρg·Qr·hv/η", $"{Tichy}, V-9",
            "A pump with head to spare.", s =>
        {
            (DutyPoint required, double efficiency) = (Required(s), Efficiency(s));
            var valve = Regulation.Throttle(s.In("pump_head", "H′", Head, 111, "at the flow required"), required.HeadM, efficiency);
            s.Out("valve_loss", "hv", Head, valve.ValveLossM);
            s.Out("efficiency", "ηi", Percent, valve.Efficiency);
            s.Out("wasted", "Pv", KW, PumpPower.ShaftW(required.FlowM3PerS, valve.ValveLossM, efficiency));
        }),
        new("running_time", "Regulation by running time", "Réglage par le temps de pompage", "t′ = t·Qr/Qd", $"{Tichy}, V-9", "Only into a tank.", s =>
            s.Warn(s.Out("time", "t′", Hour, 3600 * Regulation.RunningHours(s.In("flow", "Qr", LPerS, 15, "required"), s.In("duty_flow", "Qd", LPerS, 16.67),
                s.Or("hours", "t", Hour, 24) / 3600)) > 86_401,
                "The day is too short for this pump.", "La journée ne suffit pas à cette pompe.")),
        new("trimming", "Regulation by trimming", "Réglage par rognage", "Hp(Q₁) = Hr·(Q₁/Qr)^(2/a);  d/d₀ = (Qr/Q₁)^(1/a)", $"{Tichy}, V-9; {Bouira}, III",
            "Up to 15 %. Not on submersibles.", s =>
        {
            (PumpCurve curve, DutyPoint required, double exponent) =
                (Curve(s), Required(s), s.Or("flow_exponent", "a", None, 2, "flow goes as the diameter to this power: 2, or 1"));
            double crossing = s.Out("crossing", "Q₁", LPerS, Regulation.HomologousFlowM3PerS(flow => curve.HeadM(flow), required, exponent));
            var trim = Regulation.Reduction(required.FlowM3PerS, crossing, exponent);
            s.Out("ratio", "d/d₀", None, trim.Ratio);
            s.Out("trim", "1 − d/d₀", Percent, trim.Cut);
            s.Warn(!trim.Allowed, "An impeller can only be trimmed by 0 to 15 %.", "Une roue ne se rogne que de 0 à 15 %.");
            WarnBeyond(s, curve, crossing);
        }),
        new("speed_regulation", "Regulation by speed", "Réglage par la vitesse", "Hp(Q₁) = Hr·(Q₁/Qr)²;  N′ = N·Qr/Q₁", $"{Tichy}, V-9",
            "Up to the rated speed.", s =>
        {
            (PumpCurve curve, double rated) = (Curve(s), s.In("speed", "N", Rpm, 2950));
            s.Warn(s.Out("speed", "N′", Rpm, Regulation.SpeedRpm(flow => curve.HeadM(flow), Required(s), rated)) > rated, "This is above the rated speed.",
                "Cette vitesse dépasse la vitesse nominale.");
        }),
        new("npsh", "NPSH available", "NPSH disponible", "NPSHd = Ha + hs − Δha − Hv", $"{Athmania}, IV.5", "Heads in metres of the water pumped.", s =>
            s.Out("available", "NPSHd", Head, Suction.NpshAvailableM(
                s.In("atmosphere", "Ha", Head, 10.02), s.In("water_above", "hs", M, 3, "above the pump; negative for a lift"),
                s.In("suction_loss", "Δha", Head, 0.1), s.Or("vapour", "Hv", Head, 0.24)))),
        new("setting_level", "Setting level of the pumps", "Cote de calage des pompes", "ha = Ha − NPSHr − r − Hv − Δha − V²/2g;  z ≤ zmin + ha",
            $"{Tichy}, V-10", "A negative lift means flooded suction.", s =>
        {
            double lift = s.Out("lift", "ha", M, Suction.AdmissibleLiftM(
                s.In("atmosphere", "Ha", Head, 10.05), s.In("npsh_required", "NPSHr", Head, 1.44), s.In("suction_loss", "Δha", Head, 0.98),
                s.Or("vapour", "Hv", Head, 0.24),
                s.Or("margin", "r", Head, 0.6), s.Or("velocity", "V", MPerS, 0, "at the inlet, for a further margin")));
            s.Out("highest_axis", "z", M, s.In("lowest_water", "zmin", M, 201.02, "above datum") + lift);
        }),
        new("immersion", "Immersion of a submersible", "Immersion d’une pompe de forage", "h = l + c", $"{Bouira}, III", "Below the dynamic level.", s =>
            s.Out("depth", "h", M, Suction.ImmersionM(s.In("pump_length", "l", M, 1.65), s.Or("cover", "c", M, 0.5)))),
        new("motor", "Motor size", "Puissance du moteur", "Pm = K·P/(ηa·ηm) ≤ Pn", $"{Tichy}, V-11",
            "K is that of makers' practice: 1.3 at 1 kW, 1.2 at 7.5 kW, 1.1 at 100 kW and 1.05 at 200 kW.", s =>
        {
            var motor = Motor.Size(s.In("shaft_power", "P", KW, 18.9), s.Or("coupling", "ηa", Percent, 100),
                s.Or("motor_efficiency", "ηm", Percent, 100, "a nameplate gives output, so this only adds margin"), Motor.UsualReserve);
            s.Out("reserve", "K", None, motor.Reserve);
            s.Out("power", "Pm", KW, motor.PowerW);
            s.Out("standard", "Pn", KW, Numerics.Sizes.AtLeastOrMade(motor.PowerW, Numerics.Sizes.MotorsW));
        }),
    ];

    private static PumpCurve Curve(Slate s)
    {
        double[] flows = s.List("flows", "q(i)", LPerS, [0, 20, 35, 45.8, 55], "the catalogue points of one pump; one point alone makes a parabola");
        return new(flows.Zip(s.Beside(flows, "heads", "H(i)", Head, [135, 131, 121, 106, 70]), (flow, head) => new PumpPoint(flow, head)));
    }

    private static DutyPoint Required(Slate s) => new(s.In("flow", "Qr", LPerS, 42, "required of one pump"), s.In("head", "Hr", Head, 95, "required"));

    private static double Efficiency(Slate s) => s.In("efficiency", "η", Percent, 72.6);

    private static void WarnBeyond(Slate s, PumpCurve curve, double flowM3PerS) =>
        s.Warn(flowM3PerS > curve.MaxFlowM3PerS, "The flow is beyond the last point of the curve.", "Le débit dépasse le dernier point de la courbe.");
}
