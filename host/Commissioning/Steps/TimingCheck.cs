using PumpController.Control.Link;
using PumpController.Design;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Judges what the board measured of itself through the last run: a full start and stop.</summary>
internal sealed class TimingCheck(Visit visit)
{
    private static readonly Phrase Remedy = new(
        "Check that the module has PSRAM, and that the image is a Release build. Check the wiring of both I2C buses.",
        "Vérifiez que le module a une PSRAM et que l’image est compilée en Release. Vérifiez le câblage des deux bus I2C.");

    /// <summary>A simulated station has no heap to report, and no time of its own. Older firmware measures nothing.</summary>
    public void Run()
    {
        if (visit.Status.FreeHeapBytes == 0)
        {
            return;
        }

        visit.Once("timing", new("The controller's timekeeping", "Cadence de l’automate"), () =>
        {
            // The figures come with the heartbeat.
            visit.Wire.Pass(LinkOptions.HeartbeatMs / 1000.0 + 1);
            foreach ((Verdict verdict, Phrase subject, Phrase text) in Judge(visit.Status))
            {
                visit.Record(verdict, subject, text, Remedy);
            }
        });
    }

    /// <summary>A late feed cuts a valve's pulse, and so spoils its stroke. The others only use up a margin.</summary>
    public static IEnumerable<(Verdict Verdict, Phrase Subject, Phrase Text)> Judge(StationStatus status)
    {
        yield return Time(new("Longest scan", "Cycle le plus long"),
            status.LongestScanMs, BoardLimits.ScanMs(status.PumpCount), Verdict.Warn);
        yield return Time(new("Longest gap between feeds", "Plus long délai de réarmement"),
            status.LongestFeedGapMs, BoardLimits.FeedGapMs, Verdict.Fail);
        yield return Time(new("Oldest sample", "Mesure la plus ancienne"),
            status.OldestSampleMs, BoardLimits.SampleAgeMs(status.PumpCount), Verdict.Warn);
        (int freeKb, int leastKb) = (status.FreeHeapBytes / 1000, BoardLimits.FreeHeapBytes / 1000);
        yield return (
            status.FreeHeapBytes >= BoardLimits.FreeHeapBytes ? Verdict.Pass : Verdict.Fail,
            new("Free heap", "Mémoire libre"),
            Say($"{freeKb} kB; it must be at least {leastKb} kB.", $"{freeKb} ko, pour {leastKb} ko au moins."));
    }

    private static (Verdict, Phrase, Phrase) Time(Phrase subject, int ms, int limitMs, Verdict beyond) => (
        ms <= limitMs ? Verdict.Pass : beyond,
        subject,
        Say($"{ms} ms; it must be at most {limitMs} ms.", $"{ms} ms, pour {limitMs} ms au plus."));
}
