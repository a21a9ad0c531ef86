namespace PumpController.Control.Sequencing;

/// <summary>Counts an actuator's starts over the last hour, in five-minute buckets that err on the long side.</summary>
internal sealed class PulseBudget
{
    public const int BucketMs = 300_000;

    private readonly int[] _buckets = new int[13];
    private int _bucket;

    public void Spend() => _buckets[_bucket]++;

    /// <summary>Begins the next bucket, and returns the starts that are now more than an hour old.</summary>
    public int Turn()
    {
        _bucket = (_bucket + 1) % _buckets.Length;
        int expired = _buckets[_bucket];
        _buckets[_bucket] = 0;
        return expired;
    }
}
