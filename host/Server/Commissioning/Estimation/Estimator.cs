using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>Turns a logbook into a station. It knows the design and what the station sent, and nothing else.</summary>
internal static class Estimator
{
    // One standard error of a calibrated pressure transmitter and of a flow meter, as shares of their readings.
    public const double PressureError = 0.002;
    public const double FlowError = 0.005;

    /// <summary>A level that agrees with its pressure to this, and to the transducer's own error, is as drawn.</summary>
    public const double LevelToleranceM = 0.1;

    public static AsBuilt From(StationSite design, Logbook book)
    {
        StationSite site = Surveyed(design, book);
        if (design is not { Station: { } drawn, Hydraulics: { } designed })
        {
            double lossM = LossM(design);
            return new AsBuilt(site, new(site.Main.WaveSpeedMPerS, null, site.Main.WaveSpeedMPerS), new(lossM, null, lossM), new(site.Main.BoreM, null, site.Main.BoreM));
        }

        site = PumpFit.Suction(site, book.Points);
        (site, double? valveError) = PumpFit.Valve(site, book.Points);
        (site, double? shutoffError) = PumpFit.Curve(site, book.Points);
        (site, double? lossError) = MainFit.Friction(site, book.Points);
        ResponseFit? response = book.Response is null ? null : ResponseFit.Of(site, book.Response);
        if (response is not null)
        {
            response.Pool(book.Repeats.Select(repeat => ResponseFit.Of(site, repeat)).OfType<ResponseFit>());
            (site, lossError) = MainFit.Friction(response.Apply(site), book.Points);
        }

        (site, double? airError) = VesselFit.Air(site, book.Points, response);
        double dutyM3PerS = site.Hydraulics!.DutyFlowM3PerS;

        // What lies beyond the highest flow that was measured rests on the shape of the curves.
        double beyond = Math.Max(0, 1 - book.Points.Max(point => point.FlowM3PerS).GetValueOrDefault() / Math.Max(1e-9, dutyM3PerS));
        double? dutyError = lossError is null ? null : double.Hypot(0.003, 0.1 * beyond);
        double[] strokesS = [.. book.ValveStrokesS.Values];
        return new AsBuilt(
            site,
            Estimate.Of(site.Main.WaveSpeedMPerS, response?.WaveError, design.Main.WaveSpeedMPerS),
            Estimate.Of(LossM(site), lossError is { } error ? double.Hypot(error, 2 * dutyError!.Value) : null, LossM(design)),
            Estimate.Of(site.Main.BoreM, response?.BoreError, design.Main.BoreM))
        {
            DutyFlowM3PerS = Estimate.Of(dutyM3PerS, dutyError is { } own ? double.Hypot(own, FlowError) : null, designed.DutyFlowM3PerS),
            ShutoffHeadM = Estimate.Of(site.Station!.Pumps.Curve.ShutoffHeadM, shutoffError, drawn.Pumps.Curve.ShutoffHeadM),
            AirM3 = drawn.AirVessel is { } vessel ? Estimate.Of(site.Station.AirVessel!.AirM3, airError, vessel.AirM3) : null,
            ValveStrokeS = drawn.Valve is { } valve ? new(site.Station.Valve!.StrokeS, strokesS.Length == 0 ? null : 0.1 + (strokesS.Max() - strokesS.Min()) / 2, valve.StrokeS) : null,
            ValveLoss = drawn.Valve is { } asDrawn ? Estimate.Of(PumpFit.LossOn(site.Station.Valve!, 0.3, asDrawn.BoreM), valveError, PumpFit.LossOn(asDrawn, 0.3, asDrawn.BoreM)) : null,
            Response = response,
        };
    }

    /// <summary>The loss along one of a site's mains at full duty.</summary>
    public static double LossM(StationSite site, Main? main = null) =>
        Math.Abs((main ?? site.Main).HeadLossM(Design.Surge.SteadyState.AtDuty(site.System).MainFlowM3PerS((main ?? site.Main).Name), site.System.Water));

    /// <summary>How far above what its level says each tank's pressure stands, at rest.</summary>
    public static (double? SuctionM, double? FarM) Offsets(StationSite site, SteadyPoint rest) => (
        rest.SuctionHeadM - rest.SuctionLevelM - site.Tank.FloorM,
        rest.FarLevelM is { } farM ? rest.MainHeadM - site.AtLevels(null, farM).Hydraulics!.StaticHeadM : rest.MainHeadM - Clamped(site, rest.MainHeadM));

    public static double ToleranceM(StationSite site, int channel, double? headM) => LevelToleranceM + PressureError * Math.Abs(headM.GetValueOrDefault() - Loop.DatumM(site, channel));

    // With no level to go by, any head between an empty tank's and a full one's is right.
    private static double Clamped(StationSite site, double? headM) =>
        Math.Clamp(headM.GetValueOrDefault(), site.AtLevels(null, 0).Hydraulics!.StaticHeadM, site.AtLevels(null, site.FarTank!.DepthM).Hydraulics!.StaticHeadM);

    // All that is read directly: ranges, levels and the valves' times.
    private static StationSite Surveyed(StationSite design, Logbook book)
    {
        // Every range is stated, since one that is derived would follow the hydraulics and part from its transmitter.
        SensorRanges drawn = SensorRanges.Of(design);
        Dictionary<int, LoopRange> ranges = Enumerable.Range(0, Channel.Count).Where(channel => Loop.Key(channel) is not null && Loop.Range(design, drawn, channel) is not null)
            .ToDictionary(channel => channel, channel => book.Ranges.GetValueOrDefault(channel, Loop.Range(design, drawn, channel)!.Value));
        if (design.Station is not { } station)
        {
            return design.With(design.Control with { Ranges = ranges });
        }

        if (book.SurveyedM.TryGetValue(Channel.MainHead, out double levelM) && ranges.TryGetValue(Channel.MainHead, out LoopRange gauge))
        {
            double higherM = levelM - Loop.DatumM(design, Channel.MainHead);
            ranges[Channel.MainHead] = new LoopRange(gauge.At4MilliA + higherM, gauge.At20MilliA + higherM);
        }

        double strokeS = book.ValveStrokesS.Count > 0 ? Math.Round(book.ValveStrokesS.Values.Average(), 1) : 0;
        StationSite site = design.With(design.Control with { Ranges = ranges }).With(design.System.With(station with
        {
            AxisM = book.SurveyedM.GetValueOrDefault(Channel.PumpHead, station.AxisM),
            Valve = station.Valve is { } valve && strokeS > 0 && Math.Abs(strokeS - valve.StrokeS) > 0.15 ? valve with { StrokeS = strokeS } : station.Valve,
        }));
        if (book.Points.LastOrDefault(point => point.Pumps.Count == 0) is not { } rest)
        {
            return site;
        }

        (double? suctionM, double? farM) = Offsets(site, rest);
        WaterSystem Raised(WaterSystem system, Tank tank, double? byM, double toleranceM) =>
            Math.Abs(byM.GetValueOrDefault()) > toleranceM && tank.Aquifer is null ? system.With(tank with { FloorM = Math.Round(tank.FloorM + byM!.Value, 2) }) : system;
        return site.With(Raised(
            Raised(site.System, site.Tank, suctionM, ToleranceM(site, Channel.SuctionHead, rest.SuctionHeadM)), site.FarTank!, farM, ToleranceM(site, Channel.MainHead, rest.MainHeadM)));
    }
}
