using Iot.Device.Ads1115;
using PumpController.Control.Board;
using PumpController.Drivers.I2c;

namespace PumpController.Esp32;

/// <summary>An ADS1115 with the library's binding, which sets the chip up at boot and takes its first samples.</summary>
internal sealed class Ads1115Chip : I2cChip, IConverterChip
{
    private readonly I2cPort _port;
    private Ads1115? _binding;

    public Ads1115Chip(I2cBus bus, I2cPort port)
        : base(bus, port) => _port = port;

    public int Convert(int input)
    {
        // Its constructor spins on a missing chip too, so it waits until the chip has answered.
        _binding ??= new Ads1115(
            _port.Device, InputMultiplexer.AIN0, MeasuringRange.FS4096, DataRate.SPS860, DeviceMode.PowerDown);
        return _binding.ReadRaw((InputMultiplexer)((int)InputMultiplexer.AIN0 + input));
    }
}
