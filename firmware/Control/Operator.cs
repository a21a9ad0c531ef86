using PumpController.Control.Sequencing;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>Carries out the host's commands. They change only what is asked for; the permissives still decide what runs.</summary>
internal static class Operator
{
    public static Reason Execute(Controller controller, CommandKind kind, int pump, int value)
    {
        Context context = controller.Context;
        if (pump < -1 || pump >= context.Pumps.Length || value < 0)
        {
            return Reason.CommandMalformed;
        }

        if (kind >= CommandKind.BeginCommissioning && kind <= CommandKind.Record)
        {
            return controller.Tests.Execute(kind, pump, value);
        }

        if ((context.Sensors.Contacts & StationContact.Remote) == 0 && !controller.Tests.Active)
        {
            return Reason.LocalControl;
        }

        switch (kind)
        {
            case CommandKind.Start or CommandKind.Auto when controller.Tests.Active:
                return Reason.Commissioning;
            case CommandKind.Start:
                return Start(controller, pump, value);
            case CommandKind.Stop:
                Set(controller, pump, false, true);
                return Reason.None;
            case CommandKind.Auto:
                ReturnToAuto(controller, pump);
                return Reason.None;
            case CommandKind.Reset:
                return Reset(controller);
            case CommandKind.ReleaseFireReserve:
                controller.Suction.FireReserveReleased = value != 0;
                return Reason.None;
            default:
                return Reason.CommandMalformed;
        }
    }

    public static void StopAll(Controller controller) => Set(controller, -1, false, true);

    public static void ReturnToAuto(Controller controller, int pump) => Set(controller, pump, false, false);

    private static Reason Start(Controller controller, int pump, int count)
    {
        Context context = controller.Context;
        if (context.Pumps.Length == 0)
        {
            ReturnToAuto(controller, -1);
            return Reason.None;
        }

        if (count > context.Settings.DutyCount)
        {
            return Reason.CommandMalformed;
        }

        // A start is refused rather than kept, so that no pump starts by surprise when a fault is reset hours later.
        Reason refusal = controller.Permissives.StationRefusal;
        if (pump >= 0)
        {
            Pump named = context.Pumps[pump];
            refusal = named.Mode == PumpMode.Hand ? Reason.LocalControl : controller.Permissives.RefusesRun(named);
        }

        if (refusal != Reason.None && refusal != Reason.RemoteStop)
        {
            return refusal;
        }

        Set(controller, pump, pump >= 0, false);
        controller.Roster.RemotePumps = pump >= 0 ? controller.Roster.RemotePumps : count > 0 ? count : context.Settings.DutyCount;
        return Reason.None;
    }

    private static void Set(Controller controller, int index, bool run, bool stop)
    {
        Retained retained = controller.Context.Retained;
        bool changed = false;
        if (index < 0)
        {
            changed = retained.RemoteStop != stop;
            retained.RemoteStop = stop;
            controller.Roster.RemotePumps = 0;
        }

        Pump[] pumps = controller.Context.Pumps;
        for (int i = 0; i < pumps.Length; i++)
        {
            if (index < 0 || index == i)
            {
                changed |= pumps[i].Retained.RemoteStop != (stop && index >= 0);
                pumps[i].Retained.RemoteStop = stop && index >= 0;
                pumps[i].RemoteRun = run;
                pumps[i].Testing = pumps[i].TestingValve = false;
            }
        }

        if (changed)
        {
            retained.Changed();
        }
    }

    private static Reason Reset(Controller controller)
    {
        Context context = controller.Context;
        long active = context.Faults.Active;
        long present = context.Faults.WasPresent & ~(Faults.Bit(Reason.MainDrained) | Faults.Bit(Reason.NpshLow));
        foreach (Pump pump in context.Pumps)
        {
            active |= pump.Faults.Active;
            present |= pump.Faults.WasPresent;
        }

        controller.Reset(~Faults.OnSiteOnly);
        return (active & Faults.OnSiteOnly) != 0 ? Reason.ResetOnSiteOnly : (present & ~Faults.Alarms) != 0 ? Reason.FaultStillPresent : Reason.None;
    }
}
