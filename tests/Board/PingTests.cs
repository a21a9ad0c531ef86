using PumpController.Drivers.Link;

namespace PumpController.Board.Tests;

public sealed class PingTests
{
    private const int MinuteMs = 60_000;

    [Fact]
    public void A_broker_that_answers_is_kept_however_busy_the_link() => Assert.Null(DroppedAtMs(readsUntilMs: long.MaxValue));

    [Theory]
    [InlineData(0)]
    [InlineData(30_000)]
    [InlineData(39_999)]
    public void A_broker_that_stops_reading_is_dropped_within_a_minute_though_it_goes_on_sending(long stopMs) =>
        Assert.InRange(DroppedAtMs(stopMs) - stopMs ?? -1, 3 * PingWatch.PingEveryMs, MinuteMs);

    private static long? DroppedAtMs(long readsUntilMs)
    {
        // A command of 208 bytes, whose length and content both hold the first byte of an answer.
        byte[][] command = [[0x30], [0xD0], [0x01], [0xD0, 0, .. new byte[206]]];
        byte[][] answer = [[0xD0], [0]];
        var watch = new PingWatch();
        watch.Start(0);
        for (long nowMs = 0; nowMs < 10 * MinuteMs; nowMs += 500)
        {
            bool answered = watch.TakePing(nowMs) && nowMs <= readsUntilMs;
            foreach (byte[] read in answered ? [.. answer, .. command] : command)
            {
                watch.Hear(read, nowMs);
            }

            if (watch.IsSilent(nowMs))
            {
                return nowMs;
            }
        }

        return null;
    }
}
