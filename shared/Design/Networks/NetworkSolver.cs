using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Hydraulics;
using PumpController.Design.Networks.Quality;

namespace PumpController.Design.Networks;

/// <summary>
/// Solves networks by the global gradient method (Todini and Pilati, 1988), with EPANET 2.3's conventions for statuses, controls and time steps.
/// </summary>
public static class NetworkSolver
{
    /// <summary>The hydraulics at time zero. The result has one state.</summary>
    public static NetworkResult Steady(Network network) =>
        Run(network with { Times = network.Times with { DurationS = 0 } }, withQuality: false);

    /// <summary>The whole run. Throws <see cref="DesignException"/> if <see cref="NetworkCheck"/> finds a fault.</summary>
    /// <param name="withQuality">False leaves water quality out, whatever the network asks for.</param>
    /// <param name="progress">Is told the fraction done.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NetworkResult Run(Network network, bool withQuality = true, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var check = new NetworkCheck(network);
        if (check.Faults.Count > 0)
        {
            throw new DesignException(string.Join("; ", check.Faults.Take(10).Select(fault => fault.Cause)));
        }

        NetworkTimes times = network.Times;
        var grid = new Grid(network, check);
        var links = new Switchgear(grid);
        var outlets = new Outlets(grid);
        var tanks = new TankLevels(grid);
        var controls = new Controls(grid, links, tanks);
        var rules = new Rules(grid, links, tanks, outlets);
        var balance = new Balance(grid, links, outlets, controls);
        var watch = new Watch(grid, links, outlets, tanks, balance);
        var meter = new EnergyMeter(grid, links);
        Transport? quality = withQuality && network.Quality.Kind != QualityKind.None ? new Transport(grid, tanks) : null;
        var recorder = new Recorder(grid, links, quality);

        (long timeS, long reportS, int steps) = (0, times.FirstReportS, 0);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Require.That(++steps <= 2 * NetworkCheck.MaxSteps, "the run is beyond the limit of steps, since controls or tanks keep cutting them short");
            long period = times.PeriodAt(timeS);
            outlets.SetDemands(period);
            tanks.SetReservoirs(period);
            links.SetSpeeds(period);
            controls.ApplyBeforeStep(timeS);
            bool goOn = watch.Review(timeS, balance.Solve(cancellation), cancellation) || network.Options.ExtraTrials is not null;
            if (timeS == reportS)
            {
                recorder.Record(timeS);
                reportS += times.ReportStepS;
            }

            meter.Read(period);
            if (timeS >= times.DurationS || !goOn)
            {
                meter.Add(times.DurationS == 0 ? 3600 : 0);
                return new NetworkResult(network, check)
                {
                    States = recorder.States,
                    Warnings = watch.Warnings(),
                    Energy = meter.Totals(),
                    PeakPowerW = meter.PeakPowerW,
                    Completed = timeS >= times.DurationS,
                    Steps = steps,
                    Iterations = balance.Iterations,
                };
            }

            // Rules may change statuses on the way, and the water moves as it did before they acted.
            quality?.TakeFlows();
            long stepS = Math.Min(ScheduledStepS(times, timeS), reportS - timeS);
            stepS = rules.Advance(timeS, controls.Shorten(timeS, tanks.Shorten(stepS)));
            meter.Add(stepS);
            quality?.Advance(period, stepS, cancellation);
            timeS += stepS;
            progress?.Invoke((double)timeS / times.DurationS);
        }
    }

    // As in EPANET, the end of the pattern period is reckoned without the patterns' start, and the report grid runs from zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static long ScheduledStepS(NetworkTimes times, long nowS) => Math.Min(
        Math.Min(times.LongestStepS, times.DurationS - nowS),
        Math.Min((times.PeriodAt(nowS) + 1) * times.PatternStepS - nowS, times.ReportStepS - nowS % times.ReportStepS));
}
