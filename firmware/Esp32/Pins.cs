using PumpController.Protocol;

namespace PumpController.Esp32;

/// <summary>The reference controller's pins and bus addresses, for an ESP32-WROVER-E. hardware/pins.md is made from this file.</summary>
internal static class Pins
{
    public const int EmergencyStopHealthy = 4;
    public const int PowerHealthy = 13;
    public const int FlowPulses = 14;

    public const int WatchdogFeed = 23;
    public const int LineContactor = 25;
    public const int Healthy = 26;

    /// <summary>Low, or undriven, holds every card in reset. A card would otherwise keep its relays through the processor's reset.</summary>
    public const int CardsEnable = 27;

    /// <summary>The bus that the scan uses.</summary>
    public const int CardBus = 1;

    public const int CardData = 21;
    public const int CardClock = 22;

    public const int LoopBus = 2;
    public const int LoopData = 18;
    public const int LoopClock = 19;

    /// <summary>The station's card. Pump N's is at this address plus N.</summary>
    public const int StationCard = 0x20;

    /// <summary>The card of the emergency key, the display's button and the station's spare points.</summary>
    public const int PanelCard = 0x27;

    public const int SpeedChip = 0x60;

    /// <summary>The display's PCF8574, on the loops' bus.</summary>
    public const int Display = 0x27;

    /// <summary>
    /// Only strapping pins are left for RS-485. Each is wired so that it is at its usual level at a reset.
    /// </summary>
    public const int BusTransmit = 5;

    public const int BusReceive = 15;
    public const int BusDirection = 2;

    /// <summary>The bus of the speed references of pumps 1 to 3, then of pumps 4 to 6.</summary>
    public static readonly int[] SpeedBuses = { CardBus, LoopBus };

    public static readonly int[] ConverterBuses = { LoopBus, LoopBus, LoopBus, CardBus, CardBus, CardBus };
    public static readonly int[] ConverterAddresses = { 0x48, 0x49, 0x4A, 0x48, 0x49, 0x4A };

    /// <summary>The channels of each converter, from AIN0 up. The last three serve pumps 4 to 6.</summary>
    public static readonly int[][] ConverterChannels =
    {
        new[] { Channel.SuctionLevel, Channel.SuctionHead, Channel.MainHead, Channel.Flow },
        new[] { Channel.FarLevel, Channel.VesselAir },
        new[] { Of(1, Channel.PumpHead), Of(2, Channel.PumpHead), Of(3, Channel.PumpHead) },
        new[] { Of(4, Channel.PumpHead), Of(4, Channel.MotorCurrent), Of(4, Channel.ValvePosition) },
        new[] { Of(5, Channel.PumpHead), Of(5, Channel.MotorCurrent), Of(5, Channel.ValvePosition) },
        new[] { Of(6, Channel.PumpHead), Of(6, Channel.MotorCurrent), Of(6, Channel.ValvePosition) },
    };

    /// <summary>The inputs of the processor's own converter, as the runtime numbers them. They are not GPIO numbers.</summary>
    public static readonly int[] AdcInputs = { 0, 3, 4, 5, 6, 7 };

    /// <summary>The channel on each of them. It is too coarse for a pressure or a level.</summary>
    public static readonly int[] AdcChannels =
    {
        Of(1, Channel.MotorCurrent), Of(1, Channel.ValvePosition),
        Of(2, Channel.MotorCurrent), Of(2, Channel.ValvePosition),
        Of(3, Channel.MotorCurrent), Of(3, Channel.ValvePosition),
    };

    private static int Of(int pump, int channel) => channel + (pump - 1) * Channel.PerPump;
}
