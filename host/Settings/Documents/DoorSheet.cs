using PumpController.Bench.Wording;
using PumpController.Control.FaultHandling;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>
/// One page for the inside of the panel's door: what is normal, and what to do when the station has stopped.
/// </summary>
internal static class DoorSheet
{
    // As many as fit on the page in French, beside six pumps' levels.
    private const int MostFaults = 14;

    // What a fitter meets most often comes first. A station's other faults follow, as far as there is room.
    private static readonly Reason[] Commonest =
    [
        Reason.EmergencyStop, Reason.PowerFailed, Reason.MotorOverload, Reason.SuctionLevelLow, Reason.SuctionUnknown,
        Reason.HighPressure, Reason.Burst, Reason.NoPressure, Reason.Spill, Reason.FarFloatsSilent,
        Reason.InletValveStuck, Reason.SupplyPressureLow, Reason.HighDraw,
    ];

    public static Document Of(Subject subject)
    {
        var causes = new Causes(subject);
        var document = new Document(
            subject, "door-sheet", subject.Say("what to do", "conduite à tenir"), PageLayout.Sheet);
        document.Page.Subheading(subject.Say("Normal running", "Marche normale"))
            .Bullets([.. new Operation(subject).Duty(), .. subject.Settings.PumpCount > 0
                ? DescriptionDocument.Modes(subject) : []])
            .Subheading(subject.Say("If it has stopped", "Si elle est arrêtée"))
            .Bullets(Steps(subject));
        document.Table("door-sheet", subject.Say("Faults", "Défauts"),
            [subject.Say("No.", "N°"), subject.Say("Fault", "Défaut"), subject.Say("What to do", "Que faire"),
                subject.Say("Ends", "Fin")],
            causes.All().Where(cause => cause.Effect != Effect.Alarm || Commonest.Contains(cause.Reason))
                .Where(cause => cause.Reason != Reason.NoSettings).DistinctBy(cause => cause.Reason)
                .OrderByDescending(cause => Commonest.Contains(cause.Reason) || cause.Reason == Reason.ContactTrip)
                .Take(MostFaults).OrderBy(cause => cause.Reason)
                .Select(cause => new Cell[]
                {
                    Cell.Number((int)cause.Reason, 0), subject.Say(Words.Of(cause.Reason)),
                    Words.Of(cause.Reason).Action(subject.Language), causes.EndingOf(cause.Reason),
                }))
            .Paragraph(subject.Say("On call: ", "Astreinte : ") + new string('_', 60));
        return document;
    }

    private static IEnumerable<string> Steps(Subject subject)
    {
        StationSettings s = subject.Settings;
        yield return s.Display.Length > 0
            ? subject.Say("Read the first cause on the display. Its button turns the pages.",
                "Lisez la cause première sur l’afficheur. Son bouton tourne les pages.")
            : subject.Say("Read the first cause on the host's page of this station.",
                "Lisez la cause première sur la page de la station, au serveur.");
        yield return subject.Say(
            "Clear the cause, then press Reset. Isolate before you touch a motor: it can start by itself.",
            "Supprimez la cause, puis appuyez sur Réarmement. Consignez avant de toucher un moteur : "
                + "il peut démarrer seul.");
        if (s.PumpCount > 0)
        {
            string wait = subject.Show.Time(s.MinLockoutMs);
            yield return subject.Say(
                $"A wait of {wait} or more is normal after a trip. Do not switch the controller off: "
                    + "the wait starts again.",
                $"Une attente de {wait} ou plus est normale après un déclenchement. Ne coupez pas l’automate : "
                    + "elle recommencerait.");
        }

        if (s.EmergencyRunMs > 0)
        {
            string time = subject.Show.Time(s.EmergencyRunMs);
            yield return subject.Say(
                "With a failed instrument: check the levels yourself, select Hand, and turn the emergency key. "
                    + $"It runs for {time}. Stay on site.",
                "Capteur en défaut : vérifiez vous-même les niveaux, passez en Manuel et tournez la clé de secours. "
                    + $"La marche dure {time}. Restez sur place.");
        }
    }
}
