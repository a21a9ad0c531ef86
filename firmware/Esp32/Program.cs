using System;
using System.Threading;
using nanoFramework.Runtime.Native;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Esp32;

/// <summary>Wires the firmware to the reference controller, and gives each of its jobs a thread.</summary>
public static class Program
{
    private const int ReportMs = 5000;
    private const int FirstSamplesMs = 500;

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
        var runtime = new BoardRuntime(board, OpenPanel(board), samples, flash, config, new MqttTransport(config), DrawRandom());

        for (int i = 0; i < Pins.ConverterChannels.Length; i++)
        {
            var chip = new Ads1115Chip(Pins.ConverterBuses[i], Pins.ConverterAddresses[i]);
            Worker.Start("converter", ThreadPriority.Normal, new Converter(chip, Pins.ConverterChannels[i], board, samples).Poll);
        }

        Worker.Start("adc", ThreadPriority.Normal, new AdcLoops(board, samples, config).Poll);
        Thread.Sleep(FirstSamplesMs);
        Worker.Start("scan", ThreadPriority.Highest, runtime.Scan);
        Worker.Start("service", ThreadPriority.Normal, runtime.Service);
        Worker.Start("link", ThreadPriority.BelowNormal, runtime.PollLink);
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
            cards[i] = new I2cChip(Pins.CardBus, Pins.StationCard + 1 + i);
        }

        IChip[] speeds = { new I2cChip(Pins.SpeedBuses[0], Pins.SpeedChip), new I2cChip(Pins.SpeedBuses[1], Pins.SpeedChip) };
        return new Panel(board, new I2cChip(Pins.CardBus, Pins.StationCard), cards, speeds);
    }

    // Without a seed, the runtime draws from the chip's hardware generator.
    private static long DrawRandom()
    {
        byte[] bytes = new byte[8];
        new Random().NextBytes(bytes);
        return Bytes.GetLong(bytes, 0);
    }
}
