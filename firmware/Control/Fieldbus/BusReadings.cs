using PumpController.Protocol;

namespace PumpController.Control.Fieldbus;

/// <summary>
/// The values that are read over Modbus, on their way from the bus's thread to the scan. They age on the scan's clock,
/// so a bus or a thread that has died leaves nothing that looks fresh. The station's lock guards it.
/// </summary>
internal sealed class BusReadings
{
    /// <summary>A value that has not been read for this long is bad, and is alarmed.</summary>
    public const int LostAfterMs = 15_000;

    /// <summary>One that stands in for a loop is no sample after this long, as a converter's would be.</summary>
    public const int StaleAfterMs = 1500;

    private const int OverdueMs = 5000;
    private const int ZeroMicroA = 4000;
    private const int SpanMicroA = 16_000;
    private const int LeastMicroA = 3800;
    private const int MostMicroA = 20_500;

    // No sound value is near this, and it keeps the products below inside a long.
    private const long LargestValue = 1L << 40;

    public readonly BusPoint[] Points;

    /// <summary>As <see cref="BusLine"/> has it.</summary>
    public readonly int[] Line;

    private readonly StationSettings _settings;
    private readonly Entry[] _entries;
    private readonly Entry[] _standIns;
    private long _nowMs;
    private int _turn;

    // A bit for each row whose value is lost, or is a drive's fault.
    private int _troubled;

    public BusReadings(StationSettings settings)
    {
        _settings = settings;
        Points = BusPoint.In(settings);
        Line = settings.BusLine;
        _entries = new Entry[Points.Length];
        int standIns = 0;
        for (int row = 0; row < Points.Length; row++)
        {
            _entries[row] = new Entry(Points[row]);
            standIns += Points[row].StandsIn ? 1 : 0;
        }

        _standIns = new Entry[standIns];
        foreach (Entry entry in _entries)
        {
            if (entry.Channel >= 0)
            {
                _standIns[--standIns] = entry;
            }
        }
    }

    public void Take(int row, long value)
    {
        Entry entry = _entries[row];
        entry.Value = value;
        entry.ReadAtMs = _nowMs;
        entry.Samples++;
        entry.Quality = Quality.Good;
        if (entry.Channel >= 0)
        {
            entry.StaleAtMs = _nowMs + StaleAfterMs;
            entry.MicroA = AsLoop(entry.Channel, value, Points[row].Operand);
        }
    }

    /// <summary>Notes that it could not be read. Its last value is held for a while.</summary>
    public void Miss(int row) => _entries[row].Quality = _entries[row].Samples == 0 ? Quality.Bad : Quality.Held;

    /// <summary>Puts the values that stand in for loops among the inputs. Returns the alarm, as a mask.</summary>
    public long Scan(int elapsedMs, StationInputs inputs)
    {
        long nowMs = _nowMs += elapsedMs;
        foreach (Entry standIn in _standIns)
        {
            inputs.LoopsMicroA[standIn.Channel] = nowMs < standIn.StaleAtMs ? standIn.MicroA : StationInputs.NoSample;
            inputs.SampleNumbers[standIn.Channel] = standIn.Samples;
        }

        _turn = _turn + 1 == _entries.Length ? 0 : _turn + 1;
        Entry entry = _entries[_turn];
        bool troubled = nowMs - entry.ReadAtMs > LostAfterMs || entry.IsFault && entry.Value != 0;
        _troubled = troubled ? _troubled | 1 << _turn : _troubled & ~(1 << _turn);
        return _troubled != 0 ? 1L << (int)Reason.DeviceAlarm : 0;
    }

    public void Describe(PanelStatus panel)
    {
        for (int row = 0; row < Points.Length; row++)
        {
            Entry entry = _entries[row];
            int value = Points[row].Value;
            long ageMs = _nowMs - entry.ReadAtMs;
            panel.Values[value] = entry.Value;
            bool overdue = entry.Quality == Quality.Good && ageMs > OverdueMs;
            panel.Qualities[value] = (int)(ageMs > LostAfterMs ? Quality.Bad : overdue ? Quality.Held : entry.Quality);
            panel.AgesMs[value] = ageMs < IntMath.ForeverMs ? (int)ageMs : IntMath.ForeverMs;
        }
    }

    // The current that a transmitter of the channel's range would give, so that the same checks apply to it.
    private int AsLoop(int channel, long value, int ratedMilliA)
    {
        long bounded = value > LargestValue ? LargestValue : value < -LargestValue ? -LargestValue : value;
        long measured = channel == Channel.Flow ? bounded : bounded * 1000 / ratedMilliA;
        long low = _settings.SensorLow[channel];
        long span = _settings.SensorHigh[channel] - low;
        long within = measured > int.MaxValue ? int.MaxValue : measured < int.MinValue ? int.MinValue : measured;
        long microA = ZeroMicroA + (within - low) * SpanMicroA / span;
        return microA < LeastMicroA ? LeastMicroA : microA > MostMicroA ? MostMicroA : (int)microA;
    }

    private sealed class Entry
    {
        /// <summary>The channel that it stands in for, or -1.</summary>
        public readonly int Channel;

        public readonly bool IsFault;
        public long Value;
        public Quality Quality = Quality.Bad;
        public long ReadAtMs;
        public long StaleAtMs;
        public int MicroA;
        public int Samples;

        public Entry(BusPoint point)
        {
            Channel = point.StandsIn ? BusValue.ChannelOf(point.Value) : -1;
            IsFault = BusValue.QuantityOf(point.Value) == BusQuantity.Fault;
        }
    }
}
