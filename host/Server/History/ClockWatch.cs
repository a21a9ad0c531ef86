using PumpController.Server.Storage;

namespace PumpController.Server.History;

/// <summary>
/// Tells a wall clock that has jumped from time that has passed. The time last believed is kept in the database, and
/// goes on by the steady clock while the wall clock is doubted.
/// </summary>
internal sealed class ClockWatch
{
    private const long LargestStepMs = Clock.HourMs;

    // Time in which the host was not running looks just like a step forward.
    private const long LongestAbsenceMs = 3 * Clock.DayMs;

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private long _believedLessSteadyMs;
    private bool _sound;

    public ClockWatch(Database database, TimeProvider time)
    {
        _time = time;
        _believedLessSteadyMs = (LastKnownUtcMs(database) ?? time.UtcMs()) - time.SteadyMs();
        Read();
    }

    public long WallUtcMs => _time.UtcMs();

    /// <summary>The time as it would be without the jump.</summary>
    public long BelievedUtcMs => Interlocked.Read(ref _believedLessSteadyMs) + _time.SteadyMs();

    /// <summary>The wall clock, or null if it has jumped.</summary>
    public long? Read()
    {
        lock (_lock)
        {
            long nowMs = _time.UtcMs();
            long aheadMs = nowMs - BelievedUtcMs;
            _sound = aheadMs >= -LargestStepMs && aheadMs <= (_sound ? LargestStepMs : LongestAbsenceMs);
            _believedLessSteadyMs += _sound ? aheadMs : 0;
            return _sound ? nowMs : null;
        }
    }

    /// <summary>Takes an engineer's word that the wall clock is right.</summary>
    public void Confirm()
    {
        lock (_lock)
        {
            _believedLessSteadyMs = _time.UtcMs() - _time.SteadyMs();
        }
    }

    // A database that has been restored from a backup has its rows, but has never been written by a host.
    private static long? LastKnownUtcMs(Database database) =>
        database.Query<long>("SELECT written_ms FROM schema_version WHERE version = 1")[0] is > 0 and var writtenMs
            ? writtenMs
            : database.Query<long?>("SELECT MAX(utc_ms) FROM events")
                .Concat(database.Query<long?>("SELECT MAX(utc_ms) FROM audit")).Min();
}
