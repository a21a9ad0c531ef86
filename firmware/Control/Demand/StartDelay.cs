using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>
/// Holds a call back, so that stations on one main which are called together start one after another.
/// </summary>
internal sealed class StartDelay
{
    private readonly StationSettings _settings;
    private int _leftMs;

    public StartDelay(StationSettings settings)
    {
        _settings = settings;
        _leftMs = settings.StartDelayMs;
    }

    public void Scan(int elapsedMs, Estimate estimate, Call call)
    {
        // One far tank calls all its stations. Those that follow anything else are called together only as power
        // returns.
        if (estimate.Flow.MotorsOn > 0 || call.Why == Reason.HighFloat)
        {
            _leftMs = 0;
        }
        else if (call.Pumps == 0 && _settings.Mode == ControlMode.FarLevel)
        {
            _leftMs = _settings.StartDelayMs;
        }
        else if (_leftMs > 0)
        {
            _leftMs -= estimate.Surge.Calm ? elapsedMs : 0;
            call.WhyIdle = call.Pumps > 0 ? Reason.OthersStartFirst : call.WhyIdle;
            call.Pumps = 0;
        }
    }
}
