using PumpController.Bench;
using PumpController.Control;
using PumpController.Drivers.Modbus;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>
/// A plant's meters and drives on an RS-485 line, read by the firmware's own poller in simulated time.
/// </summary>
internal sealed class SimulatedBus(Plant plant) : ISerialLine
{
    // What a device takes to answer, and the board's tick, by which its thread sleeps.
    private const int ThinkingMs = 20;
    private const int TickMs = 10;
    private const byte DeviceFailure = 4;

    private readonly int[] _loopsMicroA = new int[Channel.Count];
    private Station? _firmware;
    private BusPoller? _poller;
    private byte[] _answer = [];
    private int _exchangeMs;
    private int _baud;
    private long _plantMs;

    public long NowMs { get; private set; }

    /// <summary>Lets one scan's time pass on the line.</summary>
    public void Run(Station firmware, StationInputs terminals)
    {
        if (firmware.Bus is null)
        {
            return;
        }

        if (firmware != _firmware)
        {
            (_firmware, _poller) = (firmware, new BusPoller(firmware, this));
        }

        for (_plantMs += Limits.ScanMs; NowMs < _plantMs;)
        {
            int sleepMs = _poller!.Turn();
            NowMs += Math.Max(TickMs, sleepMs);
        }

        terminals.LoopsMicroA.CopyTo(_loopsMicroA, 0);
    }

    public void Open(int baud, int parity, int stopBits) => _baud = baud;

    public void Send(byte[] bytes, int count)
    {
        (byte unit, byte function) = (bytes[0], bytes[1]);
        BusPoint[] ofUnit = [.. plant.Panel.Points.Where(point => point.Unit == unit && !plant.Panel.BusCut)];
        BusPoint? asked = Array.Find(ofUnit, point => point.Address == Pdu.Word(bytes, 2)
            && point.InputRegisters == (function == Pdu.ReadInputRegisters));
        byte[] body = asked is not null && Shown(asked) is { } value
            ? [function, (byte)(2 * asked.Registers), .. Registers(asked, value)]
            : [(byte)(function | Pdu.ExceptionFlag), asked is null ? Pdu.NoSuchAddress : DeviceFailure];
        byte[] frame = [unit, .. body, 0, 0];
        RtuMaster.Seal(frame, frame.Length - 2);
        _answer = ofUnit.Length > 0 ? frame : [];
        _exchangeMs = ThinkingMs + (count + frame.Length) * RtuMaster.BitsPerCharacter * 1000 / _baud;
    }

    public int Receive(byte[] buffer, int offset, int most, int timeoutMs)
    {
        int count = _exchangeMs <= timeoutMs ? _answer.Length : 0;
        NowMs += count > 0 ? _exchangeMs : timeoutMs;
        _answer.AsSpan(0, count).CopyTo(buffer.AsSpan(offset));
        _answer = [];
        return count;
    }

    private static IEnumerable<byte> Registers(BusPoint point, double value)
    {
        double raw = value / Math.ScaleB(point.Multiplier, point.Shift);
        bool unsigned = point.Format is not (RegisterFormat.Signed16 or RegisterFormat.Signed32);
        long bits = point.Format switch
        {
            RegisterFormat.Real32 => BitConverter.SingleToUInt32Bits((float)raw),
            RegisterFormat.Real64 => BitConverter.DoubleToInt64Bits(raw),
            _ => (long)Math.Round(unsigned ? Math.Max(0, raw) : raw),
        };
        IEnumerable<int> words = Enumerable.Range(0, point.Registers);
        return (point.LowWordFirst ? words : words.Reverse())
            .SelectMany(word => new[] { (byte)(bits >> 16 * word + 8), (byte)(bits >> 16 * word) });
    }

    // A device that stands in for a loop has the faults and errors that a scenario gives that loop.
    private double? Shown(BusPoint point)
    {
        if (!point.StandsIn)
        {
            return plant.Panel.Measure(plant, point);
        }

        int channel = BusValue.ChannelOf(point.Value);
        return plant.Loops.ValueOf(channel, _loopsMicroA[channel]) * (channel == Channel.Flow
            ? 1 : point.Operand / 1000.0);
    }
}
