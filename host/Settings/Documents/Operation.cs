using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

/// <summary>How a station works, in sentences with its own levels and times.</summary>
internal sealed class Operation(Subject subject)
{
    private StationSettings S => subject.Settings;

    private StationSite Site => subject.Site;

    private Figures Show => subject.Show;

    /// <summary>When water is wanted, and how much.</summary>
    public IEnumerable<string> Duty() => S.PumpCount == 0 ? Inlet() : [.. Demand(), .. FarEnd(), .. Inlet()];

    public IEnumerable<string> Rota()
    {
        if (Site.Station is { HasUnlikePumps: true } && S.ZoneStorageMlPerM == 0)
        {
            yield return Say("Of the sets of pumps that give the flow wanted, the one that takes least energy runs.",
                "Parmi les combinaisons de pompes qui donnent le débit voulu, la plus économe tourne.");
        }

        if (S.PumpCount > S.DutyCount)
        {
            yield return S.Rotation == Rotation.Hours
                ? Say("The pump with fewest hours starts next. A standby replaces one that has a fault.",
                    "La pompe qui a le moins d’heures démarre d’abord. Une pompe de secours remplace celle en défaut.")
                : Say("Like pumps take turns. A standby replaces one that has a fault.",
                    "Les pompes identiques permutent. Une pompe de secours remplace celle en défaut.");
        }

        if (S.ChangeoverS > 0)
        {
            string after = Show.Time(1000.0 * S.ChangeoverS);
            yield return Say($"A rested pump takes over after {after} of running.",
                $"Une pompe reposée prend le relais après {after} de marche.");
        }

        if (S.ExerciseAfterS > 0)
        {
            (string idle, string run) = (Show.Time(1000.0 * S.ExerciseAfterS), Show.Time(S.ExerciseMs));
            yield return Say(
                $"A pump that has stood for {idle} runs for {run}.", $"Une pompe arrêtée depuis {idle} tourne {run}.");
        }
    }

    public IEnumerable<string> Moves()
    {
        foreach ((IReadOnlyList<int> pumps, LikePumps like, StationSettings own) in subject.Groups)
        {
            (string names, string rest) = (Subject.Names(pumps), Show.Time(own.MinRestMs));
            yield return $"{names}{Say(": ", " : ")}{Stroke(like, own)} " + Say(
                $"At most {own.StartsPerHour} starts an hour, with a rest of at least {rest}.",
                $"Au plus {own.StartsPerHour} démarrages par heure, avec un repos d’au moins {rest}.");
        }

        if (S.MinRunMs > 0)
        {
            string run = Show.Time(S.MinRunMs);
            yield return Say($"An automatic run lasts at least {run}.", $"Une marche automatique dure au moins {run}.");
        }

        if (S.PumpCount > 1)
        {
            string gap = Show.Time(S.StaggerMs);
            yield return Say($"Pumps start and stop one at a time, {gap} apart.",
                $"Les pompes démarrent et s’arrêtent une à une, à {gap} d’écart.");
        }

        (string least, string usual) = (Show.Time(S.MinLockoutMs), Show.Time(S.LockoutMs));
        yield return Say(
            $"After a trip or a power cut, no pump starts for {least}, nor until the main is calm. "
                + $"Where nothing shows that, the wait is {usual}.",
            $"Après un déclenchement ou une coupure, aucune pompe ne démarre avant {least}, "
                + $"ni avant le retour au calme. Sans mesure, l’attente est de {usual}.");
    }

    public IEnumerable<string> Limits()
    {
        string stop = Show.Suction(S.SuctionStopMm + S.FireReserveMm);
        string restart = Show.Suction(S.SuctionRestartMm + S.FireReserveMm);
        yield return Say($"The pumps stop when {Site.Tank.Name} is down to {stop}, and may start again at {restart}.",
            $"Les pompes s’arrêtent quand {Site.Tank.Name} descend à {stop}, et peuvent repartir à {restart}.");
        if (S.FireReserveMm > 0)
        {
            string reserve = Show.Level(S.FireReserveMm);
            yield return Say($"That includes a fire reserve of {reserve}, which an operator can release.",
                $"Cela comprend une réserve incendie de {reserve}, qu’un opérateur peut libérer.");
        }

        (string margin, string high) = (Show.Level(S.NpshMarginMm), Show.MainPressure(S.HighHeadMm));
        yield return Say($"They stop with an NPSH margin under {margin}, or above {high} in the main.",
            $"Elles s’arrêtent sous {margin} de marge de NPSH, ou au-dessus de {high} dans la conduite.");
        foreach ((IReadOnlyList<int> pumps, _, StationSettings own) in subject.Groups)
        {
            (string names, string flow, string time) =
                (Subject.Names(pumps), Show.Flow(own.MinFlowMlPerS), Show.Time(own.MinFlowMs));
            yield return Say(
                $"{names} may stay below {flow} for {time} at most.", $"{names} : au plus {time} sous {flow}.");
        }

        if (S.MaxFlowMlPerS > 0 && S.Shaping != Shaping.None)
        {
            string most = Show.Flow(S.MaxFlowMlPerS);
            yield return Say($"The station's flow is held to {most}.", $"Le débit de la station est limité à {most}.");
        }
    }

    private string Say(string english, string french) => subject.Say(english, french);

    private string Stroke(LikePumps like, StationSettings own)
    {
        string Span(int[] timesMs) => timesMs.Min() == timesMs.Max() ? Show.Time(timesMs[0])
            : $"{Show.Time(timesMs.Min())} {Say("to", "à")} {Show.Time(timesMs.Max())}";
        (string up, string down, string ramp) = (Span(own.OpenMs), Span(own.CloseMs), Show.Time(own.RunUpMs));
        return own.Shaping switch
        {
            Shaping.Valve => Say(
                $"starts against its shut valve, which raises the flow over {up}, "
                    + $"and lowers it over {down} before a stop.",
                $"démarre vanne fermée ; la vanne monte le débit en {up}, et le baisse en {down} avant l’arrêt."),
            Shaping.Speed => Say($"its drive raises the flow over {up}, and lowers it over {down}.",
                $"le variateur monte le débit en {up}, et le baisse en {down}."),
            _ when like.Pumps.Starter == Starter.Soft =>
                Say($"starts and stops on a ramp of {ramp}.", $"démarre et s’arrête sur une rampe de {ramp}."),
            _ => Say("starts and stops direct on line.", "démarre et s’arrête en direct."),
        };
    }

    private IEnumerable<string> Demand() => S.Mode switch
    {
        ControlMode.SuctionLevel => [.. Stages(Site.Tank.Name), .. WetWell()],
        ControlMode.Pressure => [.. Pressure()],
        ControlMode.Flow => [Say($"The drives hold a flow of {Show.Flow(S.SetPoint)}.",
            $"Les variateurs tiennent un débit de {Show.Flow(S.SetPoint)}.")],
        _ => S.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed ? Stages(Site.FarTank!.Name) : [],
    };

    private IEnumerable<string> Stages(string tank) => Enumerable.Range(0, S.DutyCount).Select(stage =>
    {
        (string start, string stop) = (Show.Level(S.StartLevelsMm[stage]), Show.Level(S.StopLevelsMm[stage]));
        string who = S.DutyCount == 1
            ? Say("A pump", "Une pompe") : Say($"Stage {stage + 1}", $"Le palier {stage + 1}");
        return Say($"{who} starts with {start} in {tank}, and stops at {stop}.",
            $"{who} démarre à {start} dans {tank}, et s’arrête à {stop}.");
    });

    private IEnumerable<string> Pressure()
    {
        string held = Show.MainPressure(S.SetPoint);
        yield return Say($"The drives hold {held} in the main.", $"Les variateurs tiennent {held} dans la conduite.");
        if (S.ZoneStorageMlPerM == 0)
        {
            yield break;
        }

        if (S.ZoneFallMm > 0)
        {
            (string peak, string least) = (Show.Flow(S.ZonePeakMlPerS), Show.MainPressure(S.SetPoint - S.ZoneFallMm));
            yield return Say($"That is at the peak demand of {peak}. With no demand they hold {least}.",
                $"C’est à la pointe de {peak}. Sans consommation, ils tiennent {least}.");
        }

        if (S.DutyCount > 1)
        {
            yield return Say("One more pump runs when that takes less power, or when the pressure cannot be held.",
                "Une pompe de plus tourne si elle économise de l’énergie, ou si la pression ne peut être tenue.");
        }

        foreach (string jockey in subject.Groups.Where(group => group.Like.IsJockey)
            .Select(group => Subject.Names(group.Pumps)))
        {
            yield return Say($"The jockey, {jockey}, takes the flows that are too small for a duty pump.",
                $"La pompe jockey, {jockey}, assure les débits trop faibles pour une pompe de service.");
        }

        (string boost, string wake) = (Show.Pressure(S.BoostMm), Show.Pressure(S.WakeMm));
        yield return Say(
            $"With too little demand, the last pump adds {boost} to the set point, and the station sleeps. "
                + $"It wakes at {wake} below the set point.",
            $"À trop faible débit, la dernière pompe ajoute {boost} à la consigne, et la station se met en veille. "
                + $"Elle repart à {wake} sous la consigne.");
    }

    private IEnumerable<string> WetWell()
    {
        if (S.StartSpreadMm > 0)
        {
            string spread = Show.Level(S.StartSpreadMm);
            yield return Say($"The first start comes up to {spread} early, so that fat leaves no ring.",
                $"Le premier démarrage varie de {spread} au plus, contre l’anneau de graisse.");
        }

        if (S.LongestRestS > 0)
        {
            string rest = Show.Time(1000.0 * S.LongestRestS);
            yield return Say(
                $"After a rest of {rest} the well is pumped down.", $"Après {rest} de repos, le poste est vidé.");
        }

        if (S.HighFloatMm >= 0)
        {
            string level = Show.Level(S.HighFloatMm);
            yield return Say($"The high float, at {level}, runs every duty pump, even with the probe failed.",
                $"Le flotteur haut, à {level}, fait tourner toutes les pompes de service, même sonde en défaut.");
        }
    }

    private IEnumerable<string> FarEnd()
    {
        if (Site.FarTank is { } far && S.FarSource != FarLevelSource.Outfall)
        {
            (string low, string high) = (Show.Level(S.FarLowFloatMm), Show.Level(S.FarHighFloatMm));
            (string full, string resume, string retry) =
                (Show.Level(S.FarHighMm), Show.Level(S.FarResumeMm), Show.Time(S.RetryMs));
            yield return S.FarSource switch
            {
                FarLevelSource.Floats => Say(
                    $"The low float in {far.Name}, at {low}, calls for water. The high float, at {high}, "
                        + "stops every pump.",
                    $"Le flotteur bas de {far.Name}, à {low}, demande de l’eau. Le flotteur haut, à {high}, "
                        + "arrête toutes les pompes."),
                FarLevelSource.Probe or FarLevelSource.Relayed =>
                    Say($"At {full} in {far.Name} every pump stops, even at Hand, until the level is under {resume}.",
                        $"À {full} dans {far.Name}, toute pompe s’arrête, même en Manuel, "
                            + $"jusqu’à ce que le niveau passe sous {resume}."),
                _ => Say(
                    $"A float valve shuts the main when {far.Name} is full. The pumps then stop, "
                        + $"and try again every {retry}.",
                    $"Un robinet à flotteur ferme la conduite quand {far.Name} est plein. Les pompes s’arrêtent, "
                        + $"et réessaient toutes les {retry}."),
            };
        }

        if (S.Interlock != InterlockSource.None)
        {
            yield return Say("No pump runs unless the next station can take water.",
                "Aucune pompe ne tourne sans l’accord de la station suivante.");
        }

        if (S.TariffMinutes.Length > 0)
        {
            static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";
            string hours = string.Join(
                ", ", S.TariffMinutes.Chunk(2).Select(period => $"{Clock(period[0])}-{Clock(period[1])}"));
            yield return Say($"In the dear hours, {hours}, it pumps only for a low tank.",
                $"En heures chères, {hours}, elle ne pompe que si le réservoir est bas.");
        }
    }

    private IEnumerable<string> Inlet()
    {
        if (S.InletStrokeMs > 0)
        {
            (string open, string shut, string time) =
                (Show.Level(S.InletOpenMm), Show.Level(S.InletShutMm), Show.Time(S.InletMoveMs));
            yield return Say(
                $"The inlet valve opens below {open} in {Site.Tank.Name}, and shuts above {shut}. "
                    + $"Each move takes {time}.",
                $"La vanne d’entrée s’ouvre sous {open} dans {Site.Tank.Name}, et se ferme au-dessus de {shut}. "
                    + $"Chaque manœuvre dure {time}.");
        }
    }
}
