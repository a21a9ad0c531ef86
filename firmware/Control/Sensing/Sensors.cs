using PumpController.Control.Journal;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>Every measurement and contact of a station, as far as each can be trusted.</summary>
internal sealed class Sensors
{
    // These act on one scan. Every other contact must read the same on two.
    private const int Immediate = StationContact.EmergencyStopHealthy | StationContact.PowerHealthy;
    private const int Floats = StationContact.SuctionAboveFloat | StationContact.FarBelowHighFloat | StationContact.FarBelowLowFloat;
    private const int FloatSettleMs = 2000;

    public readonly LoopSensor[] Loops = new LoopSensor[Channel.Count];
    public readonly int[] PumpContacts = new int[Limits.MaxPumps];
    public readonly LoopSensor SuctionLevel;
    public readonly LoopSensor SuctionHead;
    public readonly LoopSensor MainHead;
    public int Contacts;
    public bool AnyBad;

    /// <summary>The flow from the loop meter, or else from the pulse meter.</summary>
    public int FlowMlPerS;
    public Quality FlowQuality;
    public bool FlowUsable;
    public bool FlowByPulses;

    /// <summary>The volume pumped in the last scan.</summary>
    public long VolumeMl;

    private readonly EventJournal _journal;
    private readonly PulseMeter? _pulses;
    private readonly int[] _fitted;
    private readonly int[] _lastPumpContacts = new int[Limits.MaxPumps];
    private readonly int _pumpCount;

    // The channels that a surge shakes.
    private readonly int _hydraulic;
    private int _lastContacts;
    private int _floatsSteadyMs = FloatSettleMs;
    private int _badMask;
    private bool _pulsesFailed;
    private bool _seeded;

    public Sensors(StationSettings settings, EventJournal journal)
    {
        _journal = journal;
        _pumpCount = settings.PumpCount;
        _pulses = settings.FlowPulseMl > 0 ? new PulseMeter(settings.FlowPulseMl) : null;
        int[] fitted = new int[Channel.Count];
        int count = 0;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            // Levels are slow and rippled, a valve's position must not lag, and a pump's own signals are still while it rests.
            bool level = channel is Channel.SuctionLevel or Channel.FarLevel or Channel.VesselAir;
            bool position = channel >= Channel.PumpHead && (channel - Channel.ValvePosition) % Channel.PerPump == 0;
            _hydraulic |= level || position ? 0 : 1 << channel;
            Loops[channel] = new LoopSensor(
                settings.SensorLow[channel], settings.SensorHigh[channel], level ? 3 : position ? 0 : 1, channel < Channel.PumpHead ? settings.FrozenMs : 0);
            if (Loops[channel].Fitted)
            {
                fitted[count++] = channel;
            }
        }

        _fitted = new int[count];
        System.Array.Copy(fitted, _fitted, count);
        SuctionLevel = Loops[Channel.SuctionLevel];
        SuctionHead = Loops[Channel.SuctionHead];
        MainHead = Loops[Channel.MainHead];
    }

    public void Scan(StationInputs inputs, int elapsedMs, bool waterMoving, bool surging)
    {
        int[] fitted = _fitted;
        for (int i = 0; i < fitted.Length; i++)
        {
            int channel = fitted[i];
            if (Loops[channel].Scan(inputs.LoopsMicroA[channel], elapsedMs, waterMoving, surging && (_hydraulic >> channel & 1) != 0))
            {
                _badMask ^= 1 << channel;
                _journal.Add(Loops[channel].Usable ? EventKind.SensorRestored : EventKind.SensorFailed, Reason.SensorFailed, -1, channel);
            }
        }

        ReadFlow(inputs, elapsedMs);
        ReadContacts(inputs, elapsedMs);
        AnyBad = _badMask != 0 || _pulsesFailed;
    }

    /// <summary>While <see cref="FlowByPulses"/>: tells the meter that a pump's own signals show at least that flow.</summary>
    public void ExpectFlow(int flowMlPerS, int elapsedMs) => _pulses!.Expect(flowMlPerS, elapsedMs);

    public bool AnyStarterClosed()
    {
        int contacts = 0;
        for (int i = 0; i < _pumpCount; i++)
        {
            contacts |= PumpContacts[i];
        }

        return (contacts & PumpContact.Running) != 0;
    }

    private void ReadFlow(StationInputs inputs, int elapsedMs)
    {
        LoopSensor loop = Loops[Channel.Flow];
        _pulses?.Scan(inputs.FlowPulses, elapsedMs);
        if (_pulses != null && _pulses.Failed != _pulsesFailed)
        {
            _pulsesFailed = _pulses.Failed;
            _journal.Add(_pulsesFailed ? EventKind.SensorFailed : EventKind.SensorRestored, Reason.SensorFailed, -1, Channel.Flow);
        }

        FlowByPulses = _pulses != null && !_pulsesFailed && !loop.Usable;
        FlowMlPerS = FlowByPulses ? _pulses!.FlowMlPerS : loop.Value;
        FlowQuality = FlowByPulses ? Quality.Good : _pulsesFailed && !loop.Usable ? Quality.Bad : loop.Quality;
        FlowUsable = FlowByPulses || loop.Usable;
        VolumeMl = _pulses != null ? _pulses.VolumeMl : loop.Usable && loop.Value > 0 ? (long)loop.Value * elapsedMs / 1000 : 0;
    }

    private void ReadContacts(StationInputs inputs, int elapsedMs)
    {
        int raw = inputs.Contacts;
        int changing = _seeded ? raw ^ _lastContacts : 0;
        _floatsSteadyMs = (changing & Floats) != 0 ? 0 : _floatsSteadyMs < FloatSettleMs ? _floatsSteadyMs + elapsedMs : FloatSettleMs;
        int keep = (changing | (_floatsSteadyMs < FloatSettleMs ? Floats : 0)) & ~Immediate;

        // An opening float acts at once, since open is its safe state; a closing one must have settled.
        keep &= ~(Floats & ~raw & ~changing);
        Contacts = Contacts & keep | raw & ~keep;
        _lastContacts = raw;
        for (int i = 0; i < _pumpCount; i++)
        {
            raw = inputs.PumpContacts[i];
            keep = _seeded ? raw ^ _lastPumpContacts[i] : 0;
            PumpContacts[i] = PumpContacts[i] & keep | raw & ~keep;
            _lastPumpContacts[i] = raw;
        }

        _seeded = true;
    }
}
