using PumpController.Control.Board;

namespace PumpController.Drivers.I2c;

/// <summary>A chip on a bus that may stick. Every driver goes through one, and only from the scan's thread.</summary>
internal class I2cChip : IChip
{
    private readonly I2cBus _bus;
    private readonly II2cPort _port;

    public I2cChip(I2cBus bus, II2cPort port)
    {
        _bus = bus;
        _port = port;
    }

    public bool Write(byte[] bytes) => _bus.Open && IsDone(_port.Exchange(bytes, null));

    public bool Read(byte[] address, byte[] buffer) => _bus.Open && IsDone(_port.Exchange(address, buffer));

    private bool IsDone(Transfer transfer)
    {
        if (transfer == Transfer.TimedOut)
        {
            _bus.NoteTimeout();
        }

        return transfer == Transfer.Done;
    }
}
