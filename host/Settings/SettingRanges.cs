using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What a controller can hold of each setting, as limits.</summary>
internal sealed class SettingRanges : ISettingVisitor
{
    private static readonly Phrase Why = new("the controller's range", "la plage de l’automate");

    private readonly List<SettingLimit> _limits = [];

    public static List<SettingLimit> Of(StationSettings settings)
    {
        var ranges = new SettingRanges();
        settings.Visit(ranges);
        return ranges._limits;
    }

    public int Value(int id, string name, int value, int min, int max) => Table(id, name, [value], min, max)[0];

    public int[] Table(int id, string name, int[] values, int min, int max)
    {
        for (int index = 0; index < values.Length; index++)
        {
            var least =
                new SettingLimit("Range", name, Side.AtLeast, min, Why) { Index = index, Breach = Breach.Refusal };
            _limits.AddRange(least, least with { Side = Side.AtMost, Bound = max });
        }

        return values;
    }
}
