using System.Net;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

internal sealed record NamedContact(string Name, SpareContact Contact);

internal sealed record NamedRelay(string Name, SpareRelay Relay);

/// <summary>A meter or a drive on the Modbus line, and what is read from it.</summary>
/// <param name="Pump">The index of the pump that it belongs to, or -1 for the station.</param>
internal sealed record BusDevice(string Name, int Unit, int Pump, string? Profile, IReadOnlyList<BusPoint> Points);

internal enum LineParity
{
    None,
    Odd,
    Even,
}

internal sealed record BusSetup(
    int Baud, LineParity Parity, int StopBits, double TimeoutS, int Retries, IReadOnlyList<BusDevice> Devices);

/// <summary>The display's language and units, each as its place in these lists.</summary>
internal sealed record DisplaySetup(int Language, int FlowUnit, int PressureUnit, int LevelUnit)
{
    public static readonly string[] FlowUnits = ["l/s", "m3/h", "gpm"];
    public static readonly string[] PressureUnits = ["bar", "m", "psi", "kPa"];
    public static readonly string[] LevelUnits = ["m", "ft"];
}

internal sealed record ServerSetup(int Port, IReadOnlyList<IPAddress> Clients);

/// <summary>What a station's panel has besides its pumps and instruments.</summary>
internal sealed record PanelSetup
{
    public static PanelSetup None { get; } = new();

    /// <summary>0 without an emergency key.</summary>
    public double EmergencyRunS { get; init; }

    public IReadOnlyList<NamedContact> Contacts { get; init; } = [];

    public IReadOnlyList<NamedRelay> Relays { get; init; } = [];

    public DisplaySetup? Display { get; init; }

    public BusSetup? Bus { get; init; }

    public ServerSetup? Server { get; init; }

    public IReadOnlyList<BusDevice> Devices => Bus?.Devices ?? [];

    /// <summary>The device that stands in for a channel's loop, if one does.</summary>
    public BusDevice? StandIn(int channel) => Devices.FirstOrDefault(
        device => device.Points.Any(point => point.StandsIn && BusValue.ChannelOf(point.Value) == channel));

    public bool Reads(int value) => Devices.Any(device => device.Points.Any(point => point.Value == value));

    public string? NameOf(int point) => Contacts.FirstOrDefault(named => named.Contact.Point == point)?.Name;
}
