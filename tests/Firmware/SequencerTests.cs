using PumpController.Control.Results;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>
/// The Sequencing stage alone, on pumps with drives, from both sides of each of its waits and limits.
/// </summary>
public sealed class SequencerTests
{
    private readonly Scene _scene = new(settings =>
    {
        (settings.Shaping, settings.HasDrive, settings.ValveStrokeMs) = (Shaping.Speed, true, 0);
        settings.StrokeShape = [.. settings.StrokeShape.Select(travel => 8000 + travel / 5)];
        settings.HoldPercent = 90;
    });

    private readonly SequencingStage _stage;

    public SequencerTests()
    {
        _stage = new SequencingStage(_scene.Model, _scene.Estimate, _scene.Journal, _scene.Recorder, _scene.Retained);
        Scan(100);
    }

    private PumpMotion P1 => _stage.Motion.Pumps[0];

    private PumpMotion P2 => _stage.Motion.Pumps[1];

    [Theory]
    [InlineData(Reason.None, PumpStep.Starting)]
    [InlineData(Reason.MinimumRest, PumpStep.Stopped)]
    public void A_wanted_pump_starts_only_with_no_refusal(Reason refusal, PumpStep step)
    {
        (_scene.Roster.Pumps[0].Wanted, _scene.Roster.Pumps[0].StartRefusal) = (true, refusal);

        Scan(100);

        Assert.Equal((step, refusal), (P1.Step, P1.Refusal));
    }

    [Fact]
    public void Of_two_wanted_pumps_one_starts_and_the_other_says_why_it_waits()
    {
        _scene.Roster.Pumps[0].Wanted = _scene.Roster.Pumps[1].Wanted = true;

        Scan(1000);

        Assert.Equal((PumpStep.Starting, PumpStep.Stopped, Reason.OtherPumpMoving), (P1.Step, P2.Step, P2.Refusal));
    }

    [Theory]
    [InlineData(3000, false)]
    [InlineData(3100, true)]
    public void A_motor_waits_for_its_start_to_be_saved_but_not_for_ever(int forMs, bool on)
    {
        _scene.Roster.Pumps[0].Wanted = true;

        Scan(forMs, saves: false);

        Assert.Equal(on ? PumpRelay.Run : 0, _stage.Motion.Proposed.PumpRelays[0]);
    }

    // The motor comes on in the second scan, runs up for 2 s, and must then show its pressure for 1 s.
    [Theory]
    [InlineData(3000, PumpStep.Starting)]
    [InlineData(3100, PumpStep.Opening)]
    public void A_pump_opens_once_it_has_run_up_and_proved_its_pressure(int forMs, PumpStep step)
    {
        _scene.Roster.Pumps[0].Wanted = _scene.Conditions.Pumps[0].Proved = true;

        Scan(forMs);

        Assert.Equal((step, 8000), (P1.Step, P1.Speed));
    }

    [Theory]
    [InlineData(7200, false)]
    [InlineData(7300, true)]
    public void One_that_does_not_prove_it_in_time_says_so(int forMs, bool failed)
    {
        _scene.Roster.Pumps[0].Wanted = true;

        Scan(forMs);

        Assert.Equal(failed, P1.FailedToProve);
    }

    [Theory]
    [InlineData(false, 39_800, PumpStep.Opening)]
    [InlineData(false, 40_200, PumpStep.Running)]
    [InlineData(true, 59_800, PumpStep.Opening)]
    [InlineData(true, 60_200, PumpStep.Running)]
    public void The_stroke_takes_its_time_and_longer_without_the_vessels_air(bool airLost, int forMs, PumpStep step)
    {
        _scene.Conditions.AirLost = airLost;
        Until(0, PumpStep.Opening);

        Scan(forMs);

        Assert.Equal(step, P1.Step);
    }

    [Theory]
    [InlineData(20_000, PumpStep.Opening)]
    [InlineData(20_001, PumpStep.Running)]
    public void A_limit_ends_the_opening_only_once_the_pump_is_clear_of_its_minimum_flow(int ratedMlPerS, PumpStep step)
    {
        Until(0, PumpStep.Opening);
        _scene.Permits.Flow.Trim = Trim.Lower;
        _scene.Estimate.Pumps[0].FlowMlPerS = P1.AtItsSpeed(20_000) + ratedMlPerS - 20_000;

        Scan(100);

        Assert.Equal(step, P1.Step);
    }

    [Theory]
    [InlineData(4999, false, PumpStep.Running)]
    [InlineData(5000, false, PumpStep.Closing)]
    [InlineData(0, true, PumpStep.Closing)]
    public void A_stop_waits_out_the_stagger_unless_a_trip_would_come_first(int sinceMoveMs, bool skips, PumpStep step)
    {
        Until(0, PumpStep.Running);
        (_scene.Estimate.Surge.SinceMoveMs, _scene.Permits.SkipStagger) = (sinceMoveMs, skips);
        _scene.Roster.Pumps[0].Wanted = false;

        Scan(100);

        Assert.Equal(step, P1.Step);
    }

    [Theory]
    [InlineData(false, PumpStep.Running)]
    [InlineData(true, PumpStep.Closing)]
    public void Pumps_stop_one_at_a_time_unless_they_must_stop_together(bool together, PumpStep second)
    {
        Until(0, PumpStep.Running);
        Until(1, PumpStep.Running);
        _scene.Permits.StopTogether = together;
        _scene.Roster.Pumps[0].Wanted = _scene.Roster.Pumps[1].Wanted = false;

        Scan(1000);

        Assert.Equal((PumpStep.Closing, second), (P1.Step, P2.Step));
    }

    [Theory]
    [InlineData(0, PumpStep.Closing)]
    [InlineData(1, PumpStep.Opening)]
    public void A_closing_pump_turns_round_only_above_its_floor(int aboveFloorMlPerS, PumpStep step)
    {
        Until(0, PumpStep.Running);
        _scene.Roster.Pumps[0].Wanted = false;
        Scan(10_000);
        _scene.Roster.Pumps[0].Wanted = true;
        _scene.Estimate.Pumps[0].FlowMlPerS = P1.AtItsSpeed(20_000) + aboveFloorMlPerS;

        Scan(100);

        Assert.Equal(step, P1.Step);
    }

    [Theory]
    [InlineData(Reason.PowerFailed, Reason.None, PumpStep.Stopped)]
    [InlineData(Reason.None, Reason.MotorOverload, PumpStep.Running)]
    public void A_trip_cuts_the_motor_in_the_same_scan(Reason ofStation, Reason ofPump, PumpStep other)
    {
        Until(0, PumpStep.Running);
        Until(1, PumpStep.Running);
        (_scene.Permits.Trip, _scene.Permits.Pumps[0].Trip) = (ofStation, ofPump);
        _scene.Permits.TrippedPumps = ofPump == Reason.None ? 0 : 1;

        Scan(100);

        Motion motion = _stage.Motion;
        Assert.Equal(
            (0, 0, true, other), (motion.Proposed.PumpRelays[0], motion.Proposed.Speeds[0], motion.Cut, P2.Step));
    }

    [Theory]
    [InlineData(90, 1000, 0, true)]
    [InlineData(91, 1000, 0, false)]
    [InlineData(91, 12_000, 0, false)]
    [InlineData(91, 12_100, 0, true)]
    [InlineData(91, 1000, 57_999, false)]
    [InlineData(91, 1000, 58_000, true)]
    public void A_stroke_is_held_at_the_edge_of_the_band_while_that_can_help(
        int percent, int forMs, int lowFlowMs, bool moves)
    {
        Until(0, PumpStep.Opening);
        (_scene.Estimate.Head.Paces, _scene.Estimate.Head.RisePercent) = (true, percent);
        _scene.Conditions.Pumps[0].LowFlowMs = lowFlowMs;

        Scan(forMs);

        Assert.Equal(moves, P1.Progress > 0);
    }

    [Theory]
    [InlineData(10_000, false)]
    [InlineData(10_100, true)]
    public void A_stroke_that_is_held_for_a_quarter_of_its_time_says_so(int forMs, bool said)
    {
        Until(0, PumpStep.Running);
        (_scene.Estimate.Head.Paces, _scene.Estimate.Head.FallPercent) = (true, 91);
        _scene.Roster.Pumps[0].Wanted = false;

        Scan(forMs);

        Assert.Equal((PumpMotion.FullProgress, said), (P1.Progress, _stage.Motion.HeldForLong));
    }

    // The stroke takes 40 s. A pump may be below its minimum flow for 116 s, and then runs down for 2 s.
    [Theory]
    [InlineData(69_000, false)]
    [InlineData(71_000, true)]
    public void A_stop_that_would_outlast_the_time_at_low_flow_is_hurried(int lowFlowMs, bool hurried)
    {
        Until(0, PumpStep.Running);
        (_scene.Roster.Pumps[0].Wanted, _scene.Conditions.Pumps[0].LowFlowMs) = (false, lowFlowMs);

        Scan(100);

        Assert.Equal(hurried, PumpMotion.FullProgress - P1.Progress > StrokeTable.Advance(100, 40_000));
    }

    [Theory]
    [InlineData(Reason.NoPressure, true, true)]
    [InlineData(Reason.NoPressure, false, false)]
    [InlineData(Reason.MotorOverload, true, false)]
    public void A_welded_pump_that_trips_opens_the_line_at_once_unless_it_is_only_weak(
        Reason trip, bool wet, bool closed)
    {
        Until(0, PumpStep.Running);
        (_scene.Conditions.Pumps[1].RunsAway, _scene.Conditions.Pumps[1].HoldsWater) = (true, wet);
        (_scene.Permits.Pumps[1].Trip, _scene.Permits.TrippedPumps, _scene.Permits.OpenLineAfterStop) = (trip, 2, true);

        Scan(100);

        Assert.Equal(closed, _stage.Motion.LineClosed);
    }

    [Fact]
    public void A_pump_taken_for_welded_while_it_closes_on_reverse_flow_does_not_hold_up_the_others_for_ever()
    {
        (P1.ClosingOnReverseFlow, _scene.Conditions.Pumps[0].RunsAway) = (true, true);

        Scan(100);

        Assert.Equal((true, false), (P1.Runaway, P1.ClosingOnReverseFlow));
    }

    [Theory]
    [InlineData(true, false, false, 0)]
    [InlineData(false, true, false, 0)]
    [InlineData(false, false, true, StationRelay.LineContactor)]
    public void The_line_opens_when_it_must_and_not_for_a_closed_starter(
        bool now, bool afterStop, bool starter, int line)
    {
        (_scene.Permits.OpenLine, _scene.Permits.OpenLineAfterStop) = (now, afterStop);
        _scene.Readings.AnyStarterClosed = starter;

        Scan(100);

        Assert.Equal(line, _stage.Motion.Proposed.Relays & StationRelay.LineContactor);
    }

    private void Until(int pump, PumpStep step)
    {
        _scene.Roster.Pumps[pump].Wanted = _scene.Conditions.Pumps[pump].Proved = true;
        for (int scans = 0; scans < 1000 && _stage.Motion.Pumps[pump].Step != step; scans++)
        {
            Scan(100);
        }

        Assert.Equal(step, _stage.Motion.Pumps[pump].Step);
    }

    private void Scan(int ms, bool saves = true) => _scene.Repeat(ms, () =>
    {
        Scene scene = _scene;
        scene.Retained.MustSave &= !saves;
        scene.Estimate.Flow.Moving = _stage.Motion.MovingPumps != 0;
        scene.Estimate.Flow.Delivering = _stage.Motion.Pumps.Count(pump => pump.Delivering);
        _stage.PassTime(Limits.ScanMs, 0, scene.Conditions);
        _stage.Scan(
            Limits.ScanMs, scene.Readings, scene.Estimate, scene.Conditions, scene.Permits, scene.Call, scene.Roster,
            scene.Requests);
    });
}
