using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Sources;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Catalogue;

internal static class SurgeMethods
{
    public static Method[] All =>
    [
        new("wave_speed", "Wave speed (Korteweg)", "Célérité (Korteweg)", "a = √((K/ρ)/(1 + K·D/(E·e)))", $"{Bouira}, IV",
            "A thin elastic wall, and no air in the water.", s =>
            s.Out("wave_speed", "a", MPerS, WaveSpeed.ElasticMPerS(s.Bore(250), Wall(s), s.In("modulus", "E", MPa, 200_000), WaterModulus(s)))),
        new("wave_speed_allievi", "Wave speed (Allievi)", "Célérité (Allievi)", "a = 9900/√(48.3 + k·D/e)", $"{Chlef}, I.10", "Cold water.", s =>
            s.Out("wave_speed", "a", MPerS, WaveSpeed.AllieviMPerS(
                s.Bore(250), Wall(s), s.In("k", "k", None, 0.5, "0.5 steel, 0.59 ductile iron, 1 grey iron, 4 asbestos cement, 5 concrete, 33 PVC, 83 HDPE")))),
        new("wave_speed_buried", "Wave speed of a buried pipe (Salah)", "Célérité d’une conduite enterrée (Salah)",
            "a = √(K/ρ)/√(1 + K·D·(1 − νm²)(1 − νs)/((1 − νm²)·Es·D/2 + Em·e·(1 − νs)))", $"{Tichy}, VI-1", "A thin wall in compacted soil.", s =>
            s.Out("wave_speed", "a", MPerS, WaveSpeed.BuriedMPerS(
                s.Bore(250), Wall(s), new(s.In("modulus", "Em", MPa, 100_000), s.Or("poisson", "νm", None, 0.3)),
                new(s.Or("soil_modulus", "Es", MPa, 200), s.Or("soil_poisson", "νs", None, 0.33)), WaterModulus(s)))),
        new("joukowsky", "Surge of a sudden stop (Joukowsky)", "Coup de bélier brusque (Joukowsky)", "b = a·V/g;  H = Hg ± b", $"{Bouira}, IV",
            "A stop within 2L/a, and no column separation.", s =>
        {
            double surge = s.Out("surge", "b", Head, Joukowsky.SurgeM(Wave(s), s.In("velocity", "V", MPerS, 1.02), s.Gravity()));
            if (s.Maybe("static_head", "Hg", Head, "for the extremes") is { } staticHead)
            {
                var swing = new SurgeSwing(staticHead, surge);
                s.Out("max_head", "Hmax", Head, swing.MaxM);
                s.Out("min_head", "Hmin", Head, swing.MinM);
                s.Warn(swing.MinAbsoluteM < 0, "Unprotected, the column would separate before this low is reached.",
                    "Sans protection, la veine se romprait avant ce minimum.");
            }
        }),
        new("michaud", "Surge of a slow stop (Michaud)", "Coup de bélier lent (Michaud)", "θ = 2L/a;  b = 2L·V/(g·max(T, θ))", $"{Chlef}, I.10",
            "A flow that falls evenly. A valve that moves at one speed gives more.", s =>
        {
            (double length, double wave) = (s.Length(7941), Wave(s));
            s.Out("return_time", "θ", S, Joukowsky.ReturnTimeS(length, wave));
            s.Out("surge", "b", Head, Joukowsky.OfStop(length, wave, s.In("velocity", "V", MPerS, 1.153), s.In("time", "T", S, 60)).SurgeM);
        }),
        new("vibert", "Air vessel (Vibert)", "Réservoir d’air (Vibert)",
            "U₀ = L·S·V²/(2g·Z₀·F(Z₀/Zmax));  F(x) = x − 1 − ln x;  F(Z₀/Zmin) = F(Z₀/Zmax);  Umax = U₀·Z₀/Zmin", $"{Tichy}, VI-1",
            "A rigid column without friction. It suits small plants, and oversizes large ones.", s =>
        {
            (double length, double bore, double staticHead) = (s.Length(2882), s.Bore(250), s.In("static_head", "Z₀", Head, 57.7, "absolute: add 10 m"));
            VibertVessel vessel = Vibert.Size(
                length, Physics.CircleAreaM2(bore), PipeFlow.VelocityMPerS(s.Flow(43.36), bore), staticHead,
                s.In("max_head", "Zmax", Head, 157.9, "the highest allowed, absolute"));
            s.Out("air", "U₀", M3, vessel.AirM3);
            s.Out("max_air", "Umax", M3, vessel.MaxAirM3);
            s.Out("min_head", "Zmin", Head, vessel.MinRatio * staticHead);
        }),
        new("vessel_first_guess", "First guess at a vessel's air", "Volume d’air approché", "L·S/70 ≤ U₀ ≤ L·S/40", $"{Bouira}, IV",
            "Small mains, with a nozzle.", s =>
        {
            var guess = Vibert.FirstGuess(Storage.Reservoir.CylinderM3(s.Bore(150), s.Length(3152)));
            s.Out("min_air", "L·S/70", M3, guess.MinM3);
            s.Out("max_air", "L·S/40", M3, guess.MaxM3);
        }),
        new("vessel_nozzle", "Nozzle of an air vessel", "Tuyère d’un réservoir d’air",
            "k = (D/0.92d)²;  k′ = 2·(D/d)²;  Ks = (1 − m)²/0.92⁴;  Ke = 4·(1 − m′)²",
            $"{Bouira}, IV", "Keep k between 15 and 20.", s =>
        {
            var nozzle = new VesselNozzle(s.In("nozzle", "d", Mm, 40));
            (var speeds, var areas) = (nozzle.SpeedRatios(s.Bore(150)), nozzle.AreaRatios(s.In("branch", "Db", Mm, 100)));
            Nozzle losses = nozzle.WithLosses(VesselNozzle.JetLoss(areas.Out), VesselNozzle.JetLoss(areas.In));
            s.Warn(s.Out("ratio_out", "k", None, speeds.Out) is < 15 or > 20, "k lies outside 15 to 20.", "k sort de l’intervalle 15 à 20.");
            s.Out("ratio_in", "k′", None, speeds.In);
            s.Out("loss_out", "Ks", None, losses.LossOut);
            s.Out("loss_in", "Ke", None, losses.LossIn);
        }),
        new("bergeron_trip", "Pump trip with a vessel (Bergeron)", "Disjonction avec réservoir d’air (Bergeron)",
            "Z·U^n = Z₀·U₀^n;  ΔU = θ·(Q′ + Q)/2;  ΔH = ±a·ΔV/g;  θ = 2L/a", $"{Bouira}, IV", Diagram, s =>
        {
            VesselDiagram diagram = Main(s, 250, 3400, 77).Trip(s.Flow(50), Vessel(s));
            s.Out("rise", "Hmax − Hg", Head, diagram.NodeRiseM);
            s.Out("drop", "Hg − Hmin", Head, diagram.VesselDropM);
            s.Out("max_air", "Umax", M3, diagram.MaxAirM3);
        }),
        new("bergeron_start", "Open-valve start with a vessel (Bergeron)", "Démarrage vanne ouverte (Bergeron)",
            "Z·U^n = Z₀·U₀^n;  ΔU = −θ·(r′ + r)/2;  r = Qp(H) − Q;  ΔH = ±a·ΔV/g", $"{Bouira}, IV", Diagram, s =>
        {
            double[] flows = s.List("flows", "Qp", LPerS, [45.8, 48.2, 50.3], "the pump's curve");
            var curve = new Polyline(flows.Zip(s.Beside(flows, "heads", "Hp", Head, [106.01, 97.07, 89.45])));
            VesselDiagram diagram = Main(s, 250, 3400, 77.7).Start(curve, Vessel(s), s.Count("steps", "N", 40, optional: true));
            s.Out("rise", "Hmax − Hg", Head, diagram.MaxHeadM - diagram.StaticAbsoluteM);
            s.Out("min_air", "Umin", M3, diagram.MinAirM3);
        }),
        new("bergeron_closure", "Closing a gravity main (Bergeron)", "Fermeture d’une conduite gravitaire (Bergeron)",
            "Q = Q₀·(1 − i/N)·√((Hg + b)/Hg);  Δb = ±a·ΔV/g;  T = N·2L/a", $"{Bouira}, IV",
            Diagram + " The valve passes Q₀ under the whole static head, so the main starts from less and the rise is too low; prefer valve_closure.", s =>
        {
            IReadOnlyList<double> rises = Main(s, 300, 2030, 9.5).Closure(s.Flow(53), s.Count("return_times", "N", 4));
            s.Out("rise", "bmax", Head, rises.Max());
            s.Out("rises", "b(i)", Head, rises);
        }),
        new("valve_closure", "Closing a gravity main (characteristics)", "Fermeture d’une conduite gravitaire (caractéristiques)",
            "s = S·(1 − t/T);  dH ± (a/g)·dV ± J·dx = 0", Bouira,
            "One uniform main whose valve holds the flow at first, and no column separation.", s =>
            s.Out("rise", "bmax", Head,
                ValveClosure.RiseM(s.Pipe(300, 2030, 0.4), Wave(s), s.In("static_head", "Hg", Head, 9.5), s.Flow(53), s.In("time", "T", S, 60)))),
        new("gate", "Travel of a gate valve", "Course d’une vanne à opercule", "S·(1 − i/N) = (D²/4)·(φ − sin φ·cos φ);  x = D·(1 + cos φ)/2", $"{Bouira}, IV",
            "A straight-edged gate.", s =>
        {
            (double bore, int steps, double time) = (s.Bore(400), s.Count("steps", "N", 6), s.In("time", "T", S, 24.1));
            IEnumerable<int> all = Enumerable.Range(1, (int)Require.InRange(steps, 1, 100));
            s.Out("travels", "x(i)", Mm, all.Select(step => GateGeometry.At(bore, step, steps).TravelM));
            s.Out("speeds", "v(i)", MPerS, all.Select(step => GateGeometry.SpeedMPerS(bore, step, steps, time)));
        }),
        new("surge_devices", "Choice of surge protection", "Choix de la protection", "L < 5·Hg;  L ≤ 500 m;  Hg ≤ 30 m;  b > Hg", $"{Athmania}, VI.3.4",
            "Rules of thumb. An air vessel suits any main.", s =>
        {
            DeviceChoice choice = DeviceChoice.Screen(s.Length(22_343), s.In("static_head", "Hg", Head, 152.23), s.In("surge", "b", Head, 162));
            s.Out("surge_tank_needless", "L < 5·Hg", choice.SurgeTankNeedless);
            s.Out("flywheel", "L ≤ 500 m", choice.Flywheel);
            s.Out("surge_tower", "Hg ≤ 30 m", choice.SurgeTower);
            s.Out("bypass", "b > Hg", choice.Bypass);
        }),
        new("relief_valves", "Number of relief valves", "Nombre de soupapes", "n = ⌈Q/q⌉ + 1", $"{Athmania}, VI.3.4", "One is a spare.", s =>
            s.Out("valves", "n", None, DeviceChoice.ReliefValves(s.Flow(8365), s.In("valve_flow", "q", LPerS, 1500)))),
    ];

    private const string Diagram = "One uniform main, with friction lumped at its upstream end and no column separation.";

    private static double Wave(Slate s) => s.In("wave_speed", "a", MPerS, 1180);

    private static double Wall(Slate s) => s.In("wall", "e", Mm, 5);

    private static double WaterModulus(Slate s) => s.Or("water_modulus", "K", MPa, WaveSpeed.WaterModulusPa / 1e6);

    private static Bergeron Main(Slate s, double boreMm, double lengthM, double headM) =>
        new(s.Pipe(boreMm, lengthM, 0.4), Wave(s), s.In("static_head", "Hg", Head, headM));

    private static AirCushion Vessel(Slate s) => new(
        s.In("air", "U₀", M3, 3), s.Or("water_height", "h₀", M, 1, "in the vessel"),
        new Nozzle(s.In("nozzle", "d", Mm, 65), s.In("loss_out", "Ks", None, 1, "on the velocity in the nozzle"), s.In("loss_in", "Ke", None, 3.32)),
        s.Or("exponent", "n", None, 1.4));
}
