namespace PumpController.Device.Tests.Replay;

/// <summary>The instructions of a tape. Each is a byte, followed by its operands, little-endian.</summary>
internal static class Op
{
    /// <summary>A loop moves in steps of this much, which keeps a tape short.</summary>
    public const int StepMicroA = 40;

    /// <summary>Plus the channel. A signed byte follows: the steps that the loop moves by.</summary>
    public const int Move = 0;

    /// <summary>Plus the channel: one step up.</summary>
    public const int Up = 24;

    /// <summary>Plus the channel: one step down.</summary>
    public const int Down = 48;

    /// <summary>Plus the pump. Its contacts follow, in a byte.</summary>
    public const int PumpContacts = 72;

    /// <summary>The station's contacts follow, in four bytes.</summary>
    public const int Contacts = 80;

    /// <summary>Two bytes follow: the digest that the outputs must have after every scan from now on.</summary>
    public const int ExpectOutputs = 81;

    /// <summary>Four bytes follow: the digest of the status, and of all that has been published and written to flash.</summary>
    public const int ExpectState = 82;

    /// <summary>Two bytes of length, then settings to put in flash.</summary>
    public const int Install = 83;

    /// <summary>The same, for settings that the host offers.</summary>
    public const int Offer = 84;

    public const int Boot = 85;

    /// <summary>The link comes up, and a host with it.</summary>
    public const int Connect = 86;

    /// <summary>Plus the number of scans to run, from 1 to <see cref="MostScans"/>.</summary>
    public const int Scans = 127;

    public const int MostScans = 128;
}
