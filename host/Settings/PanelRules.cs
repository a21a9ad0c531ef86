using System.Buffers.Binary;
using PumpController.Design;
using PumpController.Drivers.Modbus;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Simulation;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>
/// The settings of the emergency key, the spare points, the display and Modbus. All come from the file.
/// </summary>
internal static class PanelRules
{
    // What a device takes to answer, and the board to notice, besides the frames themselves.
    private const double TurnRoundS = 0.03;
    private const double BusiestShare = 0.8;

    public static void Derive(Derivation work)
    {
        (StationSettings s, PanelSetup panel) = (work.Settings, work.Site.Control.Panel);
        if (panel.EmergencyRunS > 0)
        {
            work.Set(ref s.EmergencyRunMs, Ms(panel.EmergencyRunS), $"From the file.");
            CheckEmergencyRun(work, panel.EmergencyRunS);
        }

        if (panel.Contacts.Count > 0)
        {
            work.Set(ref s.SpareContacts, [.. panel.Contacts.SelectMany(named => named.Contact.ToRow())],
                $"From the file: {string.Join(", ", panel.Contacts.Select(named => named.Name).Distinct())}.");
        }

        if (panel.Relays.Count > 0)
        {
            work.Set(ref s.SpareRelays, [.. panel.Relays.SelectMany(named => named.Relay.ToRow())],
                $"From the file: {string.Join(", ", panel.Relays.Select(named => named.Name))}.");
        }

        if (panel.Display is var (language, flow, pressure, level))
        {
            work.Set(ref s.Display, [language, flow, pressure, level], $"From the file.");
            work.Set(ref s.ContactNames, [.. panel.Contacts.SelectMany(named => Packed(named.Name))],
                $"From the file.");
        }

        if (panel.Server is { } server)
        {
            int[] clients =
                [.. server.Clients.Select(one => BinaryPrimitives.ReadInt32BigEndian(one.GetAddressBytes()))];
            work.Set(ref s.ServerPort, server.Port, $"From the file, or 502.");
            work.Set(ref s.ServerClients, clients, $"From the file: {string.Join(", ", server.Clients)}.");
        }

        if (panel.Display is not null || panel.Server is not null)
        {
            work.Set(ref s.MainGaugeMm, Mm(work.Site.Main.Profile.At(0)), $"The start of the main's profile.");
        }

        if (panel.Bus is { } bus)
        {
            DeriveBus(work, bus);
        }
    }

    private static IEnumerable<int> Packed(string name) =>
        DisplayText.Line(name).Chunk(4).Select(four => BinaryPrimitives.ReadInt32LittleEndian(four));

    private static void DeriveBus(Derivation work, BusSetup bus)
    {
        StationSettings s = work.Settings;
        BusPoint[] points = [.. bus.Devices.SelectMany(device => device.Points)];
        work.Set(ref s.BusLine, [bus.Baud, (int)bus.Parity, bus.StopBits, Ms(bus.TimeoutS), bus.Retries],
            $"From the file. Every device must be set to this speed and parity.");
        work.Set(ref s.BusPoints, [.. points.SelectMany(point => point.ToRow())],
            $"From the maps of {string.Join(", ", bus.Devices.Select(device => device.Name))}.");

        // A request, an answer without its data, and the silence after each.
        const int CharactersBesidesData = 8 + 5 + 7;
        double ExchangeS(BusPoint point) =>
            TurnRoundS + (CharactersBesidesData + 2.0 * point.Registers) * RtuMaster.BitsPerCharacter / bus.Baud;
        double share = points.Sum(point => ExchangeS(point) * 1000 / point.PeriodMs);
        bool standsIn = points.Any(point => point.StandsIn);
        work.Check(share <= BusiestShare ? Verdict.Pass : standsIn ? Verdict.Fail : Verdict.Warn, "Modbus line",
            $"Its {points.Length} values take about {share * 100:0} % of the line's time at {bus.Baud} baud.",
            "Raise the baud rate, read fewer values, or wire a loop in place of one that stands in.");

        double deadS = (bus.Retries + 1) * (bus.TimeoutS + points.Max(ExchangeS));
        if (standsIn && bus.Devices.Count > 1 && deadS > Control.Fieldbus.BusReadings.StaleAfterMs / 1000.0 - 0.5)
        {
            work.Check(Verdict.Warn, "Modbus time-out",
                $"A dead device holds the line for {deadS:0.0} s, so a value that stands in for a loop goes stale.",
                "Shorten timeout, or lower retries.");
        }
    }

    // Nothing watches a level that has failed, so only the run's length limits what it can do.
    private static void CheckEmergencyRun(Derivation work, double runS)
    {
        if (work.Site is { FarTank: { } far, Hydraulics: { } hydraulics })
        {
            double pumpedM3 = hydraulics.DutyFlowM3PerS * runS;
            work.Check(pumpedM3 <= far.VolumeM3 ? Verdict.Pass : Verdict.Warn, "Emergency run",
                $"At full duty one run passes {pumpedM3:0} m³, and {far.Name} holds {far.VolumeM3:0} m³.",
                "Shorten emergency_run, so that it cannot overflow even an empty tank.");
        }
    }
}
