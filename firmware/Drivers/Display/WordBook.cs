using PumpController.Protocol;

namespace PumpController.Drivers.Display;

/// <summary>The display's own words, besides those of reasons, events, steps, modes and channels.</summary>
internal enum Label
{
    NoFault,
    FirstCause,
    Alarms,
    EmergencyLeft,
    Wait,
    WaitAtMost,
    Hours,
    Starts,
    Values,
    SuctionLevel,
    Pressure,
    Flow,
    FarLevel,
    Power,
    Failed,
    Link,
    NoLink,
    NoNetwork,
    NoHost,
    Online,
    Local,
    Remote,
    Events,
    BeforeBoot,
    NoAnswer,
    DriveFault,
    Unit,
}

/// <summary>
/// The host's words in both languages, as lines ready for the display. The flashing tool writes them to the board: a
/// format, the first line of each entry as 16 bits, the lines, and a checksum.
/// </summary>
internal sealed class WordBook
{
    public const string FileName = "words.bin";
    public const int Format = 1;
    public const int Languages = 2;

    // Where each kind of entry starts. Add the number of the reason, the event, and so on.
    public const int Reasons = 0;
    public const int Advice = 128;
    public const int Events = 256;
    public const int Steps = 320;
    public const int Modes = 336;
    public const int Channels = 352;
    public const int Labels = 416;
    public const int Entries = 480;

    public const int IndexAt = 4;
    public const int LinesAt = IndexAt + 2 * (Languages * Entries + 1);

    public readonly byte[] Content;

    /// <param name="file">If it is missing or damaged, no entry has any lines.</param>
    public WordBook(byte[]? file)
    {
        bool sound = file != null && file.Length > LinesAt && Bytes.GetInt(file, 0) == Format && Bytes.IsSealed(file);
        Content = sound ? file! : new byte[LinesAt];
    }

    /// <summary>Where in <see cref="Content"/> an entry's lines begin. They end where the next entry's begin.</summary>
    public int Start(int language, int entry)
    {
        int at = IndexAt + 2 * (language * Entries + entry);
        return LinesAt + (Content[at] | Content[at + 1] << 8) * DisplayChoice.Columns;
    }
}
