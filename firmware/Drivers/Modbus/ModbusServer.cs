using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Drivers.Modbus;

/// <summary>
/// Lets named addresses read the station over Modbus TCP. It has a thread of its own, answers one request in each turn
/// from a copy of the status, and drops a client rather than wait for it.
/// </summary>
internal sealed class ModbusServer
{
    public const int MostClients = 4;
    public const int TurnMs = 50;

    /// <summary>A client that has asked nothing for this long is dropped.</summary>
    public const int SilentMs = 120_000;

    /// <summary>So is one that takes this long over a request.</summary>
    public const int RequestMs = 3000;

    private const int IdleMs = 1000;
    private const int StatusLifeMs = 250;

    private readonly Station _station;
    private readonly IListener _listener;
    private readonly StationStatus _status = new();
    private readonly Seat[] _seats = new Seat[MostClients];
    private readonly byte[] _answer = new byte[TcpHeader.Bytes + Pdu.MostBytes];
    private int _openPort;
    private int _next;
    private long _statusStaleMs;

    public ModbusServer(Station station, IListener listener)
    {
        _station = station;
        _listener = listener;
        for (int i = 0; i < _seats.Length; i++)
        {
            _seats[i] = new Seat();
        }
    }

    /// <summary>Returns how long to sleep.</summary>
    public int Turn(long nowMs)
    {
        StationSettings? settings = _station.Settings;
        int port = settings == null ? 0 : settings.ServerPort;
        if (port != _openPort)
        {
            Close();
            _openPort = port > 0 && _listener.Open(port) ? port : 0;
        }

        if (_openPort == 0)
        {
            return IdleMs;
        }

        Admit(settings!, nowMs);
        bool answered = false;
        for (int turn = 0; turn < _seats.Length && !answered; turn++)
        {
            _next = (_next + 1) % _seats.Length;
            answered = Serve(_seats[_next], settings!, nowMs);
        }

        return TurnMs;
    }

    public void Close()
    {
        foreach (Seat seat in _seats)
        {
            seat.Give(null, 0);
        }

        _listener.Close();
        _openPort = 0;
    }

    private static bool IsNamed(IClient client, StationSettings settings)
    {
        bool named = false;
        foreach (int address in settings.ServerClients)
        {
            named |= address == client.Address;
        }

        return named;
    }

    // A master that restarts leaves its old connection open, so the one that has been quiet longest gives up its seat.
    private void Admit(StationSettings settings, long nowMs)
    {
        if (_listener.Accept() is not { } client)
        {
            return;
        }

        if (!IsNamed(client, settings))
        {
            client.Close();
            return;
        }

        Seat quietest = _seats[0];
        foreach (Seat seat in _seats)
        {
            bool quieter = seat.Client == null || quietest.Client != null && seat.AskedMs < quietest.AskedMs;
            quietest = quieter ? seat : quietest;
        }

        quietest.Give(client, nowMs);
    }

    // Returns whether it has answered a request.
    private bool Serve(Seat seat, StationSettings settings, long nowMs)
    {
        if (seat.Client is not { } client)
        {
            return false;
        }

        bool alive = IsNamed(client, settings) && seat.Gather(client, nowMs);
        bool asks = alive && seat.IsWhole;
        if (asks)
        {
            alive = client.Send(_answer, Answer(seat.Request, settings, nowMs));
            seat.Count = 0;
            seat.AskedMs = nowMs;
        }

        bool late = seat.Count > 0 ? nowMs - seat.BeganMs > RequestMs : nowMs - seat.AskedMs > SilentMs;
        if (!alive || late)
        {
            seat.Give(null, nowMs);
        }

        return asks;
    }

    // Returns the answer's length.
    private int Answer(byte[] request, StationSettings settings, long nowMs)
    {
        const int At = TcpHeader.Bytes;
        byte function = request[At];
        int first = Pdu.Word(request, At + 1);
        int count = Pdu.Word(request, At + 3);
        int refusal = function is not (Pdu.ReadHoldingRegisters or Pdu.ReadInputRegisters) ? Pdu.NoSuchFunction
            : TcpHeader.BodyBytes(request) != Pdu.HeadBytes || count is < 1 or > Pdu.MostRegisters ? Pdu.WrongValue
            : first + count > StationMap.Registers ? Pdu.NoSuchAddress
            : 0;
        int bodyBytes = refusal != 0 ? Pdu.ExceptionBytes : Pdu.DataAt + 2 * count;
        TcpHeader.Put(_answer, TcpHeader.Transaction(request), TcpHeader.Unit(request), bodyBytes);
        _answer[At] = (byte)(refusal != 0 ? function | Pdu.ExceptionFlag : function);
        _answer[At + 1] = (byte)(refusal != 0 ? refusal : 2 * count);
        if (refusal == 0)
        {
            Refresh(nowMs);
            StationMap.Read(_status, settings, first, count, _answer, At + Pdu.DataAt);
        }

        return At + bodyBytes;
    }

    private void Refresh(long nowMs)
    {
        if (nowMs >= _statusStaleMs)
        {
            _station.Describe(_status);
            _statusStaleMs = nowMs + StatusLifeMs;
        }
    }

    /// <summary>The place of one client, and as much of its request as has come.</summary>
    private sealed class Seat
    {
        public readonly byte[] Request = new byte[TcpHeader.Bytes + Pdu.MostBytes];
        public IClient? Client;
        public int Count;
        public long BeganMs;
        public long AskedMs;

        public bool IsWhole => Count > TcpHeader.Bytes && Count == TcpHeader.Bytes + TcpHeader.BodyBytes(Request);

        public void Give(IClient? client, long nowMs)
        {
            Client?.Close();
            Client = client;
            Count = 0;
            AskedMs = nowMs;
        }

        /// <summary>Returns false if the connection has ended, or does not speak Modbus.</summary>
        public bool Gather(IClient client, long nowMs)
        {
            BeganMs = Count == 0 ? nowMs : BeganMs;
            if (Count < TcpHeader.Bytes && !Fill(client, TcpHeader.Bytes))
            {
                return false;
            }

            int bodyBytes = TcpHeader.BodyBytes(Request);
            return Count < TcpHeader.Bytes
                || bodyBytes != TcpHeader.Malformed && Fill(client, TcpHeader.Bytes + bodyBytes);
        }

        private bool Fill(IClient client, int end)
        {
            int fresh = client.Receive(Request, Count, end - Count);
            Count += fresh > 0 ? fresh : 0;
            return fresh >= 0;
        }
    }
}
