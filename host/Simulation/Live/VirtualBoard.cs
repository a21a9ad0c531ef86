using PumpController.Bench;
using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Drivers.Display;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>A board from one reset to the next: <see cref="BoardRuntime"/> on simulated pins and chips.</summary>
internal sealed class VirtualBoard : IBoard
{
    private readonly VirtualExpander _stationCard = new();
    private readonly VirtualExpander _panelCard = new();
    private readonly VirtualLcd _lcd = new();
    private readonly PanelDisplay _display;
    private readonly VirtualExpander[] _pumpCards =
        [.. Enumerable.Range(0, Limits.MaxPumps).Select(_ => new VirtualExpander())];
    private readonly VirtualSpeedChip[] _speedChips =
        [.. Enumerable.Range(0, Limits.MaxPumps / VirtualSpeedChip.Drives).Select(_ => new VirtualSpeedChip())];
    private readonly Samples _samples = new();
    private readonly StationOutputs _terminals = new();
    private int _directContacts;
    private int _directRelays;
    private bool _feedHigh;
    private long _fedMs;
    private long _displayMs;
    private bool _rebootAsked;

    public VirtualBoard(IFlash flash, BoardConfig config, ILinkTransport transport)
    {
        var panel = new Panel(this, _stationCard, _pumpCards, _speedChips) { Extra = new PanelCard(_panelCard) };
        Runtime = new BoardRuntime(
            this, panel, _samples, flash, config, transport, Random.Shared.NextInt64(), new RealTime());
        var words = new MemoryFlash();
        words.Write(WordBook.FileName, DisplayWords.File);
        _display = new PanelDisplay(Runtime, words, _lcd);
    }

    public BoardRuntime Runtime { get; }

    /// <summary>The rows of its display, or null without one.</summary>
    public IReadOnlyList<string>? Screen => Runtime.Firmware.Settings is { Display.Length: > 0 } ? _lcd.Rows : null;

    /// <summary>Whether its watchdog has run out, or it has asked to be restarted.</summary>
    public bool MustReset => _rebootAsked || NowMs - _fedMs > Limits.WatchdogMs;

    /// <summary>Simulated time since it booted.</summary>
    public long NowMs { get; private set; }

    public long SystemUtcMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public bool NetworkUp => true;

    public int FlowPulses { get; private set; }

    /// <summary>Takes what the terminals carry, lets one scan pass, and gives the outputs at the terminals.</summary>
    /// <param name="speed">How much faster than real time it runs. The display's pages still turn in real time.</param>
    public StationOutputs Exchange(StationInputs field, double speed = 1)
    {
        NowMs += Limits.ScanMs;
        Connect(field);
        Runtime.Scan();
        Runtime.Service();
        _display.NoteButton();
        _display.Lcd.Send();
        _display.Turn(_displayMs += Math.Max(1, (int)(Limits.ScanMs / speed)));

        _terminals.Relays = _directRelays | _stationCard.Relays | PanelCard.RelaysOn(_panelCard.Relays);
        for (int pump = 0; pump < Limits.MaxPumps; pump++)
        {
            _terminals.PumpRelays[pump] = _pumpCards[pump].Relays;
            _terminals.Speeds[pump] = _speedChips[pump / VirtualSpeedChip.Drives].Speed(pump % VirtualSpeedChip.Drives);
        }

        return _terminals;
    }

    public int ReadContacts() => _directContacts;

    public void WriteRelays(int relays) => _directRelays = relays;

    public void WriteFeed(bool high)
    {
        _fedMs = high && !_feedHigh ? NowMs : _fedMs;
        _feedHigh = high;
    }

    public void Reboot() => _rebootAsked = true;

    private void Connect(StationInputs field)
    {
        // The station's card takes the contacts from the reset button up, and leaves pin A7 free.
        const int PinsBelowA7 = 0x7F;
        int onCard = field.Contacts % StationContact.WellBelowHighFloat / StationContact.ResetButton;
        _stationCard.Contacts = onCard & PinsBelowA7 | (onCard & ~PinsBelowA7) << 1;
        _stationCard.Contacts |= (field.Contacts & StationContact.WellBelowHighFloat) != 0 ? Panel.WellFloatPin : 0;
        _directContacts = field.Contacts & Panel.DirectContacts;
        _panelCard.Contacts = PanelCard.PinsOf(field.Contacts);
        FlowPulses = field.FlowPulses;
        for (int pump = 0; pump < Limits.MaxPumps; pump++)
        {
            _pumpCards[pump].Contacts = Panel.PumpPinsOf(field.PumpContacts[pump]);
        }

        for (int channel = 0; channel < Channel.Count; channel++)
        {
            int ageMs =
                channel switch { Channel.MainHead => field.MainHeadAgeMs, Channel.Flow => field.FlowAgeMs, _ => 0 };
            _samples.Put(channel, field.LoopsMicroA[channel], NowMs - ageMs);
        }
    }

    private sealed class RealTime : IRealTime
    {
        private readonly long _origin = TimeProvider.System.GetTimestamp();

        public long NowMs => (long)TimeProvider.System.GetElapsedTime(_origin).TotalMilliseconds;
    }
}
