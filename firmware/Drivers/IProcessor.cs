using PumpController.Control.Board;

namespace PumpController.Drivers;

/// <summary>What the drivers need of the processor, beyond what the station does.</summary>
internal interface IProcessor : IBoard
{
    /// <summary>Samples the loops on the processor's own converter.</summary>
    void SampleOwnLoops();

    /// <summary>Holds every card in reset, which drops its relays, or lets them go.</summary>
    void HoldCards(bool inReset);

    /// <summary>Collects the garbage, which stops every thread. Returns the free bytes of the heap.</summary>
    int Collect();
}
