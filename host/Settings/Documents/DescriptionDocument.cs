using PumpController.Bench.Wording;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>The functional description: what the station is, and what it does, with its own values.</summary>
internal static class DescriptionDocument
{
    public static Document Of(Subject subject)
    {
        var operation = new Operation(subject);
        var document = new Document(
            subject, "functional-description", subject.Say("functional description", "analyse fonctionnelle"));
        Report page = document.Page.Heading(subject.Say("The station", "La station")).Paragraph(Purpose(subject));
        if (subject.Settings.PumpCount > 0)
        {
            AddPumps(subject, document);
            page.Heading("Modes").Bullets(Modes(subject));
            page.Heading(subject.Say("Automatic control", "Marche automatique"))
                .Bullets([.. operation.Duty(), .. operation.Rota()]);
            page.Heading(subject.Say("Starts and stops", "Démarrages et arrêts"))
                .Bullets([.. operation.Moves(), .. Band(subject)]);
            page.Heading(subject.Say("Protection", "Protections"))
                .Bullets([.. operation.Limits(), .. Failures(subject)]);
        }
        else
        {
            page.Bullets(operation.Duty());
        }

        page.Heading(subject.Say("Panel and communications", "Armoire et communications")).Bullets(Panel(subject));
        page.Heading(subject.Say("To set on the equipment", "À régler sur le matériel"));
        document.Table("equipment-settings", subject.Say("Ranges, levels and ramps", "Étendues, niveaux et rampes"),
            [subject.Say("Tag", "Repère"), subject.Say("Equipment", "Matériel"), subject.Say("Set to", "Réglage")],
            new EquipmentSettings(subject).All().Select(one => new Cell[] { one.Tag, one.Equipment, one.Value }));
        return document;
    }

    public static IEnumerable<string> Modes(Subject subject) =>
    [
        subject.Say("Auto: the controller starts and stops the pump. Off: it stops in order, and stays stopped.",
            "Auto : l’automate démarre et arrête la pompe. Arrêt : elle s’arrête en douceur et le reste."),
        subject.Say("Hand: it runs, through the same sequence and under every protection.",
            "Manuel : elle tourne, avec la même séquence et toutes les protections."),
        subject.Say("Remote: the host may also start, stop and reset. Local: its commands are refused.",
            "Distant : le serveur peut aussi démarrer, arrêter et réarmer. Local : ses commandes sont refusées."),
    ];

    private static string Purpose(Subject subject)
    {
        (StationSite site, Figures show) = (subject.Site, subject.Show);
        if (site.Hydraulics is not { } hydraulics)
        {
            return subject.Say($"A motorised valve on the gravity main {site.Main.Name} keeps {site.Tank.Name} filled.",
                $"Une vanne motorisée sur la conduite gravitaire {site.Main.Name} maintient le niveau "
                    + $"de {site.Tank.Name}.");
        }

        string source = site.Tank.Supply is not null ? subject.Say("the supply main", "la conduite d’alimentation")
            : site.Tank.Aquifer is not null ? subject.Say("the borehole", "le forage")
            : site.IsWetWell ? subject.Say("the wet well", "le poste de relevage")
            : subject.Say("the tank", "le réservoir");
        string end = site.FarTank is not { } far
            ? subject.Say("a closed zone, whose pressure it holds", "un réseau fermé, dont elle tient la pression")
            : subject.Settings.FarSource == FarLevelSource.Outfall
            ? subject.Say($"the outfall {far.Name}", $"l’exutoire {far.Name}")
            : subject.Say($"the tank {far.Name}", $"le réservoir {far.Name}");
        (string flow, string pressure) =
            (show.Flow(hydraulics.DutyFlowM3PerS * 1e6), show.MainPressure(hydraulics.DutyHeadM * 1000));
        string text = subject.Say(
            $"The station draws from {source} {site.Tank.Name}, and delivers to {end}. At full duty it passes {flow}, "
                + $"at {pressure} in the main.",
            $"La station aspire dans {source} {site.Tank.Name}, et refoule vers {end}. À plein régime, "
                + $"elle débite {flow}, sous {pressure} dans la conduite.");
        return site.Station!.AirVessel is not { } vessel ? text : text + subject.Say(
            $" It has an air vessel of {show.With(vessel.VolumeM3, 2, "m³")}.",
            $" Elle a un ballon de {show.With(vessel.VolumeM3, 2, "m³")}.");
    }

    private static void AddPumps(Subject subject, Document document)
    {
        string Role(LikePumps like) => like.IsJockey ? subject.Say("Jockey", "Pompe jockey") : subject.Say(
            $"{like.Pumps.Duty} duty, {like.Pumps.Standby} standby",
            $"{like.Pumps.Duty} en service, {like.Pumps.Standby} en secours");
        string Starter(LikePumps like) => like.Pumps.Starter switch
        {
            Design.Systems.Starter.Soft => subject.Say("Soft starter", "Progressif"),
            Design.Systems.Starter.Variable => subject.Say("Drive", "Variateur"),
            _ => "Direct",
        };

        Figures show = subject.Show;
        document.Table("pumps", subject.Say("Pumps", "Pompes"),
            [
                subject.Say("Pumps", "Pompes"), subject.Say("Role", "Rôle"), subject.Say("Starter", "Démarrage"),
                subject.Say("Motorised valve", "Vanne motorisée"), subject.Say("Motor, ", "Moteur, ") + show.PowerUnit,
                subject.Say($"Shut-off head, {show.LevelUnit}", $"Hauteur à débit nul, {show.LevelUnit}"),
            ],
            subject.Groups.Select(group => new Cell[]
            {
                Subject.Names(group.Pumps), Role(group.Like), Starter(group.Like),
                group.Like.Valve is null ? subject.Say("No", "Non") : subject.Say("Yes", "Oui"),
                Cell.Number(group.Like.Pumps.MotorPowerW * show.InPowerUnit(1), 1),
                Cell.Number(show.InLevelUnit(1000 * group.Like.Pumps.Curve.ShutoffHeadM), 0),
            }));
    }

    private static IEnumerable<string> Band(Subject subject)
    {
        StationSettings s = subject.Settings;
        string low = subject.Show.MainPressure(s.StaticLowMm - s.SurgeBelowMm);
        string high = subject.Show.MainPressure(s.StaticHighMm + s.FrictionMm + s.SurgeAboveMm);
        yield return subject.Say($"Orderly starts and stops keep the pressure at the station between {low} and {high}.",
            $"Les manœuvres normales gardent la pression à la station entre {low} et {high}.");
    }

    private static IEnumerable<string> Failures(Subject subject)
    {
        yield return subject.Say(
            "The cause-and-effect matrix lists every fault, what it does, and how it ends. "
                + "The first cause is kept until all have gone.",
            "La matrice des causes et effets donne chaque défaut, son effet et sa fin. "
                + "La cause première reste affichée jusqu’au dernier.");
        yield return subject.Say(
            "The emergency stop, the phase-failure relay, "
                + "the overload relays and the last-resort switches act without the controller.",
            "L’arrêt d’urgence, le relais de phase, "
                + "les relais thermiques et les sécurités câblées agissent sans l’automate.");
        yield return subject.Say(
            "A power cut or a reset of the controller trips the pumps. The station then restarts by itself.",
            "Une coupure de courant ou un redémarrage de l’automate déclenche les pompes. "
                + "La station repart ensuite d’elle-même.");
    }

    private static IEnumerable<string> Panel(Subject subject)
    {
        StationSettings s = subject.Settings;
        bool relayed = s.FarSource == FarLevelSource.Relayed || s.Interlock == InterlockSource.Relayed;
        yield return relayed
            ? subject.Say(
                "The host relays values from the next station. "
                    + $"One that is {subject.Show.Time(s.RelayMaxAgeMs)} old counts as lost.",
                "Le serveur relaie des valeurs de la station suivante. "
                    + $"Une valeur vieille de {subject.Show.Time(s.RelayMaxAgeMs)} est tenue pour perdue.")
            : subject.Say("The station needs no host and no network to run.",
                "La station fonctionne sans serveur ni réseau.");
        if (s.Display.Length > 0)
        {
            yield return subject.Say(
                "A display on the door shows the first cause, what to do, each pump's wait, and live values.",
                "Un afficheur en porte donne la cause première, la conduite à tenir, "
                    + "l’attente de chaque pompe et les mesures.");
        }

        if (s.EmergencyRunMs > 0)
        {
            string time = subject.Show.Time(s.EmergencyRunMs);
            yield return subject.Say(
                $"With the emergency key, Hand runs a pump past a failed instrument for {time}. "
                    + "Every other protection holds.",
                $"Avec la clé de secours, le mode Manuel ignore un capteur en défaut pendant {time}. "
                    + "Toutes les autres protections restent actives.");
        }

        foreach (IoPoint point in new IoList(subject).Points().Where(point => point.Tag is [_, _, '-', _, '1', _]))
        {
            yield return $"{point.Name} ({point.Tag}). {point.Signal}.";
        }

        foreach (Files.Systems.BusDevice device in subject.Panel.Devices)
        {
            string values = string.Join(", ", device.Points.Select(point =>
                subject.Say(Words.Of(BusValue.QuantityOf(point.Value))).ToLowerInvariant()));
            yield return subject.Say($"{device.Name} is read over Modbus RTU: {values}.",
                $"{device.Name} est lu par Modbus RTU : {values}.");
        }

        if (subject.Panel.Server is { } server)
        {
            string clients = string.Join(", ", server.Clients);
            yield return subject.Say($"{clients} may read the station over Modbus TCP, on port {server.Port}.",
                $"{clients} peut lire la station par Modbus TCP, sur le port {server.Port}.");
        }
    }
}
