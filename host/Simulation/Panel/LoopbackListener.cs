using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using PumpController.Drivers.Modbus;

namespace PumpController.Simulation;

/// <summary>
/// A simulated board's TCP port. It is on loopback alone, so no SCADA takes a simulation for a station.
/// </summary>
internal sealed class LoopbackListener : IListener, IDisposable
{
    private Socket? _socket;

    public bool Open(int port)
    {
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { Blocking = false };
        try
        {
            _socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            _socket.Listen();
            return true;
        }
        catch (SocketException)
        {
            Close();
            return false;
        }
    }

    public IClient? Accept()
    {
        try
        {
            return _socket!.Poll(0, SelectMode.SelectRead) ? new Client(_socket.Accept()) : null;
        }
        catch (SocketException)
        {
            // The client gave up before it was let in.
            return null;
        }
    }

    public void Close()
    {
        _socket?.Dispose();
        _socket = null;
    }

    public void Dispose() => Close();

    private sealed class Client : IClient
    {
        private readonly Socket _socket;

        public Client(Socket socket)
        {
            _socket = socket;
            socket.Blocking = false;
            Address = BinaryPrimitives.ReadInt32BigEndian(
                ((IPEndPoint)socket.RemoteEndPoint!).Address.GetAddressBytes());
        }

        public int Address { get; }

        public int Receive(byte[] buffer, int offset, int most)
        {
            int count = _socket.Receive(buffer, offset, most, SocketFlags.None, out SocketError error);
            return error == SocketError.WouldBlock ? 0 : count > 0 ? count : -1;
        }

        public bool Send(byte[] bytes, int count) => _socket.Send(bytes, 0, count, SocketFlags.None, out _) == count;

        public void Close() => _socket.Dispose();
    }
}
