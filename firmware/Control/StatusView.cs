using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>Copies a controller's results out for the link.</summary>
internal static class StatusView
{
    public static void Fill(Controller controller, Retained retained, StationOutputs outputs, StationStatus status)
    {
        Estimate estimate = controller.Estimate;
        status.PumpCount = controller.Settings.PumpCount;
        status.Contacts = controller.Readings.Contacts;
        status.Faults = controller.Permits.Faults.Active;
        status.FirstCause = controller.Permits.Faults.First;
        status.Limit = controller.Permits.Flow.HeldDownBy;
        status.Commissioning = controller.Desk.Tests.Active;
        status.PumpsWanted = controller.Call.Pumps;
        status.PlanId = controller.Settings.PlanFloorMm > 0 ? controller.Call.PlanId : -1;
        status.NpshKnown = estimate.Suction.Known && status.PumpCount > 0;
        status.NpshMarginMm = estimate.Suction.MarginMm;
        status.NpshAvailableMm = estimate.Suction.AvailableMm;
        status.InflowMlPerS = estimate.Well == null ? -1 : estimate.Well.InflowMlPerS;
        FillReadings(controller, status);
        FillSurge(controller, status);
        FillPanel(controller, status.Panel);
        for (int i = 0; i < status.PumpCount; i++)
        {
            PumpStatus view = status.Pumps[i];
            FillPump(controller, i, view);
            view.Relays = outputs.PumpRelays[i];
            view.RunS = retained.Pumps[i].RunS;
            view.Starts = retained.Pumps[i].Starts;
            view.CapacityMlPerS = estimate.Well == null ? -1 : estimate.Well.CapacitiesMlPerS[i];
            if (status.FirstCause == Reason.None)
            {
                status.FirstCause = controller.Permits.Pumps[i].Faults.First;
            }
        }
    }

    private static void FillPanel(Controller controller, PanelStatus panel)
    {
        StationSettings settings = controller.Settings;
        if (panel.Fitted)
        {
            System.Array.Clear(panel.Qualities, 0, BusValue.Count);
        }

        panel.Fitted = settings.EmergencyRunMs > 0 || settings.SpareContacts.Length > 0 || controller.Bus != null;
        panel.ActiveContacts = controller.Conditions.ActiveContacts;
        panel.EmergencyLeftMs = controller.Desk.Requests.EmergencyLeftMs;
        controller.Bus?.Describe(panel);
    }

    private static void FillReadings(Controller controller, StationStatus status)
    {
        Readings readings = controller.Readings;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            Reading reading = channel == Channel.Flow ? readings.Flow : readings.Loops[channel];
            status.Values[channel] = reading.Value;
            status.Qualities[channel] = (int)reading.Quality;
        }

        if (controller.Settings.FarSource == FarLevelSource.Relayed)
        {
            FarTankEstimate tank = controller.Estimate.FarTank;
            status.Values[Channel.FarLevel] = tank.LevelMm;
            status.Qualities[Channel.FarLevel] = (int)(tank.LevelKnown ? Quality.Good : Quality.Bad);
        }
    }

    private static void FillSurge(Controller controller, StationStatus status)
    {
        StationSettings settings = controller.Settings;
        FarTankEstimate tank = controller.Estimate.FarTank;
        int lowStaticMm = settings.StaticLowMm + (tank.LevelKnown ? tank.LevelMm : 0);
        int highStaticMm = tank.LevelKnown ? lowStaticMm + settings.BackgroundMm : settings.StaticHighMm;
        status.BandLowMm = lowStaticMm - settings.SurgeBelowMm;
        status.BandHighMm = highStaticMm + settings.FrictionMm + settings.SurgeAboveMm;

        SurgeEstimate surge = controller.Estimate.Surge;
        status.LockoutLeftMs = controller.Motion.Cut ? settings.LockoutMs
            : surge.Surging ? IntMath.Max(0, settings.LockoutMs - surge.UnsteadyMs)
            : 0;
    }

    private static void FillPump(Controller controller, int index, PumpStatus view)
    {
        PumpEstimate estimate = controller.Estimate.Pumps[index];
        PumpRequest request = controller.Roster.Pumps[index];
        PumpMotion motion = controller.Motion.Pumps[index];
        view.Step = motion.Step;
        view.Mode = request.Mode;
        view.Reason = motion.Refusal != Reason.None ? motion.Refusal : request.Why;
        view.Faults = controller.Permits.Pumps[index].Faults.Active;
        view.Contacts = controller.Readings.Pumps[index].Contacts;
        view.SpeedPermille = motion.Speed / 10;
        view.ValvePermille = estimate.Valve == null ? 1000 : estimate.Valve.Travel / 10;
        view.FlowMlPerS = estimate.FlowMlPerS;
    }
}
