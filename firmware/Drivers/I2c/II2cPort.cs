namespace PumpController.Drivers.I2c;

/// <summary>How a transfer ended.</summary>
internal enum Transfer
{
    Done,

    /// <summary>The chip did not acknowledge. That takes no time, and says nothing against the bus.</summary>
    Refused,

    /// <summary>A line is held low. The runtime stopped every thread for a second before it gave up.</summary>
    TimedOut,
}

/// <summary>One address on an I2C bus, as the runtime offers it.</summary>
internal interface II2cPort
{
    /// <summary>Writes, and then fills the buffer if there is one. A failure leaves the buffer as it was.</summary>
    Transfer Exchange(byte[] bytes, byte[]? buffer);
}
