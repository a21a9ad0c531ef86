using PumpController.Bench;
using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Drivers.Modbus;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>
/// Somebody at a simulated station, who can work its panel and its instruments and can watch its relays.
/// </summary>
internal interface IAttendant
{
    /// <summary>Is called before each scan, with what the terminals are about to carry.</summary>
    void Touch(StationInputs terminals);

    void Observe(StationOutputs outputs);
}

/// <summary>
/// A plant under a whole simulated controller, with a real link to a broker. As on a board, <see cref="Step"/> has
/// one thread and <see cref="PollLink"/> another.
/// </summary>
internal sealed class VirtualStation
{
    private const int BootMs = 2000;

    // How far the plant may run ahead of its last report, and of the host's last word.
    private const int ReportWithinMs = 10_000;
    private const int TestReportWithinMs = 1000;
    private const int RelayWithinMs = 20_000;
    private const int TestCommandWithinMs = 8000;

    private static readonly StationOutputs AllOff = new();

    private readonly IFlash _flash;
    private readonly BoardConfig _config;
    private readonly HostWatch _host;
    private readonly SimulatedBus _bus;
    private readonly StationInputs _field = new();
    private readonly StationStatus _status = new();
    private volatile VirtualBoard? _board;
    private VirtualBoard? _linked;
    private ModbusServer? _server;
    private volatile bool _connected;
    private volatile bool _commissioning;
    private long _plantMs;
    private long _polledMs;
    private long _bootedMs;

    public VirtualStation(Plant plant, IFlash flash, BoardConfig config, ILinkTransport transport)
    {
        (Plant, _flash, _config) = (plant, flash, config);
        _host = new HostWatch(transport);
        _bus = new SimulatedBus(plant);
        _board = new VirtualBoard(flash, config, _host);
    }

    public string Name => Plant.Site.Name;

    public Plant Plant { get; }

    public IAttendant? Attendant { get; set; }

    /// <summary>The station whose Accepting relay is wired to this one's interlock, if any.</summary>
    public VirtualStation? Next { get; set; }

    public StationOutputs Outputs { get; private set; } = AllOff;

    /// <summary>The rows of its display, or null without one.</summary>
    public IReadOnlyList<string>? Screen => _board?.Screen;

    /// <summary>Whether running on faster than real time would leave its link or its host behind.</summary>
    public bool IsAheadOfHost
    {
        get
        {
            long unreportedMs = _plantMs - Volatile.Read(ref _polledMs);
            bool aheadOfTest = unreportedMs >= TestReportWithinMs
                || _host.CommandIsLate(_plantMs - TestCommandWithinMs);
            return _connected && (_commissioning && aheadOfTest
                || unreportedMs >= ReportWithinMs
                || _host.RelayIsLate(_plantMs - RelayWithinMs));
        }
    }

    /// <summary>Lets one scan pass.</summary>
    /// <param name="speed">How much faster than real time it runs.</param>
    public void Step(double speed = 1)
    {
        Plant.Read(_field);
        if (Next is not null && (Next.Outputs.Relays & StationRelay.Accepting) == 0)
        {
            _field.Contacts &= ~StationContact.DownstreamReady;
        }

        Attendant?.Touch(_field);
        ResetIfDue();
        if (_board is { } board)
        {
            _bus.Run(board.Runtime.Firmware, _field);
        }

        Outputs = _board?.Exchange(_field, speed) ?? AllOff;
        Attendant?.Observe(Outputs);
        Plant.Advance(Outputs);
        Volatile.Write(ref _plantMs, _plantMs + Limits.ScanMs);
    }

    /// <summary>It blocks while a connection is being tried.</summary>
    /// <param name="reportMs">How often, in real time, the station looks for changes to report.</param>
    public void PollLink(int reportMs)
    {
        VirtualBoard? board = _board;
        if (board != _linked)
        {
            CloseLink();
            _linked = board;
        }

        long plantMs = Volatile.Read(ref _plantMs);
        if (board is not null)
        {
            _connected = _host.IsConnected;
            _host.Deliver(plantMs);
            board.Runtime.LinkOptions.ReportMs = reportMs;
            board.Runtime.PollLink();
            _server ??= new ModbusServer(board.Runtime.Firmware, new LoopbackListener());
            _server.Turn(Environment.TickCount64);
            board.Runtime.Station.Describe(_status);
            _commissioning = _status.Commissioning;
        }

        Volatile.Write(ref _polledMs, plantMs);
    }

    /// <summary>Drops the connection as a reset does, so that the broker publishes the station's will.</summary>
    public void CloseLink()
    {
        _connected = false;
        _host.Close();
        _server?.Close();
        _server = null;
    }

    private void ResetIfDue()
    {
        if (_board is { MustReset: true })
        {
            _board = null;
            _bootedMs = _plantMs + BootMs;
        }
        else if (_board is null && _plantMs >= _bootedMs)
        {
            _board = new VirtualBoard(_flash, _config, _host);
        }
    }
}
