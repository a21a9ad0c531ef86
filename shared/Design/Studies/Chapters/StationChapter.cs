using PumpController.Design.Catalogue;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>For each station: the duty point, the way to regulate it, the motor and the suction.</summary>
internal sealed partial class StationChapter(Sheet sheet, FlowPlan plan, Running running)
{
    public void Write()
    {
        sheet.Chapter("Pumping stations", "Stations de pompage");
        List<object?[]> rows = [.. sheet.System.Stations.Select(station =>
            station.Holds is not null ? StudyBooster(station) : station.HasUnlikePumps ? StudyUnlike(station)
                : Study(station))];
        if (rows.Count > 0)
        {
            sheet.Topic("", $"Summary", $"Récapitulatif");
        }

        sheet.Table("stations", "The stations at full duty; power is for each pump", "Les stations à plein régime ; puissances par pompe",
            [
                Sheet.Column("name", "Station", "Station"), Sheet.Column("duty_pumps", "Pumps", "Pompes", None), Sheet.Column("flow", "Flow", "Débit", LPerS),
                Sheet.Column("pump_head", "Head", "HMT", Head), Sheet.Column("efficiency", "Efficiency", "Rendement", Percent),
                Sheet.Column("shaft_power", "Shaft", "Arbre", KW), Sheet.Column("motor", "Motor", "Moteur", KW),
                Sheet.Column("npsh_margin", "NPSH margin", "Marge de NPSH", Head), Sheet.Column("lowest_level", "Lowest water", "Niveau minimal", M),
            ],
            rows);
    }

    private object?[] Study(Station station)
    {
        (Main main, PumpSet pumps, PumpCurve curve) = (sheet.System.MainFrom(station), station.Pumps, station.Pumps.Curve);
        WaterSystem part = running.Part(plan.ZoneOf(main), sheet.System);
        double[] flows = [.. Enumerable.Range(1, pumps.Duty).Select(count =>
            SteadyState.Solve(part, other => other.Name == station.Name ? count : other.Pumps.Duty).StationFlowM3PerS(station.Name))];
        (double flowM3PerS, double eachM3PerS, double requiredM3PerS) = (flows[^1], flows[^1] / pumps.Duty, plan.RequiredM3PerS(main));
        double SystemHeadM(double flow) => Zone.HeaderHeadM(part, station.Name, new Dictionary<string, double> { [station.Name] = flow })
            - Zone.SuctionLevelM(part, station, flow) + Zone.StationLossM(station, flow, part.Water);

        sheet.Topic(station.Name, $"Station {station.Name}: {pumps.Duty} duty, {pumps.Standby} standby",
            $"Station {station.Name} : {pumps.Duty} en service, {pumps.Standby} en secours");
        DutyPoint? required = requiredM3PerS > 0 ? new(requiredM3PerS, SystemHeadM(requiredM3PerS)) : null;
        if (eachM3PerS < 1e-4 * curve.BestFlowM3PerS)
        {
            Draw(station, SystemHeadM, null, required);
            sheet.Check(Verdict.Fail, "pump_duty", station.Name,
                $"The pumps deliver nothing: their {curve.ShutoffHeadM:0.#} m at shut-off does not reach the static head of {SystemHeadM(0):0.#} m.",
                $"Les pompes ne débitent pas : leurs {curve.ShutoffHeadM:0.#} m à débit nul n’atteignent pas la hauteur géométrique de {SystemHeadM(0):0.#} m.",
                Phrase.Of("Choose a pump of more head, or check the levels.", "Choisir une pompe de plus grande hauteur, ou vérifier les cotes."));
            return [station.Name, (double)pumps.Duty, 0.0, curve.ShutoffHeadM, null, null, pumps.MotorPowerW, null, null];
        }

        double drawdownM = Zone.SuctionLevelM(part, station, 0) - Zone.SuctionLevelM(part, station, flowM3PerS);
        (double liftM, double lossM) = (SystemHeadM(0) + drawdownM, Zone.StationLossM(station, flowM3PerS, part.Water));
        double mainLossM = SystemHeadM(flowM3PerS) - liftM - lossM;
        double headM = sheet.Step("system_head", ("static_head", liftM), ("main_loss", mainLossM), ("station_loss", lossM))["head"];
        Draw(station, SystemHeadM, new(flowM3PerS, headM), required);
        CheckDuty(station, flows, required);
        sheet.Add(StationChecks.OfPumps(part, station));
        sheet.Aside("pump_power", ("flow", eachM3PerS), ("head", headM), ("efficiency", curve.Efficiency(eachM3PerS)));
        sheet.Aside("specific_speed", ("speed", pumps.SpeedRpm), ("flow", curve.BestFlowM3PerS), ("head", curve.HeadM(curve.BestFlowM3PerS)));
        double motorW = SizeMotor(station, curve.PowerW(eachM3PerS), flows.Select((flow, i) => curve.PowerW(flow / (i + 1))).Max());
        if (required is { HeadM: > 0 } wanted && flowM3PerS > 1.01 * wanted.FlowM3PerS)
        {
            Regulate(station, wanted, new(flowM3PerS, headM));
        }

        (double marginM, double lowestM) =
            new SuctionCheck(sheet, station).Write([.. flows.Select((flow, i) => (i + 1, flow, flow / (i + 1)))]);
        return [station.Name, (double)pumps.Duty, flowM3PerS, headM, curve.Efficiency(eachM3PerS), curve.PowerW(eachM3PerS), motorW, marginM, lowestM];
    }

    private void Draw(Station station, Func<double, double> systemHeadM, DutyPoint? duty, DutyPoint? required)
    {
        (PumpCurve curve, int count) = (station.Pumps.Curve, station.Pumps.Duty);
        double mostM3PerS = Math.Max(count * curve.MaxFlowM3PerS, Math.Max(duty?.FlowM3PerS ?? 0, required?.FlowM3PerS ?? 0));
        IEnumerable<(double, double)> Pumps(int together) => curve.Head.X.Zip(curve.Head.Y, (flow, head) => (together * flow, head));
        IEnumerable<(double, double)> Point(DutyPoint? point) => point is { } at ? [(at.FlowM3PerS, at.HeadM)] : [];
        sheet.Add(new FigureEntry(new($"Pump and system curves, {station.Name}", $"Courbes des pompes et du réseau, {station.Name}"),
            Sheet.Column("flow", "Flow of the station", "Débit de la station", LPerS), Sheet.Column("head", "Head", "Hauteur", Head),
            [
                Sheet.Curve(CurveRole.First, count > 1 ? $"{count} pumps" : "Pump", count > 1 ? $"{count} pompes" : "Pompe", Pumps(count)),
                Sheet.Curve(CurveRole.Aside, "1 pump", "1 pompe", count > 1 ? Pumps(1) : []),
                Sheet.Curve(CurveRole.Second, "System", "Réseau", Sheet.Sample(0, mostM3PerS, systemHeadM)
                    .Where((point, i) => i < 2 || point.Item2 < 1.4 * Math.Max(curve.ShutoffHeadM, required?.HeadM ?? 0))),
                Sheet.Curve(CurveRole.OnRight, "Efficiency", "Rendement", Sheet.Sample(0, count * curve.MaxFlowM3PerS, flow => curve.Efficiency(flow / count))),
                Sheet.Curve(CurveRole.Found, "Duty point", "Point de fonctionnement", Point(duty)),
                Sheet.Curve(CurveRole.Wanted, "Required", "Point désiré", Point(required)),
            ],
            Sheet.Column("efficiency", "Efficiency", "Rendement", Percent)));
    }

    private void CheckDuty(Station station, double[] flows, DutyPoint? required)
    {
        (PumpSet pumps, PumpCurve curve, double flowL) = (station.Pumps, station.Pumps.Curve, flows[^1] * 1000);
        if (required is { } wanted)
        {
            (double wantedL, double givenM) = (wanted.FlowM3PerS * 1000, curve.HeadM(wanted.FlowM3PerS / pumps.Duty));
            Verdict verdict = Sheet.Supplied(flowL, wantedL);
            Phrase why = verdict == Verdict.Pass ? Phrase.Of("", "") : new(
                $" They are short of head: at that flow they give {givenM:0.0} m, and the system needs {wanted.HeadM:0.0} m.",
                $" La hauteur manque : à ce débit elles donnent {givenM:0.0} m, et le réseau demande {wanted.HeadM:0.0} m.");
            sheet.Check(verdict, "pump_duty", station.Name,
                $"The pumps give {flowL:0.#} l/s, and {wantedL:0.#} l/s are required.{why}",
                $"Les pompes donnent {flowL:0.#} l/s, pour {wantedL:0.#} l/s requis.{why}",
                new($"Choose pumps for {wantedL / pumps.Duty:0.#} l/s each at {wanted.HeadM:0.0} m, or enlarge the main.",
                    $"Choisir des pompes de {wantedL / pumps.Duty:0.#} l/s chacune à {wanted.HeadM:0.0} m, ou agrandir la conduite."));
        }

        double eachM3PerS = flows[^1] / pumps.Duty;
        double share = eachM3PerS / curve.BestFlowM3PerS;
        sheet.Check(eachM3PerS < pumps.MinFlowM3PerS ? Verdict.Fail : Sheet.WarnUnless(share is >= 0.7 and <= 1.2), "best_efficiency", station.Name,
            $"Each pump runs at {share * 100:0} % of its best-efficiency flow; 70 to 120 % is preferred.",
            $"Chaque pompe tourne à {share * 100:0} % de son débit optimal ; on préfère 70 à 120 %.",
            Phrase.Of("Choose a better-matched pump, or regulate this one.", "Choisir une pompe mieux adaptée, ou régler celle-ci."));
        CheckRunOut(station, flows[0], pumps.Duty == 1 ? Verdict.Fail : Verdict.Warn);
    }

    private void CheckRunOut(Station station, double aloneM3PerS, Verdict ifBeyond)
    {
        PumpCurve curve = station.Pumps.Curve;
        if (aloneM3PerS > curve.MaxFlowM3PerS)
        {
            sheet.Check(ifBeyond, "run_out", station.Name,
                $"One pump alone runs at {aloneM3PerS * 1000:0.#} l/s, beyond the end of its curve at {curve.MaxFlowM3PerS * 1000:0.#} l/s.",
                $"Une pompe seule débite {aloneM3PerS * 1000:0.#} l/s, au-delà de la fin de sa courbe à {curve.MaxFlowM3PerS * 1000:0.#} l/s.",
                Phrase.Of("Throttle it when it runs alone, or get the rest of the curve from the maker.",
                    "La vanner quand elle tourne seule, ou demander la suite de la courbe au constructeur."));
        }
    }

    private double SizeMotor(Station station, double dutyW, double mostW)
    {
        Calculation motor = sheet.Step("motor", ("shaft_power", dutyW));
        double neededW = Math.Max(motor["power"], mostW);
        double standardW = Sizes.AtLeastOrMade(neededW, Sizes.MotorsW);
        if (station.Pumps.MotorPowerW is not { } statedW)
        {
            if (sheet.WasSized(SizedKind.Pump, station.Name))
            {
                sheet.System = sheet.System.With(station with { Pumps = station.Pumps with { MotorPowerW = standardW } });
            }

            sheet.Note(
                $"The file gives no motor. A pump takes {mostW / 1000:0.#} kW at most, so with the reserve it needs {standardW / 1000:0.##} kW.",
                $"Le fichier ne donne pas de moteur. Une pompe absorbe au plus {mostW / 1000:0.#} kW ; avec la réserve, il faut {standardW / 1000:0.##} kW.");
            return standardW;
        }

        // With fewer pumps running, each takes more. A valve or a drive lets the controller hold that back, and nothing else does.
        Phrase state = statedW < dutyW ? Phrase.Of("is undersized", "est sous-dimensionné")
            : statedW < mostW ? Phrase.Of("is overloaded unless the flow is held back", "est surchargé si le débit n’est pas limité")
            : statedW < neededW ? Phrase.Of("has too little reserve", "manque de réserve") : Phrase.Of("is enough", "suffit");
        Phrase alone = mostW > 1.005 * dutyW
            ? new($", and {mostW / 1000:0.#} kW when fewer run", $", et {mostW / 1000:0.#} kW à effectif réduit") : Phrase.Of("", "");
        sheet.Check(statedW < (station.CanEaseFlow ? dutyW : mostW) ? Verdict.Fail : Sheet.WarnUnless(statedW >= neededW), "motor", station.Name,
            $"The {statedW / 1000:0.##} kW motor {state}: each pump takes {dutyW / 1000:0.#} kW at duty{alone}.",
            $"Le moteur de {statedW / 1000:0.##} kW {state} : chaque pompe absorbe {dutyW / 1000:0.#} kW en service{alone}.",
            new($"Fit {standardW / 1000:0.##} kW motors.", $"Installer des moteurs de {standardW / 1000:0.##} kW."));
        return statedW;
    }

    private void Regulate(Station station, DutyPoint required, DutyPoint duty)
    {
        (PumpCurve curve, int count, double hours) = (station.Pumps.Curve, station.Pumps.Duty, sheet.Rules.HoursPerDay);
        double eachM3PerS = required.FlowM3PerS / count;
        (string, double)[] point = [("flow", eachM3PerS), ("head", required.HeadM)];
        (string, double)[] fitted = [.. Sheet.Each("flows", curve.Head.X), .. Sheet.Each("heads", curve.Head.Y), .. point];
        Dictionary<RegulationMode, (RegulationOption Option, Phrase Name, Phrase Setting)> modes = [];
        void Offer(RegulationMode mode, double headM, double atM3PerS, Phrase name, Phrase setting) =>
            modes[mode] = (new(mode, headM, Math.Max(0.01, curve.Efficiency(atM3PerS))), name, setting);

        if (sheet.Aside("throttling",
            [.. point, ("efficiency", curve.Efficiency(eachM3PerS)), ("pump_head", curve.HeadM(eachM3PerS))])?["valve_loss"] is { } burntM)
        {
            Offer(RegulationMode.Throttling, required.HeadM + burntM, eachM3PerS, Phrase.Of("Throttling", "Vannage"),
                new($"{burntM:0.0} m burnt", $"{burntM:0.0} m dissipés"));
        }

        double runH = sheet.Step("running_time", ("flow", required.FlowM3PerS), ("duty_flow", duty.FlowM3PerS), ("hours", hours * 3600))["time"] / 3600;
        Offer(RegulationMode.ReducedTime, duty.HeadM, duty.FlowM3PerS / count, Phrase.Of("Running time", "Temps de pompage"),
            new($"{runH:0.0} h a day", $"{runH:0.0} h par jour"));
        if (sheet.System.Tank(station.SuctionTank).Aquifer is null && sheet.Aside("trimming", fitted) is { Warnings: [] } trim)
        {
            Offer(RegulationMode.ImpellerTrim, required.HeadM, trim["crossing"], Phrase.Of("Trimming", "Rognage"),
                new($"{trim["trim"] * 100:0.0} % off", $"de {trim["trim"] * 100:0.0} %"));
        }

        if (sheet.Aside("speed_regulation", [.. fitted, ("speed", station.Pumps.SpeedRpm)])?["speed"] is { } rpm)
        {
            Offer(RegulationMode.Speed, required.HeadM, eachM3PerS * station.Pumps.SpeedRpm / rpm, Phrase.Of("Speed", "Vitesse"),
                new($"{rpm:0} rpm", $"{rpm:0} tr/min"));
        }

        sheet.Options("regulation",
            new($"Ways to bring {station.Name} back to the volume required; a drive's own losses are not counted",
                $"Réglages ramenant {station.Name} au volume requis, hors pertes d’un variateur"),
            [
                Sheet.Column("mode", "Mode", "Mode"), Sheet.Column("setting", "Setting", "Réglage"), Sheet.Column("head", "Head", "HMT", Head),
                Sheet.Column("efficiency", "Efficiency", "Rendement", Percent), Sheet.Column("daily_energy", "Energy each day", "Énergie par jour", KWh),
            ],
            from ranked in Regulation.Rank(required.FlowM3PerS, hours, modes.Values.Select(mode => mode.Option))
            let mode = modes[ranked.Mode]
            select (object?[])[mode.Name, mode.Setting, mode.Option.HeadM, mode.Option.Efficiency, ranked.EnergyKWh * KWh.Size],
            marked: 0);
    }
}
