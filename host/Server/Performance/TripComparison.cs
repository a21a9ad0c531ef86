using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Protocol;

namespace PumpController.Server.Performance;

/// <summary>A trip recording in SI, with what the surge model predicts for it. Time is counted from the trip.</summary>
/// <param name="PredictedHeadM">Null unless the cause cuts every motor at once, which is the trip that the model runs.</param>
internal sealed record TripComparison(
    IReadOnlyList<double> TimesS, IReadOnlyList<double?> HeadM, IReadOnlyList<double?> FlowM3s, IReadOnlyList<double>? PredictedHeadM)
{
    /// <summary>From the last sample before the trip on, since a start may lie in the seconds before it.</summary>
    public double? RecordedSwingM => FromTrip.Max() - FromTrip.Min();

    public double? PredictedSwingM => PredictedHeadM?.Max() - PredictedHeadM?.Min();

    private IEnumerable<double?> FromTrip => HeadM.Skip(TimesS.Count(timeS => timeS < 0) - 1);

    public static TripComparison Of(StationSite site, Recording recording)
    {
        double?[] Scaled(int[] samples, double perUnit) =>
            [.. samples.Take(recording.Count).Select(sample => sample == Recording.Missing ? null : (double?)(sample / perUnit))];
        double[] timesS = [.. Enumerable.Range(-recording.TriggerIndex, recording.Count).Select(i => i * (recording.IntervalMs / 1000.0))];
        bool allCut = recording.Cause is Reason.PowerFailed or Reason.EmergencyStop && recording.PumpsRunning > 0 && recording.PumpsRunning <= site.PumpCount;
        allCut &= site.Sets is null || RanFirstPumps(site, recording);
        return new TripComparison(
            timesS, Scaled(recording.MainHeadMm, 1e3), Scaled(recording.FlowMlPerS, 1e6),
            allCut && timesS is [.., <= 3600] ? Predict(site, recording.PumpsRunning, timesS) : null);
    }

    // A recording says only how many pumps ran. Its flow tells whether unlike ones were those that the model would run.
    private static bool RanFirstPumps(StationSite site, Recording recording)
    {
        double flowM3PerS = recording.FlowMlPerS[Math.Max(0, recording.TriggerIndex - 1)] / 1e6;
        return site.Sets!.All.Where(set => set.Pumps.Count == recording.PumpsRunning)
            .MinBy(set => Math.Abs(set.FlowM3PerS - flowM3PerS)) is { } likeliest
            && likeliest == site.Sets.Like(site.Station!.StartOrder.Take(recording.PumpsRunning));
    }

    private static double[]? Predict(StationSite site, int pumpsRunning, double[] timesS)
    {
        try
        {
            var model = new SystemTransient(
                site.System, new TransientOptions { PumpsRunning = station => station.Name == site.Name ? pumpsRunning : 0, ScanS = Plant.ScanS });
            TransientStation station = model.Station(site.Name);
            foreach (TransientPump pump in station.Pumps)
            {
                pump.DriveSpeed = null;
            }

            return [.. timesS.Select(timeS =>
            {
                while (model.TimeS < timeS - Plant.ScanS / 2)
                {
                    model.Advance(Plant.ScanS);
                }

                return station.HeadM;
            })];
        }
        catch (DesignException)
        {
            // The recording is worth seeing even where the model cannot run.
            return null;
        }
    }
}
