using Microsoft.Extensions.Logging;
using PumpController.Protocol;
using PumpController.Server.Alarms;
using PumpController.Server.History;

namespace PumpController.Server.Stations;

/// <summary>
/// Stores one station's events and recordings, and acknowledges each once it is durable. One batch of events at a time, and
/// likewise one recording, may wait for the disk; a repeat meanwhile is ignored.
/// </summary>
internal sealed class JournalIntake(FleetStation station, Journal journal, AlarmBoard alarms, ILogger log)
{
    private Task _storingEvents = Task.CompletedTask;
    private Task _storingRecording = Task.CompletedTask;

    /// <summary>Raised for each event that is new, once it is stored.</summary>
    public event Action<EventRecord>? Stored;

    public void Take(IReadOnlyList<EventRecord> events)
    {
        if (_storingEvents.IsCompleted)
        {
            _storingEvents = Then(StoreAsync(events), () => station.Session.Acknowledge(events[^1]));
        }
    }

    public void Take(Recording recording)
    {
        if (_storingRecording.IsCompleted)
        {
            _storingRecording = Then(journal.StoreAsync(station.Name, recording), () =>
            {
                station.Session.Acknowledge(recording);
                station.Meter.Observe(recording);
            });
        }
    }

    private async Task<bool> StoreAsync(IReadOnlyList<EventRecord> events)
    {
        bool test = station.IsProvoked;

        // It yields, so that the alarms are never reached under the session's lock.
        if (await journal.StoreAsync(station.Name, events, test)
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding) is not { } fresh)
        {
            return false;
        }

        station.JournalBatches++;
        fresh.ForEach(record => Stored?.Invoke(record));
        if (!test && fresh.FindAll(record => record.Kind == EventKind.FaultRaised) is [_, ..] faults)
        {
            StationStatus status = station.Session.Status;
            alarms.Observe(station.Name, status, station.IsProvoked, station.Causes(status));
            faults.ForEach(record => alarms.Recall(station.Name, record));
        }

        return true;
    }

    // The acknowledgement waits until the task has completed, since the next batch may arrive the moment that it is sent.
    private Task<bool> Then(Task<bool> storing, Action acknowledge)
    {
        _ = Task.Run(async () =>
        {
            try
            {
                if (await storing)
                {
                    acknowledge();
                }
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                log.JobFailed("Storing the journal", error);
            }
        });
        return storing;
    }
}
