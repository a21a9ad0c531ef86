using System.Text;
using System.Text.RegularExpressions;
using PumpController.Design;

namespace PumpController.Reports;

/// <summary>Builds one HTML file that needs nothing else, has no script and prints on A4. All text given to it is escaped.</summary>
public sealed partial class Report(string title, Language language, string subtitle = "")
{
    // A longer report gets a list of its headings.
    private const int HeadingsForContents = 5;

    private readonly StringBuilder _body = new();
    private readonly List<string> _headings = [];
    private int _tables;
    private int _figures;

    public Language Language => language;

    public PageLayout Layout { get; init; }

    /// <summary>Whether a long report begins with a list of its headings.</summary>
    public bool HasContents { get; init; } = true;

    public static string Word(Verdict verdict, Language language) => verdict switch
    {
        Verdict.Pass => language.Pick("Pass", "Conforme"),
        Verdict.Warn => language.Pick("Warning", "À revoir"),
        _ => language.Pick("Fail", "Non conforme"),
    };

    public Report Heading(string text)
    {
        _headings.Add(text);
        return Add($"<h2 id=\"s{_headings.Count}\">{_headings.Count}. {Escape(text)}</h2>");
    }

    public Report Subheading(string text) => Add($"<h3>{Prose(text)}</h3>");

    public Report Paragraph(string text) => Add($"<p>{Prose(text)}</p>");

    public Report Bullets(IEnumerable<string> items) => Add($"<ul>{string.Concat(items.Select(item => $"<li>{Prose(item)}</li>"))}</ul>");

    /// <summary>A coloured box, for the conclusion.</summary>
    public Report Banner(Verdict verdict, string text) =>
        Add($"<p class=\"banner {Style(verdict)}\">{Prose(text)}</p>");

    /// <summary>One step of a calculation.</summary>
    /// <param name="formula">Plain text, in which x^n and x^(a/b) are raised.</param>
    /// <param name="inputs">Each like "Q = 50 l/s".</param>
    public Report Step(string name, string formula, IEnumerable<string> inputs, string result, string source = "") => Add(
        $"<div class=\"step\"><div class=\"name\">{Escape(name)}<small>{Escape(source)}</small></div><div><div class=\"formula\">{Typeset(formula)}</div>"
        + $"<div class=\"inputs\">{string.Join(" ", inputs.Select(input => $"<span>{Escape(input)}</span>"))}</div>"
        + $"<div class=\"result\">{Escape(result)}</div></div></div>");

    /// <summary>A check. Its verdict is a word as well as a colour, so that it survives a grey printer.</summary>
    public Report Check(Verdict verdict, string subject, string finding, string remedy = "")
    {
        return Add($"<div class=\"check\"><span class=\"verdict {Style(verdict)}\">{Word(verdict, language)}</span>"
            + $"<div><b>{Escape(subject)}</b> {Prose(finding)}{(remedy == "" ? "" : $"<div class=\"remedy\">{Prose(remedy)}</div>")}</div></div>");
    }

    /// <summary>A table, with a link that saves it as CSV. Put the units in the headings.</summary>
    /// <param name="markedRow">The index of a row to highlight, such as the chosen one.</param>
    public Report Table(string caption, IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<Cell>> rows, int? markedRow = null)
    {
        (string Text, double Factor)[] shown = UsUnits.Headings(headings);
        IReadOnlyList<Cell>[] all =
            [.. rows.Select(row => row.Zip(shown, (cell, heading) => UsUnits.Under(heading.Factor, cell)).ToArray())];
        headings = [.. shown.Select(heading => heading.Text)];
        string csv = Convert.ToBase64String(Encoding.UTF8.GetBytes(CsvExport.Write(headings, all, language)));
        string[] align = [.. headings.Select((_, column) => all.Any(row => row.ElementAtOrDefault(column).Value is not null) ? " class=\"n\"" : "")];
        _tables++;
        Add($"<div class=\"table{(all.Length <= 15 ? " short" : "")}\"><table><caption>{language.Pick("Table", "Tableau")} {_tables}. {Prose(caption)}"
            + $" <a download=\"table-{_tables}.csv\" href=\"data:text/csv;charset=utf-8;base64,{csv}\">CSV</a></caption>");
        Add($"<thead><tr>{string.Concat(headings.Select((heading, column) => $"<th{align[column]}>{Escape(heading)}</th>"))}</tr></thead><tbody>");
        foreach ((int index, IReadOnlyList<Cell> row) in all.Index())
        {
            IEnumerable<string> cells = align.Select((style, column) => $"<td{style}>{Escape(row.ElementAtOrDefault(column).Show(language))}</td>");
            Add($"<tr{(index == markedRow ? " class=\"marked\"" : "")}>{string.Concat(cells)}</tr>");
        }

        return Add("</tbody></table></div>");
    }

    public Report Chart(Chart chart) => Figure(chart.ToSvg(language, $"f{_figures + 1}"), chart.Caption);

    /// <summary>A drawing made in this assembly, whose text is already escaped.</summary>
    internal Report Figure(string svg, string caption) =>
        Add($"<figure>{svg}<figcaption>Figure {++_figures}. {Prose(caption)}</figcaption></figure>");

    /// <summary>A box for each role, with lines for a name, a date and a signature.</summary>
    public Report Signatures(params IEnumerable<string> roles)
    {
        string lines = $"<p>{language.Pick("Name", "Nom")}</p><p>Date</p><p>Signature</p>";
        return Add($"<div class=\"signatures\">{string.Concat(roles.Select(role => $"<div><b>{Escape(role)}</b>{lines}</div>"))}</div>");
    }

    public string ToHtml()
    {
        using var style = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("report.css")!);
        string contents = _headings.Count < HeadingsForContents || !HasContents
            ? ""
            : $"<nav><ol>{string.Concat(_headings.Select((heading, i) => $"<li><a href=\"#s{i + 1}\">{Escape(heading)}</a></li>"))}</ol></nav>";
        return $"""
            <!DOCTYPE html>
            <html lang="{language.Code}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body{(Layout == PageLayout.Portrait ? "" : $" class=\"{Layout.ToString().ToLowerInvariant()}\"")}>
            <header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p></header>
            {contents}
            {_body}</body>
            </html>

            """;
    }

    // WebUtility.HtmlEncode would also turn every accent into an entity, and the file could no longer be searched.
    internal static string Escape(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    [GeneratedRegex(@"\^(?:\(([^()]*)\)|(\d+(?:[.,]\d+)?|\p{L}))")]
    private static partial Regex Power();

    private static string Prose(string text) => Escape(UsUnits.Sentence(text));

    private static string Typeset(string formula) => Power().Replace(Escape(formula), "<sup>$1$2</sup>").Replace(";  ", ";\u2003");

    private static string Style(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    private Report Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
