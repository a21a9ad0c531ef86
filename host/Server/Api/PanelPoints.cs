using PumpController.Bench.Wording;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>A spare contact or relay, by the name that the system file gives it.</summary>
/// <param name="Role">What it does, or what it follows.</param>
internal sealed record PointView(string Name, string Role, bool Active);

/// <summary>A value that is read from a meter or a drive.</summary>
/// <param name="Value">Null while it cannot be trusted.</param>
internal sealed record BusValueView(
    string Device, string Label, double? Value, string Unit, Quality Quality, double AgeS);

/// <summary>The station's emergency run, spare points and Modbus values.</summary>
internal sealed record PanelPoints(
    double EmergencyLeftS, IReadOnlyList<PointView> Contacts, IReadOnlyList<PointView> Relays,
    IReadOnlyList<BusValueView> Values)
{
    /// <summary>Null for a station that has none of them.</summary>
    public static PanelPoints? Of(PanelSetup setup, StationStatus status, Language language)
    {
        PanelStatus panel = status.Panel;
        PointView Contact(NamedContact named) => new(
            Words.OfPump(named.Contact.Pump, named.Name), Words.Of(named.Contact.Action).Text(language),
            IsActive(named, panel));
        PointView Relay(NamedRelay named) => new(
            Words.OfPump(named.Relay.Pump, named.Name), Words.Of(named.Relay.Source).Text(language),
            (status.Relays & named.Relay.Bit) != 0);
        BusValueView Value(BusDevice device, BusPoint point)
        {
            (string unit, double perUnit) = Words.UnitOf(BusValue.QuantityOf(point.Value));
            return new(device.Name, Words.OfBusValue(point.Value).Text(language), status.Metered(point.Value) / perUnit,
                unit, (Quality)panel.Qualities[point.Value], panel.AgesMs[point.Value] / 1e3);
        }

        return !panel.Fitted && setup.Relays.Count == 0 ? null : new(
            panel.EmergencyLeftMs / 1e3, [.. setup.Contacts.Select(Contact)], [.. setup.Relays.Select(Relay)],
            [.. setup.Devices.SelectMany(device => device.Points, Value)]);
    }

    /// <summary>For each of the panel's alarms, by its name, the contacts or devices that are behind it.</summary>
    public static Dictionary<string, string> Causes(PanelSetup setup, StationStatus status)
    {
        bool IsTroubled(BusPoint point) => status.Metered(point.Value) is not { } value
            || BusValue.QuantityOf(point.Value) == BusQuantity.Fault && value != 0;
        IEnumerable<(string Alarm, string Cause)> contacts =
            setup.Contacts.Where(named => IsActive(named, status.Panel))
            .Select(named => (Alarms.Alarm.NameOf(named.Contact.Pump, named.Contact.Fault), named.Name));
        IEnumerable<(string Alarm, string Cause)> devices = setup.Devices.Where(device => device.Points.Any(IsTroubled))
            .Select(device => (nameof(Reason.DeviceAlarm), device.Name));
        return contacts.Concat(devices).GroupBy(one => one.Alarm, one => one.Cause)
            .ToDictionary(causes => causes.Key, causes => string.Join(Alarms.Alarm.CauseSeparator, causes));
    }

    private static bool IsActive(NamedContact named, PanelStatus panel) =>
        (panel.ActiveContacts >> named.Contact.Point & 1) != 0;
}
