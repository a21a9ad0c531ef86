using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>Copies a controller's state out for the link.</summary>
internal static class StatusView
{
    public static void Fill(Controller controller, StationOutputs outputs, StationStatus status)
    {
        Context context = controller.Context;
        StationSettings settings = context.Settings;
        Sensors sensors = context.Sensors;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            status.Values[channel] = sensors.Loops[channel].Value;
            status.Qualities[channel] = (int)sensors.Loops[channel].Quality;
        }

        status.Values[Channel.Flow] = sensors.FlowMlPerS;
        status.Qualities[Channel.Flow] = (int)sensors.FlowQuality;
        if (settings.FarSource == FarLevelSource.Relayed)
        {
            status.Values[Channel.FarLevel] = controller.Far.LevelMm;
            status.Qualities[Channel.FarLevel] = (int)(controller.Far.LevelKnown ? Quality.Good : Quality.Bad);
        }

        status.PumpCount = context.Pumps.Length;
        status.Contacts = sensors.Contacts;
        status.Faults = context.Faults.Active;
        status.FirstCause = context.Faults.First;
        status.Limit = controller.Limiter.Reason;
        status.Commissioning = controller.Tests.Active;
        status.PumpsWanted = controller.Roster.Called;
        status.NpshKnown = controller.Suction.Known && context.Pumps.Length > 0;
        status.NpshMarginMm = controller.Suction.MarginMm;
        status.NpshAvailableMm = controller.Suction.AvailableMm;
        bool levelKnown = controller.Far.LevelKnown;
        status.BandLowMm = settings.StaticLowMm + (levelKnown ? controller.Far.LevelMm : 0) - settings.SurgeBelowMm;
        status.BandHighMm = (levelKnown ? settings.StaticLowMm + controller.Far.LevelMm : settings.StaticHighMm) + settings.FrictionMm + settings.SurgeAboveMm;
        status.LockoutLeftMs = context.Lockout.Surging ? context.Lockout.LeftMs() : 0;
        foreach (Pump pump in context.Pumps)
        {
            PumpStatus view = status.Pumps[pump.Index];
            view.Step = pump.Step;
            view.Mode = pump.Mode;
            view.Reason = pump.Refusal != Reason.None ? pump.Refusal : pump.Why;
            view.Faults = pump.Faults.Active;
            view.Contacts = sensors.PumpContacts[pump.Index];
            view.Relays = outputs.PumpRelays[pump.Index];
            view.SpeedPermille = pump.Speed / 10;
            view.ValvePermille = pump.Valve == null ? 1000 : pump.Valve.Travel / 10;
            view.FlowMlPerS = pump.FlowMlPerS;
            view.RunS = pump.Retained.RunS;
            view.Starts = pump.Retained.Starts;
            status.FirstCause = status.FirstCause == Reason.None ? pump.Faults.First : status.FirstCause;
        }
    }
}
