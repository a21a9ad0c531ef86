namespace PumpController.Protocol;

/// <summary>The numbers of the analogue inputs, and the unit that each is scaled to.</summary>
public static class Channel
{
    /// <summary>Depth of water, mm.</summary>
    public const int SuctionLevel = 0;

    /// <summary>Head at the pumps' inlets, mm above datum.</summary>
    public const int SuctionHead = 1;

    /// <summary>Head at the start of the main, mm above datum.</summary>
    public const int MainHead = 2;

    /// <summary>The pumps' flow together, before the vessel, mL/s.</summary>
    public const int Flow = 3;

    /// <summary>Depth of water, mm.</summary>
    public const int FarLevel = 4;

    /// <summary>The share of the vessel's shell that is air, ‰.</summary>
    public const int VesselAir = 5;

    /// <summary>The first pump's head at its own flange, mm above datum. Add <see cref="PerPump"/> for each further pump.</summary>
    public const int PumpHead = 6;

    /// <summary>The first motor's current, ‰ of rated.</summary>
    public const int MotorCurrent = 7;

    /// <summary>The first valve's travel, of <see cref="Limits.FullTravel"/>.</summary>
    public const int ValvePosition = 8;

    public const int PerPump = 3;

    /// <summary>The channels that came after release 0.2.0 start here, after the last pump's.</summary>
    public const int FirstLater = PumpHead + PerPump * Limits.MaxPumps;

    public const int Count = FirstLater;
}
