namespace PumpController.Protocol;

/// <summary>The part of <see cref="SettingsCheck"/> that looks inside the panel's tables.</summary>
internal static class PanelCheck
{
    /// <summary>The name of the first table that makes no sense, or null.</summary>
    public static string? Contradiction(StationSettings s) =>
        !AreContacts(s) ? "spare_contacts"
        : !AreRelays(s) ? "spare_relays"
        : !AreNames(s) ? "contact_names"
        : s.Display.Length > 0 && !IsDisplay(s.Display) ? "display"
        : s.BusPoints.Length + s.BusLine.Length > 0 && !IsLine(s.BusLine) ? "bus_line"
        : !ArePoints(s) ? "bus_points"
        : s.ServerPort > 0 && s.ServerClients.Length == 0 ? "server_clients"
        : null;

    private static bool AreContacts(StationSettings s)
    {
        int taken = 0;
        foreach (SpareContact contact in SpareContact.In(s))
        {
            bool exists = contact.Point < SpareContact.Points && contact.Pump < s.PumpCount && s.PumpCount > 0;
            if (!exists || contact.Action > ContactAction.Trip || (taken >> contact.Point & 1) != 0)
            {
                return false;
            }

            taken |= 1 << contact.Point;
        }

        return s.SpareContacts.Length % SpareContact.Columns == 0;
    }

    private static bool AreRelays(StationSettings s)
    {
        int taken = 0;
        foreach (SpareRelay relay in SpareRelay.In(s))
        {
            bool exists = relay.Output < SpareRelay.Outputs && relay.Pump < s.PumpCount;
            if (!exists || relay.Source > RelaySource.Fault || (taken & relay.Bit) != 0)
            {
                return false;
            }

            taken |= relay.Bit;
        }

        return s.SpareRelays.Length % SpareRelay.Columns == 0;
    }

    private static bool AreNames(StationSettings s) => s.ContactNames.Length == 0
        || s.ContactNames.Length == s.SpareContacts.Length / SpareContact.Columns * DisplayChoice.WordsPerName;

    private static bool IsDisplay(int[] choices) => choices.Length == DisplayChoice.Length
        && choices[DisplayChoice.Language] <= 1
        && choices[DisplayChoice.FlowUnit] <= 2
        && choices[DisplayChoice.LevelUnit] <= 1;

    private static bool IsLine(int[] line) => line.Length == BusLine.Length
        && line[BusLine.Baud] >= 1200
        && line[BusLine.Parity] <= 2
        && line[BusLine.StopBits] is 1 or 2
        && line[BusLine.TimeoutMs] is >= 20 and <= 2000
        && line[BusLine.Retries] <= 5;

    private static bool ArePoints(StationSettings s)
    {
        int taken = 0;
        foreach (BusPoint point in BusPoint.In(s))
        {
            if (!IsPoint(point, s) || (taken >> point.Value & 1) != 0)
            {
                return false;
            }

            taken |= 1 << point.Value;
        }

        return s.BusPoints.Length % BusPoint.Columns == 0;
    }

    private static bool IsPoint(BusPoint point, StationSettings s)
    {
        const int LargestMultiplier = 1 << BusPoint.MultiplierBits;
        bool exists = point.Value < BusValue.Count && BusValue.PumpOf(point.Value) < s.PumpCount;
        bool reachable = point.Unit is >= 1 and <= BusPoint.LastUnit && point.Address + point.Registers <= 0x10000;
        bool scaled = point.Format <= RegisterFormat.Real64
            && point.Multiplier is >= -LargestMultiplier and <= LargestMultiplier;
        if (!exists || !reachable || !scaled || !point.StandsIn)
        {
            return exists && reachable && scaled;
        }

        int channel = BusValue.ChannelOf(point.Value);
        return channel >= 0 && s.SensorLow[channel] != s.SensorHigh[channel]
            && (channel == Channel.Flow || point.Operand > 0);
    }
}
