using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The controller that a plant is wired to: the firmware in this process, or a board on a rig.</summary>
public interface IBenchController
{
    /// <summary>Whether its outputs were dropped or cut short in the last step by a reset, a stall or the watchdog.</summary>
    bool Interrupted { get; }

    /// <summary>Takes the inputs, lets 100 ms pass, and gives the outputs as they are at its terminals.</summary>
    StationOutputs Exchange(StationInputs inputs);

    /// <summary>What it shows of itself, or null while it cannot be heard.</summary>
    StationStatus? Describe();

    /// <summary>Sends a command as a host would. Returns its answer, or null if it gave none.</summary>
    Reason? Command(CommandKind kind, int pump, int value);

    /// <summary>Passes on a fresh value from another station.</summary>
    void Relay(RelayKind kind, int value);

    /// <summary>Resets it, as a dip in its own supply would.</summary>
    void Reset();
}
