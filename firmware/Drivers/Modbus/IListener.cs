namespace PumpController.Drivers.Modbus;

/// <summary>A TCP port. No call to it, or to one of its clients, waits or throws.</summary>
internal interface IListener
{
    /// <summary>Returns false if the port cannot be had just now.</summary>
    bool Open(int port);

    /// <summary>The next client that waits, or null.</summary>
    IClient? Accept();

    void Close();
}

/// <summary>One TCP connection.</summary>
internal interface IClient
{
    /// <summary>Its IPv4 address, with the first number in the highest byte.</summary>
    int Address { get; }

    /// <summary>How many bytes it has put in the buffer, which may be 0, or -1 if the connection has ended.</summary>
    int Receive(byte[] buffer, int offset, int most);

    /// <summary>Returns false if they cannot all be sent at once.</summary>
    bool Send(byte[] bytes, int count);

    void Close();
}
