using System.Text;
using PumpController.Files.Input;

namespace PumpController.Files.Tests;

public sealed class EncodingTests
{
    private readonly List<InputError> _warnings = [];

    [Theory]
    [InlineData("Réservoir créé à Aïn-Béïda, ÉTAGE HAUT, l’Œuvre « Ø 250 », 20 °C, 5 m³, São João, Größe")]
    [InlineData("n°2 – côté château d'eau")]
    public void Western_text_is_read_without_a_word(string text)
    {
        Assert.Equal(text, Decode(text, 1252));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("name: x\nto: الخزان الرئيسي # côté forêt, 5 m³")]
    [InlineData("name: x\nto: سد")]
    public void Arabic_saved_by_Windows_is_read_as_Arabic_with_a_warning(string text)
    {
        Assert.Equal(text, Decode(text, 1256));
        Assert.Equal(2, Assert.Single(_warnings).Line);
        Assert.Contains("Windows-1256", _warnings[0].Cause);
    }

    [Theory]
    [InlineData("Резервуар чистой воды", 1251)]
    [InlineData("Δεξαμενή νερού", 1253)]
    [InlineData("Réservoir", 850)]
    [InlineData("Réservoir", 10_000)]
    [InlineData("清水池水泵站", 936)]
    public void Another_code_page_keeps_its_numbers_and_is_warned_of(string name, int codePage)
    {
        Assert.StartsWith("level: 2.8 m\n", Decode($"level: 2.8 m\nname: {name}", codePage));
        Assert.Equal(2, Assert.Single(_warnings).Line);
        Assert.Contains("looks garbled", _warnings[0].Cause);
    }

    [Fact]
    public void A_stray_byte_in_a_file_marked_as_UTF8_spoils_only_itself()
    {
        InputWarnings.Listen(_warnings.Add);

        Assert.Equal("é\n\uFFFD", TextFile.Decode([0xEF, 0xBB, 0xBF, .. "é\n"u8, 0xE9], "x"));
        Assert.Equal(2, Assert.Single(_warnings).Line);
    }

    [Theory]
    [InlineData(1200)]
    [InlineData(1201)]
    public void UTF16_without_a_mark_may_begin_in_Arabic(int codePage) =>
        Assert.Equal("المقطع الطولي\nchainage;level", Decode("المقطع الطولي\r\nchainage;level", codePage));

    [Fact]
    public void A_workbook_is_not_text() =>
        Assert.Contains("export CSV",
            Assert.Throws<InputException>(() => TextFile.Decode([.. "PK\u0003\u0004\u0014\0\u0006\0\b\0\0\0!\0b"u8, 0xEE, 0x9D], "x.xlsx")).Message);

    private string Decode(string text, int codePage)
    {
        InputWarnings.Listen(_warnings.Add);
        return TextFile.Decode((CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(text), "x");
    }
}
