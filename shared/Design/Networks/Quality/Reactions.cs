using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Quality;

/// <summary>Ageing, and a chemical's growth or decay in the water and at the wall (Rossman, Clark and Grayman, 1994).</summary>
internal sealed class Reactions(QualityOptions options, double viscosityM2PerS)
{
    /// <summary>How fast the chemical reaches a pipe's wall at a flow, in m/s.</summary>
    public double TransferMPerS(PipeLink pipe, double flowM3PerS)
    {
        if (options.DiffusivityM2PerS == 0)
        {
            return 1e10;
        }

        double reynolds = flowM3PerS / Physics.CircleAreaM2(pipe.BoreM) * pipe.BoreM / viscosityM2PerS;
        double schmidt = viscosityM2PerS / options.DiffusivityM2PerS, graetz = pipe.BoreM / pipe.LengthM * reynolds * schmidt;
        double sherwood = reynolds switch
        {
            < 1 => 2,
            < 2300 => 3.65 + 0.0668 * graetz / (1 + 0.04 * Math.Pow(graetz, 0.667)),
            _ => 0.0149 * Math.Pow(reynolds, 0.88) * Math.Pow(schmidt, 0.333),
        };
        return sherwood * options.DiffusivityM2PerS / pipe.BoreM;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InPipe(Span<Parcel> parcels, PipeLink pipe, double transferMPerS, long stepS)
    {
        double wallPerVolume = 4 / pipe.BoreM, rate = pipe.WallRate;
        double firstOrderPerS = options.WallOrder == 0 || rate == 0 ? 0 : wallPerVolume * rate * transferMPerS / (transferMPerS + Math.Abs(rate));
        foreach (ref Parcel parcel in parcels)
        {
            // At zero order the wall takes a fixed mass, unless less reaches it. A cubic metre is a thousand litres.
            double wall = options.WallOrder == 0
                ? wallPerVolume * Math.CopySign(Math.Min(Math.Abs(rate) / 1000, parcel.Quality * transferMPerS), rate)
                : firstOrderPerS * parcel.Quality;
            parcel.Quality = After(parcel.Quality, pipe.BulkRatePerS, options.BulkOrder, wall, stepS);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InTank(Span<Parcel> parcels, TankNode tank, long stepS)
    {
        foreach (ref Parcel parcel in parcels)
        {
            parcel.Quality = After(parcel.Quality, tank.BulkRatePerS, options.TankOrder, 0, stepS);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double After(double quality, double ratePerS, double order, double wallPerS, long stepS)
    {
        if (options.Kind == QualityKind.Age)
        {
            return quality + stepS / 3600.0;
        }

        double limit = options.LimitingConcentration, sign = ratePerS < 0 ? -1 : 1;
        double room = limit == 0 ? quality : Math.Max(0, sign * (limit - quality));
        double potential = order switch
        {
            1 => room,
            0 => 1,
            < 0 => limit + sign * quality is > 0 and var saturation ? quality / Math.Max(saturation, 1e-9) : 0,
            _ => quality > 0 ? room * Math.Pow(quality, order - 1) : 0,
        };

        // The upper bound only keeps runaway growth a number.
        return Math.Clamp(quality + (ratePerS * potential + wallPerS) * stepS, 0, 1e30);
    }
}
