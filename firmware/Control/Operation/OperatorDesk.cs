using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Operation;

/// <summary>Turns the host's commands and the panel's switches into the requests that a scan reads.</summary>
internal sealed class OperatorDesk
{
    public readonly Requests Requests;
    public readonly TestMode Tests;

    private readonly Operator _operator;
    private readonly EventJournal _journal;

    // A button that is held at the boot resets nothing.
    private bool _resetWasPressed = true;
    private bool _wasLocal;

    public OperatorDesk(StationModel model, EventJournal journal, TripRecorder recorder, Retained retained)
    {
        Requests = new Requests(model.Settings.PumpCount);
        _journal = journal;
        _operator = new Operator(model.Settings, retained, Requests);
        Tests = new TestMode(model, _operator, Requests, journal, recorder);
    }

    /// <summary>Whether the panel shuts the host out: it is at Local, and the commissioning key is not turned.</summary>
    public static bool IsLocal(int contacts) => (contacts & (StationContact.Remote | StationContact.CommissioningKey)) == 0;

    /// <summary>Begins a scan's requests with what the station knows of itself.</summary>
    /// <param name="alarms">Alarms that no detector finds, as a <see cref="Faults"/> mask.</param>
    public void Begin(long alarms, bool settingsPending)
    {
        Requests.Faults = alarms;
        Requests.SettingsPending = settingsPending;
    }

    /// <summary>Hands the pumps back to Auto when the panel goes to Local. Returns whether Reset was just pressed.</summary>
    public bool ReadPanel(int contacts)
    {
        bool local = IsLocal(contacts);
        if (local && !_wasLocal)
        {
            _operator.ReturnToAuto(-1);
        }

        bool pressed = (contacts & StationContact.ResetButton) != 0;
        bool reset = pressed && !_resetWasPressed;
        if (reset)
        {
            _journal.Add(EventKind.PanelReset, Reason.None, -1, 0);
        }

        _wasLocal = local;
        _resetWasPressed = pressed;
        return reset;
    }

    /// <summary>Carries out a command from the host. Returns None, or why it is refused.</summary>
    public Reason Execute(CommandKind kind, int pump, int value, Controller controller)
    {
        if (pump < -1 || pump >= Requests.Pumps.Length || value < 0)
        {
            return Reason.CommandMalformed;
        }

        if (kind is >= CommandKind.BeginCommissioning and <= CommandKind.Record)
        {
            return Tests.Execute(kind, pump, value, controller);
        }

        if ((controller.Readings.Contacts & StationContact.Remote) == 0 && !Tests.Active)
        {
            return Reason.LocalControl;
        }

        switch (kind)
        {
            case CommandKind.Start or CommandKind.Auto when Tests.Active:
                return Reason.Commissioning;
            case CommandKind.Start:
                return _operator.Start(pump, value, controller.Permits, controller.Roster);
            case CommandKind.Stop:
                _operator.Stop(pump);
                return Reason.None;
            case CommandKind.Auto:
                _operator.ReturnToAuto(pump);
                return Reason.None;
            case CommandKind.Reset:
                controller.Reset(false);
                return Operator.AnswerToReset(controller.Permits);
            case CommandKind.ReleaseFireReserve:
                Requests.FireReserveReleased = value != 0;
                return Reason.None;
            default:
                return Reason.CommandMalformed;
        }
    }
}
