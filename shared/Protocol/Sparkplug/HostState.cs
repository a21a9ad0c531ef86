namespace PumpController.Protocol.Sparkplug;

/// <summary>A host's STATE message: JSON with "online" and "timestamp". The board has no JSON library, so the two members are sought by name.</summary>
public sealed class HostState
{
    private const int MaxBytes = 512;
    private const int MaxDigits = 18;

    public HostState(bool online, long utcMs)
    {
        Online = online;
        UtcMs = utcMs;
    }

    public bool Online { get; }

    /// <summary>When the host connected. Its will bears the same time.</summary>
    public long UtcMs { get; }

    /// <summary>The state, or null if the bytes do not give one.</summary>
    public static HostState? Decode(byte[] json)
    {
        int online = json.Length > MaxBytes ? -1 : ValueOf(json, "\"online\"");
        int first = online < 0 ? -1 : ValueOf(json, "\"timestamp\"");
        if (first < 0 || !HasAt(json, online, "true") && !HasAt(json, online, "false"))
        {
            return null;
        }

        long utcMs = 0;
        int at = first;
        while (at < json.Length && json[at] >= '0' && json[at] <= '9' && at - first <= MaxDigits)
        {
            utcMs = utcMs * 10 + (json[at++] - '0');
        }

        return at == first || at == json.Length || at - first > MaxDigits ? null : new HostState(json[online] == 't', utcMs);
    }

    public byte[] Encode() => Ascii.BytesOf("{\"online\":" + (Online ? "true" : "false") + ",\"timestamp\":" + UtcMs.ToString() + "}");

    private static int ValueOf(byte[] json, string key)
    {
        for (int start = 0; start < json.Length; start++)
        {
            int colon = HasAt(json, start, key) ? SkipSpace(json, start + key.Length) : json.Length;
            if (HasAt(json, colon, ":"))
            {
                return SkipSpace(json, colon + 1);
            }
        }

        return -1;
    }

    private static int SkipSpace(byte[] json, int at)
    {
        while (at < json.Length && json[at] <= ' ')
        {
            at++;
        }

        return at;
    }

    private static bool HasAt(byte[] json, int at, string ascii) => at + ascii.Length <= json.Length && Ascii.IsAt(json, at, ascii);
}
