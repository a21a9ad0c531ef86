using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>One 4-20 mA loop: checked as NAMUR NE43 has it, cleared of spikes, scaled and filtered.</summary>
internal sealed class LoopSensor : Reading
{
    private const int FailLowMicroA = 3600;
    private const int FailHighMicroA = 21_000;
    private const int ConfirmFailureMs = 4000;
    private const int RecoverMs = 10_000;

    // The filtered current is kept in sixteenths of a microampere, so that rounding leaves no offset.
    private const int FineSpan = 16_000 * 16;

    // One wild sample, such as a motor's inrush, is not noise.
    private const int MostStrayMicroA = 4000;

    private readonly int _low;
    private readonly int _span;
    private readonly int _filterShift;
    private readonly int _frozenMs;
    private int _last;
    private int _beforeLast;
    private int _fine;
    private int _failingMs;
    private int _stuckMs;
    private int _cleanMs = RecoverMs;
    private bool _seeded;

    /// <param name="filterShift">The filter's time constant is 2 to this power, in scans.</param>
    /// <param name="frozenMs">How long it may stay exactly the same while water moves; 0 for ever.</param>
    public LoopSensor(int low, int high, int filterShift, int frozenMs)
    {
        _low = low;
        _span = high - low;
        _filterShift = filterShift;
        _frozenMs = frozenMs;
        Fitted = high != low;
        Quality = Fitted ? Quality.Held : Quality.Absent;
    }

    /// <summary>A current as a value, with no filter.</summary>
    public int Unfiltered(int microA) =>
        Fitted && microA > FailLowMicroA && microA < FailHighMicroA ? _low + (int)((long)_span * (microA - 4000) / 16_000) : Recording.Missing;

    /// <param name="waterMoving">A live signal is never perfectly still while a pump runs.</param>
    /// <param name="surging">After a trip, a signal may be as rough as a faulty one.</param>
    /// <returns>Whether it has just gone bad, or come good again.</returns>
    public bool Scan(int microA, int elapsedMs, bool waterMoving, bool surging)
    {
        if (microA <= FailLowMicroA || microA >= FailHighMicroA)
        {
            // A failure current is never scaled. It counts double, so that a loose wire is confirmed too.
            _failingMs = _failingMs < ConfirmFailureMs * 2 ? _failingMs + elapsedMs * 2 : _failingMs;
            return _failingMs >= ConfirmFailureMs * 2 || Quality == Quality.Bad ? Fail() : Hold();
        }

        if (!_seeded)
        {
            _seeded = true;
            _last = _beforeLast = microA;
            _fine = (microA - 4000) << 4;
        }

        int last = _last;
        int before = _beforeLast;
        int median = microA > last ? (last > before ? last : microA > before ? before : microA) : (microA > before ? microA : last > before ? before : last);
        int strayMicroA = surging ? 0 : last > median ? last - median : median - last;
        Jitter += (strayMicroA < MostStrayMicroA ? strayMicroA : MostStrayMicroA) - (Jitter >> 5);
        _fine += ((median - 4000 << 4) - _fine) >> _filterShift;
        _beforeLast = last;
        _last = microA;
        if (microA != last)
        {
            UnchangedMs = _stuckMs = 0;
        }
        else if (UnchangedMs < IntMath.ForeverMs)
        {
            // A transmitter at the end of its range is rightly still.
            UnchangedMs += elapsedMs;
            _stuckMs += waterMoving && microA > 3850 && microA < 20_450 ? elapsedMs : 0;
        }

        if (_failingMs > 0)
        {
            _failingMs -= elapsedMs >> 1;
        }

        if (Jitter > NoisyJitter || _stuckMs > _frozenMs && _frozenMs > 0)
        {
            return Fail();
        }

        if (_cleanMs < RecoverMs)
        {
            _cleanMs += elapsedMs;
            return false;
        }

        bool wasBad = Quality == Quality.Bad;
        Value = _low + (int)((long)_span * _fine / FineSpan);
        Quality = Quality.Good;
        Usable = true;
        return wasBad;
    }

    private bool Hold()
    {
        Quality = Quality.Held;
        return false;
    }

    private bool Fail()
    {
        bool changed = Quality != Quality.Bad;
        Quality = Quality.Bad;
        Usable = false;
        _cleanMs = 0;
        return changed;
    }
}
