using PumpController.Design.Networks;

namespace PumpController.Design.Systems;

public sealed partial record WaterSystem
{
    /// <summary>The network of the EPANET file that the system names, if any. <see cref="SystemNetwork"/> joins the system's own elements to it.</summary>
    public Network? ImportedNetwork { get; init; }
}
