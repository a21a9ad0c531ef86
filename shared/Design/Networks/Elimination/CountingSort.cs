using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Elimination;

/// <summary>Sorts indices by small whole keys, in linear time. Those with equal keys stay in their order.</summary>
internal static class CountingSort
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] By(int[] indices, int[] keys, int keyCount)
    {
        (int[] next, int[] sorted) = (new int[keyCount + 1], new int[indices.Length]);
        foreach (int index in indices)
        {
            next[keys[index] + 1]++;
        }

        for (int key = 1; key < keyCount; key++)
        {
            next[key] += next[key - 1];
        }

        foreach (int index in indices)
        {
            sorted[next[keys[index]]++] = index;
        }

        return sorted;
    }
}
