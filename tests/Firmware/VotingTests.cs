using PumpController.Control.Estimation;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>The Estimation stage alone, on two plain pumps: which transmitter is set aside, and when.</summary>
public sealed class VotingTests
{
    private const int SecondPump = Channel.PerPump;

    private readonly Scene _scene = new(Scene.WithoutValves);
    private readonly EstimationStage _stage;

    public VotingTests()
    {
        _stage = new EstimationStage(_scene.Model);
        Reading[] loops = _scene.Readings.Loops;
        loops[Channel.SuctionLevel].Value = 3000;
        loops[Channel.FarLevel].Value = 2000;
        loops[Channel.SuctionHead].Value = Scene.SuctionMm;
        loops[Channel.PumpHead].Value = loops[Channel.PumpHead + SecondPump].Value = Scene.SuctionMm;
        Scan(60_000);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, -1)]
    [InlineData(2, 1)]
    [InlineData(2, -1)]
    public void Transmitters_that_are_all_out_by_their_class_are_all_believed(int pumps, int sign)
    {
        Run(pumps);
        foreach ((int channel, Reading loop) in _scene.Readings.Loops.Index())
        {
            loop.Value += (channel % 2 == 0 ? sign : -sign) * loop.Error * 15 / 16;
        }

        Assert.Equal(0, Scan(120_000).SetAside);
    }

    [Theory]
    [InlineData(0, Channel.Flow, 20_000)]
    [InlineData(0, Channel.PumpHead, 90_000)]
    [InlineData(0, Channel.MotorCurrent + SecondPump, 900)]
    [InlineData(0, Channel.SuctionHead, 90_000)]
    [InlineData(0, Channel.MainHead, 290_000)]
    [InlineData(2, Channel.Flow, 0)]
    [InlineData(2, Channel.Flow, 160_000)]
    [InlineData(2, Channel.MainHead, 120_000)]
    [InlineData(2, Channel.MainHead, 230_000)]
    [InlineData(2, Channel.PumpHead, 120_000)]
    [InlineData(2, Channel.PumpHead + SecondPump, 290_000)]
    [InlineData(2, Channel.MotorCurrent, 0)]
    public void The_one_that_the_others_contradict_is_set_aside_alone(int pumps, int channel, int value)
    {
        Run(pumps);
        _scene.Readings.Loops[channel].Value = value;

        Assert.Equal(0, Scan(2000).SetAside);
        Assert.Equal(1 << channel, Scan(30_000).SetAside);
    }

    [Theory]
    [InlineData(3200, false)]
    [InlineData(3201, true)]
    public void A_meter_at_rest_may_be_out_by_its_error(int flowMlPerS, bool setAside)
    {
        _scene.Readings.FlowLoop.Value = flowMlPerS;

        Assert.Equal(setAside, Scan(10_000).SetAside != 0);
    }

    [Theory]
    [InlineData(9000, true)]
    [InlineData(10_500, false)]
    public void One_that_comes_right_counts_again_after_ten_seconds(int forMs, bool setAside)
    {
        _scene.Readings.FlowLoop.Value = 20_000;
        Scan(10_000);
        _scene.Readings.FlowLoop.Value = 0;

        Assert.Equal(setAside, Scan(forMs).SetAside != 0);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void One_that_agrees_without_having_moved_needs_a_reset(bool reset, bool setAside)
    {
        var ballot = new Ballot();
        Reading meter = _scene.Readings.FlowLoop;
        ballot.Condemn(Channel.Flow, meter);
        if (reset)
        {
            ballot.Reset();
        }

        ballot.Vote(Channel.Flow, meter, Verdict.Agrees, 60_000);

        Assert.Equal(setAside, ballot.SetAside != 0);
    }

    [Fact]
    public void A_weak_pump_behind_its_shut_check_valve_is_given_no_flow_and_the_other_all_of_it()
    {
        Run(2);
        Reading[] loops = _scene.Readings.Loops;
        loops[Channel.Flow].Value = 56_000;
        loops[Channel.MainHead].Value = loops[Channel.PumpHead].Value = 183_000;
        (loops[Channel.MotorCurrent].Value, loops[Channel.MotorCurrent + SecondPump].Value) = (890, 450);
        loops[Channel.PumpHead + SecondPump].Value = 170_000;

        Estimate estimate = Scan(30_000);

        Assert.Equal(0, estimate.SetAside);
        Assert.InRange(estimate.Pumps[0].FlowMlPerS, 55_000, 56_000);
        Assert.Equal(0, estimate.Pumps[1].FlowHighMlPerS);
    }

    private void Run(int pumps)
    {
        if (pumps > 0)
        {
            _scene.Running(pumps);
            Scan(60_000);
        }
    }

    // It stands in for Sensing too, which stops using what has been set aside.
    private Estimate Scan(int ms)
    {
        Readings readings = _scene.Readings;
        _scene.Repeat(ms, () =>
        {
            foreach ((int channel, Reading loop) in readings.Loops.Index())
            {
                loop.Usable = (_stage.Estimate.SetAside >> channel & 1) == 0;
                loop.Quality = loop.Usable ? Quality.Good : Quality.Bad;
            }

            (readings.Flow.Value, readings.Flow.Usable) = (readings.FlowLoop.Value, readings.FlowLoop.Usable);
            _stage.Scan(Limits.ScanMs, readings, _scene.Requests, _scene.Conditions, _scene.Permits, _scene.Motion);
        });
        return _stage.Estimate;
    }
}
