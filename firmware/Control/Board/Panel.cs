using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// Every contact, relay and speed reference. The station's card takes the contacts from the reset button up on A0 to A6, B0, B1 and B6,
/// and the relays from the compressor up on B2 to B5. A pump's card takes its contacts from A0 and its relays from B0.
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
    private const int WellFloatPin = 1 << 14;
    private const int StationContactPins = 0x037F | WellFloatPin;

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

    public void Read(StationInputs inputs, StationSettings? settings)
    {
        _pumpCount = settings == null ? _pumpCount : IntMath.Max(_pumpCount, settings.PumpCount);
        _hasDrive = settings is { HasDrive: true };

        // The chip's maker no longer allows A7 as an input.
        int pins = _station.Read();
        int contacts = (pins & 0x7F | pins >> 1 & 0x180) * StationContact.ResetButton;
        contacts |= (pins & WellFloatPin) != 0 ? StationContact.WellBelowHighFloat : 0;
        _selectors = _station.Answers ? contacts & Selectors : _selectors;
        inputs.Contacts = _board.ReadContacts() & DirectContacts | contacts | _selectors;
        inputs.FlowPulses = _board.FlowPulses;
        for (int i = 0; i < _pumpCount; i++)
        {
            // A drive without its reference is a faulty starter.
            bool blind = _hasDrive && _speeds[i / SpeedOutputs.Drives].Failed;
            inputs.PumpContacts[i] = _pumps[i].Read() & (blind ? PumpContacts & ~PumpContact.OverloadHealthy : PumpContacts);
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

        return inControl;
    }

    internal void NoteCardsReset()
    {
        _station.NoteReset();
        foreach (Card card in _pumps)
        {
            card.NoteReset();
        }
    }
}
