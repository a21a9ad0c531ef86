using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>What a station needs where other stations, or a network, can raise the head in its main.</summary>
internal static class SharedMainRules
{
    // Longer than the slowest stroke that a pump's time below its minimum flow usually allows.
    private const double StartS = 300;

    /// <summary>The duty pumps of the stations before it in the file. They are called first.</summary>
    public static int PumpsAhead(StationSite site) =>
        site.System.Stations.TakeWhile(station => station.Name != site.Name).Sum(station => station.Pumps.Duty);

    /// <summary>The most head that the others can add, which is where they pump most.</summary>
    public static double BackgroundM(StationSite site) =>
        site.SharesMain ? site.AtLevels(site.Tank.DepthM, 0).Hydraulics!.BackgroundM() : 0;

    /// <summary>The site with the others running, unless its pumps could not run then.</summary>
    public static IEnumerable<StationSite> Corners(StationSite site) =>
        site.SharesMain && site.BesideOthers() is var beside && KeepsMinimumFlow(beside) ? [beside] : [];

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        if (!site.SharesMain)
        {
            return;
        }

        work.Set(ref s.BackgroundMm, Mm(BackgroundM(site)), $"The most head that {Others(site)} can add.");
        if (PumpsAhead(site) is > 0 and int ahead)
        {
            work.Set(ref s.StartDelayMs, Ms(ahead * StartS),
                $"{StartS / 60} min for each duty pump of the stations before it in the file, so that they do not start together.");
        }

        StationSite beside = site.BesideOthers();
        (double aloneLPerS, double besideLPerS) =
            (1000 * site.Hydraulics!.DutyFlowM3PerS, 1000 * beside.Hydraulics!.DutyFlowM3PerS);
        FormattableString flows = site.Neighbours.Any()
            ? $"It passes {aloneLPerS:0.0} l/s alone, and {besideLPerS:0.0} l/s beside {Others(site)}."
            : (FormattableString)$"It passes from {besideLPerS:0.0} to {aloneLPerS:0.0} l/s as the network's head changes through the day.";
        bool holds = KeepsMinimumFlow(beside.AtLevels(null, site.FarTank!.DepthM));
        work.Check(holds ? Verdict.Pass : Verdict.Fail, "Shared main",
            $"{flows} {(holds ? "Its strokes are tried at both." : $"With {site.FarTank.Name} full, a pump then falls below its minimum flow.")}",
            "Choose pumps of more head, or enlarge the main.");
    }

    /// <summary>Says what stands for a network, whose own pressures no trial shows.</summary>
    public static void NoteNetwork(Derivation work)
    {
        if (work.Site.System.Mains.FirstOrDefault(main => main.StandsForNetwork) is { } main)
        {
            work.Check(Verdict.Warn, "Network",
                $"The network beyond {main.From} is taken as one main, {main.LengthM:0} m long with a bore of {main.BoreM * 1000:0} mm, to tank {main.To}.",
                "Run 'pumpctl surge' for the pressures inside it.");
        }
    }

    private static string Others(StationSite site) =>
        site.Neighbours.Any() ? string.Join(" and ", site.Neighbours.Select(station => station.Name)) : "the network";

    private static bool KeepsMinimumFlow(StationSite site) =>
        site.Hydraulics!.MainGroups.All(group => group.DutyEachM3PerS >= group.Pumps.MinFlowM3PerS);
}
