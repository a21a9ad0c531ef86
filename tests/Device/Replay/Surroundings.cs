using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Device.Tests.Replay;

/// <summary>The flash and the broker of a replay. Every byte that goes to either ends up in one digest.</summary>
internal sealed class Surroundings : IFlash, ILinkTransport
{
    public byte[] HostState = new byte[0];

    private readonly string?[] _names = new string?[16];
    private readonly byte[]?[] _files = new byte[]?[16];

    public int Digest { get; private set; }

    public int Published { get; private set; }

    public bool IsConnected => true;

    public byte[]? Read(string name) => _files[IndexOf(name)];

    public void Write(string name, byte[] bytes)
    {
        int index = IndexOf(name);
        _names[index] = name;
        _files[index] = bytes;

        // A sealed file's last bytes are its checksum, and the checksum of the whole is the same for all.
        Digest = Digest * 31 + Bytes.Crc32(bytes, bytes.Length < 4 ? bytes.Length : bytes.Length - 4);
    }

    public bool Connect(string willTopic, string will, string[] topics, Inbox inbox) => inbox.Post(topics[1], HostState, true);

    public bool Publish(string topic, byte[] payload)
    {
        Published++;
        Digest = Digest * 31 + topic.Length + Bytes.Crc32(payload, payload.Length);
        return true;
    }

    public void Close() => Digest++;

    private int IndexOf(string name)
    {
        int index = 0;
        while (_names[index] != null && _names[index] != name)
        {
            index++;
        }

        return index;
    }
}
