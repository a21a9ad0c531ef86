using PumpController.Design.Drainage;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class DrainageMethods
{
    public static Method[] All =>
    [
        new("rainfall", "Rainfall intensity", "Intensité de la pluie", "i = a·t^b", $"{Blida}, VI.1", "A minute to a day, with t in minutes.", s =>
            s.Out("intensity", "i", LPerSHa,
                StormFlow.IntensityMPerS(s.In("duration", "t", Minute, 30), s.In("coefficient", "a", MmPerMin, 6.8), s.In("exponent", "b", None, -0.6)))),
        new("rational", "Storm flow (rational method)", "Débit pluvial (méthode rationnelle)", "Q = C·i·S", $"{Blida}, VI.1",
            "Catchments up to about 200 ha.", s =>
        {
            double area = s.In("area", "S", Ha, 3.99);
            s.Out("flow", "Q", LPerS, StormFlow.RationalM3PerS(s.In("runoff", "C", None, 0.6), s.In("intensity", "i", LPerSHa, 147.26), area));
            s.Warn(area > 2e6, "The catchment is too large for this method.", "Le bassin est trop grand pour cette méthode.");
        }),
        new("storm_overflow", "Storm overflow", "Déversoir d’orage", "Qa = min(Q, n·Qu);  Qd = Q − Qa", $"{Blida}, VI.1", "The weir is not sized.", s =>
        {
            var split = StormFlow.Overflow(s.Flow(2500), s.In("sewage", "Qu", LPerS, 180), s.Or("dilution", "n", None, 5));
            s.Out("kept", "Qa", LPerS, split.KeptM3PerS);
            s.Out("spilt", "Qd", LPerS, split.SpiltM3PerS);
        }),
        new("channel_flow", "Uniform flow at a depth (Manning)", "Écoulement uniforme (Manning)",
            "A = h·(b + m·h);  R = A/(b + 2h·√(1 + m²));  Q = K·A·R^(2/3)·√J", $"{Blida}, VI.1.3", "Rough turbulent flow.", s =>
        {
            (Trapezoid section, double depth) = (Section(s, 0.6), s.In("depth", "h", M, 0.25));
            s.Out("area", "A", M2, section.AreaM2(depth));
            s.Out("hydraulic_radius", "R", M, section.HydraulicRadiusM(depth));
            double flow = s.Out("flow", "Q", LPerS, section.FlowM3PerS(depth, Slope(s), Strickler(s, 60)));
            s.Out("velocity", "V", MPerS, section.VelocityMPerS(flow, depth));
        }),
        new("normal_depth", "Normal depth (Manning)", "Profondeur normale (Manning)", "Q = K·A·R^(2/3)·√J;  Fr² = Q²·T/(g·A³)", $"{Blida}, VI.1.3",
            "Rough turbulent flow.", s =>
        {
            (double flow, Trapezoid section) = (s.Flow(352.5), Section(s, 0.6));
            double depth = s.Out("depth", "h", M, section.NormalDepthM(flow, Slope(s), Strickler(s, 60)));
            s.Out("velocity", "V", MPerS, section.VelocityMPerS(flow, depth));
            s.Out("froude_squared", "Fr²", None, section.FroudeSquared(flow, depth));
        }),
        new("normal_depth_lapray", "Normal depth (Lapray)", "Profondeur normale (Lapray)", "Q/√J = Λ^2.5·(15.96 − 8.681·ln(ε/Λ));  Λ = (A·R^0.65)^(1/2.65)",
            $"{Blida}, VI.1.3", "Rough turbulent flow.", s =>
        {
            var found = Section(s, 0.6).LaprayDepth(s.Flow(352.5), Slope(s), s.In("roughness", "ε", Mm, 2));
            s.Out("lapray_length", "Λ", M, found.LengthM);
            s.Out("depth", "h", M, found.DepthM);
        }),
        new("critical_depth", "Critical depth", "Profondeur critique", "Q²·T/(g·A³) = 1;  Hk = k + A/2T", $"{Blida}, VII.1",
            "A trapezoid, a rectangle or a triangle.", s =>
        {
            (double flow, Trapezoid section) = (s.Flow(1864), Section(s, 3));
            var critical = section.Critical(flow);
            s.Out("depth", "k", M, critical.DepthM);
            s.Out("velocity", "Vk", MPerS, section.VelocityMPerS(flow, critical.DepthM));
            s.Out("energy", "Hk", Head, critical.EnergyM);
        }),
        new("best_trapezoid", "Best hydraulic trapezoid", "Trapèze le plus avantageux", "h = √(S/(2·√(1 + m²) − m));  b = S/h − m·h", $"{Blida}, VII.1.3",
            "A lined channel.", s =>
        {
            var best = Trapezoid.Best(s.In("area", "S", M2, 2.93), s.In("side_slope", "m", None, 1.5));
            s.Out("depth", "h", M, best.DepthM);
            s.Out("bed", "b", M, best.Section.BedM);
        }),
        new("plate_spacing", "Spacing of regulating plates", "Espacement des plaques de régulation", "J = Δz/L;  X = (Hp − c)/J;  n = ⌊L/X⌋",
            $"{Blida}, VII.1.9", "Plates of 0.3 to 0.4 m.", s =>
        {
            var plates = RegulatingPlates.Spacing(s.In("fall", "Δz", M, 1.9), 0, s.Length(878), s.In("height", "Hp", M, 0.3), s.Or("cushion", "c", M, 0.1));
            s.Out("spacing", "X", M, plates.SpacingM);
            s.Out("plates", "n", None, plates.Count);
        }),
        new("plate_weir", "Crest of a regulating plate", "Crête d’une plaque de régulation", "μ = 0.5 + 0.04·k/(Hp·t);  B = Q/((2/3)·μ·√(2g)·k^1.5)",
            $"{Blida}, VII.1.9", "Trust it only while μ is at most 0.75.", s =>
        {
            var weir = RegulatingPlates.Weir(s.Flow(1864), s.In("critical_depth", "k", M, 0.32), s.In("height", "Hp", M, 0.3), s.Or("thickness", "t", M, 0.15));
            s.Warn(s.Out("mu", "μ", None, weir.Mu) > RegulatingPlates.MaxRealCoefficient,
                "No real weir has so high a coefficient, so the crest comes out too narrow.",
                "Aucun déversoir réel n’a un tel coefficient : la crête obtenue est trop étroite.");
            s.Out("crest", "B", M, weir.CrestM);
        }),
        new("wastewater", "Peak sewage flow", "Débit de pointe des eaux usées", "Q = r·Kp·S·a", $"{Blida}, VIII", "A separate sewer.", s =>
            s.Out("flow", "Q", LPerS, Sewer.WastewaterM3PerS(
                Demand.WaterDemand.Flows(s.In("area", "S", Ha, 1.24), s.In("allowance", "a", M3PerHaDay, 30), s.In("peak_factor", "Kp", None, 2.4)).PeakM3PerS,
                s.Or("returned", "r", Percent, 80)))),
        new("sewer", "Part-full sewer (Manning)", "Collecteur partiellement plein (Manning)",
            "Vp = K·(D/4)^(2/3)·√J;  V/Vp = (1 − sin φ/φ)^(2/3);  φ = 2·acos(1 − 2h/D)", $"{Blida}, VIII",
            "Up to 1.07 times the full flow.", s =>
        {
            Sewer sewer = Sewer.ByManning(s.Bore(250), Slope(s), Strickler(s, 70));
            SewerFlow flow = sewer.Carrying(s.Flow(12));
            s.Out("full_flow", "Qp", LPerS, sewer.FullFlowM3PerS);
            s.Out("full_velocity", "Vp", MPerS, sewer.FullVelocityMPerS);
            s.Out("depth", "h", M, flow.DepthM);
            s.Out("velocity", "V", MPerS, flow.VelocityMPerS);
        }),
        new("sewer_colebrook", "Full sewer (Colebrook)", "Collecteur plein (Colebrook)", "Vp = −2s·log(ε/3.7D + 2.51·ν/(D·s));  s = √(2g·D·J)", $"{Blida}, IX",
            "Sewers are usually taken as 1.5 mm rough.", s =>
        {
            Sewer sewer = Sewer.ByLaw(s.Bore(250), Slope(s), s.Darcy(1.5));
            s.Out("full_flow", "Qp", LPerS, sewer.FullFlowM3PerS);
            s.Out("full_velocity", "Vp", MPerS, sewer.FullVelocityMPerS);
        }),
        new("self_cleansing", "Self-cleansing", "Autocurage", "V(Qp/10) = 0.639·Vp ≥ Vmin", $"{Blida}, VIII", "A round sewer.", s =>
        {
            var cleansing = Sewer.SelfCleansing(s.In("full_velocity", "Vp", MPerS, 0.93), requiredMPerS: s.Or("min_velocity", "Vmin", MPerS, 0.6));
            s.Out("velocity", "V", MPerS, cleansing.VelocityMPerS);
            s.Out("passes", "V ≥ Vmin", cleansing.Passes);
        }),
        new("flushing_tank", "Flushing tank", "Réservoir de chasse", "V = max(π·D²·L/40, 0.5 m³)", $"{Blida}, VIII.1.6", "A flush sweeps 100 m at most.", s =>
        {
            double length = s.Length(100);
            s.Out("volume", "V", M3, Sewer.FlushingTank(s.Bore(250), length).BuiltM3);
            s.Warn(length > 100, "A flush sweeps 100 m at most.", "Une chasse n’agit que sur 100 m.");
        }),
    ];

    private static Trapezoid Section(Slate s, double bedM) =>
        new(s.In("bed", "b", M, bedM), s.In("side_slope", "m", None, 1.5, "horizontal for each unit of height"));

    private static double Slope(Slate s) => s.In("slope", "J", MPerKm, 5.4);

    private static double Strickler(Slate s, double example) => s.In("strickler", "K", None, example, "1/n");
}
