using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>
/// A motor that runs uncommanded has a welded contactor, and only the line contactor can stop it. While water moves,
/// that would be a trip. So such a pump is marked as running away, to be stopped in order first.
/// </summary>
internal sealed class WeldDetector
{
    private readonly StationModel _model;

    public WeldDetector(StationModel model) => _model = model;

    /// <summary>Called in each scan in which a pump runs uncommanded, or is being stopped for that.</summary>
    public void Scan(
        Estimate estimate, Permits previousPermits, Roster previousRoster, Motion previousMotion,
        Conditions found)
    {
        found.Report(Reason.ContactorWelded);
        bool lineWillOpen = !previousMotion.LineClosed || previousPermits.Trip != Reason.None;
        for (int i = 0; i < found.Pumps.Length; i++)
        {
            // Once a welded pump is closing, to begin on another would hold the line closed for ever.
            lineWillOpen |= previousMotion.Pumps[i].Runaway && !previousRoster.Pumps[i].Wanted;
        }

        for (int i = 0; i < found.Pumps.Length && !lineWillOpen; i++)
        {
            PumpConditions pump = found.Pumps[i];
            bool waterMoves = estimate.Flow.MotorsOn > 0
                || _model.Pumps[i].ThrottlesByValve && !estimate.Pumps[i].Valve!.IsShut;
            pump.RunsAway = pump.Uncommanded && waterMoves;
            pump.DroppedOut &= !pump.RunsAway;
        }
    }
}
