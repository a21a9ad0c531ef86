using PumpController.Esp32;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <param name="Pin">On a card, 0 to 7 are A0 to A7, and 8 to 15 are B0 to B7.</param>
internal sealed record Wire(int Bit, int Pin, string Meaning);

/// <summary>The reference controller's terminals. The simulated cabinet is wired from these lists, and hardware/pins.md is written from them.</summary>
internal static class Terminals
{
    public static readonly Wire[] StationContacts =
    [
        new(StationContact.ResetButton, 0, "Reset button: pressed"),
        new(StationContact.Remote, 1, "Local/Remote selector: at Remote"),
        new(StationContact.CommissioningKey, 2, "Commissioning key: turned"),
        new(StationContact.SuctionAboveFloat, 3, "Suction tank's low float: water above it"),
        new(StationContact.FarBelowHighFloat, 4, "Far tank's high float: water below it"),
        new(StationContact.FarBelowLowFloat, 5, "Far tank's low float: water below it"),
        new(StationContact.DownstreamReady, 6, "Next station: can take water"),
        new(StationContact.InletOpen, 8, "Inlet valve: fully open"),
        new(StationContact.InletShut, 9, "Inlet valve: fully shut"),
        new(StationContact.WellBelowHighFloat, 14, "Wet well's high float: water below it"),
    ];

    public static readonly Wire[] StationRelays =
    [
        new(StationRelay.Compressor, 10, "Vessel's compressor"),
        new(StationRelay.InletOpen, 11, "Inlet valve, open"),
        new(StationRelay.InletClose, 12, "Inlet valve, close"),
        new(StationRelay.Accepting, 13, "Tell the station upstream that this one can take water"),
    ];

    public static readonly Wire[] PanelContacts =
    [
        new(StationContact.EmergencyKey, 0, "Emergency key: turned"),
        new(StationContact.DisplayButton, 1, "Display's button: pressed"),
        .. new[] { 2, 3, 4, 5, 6, 8 }.Select((pin, i) => new Wire(StationContact.Spare1 << i, pin, $"Spare contact {i + 1}")),
    ];

    public static readonly Wire[] PanelRelays =
        [.. Enumerable.Range(0, SpareRelay.Outputs).Select(i => new Wire(StationRelay.Spare1 << i, 11 + i, $"Spare relay {i + 1}"))];

    public static readonly Wire[] PumpSpares =
        [new(PumpContact.Spare1, 6, "Spare contact 1"), new(PumpContact.Spare2, 11, "Spare contact 2")];

    public static readonly Wire[] PumpContacts =
    [
        new(PumpContact.Hand, 0, "Selector: at Hand"),
        new(PumpContact.Auto, 1, "Selector: at Auto"),
        new(PumpContact.Running, 2, "Contactor's auxiliary, or starter's run relay: running"),
        new(PumpContact.OverloadHealthy, 3, "Overload relay, or starter's fault relay: healthy"),
        new(PumpContact.ValveOpen, 4, "Discharge valve: fully open"),
        new(PumpContact.ValveShut, 5, "Discharge valve: fully shut"),
    ];

    public static readonly Wire[] PumpRelays =
    [
        new(PumpRelay.Run, 8, "Run"),
        new(PumpRelay.ValveOpen, 9, "Discharge valve, open"),
        new(PumpRelay.ValveClose, 10, "Discharge valve, close"),
    ];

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

        {Table("Terminal | Card pin | Closed when", Rows("X1", 4, StationContacts))}

        Give every card pin that these tables leave out a 10 kΩ resistor to ground. The firmware drives such pins low, but they are inputs
        after a reset, and a changing level on A7 or B7 can then corrupt the bus.

        ## X2: the station's relays

        Each terminal is a pair: a normally open contact. X2:1 and X2:2 are driven by the ESP32, above.
        The coils of the two inlet valve relays are on the VALVES rail, and all others on the RELAYS rail.

        {Table("Terminal | Card pin | Closes to", Rows("X2", 3, StationRelays))}

        ## X3: 4-20 mA loops

        Each terminal is a pair: fused 24 V out, and the loop's return.

        {Table("Terminal | Signal | Converter", Enumerable.Range(0, Channel.Count).Select(channel => $"X3:{channel + 1} | {Loop(channel)} | {ConverterOf(channel)}"))}

        ## X4: the panel card

        It is at 0x{Pins.PanelCard:X2} on bus {Pins.CardBus}. Only a station with an emergency key, a display or spare points of its own needs it.

        {Table("Terminal | Card pin | Closed when", Rows("X4", 1, PanelContacts))}

        {Table("Terminal | Card pin | Closes to", Rows("X4", 9, PanelRelays))}

        ## X5: Modbus RTU, and X6: the display

        X5:1 is A (D0, −), X5:2 is B (D1, +) and X5:3 is the line's common. X6 carries 5 V, 3.3 V, SDA, SCL and 0 V to the display,
        whose PCF8574 is at 0x{Pins.Display:X2} on bus {Pins.LoopBus}, behind a buffer.

        ## X11 to X16: pumps 1 to 6

        {Table("Pump | Terminals | Card | Speed reference", Enumerable.Range(1, Limits.MaxPumps).Select(Pump))}

        {Table("Terminal | Card pin | Closed when", Rows("X1n", 1, PumpContacts))}

        The coils of the two valve relays are on the VALVES rail. X1n:10 is the speed reference, 0-10 V for standstill to rated speed.

        {Table("Terminal | Card pin | Closes to", Rows("X1n", 7, PumpRelays))}

        {Table("Terminal | Card pin | Closed when", Rows("X1n", 11, PumpSpares))}

        """;

    private static string Pump(int n) =>
        $"{n} | X1{n} | 0x{Pins.StationCard + n:X2} on bus {Pins.CardBus} | MCP4728 0x{Pins.SpeedChip:X2} on bus {Pins.SpeedBuses[(n - 1) / 3]}, output {"ABC"[(n - 1) % 3]}";

    private static string Loop(int channel) => channel < Channel.PumpHead
        ? StationLoops[channel]
        : $"Pump {(channel - Channel.PumpHead) / Channel.PerPump + 1} {PumpLoops[(channel - Channel.PumpHead) % Channel.PerPump]}";

    private static string ConverterOf(int channel) => Array.FindIndex(Pins.ConverterChannels, channels => channels.Contains(channel)) is >= 0 and int chip
        ? $"ADS1115 0x{Pins.ConverterAddresses[chip]:X2} on bus {Pins.ConverterBuses[chip]}, AIN{Array.IndexOf(Pins.ConverterChannels[chip], channel)}"
        : $"ESP32, GPIO {AdcGpios[Pins.AdcInputs[Array.IndexOf(Pins.AdcChannels, channel)]]}";

    private static IEnumerable<string> Rows(string block, int first, Wire[] wires) =>
        wires.Select((wire, i) => $"{block}:{first + i} | {"AB"[wire.Pin / 8]}{wire.Pin % 8} | {wire.Meaning}");

    private static string Table(string headings, IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend(string.Join(" | ", headings.Split('|').Select(_ => "---"))).Prepend(headings).Select(row => $"| {row} |"));
}
