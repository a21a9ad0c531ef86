using System.Net;
using System.Net.Sockets;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads a station's emergency key, spare points, display and Modbus.</summary>
internal static class PanelReader
{
    private const int ModbusPort = 502;
    private const int MostClients = 8;

    private enum Rest
    {
        Closed,
        Open,
    }

    private enum Tongue
    {
        En,
        Fr,
    }

    public static StationControl Read(Section station, int pumpCount, StationControl control)
    {
        if (station.Child("panel", "What its panel has besides the pumps. Default: none of it.") is not { } section)
        {
            return control;
        }

        pumpCount = Math.Clamp(pumpCount, 1, Limits.MaxPumps);
        return control with
        {
            Panel = new PanelSetup
            {
                EmergencyRunS = section.Optional("emergency_run", Dimension.Time, new(60, 86_400),
                    "How long the emergency key lets Hand run past a failed instrument. Default: no key.") ?? 0,
                Contacts = ReadContacts(section, pumpCount),
                Relays = ReadRelays(section, pumpCount),
                Display = section.Child("display", "The 20 by 4 display on the door.") is { } display
                    ? ReadDisplay(display) : null,
                Bus = section.Child("modbus", "The RS-485 line on which meters and drives are read.") is { } bus
                    ? BusReader.Read(bus, pumpCount, control.Without) : null,
                Server = section.Child("modbus_server", "Lets a SCADA read the station over Modbus TCP.") is { } server
                    ? ReadServer(server) : null,
            },
        };
    }

    private static List<NamedContact> ReadContacts(Section panel, int pumpCount)
    {
        List<NamedContact> contacts = [];
        foreach ((string name, Section item) in panel.Named("contacts", "Spare contacts, such as a door or a seal."))
        {
            ContactAction? action = item.Choice<ContactAction>("action", "What it does while it is active.", true);
            int[] owners = ReadOwners(item, pumpCount);
            int inputs = owners is [-1] ? SpareContact.OfStation : SpareContact.PerPump;
            int? stated = item.Count("input", 1, inputs,
                "Which spare input: of the station's six, or a pump's two. Default: the first that is free.") - 1;
            Rest? rest = item.Choice<Rest>("normally", "Its state when all is well. Default closed.");
            double delayS = item.Optional("delay", Dimension.Time, new(0.2, SpareContact.LongestDelayMs / 1000.0),
                "How long it must be active before it counts. Default 1 s.") ?? 1;
            bool IsFree(int input) => !contacts.Any(
                other => owners.Contains(other.Contact.Pump) && other.Contact.Input == input);
            if (Place(item, "input", stated, inputs, IsFree) is { } place)
            {
                contacts.AddRange(owners.Select(pump => new NamedContact(name, new SpareContact
                {
                    Point = SpareContact.PointOf(pump, place),
                    Action = action ?? default,
                    ActiveWhenClosed = rest == Rest.Open,
                    DelayMs = (int)Math.Round(delayS * 1000),
                })));
            }
        }

        return contacts;
    }

    private static int[] ReadOwners(Section item, int pumpCount)
    {
        string? text = item.Text("pump", "The pump that it belongs to, such as 2, or each. Default: the station.");
        string word = Spelling.Fold(text ?? "").TrimStart('p');
        if (word is "each" or "all")
        {
            return [.. Enumerable.Range(0, pumpCount)];
        }

        if (int.TryParse(word, out int number) && number >= 1 && number <= pumpCount)
        {
            return [number - 1];
        }

        if (text is not null)
        {
            item.Error("pump", $"the station has no pump '{Spelling.Shorten(text)}'",
                $"write a number from 1 to {pumpCount}, or each");
        }

        return [-1];
    }

    private static List<NamedRelay> ReadRelays(Section panel, int pumpCount)
    {
        List<NamedRelay> relays = [];
        foreach ((string name, Section item) in panel.Named("relays", "Spare relays, such as for dosing or a beacon."))
        {
            RelaySource source = item.Choice<RelaySource>("follows", "What energises it.", true) ?? default;
            int pump = item.Count("pump", 1, pumpCount, "The one pump that it follows. Default: any.") - 1 ?? -1;
            int? stated = item.Count("output", 1, SpareRelay.Outputs,
                "Which spare output. Default: the first that is free.") - 1;
            bool IsFree(int output) => relays.All(other => other.Relay.Output != output);
            if (Place(item, "output", stated, SpareRelay.Outputs, IsFree) is { } place)
            {
                relays.Add(new NamedRelay(name, new SpareRelay { Output = place, Source = source, Pump = pump }));
            }
        }

        return relays;
    }

    private static int? Place(Section item, string key, int? stated, int places, Func<int, bool> isFree)
    {
        int place = stated ?? Enumerable.Range(0, places).FirstOrDefault(isFree, -1);
        if (place < 0)
        {
            item.Error(key, $"all {places} spare {key}s are taken", "leave one of them out");
        }
        else if (!isFree(place))
        {
            item.Error(key, $"{key} {place + 1} is taken by one above", $"give each its own {key}");
        }

        return item.IsSound ? place : null;
    }

    private static DisplaySetup ReadDisplay(Section section)
    {
        int Unit(string key, Dimension dimension, string[] units)
        {
            string? unit = section.Text(key, $"One of {string.Join(", ", units)}. Default {units[0]}.");
            int place = Array.FindIndex(
                units, known => Units.Factor(known, dimension) == Units.Factor(unit ?? units[0], dimension));
            if (place < 0)
            {
                section.Error(key, $"the display cannot show {key} in '{Spelling.Shorten(unit!)}'",
                    $"use one of {string.Join(", ", units)}");
            }

            return place;
        }

        Dictionary<string, Tongue> names =
            new() { ["english"] = Tongue.En, ["french"] = Tongue.Fr, ["français"] = Tongue.Fr };
        return new DisplaySetup(
            (int)(section.Choice("language", "Its language. Default en.", synonyms: names) ?? Tongue.En),
            Unit("flow", Dimension.Flow, DisplaySetup.FlowUnits),
            Unit("pressure", Dimension.Head, DisplaySetup.PressureUnits),
            Unit("level", Dimension.Length, DisplaySetup.LevelUnits));
    }

    private static ServerSetup ReadServer(Section section)
    {
        List<IPAddress> clients = [];
        IReadOnlyList<string> texts = section.Texts("allow", "The IPv4 addresses that may read. No other can.") ?? [];
        foreach (string text in texts)
        {
            // The parser also takes "10.1" and "010.0.0.1", for addresses that their writer did not mean.
            if (IPAddress.TryParse(text, out IPAddress? address) && address.ToString() == text
                && address.AddressFamily == AddressFamily.InterNetwork && !address.Equals(IPAddress.Any))
            {
                clients.Add(address);
            }
            else
            {
                section.Error("allow", $"'{Spelling.Shorten(text)}' is not the IPv4 address of one machine",
                    "write it like 192.168.4.10");
            }
        }

        if (section.IsSound && texts.Count is 0 or > MostClients)
        {
            section.Error("allow", $"the server needs from 1 to {MostClients} addresses to allow",
                "list them as allow: [192.168.4.10]");
        }

        return new ServerSetup(section.Count("port", 1, 65_535, "Its TCP port. Default 502.") ?? ModbusPort, clients);
    }
}
