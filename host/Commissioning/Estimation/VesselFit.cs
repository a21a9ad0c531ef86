using MathNet.Numerics;
using PumpController.Bench;
using PumpController.Design.Systems;

namespace PumpController.Server.Commissioning;

/// <summary>The vessel's air at full duty.</summary>
/// <remarks>
/// The main's swing gives only the air over its exponent. The level probe gives the air's share of the shell, and how far it moves for
/// the water that left the vessel gives the shell; so with a probe, the exponent is found too.
/// </remarks>
internal static class VesselFit
{
    // Without a probe, the exponent can be anything from 1 to 1.4.
    private const double ExponentError = 0.09;
    private const double ProbeError = 0.015;
    private const double ProbeDeadBand = 0.0005;

    public static (StationSite Site, double? Error) Air(StationSite site, IReadOnlyList<SteadyPoint> points, ResponseFit? response)
    {
        if (site.Station!.AirVessel is not { } vessel)
        {
            return (site, null);
        }

        double? swungM3 = response?.AirError is null ? null : response.AirM3.Y[0];
        SteadyPoint? probed = points.Where(point => point is { AirShare: > 0.005 and < 1.05, MainHeadM: not null }).MaxBy(point => point.MainHeadM);
        if (probed is null)
        {
            return swungM3 is { } airM3 ? (With(site, vessel, airM3, response!.HeadM), double.Hypot(response.AirError!.Value, ExponentError)) : (site, null);
        }

        double error = ProbeError;
        if (swungM3 is { } swung && response!.AirShare.Count > 20 && response.AirShare.Any(sample => sample.TimeS < 0))
        {
            double[] shares = [.. response.AirShare.Select(sample => sample.Value)];
            double[] airs = [.. response.AirShare.Select(sample => response.AirM3.At(sample.TimeS))];
            (double offset, double perM3) = MathNet.Numerics.Fit.Line(airs, shares);
            double unexplained = 1 - GoodnessOfFit.RSquared(airs.Select(airM3 => offset + perM3 * airM3), shares);

            // A probe is reported by exception, so only about one sample in ten is news, and a small movement is seen coarsely.
            double coarseness = 0.015 + ProbeDeadBand / Math.Max(1e-9, shares.Max() - shares.Min());
            double shellError = double.Hypot(coarseness, Math.Sqrt(unexplained / (1 - unexplained) / (shares.Length / 10.0)));
            if (perM3 > 0 && shellError < 0.1 && Math.Abs(Math.Log(perM3 * vessel.VolumeM3)) > 2.5 * shellError)
            {
                (vessel, error) = (vessel with { VolumeM3 = Math.Round(1 / perM3, 3) }, double.Hypot(shellError, ProbeError));
            }

            double exponent = vessel.Exponent * vessel.VolumeM3 * response.AirShare.Where(sample => sample.TimeS < 0).Average(sample => sample.Value) / swung;
            bool differs = Math.Abs(Math.Log(exponent / vessel.Exponent)) > 2 * double.Hypot(error, response.AirError!.Value);
            vessel = differs ? vessel with { Exponent = Math.Round(Math.Clamp(exponent, 1, 1.4), 2) } : vessel;
            error = double.Hypot(error, differs ? Math.Log(exponent / vessel.Exponent) : 0);
        }

        return (With(site, vessel, probed.AirShare!.Value * vessel.VolumeM3, probed.MainHeadM!.Value), error);
    }

    // The vessel that holds so much air at that head.
    private static StationSite With(StationSite site, AirVessel vessel, double airM3, double headM)
    {
        StationSite Holding(double dutyM3) => site.With(site.System.With(site.Station! with
        {
            AirVessel = vessel with { AirM3 = dutyM3, VolumeM3 = Math.Max(vessel.VolumeM3, Math.Round(1.02 * dutyM3 + 5e-4, 3)) },
        }));

        double dutyM3 = airM3;
        for (int round = 0; round < 4; round++)
        {
            dutyM3 *= airM3 / Holding(dutyM3).Hydraulics!.AirM3(headM);
        }

        return Holding(Math.Max(1e-4, Math.Round(dutyM3, 4)));
    }
}
