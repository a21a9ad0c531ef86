using System.Diagnostics;
using System.IO.Ports;
using System.Net.Sockets;

namespace PumpController.Bench.Rig;

/// <summary>A serial line or a TCP connection to Modbus modules. After a failure it opens afresh, so that no late answer is taken for a new one.</summary>
internal sealed class ModbusLine(RigLine address, int timeoutMs) : IDisposable
{
    private IDisposable? _connection;
    private Stream? _stream;
    private ushort _transaction;
    private long _quietSince;

    /// <summary>Sends a request and returns the data of its answer.</summary>
    public byte[] Ask(byte unit, byte[] request)
    {
        try
        {
            _stream ??= Open();
            return ModbusFrames.DataOf(request, address.Host is null ? AskRtu(_stream, unit, request) : AskTcp(_stream, unit, request));
        }
        catch (Exception error) when (IsOfTheLine(error))
        {
            string why = error switch
            {
                RigException => error.Message,
                _ when _stream is null =>
                    $"it cannot be opened: {(error is OperationCanceledException ? "nothing answers there" : error.Message.TrimEnd('.'))}",
                TimeoutException or IOException { InnerException: SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock } } =>
                    $"it does not answer within {timeoutMs} ms",
                _ => "the connection was lost",
            };
            Dispose();
            throw new RigException($"unit {unit} on {address}: {why}");
        }
    }

    public void Dispose()
    {
        _connection?.Dispose();
        (_connection, _stream) = (null, null);
    }

    private static bool IsOfTheLine(Exception error) => error is RigException or IOException or TimeoutException or SocketException
        or UnauthorizedAccessException or ArgumentException or InvalidOperationException or OperationCanceledException;

    private static byte[] Read(Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private Stream Open()
    {
        if (address.Host is null)
        {
            var port = new SerialPort(address.Device, address.Baud, address.Parity) { ReadTimeout = timeoutMs, WriteTimeout = timeoutMs };
            _connection = port;
            port.Open();
            port.DiscardInBuffer();
            return port.BaseStream;
        }

        var client = new TcpClient { NoDelay = true, ReceiveTimeout = timeoutMs, SendTimeout = timeoutMs };
        _connection = client;
        using var limit = new CancellationTokenSource(Math.Max(3000, timeoutMs));
        client.ConnectAsync(address.Host, address.Port, limit.Token).AsTask().GetAwaiter().GetResult();
        return client.GetStream();
    }

    private byte[] AskTcp(Stream stream, byte unit, byte[] request)
    {
        stream.Write(ModbusFrames.ToTcp(++_transaction, unit, request));
        return Read(stream, ModbusFrames.TcpBodyBytes(_transaction, unit, Read(stream, ModbusFrames.TcpHeaderBytes)));
    }

    private byte[] AskRtu(Stream stream, byte unit, byte[] request)
    {
        // Frames are told apart by a silence of three and a half characters, and of at least 1.75 ms.
        // Windows would make a sleep of that into 16 ms, which seven modules do not have in a scan.
        double silenceMs = Math.Max(1.75, 38_500.0 / address.Baud);
        while (Stopwatch.GetElapsedTime(_quietSince).TotalMilliseconds < silenceMs)
        {
            Thread.SpinWait(100);
        }

        stream.Write(ModbusFrames.ToRtu(unit, request));
        byte[] head = Read(stream, 2);
        byte[] frame = [.. head, .. Read(stream, ModbusFrames.IsException(head[1]) ? 3 : ModbusFrames.AnswerBytes(request) + 1)];
        _quietSince = Stopwatch.GetTimestamp();
        return ModbusFrames.FromRtu(unit, frame);
    }
}
