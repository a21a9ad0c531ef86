namespace PumpController.Protocol;

/// <summary>What can be read from a meter or a drive, and the unit that each is scaled to.</summary>
public enum BusQuantity
{
    /// <summary>The station's flow, mL/s.</summary>
    Flow = 0,

    /// <summary>The flow meter's total, L.</summary>
    Total = 1,

    /// <summary>True power, W.</summary>
    Power = 2,

    /// <summary>The meter's count of energy, Wh.</summary>
    Energy = 3,

    /// <summary>Current, mA.</summary>
    Current = 4,

    /// <summary>A drive's fault bits or fault code; 0 while it is healthy.</summary>
    Fault = 5,
}

/// <summary>
/// Numbers the values that can be read over Modbus. The station has every quantity but a fault, and a pump has those
/// from power on.
/// </summary>
public static class BusValue
{
    public const int OfStation = (int)BusQuantity.Fault;
    public const int PerPump = BusQuantity.Fault - BusQuantity.Power + 1;
    public const int Count = OfStation + PerPump * Limits.MaxPumps;

    /// <param name="pump">A pump's index, or -1 for the station.</param>
    public static bool Exists(int pump, BusQuantity quantity) =>
        pump < 0 ? quantity != BusQuantity.Fault : quantity >= BusQuantity.Power;

    public static int Of(int pump, BusQuantity quantity) =>
        pump < 0 ? (int)quantity : OfStation + pump * PerPump + (quantity - BusQuantity.Power);

    public static int PumpOf(int value) => value < OfStation ? -1 : (value - OfStation) / PerPump;

    public static BusQuantity QuantityOf(int value) =>
        value < OfStation ? (BusQuantity)value : BusQuantity.Power + (value - OfStation) % PerPump;

    /// <summary>The <see cref="Channel"/> that it can stand in for, or -1.</summary>
    public static int ChannelOf(int value) => QuantityOf(value) switch
    {
        BusQuantity.Flow => Channel.Flow,
        BusQuantity.Current when value >= OfStation => Channel.MotorCurrent + PumpOf(value) * Channel.PerPump,
        _ => -1,
    };
}
