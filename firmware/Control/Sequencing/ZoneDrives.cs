using PumpController.Control.Results;

namespace PumpController.Control.Sequencing;

/// <summary>Passes the regulator's flow and lift on to the drives of a closed zone's pumps.</summary>
internal static class ZoneDrives
{
    /// <returns>The flow that the delivering pumps were last asked for.</returns>
    public static int Order(PumpSequence[] sequences, Call call, Orders orders)
    {
        int askedMlPerS = 0;
        orders.ZoneFlowMlPerS = call.FlowMlPerS;
        orders.ZoneLiftMm = call.LiftMm;
        orders.ZoneLeastSpeed = call.Proving ? StationModel.TellingSpeed + StationModel.TellingSpeed / 7 : 0;
        orders.ZoneWeights = 0;
        foreach (PumpSequence sequence in sequences)
        {
            if (sequence.Pump.Delivering)
            {
                var drive = (ZoneShaper)sequence.Shaper;
                orders.ZoneWeights += drive.Weight();
                askedMlPerS += drive.FlowMlPerS > 0 ? drive.FlowMlPerS : 0;
            }
        }

        return askedMlPerS;
    }
}
