using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// Decides from the plant's true state when a failure moves water, and when a pump has to be cut. A failure counts only
/// if the scenario names its exemption.
/// </summary>
internal sealed class Excuses(StationPlan plan, Plant plant, SurgeBand band, IReadOnlyList<Exemption> named)
{
    // How long a controller may take to act on something that has already passed.
    private const double MemoryS = 15;

    // Below this share of a pump's minimum flow, the water is as good as still.
    private const double StillShare = 0.05;

    private readonly int _named = named.Aggregate(0, (mask, exemption) => mask | 1 << (int)exemption);
    private readonly double _stillM3PerS =
        StillShare * (plant.Site.Station?.Groups.Min(group => group.Pumps.MinFlowM3PerS) ?? 0);
    private Exemption _interruption;
    private double _interruptedAtS = double.MinValue;
    private double _overpressureAtS = double.MinValue;
    private double _suctionFailedAtS = double.MinValue;

    /// <summary>Whether the vessel has lost air that has not been put back.</summary>
    public bool AirTaken { get; set; }

    /// <summary>Whether two transducers are made to show more than the pipe may bear.</summary>
    public bool OverpressureShown { get; set; }

    /// <summary>Something sudden happens to a pump. It moves water only if that pump passes some, or can now.</summary>
    public void Strike(Exemption exemption, PumpUnit unit)
    {
        bool canFlow = unit is { Energised: true, Valve: null or { Travel: > 0 } };
        UpsetIf(canFlow || Math.Abs(unit.Pump.FlowM3PerS) > _stillM3PerS, exemption);
    }

    /// <summary>The scenario is about to take the outputs away from the controller.</summary>
    public void Interrupt(Exemption exemption) => (_interruption, _interruptedAtS) = (exemption, plant.TimeS);

    /// <summary>The suction is failing in a way that nothing could show beforehand.</summary>
    public void SuctionFails() => _suctionFailedAtS = plant.TimeS;

    /// <summary>Looks, every scan, for failures that go on moving the water.</summary>
    public void Watch(SimulatedStation station, PumpRecord[] pumps)
    {
        if (plant.InletValve is not null && LostControl(station) is { } lost && IsNamed(lost))
        {
            band.UpsetInlet();
        }

        if (plant.Outlet is not { } outlet)
        {
            return;
        }

        // The band is that of a full main with an open end.
        if (outlet.FilledFraction < 1 || outlet.EndValveTravel < 1 || plant.ZoneHasDrained)
        {
            band.Upset();
        }

        UpsetIf(plant.BurstShare > 0, Exemption.Burst);
        bool overpressure =
            OverpressureShown || plant.HeadM * 1000 > plan.Settings.HighHeadMm - plan.Settings.HeadToleranceMm;
        _overpressureAtS = overpressure ? plant.TimeS : _overpressureAtS;
        foreach (PumpRecord record in pumps)
        {
            (PumpUnit unit, TransientPump pump) = (record.Unit, record.Unit.Pump);
            bool flows = pump.FlowM3PerS > _stillM3PerS;
            bool slows = (pump.DriveSpeed ?? 0) < record.LastDriveSpeed;
            UpsetIf(pump.FlowM3PerS < -_stillM3PerS && pump.CheckValveFailed, Exemption.Valve);
            UpsetIf(flows && slows && unit.Valve is { Stuck: true }, Exemption.Valve);
            UpsetIf(flows && OverpressureShown, Exemption.Valve);
            UpsetIf(flows && unit.Runaway, Exemption.Motor);
        }
    }

    /// <summary>With no valve or drive, the vessel's air is all that softens a start or a stop.</summary>
    public void PumpSwitches() => UpsetIf(AirTaken && plan.Settings.Shaping == Shaping.None, Exemption.Valve);

    /// <summary>A pump ceases to be driven. Says whether a failure did that, or left no gentler way.</summary>
    public bool Forced(SimulatedStation station, PumpRecord record, PumpRecord[] pumps)
    {
        PumpUnit unit = record.Unit;
        bool flowed = record.LastFlowM3PerS > _stillM3PerS;
        bool forced = false;
        void Because(bool holds, Exemption exemption)
        {
            forced |= holds && IsNamed(exemption);
            UpsetIf(holds && flowed, exemption);
        }

        if (LostControl(station) is { } lost)
        {
            Because(true, lost);
        }

        Because(unit.OverloadTripped || unit.StarterFailed || unit.Welded, Exemption.Motor);
        Because(pumps.Any(other => other.Unit.Welded && IsInDanger(other)), Exemption.Motor);
        Because(plant.Panel.Trips(Array.IndexOf(pumps, record)), Exemption.Motor);
        Because(unit.Pump.HeadFactor == 0, Exemption.Suction);
        Because(unit.Pump.HeadFactor is > 0 and <= PlantFaults.ReversedHeadShare, Exemption.Motor);
        Because(IsRecent(_suctionFailedAtS) && pumps.Any(other => IsRecent(other.NearNpshAtS)), Exemption.Suction);
        Because(unit.Valve is { Stuck: true } || IsRecent(_overpressureAtS), Exemption.Valve);
        Because(plant.OutletTravel < 1 && plan.Settings.Shaping == Shaping.None, Exemption.Valve);
        Because(plant.BurstShare > 0, Exemption.Burst);

        // An exempt swing can take a pump's NPSH, or draw water through one that has all but stopped.
        if (band.Exempt && (pumps.Any(other => IsRecent(other.NearNpshAtS)) || !CouldLift(record)))
        {
            band.Upset();
            return true;
        }

        return forced;
    }

    private Exemption? LostControl(SimulatedStation station) =>
        !plant.PowerOn ? Exemption.Power
        : plant.EmergencyStop ? Exemption.EmergencyStop
        : IsRecent(_interruptedAtS) && station.Controller is not SimulatedBoard { Running: true } ? _interruption
        : null;

    // Only the line contactor can stop a welded motor, and it stops them all.
    private bool IsInDanger(PumpRecord record) =>
        IsRecent(record.NearNpshAtS) || record.DryS > 0
            || record.LowFlowS > 0.75 * record.Unit.Model.MinFlowTimeS;

    private bool CouldLift(PumpRecord record)
    {
        PumpSet set = record.Unit.Model;
        double riseM = record.Unit.Pump.HeadFactor * set.Curve.HeadM(0.5 * set.MinFlowM3PerS,
            Math.Max(0.01, record.LastDriveSpeed));
        return plant.Site.Tank.FloorM + plant.Tank.LevelM + riseM > band.StaticM;
    }

    private bool IsRecent(double timeS) => plant.TimeS - timeS < MemoryS;

    private bool IsNamed(Exemption exemption) => (_named >> (int)exemption & 1) != 0;

    private void UpsetIf(bool movesWater, Exemption exemption)
    {
        if (movesWater && IsNamed(exemption))
        {
            band.Upset();
        }
    }
}
