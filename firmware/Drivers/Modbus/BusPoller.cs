using PumpController.Control;
using PumpController.Control.Fieldbus;
using PumpController.Protocol;

namespace PumpController.Drivers.Modbus;

/// <summary>
/// Reads the values that the settings name, one in each turn, on a thread of its own. It never writes to a device.
/// </summary>
internal sealed class BusPoller
{
    private const int IdleMs = 1000;

    // A value that stands in for a loop goes before the others, unless they are this much later.
    private const int PrecedenceMs = 1000;

    private readonly Station _station;
    private readonly ISerialLine _line;
    private readonly byte[] _request = new byte[Pdu.HeadBytes];
    private BusReadings? _readings;
    private RtuMaster? _master;
    private long[] _dueMs = new long[0];
    private bool[] _silent = new bool[0];
    private int _retries;
    private int _silenceMs;

    public BusPoller(Station station, ISerialLine line)
    {
        _station = station;
        _line = line;
    }

    /// <summary>Returns how long to sleep.</summary>
    public int Turn()
    {
        if (_station.Bus is not { } readings)
        {
            return IdleMs;
        }

        if (readings != _readings)
        {
            Begin(readings);
        }

        long nowMs = _line.NowMs;
        int row = MostUrgent(readings.Points, nowMs);
        if (_dueMs[row] > nowMs)
        {
            return IntMath.Min((int)(_dueMs[row] - nowMs), IdleMs);
        }

        Read(readings, row, nowMs);
        return _silenceMs;
    }

    private void Begin(BusReadings readings)
    {
        int[] line = readings.Line;
        _line.Open(line[BusLine.Baud], line[BusLine.Parity], line[BusLine.StopBits]);
        _master = new RtuMaster(_line, line[BusLine.Baud], line[BusLine.TimeoutMs]);
        _retries = line[BusLine.Retries];
        _silenceMs = RtuMaster.SilenceMicroS(line[BusLine.Baud]) / 1000 + 1;
        _dueMs = new long[readings.Points.Length];
        _silent = new bool[readings.Points.Length];
        _readings = readings;
    }

    private int MostUrgent(BusPoint[] points, long nowMs)
    {
        int best = 0;
        long bestMs = long.MaxValue;
        for (int row = 0; row < points.Length; row++)
        {
            long dueMs = _dueMs[row];
            long rankMs = dueMs <= nowMs && points[row].StandsIn ? dueMs - PrecedenceMs : dueMs;
            if (rankMs < bestMs)
            {
                best = row;
                bestMs = rankMs;
            }
        }

        return best;
    }

    private void Read(BusReadings readings, int row, long nowMs)
    {
        BusPoint point = readings.Points[row];
        RtuMaster master = _master!;
        byte function = point.InputRegisters ? Pdu.ReadInputRegisters : Pdu.ReadHoldingRegisters;
        Pdu.PutHead(_request, function, point.Address, point.Registers);
        Reply reply = master.Ask(point.Unit, _request, _silent[row] ? 0 : _retries);
        long value = reply == Reply.Answered
            ? RegisterValue.Of(point, master.Received, master.AnswerAt + Pdu.DataAt)
            : RegisterValue.None;
        _station.TakeBusValue(readings, row, value != RegisterValue.None, value);
        _dueMs[row] = nowMs + point.PeriodMs;
        _silent[row] = false;
        if (reply >= Reply.Silent)
        {
            PutOff(readings.Points, row);
        }
    }

    // A dead device must not use up the line. It gets one try now and then, with each of its values in turn.
    private void PutOff(BusPoint[] points, int failed)
    {
        long nowMs = _line.NowMs;
        for (int row = 0; row < points.Length; row++)
        {
            if (points[row].Unit == points[failed].Unit)
            {
                long laterMs = nowMs + 2 * points[row].PeriodMs + (row == failed ? Limits.ScanMs : 0);
                _dueMs[row] = _dueMs[row] > laterMs ? _dueMs[row] : laterMs;
                _silent[row] = true;
            }
        }
    }
}
