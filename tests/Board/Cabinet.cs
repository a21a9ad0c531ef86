using PumpController.Bench;
using PumpController.Bench.Documents;
using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Control.Link;
using PumpController.Drivers;
using PumpController.Drivers.Display;
using PumpController.Drivers.I2c;
using PumpController.Drivers.Loops;
using PumpController.Esp32;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>The board's whole logic on simulated chips, wired to a plant as the terminal list says.</summary>
internal sealed class Cabinet : ILinkTransport
{
    private readonly Samples _samples = new();
    private readonly StationInputs _field = new();
    private readonly StationOutputs _terminals = new();
    private readonly ScanCycle _cycle;
    private readonly PanelDisplay _display;
    private readonly BoardConfig _config;
    private readonly bool _hasDrive;

    public Cabinet(StationPlan plan, BoardConfig? config = null, MemoryFlash? flash = null, long nowMs = 0)
    {
        Processor.NowMs = nowMs;
        Plant = new Plant(Plans.Calling(plan), plan.Settings);
        Plant.HoldLevels();
        Flash = flash ?? MemoryFlash.With(plan.Encoded);
        (_config, _hasDrive) = (config ?? new BoardConfig(), plan.Settings.HasDrive);
        Adcs = [.. Pins.ConverterChannels.Select(_ => new Adc(Processor))];
        (CardWires, LoopWires) = (new Wires(Processor), new Wires(Processor));
        (Processor.Cards, Processor.OwnLoops) = ([StationCard, ExtraCard, .. PumpCards], SampleOwnLoops);

        (I2cBus cardBus, I2cBus loopBus) = (new(), new());
        IChip On(int bus, Chip chip)
        {
            chip.Wires = bus == Pins.CardBus ? CardWires : LoopWires;
            return new I2cChip(bus == Pins.CardBus ? cardBus : loopBus, chip);
        }

        IChip[] cards = [.. PumpCards.Select(card => On(Pins.CardBus, card))];
        var panel = new Panel(Processor, On(Pins.CardBus, StationCard), cards, [.. Pins.SpeedBuses.Zip(Dacs, On)])
        {
            Extra = new PanelCard(On(Pins.CardBus, ExtraCard)),
        };
        var sampler = new LoopSampler([.. Pins.ConverterBuses.Zip(Adcs, On)], Pins.ConverterChannels, Processor, _samples);
        Runtime = new BoardRuntime(Processor, panel, _samples, Flash, _config, this, 42);
        _cycle = new ScanCycle(Processor, Runtime, sampler, cardBus, loopBus);
        var displayBus = new I2cBus();
        Screen = new Screen(Processor) { Wires = new Wires(Processor) };
        var words = new MemoryFlash();
        words.Write(WordBook.FileName, Simulation.DisplayWords.File);
        _display = new PanelDisplay(Runtime, words, new I2cChip(displayBus, Screen));
        _cycle.Attach(_display, displayBus);
    }

    public Processor Processor { get; } = new();

    public Wires CardWires { get; }

    public Wires LoopWires { get; }

    public Expander StationCard { get; } = new();

    public Expander ExtraCard { get; } = new();

    public Screen Screen { get; }

    public Expander[] PumpCards { get; } = [.. Enumerable.Range(0, Limits.MaxPumps).Select(_ => new Expander())];

    public Dac[] Dacs { get; } = [new(), new()];

    public Adc[] Adcs { get; }

    public Plant Plant { get; }

    public MemoryFlash Flash { get; }

    public BoardRuntime Runtime { get; }

    /// <summary>When each connection was tried.</summary>
    public List<long> AttemptsMs { get; } = [];

    public Func<bool> Broker { get; set; } = () => false;

    public bool IsConnected { get; set; }

    public StationStatus Status
    {
        get
        {
            var status = new StationStatus();
            Runtime.Station.Describe(status);
            return status;
        }
    }

    public int Delivering => Array.FindIndex(Status.Pumps, pump => pump.Step == PumpStep.Running);

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox)
    {
        AttemptsMs.Add(Processor.NowMs);
        return IsConnected = Broker();
    }

    public bool Publish(string topic, byte[] payload) => IsConnected;

    public void Close() => IsConnected = false;

    public Cabinet Run(double seconds)
    {
        long endMs = Processor.NowMs + (long)(1000 * seconds);
        return Until(() => Processor.NowMs >= endMs);
    }

    public Cabinet Until(Func<bool> condition)
    {
        for (int scans = 0; !condition(); scans++)
        {
            Assert.True(scans < 20_000, "It never happened.");
            Sense();
            int sleepMs = _cycle.Turn();
            Runtime.Service();
            Runtime.PollLink();
            _display.Turn(Processor.NowMs);
            Drive();
            Processor.NowMs += sleepMs;
        }

        return this;
    }

    private void Sense()
    {
        Plant.Read(_field);
        ExtraCard.Contacts =
            Wiring.PanelContacts.Where(wire => (_field.Contacts & wire.Bit) != 0).Sum(wire => 1 << wire.Pin);
        Processor.Contacts = _field.Contacts & Panel.DirectContacts;
        StationCard.Contacts =
            Wiring.StationContacts.Where(wire => (_field.Contacts & wire.Bit) != 0).Sum(wire => 1 << wire.Pin);
        for (int i = 0; i < Limits.MaxPumps; i++)
        {
            PumpCards[i].Contacts = Wiring.PumpContacts.Concat(Wiring.PumpSpares)
                .Where(wire => (_field.PumpContacts[i] & wire.Bit) != 0).Sum(wire => 1 << wire.Pin);
        }

        for (int i = 0; i < Adcs.Length; i++)
        {
            Pins.ConverterChannels[i].Select(channel => (double)_field.LoopsMicroA[channel]).ToArray().CopyTo(Adcs[i].MicroA, 0);
        }
    }

    private void SampleOwnLoops()
    {
        foreach (int channel in Pins.AdcChannels)
        {
            int counts = Math.Max(0, (int)Math.Round((_field.LoopsMicroA[channel] / 10.0 - 142) / 0.8056));
            _samples.Put(channel, InternalAdc.MicroA(InternalAdc.Readings * counts, _config), Processor.NowMs);
        }
    }

    private void Drive()
    {
        _terminals.Relays = Processor.Relays | Wiring.StationRelays.Where(
            wire => (StationCard.Relays << 8 >> wire.Pin & 1) != 0).Sum(wire => wire.Bit);
        for (int i = 0; i < Limits.MaxPumps; i++)
        {
            _terminals.PumpRelays[i] = PumpCards[i].Relays;
            _terminals.Speeds[i] = _hasDrive ? (int)Math.Round(1000 * Dacs[i / 3].Volts[i % 3]) : (PumpCards[i].Relays & PumpRelay.Run) * Limits.FullTravel;
        }

        Plant.Advance(_terminals);
    }
}
