using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace PumpController.Files.Input;

/// <summary>Finds how a file's bytes spell its text. Where that takes a guess, it warns.</summary>
internal static partial class TextEncoding
{
    private const string Fix = "save the file as UTF-8 (in Excel, 'CSV UTF-8')";
    private const int SampleBytes = 4096;

    private static readonly SearchValues<char> WordBreaks = SearchValues.Create(" \t\n,;:[]{}");

    public static string Decode(byte[] bytes, string path)
    {
        Encoding? unicode = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => UnmarkedUtf16(bytes) ?? (bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes) ? Encoding.UTF8 : null),
        };
        string text = (unicode ?? CodePage(1252)).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        if (text.Contains('\0'))
        {
            throw new InputException(path, 1, "this is not a text file", "save it as plain text; from a spreadsheet, export CSV");
        }

        text = WithPlainLineEnds(text);
        if (text.IndexOf('\uFFFD') is >= 0 and int lost)
        {
            InputWarnings.Raise(new(path, LineAt(text, lost), "a letter here was lost when the file was saved or converted", $"type it again, and {Fix}"));
        }

        return unicode is null ? FromCodePage(text, path) : text;
    }

    // Digits, spaces and Latin letters have a zero byte in UTF-16, always on the same side. No other text has any.
    private static Encoding? UnmarkedUtf16(byte[] bytes)
    {
        int pairs = Math.Min(bytes.Length, SampleBytes) / 2;
        int Latin(int zeroAt) => Enumerable.Range(0, pairs).Count(pair => bytes[2 * pair + zeroAt] == 0 && bytes[2 * pair + 1 - zeroAt] != 0);
        (int little, int big) = (Latin(zeroAt: 1), Latin(zeroAt: 0));
        return little > 4 * big + pairs / 8 ? Encoding.Unicode : big > 4 * little + pairs / 8 ? Encoding.BigEndianUnicode : null;
    }

    // Code pages carry no mark, and agree on digits and plain letters. Windows-1256 also has French small letters where 1252 has them.
    private static string FromCodePage(string western, string path)
    {
        if (NotWestern().Match(western) is not { Success: true } odd)
        {
            return western;
        }

        string arabic = CodePage(1256).GetString(CodePage(1252).GetBytes(western));
        bool isArabic = ArabicWord().IsMatch(arabic) && !NotArabic().IsMatch(arabic);
        string cause = isArabic
            ? $"the file is not Unicode, and is taken for Arabic Windows-1256, in which this reads '{WordAt(arabic, odd.Index)}'"
            : $"the file is not Unicode, and is read as Windows-1252, in which '{WordAt(western, odd.Index)}' looks garbled";
        InputWarnings.Raise(new(path, LineAt(western, odd.Index), cause, Fix));
        return isArabic ? arabic : western;
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private static string WithPlainLineEnds(string text) => text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    private static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    private static string WordAt(string text, int index)
    {
        int start = text.AsSpan(0, index).LastIndexOfAny(WordBreaks) + 1;
        int length = text.AsSpan(start).IndexOfAny(WordBreaks);
        return Spelling.Shorten(text.Substring(start, length < 0 ? text.Length - start : length));
    }

    // What no Western word has: three accented letters or signs in a row, or two alone, a capital one or a stray sign inside it, or UTF-8 read bytewise.
    [GeneratedRegex(@"[¡-ÿ]{3}|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])|\p{L}[\p{Lu}-[A-Z]]\p{Ll}|\p{L}[‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦¨¬¯]\p{L}|[ÃÂ][\u00A0-¿]|[\u0080-\u009F]")]
    private static partial Regex NotWestern();

    [GeneratedRegex(@"[\u0621-\u064A]{2}")]
    private static partial Regex ArabicWord();

    // Cyrillic, Greek or Chinese read as Windows-1256 puts Latin letters and signs against the Arabic ones.
    [GeneratedRegex(@"[\u0621-\u06FF][a-z\u00A1-\u0192-[«»]]|[a-z\u00A1-\u0192-[«»]][\u0621-\u06FF]")]
    private static partial Regex NotArabic();
}
