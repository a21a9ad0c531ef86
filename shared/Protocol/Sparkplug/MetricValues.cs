namespace PumpController.Protocol.Sparkplug;

/// <summary>A station's status laid out by metric, so that it can be compared and sent in a loop.</summary>
public sealed class MetricValues
{
    public readonly long[] Values = new long[Metrics.Count];

    /// <summary>Each value's <see cref="Quality"/>.</summary>
    public readonly int[] Qualities = new int[Metrics.Count];

    private bool _mayHoldPanel = true;

    public MetricValues(Quality initial)
    {
        for (int i = 0; i < Qualities.Length; i++)
        {
            Qualities[i] = (int)initial;
        }
    }

    public void TakeFrom(StationStatus status)
    {
        long[] values = Values;
        if (status.Panel.Fitted || _mayHoldPanel)
        {
            PanelMetrics.Put(status.Panel, values, Qualities);
            _mayHoldPanel = status.Panel.Fitted;
        }

        values[Metrics.PumpCount] = status.PumpCount;
        values[Metrics.UptimeMs] = status.UptimeMs;
        values[Metrics.SettingsHash] = status.SettingsHash;
        values[Metrics.PendingSettingsHash] = status.PendingSettingsHash;
        values[Metrics.Contacts] = status.Contacts;
        values[Metrics.Relays] = status.Relays;
        values[Metrics.Faults] = status.Faults;
        values[Metrics.FirstCause] = (int)status.FirstCause;
        values[Metrics.Limit] = (int)status.Limit;
        values[Metrics.PumpsWanted] = status.PumpsWanted;
        values[Metrics.NpshMarginMm] = status.NpshMarginMm;
        values[Metrics.NpshAvailableMm] = status.NpshAvailableMm;
        values[Metrics.BandLowMm] = status.BandLowMm;
        values[Metrics.BandHighMm] = status.BandHighMm;
        values[Metrics.LockoutLeftMs] = status.LockoutLeftMs;
        values[Metrics.Commissioning] = status.Commissioning ? 1 : 0;
        values[Metrics.VolumeL] = status.VolumeL;
        values[Metrics.EventsDropped] = status.EventsDropped;
        values[Metrics.LongestScanMs] = status.LongestScanMs;
        values[Metrics.LongestFeedGapMs] = status.LongestFeedGapMs;
        values[Metrics.OldestSampleMs] = status.OldestSampleMs;
        values[Metrics.FreeHeapBytes] = status.FreeHeapBytes;
        TakeIfKnown(Metrics.InflowMlPerS, status.InflowMlPerS);
        TakeIfKnown(Metrics.PlanId, status.PlanId);
        Qualities[Metrics.NpshMarginMm] = Qualities[Metrics.NpshAvailableMm] = (int)(status.NpshKnown ? Quality.Good : Quality.Bad);

        for (int i = 0; i < Channel.Count; i++)
        {
            int metric = Metrics.OfChannel[i];
            if (Metrics.PumpsNeeded[metric] <= status.PumpCount)
            {
                values[metric] = status.Values[i];
                Qualities[metric] = status.Qualities[i];
                values[Metrics.OfLoop[i]] = status.LoopsMicroA[i];
            }
        }

        for (int i = 0; i < status.PumpCount; i++)
        {
            PumpStatus pump = status.Pumps[i];
            int offset = i * Metrics.PerPump;
            values[Metrics.PumpStep + offset] = (int)pump.Step;
            values[Metrics.PumpMode + offset] = (int)pump.Mode;
            values[Metrics.PumpReason + offset] = (int)pump.Reason;
            values[Metrics.PumpFaults + offset] = pump.Faults;
            values[Metrics.PumpContacts + offset] = pump.Contacts;
            values[Metrics.PumpRelays + offset] = pump.Relays;
            values[Metrics.PumpSpeedPermille + offset] = pump.SpeedPermille;
            values[Metrics.PumpValvePermille + offset] = pump.ValvePermille;
            values[Metrics.PumpFlowMlPerS + offset] = pump.FlowMlPerS;
            values[Metrics.PumpRunS + offset] = pump.RunS;
            values[Metrics.PumpStarts + offset] = pump.Starts;
            TakeIfKnown(Metrics.PumpCapacityMlPerS + i, pump.CapacityMlPerS);
        }
    }

    public StationStatus ToStatus()
    {
        long[] values = Values;
        var status = new StationStatus
        {
            PumpCount = values[Metrics.PumpCount] is >= 0 and <= Limits.MaxPumps ? (int)values[Metrics.PumpCount] : 0,
            UptimeMs = values[Metrics.UptimeMs],
            SettingsHash = (int)values[Metrics.SettingsHash],
            PendingSettingsHash = (int)values[Metrics.PendingSettingsHash],
            Contacts = (int)values[Metrics.Contacts],
            Relays = (int)values[Metrics.Relays],
            Faults = values[Metrics.Faults],
            FirstCause = (Reason)values[Metrics.FirstCause],
            Limit = (Reason)values[Metrics.Limit],
            PumpsWanted = (int)values[Metrics.PumpsWanted],
            NpshMarginMm = (int)values[Metrics.NpshMarginMm],
            NpshAvailableMm = (int)values[Metrics.NpshAvailableMm],
            BandLowMm = (int)values[Metrics.BandLowMm],
            BandHighMm = (int)values[Metrics.BandHighMm],
            LockoutLeftMs = (int)values[Metrics.LockoutLeftMs],
            Commissioning = values[Metrics.Commissioning] != 0,
            VolumeL = values[Metrics.VolumeL],
            EventsDropped = (int)values[Metrics.EventsDropped],
            LongestScanMs = (int)values[Metrics.LongestScanMs],
            LongestFeedGapMs = (int)values[Metrics.LongestFeedGapMs],
            OldestSampleMs = (int)values[Metrics.OldestSampleMs],
            FreeHeapBytes = (int)values[Metrics.FreeHeapBytes],
            InflowMlPerS = IfKnown(Metrics.InflowMlPerS),
            PlanId = IfKnown(Metrics.PlanId),
            NpshKnown = Qualities[Metrics.NpshMarginMm] == (int)Quality.Good,
        };
        for (int i = 0; i < Channel.Count; i++)
        {
            status.Values[i] = (int)values[Metrics.OfChannel[i]];
            status.Qualities[i] = Qualities[Metrics.OfChannel[i]];
            status.LoopsMicroA[i] = (int)values[Metrics.OfLoop[i]];
        }

        for (int i = 0; i < status.PumpCount; i++)
        {
            PumpStatus pump = status.Pumps[i];
            int offset = i * Metrics.PerPump;
            pump.Step = (PumpStep)values[Metrics.PumpStep + offset];
            pump.Mode = (PumpMode)values[Metrics.PumpMode + offset];
            pump.Reason = (Reason)values[Metrics.PumpReason + offset];
            pump.Faults = values[Metrics.PumpFaults + offset];
            pump.Contacts = (int)values[Metrics.PumpContacts + offset];
            pump.Relays = (int)values[Metrics.PumpRelays + offset];
            pump.SpeedPermille = (int)values[Metrics.PumpSpeedPermille + offset];
            pump.ValvePermille = (int)values[Metrics.PumpValvePermille + offset];
            pump.FlowMlPerS = (int)values[Metrics.PumpFlowMlPerS + offset];
            pump.RunS = (int)values[Metrics.PumpRunS + offset];
            pump.Starts = (int)values[Metrics.PumpStarts + offset];
            pump.CapacityMlPerS = IfKnown(Metrics.PumpCapacityMlPerS + i);
        }

        PanelMetrics.Take(values, Qualities, status.Panel);
        return status;
    }

    // -1 stands for a value that is not known.
    private void TakeIfKnown(int metric, int value)
    {
        Values[metric] = value;
        Qualities[metric] = (int)(value == -1 ? Quality.Absent : Quality.Good);
    }

    private int IfKnown(int metric) => Qualities[metric] == (int)Quality.Good ? (int)Values[metric] : -1;
}
