using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The real firmware on a simulated board: flash, a clock, the external watchdog and the gate on the valve relays.</summary>
public sealed class SimulatedBoard : IBenchController
{
    private const int BootMs = 2000;
    private static readonly StationOutputs AllOff = new();

    private readonly StationOutputs _gated = new();
    private readonly StationStatus _status = new();
    private readonly long _disabledFaults;
    private int _bootId;
    private int _bootingMs;
    private int _stallMs;
    private int _sinceScanMs;
    private int _sinceFedMs;

    /// <param name="seed">Where its boot ids begin. Boards that report to one host need different seeds.</param>
    public SimulatedBoard(StationSettings settings, int seed = 1)
        : this(settings, seed, 0)
    {
    }

    internal SimulatedBoard(StationSettings settings, int seed, long disabledFaults)
    {
        _bootId = unchecked(seed * 7919);
        _disabledFaults = disabledFaults;
        Flash = MemoryFlash.With(SettingsCodec.Encode(settings));
        Firmware = new Station(Flash, _bootId, disabledFaults);
    }

    /// <summary>Raised after a reset, when <see cref="Firmware"/> is a new object.</summary>
    public event Action<Station>? Booted;

    public MemoryFlash Flash { get; }

    public Station Firmware { get; private set; }

    /// <summary>Its wall clock, which runs with simulated time. It starts at noon on 1 January 2030.</summary>
    public long UtcMs { get; set; } = 1_893_499_200_000;

    /// <summary>Whether its own supply is on. It has a battery, so a power cut alone leaves it running.</summary>
    public bool Powered { get; set; } = true;

    public bool Running => Powered && _bootingMs == 0;

    public bool Interrupted { get; private set; }

    public int Resets { get; private set; }

    /// <summary>The line to the meters and drives of the plant that it is wired to.</summary>
    internal Simulation.SimulatedBus? Bus { get; set; }

    public void Reset() => _bootingMs = BootMs;

    /// <summary>Holds up the scan, as a garbage collection or a stuck bus would.</summary>
    public void Stall(int milliseconds) => _stallMs = milliseconds;

    public StationOutputs Exchange(StationInputs inputs)
    {
        inputs.UtcMs = UtcMs += Limits.ScanMs;
        Interrupted = true;
        if (!Powered || Flash.Torn || _sinceFedMs >= Limits.WatchdogMs)
        {
            (Flash.Torn, _sinceFedMs) = (false, 0);
            Reset();
        }

        if (_bootingMs > 0)
        {
            _bootingMs -= Limits.ScanMs;
            if (_bootingMs == 0)
            {
                Boot();
            }

            return AllOff;
        }

        _sinceScanMs += Limits.ScanMs;
        _sinceFedMs += Limits.ScanMs;
        if (_stallMs > 0)
        {
            _stallMs -= Limits.ScanMs;
            return _sinceScanMs < Limits.ValveGateMs ? Firmware.Outputs : Gated(Firmware.Outputs);
        }

        Bus?.Run(Firmware, inputs);
        Firmware.Scan(inputs, _sinceScanMs);
        Firmware.Service();
        Interrupted = _sinceScanMs > Limits.ScanMs;
        _sinceScanMs = 0;
        _sinceFedMs = Firmware.Outputs.FeedWatchdog ? 0 : _sinceFedMs;
        return Firmware.Outputs;
    }

    public StationStatus? Describe()
    {
        Firmware.Describe(_status);
        return Running && _status.UptimeMs > 0 ? _status : null;
    }

    public Reason? Command(CommandKind kind, int pump, int value) => Running ? Firmware.Execute(kind, pump, value) : null;

    public Task<Reason?> CommandAsync(CommandKind kind, int pump, int value) => Task.FromResult(Command(kind, pump, value));

    public void Relay(RelayKind kind, int value) => Firmware.Relay(kind, value, 0);

    private void Boot()
    {
        Resets++;
        _stallMs = _sinceScanMs = _sinceFedMs = 0;
        Firmware = new Station(Flash, unchecked(++_bootId), _disabledFaults);
        Booted?.Invoke(Firmware);
    }

    private StationOutputs Gated(StationOutputs held)
    {
        _gated.Relays = held.Relays & ~(StationRelay.InletOpen | StationRelay.InletClose);
        for (int i = 0; i < Limits.MaxPumps; i++)
        {
            (_gated.PumpRelays[i], _gated.Speeds[i]) = (held.PumpRelays[i] & PumpRelay.Run, held.Speeds[i]);
        }

        return _gated;
    }
}
