using PumpController.Bench.Wording;
using PumpController.Esp32;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

internal enum IoKind
{
    Loop,
    Pulse,
    Contact,
    Relay,
    Speed,
    Modbus,
}

/// <summary>One signal between the controller and the plant.</summary>
/// <param name="Signal">Its range, or what its closing means.</param>
/// <param name="Pin">The chip and the pin behind its terminal.</param>
internal sealed record IoPoint(string Tag, string Name, IoKind Kind, string Terminal, string Signal, string Pin)
{
    /// <summary>For a measurement, its <see cref="Channel"/>.</summary>
    public int? Measures { get; init; }
}

/// <summary>Every signal that a station's settings have use for.</summary>
internal sealed class IoList(Subject subject)
{
    private static readonly string[] StationTags = ["LT-001", "PT-001", "PT-002", "FT-001", "LT-002", "LT-003"];
    private static readonly string[] PumpLetters = ["PT", "IT", "ZT"];

    private StationSettings Settings => subject.Settings;

    public static string TagOf(int channel) => channel < Channel.PumpHead ? StationTags[channel]
        : $"{PumpLetters[(channel - Channel.PumpHead) % Channel.PerPump]}-{PumpOf(channel) + 1}01";

    public static int KindOf(int channel) =>
        channel < Channel.PumpHead ? channel : Channel.PumpHead + (channel - Channel.PumpHead) % Channel.PerPump;

    public static Phrase Of(IoKind kind) => kind switch
    {
        IoKind.Loop => new("4-20 mA in", "Entrée 4-20 mA"),
        IoKind.Pulse => new("Pulse in", "Impulsions"),
        IoKind.Contact => new("Contact in", "Entrée TOR"),
        IoKind.Relay => new("Relay out", "Sortie relais"),
        IoKind.Speed => new("0-10 V out", "Sortie 0-10 V"),
        _ => new("Modbus", "Modbus"),
    };

    public IReadOnlyList<IoPoint> Points() =>
        [.. Wired().Select(point => point with { Tag = subject.Tag(point.Tag) })];

    /// <summary>What a transmitter must be set to show at 4 mA and at 20 mA.</summary>
    public string RangeOf(int channel)
    {
        Figures show = subject.Show;
        int kind = KindOf(channel);
        double datumMm =
            1000 * (kind == Channel.MainHead ? subject.Site.Main.Profile.At(0) : subject.Site.Station?.AxisM ?? 0);
        (Func<double, double> InUnit, string Unit) scale = kind switch
        {
            Channel.SuctionLevel when Settings.FromSupply => (show.InPressureUnit, show.PressureUnit),
            Channel.SuctionLevel or Channel.FarLevel => (show.InLevelUnit, show.LevelUnit),
            Channel.Flow => (show.InFlowUnit, show.FlowUnit),
            Channel.VesselAir => (air => 100 - air / 10, subject.Say("% water", "% d’eau")),
            Channel.MotorCurrent =>
                (permille => permille / 10, subject.Say("% of rated current", "% de l’intensité nominale")),
            Channel.ValvePosition =>
                (travel => 100 * travel / Limits.FullTravel, subject.Say("% open", "% d’ouverture")),
            _ => (headMm => show.InPressureUnit(headMm - datumMm), show.PressureUnit),
        };
        (double low, double high) =
            (scale.InUnit(Settings.SensorLow[channel]), scale.InUnit(Settings.SensorHigh[channel]));

        // To a thousandth of the span, which is finer than a transmitter's class.
        int decimals = Math.Clamp(3 - (int)Math.Floor(Math.Log10(Math.Abs(high - low))), 0, 4);
        return $"{show.Number(low, decimals)} {subject.Say("to", "à")} {show.With(high, decimals, scale.Unit)}";
    }

    private static int PumpOf(int channel) =>
        channel < Channel.PumpHead ? -1 : (channel - Channel.PumpHead) / Channel.PerPump;

    private static string ConverterOf(int channel)
    {
        int chip = Array.FindIndex(Pins.ConverterChannels, channels => channels.Contains(channel));
        return chip < 0 ? $"ESP32 ADC {Pins.AdcInputs[Array.IndexOf(Pins.AdcChannels, channel)]}"
            : $"ADS1115 {Pins.ConverterBuses[chip]}:0x{Pins.ConverterAddresses[chip]:X2} "
                + $"AIN{Array.IndexOf(Pins.ConverterChannels[chip], channel)}";
    }

    private IEnumerable<IoPoint> Wired() =>
    [
        .. Loops(-1),
        .. Settings.FlowPulseMl > 0 ? [Pulses()] : Array.Empty<IoPoint>(),
        .. Wires(Wiring.DirectContacts, IoKind.Contact, Wiring.ContactBlock, -1),
        .. Wires(Wiring.StationContacts, IoKind.Contact, Wiring.ContactBlock, -1),
        .. Wires(Wiring.PanelContacts, IoKind.Contact, Wiring.PanelBlock, -1),
        .. Wires(Wiring.DirectRelays, IoKind.Relay, Wiring.RelayBlock, -1),
        .. Wires(Wiring.StationRelays, IoKind.Relay, Wiring.RelayBlock, -1),
        .. Wires(Wiring.PanelRelays, IoKind.Relay, Wiring.PanelBlock, -1),
        .. subject.Pumps.SelectMany(OfPump),
    ];

    private IEnumerable<IoPoint> OfPump(int pump)
    {
        const int DrivesPerChip = 3;
        string block = Wiring.PumpBlock(pump);
        IoPoint speed = new(
            $"SY-{pump + 1}01", Words.OfPump(pump, subject.Say("Speed reference", "Consigne de vitesse")), IoKind.Speed,
            $"{block}:{Wiring.SpeedTerminal}",
            subject.Say("0 to 100 % of rated speed", "0 à 100 % de la vitesse nominale"),
            $"MCP4728 {Pins.SpeedBuses[pump / DrivesPerChip]}:0x{Pins.SpeedChip:X2} {"ABC"[pump % DrivesPerChip]}");
        return
        [
            .. Loops(pump),
            .. Wires([.. Wiring.PumpContacts, .. Wiring.PumpSpares], IoKind.Contact, block, pump),
            .. Wires(Wiring.PumpRelays, IoKind.Relay, block, pump),
            .. Settings.ForPump(pump).HasDrive ? [speed] : Array.Empty<IoPoint>(),
        ];
    }

    private IEnumerable<IoPoint> Loops(int pump) =>
        from channel in Enumerable.Range(0, Channel.Count)
        where PumpOf(channel) == pump && subject.IsFitted(channel)
        let device = subject.Panel.StandIn(channel)
        select device is null
            ? new IoPoint(TagOf(channel), NameOf(channel), IoKind.Loop, $"{Wiring.LoopBlock}:{channel + 1}",
                RangeOf(channel), ConverterOf(channel))
            { Measures = channel }
            : new IoPoint(TagOf(channel), NameOf(channel), IoKind.Modbus, "X5", RangeOf(channel), device.Name)
            { Measures = channel };

    private string NameOf(int channel) => Words.OfPump(PumpOf(channel), KindOf(channel) switch
    {
        Channel.SuctionLevel when Settings.FromSupply => subject.Say("Supply pressure", "Pression d’alimentation"),
        Channel.SuctionHead => subject.Say("Suction pressure", "Pression d’aspiration"),
        Channel.MainHead => subject.Say("Pressure in the main", "Pression dans la conduite"),
        Channel.VesselAir => subject.Say("Level in the vessel", "Niveau du ballon"),
        Channel.PumpHead => subject.Say("Delivery pressure", "Pression de refoulement"),
        Channel.MotorCurrent => subject.Say("Motor current", "Intensité du moteur"),
        Channel.ValvePosition => subject.Say("Valve position", "Position de la vanne"),
        _ => subject.Say(Words.OfChannel(channel)),
    });

    private IoPoint Pulses() => new(
        "FQ-001", subject.Say("Flow meter's pulses", "Impulsions du compteur"), IoKind.Pulse,
        $"{Wiring.ContactBlock}:{Wiring.PulseTerminal}",
        subject.Show.With(Settings.FlowPulseMl / 1000.0, 3, subject.Say("l a pulse", "l par impulsion")), "ESP32");

    private IEnumerable<IoPoint> Wires(Wire[] wires, IoKind kind, string block, int pump)
    {
        int card = block == Wiring.PanelBlock ? Pins.PanelCard : Pins.StationCard + pump + 1;
        return from wire in wires
               let use = UseOf(wire, kind, pump)
               where use is not null
               select new IoPoint(
                   Wiring.TagOf(wire, pump), Words.OfPump(pump, use.Value.Name), kind, $"{block}:{wire.Terminal}",
                   use.Value.Signal, wire.Pin < 0 ? "ESP32" : $"MCP23017 {Pins.CardBus}:0x{card:X2} {wire.CardPin}");
    }

    private (string Name, string Signal)? UseOf(Wire wire, IoKind kind, int pump)
    {
        bool isContact = kind == IoKind.Contact;
        NamedContact? contact = subject.Panel.Contacts
            .FirstOrDefault(named => isContact && named.Contact.Pump == pump && named.Contact.Bit == wire.Bit);
        NamedRelay? relay = subject.Panel.Relays
            .FirstOrDefault(named => !isContact && pump < 0 && named.Relay.Bit == wire.Bit);
        if (contact is not null)
        {
            string state = contact.Contact.ActiveWhenClosed
                ? subject.Say("Closed: ", "Fermé : ") : subject.Say("Open: ", "Ouvert : ");
            return (contact.Name, state + subject.Say(Words.Of(contact.Contact.Action)).ToLowerInvariant());
        }

        if (relay is not null)
        {
            return (relay.Name, Words.OfPump(relay.Relay.Pump, subject.Say(Words.Of(relay.Relay.Source))));
        }

        return !wire.IsUsed(pump < 0 ? Settings : Settings.ForPump(pump)) ? null
            : !isContact ? (subject.Say(wire.Name), subject.Say("Normally open", "Normalement ouvert"))
            : wire.Bit == StationContact.SuctionAboveFloat && pump < 0 && subject.Site.Tank.Supply is not null
                ? (subject.Say("Supply's low-pressure switch", "Pressostat de manque d’eau"),
                    subject.Say("Closed: pressure above it", "Fermé : pression au-dessus"))
            : (subject.Say(wire.Name), subject.Say("Closed: ", "Fermé : ") + subject.Say(wire.Closed));
    }
}
