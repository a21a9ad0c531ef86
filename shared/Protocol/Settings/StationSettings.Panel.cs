namespace PumpController.Protocol;

// What a panel may have besides its pumps and instruments. With these at their defaults it has none of it.
public sealed partial class StationSettings
{
    /// <summary>How long an emergency run lasts; 0 without its key.</summary>
    public int EmergencyRunMs;

    /// <summary>For each spare contact: its point, its action, 1 if it is active when closed, and its delay.</summary>
    public int[] SpareContacts = new int[0];

    /// <summary>For each spare relay: its output, what it follows, and its pump's number or 0.</summary>
    public int[] SpareRelays = new int[0];

    /// <summary>The spare contacts' names for the display, four characters to a value.</summary>
    public int[] ContactNames = new int[0];

    /// <summary>The display's language and its units of flow, pressure and level; empty without a display.</summary>
    public int[] Display = new int[0];

    /// <summary>The level of the main's transducer, by which its head is shown as a pressure.</summary>
    public int MainGaugeMm;

    /// <summary>The Modbus RTU line's baud rate, parity, stop bits, time-out and retries.</summary>
    public int[] BusLine = new int[0];

    /// <summary>For each value that is read on that line: its unit, register, format and scale, packed.</summary>
    public int[] BusPoints = new int[0];

    /// <summary>The port of the Modbus TCP server; 0 without one.</summary>
    public int ServerPort;

    /// <summary>The IPv4 addresses that may read from it.</summary>
    public int[] ServerClients = new int[0];

    private void VisitPanel(ISettingVisitor visitor)
    {
        const int Least = int.MinValue;
        const int Most = int.MaxValue;
        EmergencyRunMs = visitor.Value(242, "emergency_run_ms", EmergencyRunMs, 0, Day);
        SpareContacts = visitor.Table(243, "spare_contacts", SpareContacts, 0, SpareContact.LongestDelayMs);
        SpareRelays = visitor.Table(244, "spare_relays", SpareRelays, 0, Limits.MaxPumps);
        ContactNames = visitor.Table(245, "contact_names", ContactNames, Least, Most);
        Display = visitor.Table(246, "display", Display, 0, 3);
        MainGaugeMm = visitor.Value(247, "main_gauge_mm", MainGaugeMm, -Head, Head);
        BusLine = visitor.Table(248, "bus_line", BusLine, 0, 115_200);
        BusPoints = visitor.Table(249, "bus_points", BusPoints, Least, Most);
        ServerPort = visitor.Value(250, "server_port", ServerPort, 0, 65_535);
        ServerClients = visitor.Table(251, "server_clients", ServerClients, Least, Most);
    }
}
