using System.Device.I2c;
using Iot.Device.Ads1115;
using PumpController.Control.Board;

namespace PumpController.Esp32;

/// <summary>One address on an I2C bus, at 100 kHz, which a cabinet's wiring can carry.</summary>
internal class I2cChip : IChip
{
    public I2cChip(int bus, int address) => Device = I2cDevice.Create(new I2cConnectionSettings(bus, address, I2cBusSpeed.StandardMode));

    protected I2cDevice Device { get; }

    public bool Write(byte[] bytes) => Device.Write(bytes).Status == I2cTransferStatus.FullTransfer;

    public bool Read(byte[] address, byte[] buffer) => Device.WriteRead(address, buffer).Status == I2cTransferStatus.FullTransfer;
}

/// <summary>An ADS1115 behind the library's binding.</summary>
internal sealed class Ads1115Chip : I2cChip, IConverterChip
{
    private Ads1115? _binding;

    public Ads1115Chip(int bus, int address)
        : base(bus, address)
    {
    }

    public int Convert(int input)
    {
        // Its constructor spins on a missing chip too, so it waits until the chip has answered.
        _binding ??= new Ads1115(Device, InputMultiplexer.AIN0, MeasuringRange.FS4096, DataRate.SPS860, DeviceMode.PowerDown);
        return _binding.ReadRaw((InputMultiplexer)((int)InputMultiplexer.AIN0 + input));
    }
}
