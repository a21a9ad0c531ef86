using System.Globalization;
using System.Runtime.CompilerServices;

namespace PumpController.Design;

/// <summary>Words for a reader, in English and French. Their numbers are written only when the language is known.</summary>
public sealed class Phrase(FormattableString english, FormattableString french)
{
    /// <summary>Words with no figures in them.</summary>
    public static Phrase Of(string english, string french) => new(Literal(english), Literal(french));

    /// <summary>The text in one of the languages. A phrase inside it follows that language.</summary>
    public string In(bool inFrench, IFormatProvider numbers)
    {
        FormattableString text = inFrench ? french : english;
        return string.Format(numbers, text.Format, Array.ConvertAll(text.GetArguments(), part => part is Phrase inner ? inner.In(inFrench, numbers) : part));
    }

    /// <summary>The English text.</summary>
    public override string ToString() => In(inFrench: false, CultureInfo.InvariantCulture);

    private static FormattableString Literal(string text) => FormattableStringFactory.Create("{0}", text);
}
