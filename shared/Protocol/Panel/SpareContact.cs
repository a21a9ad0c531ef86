namespace PumpController.Protocol;

/// <summary>What a spare contact does while it is active. Each of these is alarmed.</summary>
public enum ContactAction
{
    /// <summary>Nothing else.</summary>
    Alarm = 0,

    /// <summary>No pump starts. One that runs goes on.</summary>
    Hold = 1,

    /// <summary>Pumps stop in order.</summary>
    Stop = 2,

    /// <summary>Motors are cut, until a reset.</summary>
    Trip = 3,
}

/// <summary>
/// One row of <see cref="StationSettings.SpareContacts"/>. The station's spare inputs, and then each pump's, are
/// numbered from 0 as points.
/// </summary>
public sealed class SpareContact
{
    public const int OfStation = 6;
    public const int PerPump = 2;
    public const int Points = OfStation + PerPump * Limits.MaxPumps;
    public const int Columns = 4;
    public const int LongestDelayMs = 3_600_000;

    public int Point;
    public ContactAction Action;

    /// <summary>Otherwise it is active when open, and so with a broken wire too.</summary>
    public bool ActiveWhenClosed;

    /// <summary>How long it must be active before it counts.</summary>
    public int DelayMs;

    /// <summary>Its pump's index, or -1 for the station.</summary>
    public int Pump => Point < OfStation ? -1 : (Point - OfStation) / PerPump;

    /// <summary>Which of its owner's spare inputs it is on, from 0.</summary>
    public int Input => Point < OfStation ? Point : (Point - OfStation) % PerPump;

    /// <summary>Its <see cref="StationContact"/> or <see cref="PumpContact"/> bit.</summary>
    public int Bit => (Point < OfStation ? StationContact.Spare1 : PumpContact.Spare1) << Input;

    /// <summary>The fault or alarm that it raises.</summary>
    public Reason Fault => Action switch
    {
        ContactAction.Stop => Point < OfStation ? Reason.ContactStop : Reason.PumpContactStop,
        ContactAction.Trip => Point < OfStation ? Reason.ContactTrip : Reason.PumpContactTrip,
        _ => Reason.ContactAlarm,
    };

    public static int PointOf(int pump, int input) => pump < 0 ? input : OfStation + pump * PerPump + input;

    public static SpareContact[] In(StationSettings settings)
    {
        int[] table = settings.SpareContacts;
        var contacts = new SpareContact[table.Length / Columns];
        for (int row = 0, at = 0; row < contacts.Length; row++, at += Columns)
        {
            contacts[row] = new SpareContact
            {
                Point = table[at],
                Action = (ContactAction)table[at + 1],
                ActiveWhenClosed = table[at + 2] != 0,
                DelayMs = table[at + 3],
            };
        }

        return contacts;
    }

    public int[] ToRow() => new[] { Point, (int)Action, ActiveWhenClosed ? 1 : 0, DelayMs };
}
