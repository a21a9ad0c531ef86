using System.CommandLine;
using PumpController.Bench;
using PumpController.Bench.Documents;
using PumpController.Files.Input;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class DocumentsCommand : ICliCommand
{
    private readonly SiteOptions _sites = new();
    private readonly Option<string> _folder = new("--out")
    {
        Description = "The folder to write them in. With several stations, each gets a folder there.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string> _language =
        new("--lang", "--language") { Description = "Their language. Default en.", HelpName = "en|fr" };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl documents examples/village-borehole.yaml --out panel",
        "pumpctl documents examples/chlef-sr4-sr5.yaml --station SR4 --out armoire --lang fr",
    ];

    public Command Build()
    {
        var command = new Command("documents",
            "Write a station's I/O list, cause-and-effect matrix, functional description, parts list and door sheet.")
        {
            _sites.File, _sites.Station, _folder, _language,
        };
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    private static string MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"--out cannot use '{path}' as a folder: {error.Message.TrimEnd('.')}");
        }
    }

    // A name may hold anything, and two may differ only in what a folder's name cannot hold.
    private static string FolderName(string station, HashSet<string> taken)
    {
        string plain = string.Concat(station.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));
        return Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? plain : $"{plain}-{count}")
            .First(taken.Add);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        Language language = Language.Named(parsed.GetValue(_language) ?? "en")
            ?? throw new UsageException("--lang must be en or fr");
        IReadOnlyList<StationPlan> plans = _sites.Plans(parsed, cancellation);
        string root = MakeFolder(parsed.GetRequiredValue(_folder));
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, List<string>> written = [];
        foreach (StationPlan plan in plans)
        {
            string folder = plans.Count == 1 ? root : MakeFolder(Path.Combine(root, FolderName(plan.Site.Name, taken)));
            List<string> paths = written[plan.Site.Name] = [];
            foreach ((string name, string text) in PanelDocuments.Of(new Subject(plan, language, _sites.Text)))
            {
                paths.Add(Path.Combine(folder, name));
                TextFile.Write(paths[^1], text);
            }
        }

        var terminal = Terminal.Of(parsed);
        bool acceptable = plans.All(plan => plan.Acceptable);
        var stations = plans.ToDictionary(
            plan => plan.Site.Name, plan => new { Ok = plan.Acceptable, Files = written[plan.Site.Name] });
        terminal.Result(new { Ok = acceptable, Stations = stations }, () =>
        {
            foreach (StationPlan plan in plans)
            {
                terminal.Line(plan.Acceptable ? $"Documents for {plan.Site.Name}:"
                    : $"{plan.Site.Name} fails a check, so its documents are marked as not for construction. "
                        + "See pumpctl settings.");
                written[plan.Site.Name].ForEach(path => terminal.Line($"  {path}"));
            }
        });
        return ExitCode.For(acceptable);
    }
}
