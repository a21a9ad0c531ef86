using System.IO.Compression;
using PumpController.Design.Pumps;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Files.Tests;

public sealed class MakersTableTests : IDisposable
{
    private const string Station = """
        tanks: {a: {floor: 0 m, depth: 3 m}, b: {floor: 40 m, depth: 3 m}}
        stations: {s: {suction: {tank: a}, pumps: {curve: TABLE}}}
        mains: {m: {from: s, to: b, length: 900 m}}
        """;

    private const string Spreadsheets = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly ScratchFolder _folder = new();
    private readonly List<InputError> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Q [m³/h]\tH [m]\tη [%]\tNPSH [m]\n0\t62\t\t\n54\t59\t58\t2\n108\t51\t76\t3")]
    [InlineData("Débit Q (m³/h);Hauteur manométrique totale (mCE);Rendement %;NPSH requis en m\n0;62;–;–\n54;59;58;2\n108;51;76;3")]
    [InlineData("Capacity m3/h,Total head m,Pump eff.,NPSHr m,P2 kW\n108,51,76,3,20\n54,59,58,2,15\n0,62,n/a,n/a,9")]
    [InlineData("Flow (Q);;Head (H);Eta;NPSH3;القدرة;功率\nm3/h;l/s;m;%;m;kW;kW\n0;0;62;;;9;9\n54;15;59;58;2;1;1\n108;30;51;76;3;2;2")]
    [InlineData("Pump 65-200\nQ;m³/h;0;54;108;150\n;l/min;0;900;1800;2500\nH;m;62;59;51;-\nη;%;-;58;76;-\nNPSH;m;-;2;3;-")]
    [InlineData("Q (l/s),0,15,30\nQ (m3/h),0,54,108\nH (m),62,59,51\nh (%),,58,76\nNPSH (m),,2,3")]
    [InlineData("Q [m3/h] H [m] η [%] NPSH [m]\n0 62\n54 59 58 2\n108 51 76 3")]
    [InlineData("Flow m3/h   Head m   Efficiency %   NPSH m\n----   ----\n0   62   -   -\n54   59   58   2\n108   51   76   3")]
    [InlineData("Flow;54 m3/h;Head;59\n\nQ/(m3/h);H/m;η/%;NPSH/m\n0;62\n54;59;58;2\n108;51;76;3\nTolerances to ISO 9906")]
    public void A_table_is_read_as_it_is_pasted(string table)
    {
        AssertIsThePump(Read(table));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void US_units_and_thousands_are_read()
    {
        PumpCurve curve = Read("Flow (US gpm)\tTDH (ft)\tBHP\n0\t300\t80\n1,000\t285.5\t106\n2,000\t240\t146");

        Assert.Equal(2000 * 3.785411784e-3 / 60, curve.MaxFlowM3PerS, 12);
        Assert.Equal(91.44, curve.ShutoffHeadM, 9);
    }

    [Theory]
    [InlineData("Q (l/s);H (m);H (m)\n0;62;55\n15;59;52\n30;51;44", "two columns are headed 'head'")]
    [InlineData("Q (l/s);H (m);efficency (%)\n0;62;\n15;59;58\n30;51;76", "did you mean 'efficiency'")]
    [InlineData("Q [l/s] H [m] η [%] NPSH [m]\n0 62 2\n15 59 58 2\n30 51 76 3", "write a dash")]
    [InlineData("Q [l/s] 0 15 30\nH [m] 62 59 51\nη [%] 58 76", "write a dash")]
    [InlineData("Q (l/s);H (m)\n0;62\n30;51\n15;59", "not above the one before")]
    [InlineData("Q;H\n0;62\n15;59\n30;51", "has no unit")]
    public void What_could_be_misread_is_refused(string table, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(table)).Message);

    [Fact]
    public void A_column_that_could_be_one_that_is_lacking_is_told_of()
    {
        Read("Q (l/s);H (m);Wirkungsgrad (%)\n0;62;0\n15;59;58\n30;51;76");

        Assert.Contains("efficiency", Assert.Single(_warnings).Fix);
    }

    [Fact]
    public void A_workbook_is_read_with_its_percentages_and_its_sheets()
    {
        string[] curve = ["Q (m3/h)|H (m)|η (%)|NPSH (m)", "0|62", "54|59|0.58|2", "108|51|0.76|3"];
        WriteWorkbook("one.xlsx", ["Pump data"], curve);
        WriteWorkbook("two.xlsx", ["Q (l/s)|H (m)", "10|20"], curve);
        _folder.Write("text.xlsx", "Q;H");

        AssertIsThePump(ReadFile("one.xlsx"));
        AssertIsThePump(ReadFile("two.xlsx#S2"));
        Assert.Contains("two.xlsx#S1", Assert.Throws<InputException>(() => ReadFile("two.xlsx")).Message);
        Assert.Contains("no sheet 'S9'", Assert.Throws<InputException>(() => ReadFile("two.xlsx#S9")).Message);
        Assert.Contains("Excel workbook", Assert.Throws<InputException>(() => ReadFile("text.xlsx")).Message);
    }

    private static void AssertIsThePump(PumpCurve curve) => Assert.Equal(
        [(0, 62, null, null), (15, 59, 58, 2), (30, 51, 76, 3)],
        curve.Points.Select(point => (
            Math.Round(1000 * point.FlowM3PerS, 9), point.HeadM,
            point.Efficiency is { } share ? Math.Round(100 * share, 9) : (double?)null, point.NpshRequiredM)));

    private PumpCurve Read(string table) => ReadFile(Path.GetFileName(_folder.Write("table.csv", table)));

    private PumpCurve ReadFile(string name)
    {
        InputWarnings.Listen(_warnings.Add);
        string path = _folder.Write("x.yaml", Station.Replace("TABLE", name));
        return SystemFile.Read(path, allowUnsized: true).System.Stations[0].Pumps.Curve;
    }

    // A number like 0.58 is given Excel's percentage format.
    private void WriteWorkbook(string name, params string[][] sheets)
    {
        using ZipArchive archive = ZipFile.Open(_folder.PathTo(name), ZipArchiveMode.Create);
        void Add(string entry, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(entry).Open());
            writer.Write(xml);
        }

        static string Cell(string text) => char.IsDigit(text[0])
            ? $"<c s='{(text.Contains('.') ? 1 : 0)}'><v>{text}</v></c>"
            : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        static string Row(string row) => $"<row>{string.Concat(row.Split('|').Select(Cell))}</row>";
        static string Relation(string id, string type, string target) =>
            $"<Relationship Id='{id}' Type='{Relations}/{type}' Target='{target}'/>";
        static string Listed(string relations) =>
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{relations}</Relationships>";
        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));

        Add("_rels/.rels", Listed(Relation("book", "officeDocument", "xl/workbook.xml")));
        Add("xl/_rels/workbook.xml.rels",
            Listed(Relation("styles", "styles", "styles.xml") + Each(n => Relation($"r{n}", "worksheet", $"worksheets/sheet{n}.xml"))));
        Add("xl/workbook.xml", $"<workbook xmlns='{Spreadsheets}' xmlns:r='{Relations}'><sheets>"
            + $"{Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>");
        Add("xl/styles.xml", $"<styleSheet xmlns='{Spreadsheets}'><cellXfs><xf numFmtId='0'/><xf numFmtId='9'/></cellXfs></styleSheet>");
        foreach ((int index, string[] rows) in sheets.Index())
        {
            Add($"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet xmlns='{Spreadsheets}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>");
        }
    }
}
