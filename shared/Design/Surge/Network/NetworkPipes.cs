using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Gives a network's pipes what the grid needs: a wave speed, a profile and a loss that fits the steady solution.</summary>
internal sealed class NetworkPipes(WaterSystem system, NetworkResult steady, NetworkState duty, SurgeOptions options)
{
    // Calibrated models hold coefficients that no real pipe has and the design laws refuse, so the flow is scaled to a usual one.
    private static readonly MonomialLaw HazenWilliams100 = MonomialLaw.HazenWilliams(100);
    private static readonly MonomialLaw Manning10 = MonomialLaw.Manning(0.010);

    private readonly NetworkState _state = steady.States[0];
    private readonly Dictionary<string, Main> _mains = system.Mains.ToDictionary(main => main.Name);

    public double ChooseStep()
    {
        double[] travelS = [.. steady.Network.Links.OfType<PipeLink>().Select(link => link.LengthM / WaveSpeedOf(link)).Order()];
        Require.That(travelS.Length > 0, "a transient needs at least one pipe");

        // The errors of many pipes fall either way and cancel along any path, so a large network is allowed more of them.
        double limitS = Math.Clamp(Math.Min(travelS[travelS.Length / 2] / 10, travelS[^1] / 50), Math.Min(0.005, travelS.Sum() / 100), 0.02);
        return TimeStep.AtMost(options.MaxStepS ?? limitS, travelS, travelS.Length > 500 ? 0.05 : 0.01);
    }

    public PipeRating RatingOf(PipeLink link)
    {
        PipeRating all = system.NetworkEquipment.AllPipes;
        PipeRating? own = _mains.TryGetValue(link.Id, out Main? main)
            ? new PipeRating(main.WaveSpeedMPerS, main.AllowablePressurePa, main.MinPressureM)
            : system.NetworkEquipment.Pipes.GetValueOrDefault(link.Id);
        return new PipeRating(
            own?.WaveSpeedMPerS ?? all.WaveSpeedMPerS, own?.AllowablePressurePa ?? all.AllowablePressurePa, own?.MinPressureM ?? all.MinPressureM);
    }

    public PipeLayout LayoutOf(PipeLink link)
    {
        (int from, int to, int index) = (steady.NodeIndex(link.From), steady.NodeIndex(link.To), steady.LinkIndex(link.Id));
        (NetworkNode start, NetworkNode end) = (steady.Network.Nodes[from], steady.Network.Nodes[to]);
        Polyline profile = _mains.GetValueOrDefault(link.Id)?.Profile ?? new Polyline([(0, LevelM(start, end)), (link.LengthM, LevelM(end, start))]);
        double vapourM = Site.VapourGaugeM(system.Water, profile.Y.Max());
        bool shut = _state.Status[index] == LinkStatus.Closed;
        double flowM3PerS = shut ? 0 : _state.FlowM3PerS[index];
        LossLaw law = LossLaw.Fit(flow => LossM(link, flow), flowM3PerS, Math.Max(Math.Abs(duty.FlowM3PerS[index]), 0.5 * Physics.CircleAreaM2(link.BoreM)));

        // Where next to nothing flows, the steady heads are too nearly equal to say anything about friction.
        double scale = (_state.HeadM[from] - _state.HeadM[to]) / law.LossM(flowM3PerS) is > 0.5 and < 2 and double ratio ? ratio : 1;
        return new PipeLayout(link.Id, link.LengthM, link.BoreM, WaveSpeedOf(link), profile, new LossLaw(scale * law.Linear, scale * law.Quadratic), vapourM)
        {
            // Water that the steady solution already holds below vapour pressure fails the check, but must not start a transient of its own.
            Separates = options.ColumnSeparation && _state.HeadM[from] > profile.Y[0] + vapourM && _state.HeadM[shut ? from : to] > profile.Y[^1] + vapourM,
        };
    }

    // A reservoir's elevation is its water surface, which says only that the pipe is no higher.
    private static double LevelM(NetworkNode node, NetworkNode other) => node is ReservoirNode ? Math.Min(node.ElevationM, other.ElevationM) : node.ElevationM;

    private double WaveSpeedOf(PipeLink link) => Require.Positive(RatingOf(link).WaveSpeedMPerS ?? NetworkEquipment.AssumedWaveSpeedMPerS, "a wave speed");

    private double LossM(PipeLink link, double flowM3PerS)
    {
        HydraulicOptions hydraulics = steady.Network.Options;
        double gradient = link.FollowsColebrook || hydraulics.Friction == HeadLossFormula.DarcyWeisbach
            ? Friction.HeadLossM(flowM3PerS, 1, link.BoreM, Math.Min(link.Roughness, 0.09 * link.BoreM), Math.Max(1e-8, hydraulics.ViscosityM2PerS))
            : hydraulics.Friction == HeadLossFormula.HazenWilliams ? HazenWilliams100.Gradient(flowM3PerS * 100 / link.Roughness, link.BoreM)
            : Manning10.Gradient(flowM3PerS * link.Roughness / 0.010, link.BoreM);
        return (1 + link.FittingsFraction) * gradient * link.LengthM + ValveCharacteristic.Resistance(link.MinorLoss, link.BoreM) * flowM3PerS * flowM3PerS;
    }
}
