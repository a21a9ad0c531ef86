using PumpController.Bench.Documents;
using PumpController.Esp32;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>Writes hardware/pins.md from the pins and the wiring lists.</summary>
internal static class Terminals
{
    /// <summary>The GPIO of each of the runtime's ADC1 inputs.</summary>
    private static readonly int[] AdcGpios = [36, 37, 38, 39, 32, 33, 34, 35];

    private static readonly string[] StationLoops = ["Suction level", "Suction pressure", "Main pressure", "Flow", "Far level", "Vessel level"];
    private static readonly string[] PumpLoops = ["pressure", "motor current", "valve position"];

    public static IReadOnlyList<(int Gpio, string Use, string Signal, string Wiring)> Gpios =>
    [
        (Pins.EmergencyStopHealthy, "input", "ESTOP", "X1:1. Safety relay: closed while healthy"),
        (Pins.PowerHealthy, "input", "POWER", "X1:2. Phase-failure relay: closed while healthy"),
        (Pins.FlowPulses, "input", "PULSES", "X1:3. Flow meter's pulses"),
        (Pins.LineContactor, "output", "LINE", "X2:1. Line contactor"),
        (Pins.Healthy, "output", "HEALTHY", "X2:2. Drops on any fault or alarm"),
        (Pins.WatchdogFeed, "output", "FEED", "The watchdog"),
        (Pins.CardsEnable, "output", "CARDS", "RESET of every card, with 4.7 kΩ to ground"),
        (Pins.CardData, "bus", $"SDA{Pins.CardBus}", "2.2 kΩ to 3.3 V"),
        (Pins.CardClock, "bus", $"SCL{Pins.CardBus}", "2.2 kΩ to 3.3 V"),
        (Pins.LoopData, "bus", $"SDA{Pins.LoopBus}", "2.2 kΩ to 3.3 V"),
        (Pins.LoopClock, "bus", $"SCL{Pins.LoopBus}", "2.2 kΩ to 3.3 V"),
        (Pins.BusTransmit, "serial", "TX", "The RS-485 transceiver's DI"),
        (Pins.BusReceive, "serial", "RX", "Its RO, with 10 kΩ to 3.3 V"),
        (Pins.BusDirection, "serial", "DIR", "Its DE and /RE, with 4.7 kΩ to ground"),
        .. Pins.AdcInputs.Zip(Pins.AdcChannels, (input, channel) => (AdcGpios[input], "analogue", $"LOOP{channel + 1}", $"X3:{channel + 1}. {Loop(channel)}")),
    ];

    public static string Markdown => $"""
        # Pin map and terminal list

        Made from `firmware/Esp32/Pins.cs` by `{Generated.Command}`. The circuits are in [README.md](README.md).

        ## ESP32

        {Table("GPIO | Use | Signal | Goes to", Gpios.OrderBy(pin => pin.Gpio).Select(pin => $"{pin.Gpio} | {pin.Use} | {pin.Signal} | {pin.Wiring}"))}

        ## X1: the station's contacts

        X1:1 to X1:3 go to the ESP32, above. The rest go to the station's card, at 0x{Pins.StationCard:X2} on bus {Pins.CardBus}.

        {Table("Terminal | Card pin | Closed when", Rows("X1", Wiring.StationContacts))}

        Give every card pin that these tables leave out a 10 kΩ resistor to ground. The firmware drives such pins low, but they are inputs
        after a reset, and a changing level on A7 or B7 can then corrupt the bus.

        ## X2: the station's relays

        Each terminal is a pair: a normally open contact. X2:1 and X2:2 are driven by the ESP32, above.
        The coils of the two inlet valve relays are on the VALVES rail, and all others on the RELAYS rail.

        {Table("Terminal | Card pin | Closes to", Rows("X2", Wiring.StationRelays))}

        ## X3: 4-20 mA loops

        Each terminal is a pair: fused 24 V out, and the loop's return.

        {Table("Terminal | Signal | Converter", Enumerable.Range(0, Channel.Count).Select(channel => $"X3:{channel + 1} | {Loop(channel)} | {ConverterOf(channel)}"))}

        ## X4: the panel card

        It is at 0x{Pins.PanelCard:X2} on bus {Pins.CardBus}. Only a station with an emergency key, a display or spare points of its own needs it.

        {Table("Terminal | Card pin | Closed when", Rows("X4", Wiring.PanelContacts))}

        {Table("Terminal | Card pin | Closes to", Rows("X4", Wiring.PanelRelays))}

        ## X5: Modbus RTU, and X6: the display

        X5:1 is A (D0, −), X5:2 is B (D1, +) and X5:3 is the line's common. X6 carries 5 V, 3.3 V, SDA, SCL and 0 V to the display,
        whose PCF8574 is at 0x{Pins.Display:X2} on bus {Pins.LoopBus}, behind a buffer.

        ## X11 to X16: pumps 1 to 6

        {Table("Pump | Terminals | Card | Speed reference", Enumerable.Range(1, Limits.MaxPumps).Select(Pump))}

        {Table("Terminal | Card pin | Closed when", Rows("X1n", Wiring.PumpContacts))}

        The coils of the two valve relays are on the VALVES rail. X1n:10 is the speed reference, 0-10 V for standstill to rated speed.

        {Table("Terminal | Card pin | Closes to", Rows("X1n", Wiring.PumpRelays))}

        {Table("Terminal | Card pin | Closed when", Rows("X1n", Wiring.PumpSpares))}

        """;

    private static string Pump(int n) =>
        $"{n} | X1{n} | 0x{Pins.StationCard + n:X2} on bus {Pins.CardBus} | MCP4728 0x{Pins.SpeedChip:X2} on bus {Pins.SpeedBuses[(n - 1) / 3]}, output {"ABC"[(n - 1) % 3]}";

    private static string Loop(int channel) => channel < Channel.PumpHead
        ? StationLoops[channel]
        : $"Pump {(channel - Channel.PumpHead) / Channel.PerPump + 1} {PumpLoops[(channel - Channel.PumpHead) % Channel.PerPump]}";

    private static string ConverterOf(int channel) => Array.FindIndex(Pins.ConverterChannels, channels => channels.Contains(channel)) is >= 0 and int chip
        ? $"ADS1115 0x{Pins.ConverterAddresses[chip]:X2} on bus {Pins.ConverterBuses[chip]}, AIN{Array.IndexOf(Pins.ConverterChannels[chip], channel)}"
        : $"ESP32, GPIO {AdcGpios[Pins.AdcInputs[Array.IndexOf(Pins.AdcChannels, channel)]]}";

    private static IEnumerable<string> Rows(string block, Wire[] wires) => wires.Select(wire =>
        $"{block}:{wire.Terminal} | {wire.CardPin} | {wire.Name.English}{(wire.Closed.English == "" ? "" : ": ")}{wire.Closed.English}");

    private static string Table(string headings, IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend(string.Join(" | ", headings.Split('|').Select(_ => "---"))).Prepend(headings).Select(row => $"| {row} |"));
}
