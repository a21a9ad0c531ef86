using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>A system file, read and checked.</summary>
/// <param name="Controls">How each station is to be run, by its name.</param>
/// <param name="Unsized">What the file leaves for the design to size. Other commands refuse with these.</param>
public sealed record SystemFile(string Path, string Text, WaterSystem System, IReadOnlyDictionary<string, StationControl> Controls,
    IReadOnlyList<InputError> Unsized)
{
    /// <summary>The newest format that this release reads. It reads every earlier one.</summary>
    public const int Format = 1;

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(root => ReadRoot(root, "", "", []));

    /// <summary>Reads a file, or throws an <see cref="InputException"/> with all its mistakes.</summary>
    public static SystemFile Read(string path, bool allowUnsized = false) => InpFile.IsNamedBy(path)
        ? throw new InputException(path, 1,
            "this is an EPANET model, which says too little about a station's equipment",
            $"write a system file from it with 'pumpctl init FILE --from {path} --pump ID'")
        : Parse(path, TextFile.Read(path), allowUnsized);

    /// <summary>Reads text as if it were the file at that path.</summary>
    public static SystemFile Parse(string path, string text, bool allowUnsized = false)
    {
        List<InputError> unsized = [];
        SystemFile file;
        try
        {
            file = Section.Read(path, text, root => ReadRoot(root, path, text, unsized));
        }
        catch (InputException mistakes) when (!allowUnsized)
        {
            InputException.ThrowIfAny([.. mistakes.Errors, .. unsized]);
            throw;
        }

        InputException.ThrowIfAny(allowUnsized ? [] : unsized);
        try
        {
            return unsized.Count > 0 ? file : file with { System = Precharge.Applied(file.System) };
        }
        catch (DesignException refusal)
        {
            throw file.Locate(refusal);
        }
    }

    /// <summary>A refusal of the design core as an error at the item that it names in quotes. Its fix follows a colon, where it has one.</summary>
    internal InputException Locate(DesignException refusal)
    {
        string[] parts = refusal.Message.TrimEnd('.').Split(": ", 2);

        // A main may share its name with a tank, so the word before the name counts too: "main 'A'".
        YamlSpan? item = YamlSpan.Of(Text).Children
            .SelectMany(section => section.Children, (section, named) => (Kind: Spelling.Fold(section.Key).TrimEnd('s'), Span: named))
            .Where(named => named.Span.Key != "" && parts[0].Contains($"'{named.Span.Key}'", StringComparison.Ordinal))
            .OrderByDescending(named => parts[0].Contains($"{named.Kind} '", StringComparison.Ordinal)).FirstOrDefault().Span;
        int line = Text.AsSpan(0, item?.KeyStart ?? 0).Count('\n') + 1;
        return new InputException(Path, line, parts[0], parts.ElementAtOrDefault(1) ?? "check the figures and their units");
    }

    // A vessel is read before its main, which says where the head of a borehole is. Until then it stands by the pumps.
    private static Station WithVesselPlaced(Station station, WaterSystem system) =>
        station.AirVessel is { } vessel && vessel.SurfaceM == station.AxisM + 1
            ? station with { AirVessel = vessel with { SurfaceM = system.UsualVesselSurfaceM(station) } }
            : station;

    private static Water ReadWater(Section section) =>
        section.Optional("temperature", Dimension.Temperature, new(0, 95), "Default 20 °C.") is { } temperatureC ? new(temperatureC) : Water.Standard;

    private static SystemFile ReadRoot(Section root, string path, string text, List<InputError> unsized)
    {
        if (root.Count("format", 1, int.MaxValue, "The file format's version: 1.") is > Format and int format)
        {
            throw new InputException(path, root.LineOf("format"), $"format {format} is newer than this release, which reads format {Format}",
                "install a newer pumpctl");
        }

        var system = new WaterSystem
        {
            Name = root.Text("name", "The system's title. Default: the file's name.") ?? global::System.IO.Path.GetFileNameWithoutExtension(path),
            Water = ReadWater(root.ChildOrEmpty("water", "The water carried.")),
            SurgeBand = root.Optional("surge_band", Dimension.Fraction, new(0.01, 1),
                "The share of the Joukowsky head that an orderly start or stop may add. Default 15 %.") ?? 0.15,
            SurgeBandIsRequired = root.Has("surge_band"),
        };
        var places = new Places();
        system = NodeReader.Read(root, system, places, unsized);
        bool nodesAreSound = root.IsSound;
        IReadOnlyList<(string Name, Section Section)> stations = root.Named("stations", "Pumping stations.");
        system = system with { Stations = [.. stations.Select(item => StationReader.Read(item.Name, item.Section, system, places, unsized))] };
        system = NetworkSection.Read(root, system, places);
        system = MainReader.Read(root, system, places, unsized);
        system = ReplacedLinks.Read(stations, system);
        system = root.IsSound ? system with { Stations = [.. system.Stations.Select(station => WithVesselPlaced(station, system))] } : system;
        system = NetworkEquipmentReader.Read(root, system);
        system = StudyReader.Read(root, system);
        var controls = stations.ToDictionary(item => item.Name, item => ControlReader.Read(item.Section, system, item.Name, nodesAreSound));
        foreach ((string name, Section section) in root.IsSound ? stations : [])
        {
            system = system.With(
                ZoneReader.WithZone(system.Station(name), section, controls[name], system, unsized.Count == 0));
        }

        system = NetworkSection.WithFarTanks(system, controls);
        return new SystemFile(path, text, system, controls, unsized);
    }
}
