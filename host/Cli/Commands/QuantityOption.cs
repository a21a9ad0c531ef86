using PumpController.Design;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

internal static class QuantityOption
{
    /// <summary>An option's value, with its unit, in the library's unit.</summary>
    public static double Parse(string option, string text, Dimension dimension) =>
        Quantity.Parse(text, dimension) is var parsed && parsed.IsValid ? parsed.Value : throw new UsageException($"{option}: {parsed.Cause}; {parsed.Fix}");
}
