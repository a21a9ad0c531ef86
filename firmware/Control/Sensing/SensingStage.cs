using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>What does each instrument say, and is its signal sound?</summary>
internal sealed class SensingStage
{
    // The converters have given each channel a few samples by then.
    private const int BootMs = 1000;

    public readonly Readings Readings;

    private readonly EventJournal _journal;
    private readonly InterlockSource _interlock;
    private readonly LoopSensor[] _loops = new LoopSensor[Channel.Count];
    private readonly int[] _fitted;
    private readonly ContactFilter _contacts = new();
    private readonly PulseMeter? _pulses;
    private readonly RelayedValue? _relayedLevel;
    private readonly RelayedValue _relayedReady;

    // The channels that a surge shakes.
    private readonly int _hydraulic;
    private int _failedLoops;
    private bool _pulsesFailed;
    private int _ageMs;

    /// <param name="contacts">The station's contacts as they last stood, if they are known.</param>
    public SensingStage(StationSettings settings, EventJournal journal, int contacts)
    {
        _journal = journal;
        _interlock = settings.Interlock;
        _pulses = settings.FlowPulseMl > 0 ? new PulseMeter(settings.FlowPulseMl) : null;
        _relayedLevel = settings.FarSource == FarLevelSource.Relayed ? new RelayedValue(settings.RelayMaxAgeMs) : null;
        _relayedReady = new RelayedValue(settings.RelayMaxAgeMs);
        var loops = new Reading[Channel.Count];
        int[] fitted = new int[Channel.Count];
        int count = 0;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            // Levels are slow and rippled, and a valve's position must not lag. A resting pump's signals are still.
            bool level = channel is Channel.SuctionLevel or Channel.FarLevel or Channel.VesselAir;
            bool position = channel >= Channel.PumpHead && (channel - Channel.ValvePosition) % Channel.PerPump == 0;
            int filterShift = level ? 3 : position ? 0 : 1;
            int frozenMs = channel < Channel.PumpHead ? settings.FrozenMs : 0;
            _hydraulic |= level || position ? 0 : 1 << channel;
            _loops[channel] = new LoopSensor(settings.SensorLow[channel], settings.SensorHigh[channel], filterShift, frozenMs);
            loops[channel] = _loops[channel];
            if (_loops[channel].Fitted)
            {
                fitted[count++] = channel;
            }
        }

        _fitted = new int[count];
        System.Array.Copy(fitted, _fitted, count);
        Readings = new Readings(loops, settings.PumpCount) { Contacts = contacts };
        Readings.FarLevel = _relayedLevel ?? Readings.FarLevel;
    }

    /// <summary>Takes a value from another station, which was measured that long ago.</summary>
    public void Relay(RelayKind kind, int value, int ageMs) =>
        (kind == RelayKind.FarLevelMm ? _relayedLevel : _relayedReady)?.Take(value, ageMs);

    /// <summary>A loop's current as a value with no filter, for a recording.</summary>
    public int Unfiltered(StationInputs inputs, int channel) => _loops[channel].Unfiltered(inputs.LoopsMicroA[channel]);

    public void Scan(StationInputs inputs, int elapsedMs, Estimate previousEstimate, Motion previousMotion)
    {
        Readings readings = Readings;
        if (!readings.Settled)
        {
            _ageMs += elapsedMs;
            readings.Settled = _ageMs >= BootMs;
        }

        bool surging = previousEstimate.Surge.Surging || previousMotion.Cut;
        ReadLoops(inputs, elapsedMs, previousEstimate.Flow.Delivering > 0, surging);
        if (_pulses != null)
        {
            ReadPulses(_pulses, inputs, elapsedMs, previousEstimate.Flow.ShownVolumeMl);
        }

        ChooseFlow(elapsedMs);
        _contacts.Scan(inputs, elapsedMs, readings);
        _relayedLevel?.Scan(elapsedMs);
        readings.DownstreamReady = _interlock == InterlockSource.None || ReadInterlock(elapsedMs);
        readings.AnyFailed = _failedLoops != 0 || _pulsesFailed;
    }

    private void ReadLoops(StationInputs inputs, int elapsedMs, bool waterMoving, bool surging)
    {
        int[] fitted = _fitted;
        int shaken = surging ? _hydraulic : 0;
        for (int i = 0; i < fitted.Length; i++)
        {
            int channel = fitted[i];
            if (_loops[channel].Scan(inputs.LoopsMicroA[channel], elapsedMs, waterMoving, (shaken >> channel & 1) != 0))
            {
                _failedLoops ^= 1 << channel;
                Journal(channel, !_loops[channel].Usable);
            }
        }
    }

    private void ReadPulses(PulseMeter pulses, StationInputs inputs, int elapsedMs, long previousShownVolumeMl)
    {
        if (previousShownVolumeMl > 0)
        {
            pulses.Expect(previousShownVolumeMl);
        }

        pulses.Scan(inputs.FlowPulses, elapsedMs);
        if (pulses.Failed != _pulsesFailed)
        {
            _pulsesFailed = pulses.Failed;
            Journal(Channel.Flow, _pulsesFailed);
        }
    }

    private void ChooseFlow(int elapsedMs)
    {
        Readings readings = Readings;
        Reading loop = readings.FlowLoop;
        Reading flow = readings.Flow;
        readings.FlowByPulses = _pulses != null && !_pulsesFailed && !loop.Usable;
        flow.Usable = readings.FlowByPulses || loop.Usable;
        if (readings.FlowByPulses)
        {
            flow.Value = _pulses!.FlowMlPerS;
            flow.Quality = Quality.Good;
        }
        else
        {
            flow.Value = loop.Value;
            flow.Quality = _pulsesFailed && !loop.Usable ? Quality.Bad : loop.Quality;
        }

        long loopVolumeMl = loop.Usable && loop.Value > 0 ? (long)loop.Value * elapsedMs / 1000 : 0;
        readings.VolumeMl = _pulses != null ? _pulses.VolumeMl : loopVolumeMl;
    }

    private bool ReadInterlock(int elapsedMs)
    {
        if (_interlock == InterlockSource.Contact)
        {
            return (Readings.Contacts & StationContact.DownstreamReady) != 0;
        }

        _relayedReady.Scan(elapsedMs);
        return _relayedReady.Usable && _relayedReady.Value != 0;
    }

    private void Journal(int channel, bool failed) =>
        _journal.Add(failed ? EventKind.SensorFailed : EventKind.SensorRestored, Reason.SensorFailed, -1, channel);
}
