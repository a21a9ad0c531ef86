using PumpController.Design.Pipes;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class FrictionMethods
{
    public static Method[] All =>
    [
        new("head_loss", "Head loss (Darcy, Colebrook)", "Perte de charge (Darcy, Colebrook)",
            "ΔH = (1 + c)·f·(L/D)·V²/2g;  1/√f = −2·log(ε/3.7D + 2.51/(Re·√f))", $"{Bouira}, II",
            "A full pipe in any regime, with ε/D up to 0.1.", s =>
        {
            (double flow, double bore, double length) = (s.Flow(53), s.Bore(250), s.Length(2030));
            DarcyLaw law = s.Darcy(0.4) with { GravityMPerS2 = s.Gravity() };
            Reach pipe = s.Pipe(bore, length, law);
            s.Out("velocity", "V", MPerS, pipe.VelocityMPerS(flow));
            if (s.Out("reynolds", "Re", None, PipeFlow.Reynolds(flow, bore, law.ViscosityM2PerS)) > 0)
            {
                s.Out("friction_factor", "f", None, law.Factor(flow, bore));
            }

            s.Out("gradient", "J", MPerKm, pipe.Gradient(flow));
            s.Out("head_loss", "ΔH", Head, pipe.HeadLossM(flow));
        }),
        new("colebrook", "Friction factor (Colebrook)", "Coefficient de frottement (Colebrook)", "1/√f = −c·ln(ε/3.7D + 2.51/(Re·√f))", $"{Blida}, II.1.8",
            "Re from 4,000, and ε/D up to 0.05.", s =>
        {
            (double reynolds, double relative) = (Reynolds(s), RelativeRoughness(s));
            s.Out("friction_factor", "f", None, Friction.Colebrook(reynolds, relative, LogCoefficient(s)));
            s.Warn(reynolds < 4000 || relative > 0.05, "This lies outside Moody's chart.", "Ce point est hors du diagramme de Moody.");
        }),
        new("nikuradse", "Friction factor of a rough pipe (Nikuradse)", "Frottement en régime rugueux (Nikuradse)", "f = (1.14 − c·ln(ε/D))⁻²",
            $"{Tichy}, IV-8-2", "Fully rough flow.", s =>
            s.Out("friction_factor", "f", None, Friction.Nikuradse(RelativeRoughness(s), LogCoefficient(s)))),
        new("swamee_jain", "Friction factor (Swamee-Jain)", "Coefficient de frottement (Swamee-Jain)", "f = 0.25/log²(ε/3.7D + 5.74/Re^0.9)", $"{Chlef}, II.8",
            "Re up to 1e8, and ε/D up to 0.01. Below Re = 2,000 it is 64/Re, and up to 4,000 Dunlop's cubic.", s =>
        {
            (double reynolds, double relative) = (Reynolds(s), RelativeRoughness(s));
            s.Out("friction_factor", "f", None, Friction.SwameeJain(reynolds, relative));
            s.Warn(reynolds > 1e8 || relative > 0.01, "This lies outside the range that the formula was fitted on.",
                "Ce point est hors du domaine d’ajustement de la formule.");
        }),
        new("transition_factor", "Transition factor (Lapray)", "Facteur de transition (Lapray)", "J/Jr = f/fr", $"{Blida}, III.1", "Turbulent flow.", s =>
            s.Out("factor", "J/Jr", None, Friction.TransitionFactor(Reynolds(s), RelativeRoughness(s), LogCoefficient(s)))),
        new("lapray", "Head loss (Lapray)", "Perte de charge (Lapray)", "Λ = D/1.539;  Q/√Jr = Λ^2.5·(15.96 − 8.681·ln(ε/Λ));  ΔH = (1 + c)·(J/Jr)·Jr·L",
            $"{Blida}, III.1", "Turbulent flow.", s =>
            Loss(s, new LaprayLaw(s.In("roughness", "ε", Mm, 1), s.Or("transition_factor", "J/Jr", None, 1)))),
        new("hazen_williams", "Head loss (Hazen-Williams)", "Perte de charge (Hazen-Williams)", "ΔH = (1 + c)·10.667·L·(Q/C)^1.852/D^4.871", $"{Chlef}, I.5",
            "Cold water in turbulent flow.", s =>
            Loss(s, MonomialLaw.HazenWilliams(s.In("c", "C", None, 130, "150 for PVC, 140 lined iron or concrete, 130 new cast iron")))),
        new("manning", "Head loss (Manning)", "Perte de charge (Manning)", "ΔH = (1 + c)·10.29·L·(n·Q)²/D^5.33", $"{Chlef}, I.5",
            "Water in rough turbulent flow.", s =>
            Loss(s, MonomialLaw.Manning(s.In("n", "n", None, 0.012, "0.009 for plastic, 0.011 steel, 0.012 cast iron")))),
        new("monomial", "Head loss (monomial law, Lechapt-Calmon)", "Perte de charge (loi monôme, Lechapt-Calmon)", "ΔH = (1 + c)·K·L·Q^β/D^m",
            $"{Tichy}, IV-8-1; {Athmania}, III",
            "Cold water in turbulent flow. K, β, m: iron 0.001735, 2, 5.3; Lechapt-Calmon 0.0011, 1.89, 5.01 for 0.1 mm, and 0.0014, 1.96, 5.19 for 0.5 mm.", s =>
            Loss(s, new MonomialLaw(s.In("coefficient", "K", None, 0.001735, "in SI"), s.In("flow_exponent", "β", None, 2),
                s.In("bore_exponent", "m", None, 5.3)))),
        new("aged_roughness", "Roughness with age", "Rugosité après vieillissement", "ε = ε₀ + α·T", $"{Tichy}, IV-8-2", "Unlined metal pipes.", s =>
            s.Out("roughness", "ε", Mm,
                Friction.AgedRoughnessM(s.In("roughness", "ε₀", Mm, 0.8), s.In("growth", "α", Mm, 0.04, "each year"), s.In("years", "T", Year, 15)))),
        new("minor_loss", "Loss in fittings", "Pertes singulières", "ΔH = ΣK·V²/2g;  Le = ΣK·D/f", $"{Chlef}, I.6",
            "K: " + string.Join(", ", Fittings.Coefficients.Select(fitting => FormattableString.Invariant($"{fitting.Key} {fitting.Value}"))) + ".", s =>
        {
            (double loss, double flow, double bore) = (s.List("k", "K", None, [0.5, 2.5, 0.2, 0.9, 0.9, 1]).Sum(), s.Flow(326), s.Bore(600));
            s.Out("head_loss", "ΔH", Head, Fittings.HeadLossM(loss, flow, bore));
            s.Out("equivalent_length", "Le", M, Fittings.EquivalentLengthM(loss, bore, s.Or("friction_factor", "f", None, 0.02)));
        }),
        new("valve_kv", "Loss coefficient from Kv", "Coefficient de perte d’après Kv", "K = 2·Δp·S²/(ρ·Kv²)", $"{Chlef}, I.8", "No cavitation.", s =>
            s.Out("k", "K", None,
                Fittings.FromFlowCoefficient(s.In("kv", "Kv", LPerS, 500, "the flow under that drop"), s.Or("drop", "Δp", Bar, 1), s.Bore(200)))),
        new("water", "Properties of water and air", "Propriétés de l’eau et de l’air", "ν = 1.78e-6/(1 + 0.0337·t + 0.000221·t²);  Ha = 10.33 − 0.00139·z",
            $"{Tichy}, IV-8-2, V-10",
            "0 to 100 °C, and up to 4,000 m. The starred results follow these rules; the others are what the library itself uses.", s =>
        {
            (var water, double altitude) = (new Water(s.In("temperature", "t", Celsius, 20)), s.Or("altitude", "z", M, 0));
            s.Out("density", "ρ", KgPerM3, water.DensityKgPerM3);
            s.Out("viscosity", "ν", M2PerS, water.ViscosityM2PerS);
            s.Out("viscosity_poiseuille", "ν*", M2PerS, Water.PoiseuilleViscosityM2PerS(water.TemperatureC));
            s.Out("vapour_head", "Hv", Head, water.HeadM(water.VapourPressurePa));
            s.Out("atmospheric_head", "Ha", Head, water.HeadM(Physics.AtmosphericPressurePa(altitude)));
            s.Out("atmospheric_head_linear", "Ha*", Head, Pumps.Suction.AtmosphericHeadM(altitude));
        }),
    ];

    private static double Reynolds(Slate s) => s.In("reynolds", "Re", None, 270_000);

    private static double RelativeRoughness(Slate s) => s.In("relative_roughness", "ε/D", None, 0.0016);

    private static double LogCoefficient(Slate s) => s.Or("log_coefficient", "c", None, Friction.LogCoefficient, "some texts round it to 0.86");

    private static void Loss(Slate s, FrictionLaw law)
    {
        (double flow, Reach pipe) = (s.Flow(322), s.Pipe(s.Bore(600), s.Length(8600), law));
        double velocity = s.Out("velocity", "V", MPerS, pipe.VelocityMPerS(flow));
        s.Out("gradient", "J", MPerKm, pipe.Gradient(flow));
        s.Out("head_loss", "ΔH", Head, pipe.HeadLossM(flow));
        s.Warn(Math.Abs(velocity) * pipe.BoreM < 4e-3, "This law holds only in turbulent flow, and the flow is too slow.",
            "Cette loi ne vaut qu’en régime turbulent, et le débit est trop faible.");
    }
}
