using PumpController.Design;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>One printable page of a station, and a CSV file for each of its tables.</summary>
internal sealed class Document
{
    private readonly string _name;
    private readonly List<(string Name, string Text)> _tables = [];

    /// <param name="name">Its file's name, without the extension.</param>
    public Document(Subject subject, string name, string title, PageLayout layout = PageLayout.Portrait)
    {
        string hash = $"{SettingsCodec.Hash(subject.Plan.Encoded):x8}";
        _name = name;
        Page = new Report($"{subject.Site.Name}{subject.Say(": ", " : ")}{title}", subject.Language, subject.Say(
            $"{subject.Site.System.Name} · firmware {Limits.FirmwareVersion} · settings {hash}",
            $"{subject.Site.System.Name} · logiciel {Limits.FirmwareVersion} · réglages {hash}"))
        {
            Layout = layout,
        };
        if (!subject.Plan.Acceptable)
        {
            Page.Banner(Verdict.Fail, subject.Say(
                "Not for construction: this station fails a design check. See pumpctl settings.",
                "Ne pas exécuter : cette station échoue à une vérification. Voir pumpctl settings."));
        }
    }

    public Report Page { get; }

    public IEnumerable<(string Name, string Text)> Files => _tables.Prepend(($"{_name}.html", Page.ToHtml()));

    /// <param name="name">Its CSV file's name, without the extension.</param>
    public Report Table(string name, string caption, string[] headings, IEnumerable<Cell[]> rows)
    {
        Cell[][] all = [.. rows];
        _tables.Add(($"{name}.csv", CsvExport.Write(headings, all, Page.Language)));
        return Page.Table(caption, headings, all);
    }
}
