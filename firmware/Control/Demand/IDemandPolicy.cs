using PumpController.Control.Results;

namespace PumpController.Control.Demand;

/// <summary>The automatic control of one kind of duty.</summary>
internal interface IDemandPolicy
{
    /// <summary>Sets how many pumps the call is for, and how their flow should change.</summary>
    void Scan(
        int elapsedMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Motion previousMotion, Call call);
}
