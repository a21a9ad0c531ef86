using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 1: each contact and relay, the emergency stop and the watchdog. The pumps' own relays and switches are proved in step 3.</summary>
internal sealed class PanelChecks(Visit visit)
{
    private const double ContactS = 5;
    private const double BusS = 20;

    private static readonly Phrase CheckWiring = new("Check its wiring against the panel drawing.", "Vérifiez son câblage d’après le schéma de l’armoire.");

    public void Run()
    {
        StationSettings settings = visit.Settings;
        bool pumps = settings.PumpCount > 0;
        Contact(true, StationContact.Remote, new("Local/Remote selector", "Sélecteur Local/Distant"),
            new("Turn the selector to Local.", "Mettez le sélecteur sur Local."), new("Turn the selector to Remote.", "Mettez le sélecteur sur Distant."));
        Contact(true, StationContact.PowerHealthy, new("Phase-failure relay", "Relais de défaut de phase"),
            new("Take a fuse out of the phase-failure relay.", "Retirez un fusible du relais de défaut de phase."),
            new("Put the fuse back.", "Remettez le fusible."));
        Float(settings.SuctionFloatMm >= 0, StationContact.SuctionAboveFloat, new("Suction low float", "Flotteur bas d’aspiration"));
        Float(settings.HighFloatMm >= 0, StationContact.WellBelowHighFloat,
            new("Wet well high float", "Flotteur haut du poste"));
        Float(settings.FarHighFloatMm >= 0, StationContact.FarBelowHighFloat, new("Far tank high float", "Flotteur haut du réservoir d’arrivée"));
        Float(settings.FarLowFloatMm >= 0, StationContact.FarBelowLowFloat, new("Far tank low float", "Flotteur bas du réservoir d’arrivée"));
        Contact(settings.Interlock == InterlockSource.Contact, StationContact.DownstreamReady,
            new("Next station's permission", "Autorisation de la station suivante"),
            new("Have the next station withdraw its permission.", "Faites retirer l’autorisation de la station suivante."),
            new("Have it given again.", "Faites-la rétablir."));
        for (int pump = 0; pump < settings.PumpCount; pump++)
        {
            string name = Words.PumpName(pump);
            Contact(true, PumpContact.OverloadHealthy, Say($"{name} overload relay", $"Relais thermique de {name}"),
                Say($"Trip {name}'s overload relay with its test button.", $"Déclenchez le relais thermique de {name} par son bouton de test."),
                new("Reset the relay.", "Réarmez le relais."), pump);
            Contact(true, PumpContact.Auto, Say($"{name} selector, Auto", $"Sélecteur de {name}, Auto"),
                Say($"Turn {name}'s selector to Off.", $"Mettez le sélecteur de {name} sur Arrêt."),
                Say($"Turn {name}'s selector to Auto.", $"Mettez le sélecteur de {name} sur Auto."), pump);
        }

        PanelPoints();
        Phrase emergency = new("Emergency stop", "Arrêt d’urgence");
        visit.Once("emergency stop", emergency, () => EmergencyStop(emergency));
        Relay(pumps, StationRelay.LineContactor, new("Line contactor", "Contacteur de ligne"));
        Relay(true, StationRelay.Healthy, new("Healthy relay", "Relais de bon fonctionnement"));
        Relay(true, StationRelay.Accepting, new("Accepting relay", "Relais d’acceptation"));
        Relay(settings.HasCompressor, StationRelay.Compressor, new("Compressor relay", "Relais du compresseur"));
        foreach ((string name, SpareRelay relay) in visit.Design.Control.Panel.Relays)
        {
            Relay(SpareRelay.In(settings).Any(one => one.Bit == relay.Bit), relay.Bit, new(name, name));
        }

        Phrase watchdog = new("Watchdog", "Chien de garde");
        visit.Once("watchdog", watchdog, () => Watchdog(watchdog));
    }

    private void PanelPoints()
    {
        PanelSetup setup = visit.Design.Control.Panel;
        Contact(visit.Settings.EmergencyRunMs > 0, StationContact.EmergencyKey, new("Emergency key", "Clé de secours"),
            new("With no selector at Hand, turn the emergency key.",
                "Sans sélecteur sur Manuel, tournez la clé de secours."),
            new("Turn it back.", "Ramenez-la."), endsClosed: false);
        foreach (SpareContact contact in SpareContact.In(visit.Settings))
        {
            string name = Words.OfPump(contact.Pump, setup.NameOf(contact.Point) ?? $"#{contact.Input + 1}");
            Contact(true, contact.Bit, new(name, name),
                Say($"{name}: work its sensor, and hold it so.", $"{name} : actionnez son capteur et maintenez-le."),
                new("Let it go back to normal.", "Laissez-le revenir au repos."), contact.Pump,
                !contact.ActiveWhenClosed);
        }

        foreach (BusDevice device in visit.Settings.BusPoints.Length > 0 ? setup.Devices : [])
        {
            Phrase name =
                Say($"Modbus unit {device.Unit}, {device.Name}", $"Appareil Modbus {device.Unit}, {device.Name}");
            bool IsRead() => device.Points.All(point => visit.Status.Metered(point.Value) is not null);
            visit.Once($"unit {device.Unit}/{device.Name}", name,
                () => visit.Check(visit.Wire.Until(IsRead, BusS), name,
                new("All its values are read.", "Toutes ses valeurs sont lues."),
                new("Some of its values are not read.", "Certaines de ses valeurs ne sont pas lues."),
                new("Check its wiring, unit, speed, parity and register map.",
                    "Vérifiez son câblage, son adresse, sa vitesse, sa parité et sa table de registres.")));
        }
    }

    private int Contacts(int pump) => pump < 0 ? visit.Status.Contacts : visit.Status.Pumps[pump].Contacts;

    /// <summary>Whether the controller saw it, or null if it was skipped.</summary>
    private bool? Set(int bit, bool closed, Phrase text, int pump = -1) =>
        !visit.Ask(new(Topic.SetContact, Expected.Done, text) { Index = pump, Bit = bit, Value = closed ? 1 : 0 }).IsYes ? null
        : visit.Wire.Until(() => (Contacts(pump) & bit) != 0 == closed, ContactS);

    private void Float(bool fitted, int bit, Phrase name) =>
        Contact(fitted, bit, name, Say($"{name}: tip it the other way, and hold it.", $"{name} : basculez-le et maintenez-le."),
            new("Let it go.", "Relâchez-le."), endsClosed: (Contacts(-1) & bit) != 0);

    private void Contact(bool fitted, int bit, Phrase name, Phrase work, Phrase restore, int pump = -1, bool endsClosed = true)
    {
        if (fitted)
        {
            bool? BothWays() => Set(bit, !endsClosed, work, pump) is { } first ? first & Set(bit, endsClosed, restore, pump) : null;
            visit.Once($"contact {pump + 1}/{bit}", name, () => Judge(name, BothWays()));
        }
    }

    private void Judge(Phrase name, bool? followed)
    {
        if (followed is { } passed)
        {
            visit.Check(passed, name, new("The controller sees it both ways.", "Le contrôleur le voit dans les deux états."),
                new("The controller's input does not follow it.", "L’entrée du contrôleur ne le suit pas."), CheckWiring);
        }
        else
        {
            visit.Skipped(name);
        }
    }

    private void EmergencyStop(Phrase name)
    {
        bool Raised() => (visit.Status.Faults & Faults.Bit(Reason.EmergencyStop)) != 0;
        bool stopped = Set(StationContact.EmergencyStopHealthy, false, new("Press the emergency stop.", "Enfoncez l’arrêt d’urgence.")) == true
            && visit.Wire.Until(Raised, ContactS);
        bool dropped = stopped && visit.Ask(
            new(Topic.SawContactorDrop, Expected.YesOrNo, new("Has the line contactor dropped out?", "Le contacteur de ligne est-il retombé ?"))).IsYes;

        // Hand would start a pump, so it is tried only while nothing can run.
        for (int pump = 0; pump < visit.Settings.PumpCount && dropped; pump++)
        {
            string pumpName = Words.PumpName(pump);
            Judge(Say($"{pumpName} selector, Hand", $"Sélecteur de {pumpName}, Manuel"),
                Set(PumpContact.Hand, true, Say($"Turn {pumpName}'s selector to Hand.", $"Mettez le sélecteur de {pumpName} sur Manuel."), pump) is { } seen
                    ? seen & Set(PumpContact.Auto, true, new("Turn it back to Auto.", "Remettez-le sur Auto."), pump) : null);
        }

        for (int pump = 0; pump < visit.Settings.PumpCount; pump++)
        {
            Phrase text = Say($"{Words.PumpName(pump)} reads as in Hand, and would start. Turn its selector to Auto.",
                $"{Words.PumpName(pump)} est vue en Manuel et démarrerait. Mettez son sélecteur sur Auto.");
            while ((Contacts(pump) & PumpContact.Hand) != 0)
            {
                _ = Set(PumpContact.Auto, true, text, pump) ?? throw new OperationCanceledException();
            }
        }

        Set(StationContact.EmergencyStopHealthy, true, new("Release the emergency stop.", "Déverrouillez l’arrêt d’urgence."));
        visit.Wire.Send(CommandKind.Reset);
        visit.Wire.Pass(2);
        bool latched = Raised();
        visit.Ask(new(Topic.PressReset, Expected.Done, new("Press the panel's reset button.", "Appuyez sur le bouton de réarmement de l’armoire.")));
        bool passed = dropped && latched && visit.Wire.Until(() => !Raised(), ContactS);
        visit.Check(passed, name, new("It drops the line contactor and latches, and only the panel's button resets it.",
            "Il fait retomber le contacteur de ligne et se verrouille ; seul le bouton de l’armoire le réarme."),
            new("It was not shown to stop the station, latch and reset. No pump will be run.",
                "L’arrêt, le verrouillage et le réarmement n’ont pas été démontrés. Aucune pompe ne sera lancée."), CheckWiring);
        visit.Book.Unfit.UnionWith(Enumerable.Range(0, passed ? 0 : visit.Settings.PumpCount));
    }

    private void Relay(bool fitted, int bit, Phrase name)
    {
        if (!fitted)
        {
            return;
        }

        visit.Once($"relay {bit}", name, () =>
        {
            if (!visit.Ask(new(Topic.Watch, Expected.Done,
                Say($"{name}: watch it. It will change over for 3 s.", $"{name} : observez-le. Il va basculer pendant 3 s."))).IsYes)
            {
                visit.Skipped(name);
                return;
            }

            visit.Order(CommandKind.TestRelay, -1, bit);
            visit.Wire.Pass(4);
            Answer seen =
                visit.Ask(new(Topic.SawRelay, Expected.YesOrNo, new("Did it change over and back?", "A-t-il basculé, puis est-il revenu ?")) { Bit = bit });
            if (seen.Reply == Reply.Skip)
            {
                visit.Skipped(name);
                return;
            }

            visit.Check(seen.IsYes, name, new("It follows its output.", "Il suit sa sortie."),
                new("It does not follow its output.", "Il ne suit pas sa sortie."), CheckWiring);
        });
    }

    private void Watchdog(Phrase name)
    {
        StationWire wire = visit.Wire;
        int seen = wire.Events.Count;
        visit.Order(CommandKind.TestWatchdog);
        wire.InMode = false;
        bool Booted() => wire.Events.Skip(seen).Any(record => record.Kind == EventKind.Booted);

        // The verdict waits for the link, and for the journal that follows it.
        wire.Until(Booted, 60);
        visit.Enter(900);
        bool rebooted = wire.Until(Booted, 30);
        visit.Record(rebooted ? Verdict.Pass : Verdict.Fail, name,
            rebooted
                ? new("Left unfed, it restarts the controller, which comes back stopped.",
                    "Privé d’impulsions, il redémarre le contrôleur, qui revient à l’arrêt.")
                : new("Left unfed, it does not restart the controller.", "Privé d’impulsions, il ne redémarre pas le contrôleur."),
            new("Check the watchdog's reset line, then switch the controller off and on.",
                "Vérifiez sa ligne de remise à zéro, puis redémarrez le contrôleur."));
    }
}
