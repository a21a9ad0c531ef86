using PumpController.Control.Sensing;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Protection;

/// <summary>
/// Keeps the pumps in water and clear of cavitation. The NPSH available comes from the suction pressure and from the level,
/// and the lower counts. As the margin shrinks the flow is eased, then pumps are stopped in order; once it is gone they trip.
/// </summary>
internal sealed class Suction
{
    private const int ConfirmMs = 2000;
    private const int SuddenLossMs = 800;
    private const int DisagreeMm = 1000;
    private const int SensorErrorMm = 100;
    private const int DisagreeMs = 20_000;

    /// <summary>Whether a probe or a transducer shows the suction.</summary>
    public bool Known;

    /// <summary>The depth of water, from the probe or else from the pressure.</summary>
    public int LevelMm;

    public int AvailableMm;

    /// <summary>The margin at the present flow, or at rest the one predicted after a start.</summary>
    public int MarginMm;

    /// <summary>The most pumps that the suction can feed just now.</summary>
    public int PumpsAllowed = Limits.MaxPumps;

    public bool FireReserveReleased;

    /// <summary>What a commissioning test takes off the NPSH available, to prove the protection.</summary>
    public int TestShortfallMm;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private int _stillHeadMm;
    private int _blockageMm;
    private bool _proved;
    private bool _needsSpare;
    private int _lowMs;
    private int _shortMs;
    private int _lostMs;
    private int _lowLevelMs;
    private int _disagreeMs;
    private int _blockedForMs;

    public Suction(Context context)
    {
        _context = context;
        _settings = context.Settings;
    }

    /// <summary>Why one more pump may not start, or None.</summary>
    public Reason RefusesStart(int pumpsAfter, int flowLimitMlPerS) =>
        !_proved ? Reason.SuctionUnknown
        : Predicted(pumpsAfter, flowLimitMlPerS) < (_needsSpare ? _settings.NpshRestartMm : _settings.NpshMarginMm) ? Reason.NpshPredicted
        : Reason.None;

    public void Scan(int elapsedMs)
    {
        Sensors sensors = _context.Sensors;
        int flowMlPerS = _context.Flows.MotorsOn > 0 ? _context.Flows.TotalMlPerS : 0;
        int lossMm = IntMath.ScaleBySquare(_settings.SuctionLossMm, flowMlPerS, _context.DutyFlowMlPerS);
        bool floatFitted = _settings.SuctionFloatMm >= 0;
        bool floatLow = floatFitted && (sensors.Contacts & StationContact.SuctionAboveFloat) == 0;
        bool disagree = Measure(flowMlPerS, lossMm, floatFitted && !floatLow);
        disagree |= floatFitted && Known && (floatLow ? LevelMm - _settings.SuctionFloatMm : _settings.SuctionFloatMm - LevelMm) > DisagreeMm / 4;
        _disagreeMs = IntMath.Leaky(_disagreeMs, disagree, elapsedMs, DisagreeMs);
        if (_disagreeMs == DisagreeMs)
        {
            _context.Faults.Report(Reason.SuctionDisagrees);
        }

        if (_settings.PumpCount == 0)
        {
            return;
        }

        AvailableMm = _stillHeadMm - lossMm + _settings.NpshBaseMm;
        int requiredMm = HighestRequired();
        MarginMm = _context.Flows.MotorsOn > 0 ? AvailableMm - requiredMm : Predicted(1, 0);
        if (Known)
        {
            WatchNpsh(requiredMm, disagree, elapsedMs);
        }
        else if (_context.Lockout.SinceTripMs > ConfirmMs && (!_proved || MarginMm < _settings.NpshMarginMm || Predicted(1, 0) < _settings.NpshMarginMm))
        {
            _context.Faults.Report(Reason.SuctionUnknown);
        }

        WatchLevel(floatLow, elapsedMs);
    }

    // Finds the head that the suction would have with no flow. Returns whether its two sources disagree.
    private bool Measure(int flowMlPerS, int lossMm, bool floatCovered)
    {
        LoopSensor level = _context.Sensors.SuctionLevel;
        LoopSensor head = _context.Sensors.SuctionHead;
        int byLevelMm = _settings.SuctionFloorMm + level.Value;
        int byHeadMm = head.Usable ? head.Value + lossMm + IntMath.ScaleBySquare(_settings.SuctionVelocityHeadMm, flowMlPerS, _context.DutyFlowMlPerS) : 0;
        Known = level.Usable || head.Usable;

        // A float proves no more than its own level.
        _stillHeadMm = !Known ? _settings.SuctionFloorMm + _settings.SuctionFloatMm
            : !head.Usable || level.Usable && byLevelMm < byHeadMm ? byLevelMm
            : byHeadMm;

        // Without the probe, the water is still known to stand above the floor.
        _blockageMm = head.Usable && flowMlPerS > 0 ? (level.Usable ? byLevelMm : _settings.SuctionFloorMm) - byHeadMm - SensorErrorMm : 0;
        LevelMm = level.Usable ? level.Value : _stillHeadMm - _settings.SuctionFloorMm;
        _stillHeadMm -= TestShortfallMm;
        _proved = level.Quality == Quality.Good || head.Quality == Quality.Good || !Known && floatCovered;
        return level.Usable && head.Usable && (byLevelMm - byHeadMm > DisagreeMm || byHeadMm - byLevelMm > DisagreeMm);
    }

    private int HighestRequired()
    {
        Pump[] pumps = _context.Pumps;
        int flowMlPerS = -1;
        int speed = 0;
        int slowest = StrokeTable.Full;
        int fastest = 0;
        for (int i = 0; i < pumps.Length; i++)
        {
            if (pumps[i].MotorOn && pumps[i].FlowMlPerS > flowMlPerS)
            {
                flowMlPerS = pumps[i].FlowMlPerS;
                speed = pumps[i].Speed;
            }

            if (pumps[i].Delivering)
            {
                slowest = pumps[i].Progress < slowest ? pumps[i].Progress : slowest;
                fastest = pumps[i].Progress > fastest ? pumps[i].Progress : fastest;
            }
        }

        // A pump that runs up on a soft starter delivers before its sequence says so.
        Flows flows = _context.Flows;
        flowMlPerS = flows.Ramping && flows.MotorsOn > flows.Delivering ? IntMath.Max(flowMlPerS, flows.TotalMlPerS / flows.MotorsOn) : flowMlPerS;

        // Of pumps on drives, the slowest loses its flow first as the lift grows. The fastest may keep all that its stroke was shaped for.
        if (_settings.Shaping == Shaping.Speed && slowest < fastest - StrokeTable.Segment)
        {
            int shapedMlPerS = IntMath.Scale(flows.FullFlowOfEach(flows.Delivering), fastest, StrokeTable.Full);
            flowMlPerS = IntMath.Max(flowMlPerS, IntMath.Min(shapedMlPerS, flows.TotalMlPerS));
        }

        // By the affinity laws, it is the rated curve at flow / speed, times speed squared.
        return speed < Limits.FullTravel / 10 ? 0
            : speed == Limits.FullTravel ? Required(flowMlPerS)
            : IntMath.ScaleBySquare(Required(IntMath.Scale(flowMlPerS, Limits.FullTravel, speed)), speed, Limits.FullTravel);
    }

    private int Required(int flowMlPerS) => IntMath.Interpolate(_settings.NpshFlowsMlPerS, _settings.NpshRequiredMm, flowMlPerS);

    private int Predicted(int pumps, int flowLimitMlPerS)
    {
        int eachMlPerS = _context.Flows.FullFlowOfEach(pumps);
        if (_settings.Shaping != Shaping.None)
        {
            int limitMlPerS = flowLimitMlPerS > 0 ? flowLimitMlPerS : _settings.MaxFlowMlPerS;
            eachMlPerS = IntMath.Min(eachMlPerS, limitMlPerS > 0 ? IntMath.Min(_settings.MaxPumpFlowMlPerS, limitMlPerS / pumps) : _settings.MaxPumpFlowMlPerS);
        }

        // What a blocked strainer loses now will grow with the square of the flow, as the pipe's own loss does.
        int flowMlPerS = _context.Flows.TotalMlPerS;
        int totalMlPerS = eachMlPerS * pumps;
        bool blocked = _blockageMm > 0 && flowMlPerS > _settings.MinFlowMlPerS;
        int growthMm = blocked ? IntMath.ScaleBySquare(_blockageMm, totalMlPerS, flowMlPerS) - _blockageMm : 0;
        int lossMm = IntMath.ScaleBySquare(_settings.SuctionLossMm, totalMlPerS, _context.DutyFlowMlPerS);
        return _stillHeadMm + _settings.NpshBaseMm - Required(eachMlPerS) - growthMm - lossMm;
    }

    private void WatchNpsh(int requiredMm, bool disagree, int elapsedMs)
    {
        Flows flows = _context.Flows;
        FaultSet faults = _context.Faults;
        bool pumping = flows.MotorsOn > 0;

        // A soft starter would go on driving a cavitating pump all through its stop ramp.
        bool stoppedShort = !pumping && _shortMs > SuddenLossMs && _settings.Shaping == Shaping.None;

        // A margin within the doubt about it is none. With water going round through a failed check valve, the doubt is large.
        int doubtMm = flows.Recirculating && _settings.ValveStrokeMs == 0 ? _settings.NpshMarginMm : IntMath.Min(SensorErrorMm, _settings.NpshMarginMm / 4);

        // A pump that was short when it was told to stop stays so until its starter has opened, which a welded one never does.
        bool runsOn = !pumping && _shortMs > SuddenLossMs && _context.Sensors.AnyStarterClosed();
        _shortMs = pumping || runsOn ? IntMath.Leaky(_shortMs, runsOn || MarginMm < doubtMm, elapsedMs, _settings.NpshTripMs) : 0;
        int neededMm = flows.Ramping ? IntMath.Max(requiredMm, _settings.NpshRequiredMm[0]) : requiredMm;
        bool dry = _context.Sensors.SuctionLevel.Usable && LevelMm <= _settings.SuctionDryMm;
        _lostMs = IntMath.Timed(_lostMs, (pumping || flows.Ramping) && (AvailableMm < neededMm / 2 || dry), elapsedMs);
        if (stoppedShort || _shortMs == _settings.NpshTripMs || _lostMs >= SuddenLossMs)
        {
            faults.Report(Reason.SuctionLost);
        }

        // Pumps that cannot be throttled must stop while the last one, alone and far out on its curve, still has its margin.
        bool lastShort = _settings.Shaping == Shaping.None && flows.MotorsOn > 1 && Predicted(1, 0) < _settings.NpshMarginMm;
        _lowMs = IntMath.Leaky(_lowMs, pumping && (MarginMm < _settings.NpshMarginMm || lastShort), elapsedMs, ConfirmMs);
        if (_lowMs == ConfirmMs)
        {
            _needsSpare = true;
            if (flows.MotorsOn == 1 || lastShort || MarginMm < _settings.NpshMarginMm / 2)
            {
                faults.Report(Reason.NpshLow);

                // A blocked strainer does not show at rest, so the next try must wait.
                _blockedForMs = disagree ? _settings.RetryMs : _blockedForMs;
            }
            else if (PumpsAllowed >= flows.MotorsOn)
            {
                PumpsAllowed = flows.MotorsOn - 1;
            }
        }
        else if (flows.MotorsOn <= PumpsAllowed && !flows.Moving)
        {
            PumpsAllowed = Limits.MaxPumps;
            _needsSpare &= flows.Delivering < _settings.DutyCount;
        }

        _blockedForMs = _blockedForMs > elapsedMs && faults.Has(Reason.NpshLow) ? _blockedForMs - elapsedMs : _lowMs == ConfirmMs ? _blockedForMs : 0;
        if (faults.Has(Reason.NpshLow) && (pumping || MarginMm < _settings.NpshRestartMm || _blockedForMs > 0))
        {
            faults.Report(Reason.NpshLow);
        }
    }

    /// <summary>Lets a reset cut short the wait after a blocked strainer.</summary>
    public void Reset() => _blockedForMs = 0;

    private void WatchLevel(bool floatLow, int elapsedMs)
    {
        // A level read from the pressure includes a blocked strainer's loss, which the NPSH deals with.
        bool shown = _context.Sensors.SuctionLevel.Usable || Known && _disagreeMs == 0;
        int bandMm = _context.Faults.Has(Reason.SuctionLevelLow) ? _settings.SuctionRestartMm - _settings.SuctionStopMm : 0;
        bool released = FireReserveReleased && _settings.FireReserveMm > 0;
        int limitMm = _settings.SuctionStopMm + (released ? IntMath.Min(bandMm, _settings.FireReserveMm / 4) : bandMm + _settings.FireReserveMm);
        _lowLevelMs = IntMath.Leaky(_lowLevelMs, floatLow || shown && LevelMm < limitMm, elapsedMs, ConfirmMs);
        if (_lowLevelMs == ConfirmMs)
        {
            _context.Faults.Report(Reason.SuctionLevelLow);
        }
    }
}
