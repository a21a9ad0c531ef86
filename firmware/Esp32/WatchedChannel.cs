using System.Reflection;
using nanoFramework.M2Mqtt;
using PumpController.Control.Board;
using PumpController.Drivers.Link;

namespace PumpController.Esp32;

/// <summary>
/// Stands between M2Mqtt and its socket. It lets one thread write at a time, which release 5.1.212 does not see to,
/// and it pings. Each answer also makes that release free the acknowledgements that it would otherwise keep.
/// </summary>
internal sealed class WatchedChannel : IMqttNetworkChannel
{
    private readonly IMqttNetworkChannel _inner;
    private readonly IBoard _board;
    private readonly PingWatch _watch = new();

    /// <summary>Takes the place of the client's own channel, which the library offers no public way to do.</summary>
    public WatchedChannel(MqttClient client, IBoard board)
    {
        FieldInfo channel = typeof(MqttClient).GetField("_channel", BindingFlags.Instance | BindingFlags.NonPublic);
        _inner = (IMqttNetworkChannel)channel.GetValue(client);
        _board = board;
        channel.SetValue(client, this);
    }

    public bool IsSilent => _watch.IsSilent(_board.NowMs);

    public bool DataAvailable => _inner.DataAvailable;

    public bool ValidateServerCertificate
    {
        get => _inner.ValidateServerCertificate;
        set => _inner.ValidateServerCertificate = value;
    }

    public void Connect()
    {
        _inner.Connect();
        _watch.Start(_board.NowMs);
    }

    public int Send(byte[] buffer)
    {
        lock (_watch)
        {
            int sent = _inner.Send(buffer);
            if (_watch.TakePing(_board.NowMs))
            {
                _inner.Send(PingWatch.Request);
            }

            return sent;
        }
    }

    public int Receive(byte[] buffer) => Heard(buffer, _inner.Receive(buffer));

    public int Receive(byte[] buffer, int timeout) => Heard(buffer, _inner.Receive(buffer, timeout));

    public void Close() => _inner.Close();

    public void Accept() => _inner.Accept();

    private int Heard(byte[] buffer, int count)
    {
        if (count > 0)
        {
            _watch.Hear(buffer, _board.NowMs);
        }

        return count;
    }
}
