using PumpController.Bench.Wording;
using PumpController.Control.FaultHandling;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>The cause-and-effect matrix, from the firmware's own fault table.</summary>
internal static class MatrixDocument
{
    private const string Mark = "●";

    public static Document Of(Subject subject)
    {
        var causes = new Causes(subject);
        var document = new Document(
            subject, "cause-and-effect", subject.Say("cause and effect", "matrice des causes et effets"),
            PageLayout.Landscape);
        document.Table("cause-and-effect", subject.Say("Causes and effects", "Causes et effets"),
            [
                subject.Say("No.", "N°"), "Cause", subject.Say("Shown by", "Détection"),
                subject.Say("Threshold", "Seuil"), subject.Say("Acts on", "Agit sur"),
                subject.Say("Alarm", "Alarme"), subject.Say("No start", "Départ interdit"),
                subject.Say("Stop in order", "Arrêt en douceur"), subject.Say("Stop together", "Arrêt groupé"),
                subject.Say("Trip", "Coupure"), subject.Say("Line opens", "Ligne ouverte"), subject.Say("Ends", "Fin"),
            ],
            [.. causes.All().Select(cause => Row(subject, cause, causes.EndingOf(cause.Reason))),
                .. Interlocks(subject)])
            .Bullets(Notes(subject));
        return document;
    }

    private static Cell If(bool holds) => holds ? Mark : "";

    private static Cell[] Row(Subject subject, Cause cause, string ending)
    {
        Effect effect = cause.Effect;
        bool acts = effect != Effect.Alarm || cause.HoldsStarts;
        bool givesWay = subject.Settings.HighFloatMm >= 0 && (Faults.Bit(cause.Reason) & FaultTable.Doubts) != 0;
        return
        [
            Cell.Number((int)cause.Reason, 0), cause.Name + (givesWay ? " *" : ""), cause.Tags, cause.When,
            !acts ? "" : cause.OfOnePump ? subject.Say("Pump", "Pompe") : "Station", Mark, If(acts),
            If(effect is Effect.StopInOrder or Effect.StopThenOpenLine), If(effect == Effect.StopTogether),
            If(effect is Effect.Trip or Effect.TripAndOpenLine),
            If(effect is Effect.TripAndOpenLine or Effect.StopThenOpenLine),
            ending,
        ];
    }

    // What stops the pumps and is no fault, and then what does not pass through the controller.
    private static IEnumerable<Cell[]> Interlocks(Subject subject)
    {
        StationSettings s = subject.Settings;
        Cell[] Orderly(Reason reason, string tags, string when) =>
        [
            Cell.Number((int)reason, 0), subject.Say(Words.Of(reason)), tags, when, "Station",
            "", Mark, Mark, "", "", "", subject.Say("By itself", "De lui-même"),
        ];
        Cell[] HardWired(string name, string tag, string when) =>
            ["", name, tag, when, "Station", "", Mark, "", "", Mark, Mark,
                subject.Say("Reset on the switch", "Réarmement sur l’appareil")];

        if (s.PumpCount == 0)
        {
            yield break;
        }

        bool seesLevel =
            subject.Site.FarTank is not null && s.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
        if (seesLevel || s.FarHighFloatMm >= 0)
        {
            string[] tags =
                [subject.IsFitted(Channel.FarLevel) ? "LT-002" : "", s.FarHighFloatMm >= 0 ? "LSH-002" : ""];
            yield return Orderly(Reason.FarTankFull, string.Join(", ", tags.Where(tag => tag != "")),
                $"> {subject.Show.Level(seesLevel ? s.FarHighMm : s.FarHighFloatMm)}");
        }

        if (s.Interlock != InterlockSource.None)
        {
            yield return Orderly(Reason.DownstreamNotReady, s.Interlock == InterlockSource.Contact ? "XS-001" : "", "");
        }

        EquipmentSetting pressure =
            new EquipmentSettings(subject).All().Single(one => one.Tag == EquipmentSettings.PressureSwitchTag);
        yield return HardWired(pressure.Equipment, pressure.Tag, pressure.Value);
        yield return HardWired(subject.Say("Hard-wired dry-run switch", "Sécurité câblée de manque d’eau"), "", "");
    }

    private static IEnumerable<string> Notes(Subject subject)
    {
        yield return subject.Say(
            "An alarm drops the Healthy relay, XY-002. In a tag, n is the pump's number. "
                + "A standby replaces a pump that its own fault stops.",
            "Une alarme fait retomber le relais XY-002. Dans un repère, n est le numéro de la pompe. "
                + "Une pompe de secours remplace celle en défaut.");
        yield return subject.Say(
            "A stop in order takes one pump at a time, and a stop together all at once, each on its stroke. "
                + "A trip cuts the motor.",
            "L’arrêt en douceur prend les pompes une à une, et l’arrêt groupé toutes ensemble, "
                + "selon leur loi de manœuvre. La coupure est immédiate.");
        if (subject.Settings.HighFloatMm >= 0)
        {
            yield return subject.Say("* The pumps still run whenever the wet well's high float lifts.",
                "* Les pompes tournent malgré tout quand le flotteur haut du poste bascule.");
        }
    }
}
