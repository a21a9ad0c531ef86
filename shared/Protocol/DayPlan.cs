namespace PumpController.Protocol;

/// <summary>
/// Level set points for each hour of a day, which a station follows in place of its own until the plan expires. It is
/// sent as "PCP", a format byte, the two times, the stages, a start and a stop level for each hour and stage, and a
/// CRC-32, all little-endian. A plan with no stage withdraws the one in force.
/// </summary>
public sealed class DayPlan
{
    public const int Hours = 24;
    public const int HourMs = 3_600_000;

    /// <summary>No plan may last longer.</summary>
    public const int LongestMs = 48 * HourMs;

    private const int Header = 'P' | 'C' << 8 | 'P' << 16 | 1 << 24;
    private const int FromAt = 4;
    private const int ExpiresAt = 12;
    private const int StagesAt = 20;
    private const int LevelsAt = 24;
    private const int PairBytes = 8;
    private const int ChecksumBytes = 4;
    private const int DeepestMm = 12_000_000;

    /// <summary>When its first hour begins. After its last hour, it begins again.</summary>
    public long FromUtcMs;

    public long ExpiresUtcMs;

    /// <summary>The station's duty pumps.</summary>
    public int Stages;

    /// <summary>The far level that calls each stage in the first hour, then each in the second...</summary>
    public int[] StartLevelsMm = new int[0];

    /// <summary>The levels that release them.</summary>
    public int[] StopLevelsMm = new int[0];

    /// <summary>The number by which station and host name a plan. It is above 0, which stands for none.</summary>
    public static int Id(byte[] encoded) => Bytes.GetInt(encoded, encoded.Length - ChecksumBytes) & int.MaxValue | 1;

    /// <summary>Null if the bytes are damaged, or a time or a pair of levels is out of order.</summary>
    public static DayPlan? Decode(byte[] bytes)
    {
        if (bytes.Length < LevelsAt + ChecksumBytes || !Bytes.IsSealed(bytes) || Bytes.GetInt(bytes, 0) != Header)
        {
            return null;
        }

        int stages = Bytes.GetInt(bytes, StagesAt);
        if (stages < 0 || stages > Limits.MaxPumps || bytes.Length != LengthOf(stages))
        {
            return null;
        }

        var plan = new DayPlan
        {
            FromUtcMs = Bytes.GetLong(bytes, FromAt),
            ExpiresUtcMs = Bytes.GetLong(bytes, ExpiresAt),
            Stages = stages,
            StartLevelsMm = new int[Hours * stages],
            StopLevelsMm = new int[Hours * stages],
        };
        bool sound = plan.FromUtcMs >= 0 && plan.ExpiresUtcMs >= plan.FromUtcMs
            && plan.ExpiresUtcMs - plan.FromUtcMs <= LongestMs;
        for (int i = 0; i < Hours * stages; i++)
        {
            int startMm = plan.StartLevelsMm[i] = Bytes.GetInt(bytes, LevelsAt + i * PairBytes);
            int stopMm = plan.StopLevelsMm[i] = Bytes.GetInt(bytes, LevelsAt + i * PairBytes + 4);
            sound &= startMm >= 0 && startMm < stopMm && stopMm <= DeepestMm;
        }

        return sound ? plan : null;
    }

    public byte[] Encode()
    {
        byte[] bytes = new byte[LengthOf(Stages)];
        Bytes.PutInt(bytes, 0, Header);
        Bytes.PutLong(bytes, FromAt, FromUtcMs);
        Bytes.PutLong(bytes, ExpiresAt, ExpiresUtcMs);
        Bytes.PutInt(bytes, StagesAt, Stages);
        for (int i = 0; i < Hours * Stages; i++)
        {
            Bytes.PutInt(bytes, LevelsAt + i * PairBytes, StartLevelsMm[i]);
            Bytes.PutInt(bytes, LevelsAt + i * PairBytes + 4, StopLevelsMm[i]);
        }

        Bytes.Seal(bytes);
        return bytes;
    }

    private static int LengthOf(int stages) => LevelsAt + Hours * stages * PairBytes + ChecksumBytes;
}
