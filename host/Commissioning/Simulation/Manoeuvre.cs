using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>A test that moves water: so many pumps are started in turn, held, perhaps stepped, and stopped.</summary>
/// <param name="SharePermille">How far along its stroke each is taken.</param>
internal sealed record Manoeuvre(int Pumps, int SharePermille)
{
    public int StepPermille { get; init; }

    /// <summary>Whether the technician throttles each pump with its isolating valve.</summary>
    public bool ByHand { get; init; }

    public bool Fills { get; init; }

    /// <summary>How long a technician is given to turn an isolating valve by a share of the flow: as long as the pump's minimum flow allows.</summary>
    public static double HandTimeS(StationSettings settings, double share) => Math.Ceiling(Math.Abs(share) * Math.Min(60, settings.MinFlowMs / 2000.0));
}
