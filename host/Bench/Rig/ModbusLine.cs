using System.Net.Sockets;
using PumpController.Drivers.Modbus;

namespace PumpController.Bench.Rig;

/// <summary>
/// A serial line or a TCP connection to Modbus modules. After a failure it opens afresh, so that no late answer is
/// taken for a new one.
/// </summary>
internal sealed class ModbusLine(RigLine address, int timeoutMs, int retries = 0) : IDisposable
{
    private IDisposable? _connection;
    private RtuMaster? _master;
    private NetworkStream? _stream;
    private ushort _transaction;

    /// <summary>Sends a request and returns the data of its answer.</summary>
    public byte[] Ask(byte unit, byte[] request)
    {
        try
        {
            return ModbusFrames.DataOf(request, address.Host is null ? AskRtu(unit, request) : AskTcp(unit, request));
        }
        catch (Exception error) when (IsOfTheLine(error))
        {
            string cause = error is OperationCanceledException ? "nothing answers there" : error.Message.TrimEnd('.');
            string why = error switch
            {
                RigException => error.Message,
                _ when _stream is null && _master is null => $"it cannot be opened: {cause}",
                _ when IsTimeout(error) => $"it does not answer within {timeoutMs} ms",
                _ => "the connection was lost",
            };
            Dispose();
            throw new RigException($"unit {unit} on {address}: {why}");
        }
    }

    public void Dispose()
    {
        _connection?.Dispose();
        (_connection, _stream, _master) = (null, null, null);
    }

    private static bool IsOfTheLine(Exception error) =>
        error is RigException or IOException or TimeoutException or SocketException or UnauthorizedAccessException
            or ArgumentException or InvalidOperationException or OperationCanceledException;

    private static bool IsTimeout(Exception error) => error is TimeoutException
        || error.InnerException is SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock };

    private byte[] AskRtu(byte unit, byte[] request)
    {
        if (_master is null)
        {
            var line = new HostSerialLine(address.Device!);
            _connection = line;
            line.Open(address.Baud, (int)address.Parity, address.StopBits);
            _master = new RtuMaster(line, address.Baud, timeoutMs);
        }

        return _master.Ask(unit, request, retries) switch
        {
            Reply.Silent => throw new TimeoutException(),
            Reply.Garbled => throw new RigException("its answer is damaged, or comes from another unit"),
            _ => _master.Received[_master.AnswerAt..(_master.AnswerAt + _master.AnswerBytes)],
        };
    }

    private byte[] AskTcp(byte unit, byte[] request)
    {
        for (int left = retries; ; left--)
        {
            try
            {
                return Exchange(_stream ??= Connect(), unit, request);
            }
            catch (Exception error) when (left > 0 && error is IOException or RigException)
            {
                Dispose();
            }
        }
    }

    private NetworkStream Connect()
    {
        var client = new TcpClient { NoDelay = true, ReceiveTimeout = timeoutMs, SendTimeout = timeoutMs };
        _connection = client;
        using var limit = new CancellationTokenSource(Math.Max(3000, timeoutMs));
        client.ConnectAsync(address.Host!, address.Port, limit.Token).AsTask().GetAwaiter().GetResult();
        return client.GetStream();
    }

    private byte[] Exchange(NetworkStream stream, byte unit, byte[] request)
    {
        byte[] header = new byte[TcpHeader.Bytes];
        TcpHeader.Put(header, ++_transaction, unit, request.Length);
        stream.Write([.. header, .. request]);
        stream.ReadExactly(header);
        int length = TcpHeader.BodyBytes(header);
        if (length == TcpHeader.Malformed || TcpHeader.Transaction(header) != _transaction
            || TcpHeader.Unit(header) != unit)
        {
            throw new RigException("its answer is not Modbus TCP, or belongs to another request");
        }

        byte[] answer = new byte[length];
        stream.ReadExactly(answer);
        return answer;
    }
}
