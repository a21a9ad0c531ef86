using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>
/// Stops a pump whose contactor has welded. It gets enough flow to wait while the others stop, then closes as any pump
/// does, and the line contactor opens.
/// </summary>
internal static class Runaways
{
    // The flow, in ‰ of its minimum, at which it waits.
    private const int WaitingFlowPermille = 1700;

    public static void TakeOver(StationModel model, PumpSequence sequence, Orders orders)
    {
        StationSettings settings = model.Settings;
        PumpMotion pump = sequence.Pump;
        pump.Runaway = pump.MotorOn = true;
        pump.Speed = Limits.FullTravel;

        // Beside every duty pump, each valve has less head across it than its table was shaped for. So this one opens
        // further and faster, and the others close faster, by the tangent to √(1 + friction / fall), which errs high.
        int fallMm = IntMath.Max(1, model.DutyFallMm);
        int faster = IntMath.Scale(Orders.UsualPace / 2, IntMath.Min(settings.FrictionMm, 2 * fallMm), fallMm);
        orders.RunawayPace = Orders.UsualPace + (orders.Delivering >= settings.DutyCount ? faster : 0);
        int fullMlPerS = model.FullFlowOfEach(orders.Delivering + 1);
        int cap = IntMath.Scale(WaitingFlowPermille * orders.RunawayPace, settings.MinFlowMlPerS, fullMlPerS);
        pump.Cap = IntMath.Min(PumpMotion.FullProgress, cap);
        sequence.Open(Reason.ContactorWelded);
    }

    /// <summary>One line contactor stops them all, so one that closed first would wait against its shut valve.</summary>
    public static bool MustCloseWithAnother(int index, Conditions conditions, Motion motion)
    {
        bool another = false;
        for (int i = 0; i < motion.Pumps.Length; i++)
        {
            another |= i != index && (motion.Pumps[i].Runaway || conditions.Pumps[i].Uncommanded);
        }

        return another && motion.Pumps[index].Runaway;
    }
}
