using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>Carries messages from the transport's thread to the link's. It is bounded, so a flood costs messages and never memory.</summary>
public sealed class Inbox
{
    public const int Capacity = 16;

    private readonly InboxMessage?[] _ring = new InboxMessage?[Capacity];
    private int _first;
    private int _count;

    /// <summary>Returns false if the message was dropped, for want of room or for its size.</summary>
    public bool Post(string topic, byte[] payload, bool retained)
    {
        lock (_ring)
        {
            if (_count == Capacity || payload.Length > PayloadWriter.MaxBytes)
            {
                return false;
            }

            _ring[(_first + _count++) % Capacity] = new InboxMessage(topic, payload, retained);
            return true;
        }
    }

    internal InboxMessage? Take()
    {
        lock (_ring)
        {
            InboxMessage? message = _ring[_first];
            if (message != null)
            {
                _ring[_first] = null;
                _first = (_first + 1) % Capacity;
                _count--;
            }

            return message;
        }
    }
}

internal sealed class InboxMessage
{
    public readonly string Topic;
    public readonly byte[] Payload;
    public readonly bool Retained;

    public InboxMessage(string topic, byte[] payload, bool retained)
    {
        Topic = topic;
        Payload = payload;
        Retained = retained;
    }
}
