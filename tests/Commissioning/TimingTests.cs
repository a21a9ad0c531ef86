using PumpController.Design;
using PumpController.Protocol;
using PumpController.Server.Commissioning;

namespace PumpController.Commissioning.Tests;

public sealed class TimingTests
{
    [Theory]
    [InlineData(3, 100, 320, 200, 2_000_000, "Pass Pass Pass Pass")]
    [InlineData(3, 101, 321, 201, 1_999_999, "Warn Fail Warn Fail")]
    [InlineData(6, 200, 320, 300, 3_000_000, "Pass Pass Pass Pass")]
    [InlineData(6, 201, 321, 301, 3_000_000, "Warn Fail Warn Pass")]
    public void The_boards_own_figures_are_judged_on_both_sides_of_each_limit(
        int pumps, int scanMs, int feedGapMs, int sampleMs, int heapBytes, string verdicts)
    {
        var status = new StationStatus
        {
            PumpCount = pumps,
            LongestScanMs = scanMs,
            LongestFeedGapMs = feedGapMs,
            OldestSampleMs = sampleMs,
            FreeHeapBytes = heapBytes,
        };

        Assert.Equal(verdicts.Split(' ').Select(Enum.Parse<Verdict>), TimingCheck.Judge(status).Select(line => line.Verdict));
    }
}
