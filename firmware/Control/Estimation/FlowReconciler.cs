using PumpController.Control.Results;

namespace PumpController.Control.Estimation;

/// <summary>
/// Shares the meter's total out again, where the pumps' own instruments rule out the shares of their strokes. Those
/// instruments are believed as far as the meter allows, and the other pumps pass the rest.
/// </summary>
internal sealed class FlowReconciler
{
    private readonly PumpEvidence[] _evidence;

    public FlowReconciler(PumpEvidence[] evidence) => _evidence = evidence;

    /// <param name="fallsShort">Whether the total is less than sound pumps would pass at their rises.</param>
    public void Reconcile(bool fallsShort, PumpMotion[] motions, Estimate estimate)
    {
        int totalMlPerS = IntMath.Max(0, estimate.Flow.TotalMlPerS);
        int lowSumMlPerS = 0;
        bool anyWeak = false;
        for (int i = 0; i < motions.Length; i++)
        {
            lowSumMlPerS += motions[i].Delivering ? _evidence[i].LikelyLowMlPerS : 0;
            anyWeak |= motions[i].Delivering && _evidence[i].SeemsWeak;
        }

        int restMlPerS = totalMlPerS;
        int others = 0;
        int othersMlPerS = 0;
        for (int i = 0; i < motions.Length; i++)
        {
            PumpEstimate pump = estimate.Pumps[i];
            PumpEvidence own = _evidence[i];
            if (!motions[i].Delivering)
            {
                continue;
            }

            int leftMlPerS = IntMath.Max(0, totalMlPerS - lowSumMlPerS + own.LikelyLowMlPerS);
            if (pump.FlowMlPerS > own.HighMlPerS || fallsShort && own.SeemsWeak)
            {
                Lower(pump, own, leftMlPerS);
            }
            else if (pump.FlowMlPerS < own.LikelyLowMlPerS && !fallsShort)
            {
                Raise(pump, own, leftMlPerS);
            }
            else
            {
                others |= 1 << i;
                othersMlPerS += pump.FlowMlPerS + 1;
                continue;
            }

            restMlPerS -= pump.FlowMlPerS;
        }

        for (int i = 0; others >> i != 0; i++)
        {
            if ((others >> i & 1) != 0)
            {
                PumpEstimate pump = estimate.Pumps[i];
                int shareMlPerS = IntMath.Scale(IntMath.Max(0, restMlPerS), pump.FlowMlPerS + 1, othersMlPerS);
                GiveRest(pump, _evidence[i], shareMlPerS, fallsShort && !anyWeak);
            }
        }
    }

    // It is weak, or its valve is less open than its stroke says. leftMlPerS is the most that the meter leaves for it.
    private static void Lower(PumpEstimate pump, PumpEvidence own, int leftMlPerS)
    {
        if (pump.MeteredMlPerS > own.HighMlPerS + own.HighMlPerS / 8 + pump.FlowMlPerS / 8)
        {
            // The meter and its own instruments cannot both be right.
            pump.FlowLowMlPerS = own.LowMlPerS;
            return;
        }

        pump.FlowLowMlPerS = IntMath.Max(own.LowMlPerS, pump.MeteredMlPerS);
        int highMlPerS = IntMath.Max(pump.FlowLowMlPerS, IntMath.Min(leftMlPerS, own.HighMlPerS));
        pump.FlowMlPerS = pump.FlowHighMlPerS = (pump.FlowLowMlPerS + highMlPerS) / 2;
    }

    // Its valve is more open than its stroke says.
    private static void Raise(PumpEstimate pump, PumpEvidence own, int leftMlPerS)
    {
        bool byRise = own.ByRiseLowMlPerS == own.LikelyLowMlPerS;
        int shownMlPerS = byRise ? IntMath.Min(own.ByRiseMlPerS, own.HighMlPerS) : own.LowMlPerS;
        pump.FlowMlPerS = IntMath.Clamp(leftMlPerS, pump.FlowMlPerS, shownMlPerS);
        pump.FlowHighMlPerS = IntMath.Max(pump.FlowMlPerS, own.LikelyLowMlPerS);
    }

    // If water is short and no pump's own instruments say whose it is, it may be any pump's, or the meter reads low.
    private static void GiveRest(PumpEstimate pump, PumpEvidence own, int restMlPerS, bool unexplained)
    {
        int shareMlPerS = pump.FlowMlPerS;
        pump.FlowMlPerS = IntMath.Min(restMlPerS, own.HighMlPerS);
        pump.FlowHighMlPerS = IntMath.Max(pump.FlowMlPerS, unexplained ? own.LowMlPerS : own.LikelyLowMlPerS);
        int leastMlPerS = unexplained
            ? IntMath.Max(own.LowMlPerS, pump.MeteredMlPerS)
            : IntMath.Max(pump.FlowMlPerS, own.LikelyLowMlPerS);
        pump.FlowLowMlPerS = IntMath.Min(leastMlPerS, unexplained ? shareMlPerS : pump.FlowHighMlPerS);
    }
}
