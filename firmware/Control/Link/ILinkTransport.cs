namespace PumpController.Control.Link;

/// <summary>One MQTT client, used only from the link's thread. It never reconnects by itself, and never throws.</summary>
public interface ILinkTransport
{
    /// <summary>False once the connection has closed, or its keep-alive has gone unanswered.</summary>
    bool IsConnected { get; }

    /// <summary>
    /// Connects with a clean session and that will (QoS 1, not retained), subscribes to the topics at QoS 1, and from then on
    /// posts what arrives to the inbox. It may block. Returns false if any of that fails, or if now is no time to try.
    /// </summary>
    bool Connect(string willTopic, string will, string[] topics, Inbox inbox);

    /// <summary>Sends at QoS 0, not retained. Returns false if the queue is full or the connection is gone.</summary>
    bool Publish(string topic, byte[] payload);

    /// <summary>Ends the connection, if there is one, and frees what it held.</summary>
    void Close();
}
