using System.Device.I2c;
using PumpController.Drivers.I2c;

namespace PumpController.Esp32;

/// <summary>One address on an I2C bus, at 100 kHz, which a cabinet's wiring can carry.</summary>
internal sealed class I2cPort : II2cPort
{
    public readonly I2cDevice Device;

    // On this runtime a struct is an object on the heap, so a local would be garbage. The spans that the library
    // takes are garbage too, but C# does not let a field hold one.
    private I2cTransferResult _result;

    public I2cPort(int bus, int address) =>
        Device = I2cDevice.Create(new I2cConnectionSettings(bus, address, I2cBusSpeed.StandardMode));

    public Transfer Exchange(byte[] bytes, byte[]? buffer)
    {
        _result = buffer == null ? Device.Write(bytes) : Device.WriteRead(bytes, buffer);
        return _result.Status switch
        {
            I2cTransferStatus.FullTransfer => Transfer.Done,
            I2cTransferStatus.ClockStretchTimeout => Transfer.TimedOut,
            _ => Transfer.Refused,
        };
    }
}
