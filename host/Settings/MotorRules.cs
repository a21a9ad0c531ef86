using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>Holds the ramps and speeds to what the motors allow.</summary>
internal static class MotorRules
{
    public static void Derive(Derivation work) => work.ForEachGroup((group, own) => Derive(work, group.Pumps, own));

    private static void Derive(Derivation work, PumpSet pumps, StationSettings s)
    {
        if (pumps.Starter != Starter.Direct && pumps.MotorRampS is { } rampS && Ms(rampS) < s.RunUpMs)
        {
            work.Set(ref s.RunUpMs, Ms(rampS) / Limits.ScanMs * Limits.ScanMs,
                $"The longest that the motor allows. Set the starter's ramps to it.");
        }

        if (pumps.Starter == Starter.Variable && pumps.MinSpeed > 0)
        {
            work.Set(ref s.MinSpeed, (int)Math.Round(pumps.MinSpeed * Limits.FullTravel),
                $"The motor's limit. Set the drive's minimum frequency to it.");
            CheckLeastFlow(work, pumps);
        }
    }

    private static void CheckLeastFlow(Derivation work, PumpSet pumps)
    {
        PumpingHydraulics hydraulics = work.Site.Hydraulics!;
        double liftM = hydraulics.StaticHeadM - hydraulics.SurfaceM(0);
        if (pumps.Curve.ShutoffHeadM * pumps.MinSpeed * pumps.MinSpeed > liftM)
        {
            work.Check(Verdict.Warn, "Least speed",
                $"At {pumps.MinSpeed:0 %} of its speed a pump already delivers, so the drive cannot ease the flow from nothing.",
                "Give the maker's min_speed if it is lower, or fit a motorised valve.");
        }
    }
}
