using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>The tanks, boreholes, junctions and stations that mains may name, which share one set of names.</summary>
internal sealed class Places
{
    private readonly Dictionary<string, (string Name, Section Section)> _byName = new(NameComparer.Instance);

    /// <summary>The nodes of the imported network, which a main may name too.</summary>
    public IReadOnlySet<string> Imported { get; set; } = new HashSet<string>();

    public Section this[string name] => _byName[name].Section;

    public void Add(string name, Section section)
    {
        if (!_byName.TryAdd(name, (name, section)))
        {
            section.Error("", $"the name '{name}' is already used on line {this[name].Line}", "give each tank, borehole, junction and station its own name");
        }
    }

    /// <summary>The name that a key refers to, as its owner spells it, or "" with an error if there is none.</summary>
    public string Resolve(Section section, string key, string? name)
    {
        if (name is null)
        {
            return "";
        }

        if (_byName.TryGetValue(name, out (string Name, Section) place))
        {
            return place.Name;
        }

        if (Imported.Contains(name))
        {
            return name;
        }

        section.Error(key, $"{key} names '{name}', which is not in this file", Spelling.Offer(name, _byName.Keys));
        return "";
    }

    /// <summary>Notes that the design must size what a key would give, if it is left out.</summary>
    public static void NoteUnsized(Section section, string key, List<InputError> unsized)
    {
        if (section.Lacks(key))
        {
            unsized.Add(new(section.File, section.Line, $"{section.Path}: '{key}' is missing", $"add {key}, or have 'pumpctl design' size it"));
        }
    }
}
