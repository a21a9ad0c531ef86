using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Performance;

namespace PumpController.Server.Tests;

/// <summary>What is put into the plant, and kept from the host.</summary>
/// <param name="Wear">The share of head that the first pump has lost.</param>
/// <param name="Leak">The share of the duty flow that leaks from the middle of the main.</param>
/// <param name="InstrumentError">The share of its span by which each pressure and level transmitter is off, in the direction that looks worst.</param>
internal sealed record Defects(double Wear = 0, double Friction = 0, double Leak = 0, double StrainerM = 0, double InstrumentError = 0);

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
        station.Plant.Loops.Drift[Channel.MainHead] = station.Plant.Loops.Drift[Channel.SuctionLevel] = defects.InstrumentError;
        station.Plant.Loops.Drift[Channel.FarLevel] = -defects.InstrumentError;
        for (int pump = 0; pump < site.PumpCount; pump++)
        {
            station.Plant.Loops.Drift[Channel.PumpHead + pump * Channel.PerPump] = -defects.InstrumentError;
        }

        var link = new LoopbackLink(station.Board.Firmware);
        var meter = new Meter(site, file.System, link.Time, [], _ => { });
        var next = new NextStation(file.System, site, station.Plant.FarTank!);
        Dictionary<(Finding, string?), Advice> raised = [];
        for (int hour = 0; hour < hours; hour++)
        {
            for (int poll = 0; poll < 36_000 / PollEveryScans; poll++)
            {
                station.Run(PollEveryScans * Plant.ScanS);
                link.Poll(PollEveryScans * Limits.ScanMs);
                meter.Observe(link.Session.Status, next.Step());
            }

            foreach (Advice advice in new Adviser(meter.Assess(null)!, Language.English).Advice)
            {
                raised[(advice.Finding, advice.Pump)] = advice;
            }
        }

        return (meter.Assess(null)!, [.. raised.Values]);
    }

    /// <summary>The next station of a cascade, if there is one. It meters what it draws, and pauses on a low level as any station does.</summary>
    private sealed class NextStation(WaterSystem system, StationSite site, TransientTank tank)
    {
        private readonly Tank _stated = system.Tank(site.FarTank!.Name);
        private bool _drawing = true;

        public FarSide Step()
        {
            if (system.Stations.All(station => station.SuctionTank != _stated.Name))
            {
                return new FarSide(0, null);
            }

            double dutyM3PerS = site.FarTank!.OutflowM3PerS - _stated.OutflowM3PerS;
            var told = new FarSide(_drawing ? dutyM3PerS : 0, tank.LevelM);
            _drawing = tank.LevelM > (_drawing ? 0.2 : 0.4) * _stated.DepthM;
            tank.OutflowM3PerS = _stated.OutflowM3PerS + (_drawing ? dutyM3PerS : 0);
            return told;
        }
    }
}
