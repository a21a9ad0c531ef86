using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>One 4-20 mA loop: checked as NAMUR NE43 has it, cleared of spikes, scaled and filtered.</summary>
internal sealed class LoopSensor : Reading
{
    private const int FailLowMicroA = 3600;
    private const int FailHighMicroA = 21_000;
    private const int ZeroMicroA = 4000;
    private const int SpanMicroA = 16_000;
    private const int ConfirmFailureMs = 4000;
    private const int RecoverMs = 10_000;

    // A transmitter this near the end of its range is rightly still.
    private const int SaturatedLowMicroA = 3850;
    private const int SaturatedHighMicroA = 20_450;

    // The filtered current is kept in sixteenths of a microampere, so that rounding leaves no offset.
    private const int FineSpan = SpanMicroA * 16;

    // Jitter is 32 times the mean distance of a sample from the median around it. A step or a ramp has none.
    private const int NoisyJitter = 32 * SpanMicroA / 50;

    // One wild sample, such as a motor's inrush, is not noise.
    private const int MostStrayMicroA = 4000;

    private readonly int _low;
    private readonly int _span;
    private readonly int _filterShift;
    private readonly int _mostFineStep;
    private readonly int _frozenMs;
    private readonly bool _shakenBySurge;
    private int _last;
    private int _beforeLast;
    private int _fine;
    private int _jitter;
    private int _sampledAtMs;
    private int _failingMs;
    private int _stuckMs;
    private int _cleanMs = RecoverMs;
    private Quality _signal;
    private bool _setAside;

    public LoopSensor(StationSettings settings, int channel)
    {
        bool level = channel is Channel.SuctionLevel or Channel.FarLevel or Channel.VesselAir;
        bool ofPump = channel >= Channel.PumpHead;
        bool position = ofPump && (channel - Channel.ValvePosition) % Channel.PerPump == 0;
        _low = settings.SensorLow[channel];
        _span = settings.SensorHigh[channel] - _low;
        _shakenBySurge = !level && !position;

        // A pump's own signals are sampled too seldom to be smoothed, and are rightly still while it rests.
        _filterShift = ofPump ? 0 : 1;
        _frozenMs = ofPump ? 0 : settings.FrozenMs;

        // No level jumps, so two spikes that pass the median together move it by only a little.
        _mostFineStep = level ? FineSpan / 10 : int.MaxValue;
        Fitted = _span != 0;
        Error = StationModel.ErrorOf(settings, channel);
        Quality = _signal = Fitted ? Quality.Held : Quality.Absent;
    }

    /// <summary>A current as a value, with no filter.</summary>
    public int Unfiltered(int microA) => Fitted && microA is > FailLowMicroA and < FailHighMicroA
        ? _low + (int)((long)_span * (microA - ZeroMicroA) / SpanMicroA)
        : Recording.Missing;

    /// <summary>
    /// Makes it count as bad while its signal is sound, or ends that. Returns whether that is a change.
    /// </summary>
    public bool SetAside(bool setAside)
    {
        _setAside = setAside;
        return Grade(_signal);
    }

    /// <summary>Takes one new sample.</summary>
    /// <param name="nowMs">A clock that may wrap.</param>
    /// <param name="waterMoving">A live signal is never perfectly still while a pump runs.</param>
    /// <param name="surging">After a trip, a signal may be as rough as a faulty one.</param>
    /// <returns>Whether it has just gone bad, or come good again.</returns>
    public bool Take(int microA, int nowMs, bool waterMoving, bool surging)
    {
        int elapsedMs = unchecked(nowMs - _sampledAtMs);
        _sampledAtMs = nowMs;
        if (microA is <= FailLowMicroA or >= FailHighMicroA)
        {
            // A failure current is never scaled. It counts double, so that a loose wire is confirmed too.
            _failingMs = IntMath.Min(_failingMs + elapsedMs * 2, ConfirmFailureMs * 2);
            return _failingMs == ConfirmFailureMs * 2 || _signal == Quality.Bad ? Fail() : Grade(Quality.Held);
        }

        if (microA != _last)
        {
            UnchangedMs = _stuckMs = 0;
        }
        else if (UnchangedMs < IntMath.ForeverMs)
        {
            UnchangedMs += elapsedMs;
            _stuckMs += waterMoving && microA is > SaturatedLowMicroA and < SaturatedHighMicroA ? elapsedMs : 0;
        }

        Filter(microA, surging && _shakenBySurge);
        if (_jitter > NoisyJitter || _stuckMs > _frozenMs && _frozenMs > 0)
        {
            return Fail();
        }

        _failingMs -= _failingMs > 0 ? elapsedMs / 2 : 0;
        if (_cleanMs < RecoverMs)
        {
            _cleanMs += elapsedMs;
            return false;
        }

        Value = _low + (int)((long)_span * _fine / FineSpan);
        Latest = _low + (int)((long)_span * (microA - ZeroMicroA) / SpanMicroA);
        Samples++;
        return _signal != Quality.Good && Grade(Quality.Good);
    }

    private void Filter(int microA, bool shaken)
    {
        if (_last == 0)
        {
            _last = _beforeLast = microA;
            _fine = microA - ZeroMicroA << 4;
        }

        int last = _last;
        int lower = last < _beforeLast ? last : _beforeLast;
        int upper = last + _beforeLast - lower;
        int median = microA < lower ? lower : microA > upper ? upper : microA;
        int strayMicroA = shaken ? 0 : last > median ? last - median : median - last;
        _jitter += (strayMicroA < MostStrayMicroA ? strayMicroA : MostStrayMicroA) - (_jitter >> 5);
        int step = (median - ZeroMicroA << 4) - _fine >> _filterShift;
        _fine += step > _mostFineStep ? _mostFineStep : step < -_mostFineStep ? -_mostFineStep : step;
        _beforeLast = last;
        _last = microA;
    }

    private bool Fail()
    {
        _cleanMs = 0;
        return Grade(Quality.Bad);
    }

    private bool Grade(Quality signal)
    {
        bool wasBad = Quality == Quality.Bad;
        _signal = signal;
        Live = signal == Quality.Good || signal == Quality.Held && Live;
        Usable = Live && !_setAside;
        Quality = _setAside ? Quality.Bad : signal;
        return wasBad != (Quality == Quality.Bad);
    }
}
