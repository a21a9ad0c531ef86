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
    private readonly EmergencyKey? _emergencyKey;

    // As of the previous scan. A button that is held at the boot resets nothing.
    private int _contacts = -1;
    private bool _resetAsked;

    public OperatorDesk(StationModel model, EventJournal journal, TripRecorder recorder, Retained retained)
    {
        Requests = new Requests(model.Settings.PumpCount);
        _journal = journal;
        _emergencyKey = model.Settings.EmergencyRunMs > 0 ? new EmergencyKey(model.Settings.EmergencyRunMs) : null;
        _operator = new Operator(model.Settings, retained, Requests);
        Tests = new TestMode(model, _operator, Requests, journal, recorder);
    }

    /// <summary>Whether the panel shuts the host out: it is at Local, and the commissioning key is not turned.</summary>
    public static bool IsLocal(int contacts) => (contacts & (StationContact.Remote | StationContact.CommissioningKey)) == 0;

    /// <summary>Settles a scan's requests. Of the controller's results, only the readings are this scan's.</summary>
    /// <param name="alarms">Alarms that no detector finds, as a <see cref="Faults"/> mask.</param>
    public void Scan(int elapsedMs, long alarms, bool settingsPending, Controller controller)
    {
        Requests requests = Requests;
        int contacts = controller.Readings.Contacts;
        requests.Faults = alarms;
        requests.SettingsPending = settingsPending;
        requests.Reset = _resetAsked;
        requests.ResetOnSite = _resetAsked = false;
        if (contacts != _contacts)
        {
            ReadPanel(contacts);
        }

        _emergencyKey?.Scan(elapsedMs, controller.Readings, requests);
        Tests.Scan(elapsedMs, controller);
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
                _resetAsked = true;
                return Operator.AnswerToReset(controller.Permits);
            case CommandKind.ReleaseFireReserve:
                Requests.FireReserveReleased = value != 0;
                return Reason.None;
            default:
                return Reason.CommandMalformed;
        }
    }

    private void ReadPanel(int contacts)
    {
        if (IsLocal(contacts))
        {
            _operator.ReturnToAuto(-1);
        }

        if ((contacts & ~_contacts & StationContact.ResetButton) != 0)
        {
            Requests.ResetOnSite = true;
            _journal.Add(EventKind.PanelReset, Reason.None, -1, 0);
        }

        _contacts = contacts;
    }
}
