using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

// A station of unlike pumps: which sets may run, and then each group in every set that it is part of.
internal sealed partial class StationChapter
{
    private object?[] StudyUnlike(Station station)
    {
        Main main = sheet.System.MainFrom(station);
        WaterSystem part = running.Part(plan.ZoneOf(main), sheet.System);
        var sets = PumpSets.Of(part, station);
        RunningSet duty = sets.Stages[^1];
        sheet.Topic(station.Name, $"Station {station.Name}: {station.Pumps.Count} unlike pumps",
            $"Station {station.Name} : {station.Pumps.Count} pompes différentes");
        ListSets(station, sets);
        DrawGroups(station, part, duty);
        sheet.Add(StationChecks.OfPumps(part, station));
        if (plan.RequiredM3PerS(main) is > 0 and double requiredM3PerS)
        {
            (double flowL, double wantedL) = (1000 * duty.FlowM3PerS, 1000 * requiredM3PerS);
            sheet.Check(Sheet.Supplied(flowL, wantedL), "pump_duty", station.Name,
                $"The pumps give {flowL:0.#} l/s, and {wantedL:0.#} l/s are required.",
                $"Les pompes donnent {flowL:0.#} l/s, pour {wantedL:0.#} l/s requis.",
                Phrase.Of("Choose larger pumps, or enlarge the main.",
                    "Choisir de plus grosses pompes, ou agrandir la conduite."));
        }

        (double MotorW, double MarginM, double LowestM)[] groups =
        [
            .. Enumerable.Range(0, station.Groups.Count).Select(group => StudyGroup(station, group, sets))
                .OfType<(double, double, double)>(),
        ];
        if (groups.Length == 0)
        {
            return [station.Name, (double)duty.Pumps.Count, 0.0, duty.RiseM, null, null, null, null, null];
        }

        double weightNPerM3 = part.Water.DensityKgPerM3 * Physics.GravityMPerS2;
        double shaftW =
            duty.Pumps.Zip(duty.FlowsM3PerS).Max(one => station.GroupOf(one.First).Pumps.Curve.PowerW(one.Second));
        return
        [
            station.Name, (double)duty.Pumps.Count, duty.FlowM3PerS, duty.RiseM,
            weightNPerM3 * duty.RiseM / duty.EnergyJPerM3,
            shaftW, groups.Max(group => group.MotorW), groups.Min(group => group.MarginM),
            groups.Max(group => group.LowestM),
        ];
    }

    private void ListSets(Station station, PumpSets sets)
    {
        Phrase Use(RunningSet set) => sets.Stages.Contains(set) && set.Obstacle == SetObstacle.None
            ? new($"stage {sets.Stages.TakeWhile(stage => stage != set).Count() + 1}",
                $"étage {sets.Stages.TakeWhile(stage => stage != set).Count() + 1}")
            : station.GroupOf(set.Pumps[0]).IsJockey ? Phrase.Of("jockey", "jockey") : UnlikeChecks.Why(set);
        sheet.Table("pump_sets", $"The sets of pumps at {station.Name}", $"Les combinaisons de pompes à {station.Name}",
            [
                Sheet.Column("station", "Station", "Station"), Sheet.Column("pumps", "Pumps", "Pompes"),
                Sheet.Column("flow", "Flow", "Débit", LPerS), Sheet.Column("pump_head", "Head", "HMT", Head),
                Sheet.Column("shaft_power", "Shaft", "Arbre", KW),
                Sheet.Column("energy_1000_m3", "Energy for 1000 m³", "Énergie pour 1000 m³", KWh),
                Sheet.Column("use", "Use", "Emploi"),
            ],
            sets.All.Select(set => (object?[])
            [
                station.Name, set.Name, set.FlowM3PerS, set.RiseM, set.PowerW,
                set.FlowM3PerS > 0 ? 1000 * set.EnergyJPerM3 : null, Use(set),
            ]));
    }

    private void DrawGroups(Station station, WaterSystem part, RunningSet duty)
    {
        PumpCurve[] together = [.. duty.Pumps.Select(pump => station.GroupOf(pump).Pumps.Curve)];
        static double FlowAt(PumpCurve curve, double headM) => headM >= curve.ShutoffHeadM ? 0
            : Numerics.Roots.WhereRising(flow => headM - curve.HeadM(flow), 0, curve.MaxFlowM3PerS, "pump flow");
        double lowestM = Math.Min(duty.RiseM, together.Max(curve => curve.Head.Y[^1]));
        (double Flow, double Head)[] joint =
        [
            .. Sheet.Sample(lowestM, together.Max(curve => curve.ShutoffHeadM),
                headM => together.Sum(curve => FlowAt(curve, headM)))
                .Select(point => (point.Item2, point.Item1)).Reverse(),
        ];
        double SystemHeadM(double flow) =>
            Zone.HeaderHeadM(part, station.Name, new Dictionary<string, double> { [station.Name] = flow })
            - Zone.SuctionLevelM(part, station, flow) + (station.Suction?.HeadLossM(flow, part.Water) ?? 0);
        string NameOf(int group) => Station.NameOf(station.PumpsOf(group), ", ");
        sheet.Add(new FigureEntry(new($"Pump and system curves, {station.Name}", $"Courbes des pompes et du réseau, {station.Name}"),
            Sheet.Column("flow", "Flow of the station", "Débit de la station", LPerS),
            Sheet.Column("head", "Head", "Hauteur", Head),
            [
                Sheet.Curve(CurveRole.First, duty.Name, duty.Name, duty.Pumps.Count > 1 ? joint : []),
                .. station.Groups.Select((group, index) => Sheet.Curve(
                    CurveRole.Aside, NameOf(index), NameOf(index),
                    group.Pumps.Curve.Head.X.Zip(group.Pumps.Curve.Head.Y))),
                Sheet.Curve(CurveRole.Second, "System", "Réseau", Sheet.Sample(0, joint[^1].Flow, SystemHeadM)
                    .Where((point, i) => i < 2 || point.Item2 < 1.4 * joint[0].Head)),
                Sheet.Curve(CurveRole.Found, "Duty point", "Point de fonctionnement", [(duty.FlowM3PerS, duty.RiseM)]),
            ]));
    }

    // Null for pumps that run in no set, and for a jockey, which these flows say nothing of.
    private (double MotorW, double MarginM, double LowestM)? StudyGroup(Station whole, int index, PumpSets sets)
    {
        (LikePumps group, int first) = (whole.Groups[index], whole.PumpsOf(index)[0]);
        (int Count, double Flow, double Each)[] runs =
        [
            .. from set in sets.All
               where set.Obstacle == SetObstacle.None && set.Pumps.Contains(first)
               select (set.Pumps.Count, set.FlowM3PerS,
                   set.FlowsM3PerS[set.Pumps.TakeWhile(pump => pump != first).Count()]),
        ];
        if (runs.Length == 0 || group.IsJockey)
        {
            return null;
        }

        Station station = whole.WithGroups([group]) with { Name = whole.TitleOf(index) };
        PumpCurve curve = group.Pumps.Curve;
        (double leastM3PerS, double mostM3PerS) = (runs.Min(run => run.Each), runs.Max(run => run.Each));
        (double least, double most) = (leastM3PerS / curve.BestFlowM3PerS, mostM3PerS / curve.BestFlowM3PerS);
        sheet.Topic(station.Name, $"Pumps {station.Name}", $"Pompes {station.Name}");
        sheet.Check(Sheet.WarnUnless(least >= 0.7 && most <= 1.2), "best_efficiency", station.Name,
            $"It runs at {least * 100:0} to {most * 100:0} % of its best-efficiency flow; 70 to 120 % is preferred.",
            $"Elle tourne entre {least * 100:0} et {most * 100:0} % de son débit optimal ; on préfère 70 à 120 %.",
            Phrase.Of("Choose a better-matched pump, or regulate this one.",
                "Choisir une pompe mieux adaptée, ou régler celle-ci."));
        CheckRunOut(station, mostM3PerS, group.CanEaseFlow ? Verdict.Warn : Verdict.Fail);
        double motorW = SizeMotor(station, curve.PowerW(leastM3PerS), runs.Max(run => curve.PowerW(run.Each)));
        (double marginM, double lowestM) = new SuctionCheck(sheet, station).Write(runs);
        return (motorW, marginM, lowestM);
    }
}
