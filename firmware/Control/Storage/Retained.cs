using PumpController.Protocol;

namespace PumpController.Control.Storage;

/// <summary>What survives a reset: a format number and then whole 32-bit words, the station's first and each pump's after.</summary>
internal sealed class Retained
{
    private const int Format = 1;
    private const int StationBytes = 48;
    private const int PumpBytes = 32 + 4 * Limits.MaxStartsPerHour;

    public readonly RetainedPump[] Pumps = new RetainedPump[Limits.MaxPumps];
    public readonly Latches Latches = new();

    /// <summary>Seconds under power. It stands still while the controller is off, which can only lengthen a wait.</summary>
    public int ClockS;

    public long VolumeMl;
    public int NextTurn;
    public bool RemoteStop;

    /// <summary>The hash of settings that have not yet brought a pump to delivery, or 0.</summary>
    public int TrialHash;

    public int TrialBoots;

    /// <summary>Set when something has changed that must not be lost, and cleared once it is in flash.</summary>
    public bool MustSave;

    /// <summary>Counts those changes, so that one made during a write is not taken for saved.</summary>
    public int Changes;

    public Retained()
    {
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i] = new RetainedPump();
        }
    }

    public void Changed()
    {
        MustSave = true;
        Changes++;
    }

    public byte[] Save()
    {
        byte[] bytes = new byte[StationBytes + Limits.MaxPumps * PumpBytes];
        Bytes.PutInt(bytes, 0, Format);
        Latches.Save(bytes, 4);
        Bytes.PutInt(bytes, 16, ClockS);
        Bytes.PutLong(bytes, 20, VolumeMl);
        Bytes.PutInt(bytes, 28, NextTurn);
        Bytes.PutInt(bytes, 32, RemoteStop ? 1 : 0);
        Bytes.PutInt(bytes, 36, TrialHash);
        Bytes.PutInt(bytes, 40, TrialBoots);
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i].Save(bytes, StationBytes + i * PumpBytes);
        }

        return bytes;
    }

    public void Load(byte[]? bytes)
    {
        if (bytes == null || bytes.Length < StationBytes + Limits.MaxPumps * PumpBytes || Bytes.GetInt(bytes, 0) != Format)
        {
            return;
        }

        Latches.Load(bytes, 4);
        ClockS = Bytes.GetInt(bytes, 16);
        VolumeMl = Bytes.GetLong(bytes, 20);
        NextTurn = Bytes.GetInt(bytes, 28);
        RemoteStop = Bytes.GetInt(bytes, 32) != 0;
        TrialHash = Bytes.GetInt(bytes, 36);
        TrialBoots = Bytes.GetInt(bytes, 40);
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i].Load(bytes, StationBytes + i * PumpBytes);
        }
    }
}

/// <summary>The faults that wait for a reset, and the first cause among them.</summary>
internal sealed class Latches
{
    public long Mask;
    public Reason First;

    public void Save(byte[] bytes, int at)
    {
        Bytes.PutLong(bytes, at, Mask);
        Bytes.PutInt(bytes, at + 8, (int)First);
    }

    public void Load(byte[] bytes, int at)
    {
        Mask = Bytes.GetLong(bytes, at);
        First = (Reason)Bytes.GetInt(bytes, at + 8);
    }
}

/// <summary>What survives a reset, of one pump.</summary>
internal sealed class RetainedPump
{
    // The motor comes on up to three seconds after its start is counted.
    private const int HourS = 3605;

    public readonly Latches Latches = new();
    public int RunS;
    public int Starts;
    public int LastRunClockS;
    public bool RemoteStop;
    private readonly int[] _startClocksS = new int[Limits.MaxStartsPerHour];

    public bool MayStart(int clockS, int startsPerHour) =>
        Starts < startsPerHour || clockS - _startClocksS[(Starts - startsPerHour) % Limits.MaxStartsPerHour] >= HourS;

    public int NextStartInS(int clockS, int startsPerHour) => Starts < startsPerHour
        ? 0
        : _startClocksS[(Starts - startsPerHour) % Limits.MaxStartsPerHour] + HourS - clockS;

    public void CountStart(int clockS) => _startClocksS[Starts++ % Limits.MaxStartsPerHour] = clockS;

    public void Save(byte[] bytes, int at)
    {
        Latches.Save(bytes, at);
        Bytes.PutInt(bytes, at + 12, RunS);
        Bytes.PutInt(bytes, at + 16, Starts);
        Bytes.PutInt(bytes, at + 20, LastRunClockS);
        Bytes.PutInt(bytes, at + 24, RemoteStop ? 1 : 0);
        for (int i = 0; i < _startClocksS.Length; i++)
        {
            Bytes.PutInt(bytes, at + 32 + 4 * i, _startClocksS[i]);
        }
    }

    public void Load(byte[] bytes, int at)
    {
        Latches.Load(bytes, at);
        RunS = Bytes.GetInt(bytes, at + 12);
        Starts = Bytes.GetInt(bytes, at + 16);
        LastRunClockS = Bytes.GetInt(bytes, at + 20);
        RemoteStop = Bytes.GetInt(bytes, at + 24) != 0;
        for (int i = 0; i < _startClocksS.Length; i++)
        {
            _startClocksS[i] = Bytes.GetInt(bytes, at + 32 + 4 * i);
        }
    }
}
