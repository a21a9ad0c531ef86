using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>What does each instrument say, and is its signal sound?</summary>
internal sealed class SensingStage
{
    // The converters have given each channel a few samples by then.
    private const int BootMs = 1000;

    // Even six pumps' loops then come round in the half second for which the board holds a sample.
    private const int SlowTurnsPerScan = 5;

    public readonly Readings Readings;

    private readonly EventJournal _journal;
    private readonly InterlockSource _interlock;
    private readonly LoopSensor[] _loops = new LoopSensor[Channel.Count];
    private readonly int[] _seenSamples = new int[Channel.Count];
    private readonly int[] _slow;
    private readonly int _slowTurns;
    private readonly ContactFilter _contacts = new();
    private readonly PulseMeter? _pulses;
    private readonly RelayedValue? _relayedLevel;
    private readonly RelayedValue _relayedReady;

    private int _failedLoops;
    private bool _pulsesFailed;
    private int _setAside;
    private int _nextSlow;
    private int _nowMs;

    /// <param name="contacts">The station's contacts as they last stood, if they are known.</param>
    public SensingStage(StationSettings settings, EventJournal journal, int contacts)
    {
        _journal = journal;
        _interlock = settings.Interlock;
        _pulses = settings.FlowPulseMl > 0 ? new PulseMeter(settings.FlowPulseMl) : null;
        _relayedLevel = settings.FarSource == FarLevelSource.Relayed ? new RelayedValue(settings.RelayMaxAgeMs) : null;
        _relayedReady = new RelayedValue(settings.RelayMaxAgeMs);
        var loops = new Reading[Channel.Count];
        int[] slow = new int[Channel.Count];
        int count = 0;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            loops[channel] = _loops[channel] = new LoopSensor(settings, channel);
            if (_loops[channel].Fitted && channel is (< Channel.SuctionHead or > Channel.Flow))
            {
                slow[count++] = channel;
            }
        }

        _slow = new int[count];
        System.Array.Copy(slow, _slow, count);
        _slowTurns = IntMath.Min(count, SlowTurnsPerScan);
        Readings = new Readings(loops, settings.PumpCount) { Contacts = contacts };
        Readings.Flow.Error = Readings.FlowLoop.Error;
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
        _nowMs = unchecked(_nowMs + elapsedMs);
        readings.Settled |= _nowMs >= BootMs;
        if (previousEstimate.SetAside != _setAside)
        {
            SetAside(previousEstimate.SetAside);
        }

        bool surging = previousEstimate.Surge.Surging || previousMotion.Cut;
        ReadLoops(inputs, previousEstimate.Flow.Delivering > 0, surging);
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

    private void SetAside(int channels)
    {
        _setAside = channels;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            if (_loops[channel].SetAside((channels >> channel & 1) != 0))
            {
                NoteChange(channel);
            }
        }
    }

    private void ReadLoops(StationInputs inputs, bool waterMoving, bool surging)
    {
        for (int channel = Channel.SuctionHead; channel <= Channel.Flow; channel++)
        {
            if (_loops[channel].Fitted)
            {
                Read(inputs, channel, waterMoving, surging);
            }
        }

        // The rest change slowly, or are sampled seldom, so they take turns.
        int[] slow = _slow;
        for (int turns = _slowTurns; turns > 0; turns--)
        {
            _nextSlow = _nextSlow + 1 == slow.Length ? 0 : _nextSlow + 1;
            Read(inputs, slow[_nextSlow], waterMoving, surging);
        }
    }

    // The filters count samples, so one that has been seen is passed over. Samples with no number are all new.
    private void Read(StationInputs inputs, int channel, bool waterMoving, bool surging)
    {
        int number = inputs.SampleNumbers[channel];
        int microA = inputs.LoopsMicroA[channel];
        if (number != _seenSamples[channel] || number == 0 || microA < 0)
        {
            _seenSamples[channel] = number;
            if (_loops[channel].Take(microA, _nowMs, waterMoving, surging))
            {
                NoteChange(channel);
            }
        }
    }

    private void NoteChange(int channel)
    {
        _failedLoops ^= 1 << channel;
        Journal(channel, _loops[channel].Quality == Quality.Bad);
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
        Readings.DownstreamUnheard = !_relayedReady.Usable;
        return _relayedReady.Usable && _relayedReady.Value != 0;
    }

    private void Journal(int channel, bool failed) =>
        _journal.Add(failed ? EventKind.SensorFailed : EventKind.SensorRestored, Reason.SensorFailed, -1, channel);
}
