using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace PumpController.Server.Storage;

/// <summary>
/// The one thread that writes, so that many writes share a commit and nothing else waits for the disk. Work must be safe to
/// run twice: a commit whose answer was lost is tried again.
/// </summary>
internal sealed class Writer : IDisposable
{
    private const int MaxWaiting = 20_000;
    private const int MaxBulkWaiting = 4000;
    private const int BatchSize = 250;
    private const int RetryMs = 250;
    private const int ProbeMs = 2000;

    private readonly Database _database;
    private readonly ILogger _log;
    private readonly Func<long> _utcMs;
    private readonly ConcurrentQueue<Job> _awaited = [];
    private readonly ConcurrentQueue<Job> _kept = [];
    private readonly AutoResetEvent _wake = new(false);
    private readonly Thread _thread;
    private volatile bool _stopping;
    private long _dropped;

    /// <param name="utcMs">The time to note with each commit, which the next start compares its clock with.</param>
    public Writer(Database database, Func<long> utcMs, ILogger log)
    {
        (_database, _utcMs, _log) = (database, utcMs, log);
        _thread = new Thread(Run) { Name = "store", IsBackground = true };
        _thread.Start();
    }

    public bool Healthy { get; private set; } = true;

    public int Waiting => _awaited.Count + _kept.Count;

    /// <summary>The writes given up for want of room.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>Tries once. True means that the work is durable.</summary>
    public Task<bool> TryAsync(Action<Sql> work) => Add(_awaited, MaxWaiting, work);

    /// <summary>Holds the work in memory, in order, until the database takes it. Bulk work is the first to be refused room.</summary>
    public void Keep(Action<Sql> work, bool bulk = false) => Add(_kept, bulk ? MaxBulkWaiting : MaxWaiting, work);

    /// <summary>Completes when all that was kept so far is written.</summary>
    public Task FlushAsync() => Add(_kept, int.MaxValue, _ => { });

    /// <summary>Writes what is waiting, unless the database is down.</summary>
    public void Dispose()
    {
        _stopping = true;
        _wake.Set();
        _thread.Join();
    }

    private Task<bool> Add(ConcurrentQueue<Job> queue, int room, Action<Sql> work)
    {
        if (_stopping || queue.Count >= room)
        {
            Interlocked.Increment(ref _dropped);
            return Task.FromResult(false);
        }

        var job = new Job(work);
        queue.Enqueue(job);
        _wake.Set();
        return job.Done.Task;
    }

    private void Run()
    {
        List<Job> batch = [];
        List<Job> kept = [];
        while (!_stopping || Healthy && Waiting + kept.Count > 0)
        {
            if (Healthy && Waiting == 0 && _wake.WaitOne(ProbeMs) && Waiting == 0)
            {
                continue;
            }

            Take(_kept, kept);
            Take(_awaited, batch);
            Commit([.. batch, .. kept]);
            batch.ForEach(job => job.Done.TrySetResult(false));
            batch.Clear();
            kept.RemoveAll(job => job.Done.Task.IsCompleted);
            if (!Healthy)
            {
                Thread.Sleep(RetryMs);
            }
        }

        foreach (Job job in _awaited.Concat(_kept).Concat(kept))
        {
            job.Done.TrySetResult(false);
        }
    }

    private static void Take(ConcurrentQueue<Job> queue, List<Job> into)
    {
        while (into.Count < BatchSize && queue.TryDequeue(out Job? job))
        {
            into.Add(job);
        }
    }

    private void Commit(List<Job> jobs)
    {
        try
        {
            _database.Transact(sql =>
            {
                // Something is always written, so that a database that has failed, or come back, is noticed while all is quiet.
                sql.Execute("UPDATE schema_version SET written_ms = @now WHERE version = 1", new { now = _utcMs() });
                jobs.ForEach(job => job.Work(sql));
            });
            if (!Healthy)
            {
                _log.StoreRecovered();
            }

            Healthy = true;
            jobs.ForEach(job => job.Done.SetResult(true));
        }
        catch (Exception error) when (Database.IsBadData(error) && jobs.Count > 1)
        {
            jobs.ForEach(job => Commit([job]));
        }
        catch (Exception error) when (Database.IsBadData(error) && jobs.Count == 1)
        {
            _log.JobFailed("A write", error);
            jobs[0].Done.SetResult(false);
        }
        catch (Exception error)
        {
            if (Healthy)
            {
                _log.StoreFailed(error.Message);
            }

            Healthy = false;
        }
    }

    private sealed record Job(Action<Sql> Work)
    {
        public TaskCompletionSource<bool> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
