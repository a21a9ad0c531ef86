using System.Security.Cryptography;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Bench.Link;

/// <summary>Whether a station checks who writes to it.</summary>
internal enum Signing
{
    /// <summary>It has not been heard.</summary>
    Unknown,

    /// <summary>It has no key, and obeys whoever can publish to it.</summary>
    Unsigned,

    Signed,

    /// <summary>It has a key that has been withdrawn, which the host uses until the station is flashed.</summary>
    FormerKey,

    /// <summary>It has a key that the host does not hold, and obeys nothing that the host sends.</summary>
    UnknownKey,
}

// A birth names the station's key. So a station that has none, as in release 0.2.0, is never sent a signature.
public sealed partial class StationSession
{
    private Dictionary<long, byte[]> _keysById = [];
    private long? _presentKeyId;

    internal Signing Signing
    {
        get
        {
            lock (_lock)
            {
                return HeardUtcMs == 0 ? Signing.Unknown
                    : StationKeyId is null ? Signing.Unsigned
                    : StationKeyId == _presentKeyId ? Signing.Signed
                    : KeyInUse is null ? Signing.UnknownKey
                    : Signing.FormerKey;
            }
        }
    }

    /// <summary>
    /// The messages that the station has refused since it booted, as not signed, repeated or expired.
    /// </summary>
    internal long Refused => _values.Values[Metrics.Refused];

    private long? StationKeyId =>
        _values.Qualities[Metrics.KeyId] == (int)Quality.Good ? _values.Values[Metrics.KeyId] : null;

    private byte[]? KeyInUse
    {
        get
        {
            lock (_lock)
            {
                return StationKeyId is { } id ? _keysById.GetValueOrDefault(id) : null;
            }
        }
    }

    /// <summary>
    /// Gives the session the key that the station should have, if any, and those that it may still have.
    /// </summary>
    public void UseKeys(byte[]? present, IEnumerable<byte[]> former)
    {
        static long IdOf(byte[] key) => new HmacSha256(key).KeyId;
        lock (_lock)
        {
            _keysById = (present is null ? former : former.Prepend(present)).DistinctBy(IdOf).ToDictionary(IdOf);
            _presentKeyId = present is null ? null : IdOf(present);
            _clockDueMs = 0;
        }
    }

    private static byte[] Signed(PayloadWriter writer, byte[] key)
    {
        writer.AddBytes(Metrics.Signature, new byte[HmacSha256.MacBytes], historical: false);
        byte[] payload = writer.End(-1);
        HMACSHA256.HashData(key, payload.AsSpan(..^HmacSha256.MacBytes), payload.AsSpan(^HmacSha256.MacBytes..));
        return payload;
    }
}
