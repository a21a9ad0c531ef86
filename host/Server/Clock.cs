namespace PumpController.Server;

internal static class Clock
{
    public const long MinuteMs = 60_000;
    public const long HourMs = 60 * MinuteMs;
    public const long DayMs = 24 * HourMs;

    /// <summary>The end of the year 9999.</summary>
    public const long MaxUtcMs = 253_402_300_799_999;

    public static long UtcMs(this TimeProvider time) => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Milliseconds from an arbitrary origin, which no step of the wall clock moves.</summary>
    public static long SteadyMs(this TimeProvider time) => (long)time.GetElapsedTime(0).TotalMilliseconds;

    public static long HourOf(long utcMs) => utcMs - utcMs % HourMs;
}
