using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Reports;
using PumpController.Server.Performance;

namespace PumpController.Server.Tests;

/// <summary>What is put into the plant, and kept from the host.</summary>
/// <param name="Wear">The share of head that the first pump has lost.</param>
/// <param name="Leak">The share of the duty flow that leaks from the middle of the main.</param>
internal sealed record Defects(double Wear = 0, double Friction = 0, double Leak = 0, double StrainerM = 0);

/// <summary>Runs the real firmware on a plant, and shows the host's meter what reaches it over the link.</summary>
internal static class AdviceTrial
{
    private const int PollEveryScans = 50;

    /// <returns>The last assessment, and every finding that was raised at any hour.</returns>
    public static (Assessment Last, IReadOnlyList<Advice> Raised) Run(SystemFile file, StationPlan plan, Defects defects, int hours)
    {
        StationSite site = plan.Site;
        Main rougher = site.Main with { FittingsFraction = (1 + site.Main.FittingsFraction) * (1 + defects.Friction) - 1 };
        var station = new SimulatedStation(site.With(site.System.With(rougher)), plan.Settings);
        double middleM = site.Main.LengthM / 2;
        double pressureM = (site.Hydraulics!.DutyHeadM + site.Hydraulics.StaticHeadM) / 2 - site.Main.Profile.At(middleM);
        station.Plant.Main.SetLeak(middleM, defects.Leak * site.Hydraulics.DutyFlowM3PerS / Math.Sqrt(2 * Physics.GravityMPerS2 * pressureM));
        station.Plant.Pumps[0].Pump.HeadFactor = 1 - defects.Wear;
        station.Plant.BlockStrainer(defects.StrainerM);

        var link = new LoopbackLink(station.Board.Firmware);
        var meter = new Meter(site, file.System, link.Time, [], _ => { });

        // What the next station of a cascade would meter.
        double drawnM3PerS = site.FarTank!.OutflowM3PerS - file.System.Tank(site.FarTank.Name).OutflowM3PerS;
        Dictionary<(Finding, string?), Advice> raised = [];
        for (int hour = 0; hour < hours; hour++)
        {
            for (int poll = 0; poll < 36_000 / PollEveryScans; poll++)
            {
                station.Run(PollEveryScans * Plant.ScanS);
                link.Poll(PollEveryScans * Protocol.Limits.ScanMs);
                meter.Observe(link.Session.Status, drawnM3PerS);
            }

            meter.Assess(null)!.Advise(Language.English).ForEach(advice => raised[(advice.Finding, advice.Pump)] = advice);
        }

        return (meter.Assess(null)!, [.. raised.Values]);
    }
}
