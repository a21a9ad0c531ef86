using System.Diagnostics;
using System.IO.Ports;
using PumpController.Drivers.Modbus;

namespace PumpController.Bench.Rig;

/// <summary>A computer's serial port, under the firmware's Modbus master.</summary>
internal sealed class HostSerialLine(string device) : ISerialLine, IDisposable
{
    private const int WriteTimeoutMs = 1000;

    private SerialPort? _port;
    private long _quietSince;

    public long NowMs => Environment.TickCount64;

    public void Open(int baud, int parity, int stopBits)
    {
        Dispose();
        _port = new SerialPort(device, baud, (Parity)parity, 8, (StopBits)stopBits) { WriteTimeout = WriteTimeoutMs };
        _port.Open();
    }

    public void Send(byte[] bytes, int count)
    {
        // Windows would make a sleep of the silence into 16 ms, which seven modules do not have in a scan.
        while (Stopwatch.GetElapsedTime(_quietSince).TotalMicroseconds < RtuMaster.SilenceMicroS(_port!.BaudRate))
        {
            Thread.SpinWait(100);
        }

        _port.DiscardInBuffer();
        _port.Write(bytes, 0, count);
    }

    public int Receive(byte[] buffer, int offset, int most, int timeoutMs)
    {
        try
        {
            _port!.ReadTimeout = timeoutMs;
            int count = _port.Read(buffer, offset, most);
            _quietSince = Stopwatch.GetTimestamp();
            return count;
        }
        catch (TimeoutException)
        {
            return 0;
        }
    }

    public void Dispose() => _port?.Dispose();
}
