using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Solves the steady flow in every zone, and checks flows, velocities and pressures.</summary>
internal sealed class MainChapter(Sheet sheet, FlowPlan plan)
{
    private const int MostLoopsShown = 12;
    private const int MostPassesShown = 8;

    private Water Water => sheet.System.Water;

    public static void CheckPressure(Sheet sheet, string junction, double pressureM)
    {
        double leastM = sheet.System.Junctions.FirstOrDefault(place => place.Name == junction)?.MinPressureM ?? sheet.Rules.MinPressureM;
        sheet.Check(Sheet.FailUnless(pressureM >= leastM - 0.01), "min_pressure", junction,
            $"The pressure at the peak is {pressureM:0.0} m; the least allowed is {leastM:0.#} m.",
            $"La pression en pointe est de {pressureM:0.0} m ; le minimum admis est {leastM:0.#} m.",
            Phrase.Of("Enlarge the mains that feed it, or raise the source.", "Agrandir les conduites qui l’alimentent, ou relever la source."));
    }

    public Running Write()
    {
        sheet.Chapter("Steady flow in the mains", "Écoulement permanent dans les conduites");
        (Dictionary<string, Valve> inlets, Dictionary<Zone, SteadyState> states, Dictionary<string, double> spareM) = ([], [], []);
        var running = new Running(plan, inlets, states);
        foreach (Zone zone in plan.Zones)
        {
            WaterSystem part = running.Part(zone, sheet.System);
            Main[] held = zone.IsPumped || !part.Mains.Any(main => plan.IsTank(main.From))
                ? [] : [.. part.Mains.Where(main => plan.IsTank(main.To) && main.DesignFlowM3PerS is not null)];
            SteadyState set = SteadyState.AtDuty(Zone.Delivering(part, held.ToDictionary(main => main.Name, main => main.DesignFlowM3PerS!.Value)));
            foreach (Main main in held)
            {
                spareM[main.Name] = set.HeadM(Zone.EndOf(main.Name)) - part.Tank(main.To).SurfaceM;
                if (spareM[main.Name] > 0 && main.Valve is null)
                {
                    // It never moves in the study, so only its loss counts.
                    double loss = Fittings.CoefficientFor(spareM[main.Name], main.DesignFlowM3PerS!.Value, main.BoreM);
                    inlets[main.Name] = new Valve(ValveKind.Linear, main.BoreM, loss, StrokeS: 60);
                }
            }

            states[zone] = SteadyState.AtDuty(running.Part(zone, sheet.System));
        }

        if (sheet.System.Mains.MaxBy(main => main.LengthM) is { } longest)
        {
            sheet.Topic(longest.Name, $"Head losses, worked for {longest.Name}", $"Pertes de charge : calcul détaillé pour {longest.Name}");
            sheet.Step("head_loss", [("flow", running.FlowM3PerS(longest)), ("bore", longest.BoreM), .. Zone.PipeInputs(longest, Water)]);
            Tabulate(running, spareM);
        }

        foreach (Main main in sheet.System.Mains)
        {
            Check(main, running);
        }

        Junctions(running);
        foreach (Zone zone in plan.Zones.Where(zone => !zone.IsPumped))
        {
            Loops(running.Part(zone, sheet.System), states[zone]);
        }

        return running;
    }

    private void Tabulate(Running running, Dictionary<string, double> spareM)
    {
        Column name = Sheet.Column("name", "Main", "Conduite");
        sheet.Table("mains", "Flows with the duty pumps running, at the peak", "Débits en pointe, pompes de service en marche",
            [
                name, Sheet.Column("length", "Length", "Longueur", M), Sheet.Column("bore", "Bore", "Diamètre", Mm),
                Sheet.Column("flow_required", "Required", "Requis", LPerS), Sheet.Column("flow", "Flow", "Débit", LPerS),
                Sheet.Column("velocity", "Velocity", "Vitesse", MPerS), Sheet.Column("head_loss", "Loss", "Perte", Head),
                Sheet.Column("head_start", "Head at start", "Cote amont", Head), Sheet.Column("head_end", "Head at end", "Cote aval", Head),
            ],
            from main in sheet.System.Mains
            let flow = running.FlowM3PerS(main)
            let line = running.GradeLine(main, Water).ToArray()
            select (object?[])
            [
                main.Name, main.LengthM, main.BoreM, Required(main) is > 0 and double required ? required : null, flow, flow / main.AreaM2,
                main.HeadLossM(flow, Water), line[0].HeadM, line[^1].HeadM,
            ]);
        sheet.Table("mains", "Head left at the tanks at the design flows, which the inlet valves must burn",
            "Charge restant aux réservoirs aux débits de projet, à dissiper par les vannes d’arrivée",
            [name, Sheet.Column("spare_head", "Spare head", "Charge excédentaire", Head),
                Sheet.Column("inlet_loss_coefficient", "Valve's K", "K de la vanne", None)],
            spareM.Select(spare => (object?[])[spare.Key, spare.Value,
                (sheet.System.Main(spare.Key).Valve ?? running.Inlets.GetValueOrDefault(spare.Key))?.LossOpen]));
    }

    // Between junctions only a stated flow is a requirement, since loops share the rest out as they will.
    private double Required(Main main) => main.DesignFlowM3PerS ?? (plan.IsTank(main.To) ? plan.RequiredM3PerS(main) : 0);

    private void Check(Main main, Running running)
    {
        (double flowL, double requiredL) = (1000 * running.FlowM3PerS(main), 1000 * Required(main));

        // Pumps that feed one tank have their own check. Where they feed several, one can take what was meant for another.
        Zone zone = plan.ZoneOf(main);
        if (requiredL > 0 && plan.IsTank(main.To) && (!zone.IsPumped || plan.Deliveries(zone.Cut(sheet.System)).DistinctBy(end => end.To).Count() > 1))
        {
            sheet.Check(Sheet.Supplied(flowL, requiredL), "capacity", main.Name,
                $"It carries {flowL:0.#} l/s, and {requiredL:0.#} l/s are required.", $"Elle porte {flowL:0.#} l/s, pour {requiredL:0.#} l/s requis.",
                zone.IsPumped
                    ? Phrase.Of("Throttle the branches that take too much, or enlarge this one.", "Vanner les branches trop alimentées, ou agrandir celle-ci.")
                    : Phrase.Of("Enlarge it or the mains above it.", "Agrandir cette conduite ou celles de l’amont."));
        }

        (double velocity, double slowest, double fastest) = (Math.Abs(flowL) / 1000 / main.AreaM2, sheet.Rules.MinVelocityMPerS, sheet.Rules.MaxVelocityMPerS);
        sheet.Check(Sheet.WarnUnless(Tally.Within(Math.Round(velocity, 2), slowest, fastest)), "velocity", main.Name,
            $"The velocity is {velocity:0.00} m/s; the limits are {slowest} and {fastest} m/s.",
            $"La vitesse est de {velocity:0.00} m/s ; les limites sont {slowest} et {fastest} m/s.",
            velocity > fastest
                ? Phrase.Of("Use a larger bore: fast flow costs head and raises the surge.",
                    "Agrandir le diamètre : la vitesse coûte de la charge et aggrave le coup de bélier.")
                : Phrase.Of("Use a smaller bore, or plan to flush it: slow flow leaves deposits.",
                    "Réduire le diamètre ou prévoir des purges : une vitesse faible laisse des dépôts."));

        (double atM, double levelM, double headM) = running.GradeLine(main, Water).MinBy(point => point.HeadM - point.LevelM);
        if (headM < levelM - 0.01)
        {
            sheet.Check(Verdict.Fail, "grade_line", main.Name,
                $"The grade line passes {levelM - headM:0.0} m below the pipe at chainage {atM:0} m.",
                $"La ligne piézométrique passe {levelM - headM:0.0} m sous la conduite à l’abscisse {atM:0} m.",
                Phrase.Of("Lower the summit, enlarge the pipe above it, or hold more head at its end.",
                    "Abaisser le point haut, agrandir la conduite en amont, ou soutenir la charge à l’aval."));
        }
    }

    private void Junctions(Running running)
    {
        (Junction Junction, double HeadM)[] solved =
        [
            .. from zone in plan.Zones
               from junction in running.Part(zone, sheet.System).Junctions
               select (junction, running.States[zone].HeadM(junction.Name)),
        ];
        sheet.Table("junctions", "Pressures at the junctions", "Pressions aux nœuds",
            [
                Sheet.Column("name", "Junction", "Nœud"), Sheet.Column("level", "Level", "Cote", M), Sheet.Column("demand", "Draw", "Prélèvement", LPerS),
                Sheet.Column("head", "Head", "Cote piézométrique", Head), Sheet.Column("pressure", "Pressure", "Pression", Head),
            ],
            solved.Select(node => (object?[])[node.Junction.Name, node.Junction.LevelM, node.Junction.DemandM3PerS, node.HeadM,
                node.HeadM - node.Junction.LevelM]));
        foreach ((Junction junction, double headM) in solved.Where(node => node.Junction.DemandM3PerS > 0))
        {
            CheckPressure(sheet, junction.Name, headM - junction.LevelM);
        }
    }

    private void Loops(WaterSystem part, SteadyState state)
    {
        // What a main delivers to a tank is known, so it is a draw-off like any other.
        (string From, string To)[] ends = [.. part.Mains.Select(main => (main.From, plan.IsTank(main.To) ? Zone.EndOf(main.Name) : main.To))];
        int loopCount = ends.Length - ends.SelectMany(end => new[] { end.From, end.To }).Distinct().Count() + 1;
        if (part.Mains.Select(main => main.From).Where(plan.IsTank).Distinct().ToArray() is not [string source]
            || part.Mains.Any(main => main.Valve is not null && !plan.IsTank(main.To))
            || loopCount is < 1 or > MostLoopsShown)
        {
            return;
        }

        IReadOnlyList<IReadOnlyList<LoopPipe>> loops = HardyCross.FindLoops(ends);
        Dictionary<string, double> draws = part.Junctions.Select(junction => (junction.Name, junction.DemandM3PerS))
            .Concat(part.Mains.Select(main => (Zone.EndOf(main.Name), state.MainFlowM3PerS(main.Name)))).ToDictionary();
        IReadOnlyList<HardyCrossPass> passes =
            HardyCross.Solve([.. part.Mains.Select(main => Zone.ReachOf(main, Water))], HardyCross.FirstFlowsM3PerS(ends, source, draws), loops, 1e-5);
        int[] shown = [.. Enumerable.Range(0, passes.Count).Take(MostPassesShown - 1).Union([passes.Count - 1])];
        string members = string.Join(" ; ", loops.Select((loop, i) => $"{i + 1} = {string.Join(", ", loop.Select(item => part.Mains[item.Pipe].Name))}"));
        sheet.Topic(source, $"Hardy Cross balance of the loops fed by {source}", $"Équilibrage par Hardy Cross des mailles alimentées par {source}");
        sheet.Note(
            $"Each pass corrects every loop by ΔQ = −ΣΔH/(2·Σ|ΔH/Q|). After {passes.Count} passes no correction reaches 0.01 l/s. The loops are: {members}.",
            $"Chaque itération corrige chaque maille de ΔQ = −ΣΔH/(2·Σ|ΔH/Q|). Après {passes.Count} itérations, aucune correction n’atteint 0,01 l/s. Les mailles sont : {members}.");
        sheet.Options("hardy_cross_passes", Phrase.Of("Corrections in the first passes and the last", "Corrections des premières itérations et de la dernière"),
            [
                Sheet.Column("pass", "Pass", "Itération", None), Sheet.Column("loop", "Loop", "Maille", None), Sheet.Column("closure", "ΣΔH", "ΣΔH", Head),
                Sheet.Column("ratio", "Σ|ΔH/Q|", "Σ|ΔH/Q|", SPerM2), Sheet.Column("correction", "ΔQ", "ΔQ", LPerS),
            ],
            shown.SelectMany(pass => passes[pass].Loops.Select((loop, i) => (object?[])[pass + 1.0, i + 1.0, loop.HeadLossM, loop.HeadLossOverFlowSPerM2,
                loop.CorrectionM3PerS])));
        sheet.Options("hardy_cross_flows", Phrase.Of("Flows at the start of each pass", "Débits au début de chaque itération"),
            [Sheet.Column("name", "Main", "Conduite"), .. shown.Select(pass => Sheet.Column($"pass_{pass + 1}", $"{pass + 1}", $"{pass + 1}", LPerS))],
            part.Mains.Select((main, i) => (object?[])[main.Name, .. shown.Select(pass => (object)passes[pass].FlowsM3PerS[i])]));
    }
}
