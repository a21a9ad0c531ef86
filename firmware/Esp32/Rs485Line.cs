using System.IO.Ports;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using PumpController.Control.Board;
using PumpController.Drivers.Modbus;

namespace PumpController.Esp32;

/// <summary>
/// The second UART, whose RTS turns the transceiver round. Its pins are left alone until it is opened.
/// </summary>
internal sealed class Rs485Line : ISerialLine
{
    private const int TickMs = 10;

    private readonly IBoard _board;
    private readonly byte[] _stale = new byte[64];
    private SerialPort? _port;

    public Rs485Line(IBoard board) => _board = board;

    public long NowMs => _board.NowMs;

    public void Open(int baud, int parity, int stopBits)
    {
        if (_port == null)
        {
            Configuration.SetPinFunction(Pins.BusTransmit, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(Pins.BusReceive, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(Pins.BusDirection, DeviceFunction.COM2_RTS);
            _port = new SerialPort("COM2");
        }

        if (!_port.IsOpen)
        {
            _port.Open();
        }

        // The runtime can set the mode only once the port's driver is installed.
        _port.BaudRate = baud;
        _port.Parity = (Parity)parity;
        _port.StopBits = (StopBits)stopBits;
        _port.Mode = SerialMode.RS485;
    }

    public void Send(byte[] bytes, int count)
    {
        int discarded;
        do
        {
            discarded = Take(_stale, 0, _stale.Length);
        }
        while (discarded == _stale.Length);

        _port!.Write(bytes, 0, count);
    }

    public int Receive(byte[] buffer, int offset, int most, int timeoutMs)
    {
        for (long endMs = NowMs + timeoutMs; _port!.BytesToRead == 0 && NowMs < endMs;)
        {
            Thread.Sleep(TickMs);
        }

        return Take(buffer, offset, most);
    }

    // The library's read waits for all that is asked of it, and then throws. So only what has come is asked for.
    private int Take(byte[] buffer, int offset, int most)
    {
        int waiting = _port!.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, offset, waiting < most ? waiting : most);
    }
}
