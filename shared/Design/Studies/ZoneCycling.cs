using PumpController.Design.Pumps;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>
/// How often a booster starts when its zone draws less than a pump may pass. The pump runs for as long as it may below
/// its minimum flow, charges the vessel and sleeps until the vessel has given that water back.
/// </summary>
public sealed class ZoneCycling
{
    // The share of its time below minimum flow that a pump uses before the boost, with its start and its stop.
    private const double RunShare = 0.7;

    // The controller counts a flow as too small from this much above the minimum.
    private const double LowShare = 17.0 / 16;
    private const double LeastBoostM = 2;
    private const double MostBoostM = 10;
    private const int Steps = 20;

    private readonly ClosedZone _zone;
    private readonly Station _station;
    private readonly HeldPressure _held;
    private readonly BoosterDuty _duty;

    /// <summary>For the station that holds a zone's pressure.</summary>
    public ZoneCycling(ClosedZone zone)
    {
        (_zone, _station, _held) = (zone, zone.Station, zone.Station.Holds!);
        _duty = new BoosterDuty(zone.System, _station);
        double[] boostsM = [.. Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(Math.Min(LeastBoostM, RoomM()), RoomM(), (double)step / Steps))];
        BoostM = _held.BoostM ?? Math.Round(boostsM.FirstOrDefault(boostM => SmallDemands().All(flow => Load(flow, boostM) <= 1),
            boostsM.FirstOrDefault(
                boostM => zone.HourlyM3PerS.Distinct().All(flow => Load(flow, boostM) <= 1), boostsM[^1])), 1);
    }

    /// <summary>
    /// How far the head is raised before the station sleeps: as stated, or the least that keeps the starts.
    /// </summary>
    public double BoostM { get; }

    /// <summary>The demands, up to a duty pump's minimum flow, that are tried.</summary>
    public IEnumerable<double> SmallDemands() =>
        new[] { _duty.Jockey, _duty.Stage(1)[0] }.OfType<int>().SelectMany(pump =>
        Enumerable.Range(1, Steps).Select(step => 0.999 * LowShare * _duty.MinFlowM3PerS(pump) * step / Steps));

    /// <summary>
    /// The starts that a steady demand needs, as a share of those that the pumps which meet it are allowed.
    /// </summary>
    public double Load(double flowM3PerS) => Load(flowM3PerS, BoostM);

    /// <summary>The air at the set point that would keep the starts at a demand.</summary>
    public double AirNeededM3(double flowM3PerS) => Cycle(flowM3PerS, BoostM) is var (pump, sleepS)
        ? _station.AirVessel!.AirM3 * Math.Max(0, AllowedCycleS(pump) - RunS(pump)) / sleepS
        : 0;

    private double Load(double flowM3PerS, double boostM) =>
        Cycle(flowM3PerS, boostM) is var (pump, sleepS) ? AllowedCycleS(pump) / (RunS(pump) + sleepS) : 0;

    // The pump that must stop and start at a demand, and for how long it rests; null if one runs on.
    private (int Pump, double SleepS)? Cycle(double flowM3PerS, double boostM)
    {
        int first = _duty.Stage(1)[0];
        double setM = _held.HeadAt(flowM3PerS);
        double Gives(double fromM, double toM) =>
            _zone.VesselGivesM3(setM + toM) - _zone.VesselGivesM3(setM + fromM) + 1e-9;
        double bandS = Gives(boostM, -_held.WakeM) / flowM3PerS;
        if (flowM3PerS <= 0 || flowM3PerS >= LowShare * _duty.MinFlowM3PerS(first))
        {
            return null;
        }

        if (_duty.Jockey is not { } jockey)
        {
            return (first, bandS);
        }

        if (flowM3PerS < LowShare * _duty.MinFlowM3PerS(jockey))
        {
            return (jockey, bandS);
        }

        double JockeyM3PerS(double sagM) => _duty.FlowM3PerS(jockey, _duty.LiftM(flowM3PerS) - sagM);
        double shortM3PerS = flowM3PerS - JockeyM3PerS((_held.WakeM + _duty.SagM) / 2);
        return flowM3PerS < JockeyM3PerS(_duty.SagM)
            ? null
            : (first, bandS + Gives(-_held.WakeM, -_duty.SagM) / shortM3PerS);
    }

    private double RunS(int pump) => RunShare * _station.GroupOf(pump).Pumps.MinFlowTimeS;

    // Pumps of a kind take turns. A controller counts no more than 30 starts an hour.
    private double AllowedCycleS(int pump) => 3600.0 / _station.Groups
        .Where(group => group.IsJockey == _station.GroupOf(pump).IsJockey)
        .Sum(group => group.Pumps.Count * Math.Min(30, group.Pumps.StartsPerHour));

    // A boost must stay well inside what the pumps can make, and what the pipes may bear.
    private double RoomM()
    {
        double pumpsM = _station.Groups.Min(group => 0.92 * group.Pumps.Curve.ShutoffHeadM) - _duty.LiftM(0);
        double pipesM = _zone.Mains.Min(main => main.AllowablePressurePa is { } allowablePa
            ? main.Profile.Y.Min() + 0.8 * _zone.System.Water.HeadM(allowablePa) - _held.HeadAt(0)
            : MostBoostM);
        return Math.Clamp(Math.Min(pumpsM, pipesM), 0.5, MostBoostM);
    }
}
