using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class PipeMethods
{
    public static Method[] All =>
    [
        new("velocity", "Velocity and Reynolds number", "Vitesse et nombre de Reynolds", "V = 4Q/(π·D²);  Re = V·D/ν", $"{Chlef}, I.1",
            "A full round pipe.", s =>
        {
            (double flow, double bore) = (s.Flow(282), s.Bore(600));
            s.Out("velocity", "V", MPerS, PipeFlow.VelocityMPerS(flow, bore));
            s.Out("reynolds", "Re", None, PipeFlow.Reynolds(flow, bore, s.Viscosity()));
        }),
        new("bore_for_velocity", "Bore for a velocity", "Diamètre pour une vitesse", "D = √(4Q/(π·V))", $"{Athmania}, III.5", "A full round pipe.", s =>
            s.Out("bore", "D", Mm, PipeFlow.BoreM(s.Flow(8365), s.In("velocity", "V", MPerS, 1.85)))),
        new("bore_from_table", "Bore from Abramov's table", "Diamètre d’après la table d’Abramov", "Q ≤ Qmax(D)", $"{Tichy}, IV-8-1", "Up to 505 l/s.", s =>
            s.Out("bore", "D", Mm, GravityMain.BoreFromTableM(s.Flow(126)))),
        new("total_head", "Total head", "Charge totale", "H = z + p/γ + V²/2g", $"{Chlef}, I.1", "Steady flow.", s =>
            s.Out("head", "H", Head, PipeFlow.TotalHeadM(s.In("level", "z", M, 108.5), s.In("pressure", "p/γ", Head, 94.6), s.Or("velocity", "V", MPerS, 0)))),
        new("gravity_bore", "Bore of a gravity main", "Diamètre d’une conduite gravitaire", "ΔH(Q, D) = Hd;  DN ≥ D;  V ≤ Vmax",
            $"{Bouira}, II; {Athmania}, III.5", "A pipe that runs full.", s =>
        {
            (double flow, double head) = (s.Flow(53), s.In("head", "Hd", Head, 9.5, "available"));
            Reach pipe = s.Pipe(1.0, s.Length(2030), s.Darcy(0.4));
            s.Out("exact", "D", Mm, GravityMain.ExactBoreM(pipe, flow, head));
            double bore = s.Out("bore", "DN", Mm, GravityMain.StandardBoreM(
                pipe, flow, head, s.MaybeList("bores", "DN", Mm, "the sizes to choose from") ?? Sizes.BoresM, s.Or("max_velocity", "Vmax", MPerS, 2)));
            s.Out("velocity", "V", MPerS, PipeFlow.VelocityMPerS(flow, bore));
        }),
        new("gravity_capacity", "Capacity of a gravity main", "Capacité d’une conduite gravitaire", "ΔH(Q, D) = Hd", $"{Athmania}, III.5",
            "A pipe that runs full.", s =>
            s.Out("flow", "Q", LPerS, s.Pipe(300, 2030, 0.4).CapacityM3PerS(s.In("head", "Hd", Head, 9.5, "available")))),
        new("throttle", "Head that an inlet valve must burn", "Charge à dissiper par la vanne d’arrivée", "Δh = Hd − ΔH(Q);  K = 2g·Δh/V²",
            $"{Athmania}, III.6",
            "A main with head to spare.", s =>
        {
            (double flow, Reach pipe) = (s.Flow(8365), s.Pipe(2400, 20_764, 0.5));
            var valve = GravityMain.Throttle(s.In("head", "Hd", Head, 122.73, "available"), 0, [new Leg(pipe, flow)], flow, pipe.BoreM);
            s.Out("surplus", "Δh", Head, valve.HeadM);
            s.Out("k", "K", None, valve.LossCoefficient);
        }),
        new("grade_line", "Grade line", "Ligne piézométrique", "H(i) = H₀ − ΣΔH;  p = H − z", $"{Tichy}, IV-8-1", "Pipes in series.", s =>
        {
            double start = s.In("head", "H₀", Head, 223.8);
            Leg[] legs = [.. Several(s, s.Darcy(1.4), [1255, 1129], [1100, 1100], [3884, 12_067]).Select(item => new Leg(item.Pipe, item.FlowM3PerS))];
            s.Out("heads", "H(i)", Head, legs.Select((_, i) => GravityMain.EndHeadM(start, legs.Take(i + 1))));
            s.Out("pressure", "p", Head, PipeFlow.PressureHeadM(GravityMain.EndHeadM(start, legs), s.In("level", "z", M, 129.4, "of the far end")));
        }),
        new("equivalent_length", "One pipe for several", "Longueur équivalente", "Le = Σ(J(i)·L(i))/Je", $"{Bouira}, IV",
            "Keeps the friction only, not the wave travel time.", s =>
        {
            DarcyLaw law = s.Darcy(0.4);
            s.Out("length", "Le", M, Fittings.SeriesLengthM(Several(s, law, [23, 23], [200, 250], [118, 1450]), law, s.Bore(200), s.Flow(23)));
        }),
        new("hardy_cross", "Balance of one loop (Hardy Cross)", "Équilibre d’une maille (Hardy Cross)", "ΔQ = −ΣΔH/(2·Σ|ΔH/Q|)", $"{Blida}, II.1.5",
            "Flows are signed along the loop.", s =>
        {
            var loop = Several(s, s.Darcy(0.4), [60, 25, -15, -40], [250, 200, 150, 200], [600, 400, 500, 450]);
            IReadOnlyList<HardyCrossPass> passes = HardyCross.Solve(
                [.. loop.Select(item => item.Pipe)], [.. loop.Select(item => item.FlowM3PerS)], [[.. loop.Select((_, i) => new LoopPipe(i, 1))]], 1e-7);
            s.Out("closure", "ΣΔH", Head, passes[0].Loops[0].HeadLossM);
            s.Out("corrections", "ΔQ", LPerS, passes.Select(pass => pass.Loops[0].CorrectionM3PerS));
            s.Out("flows", "Q", LPerS, passes[^1].FlowsM3PerS);
        }),
        new("wall_shear", "Shear on the wall", "Contrainte à la paroi", "τ₀ = γ·ΔH·D/4L", $"{Chlef}, I.4", "Steady flow.", s =>
            s.Out("shear", "τ₀", Pa, PipeFlow.WallShearPa(s.In("head_loss", "ΔH", Head, 15.21), s.Length(7941), s.Bore(600)))),
        new("emitter", "Flow of a leak or nozzle", "Débit d’une fuite ou d’un ajutage", "q = C·p^γ", $"{Chlef}, II.7", "γ is 0.5 for a nozzle.", s =>
            s.Out("flow", "q", LPerS, PipeFlow.EmitterM3PerS(s.In("coefficient", "C", LPerS, 0.5, "the flow under 1 m"), s.In("pressure", "p", Head, 94.6),
                s.Or("exponent", "γ", None, 0.5)))),
        new("pressure_class", "Pressure class", "Classe de pression", "DP ≤ PFA;  MDP ≤ PMA;  STP ≤ PEA", $"{Athmania}, III.3.2", "Gauge pressures.", s =>
        {
            var holds = PipeStrength.Holds(
                new(s.In("steady", "DP", Bar, 17.2), s.In("surge", "MDP", Bar, 30.3), s.Or("test", "STP", Bar, 0)),
                new(s.In("pfa", "PFA", Bar, 25), s.In("pma", "PMA", Bar, 30), s.Or("pea", "PEA", Bar, 0)));
            s.Out("steady_ok", "DP ≤ PFA", holds.Steady);
            s.Out("surge_ok", "MDP ≤ PMA", holds.Surge);
            s.Out("test_ok", "STP ≤ PEA", holds.Test);
        }),
        new("wall_thickness", "Wall thickness", "Épaisseur de la paroi", "e = p·D/(2σ·k) + es", $"{Athmania}, III.3.2",
            "Walls under a tenth of the diameter.", s =>
        {
            double diameter = s.In("diameter", "D", Mm, 2400);
            double wall = s.Out("wall", "e", Mm, PipeStrength.WallM(
                s.In("pressure", "p", Bar, 30.3), diameter, s.In("stress", "σ", MPa, 235, "allowable"), s.Or("weld_factor", "k", None, 1),
                s.Or("corrosion", "es", Mm, 0)));
            s.Warn(wall > diameter / 10, "The wall is too thick for this formula.", "La paroi est trop épaisse pour cette formule.");
        }),
        new("allowable_pressure", "Pressure that a wall allows", "Pression admissible d’une paroi", "p = 2σ·k·(e − es)/D", $"{Bouira}, IV",
            "Walls under a tenth of the diameter.", s =>
        {
            (double wall, double diameter) = (s.In("wall", "e", Mm, 5), s.In("diameter", "D", Mm, 260, "outer"));
            s.Out("pressure", "p", Bar, PipeStrength.AllowablePa(wall, diameter, s.In("stress", "σ", MPa, 120, "allowable"), s.Or("weld_factor", "k", None, 1),
                s.Or("corrosion", "es", Mm, 0)));
            s.Warn(wall > diameter / 10, "The wall is too thick for this formula.", "La paroi est trop épaisse pour cette formule.");
        }),
    ];

    private static (Reach Pipe, double FlowM3PerS)[] Several(Slate s, DarcyLaw law, double[] flows, double[] bores, double[] lengths)
    {
        flows = s.List("flows", "Q(i)", LPerS, flows);
        (bores, lengths) = (s.Beside(flows, "bores", "D(i)", Mm, bores), s.Beside(flows, "lengths", "L(i)", M, lengths));
        return [.. flows.Select((flow, i) => (new Reach(bores[i], lengths[i], law), flow))];
    }
}
