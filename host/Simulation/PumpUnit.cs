using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The positions of a pump's selector.</summary>
public enum Selector
{
    Auto,
    Off,
    Hand,
}

/// <summary>One pump of the plant, with its starter, its valve and the faults that they can be given.</summary>
public sealed class PumpUnit
{
    // A drive's own ramp, which limits how fast it follows its reference.
    private const double DriveRampS = 2;

    private readonly Starter _starter;
    private readonly double _softRampS;
    private readonly double _motorW;
    private double _drive;
    private double _energisedS;

    internal PumpUnit(LikePumps group, TransientPump pump, double softRampS)
    {
        (Pump, Model) = (pump, group.Pumps);
        Valve = group.Valve is null ? null : new Actuator(group.Valve, 0);
        (_starter, _softRampS, _motorW) = (group.Pumps.Starter, softRampS, SensorRanges.MotorPowerW(group.Pumps));
    }

    /// <summary>Its hydraulics. Wear, lost prime and a failed check valve are set here.</summary>
    public TransientPump Pump { get; }

    /// <summary>Its curve, its motor and its limits.</summary>
    internal PumpSet Model { get; }

    public Actuator? Valve { get; }

    public Selector Selector { get; set; }

    public bool Welded { get; set; }

    public bool OverloadTripped { get; set; }

    public bool StarterFailed { get; set; }

    /// <summary>The motor's load over what the water asks of it, as with a failing bearing.</summary>
    public double LoadFactor { get; set; } = 1;

    public bool StarterClosed { get; private set; }

    public bool Energised { get; private set; }

    /// <summary>The motor's current over its rated current.</summary>
    public double CurrentShare => !Energised ? 0
        : _starter == Starter.Direct && _energisedS < 1 ? 6
        : SensorRanges.CurrentShare(LoadFactor * Pump.ShaftPowerW / (_motorW * Math.Max(0.1, Pump.Speed)));

    /// <summary>Its share of the site's pump curve while nothing is wrong with it.</summary>
    internal double SoundHeadFactor { get; set; } = 1;

    /// <summary>Whether it runs on welded contacts, against its orders.</summary>
    internal bool Runaway { get; private set; }

    /// <summary>Whether it is kept running, rather than off or on a soft starter's stop ramp.</summary>
    internal bool Driven { get; private set; }

    internal double NpshMarginM => Pump.NpshAvailableM - Pump.NpshRequiredM;

    internal int Contacts =>
        (Selector == Selector.Auto ? PumpContact.Auto : Selector == Selector.Hand ? PumpContact.Hand : 0)
        | (StarterClosed ? PumpContact.Running : 0) | (OverloadTripped ? 0 : PumpContact.OverloadHealthy)
        | (Valve is { OpenSwitch: true } ? PumpContact.ValveOpen : 0) | (Valve is { ShutSwitch: true } ? PumpContact.ValveShut : 0);

    internal void Drive(int relays, int speed, bool lineLive, double valveDrivenS, double seconds)
    {
        bool run = (relays & PumpRelay.Run) != 0 && lineLive && !OverloadTripped && !StarterFailed;
        bool softStopping = _starter == Starter.Soft && _drive > 0 && lineLive && !OverloadTripped && !StarterFailed;

        // Contacts weld while they are closed.
        bool wasClosed = StarterClosed;
        StarterClosed = run || softStopping || Welded && wasClosed;
        Energised = StarterClosed && lineLive;
        Runaway = Energised && Welded && !run;
        Driven = run || Runaway;
        _energisedS = Energised ? _energisedS + seconds : 0;
        _drive = !Energised ? 0
            : Runaway || _starter == Starter.Direct ? 1
            : _starter == Starter.Soft ? Math.Clamp(_drive + (run ? seconds : -seconds) / _softRampS, 0, 1)
            : Math.Min((double)speed / Limits.FullTravel, _drive + seconds / DriveRampS);
        Pump.DriveSpeed = Energised ? _drive : null;
        if (Valve is not null)
        {
            Valve.Run(valveDrivenS);
            Pump.ValveTravel = Valve.DiscTravel;
        }
    }

    /// <summary>Closes the starter for good, whatever it is told.</summary>
    public void RunUncommanded() => Welded = StarterClosed = true;
}
