namespace PumpController.Protocol;

/// <summary>What energises a spare relay.</summary>
public enum RelaySource
{
    /// <summary>A pump delivers, with its starter closed.</summary>
    Pumping = 0,

    /// <summary>Any fault or alarm stands.</summary>
    Alarm = 1,

    /// <summary>A fault stands that stops a pump.</summary>
    Fault = 2,
}

/// <summary>One row of <see cref="StationSettings.SpareRelays"/>.</summary>
public sealed class SpareRelay
{
    public const int Outputs = 4;
    public const int Columns = 3;

    /// <summary>The <see cref="StationRelay"/> bits of all the outputs.</summary>
    public const int Bits = (StationRelay.Spare1 << Outputs) - StationRelay.Spare1;

    /// <summary>Which spare output it is, from 0.</summary>
    public int Output;

    public RelaySource Source;

    /// <summary>The index of the one pump that it follows, or -1 for the whole station.</summary>
    public int Pump;

    /// <summary>Its <see cref="StationRelay"/> bit.</summary>
    public int Bit => StationRelay.Spare1 << Output;

    public static SpareRelay[] In(StationSettings settings)
    {
        int[] table = settings.SpareRelays;
        var relays = new SpareRelay[table.Length / Columns];
        for (int row = 0, at = 0; row < relays.Length; row++, at += Columns)
        {
            relays[row] = new SpareRelay
            {
                Output = table[at],
                Source = (RelaySource)table[at + 1],
                Pump = table[at + 2] - 1,
            };
        }

        return relays;
    }

    public int[] ToRow() => new[] { Output, (int)Source, Pump + 1 };
}
