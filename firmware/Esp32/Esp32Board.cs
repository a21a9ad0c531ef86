using System;
using System.Device.Gpio;
using System.Net.NetworkInformation;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;
using PumpController.Control.Board;
using PumpController.Drivers;
using PumpController.Protocol;

namespace PumpController.Esp32;

/// <summary>The processor's own pins, clocks and radio.</summary>
internal sealed class Esp32Board : IProcessor
{
    private readonly GpioController _gpio = new();
    private readonly GpioPin _feed;
    private readonly GpioPin _lineContactor;
    private readonly GpioPin _healthy;
    private readonly GpioPin _cardsEnable;
    private readonly GpioPin _emergencyStop;
    private readonly GpioPin _power;
    private readonly GpioPulseCounter _pulses;
    private int _relays;
    private bool _feedHigh;

    public Esp32Board()
    {
        _feed = OpenLow(Pins.WatchdogFeed);
        _lineContactor = OpenLow(Pins.LineContactor);
        _healthy = OpenLow(Pins.Healthy);
        _cardsEnable = OpenLow(Pins.CardsEnable);
        _emergencyStop = _gpio.OpenPin(Pins.EmergencyStopHealthy, PinMode.InputPullDown);
        _power = _gpio.OpenPin(Pins.PowerHealthy, PinMode.InputPullDown);
        Configuration.SetPinFunction(Pins.CardData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(Pins.CardClock, DeviceFunction.I2C1_CLOCK);
        Configuration.SetPinFunction(Pins.LoopData, DeviceFunction.I2C2_DATA);
        Configuration.SetPinFunction(Pins.LoopClock, DeviceFunction.I2C2_CLOCK);

        // This filter is a microsecond at most, so the input has an RC filter of its own.
        _pulses = new GpioPulseCounter(Pins.FlowPulses) { Polarity = GpioPulsePolarity.Rising, FilterPulses = 1023 };
        _pulses.Start();
        Thread.Sleep(10);
        HoldCards(false);
    }

    /// <summary>It is set once the board's calibration has been read.</summary>
    public AdcLoops? OwnLoops { get; set; }

    // The runtime's tick count moves in steps of 10 ms, and wraps.
    public long NowMs => (long)(HighResTimer.GetCurrent() / 1000);

    public long SystemUtcMs => (DateTime.UtcNow.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;

    // The runtime joins the stored Wi-Fi network at boot, and again whenever it is lost.
    public bool NetworkUp
    {
        get
        {
            foreach (NetworkInterface adapter in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (adapter.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && adapter.IPv4Address != "0.0.0.0")
                {
                    return true;
                }
            }

            return false;
        }
    }

    public int FlowPulses => (int)_pulses.Read().Count;

    // A PinValue is an object on this runtime, so none is made that can be done without.
    public int ReadContacts() =>
        (int)_emergencyStop.Read() * StationContact.EmergencyStopHealthy + (int)_power.Read() * StationContact.PowerHealthy;

    public void WriteRelays(int relays)
    {
        if (relays != _relays)
        {
            _lineContactor.Write((relays & StationRelay.LineContactor) != 0);
            _healthy.Write((relays & StationRelay.Healthy) != 0);
            _relays = relays;
        }
    }

    public void WriteFeed(bool high)
    {
        if (high != _feedHigh)
        {
            _feed.Toggle();
            _feedHigh = high;
        }
    }

    public void SampleOwnLoops() => OwnLoops?.Sample();

    public void HoldCards(bool inReset) => _cardsEnable.Write(!inReset);

    // It does not compact, which would take far longer. The runtime does that itself if a large block will not fit.
    public int Collect() => (int)nanoFramework.Runtime.Native.GC.Run(false);

    public void Reboot() => Power.RebootDevice();

    private GpioPin OpenLow(int number)
    {
        GpioPin pin = _gpio.OpenPin(number, PinMode.Output);
        pin.Write(PinValue.Low);
        return pin;
    }
}
