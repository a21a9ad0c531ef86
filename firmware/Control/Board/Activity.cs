using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>Finds the moments at which the board may stall or reset without moving any water. Use each from one thread.</summary>
internal sealed class Activity
{
    private readonly IStation _station;
    private readonly StationStatus _status = new();

    public Activity(IStation station) => _station = station;

    /// <summary>Whether every pump and valve is at rest, and no pump that could start is wanted.</summary>
    public bool IsIdle()
    {
        StationStatus status = _status;
        _station.Describe(status);
        bool busy = status.Commissioning || (status.Relays & (StationRelay.InletOpen | StationRelay.InletClose)) != 0;
        for (int i = 0; i < status.PumpCount; i++)
        {
            // A demand that only a person can meet must not keep the alarm from reaching one.
            PumpStatus pump = status.Pumps[i];
            bool fit = (status.Faults & Faults.StationStops) == 0 && (pump.Faults & Faults.Pump) == 0;
            bool wanted = pump.Mode is PumpMode.Hand or PumpMode.RemoteRun || pump.Mode == PumpMode.Auto && status.PumpsWanted > 0;

            // After an emergency stop, a pump waits for its valve for as long as the actuator has no power.
            busy |= pump.Step is not (PumpStep.Stopped or PumpStep.Securing) || pump.Relays != 0 || fit && wanted;
        }

        return !busy;
    }
}
