using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Scheduling;

/// <summary>Thins the part days that end at one hour to a number that spans the tanks' levels.</summary>
/// <remarks>
/// The levels are cut into cells, as small as that number allows. In each cell a day is dropped if a better one could
/// do all that it can with the starts that are left. Better means cheaper, once the stored water is given its worth.
/// </remarks>
/// <param name="spansM3">For each tank, the volume that counts as a distance of one.</param>
/// <param name="startWorth">What a start still in hand is taken to be worth, or null if starts are free.</param>
/// <param name="focused">Whether cells grow with their distance from the best day's levels.</param>
internal sealed class Sieve(double[] spansM3, double? startWorth, bool focused)
{
    private const double SmallestCell = 1e-5, LargestCell = 4, CellGrowth = 1.25;

    /// <summary>The cells on each side of the best day that keep about their size, in a focused pass.</summary>
    private const double FocusCells = 2;

    /// <summary>The fewest cells that the days kept are spread over, however they differ in starts.</summary>
    private const int FewestCells = 8;

    private readonly Dictionary<long, int> _lastInCell = [];
    private readonly List<(PartDay Day, int EarlierInCell)> _kept = [];
    private double _cell = 1e-3;

    /// <summary>Whether any day has been dropped. If not, the pass has tried everything.</summary>
    public bool HasDropped { get; private set; }

    /// <summary>The days to go on with, in order of their stored water.</summary>
    /// <param name="worthPerM3">What the water in each tank is taken to be worth.</param>
    public PartDay[] Thin(PartDay[] days, int most, double[] bestVolumesM3, double[] worthPerM3)
    {
        if (days.Length > most)
        {
            HasDropped = true;
            Array.Sort(Array.ConvertAll(days, day => new Rank(day.Violation, NetCost(day, worthPerM3))), days);
            _cell = Math.Max(SmallestCell, _cell / (CellGrowth * CellGrowth));
            while (!Fits(days, most, bestVolumesM3) && _cell < LargestCell)
            {
                _cell *= CellGrowth;
            }

            days = [.. _kept.Select(kept => kept.Day).Union(days.Where(day => day.FollowsBest))];
        }

        Array.Sort(Array.ConvertAll(days, day => day.Water.VolumesM3.Sum()), days);
        return days;
    }

    /// <summary>Whether a day could follow any plan that another could, with no more starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasStartsFor(PartDay day, PartDay other)
    {
        for (int g = 0; g < day.Starts.Length; g++)
        {
            int toJoin = Math.Max(0, other.Running[g] - day.Running[g]);
            int toComeRound = Math.Max(0, day.FirstRunning[g] - other.FirstRunning[g]);
            if (day.Starts[g] + toJoin + toComeRound > other.Starts[g])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NetCost(PartDay day, double[] worthPerM3)
    {
        double cost = day.Cost;
        for (int t = 0; t < worthPerM3.Length; t++)
        {
            cost -= worthPerM3[t] * day.Water.VolumesM3[t];
        }

        for (int g = 0; startWorth is { } worth && g < day.Starts.Length; g++)
        {
            cost += worth * (day.Starts[g] + Math.Max(0, day.FirstRunning[g] - day.Running[g]));
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fits(PartDay[] ranked, int most, double[] bestVolumesM3)
    {
        _lastInCell.Clear();
        _kept.Clear();
        int mostInCell = startWorth is null ? 1 : Math.Max(2, most / FewestCells);
        foreach (PartDay day in ranked)
        {
            ref int last =
                ref CollectionsMarshal.GetValueRefOrAddDefault(_lastInCell, CellOf(day, bestVolumesM3), out bool known);
            last = known ? last : -1;
            bool outdone = false;
            for (int k = last, count = 1; k >= 0 && !outdone; k = _kept[k].EarlierInCell, count++)
            {
                outdone = count >= mostInCell || HasStartsFor(_kept[k].Day, day);
            }

            if (outdone)
            {
                continue;
            }

            if (_kept.Count == most)
            {
                return false;
            }

            _kept.Add((day, last));
            last = _kept.Count - 1;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CellOf(PartDay day, double[] bestVolumesM3)
    {
        const long Mixer = 0x5851F42D4C957F2D;
        long cell = 0;
        for (int t = 0; t < spansM3.Length; t++)
        {
            double cells = (day.Water.VolumesM3[t] - bestVolumesM3[t]) / (spansM3[t] * _cell);
            if (focused)
            {
                cells = Math.CopySign(2 * FocusCells * (Math.Sqrt(1 + Math.Abs(cells) / FocusCells) - 1), cells);
            }

            cell = (cell + (long)Math.Round(cells)) * Mixer;
        }

        foreach ((Mode mode, _) in day.Water.Switches)
        {
            cell = (cell + (mode == Mode.Closed ? 1 : 0)) * Mixer;
        }

        return cell;
    }

    private readonly record struct Rank(double Violation, double NetCost) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Violation == other.Violation ? NetCost.CompareTo(other.NetCost) : Violation.CompareTo(other.Violation);
    }
}
