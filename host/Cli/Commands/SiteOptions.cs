using System.CommandLine;
using PumpController.Bench;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Cli.Commands;

/// <summary>The arguments by which a command names a system file and some of its stations.</summary>
internal sealed class SiteOptions
{
    public Argument<string> File { get; } = new("FILE") { Description = "A system file." };

    public Option<string> Station { get; } = new("--station") { Description = "Only this station, or this gravity main's valve.", HelpName = "NAME" };

    /// <summary>The text of the file that <see cref="Plans"/> last read.</summary>
    public string Text { get; private set; } = "";

    /// <summary>Derives the settings of the stations asked for.</summary>
    public IReadOnlyList<StationPlan> Plans(ParseResult parsed, CancellationToken cancellation)
    {
        SystemFile file = SystemFile.Read(parsed.GetRequiredValue(File));
        Text = file.Text;
        IReadOnlyList<StationSite> sites = parsed.GetValue(Station) is { } name
            ? [StationSite.Of(file, NameComparer.Find(name, StationSite.Names(file.System)) ?? name)]
            : StationSite.All(file);
        return sites.Count == 0
            ? throw new UsageException($"{file.Path} has no station and no gravity main with a valve, so there is nothing to control")
            : [.. sites.Select(site =>
                Terminal.Of(parsed).WithProgress($"Trying settings for {site.Name}", progress => StationPlan.Derive(site, progress, cancellation)))];
    }
}
