using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>
/// A station on a board. <see cref="Scan"/>, <see cref="Service"/> and <see cref="PollLink"/> each get a thread, and return how long it is to sleep.
/// </summary>
public sealed class BoardRuntime
{
    /// <summary>A wall clock before 2026 has not been set.</summary>
    public const long EarliestUtcMs = 1_767_225_600_000;

    /// <summary>The runtime's tick wraps after 497 days. From this age on, the board reboots at its first idle minute.</summary>
    public const long RebootAfterMs = 400 * DayMs;

    /// <summary>A station that has still not rested sees its selectors at Off from this age, so that it stops in order.</summary>
    public const long StopAfterMs = 490 * DayMs;

    private const long DayMs = 86_400_000;
    private const int IdleMs = 60_000;
    private const int ShortestSleepMs = 10;
    private const long CardBusAlarm = 1L << (int)Reason.CardBusStuck;
    private const long LoopBusAlarm = 1L << (int)Reason.LoopBusStuck;
    private const long PanelCardAlarm = 1L << (int)Reason.DeviceAlarm;

    private readonly IBoard _board;
    private readonly IRealTime? _realTime;
    private readonly Panel _panel;
    private readonly Samples _samples;
    private readonly BoardConfig _config;
    private readonly Station _station;
    private readonly Activity _activity;
    private readonly GuardedTransport? _transport;
    private readonly StationLink? _link;
    private readonly StationInputs _inputs = new();
    private readonly StationStatus _reported = new();
    private long _scanMs = -1;
    private long _dueMs;
    private long _polledMs;
    private long _busyMs;
    private string? _report;

    // Managed threads change over only between instructions, so one thread may read this while another writes it.
    private long _clockOffsetMs;

    /// <param name="transport">Used only if the configuration names a broker.</param>
    /// <param name="random">Drawn afresh at each boot.</param>
    public BoardRuntime(IBoard board, Panel panel, Samples samples, IFlash flash, BoardConfig config, ILinkTransport transport, long random)
        : this(board, panel, samples, flash, config, transport, random, null)
    {
    }

    /// <param name="realTime">On a simulated board, the clock that its link and its calendar keep to.</param>
    internal BoardRuntime(
        IBoard board, Panel panel, Samples samples, IFlash flash, BoardConfig config, ILinkTransport transport,
        long random, IRealTime? realTime)
    {
        _realTime = realTime;
        LinkOptions = new LinkOptions(config.Station)
        {
            Group = config.Group,
            Host = config.Host,
            Key = config.Key,
            WaitsForHost = config.WaitsForHost,
            Simulated = realTime != null,
        };
        _board = board;
        _panel = panel;
        _samples = samples;
        _config = config;
        _station = new Station(flash, (int)(random >> 32));
        _activity = new Activity(_station);
        _polledMs = RealMs(board.NowMs);
        if (config.BrokerAddress.Length > 0)
        {
            _transport = new GuardedTransport(transport, config.Authority.Length > 0, board, _station, flash);
            _link = new StationLink(_station, _transport, LinkOptions, random);
        }
    }

    public IStation Station => _station;

    internal LinkOptions LinkOptions { get; }

    internal Station Firmware => _station;

    /// <summary>The station's contacts as the last scan read them.</summary>
    internal int Contacts => _inputs.Contacts;

    internal bool HasLink => _link != null;

    internal bool IsOnline => _link is { Online: true };

    internal bool NetworkUp => _board.NetworkUp;

    /// <summary>Whether the last scan left every pump and valve relay off.</summary>
    internal bool AtRest { get; private set; } = true;

    /// <summary>Whether the last scan left a valve's relay on.</summary>
    internal bool ValveMoving { get; private set; }

    /// <summary>Whether the cards are held in reset, so that none of their relays can be on.</summary>
    internal bool CardsInReset { get; set; }

    /// <summary>With no settings, the loops of every pump are worth showing.</summary>
    internal int PumpCount => _station.Settings is { } settings ? settings.PumpCount : Limits.MaxPumps;

    internal BoardHealth Health => _station.Health;

    /// <summary>The line by which a board tells the flashing tool what it has loaded. It holds no secret.</summary>
    public static string Report(int settingsHash, int configHash) =>
        "PumpController " + Limits.FirmwareVersion + " settings " + Hex(settingsHash) + " board " + Hex(configHash) + ".";

    /// <summary>Reads the panel, scans, writes the outputs and, only if all of that went well, feeds the watchdog.</summary>
    public int Scan()
    {
        Scan(_board.NowMs);
        return SleepMs();
    }

    /// <summary>Saves what is due, follows the clock and makes the planned reboot.</summary>
    public int Service()
    {
        _station.Service();
        long nowMs = _board.NowMs;
        if (_link == null || _link.UtcMs == 0)
        {
            long utcMs = _board.SystemUtcMs;
            _clockOffsetMs = utcMs < EarliestUtcMs ? 0 : utcMs - RealMs(nowMs);
        }

        _busyMs = nowMs >= RebootAfterMs && _activity.IsIdle() ? _busyMs : nowMs;
        if (nowMs - _busyMs >= IdleMs)
        {
            _board.Reboot();
        }

        return Limits.ScanMs;
    }

    public int PollLink()
    {
        if (_link == null)
        {
            return IdleMs;
        }

        long nowMs = RealMs(_board.NowMs);
        long elapsedMs = nowMs - _polledMs;
        _polledMs = nowMs;
        _transport!.Watch();
        long ownUtcMs = _link.UtcMs == 0 ? _board.SystemUtcMs : 0;
        _link.OwnUtcMs = ownUtcMs < EarliestUtcMs ? 0 : ownUtcMs;
        _link.Poll(elapsedMs < int.MaxValue ? (int)elapsedMs : int.MaxValue);

        // Kept as an offset, so that the scan's clock runs on while this thread waits for a broker.
        _clockOffsetMs = _link.UtcMs == 0 ? _clockOffsetMs : _link.UtcMs - nowMs;
        return Limits.ScanMs;
    }

    /// <summary>This board's <see cref="Report(int, int)"/>.</summary>
    public string Report()
    {
        int settingsHash = _reported.SettingsHash;
        _station.Describe(_reported);
        if (_report == null || _reported.SettingsHash != settingsHash)
        {
            _report = Report(_reported.SettingsHash, _config.Hash);
        }

        return _report;
    }

    /// <param name="beganMs">When this period's work began, with the sampling of the loops.</param>
    internal void Scan(long beganMs)
    {
        _board.WriteFeed(false);
        long nowMs = _board.NowMs;
        long elapsedMs = _scanMs < 0 ? Limits.ScanMs : nowMs - _scanMs;
        _scanMs = nowMs;
        _panel.Read(_inputs, _station.Settings);
        _samples.CopyTo(_inputs, nowMs);
        _inputs.UtcMs = _clockOffsetMs == 0 ? 0 : _clockOffsetMs + RealMs(nowMs);
        for (int i = 0; nowMs >= StopAfterMs && i < Limits.MaxPumps; i++)
        {
            _inputs.PumpContacts[i] &= ~(PumpContact.Hand | PumpContact.Auto);
        }

        // A station may pump on floats when a sensor fails, but not with all of them gone, unless a person chooses to.
        for (int i = 0; (_inputs.BoardAlarms & LoopBusAlarm) != 0 && i < Limits.MaxPumps; i++)
        {
            _inputs.PumpContacts[i] &= ~PumpContact.Auto;
        }

        StationOutputs outputs = _station.Outputs;
        _station.Scan(_inputs, elapsedMs < int.MaxValue ? (int)elapsedMs : int.MaxValue);
        if (CardsInReset)
        {
            _panel.NoteCardsReset();
        }

        bool feed = _panel.Write(outputs) && outputs.FeedWatchdog;
        _board.WriteFeed(feed);
        long endedMs = _board.NowMs;
        NoteMovement(outputs);
        _station.Health.NoteScan(beganMs, endedMs, feed, AtRest, _samples.TakeOldestMs(nowMs));

        // A late scan is not made up for by a burst of early ones.
        _dueMs = (beganMs - _dueMs < Limits.ScanMs / 2 ? _dueMs : beganMs) + Limits.ScanMs;
    }

    /// <summary>The time until the next scan. The other threads get a turn even if this one used up its period.</summary>
    internal int SleepMs() => IntMath.Clamp((int)(_dueMs - _board.NowMs), ShortestSleepMs, Limits.ScanMs);

    /// <summary>Sets the alarms for the scans that follow.</summary>
    internal void NoteBuses(bool cardBusStuck, bool loopBusStuck) =>
        _inputs.BoardAlarms = (cardBusStuck ? CardBusAlarm : 0) | (loopBusStuck ? LoopBusAlarm : 0)
            | (_panel.Extra is { Lost: true } && !cardBusStuck ? PanelCardAlarm : 0);

    private void NoteMovement(StationOutputs outputs)
    {
        int pumpRelays = 0;
        foreach (int relays in outputs.PumpRelays)
        {
            pumpRelays |= relays;
        }

        bool inletMoving = (outputs.Relays & (StationRelay.InletOpen | StationRelay.InletClose)) != 0;
        ValveMoving = inletMoving || (pumpRelays & (PumpRelay.ValveOpen | PumpRelay.ValveClose)) != 0;
        AtRest = !inletMoving && pumpRelays == 0;
    }

    private long RealMs(long boardMs) => _realTime == null ? boardMs : _realTime.NowMs;

    private static string Hex(int value)
    {
        char[] digits = new char[8];
        for (int i = 0; i < digits.Length; i++)
        {
            digits[i] = "0123456789abcdef"[value >> 28 - 4 * i & 15];
        }

        return new string(digits);
    }
}
