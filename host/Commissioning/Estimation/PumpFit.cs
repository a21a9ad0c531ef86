using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Server.Commissioning;

/// <summary>One pump's duty, brought to rated speed.</summary>
internal readonly record struct PumpDuty(SteadyPoint Point, double FlowM3PerS, double HeadM, double ErrorM);

/// <summary>The suction pipe, the pumps and their valves, from steady points.</summary>
internal static class PumpFit
{
    /// <summary>The pump's own rise at each point: from the total head at its inlet to the head at its flange.</summary>
    /// <remarks>Only points at which one group runs by itself count, since the meter cannot part the flows of unlike
    /// pumps.</remarks>
    public static IEnumerable<PumpDuty> Duties(StationSite site, int group, IEnumerable<SteadyPoint> points)
    {
        (Station station, LikePumps pumps) = (site.Station!, site.Station!.Groups[group]);
        foreach (SteadyPoint point in OfGroup(site, group, points).Where(point => point is { Pumps.Count: > 0, FlowM3PerS: not null, Speed: > 0.2 }))
        {
            double allM3PerS = Math.Max(0, point.FlowM3PerS!.Value);
            double eachM3PerS = allM3PerS / point.Pumps.Count;
            double? inletM = point.SuctionHeadM + VelocityHeadM(allM3PerS, station.Suction?.BoreM)
                ?? site.Tank.FloorM + point.SuctionLevelM - site.Hydraulics!.SuctionLossM(allM3PerS);

            double? valveM = UnseenValveLossM(pumps, point, eachM3PerS);
            if ((point.PumpHeadM ?? point.MainHeadM) + valveM - inletM is { } riseM)
            {
                double headM = (riseM + (pumps.Riser?.HeadLossM(eachM3PerS, site.System.Water) ?? 0)) / (point.Speed * point.Speed);
                double errorM = 0.03 + Math.Abs(headM) * (point.Speed < 1 || point.Gauged ? 0.003 : 0.001) + 0.3 * valveM!.Value;
                yield return new PumpDuty(point, eachM3PerS / point.Speed, headM, errorM);
            }
        }
    }

    public static IEnumerable<SteadyPoint> OfGroup(StationSite site, int group, IEnumerable<SteadyPoint> points) =>
        points.Where(point => point.Pumps.All(pump => site.Station!.GroupIndexOf(pump) == group));

    /// <summary>A valve's K at some travel, on the velocity in another bore.</summary>
    public static double LossOn(Valve valve, double travel, double boreM) =>
        ValveCharacteristic.LossCoefficient(valve, travel) * Math.Pow(boreM / valve.BoreM, 4);

    public static StationSite Suction(StationSite site, IReadOnlyList<SteadyPoint> points)
    {
        static bool ShowsLoss(SteadyPoint point) => point is { FlowM3PerS: > 0, Pumps.Count: > 0, SuctionHeadM: not null, SuctionLevelM: not null };
        if (site.Station!.Suction is not { } pipe || points.LastOrDefault(point => point.Pumps.Count == 0) is not { } rest
            || points.Where(ShowsLoss).MaxBy(point => point.FlowM3PerS) is not { } most
            || rest.SuctionHeadM - rest.SuctionLevelM - most.SuctionHeadM + most.SuctionLevelM is not { } dropM)
        {
            return site;
        }

        double velocityHeadM = VelocityHeadM(most.FlowM3PerS!.Value, pipe.BoreM);
        double moreM = dropM - velocityHeadM - pipe.HeadLossM(most.FlowM3PerS.Value, site.System.Water);
        Pipework found = pipe with { Loss = Math.Round(Math.Clamp(pipe.Loss + moreM / velocityHeadM, 0, 1e4), 2) };
        return Math.Abs(moreM) < 0.04 ? site : site.With(site.System.With(site.Station with { Suction = found }));
    }

    /// <summary>Fits the bore and the open loss of each kind of valve. The designed kind stays unless another fits far better.</summary>
    public static (
        StationSite Site, double? Error) Valve(StationSite site, int group, IReadOnlyList<SteadyPoint> points)
    {
        LikePumps pumps = site.Station!.Groups[group];
        SteadyPoint[] seen = [.. OfGroup(site, group, points).Where(point => point is { Pumps.Count: 1, FlowM3PerS: > 0, PumpHeadM: not null, MainHeadM: not null }
            && (point.Open || point.ValveTravel > 0.02))];
        if (pumps.Valve is not { } drawn || seen.Count(point => !point.Open && point.ValveTravel < 0.9) < 2)
        {
            return (site, null);
        }

        Valve Shaped(ValveKind kind, double[] at) => drawn with
        {
            Kind = kind,
            BoreM = drawn.BoreM * Math.Exp(Math.Clamp(at[0], -2, 2)),
            LossOpen = drawn.LossOpen * Math.Exp(Math.Clamp(at[1], -6, 6)),
        };

        // A ball's loss is too like a butterfly's for these readings to tell them apart.
        IEnumerable<ValveKind> kinds = Enum.GetValues<ValveKind>().Where(kind => kind != ValveKind.Ball || kind == drawn.Kind);
        (ValveKind kind, Fit fit) = kinds.Select(kind => (Kind: kind, Fit: LeastSquares.Solve(
            at => seen.Select(point =>
            {
                double lossM = point.PumpHeadM!.Value - point.MainHeadM!.Value;
                double k = LossOn(Shaped(kind, at), point.Open ? 1 : point.ValveTravel!.Value, drawn.BoreM);
                return (k * VelocityHeadM(point.FlowM3PerS!.Value, drawn.BoreM) - lossM) / (0.1 + 0.01 * Math.Abs(lossM));
            }),
            [0, 0], [0.5, 1.5]))).MinBy(each => each.Fit.Misfit + (each.Kind == drawn.Kind ? 0 : 1.5));
        Valve found = Shaped(kind, fit.Values);
        bool asDrawn = kind == drawn.Kind;
        bool lossAsDrawn = asDrawn && kind != ValveKind.Linear && Math.Abs(fit.Values[1]) < 2 * fit.Errors[1];
        found = found with
        {
            BoreM = asDrawn && Math.Abs(fit.Values[0]) < 0.004 ? drawn.BoreM : Math.Round(found.BoreM, 4),
            LossOpen = lossAsDrawn ? drawn.LossOpen : Math.Max(0.001, Math.Round(found.LossOpen, 3)),
        };
        return (With(site, group, pumps with { Valve = found }),
            double.Hypot(2 * Estimator.FlowError, 0.01 * Math.Max(1, fit.Misfit)));
    }

    /// <summary>
    /// Bends the catalogue curve, as little as it can, through the measured duties. All pumps of a group are taken
    /// together, as they have one curve.
    /// </summary>
    public static (
        StationSite Site, double? ShutoffError) Curve(StationSite site, int group, IReadOnlyList<SteadyPoint> points)
    {
        PumpDuty[] duties = [.. Duties(site, group, points)];
        if (duties.Length == 0)
        {
            return (site, null);
        }

        // The flows at which the station will really work become points of the curve, so that it is exact there.
        LikePumps pumps = site.Station!.Groups[group];
        PumpCurve catalogue = pumps.Pumps.Curve;
        List<double> flows = [.. catalogue.Head.X];
        foreach (PumpDuty duty in duties.OrderByDescending(duty => duty.Point.Open).ThenByDescending(duty => duty.Point.Pumps.Count))
        {
            if (flows.All(flow => Math.Abs(flow - duty.FlowM3PerS) > (duty.Point.Open ? 0.01 : 0.07) * catalogue.BestFlowM3PerS))
            {
                flows.Add(Math.Round(duty.FlowM3PerS, 5));
            }
        }

        flows.Sort();
        double Head(double[] at, int i) => catalogue.HeadM(flows[i]) + catalogue.ShutoffHeadM * at[i];
        double Slope(double[] at, int i) => (at[i + 1] - at[i]) * catalogue.BestFlowM3PerS / (flows[i + 1] - flows[i]);
        double Bend(double[] at, int i) => (Slope(at, i) - Slope(at, i - 1)) / (0.3 * Math.Sqrt((flows[i + 1] - flows[i - 1]) / 2 / catalogue.BestFlowM3PerS));

        // Besides meeting the duties, the change is to be smooth; and where nothing says otherwise, in proportion to the head.
        double[] shape = [.. flows.Select(flow => catalogue.HeadM(flow) / catalogue.ShutoffHeadM)];
        Fit fit = LeastSquares.Solve(
            at =>
            {
                var curve = new Design.Numerics.Polyline(flows.Select((flow, i) => (flow, Head(at, i))));
                return duties.Select(duty => (curve.Extended(duty.FlowM3PerS, out _) - duty.HeadM) / duty.ErrorM)
                    .Concat(Enumerable.Range(1, flows.Count - 2).Select(i => Bend(at, i)))
                    .Concat(Enumerable.Range(0, flows.Count - 1).Select(i => Slope(at, i) - at[0] * Slope(shape, i)));
            },
            new double[flows.Count], [.. flows.Select(_ => 3.0)]);

        List<PumpPoint> bent = [];
        for (int i = 0; i < flows.Count && (i < 2 || Head(fit.Values, i) > 0); i++)
        {
            // Noise must not make a falling curve rise, since a pump can hunt on one that does.
            bool falls = i > 0 && (i == flows.Count - 1 || catalogue.HeadM(flows[i]) <= catalogue.HeadM(flows[i - 1]));
            double headM = Math.Round(Math.Max(0.02 - 0.01 * i, Math.Min(Head(fit.Values, i), falls ? bent[^1].HeadM - 0.01 : double.MaxValue)), 2);
            PumpPoint? listed = catalogue.Points.FirstOrDefault(point => Math.Abs(point.FlowM3PerS - flows[i]) < 1e-9);
            bent.Add((listed ?? new PumpPoint(flows[i], 0)) with { HeadM = headM });
        }

        bool nearShutOff = duties.Any(duty => duty.FlowM3PerS <= 0.2 * catalogue.BestFlowM3PerS);
        return (With(site, group, pumps with { Pumps = pumps.Pumps with { StatedCurve = new PumpCurve(bent) } }),
            nearShutOff ? double.Hypot(fit.Errors[0] * catalogue.ShutoffHeadM / bent[0].HeadM, Estimator.PressureError) : null);
    }

    private static StationSite With(StationSite site, int group, LikePumps pumps) =>
        site.With(site.System.With(site.Station!.WithGroup(group, pumps)));

    // What lies between the pump's flange and the head that was measured. Without a transducer at the flange, it has to be taken on trust.
    private static double? UnseenValveLossM(LikePumps pumps, SteadyPoint point, double flowM3PerS)
    {
        if (point.PumpHeadM is not null)
        {
            return 0;
        }

        if (pumps.Valve is not { } valve)
        {
            return point.Open || pumps.Pumps.Starter == Starter.Variable ? 0 : null;
        }

        double? travel = point.Open ? 1 : point.ValveTravel;
        return travel > 0.02 ? LossOn(valve, travel.Value, valve.BoreM) * VelocityHeadM(flowM3PerS, valve.BoreM) : null;
    }

    private static double VelocityHeadM(double flowM3PerS, double? boreM) =>
        boreM is { } bore ? Physics.VelocityHeadM(flowM3PerS / Physics.CircleAreaM2(bore)) : 0;
}
