using PumpController.Control.Estimation;
using PumpController.Control.FaultHandling;
using PumpController.Control.Fieldbus;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control;

// What the threads of the Modbus line and of the display need of a station.
public sealed partial class Station
{
    /// <summary>What the settings in force have the station read over Modbus, or null.</summary>
    internal BusReadings? Bus => _controller?.Bus;

    internal void TakeBusValue(BusReadings readings, int row, bool wasRead, long value)
    {
        lock (_sync)
        {
            if (wasRead)
            {
                readings.Take(row, value);
            }
            else
            {
                readings.Miss(row);
            }
        }
    }

    /// <summary>Copies an event, counted back from the newest, whether or not the host has stored it.</summary>
    internal bool RecentEvent(int back, EventRecord into)
    {
        lock (_sync)
        {
            return _journal.Recent(back, into);
        }
    }

    /// <summary>The longest that a reason will still hold a pump back, or 0 where time does not end it.</summary>
    internal int WaitLeftMs(int pump, Reason reason)
    {
        lock (_sync)
        {
            if (_controller is not { } controller || pump >= controller.Settings.PumpCount)
            {
                return 0;
            }

            StationSettings settings = controller.Model.Pumps[pump].Settings;
            Permits permits = controller.Permits;
            int lockouts = controller.Readings.MainHead.Quality == Quality.Good ? SurgeEstimator.LongestLockouts : 1;
            return IntMath.Max(0, reason switch
            {
                Reason.SurgeLockout => lockouts * controller.Settings.LockoutMs - controller.Estimate.Surge.UnsteadyMs,
                Reason.MinimumRest => settings.MinRestMs - controller.Motion.Pumps[pump].RestMs,
                Reason.StartsPerHour =>
                    1000 * _retained.Pumps[pump].NextStartInS(_retained.ClockS, settings.StartsPerHour),
                Reason.WaitingForTrial => controller.Conditions.TrialInMs,
                _ when (Faults.Bit(reason) & Faults.Pump) != 0 => ((FaultSet)permits.Pumps[pump].Faults).LeftMs(reason),
                _ => ((FaultSet)permits.Faults).LeftMs(reason),
            });
        }
    }
}
