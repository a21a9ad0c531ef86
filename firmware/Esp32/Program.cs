using System;
using System.Threading;
using nanoFramework.Runtime.Native;
using PumpController.Control.Board;
using PumpController.Drivers;
using PumpController.Drivers.Display;
using PumpController.Drivers.I2c;
using PumpController.Drivers.Loops;
using PumpController.Drivers.Modbus;
using PumpController.Protocol;

namespace PumpController.Esp32;

/// <summary>Wires the firmware to the reference controller, and gives each of its jobs a thread.</summary>
public static class Program
{
    private const int ReportMs = 5000;

    private static readonly I2cBus CardBus = new();
    private static readonly I2cBus LoopBus = new();

    public static void Main()
    {
        try
        {
            Start();
        }
        catch (Exception failure)
        {
            // The watchdog has never been fed, so the outputs have no power. The pause lets a tool replace the application.
            Console.WriteLine("Cannot start: " + failure.Message);
            Thread.Sleep(30_000);
            Power.RebootDevice();
        }

        Thread.Sleep(Timeout.Infinite);
    }

    private static void Start()
    {
        // This comes first, since it drives every output low.
        var board = new Esp32Board();
        var flash = new FileFlash();
        BoardConfig config = BoardConfig.Load(flash);
        var samples = new Samples();
        var transport = new MqttTransport(config, board);
        var runtime = new BoardRuntime(board, OpenPanel(board), samples, flash, config, transport, DrawRandom());
        board.OwnLoops = new AdcLoops(board, samples, config);
        var cycle = new ScanCycle(board, runtime, OpenLoops(board, samples), CardBus, LoopBus);
        var displayBus = new I2cBus();
        var display =
            new PanelDisplay(runtime, flash, new I2cChip(displayBus, new I2cPort(Pins.LoopBus, Pins.Display)));
        var poller = new BusPoller(runtime.Firmware, new Rs485Line(board));
        var server = new ModbusServer(runtime.Firmware, new TcpPort());
        cycle.Attach(display, displayBus);

        Worker.Start("scan", ThreadPriority.Highest, cycle.Turn);
        Worker.Start("service", ThreadPriority.Normal, runtime.Service);
        Worker.Start("link", ThreadPriority.BelowNormal, runtime.PollLink);
        Worker.Start("meters", ThreadPriority.BelowNormal, poller.Turn);
        Worker.Start("server", ThreadPriority.Lowest, () => server.Turn(board.NowMs));
        Worker.Start("display", ThreadPriority.Lowest, () => display.Turn(board.NowMs));
        Worker.Start("report", ThreadPriority.Lowest, () =>
        {
            Console.WriteLine(runtime.Report());
            return ReportMs;
        });
    }

    private static Panel OpenPanel(Esp32Board board)
    {
        var cards = new IChip[Limits.MaxPumps];
        for (int i = 0; i < cards.Length; i++)
        {
            cards[i] = Chip(Pins.CardBus, Pins.StationCard + 1 + i);
        }

        IChip[] speeds = { Chip(Pins.SpeedBuses[0], Pins.SpeedChip), Chip(Pins.SpeedBuses[1], Pins.SpeedChip) };
        return new Panel(board, Chip(Pins.CardBus, Pins.StationCard), cards, speeds)
        {
            Extra = new PanelCard(Chip(Pins.CardBus, Pins.PanelCard)),
        };
    }

    // The binding can spin for a minute on a chip that fails, so it is used only here, while the outputs have no power.
    private static LoopSampler OpenLoops(Esp32Board board, Samples samples)
    {
        var chips = new IChip[Pins.ConverterChannels.Length];
        for (int i = 0; i < chips.Length; i++)
        {
            int bus = Pins.ConverterBuses[i];
            var chip = new Ads1115Chip(Bus(bus), new I2cPort(bus, Pins.ConverterAddresses[i]));
            var converter = new Converter(chip, Pins.ConverterChannels[i], board, samples);
            for (int input = 0; input < Pins.ConverterChannels[i].Length; input++)
            {
                converter.Poll();
            }

            chips[i] = chip;
        }

        return new LoopSampler(chips, Pins.ConverterChannels, board, samples);
    }

    private static I2cChip Chip(int bus, int address) => new(Bus(bus), new I2cPort(bus, address));

    private static I2cBus Bus(int bus) => bus == Pins.CardBus ? CardBus : LoopBus;

    // Without a seed, the runtime draws from the chip's hardware generator.
    private static long DrawRandom()
    {
        byte[] bytes = new byte[8];
        new Random().NextBytes(bytes);
        return Bytes.GetLong(bytes, 0);
    }
}
