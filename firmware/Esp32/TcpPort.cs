using System.Net;
using System.Net.Sockets;
using PumpController.Drivers.Modbus;

namespace PumpController.Esp32;

/// <summary>A TCP port. The runtime's sockets wait for ever by default, so each is polled before it is used.</summary>
internal sealed class TcpPort : IListener
{
    private const int TimeoutMs = 100;

    private Socket? _socket;

    public bool Open(int port)
    {
        try
        {
            _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            _socket.Bind(new IPEndPoint(IPAddress.Any, port));
            _socket.Listen(1);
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
        Socket? accepted = null;
        try
        {
            accepted = _socket!.Poll(0, SelectMode.SelectRead) ? _socket.Accept() : null;
            return accepted == null ? null : new Client(accepted);
        }
        catch (SocketException)
        {
            accepted?.Close();
            return null;
        }
    }

    public void Close()
    {
        _socket?.Close();
        _socket = null;
    }

    private sealed class Client : IClient
    {
        private readonly Socket _socket;

        public Client(Socket socket)
        {
            _socket = socket;
            socket.SendTimeout = socket.ReceiveTimeout = TimeoutMs;
            byte[] address = ((IPEndPoint)socket.RemoteEndPoint).Address.GetAddressBytes();
            Address = address.Length == 4 ? Pdu.Word(address, 0) << 16 | Pdu.Word(address, 2) : 0;
        }

        public int Address { get; }

        // A socket that is ready to be read and holds nothing has been closed by its peer.
        public int Receive(byte[] buffer, int offset, int most)
        {
            try
            {
                if (!_socket.Poll(0, SelectMode.SelectRead))
                {
                    return 0;
                }

                int waiting = _socket.Available;
                int count = waiting < most ? waiting : most;
                return count == 0 ? -1 : _socket.Receive(buffer, offset, count, SocketFlags.None);
            }
            catch (SocketException)
            {
                return -1;
            }
        }

        public bool Send(byte[] bytes, int count)
        {
            try
            {
                return _socket.Poll(0, SelectMode.SelectWrite)
                    && _socket.Send(bytes, 0, count, SocketFlags.None) == count;
            }
            catch (SocketException)
            {
                return false;
            }
        }

        public void Close() => _socket.Close();
    }
}
