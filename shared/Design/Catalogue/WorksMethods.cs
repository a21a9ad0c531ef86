using PumpController.Design.Numerics;
using PumpController.Design.Works;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class WorksMethods
{
    public static Method[] All =>
    [
        new("trench", "Trench", "Tranchée", "H = h + D + e;  B = D + 2a;  V = (B + H/tan α)·H·L", $"{Blida}, V.1; {Athmania}, VII",
            "Walls from 20° to vertical.", s =>
        {
            Trench trench = Laying.Trench(
                s.In("diameter", "D", Mm, 300), s.Or("cover", "h", M, 1), s.Or("bedding", "e", M, 0.15), s.Or("clearance", "a", M, 0.3),
                s.Or("wall_angle", "α", Degree, 90), s.Length(454));
            s.Out("depth", "H", M, trench.DepthM);
            s.Out("width", "B", M, trench.BottomWidthM);
            s.Out("volume", "V", M3, trench.VolumeM3);
        }),
        new("thrust", "Thrust at a bend", "Poussée d’un coude", "F = 2·sin(θ/2)·p·π·D²/4;  V = 1.5·F/(μ·ρb·g)", $"{Athmania}, VII",
            "A blank end or a tee pushes like a 60° bend. The block holds by friction alone.", s =>
        {
            double thrust = s.Out("thrust", "F", KN, Laying.ThrustN(
                s.In("diameter", "D", Mm, 300, "outer"), s.In("pressure", "p", Bar, 20, "on test"), Laying.BendCoefficient(s.In("angle", "θ", Degree, 45))));
            s.Out("block", "V", M3, Laying.BlockM3(thrust, s.Or("friction", "μ", None, 0.5), densityKgPerM3: s.Or("concrete", "ρb", KgPerM3, 2300)));
        }),
        new("joint_deflection", "Curve by joint deflection", "Courbe par déviation aux joints", "R = l/(2·sin(Δθ/2));  N = ⌈θ/Δθ⌉;  Δh = l·tan Δθ",
            $"{Athmania}, VII", "Joints that allow up to 10°.", s =>
        {
            (double length, double deflection) = (s.In("pipe_length", "l", M, 12), s.In("deflection", "Δθ", Degree, 1.5));
            (var curve, var settling) = (Laying.Curve(length, deflection, s.Or("turn", "θ", Degree, 30)), Laying.Settlement(length, deflection));
            s.Out("radius", "R", M, curve.RadiusM);
            s.Out("pipes", "N", None, curve.Pipes);
            s.Out("settlement", "Δh", Mm, settling.SettlementM);
            s.Out("slip", "Δl", Mm, settling.SlipM);
        }),
        new("air_valves", "Air valves and washouts", "Ventouses et vidanges", "z(i − 1) < z(i) > z(i + 1);  z(i − 1) > z(i) < z(i + 1)", $"{Athmania}, VII",
            "Only the points given are seen.", s =>
        {
            double[] chainages = s.List("chainages", "x", M, [0, 400, 900, 1500]);
            var fittings = ProfileFittings.Place(new Polyline(chainages.Zip(s.Beside(chainages, "levels", "z", M, [10, 30, 20, 40]))));
            s.Out("air_valves", "x↑", M, fittings.Where(at => at.Fitting == LineFitting.AirValve).Select(at => at.ChainageM));
            s.Out("washouts", "x↓", M, fittings.Where(at => at.Fitting == LineFitting.Washout).Select(at => at.ChainageM));
        }),
        new("anodes", "Sacrificial anodes", "Anodes sacrificielles", "I = π·D·L·j;  n = ⌈I/Ia⌉;  m = I·T·M/(F·z)", $"{Bouira}, IV",
            "Short, small steel pipes without stray currents. The mass is Faraday's; real magnesium needs about twice as much.", s =>
        {
            double current = s.Out("current", "I", Ampere,
                CathodicProtection.CurrentA(s.In("diameter", "D", Mm, 150), s.Length(1232), s.In("current_density", "j", MilliampPerM2, 0.5)));
            s.Out("anodes", "n", None, CathodicProtection.Anodes(current, s.Or("anode_current", "Ia", Ampere, 0.1)).Whole);
            s.Out("mass", "m", Kg, CathodicProtection.AnodeMassKg(
                current, s.Or("years", "T", Year, 10) * 365 * 86_400,
                s.Or("molar_mass", "M", Kg, CathodicProtection.MagnesiumKgPerMol, "of a mole; zinc is 65.4 g"), s.Or("valence", "z", None, 2)));
        }),
        new("pressure_switch", "Spring of a pressure switch", "Ressort d’un pressostat", "F = ρg·(H + Δh)·π·d²/4;  k = F/Δl", $"{Bouira}, V",
            "Its authors did not test it.", s =>
        {
            var spring = PressureSwitch.Spring(s.In("plate", "d", Mm, 20), s.In("head", "H", Head, 96), s.In("extra_head", "Δh", Head, 5),
                s.In("travel", "Δl", Mm, 20));
            s.Out("force", "F", KN, spring.ForceN);
            s.Out("stiffness", "k", NPerM, spring.StiffnessNPerM);
        }),
    ];
}
