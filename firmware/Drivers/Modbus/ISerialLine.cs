namespace PumpController.Drivers.Modbus;

/// <summary>An RS-485 line. Each call may block its own thread, and no other.</summary>
internal interface ISerialLine
{
    long NowMs { get; }

    /// <summary>Opens it, or sets it anew.</summary>
    /// <param name="parity">0 none, 1 odd, 2 even.</param>
    void Open(int baud, int parity, int stopBits);

    /// <summary>Throws away whatever has come in, then sends.</summary>
    void Send(byte[] bytes, int count);

    /// <summary>Waits for at least one byte. Returns how many it has put in the buffer, or 0 if none came.</summary>
    int Receive(byte[] buffer, int offset, int most, int timeoutMs);
}
