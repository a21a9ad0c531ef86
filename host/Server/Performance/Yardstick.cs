using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>Turns one status into measured quantities and their design values. Each is null where the sensors or the layout cannot give it.</summary>
internal sealed class Yardstick
{
    /// <summary>A motor's efficiency is not in the system file. It scales the measured and the design energy alike.</summary>
    public const double MotorEfficiency = 0.93;

    // Class 0.5: of a transmitter's span, and of a flow meter's reading.
    private const double InstrumentErrorShare = 0.005;

    // Nearer than this to its floor or its brim, a tank may be running dry or overflowing.
    private const double EmptyM = 0.05;
    private const double BrimM = 0.02;

    // The affinity laws magnify every error at a lower speed.
    private const int LeastSpeedPermille = 200;
    private const int OpenValvePermille = 995;

    private readonly StationSite _site;
    private readonly Station _station;
    private readonly Tank? _far;
    private readonly Water _water;
    private readonly double[] _motorsW;

    public Yardstick(StationSite site, WaterSystem district)
    {
        (_site, _station, _water) = (site, site.Station!, site.System.Water);
        _far = site.FarTank is null ? null : district.Tank(site.FarTank.Name);
        _motorsW = [.. Enumerable.Range(0, site.PumpCount).Select(pump => SensorRanges.MotorPowerW(_station.GroupOf(pump).Pumps))];
        Sight = new Sight(site, district);
    }

    public StationSite Site => _site;

    public Sight Sight { get; }

    /// <summary>The net flow out of the far tank that the system file states, and that no station meters.</summary>
    public double StatedOutflowM3PerS => _far?.OutflowM3PerS - _far?.InflowM3PerS ?? 0;

    public double DesignKWhPerM3
    {
        get
        {
            double eachM3PerS = _site.Hydraulics!.DutyFlowM3PerS / _station.Pumps.Duty;
            double shaftJPerM3 = _site.Sets?.Stages[^1].EnergyJPerM3
                ?? _station.Pumps.Curve.PowerW(eachM3PerS, 1, _water.DensityKgPerM3) / eachM3PerS;
            return shaftJPerM3 / MotorEfficiency / 3.6e6;
        }
    }

    /// <summary>The share of a pump's head at duty that its transducers and the flow meter could hide or feign together.</summary>
    public double PumpHeadErrorShare
    {
        get
        {
            double eachM3PerS = _site.Hydraulics!.GroupOf(_station.StartOrder[0]).DutyEachM3PerS;
            double headM = _station.Pumps.Curve.HeadM(eachM3PerS);
            double byFlowM = Math.Abs(_station.Pumps.Curve.HeadM(eachM3PerS * (1 + InstrumentErrorShare)) - headM);
            double deliveryM = Math.Max(ErrorM(_site, Channel.PumpHead), ErrorM(_site, Channel.MainHead));
            double suctionM = Math.Max(ErrorM(_site, Channel.SuctionHead), ErrorM(_site, Channel.SuctionLevel));
            return (byFlowM + deliveryM + suctionM) / headM;
        }
    }

    /// <summary>How far a head or level transmitter may be off.</summary>
    public static double ErrorM(StationSite site, int channel)
    {
        var ranges = SensorRanges.Of(site);
        return InstrumentErrorShare * Math.Abs(ranges.High[channel] - ranges.Low[channel]) / 1000;
    }

    /// <summary>The delivering pumps, one bit each, or 0 if any pump is starting or stopping.</summary>
    public static int Delivering(StationStatus status)
    {
        int mask = 0;
        for (int pump = 0; pump < status.PumpCount; pump++)
        {
            if (status.Pumps[pump].Step is not (PumpStep.Running or PumpStep.Stopped))
            {
                return 0;
            }

            mask |= status.Pumps[pump].Step == PumpStep.Running ? 1 << pump : 0;
        }

        return mask;
    }

    /// <summary>A delivering pump's point, brought to rated speed by the affinity laws. Pumps that run together are taken to share the flow evenly.</summary>
    /// <remarks>Beside a pump that is unlike it, its own flow is not measured, so it has no point.</remarks>
    public (double FlowM3PerS, double HeadM, double CurveHeadM)? Point(StationStatus status, int pump)
    {
        int running = int.PopCount(Delivering(status));
        PumpStatus state = status.Pumps[pump];
        LikePumps own = _station.GroupOf(pump);
        int likes = _station.PumpsOf(_station.GroupIndexOf(pump)).Sum(like => 1 << like);
        if (running == 0 || (Delivering(status) & ~likes) != 0 || state.Step != PumpStep.Running
            || state.SpeedPermille < LeastSpeedPermille
            || status.Good(Channel.Flow) / 1e6 is not (> 0 and var flowM3PerS))
        {
            return null;
        }

        double eachM3PerS = flowM3PerS / running;
        double speed = state.SpeedPermille / 1000.0;
        double? suctionM = SuctionTotalHeadM(status, flowM3PerS) ?? SurfaceM(status) - _site.Hydraulics!.SuctionLossM(flowM3PerS);

        // Behind a throttled valve only the pump's own transducer will do: the valve's loss is too steep in its travel to be reckoned.
        double? deliveryM = status.Good(Channel.PumpHead + pump * Channel.PerPump) / 1000.0
            ?? (state.ValvePermille < OpenValvePermille
                ? null : status.Good(Channel.MainHead) / 1000.0 + OpenLossM(
                    own.Valve, eachM3PerS) + (own.Riser?.HeadLossM(eachM3PerS, _water) ?? 0));
        return deliveryM - suctionM is { } riseM
            ? (eachM3PerS / speed, riseM / (speed * speed), own.Pumps.Curve.HeadM(eachM3PerS / speed))
            : null;
    }

    public double DesignMainLossM(double flowM3PerS) =>
        _site.Hydraulics!.Path.Sum(main => main.HeadLossM(flowM3PerS, _water) + OpenLossM(main.Valve, flowM3PerS));

    public (double Measured, double Design)? SuctionLossM(StationStatus status, double flowM3PerS) =>
        SurfaceM(status) - SuctionTotalHeadM(status, flowM3PerS) is { } lossM ? (lossM, _site.Hydraulics!.SuctionLossM(flowM3PerS)) : null;

    /// <summary>The water in the far tank, or null while it is empty or overflowing, when its level accounts for nothing.</summary>
    public double? StoredM3(double? levelM) =>
        Sight.Balances && levelM > EmptyM && levelM < _far!.DepthM - BrimM ? levelM * _far.AreaM2 : null;

    /// <summary>The electrical power: from each motor's current, or without that from the curve at the pump's flow.</summary>
    public double PowerW(StationStatus status, int i)
    {
        PumpStatus pump = status.Pumps[i];
        double speed = pump.SpeedPermille / 1000.0;
        double shaftW = speed <= 0 ? 0
            : status.Good(Channel.MotorCurrent + i * Channel.PerPump) / 1000.0 is { } current ? _motorsW[i] * speed * TorqueShare(current)
            : _station.GroupOf(i).Pumps.Curve.PowerW(Math.Max(0, pump.FlowMlPerS / 1e6), speed, _water.DensityKgPerM3);
        return shaftW / MotorEfficiency;
    }

    // The inverse of SensorRanges.CurrentShare, whose square is a straight line in the square of the torque.
    private static double TorqueShare(double currentShare)
    {
        double idle = Math.Pow(SensorRanges.CurrentShare(0), 2);
        return Math.Sqrt(Math.Max(0, currentShare * currentShare - idle) / (1 - idle));
    }

    private static double OpenLossM(Valve? valve, double flowM3PerS) =>
        valve is null ? 0 : ValveCharacteristic.LossCoefficient(valve, 1) * Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(valve.BoreM));

    private double? SurfaceM(StationStatus status) => _site.Tank.FloorM + status.Good(Channel.SuctionLevel) / 1000.0;

    private double? SuctionTotalHeadM(StationStatus status, double flowM3PerS) =>
        status.Good(Channel.SuctionHead) / 1000.0 + (_station.Suction is { } pipe ? Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(pipe.BoreM)) : 0);
}
