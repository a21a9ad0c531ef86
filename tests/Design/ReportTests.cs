using System.Text.RegularExpressions;
using PumpController.Reports;

namespace PumpController.Design.Tests;

public sealed class ReportTests
{
    private const string Hostile = "<script>alert(\"é\")</script>\u0001_{x}";

    [Theory]
    [InlineData(1234.5678, null, "1235", "1235")]
    [InlineData(657.437, null, "657.44", "657,44")]
    [InlineData(0.021234, null, "0.02123", "0,02123")]
    [InlineData(1234567.0, null, "1\u202F234\u202F567", "1\u202F234\u202F567")]
    [InlineData(-0.001, 1, "0.0", "0,0")]
    [InlineData(1.004e-6, null, "1.004e-6", "1,004e-6")]
    [InlineData(double.NaN, null, "–", "–")]
    public void Numbers_follow_the_language(double value, int? decimals, string english, string french) =>
        Assert.Equal((english, french), (Language.English.Number(value, decimals), Language.French.Number(value, decimals)));

    [Fact]
    public void Exported_text_cannot_run_as_a_formula_and_negative_numbers_stay_numbers() => Assert.Equal(
        "\uFEFFnom;h\r\n'=1+1;-2,5\r\n\"' @a;\"\"b\"\"\";\r\n",
        CsvExport.Write(["nom", "h"], [["=1+1", -2.5], [" @a;\"b\"", double.NaN]], Language.French));

    [Fact]
    public void Text_is_escaped_everywhere_and_each_chart_has_its_own_clip_paths()
    {
        Chart chart = new Chart(Hostile, Hostile, Hostile) { RightTitle = "η" }
            .Band("band", [(0, 1, 2), (10, 2, 4)]).Line(Hostile, Enumerable.Range(0, 10_000).Select(i => (i / 1000.0, Math.Sin(i / 500.0))))
            .Line("right", [(0, 50), (10, 80)], dashed: true, onRight: true).Points("duty", [(5, 2.5)]).LimitY("limit", 6).LimitX("trip", 3);

        string html = new Report(Hostile, Language.French, Hostile).Heading(Hostile).Subheading(Hostile).Paragraph(Hostile).Bullets([Hostile])
            .Banner(Verdict.Warn, Hostile).Step(Hostile, Hostile, [Hostile], Hostile, Hostile).Check(Verdict.Fail, Hostile, Hostile, Hostile)
            .Table(Hostile, [Hostile, "x"], [[Hostile, 1.5]]).Chart(chart).Chart(chart).Chart(new Chart("empty", "x", "y")).Signatures(Hostile).ToHtml();

        Assert.DoesNotContain("<script", html);
        Assert.DoesNotContain("exception", html, StringComparison.OrdinalIgnoreCase);
        Assert.Contains(">1,5<", html);
        Assert.Distinct(Regex.Matches(html, " id=\"[^\"]+\"").Select(match => match.Value));
    }
}
