using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>A test that moves water: so many pumps are started in turn, held, perhaps stepped, and stopped.</summary>
/// <param name="SharePermille">How far along its stroke each is taken.</param>
internal sealed record Manoeuvre(int Pumps, int SharePermille)
{
    /// <summary>Which they are, with a bit for each; 0 where all are alike, and the first ones will do.</summary>
    public int Set { get; init; }

    public int StepPermille { get; init; }

    /// <summary>Whether the technician throttles each pump with its isolating valve.</summary>
    public bool ByHand { get; init; }

    public bool Fills { get; init; }

    /// <summary>The pumps, in the order of their starts.</summary>
    public int[] Order => Set == 0
        ? [.. Enumerable.Range(0, Pumps)]
        : [.. Enumerable.Range(0, Limits.MaxPumps).Where(pump => (Set >> pump & 1) != 0)];

    public static Manoeuvre Of(StationSettings settings, IReadOnlyList<int> pumps, int sharePermille) =>
        new(pumps.Count, sharePermille) { Set = settings.Groups.Length == 0 ? 0 : pumps.Sum(pump => 1 << pump) };

    /// <summary>How long a technician is given to turn an isolating valve by a share of the flow: as long as the pump's minimum flow allows.</summary>
    public static double HandTimeS(StationSettings settings, double share) => Math.Ceiling(Math.Abs(share) * Math.Min(60, settings.MinFlowMs / 2000.0));
}
