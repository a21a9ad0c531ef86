using PumpController.Control.Protection;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Duty;

/// <summary>The automatic control: how many pumps are wanted, and with a drive, whether their flow is to rise or fall.</summary>
internal sealed class Demand
{
    private const int DeadBandPermille = 5;
    private const int StageMs = 30_000;
    private const int MinuteMs = 60_000;
    private const int DayMinutes = 1440;

    public int Pumps;

    /// <summary>Why no pump is wanted, when none is.</summary>
    public Reason Idle;

    /// <summary>The regulator's wish, from <see cref="FlowLimiter.Lower"/> to <see cref="FlowLimiter.Raise"/>.</summary>
    public int Trim = FlowLimiter.Raise;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private int _byLevel;
    private int _regulating = 1;
    private int _stageUpMs;
    private int _stageDownMs;
    private bool _tariffGivesWay;

    public Demand(Context context)
    {
        _context = context;
        _settings = context.Settings;
    }

    public void Scan(int elapsedMs, long utcMs, FarTank far, Suction suction)
    {
        Idle = Reason.NoDemand;
        if (_settings.Mode == ControlMode.SuctionLevel)
        {
            Pumps = _byLevel = suction.Known ? Staged(suction.LevelMm, -1) : 0;
        }
        else
        {
            Pumps = _byLevel = far.LevelKnown ? Staged(far.LevelMm, 1) : far.Calls ? _settings.DutyCount : 0;
        }

        if (_settings.Mode >= ControlMode.Pressure)
        {
            Regulate(elapsedMs);
            Pumps = Pumps > 0 ? _regulating : 0;
        }

        if (_settings.TariffMinutes.Length > 0 && IsDear(utcMs, far))
        {
            Idle = Pumps > 0 ? Reason.TariffWindow : Idle;
            Pumps = 0;
        }
    }

    // The sign is +1 where a low level calls pumps, and -1 where a high one does.
    private int Staged(int levelMm, int sign)
    {
        int pumps = _byLevel;
        while (pumps < _settings.DutyCount && (levelMm - _settings.StartLevelsMm[pumps]) * sign <= 0)
        {
            pumps++;
        }

        while (pumps > 0 && (levelMm - _settings.StopLevelsMm[pumps - 1]) * sign >= 0)
        {
            pumps--;
        }

        return pumps;
    }

    // Integral control of the stroke's progress, which is even in flow, so one gain serves the whole range.
    private void Regulate(int elapsedMs)
    {
        Flows flows = _context.Flows;
        bool onHead = _settings.Mode == ControlMode.Pressure;
        if (onHead && !_context.Sensors.MainHead.Usable)
        {
            Trim = FlowLimiter.Hold;
            return;
        }

        int spanMm = 2 * IntMath.Max(1000, IntMath.Max(_settings.FrictionMm, _settings.SurgeBelowMm));
        long errorPermille = onHead
            ? (_settings.SetPoint - (long)_context.Sensors.MainHead.Value) * 1000 / spanMm
            : (_settings.SetPoint - (long)flows.TotalMlPerS) * 1000 / _context.DutyFlowMlPerS;

        // The loop is made slower than the main's own swing, which it could otherwise feed.
        long trim = errorPermille * 2 * _settings.OpenMs[0] / IntMath.Max(15_000, 2 * _settings.PeriodMs);
        Trim = errorPermille is > -DeadBandPermille and < DeadBandPermille ? FlowLimiter.Hold
            : trim > FlowLimiter.Raise ? FlowLimiter.Raise
            : trim <= FlowLimiter.Lower ? FlowLimiter.Lower + 1
            : (int)trim;

        bool settled = flows.Delivering == _regulating && !flows.Moving;
        _stageUpMs = IntMath.Timed(_stageUpMs, settled && errorPermille > 3 * DeadBandPermille && AllAtTheirLimit(), elapsedMs);
        _stageDownMs = IntMath.Timed(
            _stageDownMs,
            settled && _regulating > 1 && errorPermille < 3 * DeadBandPermille
                && flows.TotalMlPerS < IntMath.Min(_settings.StageFlowsMlPerS[_regulating - 2], (_regulating - 1) * _settings.MaxPumpFlowMlPerS) / 20 * 17,
            elapsedMs);
        int delayMs = StageMs + _settings.PeriodMs;
        _regulating += _stageUpMs > delayMs && _regulating < _settings.DutyCount ? 1 : _stageDownMs > delayMs ? -1 : 0;
    }

    private bool AllAtTheirLimit()
    {
        Pump[] pumps = _context.Pumps;
        for (int i = 0; i < pumps.Length; i++)
        {
            if (pumps[i].Delivering && pumps[i].Progress < StrokeTable.Full && pumps[i].Trim > 0)
            {
                return false;
            }
        }

        return true;
    }

    // A tariff is followed only while a level shows that the tank can wait, and only with a clock.
    private bool IsDear(long utcMs, FarTank far)
    {
        int lowestStartMm = _settings.Mode == ControlMode.SuctionLevel ? _settings.FarResumeMm : _settings.StartLevelsMm[_settings.DutyCount - 1];
        _tariffGivesWay = !far.LevelKnown || far.LevelMm < (_tariffGivesWay ? lowestStartMm : (2 * _settings.FarLowMm + lowestStartMm) / 3);
        if (_tariffGivesWay || utcMs <= 0)
        {
            return false;
        }

        int minute = (int)((utcMs / MinuteMs + _settings.UtcOffsetMinutes + DayMinutes) % DayMinutes);
        int[] windows = _settings.TariffMinutes;
        for (int i = 0; i < windows.Length; i += 2)
        {
            if (windows[i] <= windows[i + 1] ? minute >= windows[i] && minute < windows[i + 1] : minute >= windows[i] || minute < windows[i + 1])
            {
                return true;
            }
        }

        return false;
    }
}
