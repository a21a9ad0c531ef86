namespace PumpController.Control.Sequencing;

/// <summary>Counts an actuator's starts over the last hour, in five-minute buckets that err on the long side.</summary>
internal sealed class PulseBudget
{
    private const int BucketMs = 300_000;

    /// <summary>The starts that are left for now.</summary>
    public int Left;

    private readonly int[] _buckets = new int[13];
    private int _bucket;
    private long _bucketEndsMs = BucketMs;

    public PulseBudget(int startsPerHour) => Left = startsPerHour;

    public void Spend()
    {
        _buckets[_bucket]++;
        Left--;
    }

    public void Age(long nowMs)
    {
        for (; nowMs >= _bucketEndsMs; _bucketEndsMs += BucketMs)
        {
            _bucket = (_bucket + 1) % _buckets.Length;
            Left += _buckets[_bucket];
            _buckets[_bucket] = 0;
        }
    }
}
