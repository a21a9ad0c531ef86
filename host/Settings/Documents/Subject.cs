using PumpController.Bench.Wording;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>The station that a document is about, with the language and the units that it is written in.</summary>
/// <param name="fileText">The system file, whose units are used.</param>
internal sealed class Subject(StationPlan plan, Language language, string fileText)
{
    public StationPlan Plan => plan;

    public StationSite Site => plan.Site;

    public StationSettings Settings => plan.Settings;

    public PanelSetup Panel => plan.Site.Control.Panel;

    public Language Language => language;

    public Figures Show { get; } = new(plan.Site, language, fileText);

    public IEnumerable<int> Pumps => Enumerable.Range(0, Settings.PumpCount);

    /// <summary>
    /// Each group of like pumps: their names, what the file says of them, and the settings that they run on.
    /// </summary>
    public IEnumerable<(IReadOnlyList<int> Pumps, LikePumps Like, StationSettings Own)> Groups =>
        from index in Enumerable.Range(0, Site.Station?.Groups.Count ?? 0)
        let pumps = Site.Station!.PumpsOf(index)
        select (pumps, Site.Station!.Groups[index], Settings.ForPump(pumps[0]));

    public static string Names(IEnumerable<int> pumps) => string.Join(", ", pumps.Select(Words.PumpName));

    public bool IsFitted(int channel) => Settings.SensorLow[channel] != Settings.SensorHigh[channel];

    /// <summary>An instrument's tag here. On a supply, those of the suction's level measure a pressure.</summary>
    public string Tag(string usual) => (Site.Tank.Supply, usual) switch
    {
        (not null, "LT-001") => "PT-003",
        (not null, "LSL-001") => "PSL-001",
        _ => usual,
    };

    public string Say(string english, string french) => language.Pick(english, french);

    public string Say(Phrase phrase) => phrase.Text(language);
}
