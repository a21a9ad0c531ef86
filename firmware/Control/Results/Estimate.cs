namespace PumpController.Control.Results;

/// <summary>What the water is doing. Estimation writes it.</summary>
internal sealed class Estimate
{
    public readonly FlowEstimate Flow = new();
    public readonly SuctionEstimate Suction = new();
    public readonly SurgeEstimate Surge = new();
    public readonly FarTankEstimate FarTank = new();
    public readonly HeadEstimate Head = new();
    public readonly PumpEstimate[] Pumps;

    /// <summary>The valve of the gravity main into the station's tank, if there is one.</summary>
    public readonly ValveEstimate? Inlet;

    /// <summary>Null unless the station empties a wet well.</summary>
    public WellEstimate? Well;

    /// <summary>The closed zone whose pressure the station holds, if there is one.</summary>
    public ZoneEstimate? Zone;

    /// <summary>The transmitters that the others contradict, with a bit for each channel.</summary>
    public int SetAside;

    public Estimate(PumpEstimate[] pumps, ValveEstimate? inlet)
    {
        Pumps = pumps;
        Inlet = inlet;
    }
}

/// <summary>The flow of all pumps together, and what the pumps were doing as this scan began.</summary>
internal sealed class FlowEstimate
{
    /// <summary>Whether the meter shows less than the pumps would pass at their rises if all were sound.</summary>
    public bool FallsShort;

    /// <summary>Whether the pumps' own instruments show water that does not reach the meter.</summary>
    public bool GoesAstray;

    public int MotorsOn;

    /// <summary>How many pumps are opening, running or closing.</summary>
    public int Delivering;

    /// <summary>Of unlike pumps: a bit for each of those.</summary>
    public int DeliveringSet;

    /// <summary>Of unlike pumps: what that set passes fully open.</summary>
    public int FullSetMlPerS;

    /// <summary>Whether a pump is starting or stopping.</summary>
    public bool Moving;

    /// <summary>Whether a pump that cannot be throttled runs up or down, and so passes an unknown flow.</summary>
    public bool Ramping;

    /// <summary>Whether water runs back through a stopped pump. It passes the others, but not the meter.</summary>
    public bool Recirculating;

    /// <summary>What the pumps should give, at their present strokes, into a sound main.</summary>
    public int ExpectedMlPerS;

    /// <summary>By the meter, less its zero error, or else by the pumps' own instruments and strokes.</summary>
    public int TotalMlPerS;

    /// <summary>Whether the meter shows water running back, by more than it may be out.</summary>
    public bool Backwards;

    /// <summary>The least volume that the pumps' own instruments show for this scan, to check a pulse meter by.</summary>
    public long ShownVolumeMl;
}

/// <summary>The water's state at one pump.</summary>
internal sealed class PumpEstimate
{
    public readonly ValveEstimate? Valve;

    /// <summary>The flow that fits all the evidence best.</summary>
    public int FlowMlPerS;

    /// <summary>
    /// The least flow that the evidence allows. A bound is enough to stop a pump in order, not to trip it.
    /// </summary>
    public int FlowLowMlPerS;

    /// <summary>The most flow that an instrument claims for it.</summary>
    public int FlowHighMlPerS;

    /// <summary>
    /// The flow that the meter shows it to pass even if the others pass all that they can; 0 with no meter.
    /// </summary>
    public int MeteredMlPerS;

    /// <summary>The flow that its own instruments vouch for.</summary>
    public int ShownMlPerS;

    /// <summary>The head across the pump. It means something only while the pump's transducer is usable.</summary>
    public int RiseMm;

    /// <summary>Whether the pump's head is as high as the main's.</summary>
    public bool LiftsCheckValve;

    public PumpEstimate(ValveEstimate? valve) => Valve = valve;
}

/// <summary>The water that the pumps draw from.</summary>
internal sealed class SuctionEstimate
{
    /// <summary>Whether a probe or a transducer shows the suction.</summary>
    public bool Known;

    /// <summary>Whether there is evidence good enough to start a pump on.</summary>
    public bool Proved;

    /// <summary>Whether the probe, the transducer and the float contradict each other just now.</summary>
    public bool Disagrees;

    public bool BelowFloat;

    /// <summary>The depth of water, from the probe or else from the pressure.</summary>
    public int LevelMm;

    /// <summary>The head at the pumps' inlets.</summary>
    public int HeadMm;

    /// <summary>How much higher or lower it may be while no instrument shows it.</summary>
    public int UnseenMm;

    /// <summary>The head that the inlets would have if the pipe lost nothing.</summary>
    public int StillHeadMm;

    /// <summary>What the suction loses at the present flow beyond a clean pipe's loss, if that is positive.</summary>
    public int BlockageMm;

    public int AvailableMm;

    /// <summary>The NPSH required by the pump that needs most.</summary>
    public int RequiredMm;

    /// <summary>
    /// The NPSH margin by the instruments that show least: at the present flow, or at rest as predicted after a start.
    /// </summary>
    public int MarginMm;

    /// <summary>
    /// The NPSH available by the instruments that show most. It is worked out only when the margin is small.
    /// </summary>
    public int AvailableHighMm;

    /// <summary>Likewise, the NPSH required by the instruments that show least flow.</summary>
    public int RequiredLowMm;

    /// <summary>Likewise, the depth of water by the instruments that show most.</summary>
    public int LevelHighMm;
}

/// <summary>The head in the main, and where it is heading in the surge band.</summary>
internal sealed class HeadEstimate
{
    /// <summary>
    /// The least head that the main's transducer or a wide-open pump's shows. The first must be usable.
    /// </summary>
    public int LowMm;

    /// <summary>The most that either shows.</summary>
    public int HighMm;

    /// <summary>Whether a wide-open pump's transducer checks the main's just now.</summary>
    public bool Witnessed;

    /// <summary>Whether the head is known well enough to pace a stroke by.</summary>
    public bool Paces;

    /// <summary>
    /// The share of the band, in percent, that the head would reach if the flow rose for another moment.
    /// </summary>
    public int RisePercent;

    /// <summary>The same below static head, if the flow fell for another moment.</summary>
    public int FallPercent;

    public bool OutsideBand;

    /// <summary>The least by which the head is above static head; 0 until the station has rested.</summary>
    public int AboveStaticMm;

    /// <summary>Whether the station rests on a calm main, so that the transducer shows the far tank's level.</summary>
    public bool AtRest;
}

/// <summary>Whether the water in the main has stopped swinging. A boot counts as a trip.</summary>
internal sealed class SurgeEstimate
{
    /// <summary>How far a trip must have moved the head, while the transducer has yet to show that much.</summary>
    public int UnseenSwingMm;

    /// <summary>The time since a motor last went off with water moving.</summary>
    public int SinceTripMs;

    /// <summary>The time since a pump last started, stopped, stroked or tripped.</summary>
    public int SinceMoveMs;

    /// <summary>The time for which the head has not been shown to be steady.</summary>
    public int UnsteadyMs;

    /// <summary>Whether a pump may start.</summary>
    public bool Calm;

    /// <summary>Whether a trip's surge has yet to die down.</summary>
    public bool Surging = true;
}

/// <summary>The tank that the pumps fill.</summary>
internal sealed class FarTankEstimate
{
    /// <summary>Whether <see cref="LevelMm"/> is to be followed.</summary>
    public bool LevelKnown;

    public int LevelMm;
    public bool AboveHighFloat;
    public bool BelowLowFloat;

    /// <summary>Whether the level and the floats have contradicted each other for some time.</summary>
    public bool Disagrees;
}

/// <summary>Where a motorised valve is, and how it has followed its relays.</summary>
internal class ValveEstimate
{
    /// <summary>The share of its stroke time for which a slow valve must be driven to be shut from anywhere.</summary>
    public const int FirstSeatingPercent = 125;

    /// <summary>From shut, as the actuator's running time.</summary>
    public int PositionMs;

    /// <summary>The same, of <see cref="Protocol.Limits.FullTravel"/>.</summary>
    public int Travel;

    public bool IsShut;
    public bool IsOpen;

    /// <summary>+1 while the actuator is driven open, -1 while it is driven shut, else 0.</summary>
    public int Direction;

    /// <summary>The direction of the latest pulse.</summary>
    public int LastDirection;

    /// <summary>The length of the latest pulse.</summary>
    public int OnMs;

    /// <summary>The rest since that pulse.</summary>
    public int OffMs;

    /// <summary>How long it has been driven beyond its reckoned end.</summary>
    public int OverrunMs;

    /// <summary>Whether a sound transmitter checks the position.</summary>
    public bool Measured;

    /// <summary>Whether it has been shut since the boot. Until then, the reckoning may be out by a stroke.</summary>
    public bool HasBeenShut;

    /// <summary>Counts the times that the valve has turned out to be far from where it was reckoned to be.</summary>
    public int Relocations;

    /// <summary>True for one scan each time that it is found not to follow.</summary>
    public bool Stuck;

    /// <summary>Whether a limit switch disagrees with both the reckoning and the transmitter.</summary>
    public bool SwitchWrong;

    /// <summary>In the scan in which one unbroken run from end to end arrives: its time, negative if it shut.</summary>
    public int TimedMs;
}
