using PumpController.Control.Journal;
using PumpController.Control.Protection;
using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>What every part of one controller works on: its settings, sensors, faults and pumps.</summary>
internal sealed class Context
{
    public readonly StationSettings Settings;
    public readonly EventJournal Journal;
    public readonly Retained Retained;
    public readonly Sensors Sensors;
    public readonly FaultSet Faults;
    public readonly Pump[] Pumps;
    public readonly Flows Flows;
    public readonly SurgeLockout Lockout;

    /// <summary>The station's flow with every duty pump fully open.</summary>
    public readonly int DutyFlowMlPerS;

    public Context(StationSettings settings, EventJournal journal, Retained retained, long disabledFaults)
    {
        Settings = settings;
        Journal = journal;
        Retained = retained;
        DutyFlowMlPerS = settings.DutyCount > 0 ? settings.StageFlowsMlPerS[settings.DutyCount - 1] : 1;
        Sensors = new Sensors(settings, journal);
        Faults = new FaultSet(this, -1, retained.Latches, settings.StationLatches, disabledFaults);
        Pumps = new Pump[settings.PumpCount];
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i] = new Pump(this, i, disabledFaults);
        }

        Flows = new Flows(this);
        Lockout = new SurgeLockout(settings, Sensors.MainHead);
    }

    public bool AnyPumpHas(Reason fault)
    {
        foreach (Pump pump in Pumps)
        {
            if (pump.Faults.Has(fault))
            {
                return true;
            }
        }

        return false;
    }
}
