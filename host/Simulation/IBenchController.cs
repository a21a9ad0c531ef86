using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The controller that a plant is wired to: the firmware in this process, or a board on a rig.</summary>
public interface IBenchController
{
    /// <summary>Whether its outputs were dropped or cut short in the last step by a reset, a stall or the watchdog.</summary>
    bool Interrupted { get; }

    /// <summary>How long its valve relays were on in the last step, where that is measured more finely than a step.</summary>
    ValveTimes? MeasuredValveTimes => null;

    /// <summary>Takes the inputs, lets 100 ms pass, and gives the outputs as they are at its terminals.</summary>
    StationOutputs Exchange(StationInputs inputs);

    /// <summary>What it shows of itself, or null while it cannot be heard.</summary>
    StationStatus? Describe();

    /// <summary>Sends a command as a host would. The plant must keep running until the answer comes, which is null if there is none.</summary>
    Task<Reason?> CommandAsync(CommandKind kind, int pump, int value);

    /// <summary>Sends a command, and gives its answer if that comes at once, as a simulated board's does.</summary>
    Reason? Command(CommandKind kind, int pump, int value) =>
        CommandAsync(kind, pump, value) is { IsCompletedSuccessfully: true } answered ? answered.Result : null;

    /// <summary>Passes on a fresh value from another station.</summary>
    void Relay(RelayKind kind, int value);

    /// <summary>Resets it, as a dip in its own supply would.</summary>
    void Reset();
}

/// <summary>How long each valve was driven in one step, in seconds: positive to open. The inlet valve's comes after the pumps'.</summary>
/// <param name="ToleranceS">How far the edges of that step may be out.</param>
public sealed record ValveTimes(double[] DrivenS, double ToleranceS)
{
    public const int Inlet = Limits.MaxPumps;

    /// <summary>The measured time, or else the whole step in the direction that the relays show.</summary>
    internal static double Of(ValveTimes? measured, StationOutputs outputs, int valve)
    {
        (int relays, int open, int close) = RelaysOf(outputs, valve);
        return measured?.DrivenS[valve] ?? Plant.ScanS * (((relays & open) != 0 ? 1 : 0) - ((relays & close) != 0 ? 1 : 0));
    }

    internal static (int Relays, int Open, int Close) RelaysOf(StationOutputs outputs, int valve) => valve == Inlet
        ? (outputs.Relays, StationRelay.InletOpen, StationRelay.InletClose)
        : (outputs.PumpRelays[valve], PumpRelay.ValveOpen, PumpRelay.ValveClose);
}
