using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>Compares what one motor is told with what its starter and its current show.</summary>
internal sealed class MotorDetector
{
    public const int OvercurrentPermille = 1150;
    public const int OvercurrentMs = 10_000;

    private const int StarterMs = 1500;

    /// <summary>Whether the motor runs with nothing being timed against it.</summary>
    public bool Content;

    private readonly StationModel _model;
    private int _mismatchMs;
    private int _overcurrentMs;

    public MotorDetector(StationModel model) => _model = model;

    public void Scan(
        int elapsedMs, PumpReadings instruments, PumpEstimate pump, PumpMotion previous, PumpConditions found)
    {
        Reading current = instruments.Current;
        bool overloaded = (instruments.Contacts & PumpContact.OverloadHealthy) == 0;
        bool starterOn = (instruments.Contacts & PumpContact.Running) != 0;
        if (overloaded)
        {
            found.Report(Reason.MotorOverload);
        }

        if (!previous.MotorOn)
        {
            found.StillTurning = starterOn || RunsUnreported(instruments, pump, previous.OffMs);
            found.Uncommanded = Lasts(found.StillTurning && previous.OffMs > _model.Settings.RunUpMs, elapsedMs);
        }
        else if (starterOn || previous.Runaway)
        {
            _mismatchMs = 0;
            found.Uncommanded = found.DroppedOut = false;
        }
        else
        {
            WatchOpenStarter(elapsedMs, current, previous, overloaded, found);
        }

        bool overcurrent = current.Value > OvercurrentPermille && current.Usable && previous.Delivering;
        _overcurrentMs = overcurrent ? _overcurrentMs + elapsedMs : 0;
        if (_overcurrentMs > OvercurrentMs)
        {
            found.Report(Reason.Overcurrent);
        }

        Content = previous.MotorOn && starterOn && _overcurrentMs == 0;
        if (found.DroppedOut)
        {
            found.Report(Reason.StarterDropped);
        }
    }

    private void WatchOpenStarter(int elapsedMs, Reading current, PumpMotion previous, bool overloaded, PumpConditions found)
    {
        found.Uncommanded = false;
        if (Lasts(true, elapsedMs))
        {
            found.Report(Reason.MotorFailed);
        }

        // A starter that closed again would start the pump into its own surge. So where the current bears the contact
        // out, nothing is waited for. A dip in the supply does this too: the next start tells if the starter failed.
        bool noCurrent = current.Usable && current.Latest <= _model.DryCurrentPermille(previous.Speed);
        found.DroppedOut = previous.Delivering && noCurrent && !overloaded;
    }

    // Against its starter's own contact, the current is believed only if the pump also goes on making its pressure.
    private bool RunsUnreported(PumpReadings instruments, PumpEstimate pump, int offMs) =>
        instruments.Current.Value > StationModel.TurningPermille && instruments.Current.Usable
        && instruments.Head.Usable && pump.RiseMm > _model.Settings.ProveRiseMm / 2 && offMs > _model.Settings.CoastMs;

    // Contacts and currents take a few scans to settle, however late those scans are.
    private bool Lasts(bool mismatch, int elapsedMs)
    {
        _mismatchMs = mismatch ? IntMath.Timed(_mismatchMs, true, IntMath.Min(elapsedMs, Limits.ValveGateMs)) : 0;
        return _mismatchMs > StarterMs;
    }
}
