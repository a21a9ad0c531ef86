using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>Turns a logbook into a station. It knows the design and what the station sent, and nothing else.</summary>
/// <remarks>A fit is made again only when something that it rests on has changed, since one response takes a second or so.</remarks>
internal sealed class Estimator(StationSite design, Logbook book)
{
    // One standard error of a calibrated pressure transmitter and of a flow meter, as shares of their readings.
    public const double PressureError = 0.002;
    public const double FlowError = 0.005;

    /// <summary>A level that agrees with its pressure to this, and to the transducer's own error, is as drawn.</summary>
    public const double LevelToleranceM = 0.1;

    private readonly Dictionary<Response, ResponseFit?> _fits = [];
    private (object[] Basis, SteadyFit Fit)? _steady;
    private (Response[] Responses, AsBuilt Found)? _last;

    /// <summary>The station as far as the logbook now tells.</summary>
    public AsBuilt Latest()
    {
        object[] basis = [.. book.Points, .. book.Ranges, .. book.SurveyedM, .. book.ValveStrokesS];
        if (_steady is null || !basis.SequenceEqual(_steady.Value.Basis))
        {
            (_steady, _last) = ((basis, FitSteady()), null);
            _fits.Clear();
        }

        Response[] responses = book.Response is null ? [] : [book.Response, .. book.Repeats];
        if (_last is null || !responses.SequenceEqual(_last.Value.Responses))
        {
            _last = (responses, design.Station is null ? OfValveAlone(_steady.Value.Fit.Site) : OfStation(_steady.Value.Fit, responses));
        }

        return _last.Value.Found;
    }

    /// <summary>The loss along one of a site's mains at full duty.</summary>
    public static double LossM(StationSite site, Main? main = null) =>
        Math.Abs((main ?? site.Main).HeadLossM(Design.Surge.SteadyState.AtDuty(site.System).MainFlowM3PerS((main ?? site.Main).Name), site.System.Water));

    /// <summary>How far above what its level says each tank's pressure stands, at rest.</summary>
    public static (double? SuctionM, double? FarM) Offsets(StationSite site, SteadyPoint rest) => (
        rest.SuctionHeadM - rest.SuctionLevelM - site.Tank.FloorM,
        site.FarTank is null ? null
        : rest.FarLevelM is { } farM ? rest.MainHeadM - site.AtLevels(
            null, farM).Hydraulics!.StaticHeadM : rest.MainHeadM - Clamped(site, rest.MainHeadM));

    public static double ToleranceM(StationSite site, int channel, double? headM) =>
        LevelToleranceM + PressureError * Math.Abs(headM.GetValueOrDefault() - Loop.DatumM(site, channel));

    /// <summary>The travel times that have been measured of one group's valves.</summary>
    public static double[] StrokesS(Logbook book, Station station, int group) =>
        [.. book.ValveStrokesS.Where(timed => station.GroupIndexOf(timed.Key) == group).Select(timed => timed.Value)];

    private SteadyFit FitSteady()
    {
        StationSite site = Surveyed(design, book);
        if (design.Station is null)
        {
            return new SteadyFit(site, [], [], null);
        }

        site = PumpFit.Suction(site, book.Points);
        int groups = design.Station.Groups.Count;
        (double?[] valveErrors, double?[] shutoffErrors) = (new double?[groups], new double?[groups]);
        for (int group = 0; group < groups; group++)
        {
            (site, valveErrors[group]) = PumpFit.Valve(site, group, book.Points);
            (site, shutoffErrors[group]) = PumpFit.Curve(site, group, book.Points);
        }

        (site, double? lossError) = MainFit.Friction(site, book.Points);
        return new SteadyFit(site, valveErrors, shutoffErrors, lossError);
    }

    private AsBuilt OfValveAlone(StationSite site)
    {
        static Estimate AsDrawn(double value) => new(value, null, value);
        return new AsBuilt(site, AsDrawn(site.Main.WaveSpeedMPerS), AsDrawn(LossM(design)), AsDrawn(site.Main.BoreM));
    }

    private AsBuilt OfStation(SteadyFit steady, Response[] responses)
    {
        (StationSite site, double? lossError, Station drawn) = (steady.Site, steady.LossError, design.Station!);
        ResponseFit? FitOf(Response each) => _fits.TryGetValue(each, out ResponseFit? made) ? made : _fits[each] = ResponseFit.Of(steady.Site, each);
        ResponseFit?[] fits = [.. responses.Select(FitOf)];
        ResponseFit? response = fits.FirstOrDefault()?.PooledWith(fits.Skip(1).OfType<ResponseFit>());
        if (response is not null)
        {
            (site, lossError) = MainFit.Friction(response.Apply(site), book.Points);
        }

        (site, double? airError) = VesselFit.Air(site, book.Points, response);
        (Station built, double dutyM3PerS) = (site.Station!, site.Hydraulics!.DutyFlowM3PerS);

        // What lies beyond the highest flow that was measured rests on the shape of the curves.
        double beyond = Math.Max(0, 1 - book.Points.Max(point => point.FlowM3PerS).GetValueOrDefault() / Math.Max(1e-9, dutyM3PerS));
        double dutyError = double.Hypot(0.003, 0.1 * beyond);
        static Estimate Of(double value, double? error, double designed) => new(value, 2 * error * Math.Abs(value), designed);
        BuiltPumps PumpsOf(GroupDuty now)
        {
            LikePumps was = drawn.Groups[now.Index];
            double[] strokesS = StrokesS(book, drawn, now.Index);
            double? spreadS = strokesS.Length == 0 ? null : 0.1 + (strokesS.Max() - strokesS.Min()) / 2;
            double ValveLoss(Valve valve) => PumpFit.LossOn(valve, 0.3, was.Valve!.BoreM);
            return new BuiltPumps(
                now.Name,
                Of(now.Curve.ShutoffHeadM, steady.ShutoffErrors[now.Index], was.Pumps.Curve.ShutoffHeadM),
                was.Valve is null ? null : new(now.Group.Valve!.StrokeS, spreadS, was.Valve.StrokeS),
                was.Valve is null
                    ? null
                    : Of(ValveLoss(now.Group.Valve!), steady.ValveErrors[now.Index], ValveLoss(was.Valve)));
        }

        return new AsBuilt(
            site,
            Of(site.Main.WaveSpeedMPerS, response?.WaveError, design.Main.WaveSpeedMPerS),
            Of(LossM(site), lossError is { } error ? double.Hypot(error, 2 * dutyError) : null, LossM(design)),
            Of(site.Main.BoreM, response?.BoreError, design.Main.BoreM))
        {
            DutyFlowM3PerS = Of(dutyM3PerS, lossError is null ? null : double.Hypot(dutyError, FlowError), design.Hydraulics!.DutyFlowM3PerS),
            Groups = [.. site.Hydraulics.Groups.Select(PumpsOf)],
            AirM3 = drawn.AirVessel is null ? null : Of(built.AirVessel!.AirM3, airError, drawn.AirVessel.AirM3),
            Response = response,
        };
    }

    // With no level to go by, any head between an empty tank's and a full one's is right.
    private static double Clamped(StationSite site, double? headM) =>
        Math.Clamp(headM.GetValueOrDefault(), site.AtLevels(null, 0).Hydraulics!.StaticHeadM,
            site.AtLevels(null, site.FarTank!.DepthM).Hydraulics!.StaticHeadM);

    // All that is read directly: ranges, levels and the valves' times.
    private static StationSite Surveyed(StationSite design, Logbook book)
    {
        // Every range is stated, since one that is derived would follow the hydraulics and part from its transmitter.
        SensorRanges drawn = SensorRanges.Of(design);
        Dictionary<int, LoopRange> ranges = Enumerable.Range(0, Channel.Count)
            .Where(channel => Loop.Key(channel) is not null && Loop.Range(design, drawn, channel) is not null)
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

        LikePumps Timed(LikePumps group, int index)
        {
            double strokeS = Math.Round(StrokesS(book, station, index).DefaultIfEmpty().Average(), 1);
            return group.Valve is { } valve && strokeS > 0 && Math.Abs(strokeS - valve.StrokeS) > 0.15
                ? group with { Valve = valve with { StrokeS = strokeS } }
                : group;
        }

        StationSite site = design.With(design.Control with { Ranges = ranges }).With(design.System.With(
            station.WithGroups(station.Groups.Select(Timed)) with { AxisM = book.SurveyedM.GetValueOrDefault(Channel.PumpHead, station.AxisM) }));
        if (book.Points.LastOrDefault(point => point.Pumps.Count == 0) is not { } rest)
        {
            return site;
        }

        (double? suctionM, double? farM) = Offsets(site, rest);
        WaterSystem Raised(WaterSystem system, Tank tank, double? offsetM, double toleranceM) =>
            offsetM is { } byM && Math.Abs(byM) > toleranceM && tank.Aquifer is null
                ? system.With(tank with { FloorM = Math.Round(tank.FloorM + byM, 2) })
                : system;
        WaterSystem moved = Raised(site.System, site.Tank, suctionM, ToleranceM(site, Channel.SuctionHead, rest.SuctionHeadM));
        return site.With(site.FarTank is null ? moved : Raised(moved, site.FarTank, farM, ToleranceM(site, Channel.MainHead, rest.MainHeadM)));
    }

    /// <summary>The site as the steady points show it. Each error is one standard error, as a share of its value, or null if not measured.</summary>
    private sealed record SteadyFit(
        StationSite Site, double?[] ValveErrors, double?[] ShutoffErrors, double? LossError);
}
