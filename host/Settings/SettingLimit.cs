using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench;

/// <summary>On which side of its limit a setting must stay.</summary>
internal enum Side
{
    AtLeast,
    Above,
    AtMost,
    Below,
}

/// <summary>What follows when a setting is beyond a limit.</summary>
internal enum Breach
{
    /// <summary>The station works, but not as the engineer may expect.</summary>
    Remark,

    /// <summary>A design check fails. An engineer can waive it.</summary>
    Failure,

    /// <summary>No station would take the settings.</summary>
    Refusal,
}

/// <summary>One limit on one value of a setting.</summary>
/// <param name="Check">The name by which it is reported and waived.</param>
/// <param name="Why">What the limit is, such as "the depth of R1".</param>
internal sealed record SettingLimit(string Check, string Setting, Side Side, int Bound, Phrase Why)
{
    public int Index { get; init; }

    public Breach Breach { get; init; } = Breach.Failure;

    /// <summary>The setting that the bound comes from, if it comes from one.</summary>
    public string? Other { get; init; }

    private bool IsCeiling => Side is Side.AtMost or Side.Below;

    public bool Allows(int value) => Side switch
    {
        Side.AtLeast => value >= Bound,
        Side.Above => value > Bound,
        Side.AtMost => value <= Bound,
        _ => value < Bound,
    };

    /// <summary>Such as "at most 3 m (the depth of R1)".</summary>
    public string Text(StationSettings settings, Language language)
    {
        string side = Side switch
        {
            Side.AtLeast => language.Pick("at least", "au moins"),
            Side.Above => language.Pick("above", "plus de"),
            Side.AtMost => language.Pick("at most", "au plus"),
            _ => language.Pick("below", "moins de"),
        };
        return $"{side} {SettingField.Named(Setting, settings).Show([Bound], language)} ({Why.Text(language)})";
    }

    public string Finding(StationSettings settings, Language language)
    {
        var field = SettingField.Named(Setting, settings);
        IReadOnlyList<int> values = StationPlan.List(settings).First(line => line.Name == Setting).Values;
        (string label, string value) =
            (field.LabelOf(Index, values.Count, language), field.Show([values[Index]], language));
        string limit = Text(settings, language);
        return language.Pick(
            $"{label} is {value}, and must be {limit}.", $"{label} : {value}, alors qu’il faut {limit}.");
    }

    public string Remedy(StationSettings settings, Language language)
    {
        string own = IsCeiling ? language.Pick("Lower it", "Diminuez cette valeur")
            : language.Pick("Raise it", "Augmentez cette valeur");
        if (Other is null)
        {
            return $"{own}.";
        }

        string other = SettingField.Named(Other, settings).Label.Text(language);
        return IsCeiling
            ? language.Pick($"{own}, or raise “{other}”.", $"{own}, ou augmentez « {other} ».")
            : language.Pick($"{own}, or lower “{other}”.", $"{own}, ou diminuez « {other} ».");
    }
}
