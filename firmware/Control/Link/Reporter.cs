using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>Sends the status: all of it in a birth, then what has moved beyond its dead band, and every change with the heartbeat.</summary>
internal sealed class Reporter
{
    private readonly Outbox _outbox;
    private readonly bool _simulated;
    private readonly MetricValues _now = new(Quality.Good);
    private readonly MetricValues _sent = new(Quality.Good);
    private readonly int[] _inUse = new int[Metrics.Count];
    private int _inUseCount;
    private int _pumpCount;
    private int _panelHash;
    private int _refusedSent;
    private long _heartbeatDueMs;

    public Reporter(Outbox outbox, bool simulated)
    {
        _outbox = outbox;
        _simulated = simulated;
    }

    public void SendBirth(StationStatus status, int birthDeathSequence, long token, long lastCommand, HmacSha256? key)
    {
        PayloadWriter writer = _outbox.Writer;
        _outbox.Begin(true);
        writer.Add(Metrics.BirthDeathSequence, birthDeathSequence);
        writer.Add(Metrics.Rebirth, 0);
        writer.Add(Metrics.Token, token);
        writer.Add(Metrics.CommandNumber, lastCommand);
        writer.Add(Metrics.LinkClock, _outbox.NowMs);
        string version = _simulated ? Limits.FirmwareVersion + LinkOptions.SimulatedMark : Limits.FirmwareVersion;
        writer.AddText(Metrics.Firmware, version);
        writer.Add(Metrics.KeyId, key == null ? 0 : key.KeyId, key == null ? Quality.Absent : Quality.Good);
        writer.Add(Metrics.Refused, _refusedSent = _outbox.Refused);

        // A birth must declare every metric that will ever be sent or written, though these have no value yet.
        for (int metric = Metrics.CommandExpires; metric < Metrics.Count; metric++)
        {
            bool given = metric is Metrics.LinkClock or Metrics.Firmware or Metrics.KeyId or Metrics.Refused;
            if (!given && !Metrics.InStatus[metric])
            {
                writer.Add(metric, 0, Quality.Absent);
            }
        }

        _now.TakeFrom(status);
        _pumpCount = status.PumpCount;
        _panelHash = PanelHash(status);
        _inUseCount = 0;
        for (int metric = Metrics.FirstStatus; metric < Metrics.Count; metric++)
        {
            bool unused = Metrics.IsOptional(metric) && _now.Qualities[metric] == (int)Quality.Absent;
            if (Metrics.InStatus[metric] && Metrics.PumpsNeeded[metric] <= _pumpCount && !unused)
            {
                _inUse[_inUseCount++] = metric;
                Add(metric);
            }
        }

        _heartbeatDueMs = _outbox.NowMs + LinkOptions.HeartbeatMs;
        _outbox.SendBirth();
    }

    public void SendChanges(StationStatus status)
    {
        if (status.PumpCount != _pumpCount || PanelHash(status) != _panelHash)
        {
            _outbox.Born = false;
            return;
        }

        _now.TakeFrom(status);
        _outbox.Begin(false);
        bool heartbeat = _outbox.NowMs >= _heartbeatDueMs;
        if (heartbeat)
        {
            _heartbeatDueMs = _outbox.NowMs + LinkOptions.HeartbeatMs;
            _outbox.Writer.Add(Metrics.LinkClock, _outbox.NowMs);
        }

        if (_refusedSent != _outbox.Refused)
        {
            _outbox.Writer.Add(Metrics.Refused, _refusedSent = _outbox.Refused);
        }

        if (_simulated)
        {
            Add(Metrics.UptimeMs);
        }

        long[] values = _now.Values;
        long[] sentValues = _sent.Values;
        int[] qualities = _now.Qualities;
        int[] sentQualities = _sent.Qualities;
        for (int i = 0; i < _inUseCount; i++)
        {
            int metric = _inUse[i];
            if (qualities[metric] != sentQualities[metric]
                || values[metric] != sentValues[metric] && (heartbeat || IsNews(metric, values[metric], sentValues[metric], status.Commissioning)))
            {
                Add(metric);
            }
        }

        _outbox.SendData();
    }

    // Other settings may give the panel other metrics, which only a birth can declare.
    private static int PanelHash(StationStatus status) => status.Panel.Fitted ? status.SettingsHash : 0;

    private static bool IsNews(int metric, long value, long sent, bool commissioning)
    {
        // Raw currents would double the traffic, and only a loop check needs them live.
        if (Metrics.IsLoop[metric] && !commissioning)
        {
            return false;
        }

        long band = Metrics.DeadBands[metric];
        if (band == Metrics.Proportional)
        {
            band = 20 + ((sent < 0 ? -sent : sent) >> 8);
        }

        return band == 0 || value - sent > band || sent - value > band;
    }

    private void Add(int metric)
    {
        _sent.Values[metric] = _now.Values[metric];
        _sent.Qualities[metric] = _now.Qualities[metric];
        _outbox.Writer.Add(metric, _now.Values[metric], (Quality)_now.Qualities[metric]);
    }
}
