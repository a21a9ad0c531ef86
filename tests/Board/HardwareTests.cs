using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using PumpController.Bench.Documents;
using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Esp32;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

public sealed partial class HardwareTests
{
    // Strapping, serial, flash and PSRAM; then the numbers that an ESP32-WROVER-E does not bring out.
    private static readonly int[] Forbidden = [0, 2, 5, 12, 15, 1, 3, 6, 7, 8, 9, 10, 11, 16, 17, 20, 24, 28, 29, 30, 31, 37, 38];

    [Fact]
    public void The_terminal_list_is_the_firmwares() => Generated.Hold("hardware/pins.md", Terminals.Markdown);

    [Fact]
    public void No_pin_is_forbidden_or_used_twice()
    {
        // RS-485 alone may have strapping pins, and only those that do not choose the flash's voltage or the boot
        // loader.
        Assert.Distinct(Terminals.Gpios.Select(pin => pin.Gpio));
        Assert.All(Terminals.Gpios, pin => Assert.True(
            pin.Use == "serial"
                ? pin.Gpio is 2 or 5 or 15
                : pin.Gpio is >= 0 and <= 39 && !Forbidden.Contains(pin.Gpio), pin.Signal));

        // 34 to 39 have no driver and no pull-down, 14 pulses at boot, and the second converter is lost to Wi-Fi.
        Assert.All(Terminals.Gpios.Where(pin => pin.Use != "analogue"), pin => Assert.True(pin.Gpio < 34 && (pin.Use == "input" || pin.Gpio != 14), pin.Signal));
        Assert.All(Pins.AdcInputs, input => Assert.InRange(input, 0, 7));
    }

    [Fact]
    public void Every_channel_has_one_input_and_every_chip_its_own_address()
    {
        Assert.Equal(Enumerable.Range(0, Channel.Count), Pins.ConverterChannels.SelectMany(channels => channels).Concat(Pins.AdcChannels).Order());
        Assert.All(Pins.AdcChannels, channel => Assert.True(channel > Channel.PumpHead && (channel - Channel.PumpHead) % Channel.PerPump != 0, "a pressure or a level"));
        Assert.Distinct(Pins.ConverterBuses.Zip(Pins.ConverterAddresses)
            .Concat(Pins.SpeedBuses.Select(bus => (bus, Pins.SpeedChip)))
            .Concat([(Pins.CardBus, Pins.PanelCard), (Pins.LoopBus, Pins.Display)])
            .Concat(Enumerable.Range(Pins.StationCard, Limits.MaxPumps + 1).Select(address => (Pins.CardBus, address))));
    }

    [Fact]
    public void Each_terminal_is_the_contact_or_relay_that_the_list_says()
    {
        (Processor processor, Expander station, Expander pump) = (new(), new(), new());
        var panel = new Panel(processor, station, [.. Enumerable.Repeat(pump, Limits.MaxPumps)], [new Dac(), new Dac()]);
        var inputs = new StationInputs();
        (int Station, int Pump) Read(int pin)
        {
            station.Contacts = pump.Contacts = 1 << pin;
            panel.Read(inputs, new StationSettings { PumpCount = 1 });
            return (inputs.Contacts, inputs.PumpContacts[0]);
        }

        (int Station, int Pump) Write(int stationRelays, int pumpRelays)
        {
            Read(0);
            Assert.True(panel.Write(new StationOutputs { Relays = stationRelays, PumpRelays = { [0] = pumpRelays } }));
            return (station.Relays << 8, pump.Relays << 8);
        }

        Assert.All(Wiring.StationContacts, wire => Assert.Equal(wire.Bit, Read(wire.Pin).Station));
        Assert.All(Wiring.PumpContacts, wire => Assert.Equal(wire.Bit, Read(wire.Pin).Pump));
        Assert.All(Wiring.StationRelays, wire => Assert.Equal((1 << wire.Pin, 0), Write(wire.Bit, 0)));
        Assert.All(Wiring.PumpRelays, wire => Assert.Equal((0, 1 << wire.Pin), Write(0, wire.Bit)));
        Assert.Equal(AllBits(typeof(StationContact)),
            Wiring.StationContacts.Concat(Wiring.PanelContacts).Sum(wire => wire.Bit) + Panel.DirectContacts);
        Assert.Equal(AllBits(typeof(StationRelay)),
            Wiring.StationRelays.Concat(Wiring.PanelRelays).Sum(wire => wire.Bit) + Panel.DirectRelays);
        Assert.Equal((AllBits(typeof(PumpContact)), AllBits(typeof(PumpRelay))), (Wiring.PumpContacts.Concat(Wiring.PumpSpares).Sum(wire => wire.Bit), Wiring.PumpRelays.Sum(wire => wire.Bit)));
    }

    [SkippableFact]
    public void The_loop_input_is_true_past_21_mA_and_keeps_a_wrong_supply_from_the_converter()
    {
        Action<string, double, double> holds = Simulate("loop-input");

        holds("error_ua", 0, 16);
        holds("burden_v", 0, 7);
        holds("shorted_ma", 22, 33);
        holds("wrong_v", 2.2, 3.3);
        holds("reversed_v", -0.01, 0.01);
        holds("settle_s", 0, 0.05);
    }

    [SkippableFact]
    public void The_watchdog_cuts_the_valves_then_every_relay_and_resets_the_chip_within_the_firmwares_limits()
    {
        Action<string, double, double> holds = Simulate("watchdog");
        const double RelayReleaseS = 0.02;

        holds("boot_v", 0, 0.1);
        holds("fed_v", 23, 24);
        holds("fed_enable_v", 3.2, 3.4);
        holds("gate_s", 3 * Limits.ScanMs / 1000.0, Limits.ValveGateMs / 1000.0 - RelayReleaseS);
        holds("watchdog_s", 0.8 * Limits.WatchdogMs / 1000.0, Limits.WatchdogMs / 1000.0 - RelayReleaseS);
        holds("reset_s", 0.01, 0.5);
        holds("after_v", 0, 0.1);
    }

    private static int AllBits(Type bits) => bits.GetFields().Sum(bit => (int)bit.GetRawConstantValue()!);

    // Gives a check that a measure was made in every run of the netlist, and always lay in a range.
    private static Action<string, double, double> Simulate(string circuit)
    {
        var start = new ProcessStartInfo(Needs.Program("ngspice"), ["-b", Repository.PathTo($"hardware/spice/{circuit}.cir")]) { RedirectStandardOutput = true };
        using Process spice = Process.Start(start)!;
        string text = spice.StandardOutput.ReadToEnd();
        ILookup<string, double> measures = Measure().Matches(text)
            .ToLookup(match => match.Groups[1].Value, match => double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture));
        Assert.DoesNotContain("failed", text);
        return (name, low, high) =>
        {
            Assert.NotEmpty(measures[name]);
            Assert.All(measures[name], value => Assert.InRange(value, low, high));
        };
    }

    [GeneratedRegex(@"^([a-z_]+) += +(\S+)", RegexOptions.Multiline)]
    private static partial Regex Measure();
}
