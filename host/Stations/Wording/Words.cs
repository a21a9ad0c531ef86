using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Wording;

/// <summary>What something is called, and what an operator should do about it, if anything.</summary>
public sealed record Phrase(string English, string French, string EnglishAction = "", string FrenchAction = "") : IFormattable
{
    public string Text(Language language) => language.Pick(English, French);

    public string Action(Language language) => language.Pick(EnglishAction, FrenchAction);

    // So that one phrase can be interpolated into another.
    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) =>
        formatProvider == Language.French.Numbers ? French : English;
}

/// <summary>The one catalogue of what a station's numbers mean to people.</summary>
public static partial class Words
{
    public static Phrase Of(EventKind kind) => kind switch
    {
        EventKind.Booted => new("Controller started", "Démarrage de l’automate",
            "If nobody restarted it, check its supply and its watchdog.",
            "Si personne ne l’a redémarré, vérifiez son alimentation et son chien de garde."),
        EventKind.FaultRaised => new("Fault raised", "Apparition d’un défaut",
            "Follow the advice for its reason, first cause first.",
            "Suivez le conseil donné pour sa cause, en commençant par la cause première."),
        EventKind.FaultCleared => new("Fault cleared", "Disparition d’un défaut"),
        EventKind.StepChanged => new("Step changed", "Changement d’étape"),
        EventKind.StartRefused => new("Start refused", "Démarrage refusé",
            "Follow the advice for its reason.",
            "Suivez le conseil donné pour sa cause."),
        EventKind.SensorFailed => new("Sensor failed", "Capteur en défaut",
            "Check its loop and its transmitter.",
            "Vérifiez sa boucle et son transmetteur."),
        EventKind.SensorRestored => new("Sensor restored", "Capteur rétabli"),
        EventKind.CommandAccepted => new("Command accepted", "Commande acceptée"),
        EventKind.CommandRefused => new("Command refused", "Commande refusée",
            "Follow the advice for its reason.",
            "Suivez le conseil donné pour sa cause."),
        EventKind.SettingsApplied => new("Settings applied", "Réglages appliqués"),
        EventKind.SettingsRefused => new("Settings refused", "Réglages refusés",
            "The earlier settings stay in force.",
            "Les réglages précédents restent en vigueur."),
        EventKind.ScanOverrun => new("A scan came late", "Cycle en retard",
            "If this is frequent, check the analogue converter's bus and the network.",
            "Si cela se répète, vérifiez le bus du convertisseur analogique et le réseau."),
        EventKind.LineOpened => new("Line contactor opened", "Ouverture du contacteur de ligne",
            "Go to the station: its motors have no supply.",
            "Rendez-vous à la station : ses moteurs ne sont plus alimentés."),
        EventKind.PanelReset => new("Reset pressed on the panel", "Réarmement à l’armoire"),
        EventKind.CompressorChanged => new("Compressor", "Compresseur",
            "If it runs often, look for an air leak on the vessel.",
            "S’il tourne souvent, cherchez une fuite d’air sur le ballon."),
        EventKind.InletChanged => new("Inlet valve", "Vanne d’entrée"),
        EventKind.FillingChanged => new("Slow filling", "Remplissage lent"),
        EventKind.CommissioningChanged => new("Commissioning mode", "Mode mise en service"),
        EventKind.ContactActive => new("Contact active", "Contact actif"),
        EventKind.ContactNormal => new("Contact normal", "Contact au repos"),
        EventKind.ValveTimed => new("Valve timed", "Course de vanne chronométrée"),
        EventKind.SpillTimed => new("Time of a spill", "Durée d’un débordement"),
        EventKind.SpillEstimated => new("Estimated volume of a spill", "Volume estimé d’un débordement"),
        EventKind.PlanChanged => new("Pumping plan", "Programme de pompage"),
        _ => Unknown((int)kind),
    };

    public static Phrase Of(PumpStep step) => step switch
    {
        PumpStep.Stopped => new("Stopped", "À l’arrêt"),
        PumpStep.Starting => new("Starting, proving pressure", "Démarrage, contrôle de la pression"),
        PumpStep.Opening => new("Raising the flow", "Montée du débit"),
        PumpStep.Running => new("Running", "En marche"),
        PumpStep.Closing => new("Lowering the flow", "Baisse du débit"),
        PumpStep.Stopping => new("Running down", "Ralentissement"),
        PumpStep.Securing => new("Shutting the valve after a trip", "Fermeture de la vanne après déclenchement",
            "Look at the first cause.",
            "Consultez la cause première."),
        _ => Unknown((int)step),
    };

    public static Phrase Of(PumpMode mode) => mode switch
    {
        PumpMode.Off => new("Off", "Arrêt"),
        PumpMode.Hand => new("Hand", "Manuel"),
        PumpMode.Auto => new("Auto", "Auto"),
        PumpMode.RemoteRun => new("Remote run", "Marche à distance"),
        PumpMode.RemoteStop => new("Remote stop", "Arrêt à distance"),
        _ => Unknown((int)mode),
    };

    public static Phrase Of(CommandKind kind) => kind switch
    {
        CommandKind.Start => new("Start", "Marche"),
        CommandKind.Stop => new("Stop", "Arrêt"),
        CommandKind.Auto => new("Auto", "Auto"),
        CommandKind.Reset => new("Reset", "Réarmement"),
        CommandKind.ReleaseFireReserve => new("Fire reserve", "Réserve incendie"),
        CommandKind.BeginCommissioning => new("Begin commissioning", "Début de la mise en service"),
        CommandKind.KeepCommissioning => new("Keep commissioning", "Poursuite de la mise en service"),
        CommandKind.EndCommissioning => new("End commissioning", "Fin de la mise en service"),
        CommandKind.TestRun => new("Test run", "Marche d’essai"),
        CommandKind.TestStep => new("Test step", "Échelon d’essai"),
        CommandKind.TestValve => new("Valve test", "Essai de vanne"),
        CommandKind.TestRelay => new("Relay test", "Essai de relais"),
        CommandKind.TestWatchdog => new("Watchdog test", "Essai du chien de garde"),
        CommandKind.TestFault => new("Fault test", "Essai de défaut"),
        CommandKind.TestNpsh => new("NPSH test", "Essai de NPSH"),
        CommandKind.Record => new("Record", "Enregistrement"),
        _ => Unknown((int)kind),
    };

    public static Phrase OfChannel(int channel)
    {
        string pump = PumpName((channel - Channel.PumpHead) / Channel.PerPump);
        return (channel is >= Channel.PumpHead and < Channel.Count ? Channel.PumpHead + (channel - Channel.PumpHead) % Channel.PerPump : channel) switch
        {
            Channel.SuctionLevel => new("Suction level", "Niveau d’aspiration"),
            Channel.SuctionHead => new("Suction head", "Charge à l’aspiration"),
            Channel.MainHead => new("Head in the main", "Charge dans la conduite"),
            Channel.Flow => new("Flow", "Débit"),
            Channel.FarLevel => new("Far tank level", "Niveau du réservoir d’arrivée"),
            Channel.VesselAir => new("Air in the vessel", "Air du ballon"),
            Channel.PumpHead => new($"{pump} delivery head", $"Charge au refoulement de {pump}"),
            Channel.MotorCurrent => new($"{pump} motor current", $"Intensité de {pump}"),
            Channel.ValvePosition => new($"{pump} valve position", $"Position de la vanne de {pump}"),
            _ => Unknown(channel),
        };
    }

    /// <summary>P1 for index 0, and so on.</summary>
    public static string PumpName(int pump) => $"P{pump + 1}";

    /// <summary>A journal entry as one line.</summary>
    public static string Describe(EventRecord record, Language language) => Describe(record, null, language);

    /// <param name="releases">Whether a command on the fire reserve releases it, where that is known.</param>
    internal static Phrase Of(CommandKind kind, bool? releases) => (kind, releases) switch
    {
        (CommandKind.ReleaseFireReserve, true) => new("Release the fire reserve", "Libérer la réserve incendie"),
        (CommandKind.ReleaseFireReserve, false) => new("Keep the fire reserve", "Garder la réserve incendie"),
        _ => Of(kind),
    };

    internal static string Describe(EventRecord record, bool? releases, Language language)
    {
        // A station journals a reset as refused if any fault outlasts it, though it has cleared the others.
        if (record is { Kind: EventKind.CommandRefused, Value: (int)CommandKind.Reset }
            && record.Reason is Reason.FaultStillPresent or Reason.ResetOnSiteOnly)
        {
            return language.Pick("Reset, but a fault remains: ", "Réarmement, mais un défaut demeure\u00A0: ")
                + Of(record.Reason).Text(language);
        }

        Phrase? detail = record.Kind switch
        {
            EventKind.SensorFailed or EventKind.SensorRestored => OfChannel(record.Value),
            EventKind.CommandAccepted or EventKind.CommandRefused when record.Value != 0 =>
                Of((CommandKind)record.Value, releases),
            EventKind.FaultRaised when record.Value == 1 => new("first cause", "cause première"),
            EventKind.ScanOverrun => new($"{record.Value} ms", $"{record.Value} ms"),
            EventKind.SpillTimed => Tenths(record.Value / 60.0, "min", language),
            EventKind.SpillEstimated => Tenths(record.Value / 1000.0, "m³", language),
            EventKind.PlanChanged when record.Value == 0 =>
                new("back on its own levels", "retour à ses propres niveaux"),
            EventKind.PlanChanged => new($"{record.Value:X8}", $"{record.Value:X8}"),
            EventKind.ValveTimed when record.Value < 0 => new($"shut in {-(long)record.Value} ms", $"fermée en {-(long)record.Value} ms"),
            EventKind.ValveTimed => new($"opened in {record.Value} ms", $"ouverte en {record.Value} ms"),
            EventKind.InletChanged => record.Value == 1 ? new("opening", "ouverture") : new("closing", "fermeture"),
            EventKind.CompressorChanged or EventKind.FillingChanged or EventKind.CommissioningChanged =>
                record.Value == 1 ? new("begins", "début") : new("ends", "fin"),
            EventKind.Booted or EventKind.SettingsApplied => new($"{record.Value:X8}", $"{record.Value:X8}"),
            _ => null,
        };
        return (record.Pump >= 0 ? PumpName(record.Pump) + " · " : "")
            + (record.Kind == EventKind.StepChanged ? Of((PumpStep)record.Value) : Of(record.Kind)).Text(language)
            + (detail is null ? "" : $" ({detail.Text(language)})")
            + (record.Reason == Reason.None ? "" : language.Pick(": ", "\u00A0: ") + Of(record.Reason).Text(language));
    }

    private static Phrase Tenths(double value, string unit, Language language)
    {
        string text = $"{value.ToString("0.0", language.Numbers)} {unit}";
        return new(text, text);
    }

    // Newer firmware may send numbers that this host has not heard of.
    private static Phrase Unknown(int number) => new($"Unknown code {number}", $"Code inconnu {number}", "Update the host.", "Mettez le serveur à jour.");
}
