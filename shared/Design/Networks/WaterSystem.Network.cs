using PumpController.Design.Networks;

namespace PumpController.Design.Systems;

public sealed partial record WaterSystem
{
    /// <summary>The network of the EPANET file that the system names, if any. <see cref="SystemNetwork"/> joins the system's own elements to it.</summary>
    public Network? ImportedNetwork { get; init; }

    /// <summary>That network as its file has it, where the system's own stations replace some of its links.</summary>
    public Network? ModelledNetwork { get; init; }

    /// <summary>The tank whose level each station follows, where that is stated, by the station's name.</summary>
    public IReadOnlyDictionary<string, string>? FarTanks { get; init; }
}
