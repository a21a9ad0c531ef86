namespace PumpController.Design.Scheduling;

/// <summary>Turns the number of like pumps that run in each hour into which ones do.</summary>
/// <remarks>
/// The pumps stand in a ring, and start and stop in turn. That shares the starts evenly, so k pumps keep within N
/// starts each exactly when their number rises by no more than k·N in the day. The search need only count that.
/// </remarks>
internal static class PumpRota
{
    /// <summary>The sum of the rises, from the last hour round to the first.</summary>
    public static int Starts(IReadOnlyList<int> running) =>
        running.Select((count, hour) => Math.Max(0, count - running[(hour + running.Count - 1) % running.Count])).Sum();

    /// <summary>For each pump, whether it runs in each hour.</summary>
    public static bool[][] Share(IReadOnlyList<int> running, int pumps, int? maxStarts)
    {
        (int starts, int fewest) = (Starts(running), running.Min());

        // Pumps that run all day make no start, but leave more for the others.
        int steady = fewest;
        while (steady > 0 && starts > (long)(pumps - steady) * maxStarts)
        {
            steady--;
        }

        bool[][] on = [.. Enumerable.Range(0, pumps).Select(pump => running.Select(_ => pump < steady).ToArray())];
        int ring = pumps - steady;

        // The day is cut where the fewest run. Any that run there hand over, so that the ring comes full circle.
        int cut = running.Index().First(hour => hour.Item == fewest).Index;
        (int oldest, int before) = (0, fewest);
        for (int step = 0; step < running.Count; step++)
        {
            int hour = (cut + step) % running.Count;
            oldest += Math.Max(0, before - running[hour]);
            before = running[hour];
            for (int place = 0; place < running[hour] - steady; place++)
            {
                on[steady + (oldest + place) % ring][hour] = true;
            }
        }

        return on;
    }
}
