using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sensing;

/// <summary>A value that the host passes on from another station. It ages on this station's own clock.</summary>
internal sealed class RelayedValue : Reading
{
    private readonly int _maxAgeMs;
    private int _latest;
    private int _ageMs = IntMath.ForeverMs;

    public RelayedValue(int maxAgeMs) => _maxAgeMs = maxAgeMs;

    public void Take(int value, int ageMs)
    {
        _latest = value;
        _ageMs = IntMath.Min(ageMs, IntMath.ForeverMs);
    }

    public void Scan(int elapsedMs)
    {
        _ageMs = IntMath.Timed(_ageMs, true, elapsedMs);
        Value = _latest;
        Usable = Live = _ageMs <= _maxAgeMs;
        Quality = Usable ? Quality.Good : Quality.Bad;
    }
}
