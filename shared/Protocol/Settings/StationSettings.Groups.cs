namespace PumpController.Protocol;

// A station of unlike pumps. Each group has its own values of the settings that describe a pump. The station's values
// of those are then only a summary of the groups', for what concerns all pumps together.
public sealed partial class StationSettings
{
    /// <summary>
    /// The settings of each group. Only those for which <see cref="IsPumpsOwn"/> holds mean anything in them.
    /// </summary>
    public StationSettings[] Groups { get; set; } = new StationSettings[0];

    /// <summary>Whether a setting describes a pump, its starter or its valve, so that each group has its own.</summary>
    public static bool IsPumpsOwn(int id) => id
        is 3 or 4 or (>= 6 and <= 9) or 11 or 12 or 14 or 15 // The motor and its limits
        or 31 or 32 or 41 // NPSH
        or 61 or 62 or (>= 64 and <= 66) or (>= 91 and <= 96) // The strokes and the valve
        or (>= 202 and <= 205) or 214 // The curves
        or 232; // The least speed

    /// <summary>Visits only the settings that each group has for itself.</summary>
    public void VisitOwn(ISettingVisitor visitor) => Visit(new OwnOnly(visitor));

    /// <summary>
    /// The settings that one pump runs on: the station's, with its own group's in place of the summary.
    /// </summary>
    public StationSettings ForPump(int pump) => Groups.Length == 0 ? this : ForGroup(PumpGroups[pump]);

    /// <summary>The same, by the group's place. It is a copy that shares its tables.</summary>
    public StationSettings ForGroup(int group)
    {
        var values = new Carrier();
        Visit(values);
        Groups[group].VisitOwn(values);
        values.Gives = true;
        var settings = new StationSettings();
        settings.Visit(values);
        return settings;
    }

    private void VisitGroups(ISettingVisitor visitor)
    {
        // 213 is no setting: in the encoded form it begins each group.
        PumpGroups = visitor.Table(212, "pump_groups", PumpGroups, 0, Limits.MaxPumps - 1);
        SetFlowsMlPerS = visitor.Table(214, "set_flows_ml_per_s", SetFlowsMlPerS, 0, Flow);
        SetEnergiesWh = visitor.Table(215, "set_energies_wh", SetEnergiesWh, 0, Flow);
        JockeyPumps = visitor.Value(216, "jockey_pumps", JockeyPumps, 0, (1 << Limits.MaxPumps) - 1);
    }

    private sealed class OwnOnly : ISettingVisitor
    {
        private readonly ISettingVisitor _visitor;

        public OwnOnly(ISettingVisitor visitor) => _visitor = visitor;

        public int Value(int id, string name, int value, int min, int max) =>
            IsPumpsOwn(id) ? _visitor.Value(id, name, value, min, max) : value;

        public int[] Table(int id, string name, int[] values, int min, int max) =>
            IsPumpsOwn(id) ? _visitor.Table(id, name, values, min, max) : values;
    }

    // Takes the values that it visits, and later gives them back.
    private sealed class Carrier : ISettingVisitor
    {
        public bool Gives;

        private readonly int[] _values = new int[256];
        private readonly object[] _tables = new object[256];

        public int Value(int id, string name, int value, int min, int max) => Gives ? _values[id] : _values[id] = value;

        public int[] Table(int id, string name, int[] values, int min, int max)
        {
            _tables[id] = Gives ? _tables[id] : values;
            return (int[])_tables[id];
        }
    }
}
