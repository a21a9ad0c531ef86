using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// The card of the emergency key, the display's button and the station's spare points. It takes the contacts from the
/// key up on A0 to A6 and B0, and the spare relays on B3 to B6. It is left alone until the settings have use for it.
/// </summary>
internal sealed class PanelCard
{
    private const int ContactPins = 0x017F;
    private const int PinsBelowA7 = 0x7F;
    private const int FirstRelayPin = 1 << 3;
    private const int RelayPins = SpareRelay.Bits / StationRelay.Spare1 * FirstRelayPin;
    private const int LostAfterScans = 20;

    /// <summary>It stays so once settings have named it, so that later ones leave no relay on.</summary>
    public bool InUse;

    private readonly Card _card;
    private bool _needed;
    private int _silentScans;

    // It stays as it last was while the card is lost, so that the card's return does not begin another run.
    private int _key = StationContact.EmergencyKey;

    public PanelCard(IChip chip) => _card = new Card(chip, RelayPins, ContactPins);

    /// <summary>Whether more than a display's button has gone with it.</summary>
    public bool Lost => _needed && _silentScans == LostAfterScans;

    /// <summary>The pins that those closed contacts raise, with port B above port A.</summary>
    public static int PinsOf(int contacts)
    {
        int fromKey = contacts / StationContact.EmergencyKey;
        return (fromKey & PinsBelowA7 | (fromKey & ~PinsBelowA7) << 1) & ContactPins;
    }

    /// <summary>The relays that those pins of port B energise.</summary>
    public static int RelaysOn(int pins) => (pins & RelayPins) / FirstRelayPin * StationRelay.Spare1;

    public void Follow(StationSettings settings)
    {
        _needed = settings.EmergencyRunMs > 0 || settings.SpareRelays.Length > 0;
        foreach (SpareContact contact in SpareContact.In(settings))
        {
            _needed |= contact.Pump < 0;
        }

        InUse |= _needed || settings.Display.Length > 0;
    }

    /// <summary>Its <see cref="StationContact"/> bits.</summary>
    public int Read()
    {
        int pins = _card.Read() & ContactPins;
        int contacts = (pins & PinsBelowA7 | pins >> 1 & ~PinsBelowA7) * StationContact.EmergencyKey;
        bool answers = _card.Answers;
        _silentScans = answers ? 0 : IntMath.Min(_silentScans + 1, LostAfterScans);
        _key = answers ? contacts & StationContact.EmergencyKey : _key;
        return contacts | _key;
    }

    /// <summary>
    /// A spare relay that cannot be commanded is alarmed, and is no reason to trip the pumps through the watchdog.
    /// </summary>
    public void Write(int relays) => _card.Write((relays & SpareRelay.Bits) / StationRelay.Spare1 * FirstRelayPin);

    public void NoteReset() => _card.NoteReset();
}
