using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// Every contact, relay and speed reference. The station's card takes the contacts from the reset button up on A0 to
/// A6, B0, B1 and B6, and the relays from the compressor up on B2 to B5. A pump's card takes its contacts from A0 and
/// its relays from B0.
/// </summary>
public sealed class Panel
{
    /// <summary>The contacts that are on the processor's own pins, where no bus can fail them.</summary>
    public const int DirectContacts = StationContact.EmergencyStopHealthy | StationContact.PowerHealthy;

    /// <summary>The same for relays.</summary>
    public const int DirectRelays = StationRelay.LineContactor | StationRelay.Healthy;

    private const int CardRelays = StationRelay.Compressor | StationRelay.InletOpen | StationRelay.InletClose | StationRelay.Accepting;
    private const int Selectors = StationContact.Remote | StationContact.CommissioningKey;
    private const int PumpRelays = PumpRelay.Run | PumpRelay.ValveOpen | PumpRelay.ValveClose;
    private const int PumpContacts = 2 * PumpContact.ValveShut - 1;
    internal const int WellFloatPin = 1 << 14;
    private const int StationContactPins = 0x037F | WellFloatPin;

    // A pump's spare contacts are on A6 and B3.
    private const int FirstSparePin = PumpContact.Spare1;
    private const int SecondSparePin = 1 << 11;

    private readonly IBoard _board;
    private readonly Card _station;
    private readonly Card[] _pumps = new Card[Limits.MaxPumps];
    private readonly SpeedOutputs[] _speeds = new SpeedOutputs[Limits.MaxPumps / SpeedOutputs.Drives];

    // Cards stay in use once settings have named them, so that new settings with fewer pumps leave no relay on.
    private int _pumpCount;
    private bool _hasDrive;

    // Open is not the safe state of these two: Local cancels a remote Stop, and without the key the pumps start by themselves.
    // So they stay as they last were while their card is lost.
    private int _selectors = StationContact.Remote;

    private StationSettings? _followed;
    private bool _hasPumpSpares;

    public Panel(IBoard board, IChip stationCard, IChip[] pumpCards, IChip[] speedChips)
    {
        _board = board;
        _station = new Card(stationCard, CardRelays, StationContactPins);
        for (int i = 0; i < _pumps.Length; i++)
        {
            _pumps[i] = new Card(pumpCards[i], PumpRelays, PumpContacts);
        }

        for (int i = 0; i < _speeds.Length; i++)
        {
            _speeds[i] = new SpeedOutputs(speedChips[i], i * SpeedOutputs.Drives);
        }
    }

    /// <summary>The card of the emergency key and the spare points, where the board has a place for one.</summary>
    internal PanelCard? Extra { get; set; }

    public void Read(StationInputs inputs, StationSettings? settings)
    {
        if (settings != _followed && settings != null)
        {
            Follow(settings);
        }

        _pumpCount = settings == null ? _pumpCount : IntMath.Max(_pumpCount, settings.PumpCount);
        _hasDrive = settings is { HasDrive: true };

        // The chip's maker no longer allows A7 as an input.
        int pins = _station.Read();
        int contacts = (pins & 0x7F | pins >> 1 & 0x180) * StationContact.ResetButton;
        contacts |= (pins & WellFloatPin) != 0 ? StationContact.WellBelowHighFloat : 0;
        _selectors = _station.Answers ? contacts & Selectors : _selectors;
        inputs.Contacts = _board.ReadContacts() & DirectContacts | contacts | _selectors;
        inputs.Contacts |= Extra is { InUse: true } extra ? extra.Read() : 0;
        inputs.FlowPulses = _board.FlowPulses;
        for (int i = 0; i < _pumpCount; i++)
        {
            // A drive without its reference is a faulty starter.
            bool blind = _hasDrive && _speeds[i / SpeedOutputs.Drives].Failed;
            pins = _pumps[i].Read();
            inputs.PumpContacts[i] = pins & (blind ? PumpContacts & ~PumpContact.OverloadHealthy : PumpContacts);
            if (_hasPumpSpares)
            {
                inputs.PumpContacts[i] |= pins & FirstSparePin | ((pins & SecondSparePin) != 0 ? PumpContact.Spare2 : 0);
            }
        }
    }

    /// <summary>Returns false if a relay may be on and out of control. The watchdog must then go unfed.</summary>
    public bool Write(StationOutputs outputs)
    {
        _board.WriteRelays(outputs.Relays & DirectRelays);
        bool inControl = _station.Write(outputs.Relays & CardRelays);
        for (int i = 0; _hasDrive && i * SpeedOutputs.Drives < _pumpCount; i++)
        {
            _speeds[i].Write(outputs.Speeds);
        }

        for (int i = 0; i < _pumpCount; i++)
        {
            inControl &= _pumps[i].Write(outputs.PumpRelays[i]);
        }

        if (Extra is { InUse: true } extra)
        {
            extra.Write(outputs.Relays);
        }

        return inControl;
    }

    /// <summary>The pins of a pump's card that those closed contacts raise, with port B above port A.</summary>
    internal static int PumpPinsOf(int contacts) =>
        contacts & ~PumpContact.Spare2 | ((contacts & PumpContact.Spare2) != 0 ? SecondSparePin : 0);

    internal void NoteCardsReset()
    {
        _station.NoteReset();
        Extra?.NoteReset();
        foreach (Card card in _pumps)
        {
            card.NoteReset();
        }
    }

    // A spare pin becomes an input only once it is named, since on an older board it may have nothing to hold it.
    private void Follow(StationSettings settings)
    {
        _followed = settings;
        Extra?.Follow(settings);
        int[] sparePins = new int[Limits.MaxPumps];
        foreach (SpareContact contact in SpareContact.In(settings))
        {
            if (contact.Pump >= 0)
            {
                _hasPumpSpares = true;
                sparePins[contact.Pump] |= contact.Input == 0 ? FirstSparePin : SecondSparePin;
            }
        }

        for (int i = 0; _hasPumpSpares && i < _pumps.Length; i++)
        {
            _pumps[i].Assign(PumpRelays, PumpContacts | sparePins[i]);
        }
    }
}
