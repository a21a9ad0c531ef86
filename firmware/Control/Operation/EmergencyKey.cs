using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Operation;

/// <summary>
/// Times an emergency run. It begins as the key is turned, so a key that is left turned starts nothing after a reset.
/// </summary>
internal sealed class EmergencyKey
{
    private readonly int _runMs;
    private bool _wasTurned = true;

    public EmergencyKey(int runMs) => _runMs = runMs;

    public void Scan(int elapsedMs, Readings readings, Requests requests)
    {
        bool turned = (readings.Contacts & StationContact.EmergencyKey) != 0;
        requests.EmergencyLeftMs = !turned ? 0
            : _wasTurned ? IntMath.Max(0, requests.EmergencyLeftMs - elapsedMs)
            : _runMs;
        _wasTurned = turned || !readings.Settled;
        if (requests.EmergencyLeftMs > 0)
        {
            requests.Faults |= Faults.Bit(Reason.EmergencyRun);
        }
    }
}
