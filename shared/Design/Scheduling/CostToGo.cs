using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>About the least that the rest of a day can cost, learnt from the hours that earlier passes tried.</summary>
/// <remarks>
/// All tanks are taken as one store of water, cut into bands. A day may go on by the cheapest hour ever seen from its
/// band, with no limit on starts. So the estimate errs low, and a day that it puts above the best can be dropped.
/// </remarks>
/// <param name="worthPerM3">About what the water in each tank is worth. It evens out the days within a band.</param>
internal sealed class CostToGo(double[] worthPerM3, double[] spansM3)
{
    /// <summary>Narrower bands are each tried too seldom for the estimate to err low.</summary>
    private const int Bands = 128;

    /// <summary>Each degree of doubt takes this share off the estimate.</summary>
    private const double DoubtShare = 0.004;

    private const int MostDoubt = 3;

    private readonly double _bandWorth = Math.Max(worthPerM3.Zip(spansM3, (a, b) => a * b).Sum() / Bands, 1e-9);

    /// <summary>For each hour, the least seen of its cost less the worth that it stored.</summary>
    private readonly Dictionary<(int From, int To), double>[] _hours =
        [.. Enumerable.Range(0, Hours).Select(_ => new Dictionary<(int, int), double>())];

    /// <summary>At the start of each hour, the least cost to the end plus the worth in store, by band.</summary>
    private readonly Dictionary<int, double>[] _rest =
        [.. Enumerable.Range(0, Hours + 1).Select(_ => new Dictionary<int, double>())];

    private int _doubt;

    /// <summary>Lowers the estimates from now on, and tells whether there was any doubt left to cast.</summary>
    public bool Doubt() => ++_doubt <= MostDoubt;

    /// <summary>Learns from a day whose last hour kept the limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(int hour, PartDay day)
    {
        // What is left in store at the end of the day earns nothing.
        (double before, double after) = (Worth(day.Before!), hour == Hours - 1 ? 0 : Worth(day));
        double net = day.Cost - day.Before!.Cost - (after - before);
        ref double least =
            ref CollectionsMarshal.GetValueRefOrAddDefault(_hours[hour], (Band(before), Band(after)), out bool seen);
        least = seen ? Math.Min(least, net) : net;
    }

    /// <summary>Works back from the end of the day through all that has been learnt.</summary>
    public void Update()
    {
        _rest[Hours][0] = 0;
        for (int hour = Hours - 1; hour >= 0; hour--)
        {
            foreach (((int from, int to), double net) in _hours[hour])
            {
                double rest = net + _rest[hour + 1].GetValueOrDefault(to, double.PositiveInfinity);
                _rest[hour][from] = Math.Min(rest, _rest[hour].GetValueOrDefault(from, double.PositiveInfinity));
            }
        }
    }

    /// <summary>The estimate for a day at the start of an hour. It is zero for a band that was never tried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double From(int hour, PartDay day)
    {
        (double worth, double least) = (Worth(day), double.PositiveInfinity);
        for (int band = Band(worth) - _doubt / 2; band <= Band(worth) + _doubt / 2; band++)
        {
            least = Math.Min(least, _rest[hour].GetValueOrDefault(band, worth));
        }

        return Math.Max(0, least - worth) * (1 - _doubt * DoubtShare);
    }

    private int Band(double worth) => (int)(worth / _bandWorth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Worth(PartDay day)
    {
        double worth = 0;
        for (int t = 0; t < worthPerM3.Length; t++)
        {
            worth += worthPerM3[t] * day.Water.VolumesM3[t];
        }

        return worth;
    }
}
