using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>What a panel builder and a client ask for, from the data that drives the firmware.</summary>
internal static class PanelDocuments
{
    /// <summary>Each file's name and text.</summary>
    public static IReadOnlyList<(string Name, string Text)> Of(Subject subject) =>
    [
        .. new[]
        {
            IoDocument.Of(subject), MatrixDocument.Of(subject), DescriptionDocument.Of(subject), PartsList(subject),
            DoorSheet.Of(subject),
        }.SelectMany(document => document.Files),
    ];

    private static Document PartsList(Subject subject)
    {
        var parts = new Parts(subject);
        var document = new Document(subject, "parts", subject.Say("parts list", "nomenclature"));
        IEnumerable<Cell[]> Rows(string place, IEnumerable<Part> some) =>
            some.Select(part => new Cell[] { place, Cell.Number(part.Quantity, 0), part.Name, part.Detail });
        document.Page.Paragraph(subject.Say(
            "The manual's hardware pages have the circuits. Breakers, cables, the enclosure, "
                + "and surge arresters for lines that "
                + "leave the building are for the panel builder to size under the local rules.",
            "Les schémas sont dans les pages matériel du manuel. Disjoncteurs, câbles, "
                + "enveloppe et parafoudres des lignes "
                + "extérieures sont à dimensionner par le tableautier selon les règles locales."));
        document.Table("parts", subject.Say("Parts", "Matériel"),
            [subject.Say("Where", "Lieu"), subject.Say("Qty", "Qté"), subject.Say("Part", "Désignation"),
                subject.Say("Detail", "Détail")],
            [
                .. Rows(subject.Say("Controller", "Automate"), parts.OfController()),
                .. Rows(subject.Say("Panel", "Armoire"), parts.OfPanel()),
                .. Rows(subject.Say("Field", "Terrain"), parts.OfField()),
            ]);
        return document;
    }
}
