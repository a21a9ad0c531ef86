namespace PumpController.Server.History;

/// <summary>One metric's least, time-weighted mean and greatest value in equal steps of time. However coarse the steps, no peak is lost.</summary>
internal sealed class Buckets(long fromMs, long stepMs, int count)
{
    private readonly (long Min, long Max, double Sum, long KnownMs)[] _buckets = new (long, long, double, long)[count];

    /// <summary>A step in which the metric was never known is null.</summary>
    public Stretch? this[int index]
    {
        get
        {
            (long min, long max, double sum, long knownMs) = _buckets[index];
            long startMs = fromMs + index * stepMs;

            if (knownMs == 0)
            {
                return null;
            }

            // It is only as long as the metric was known, so that a roll-up keeps its true weight in a coarser one.
            return new Stretch(startMs, startMs + Math.Min(knownMs, stepMs), min, Math.Clamp((long)Math.Round(sum / knownMs), min, max), max);
        }
    }

    public IEnumerable<Stretch> Known => Enumerable.Range(0, count).Select(index => this[index]).OfType<Stretch>();

    public void Add(Stretch stretch)
    {
        long endMs = Math.Min(Math.Max(stretch.EndMs, stretch.StartMs + 1), fromMs + count * stepMs);
        for (long atMs = Math.Max(stretch.StartMs, fromMs); atMs < endMs;)
        {
            long index = (atMs - fromMs) / stepMs;
            long spanMs = Math.Min(endMs, fromMs + (index + 1) * stepMs) - atMs;
            ref (long Min, long Max, double Sum, long KnownMs) bucket = ref _buckets[index];
            bucket = bucket.KnownMs == 0
                ? (stretch.Min, stretch.Max, (double)stretch.Mean * spanMs, spanMs)
                : (Math.Min(bucket.Min, stretch.Min), Math.Max(bucket.Max, stretch.Max), bucket.Sum + (double)stretch.Mean * spanMs, bucket.KnownMs + spanMs);
            atMs += spanMs;
        }
    }
}
