using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>What a question is about. A person needs only its text; a simulated technician needs this.</summary>
internal enum Topic
{
    /// <summary>Bring the contact Bit, of pump Index or of the station, to the state Value.</summary>
    SetContact,

    /// <summary>Be ready to watch a relay.</summary>
    Watch,

    /// <summary>Did the station relay Bit change over?</summary>
    SawRelay,
    SawContactorDrop,
    PressReset,

    /// <summary>The surveyed level of the transducer of channel Index.</summary>
    Survey,

    /// <summary>Apply a reference near Value to channel Index, and say what it is.</summary>
    Reference,
    Restore,

    /// <summary>Put the named Defect right, on pump or channel Index.</summary>
    Mend,
    SawRotation,
    MainFull,

    /// <summary>What a gauge between pump Index and its valve reads.</summary>
    Gauge,

    /// <summary>Turn the isolating valve of pump Index until it passes the share Value of its flow.</summary>
    HandValve,

    /// <summary>Let a closed zone draw the flow Value.</summary>
    Draw,

    /// <summary>Remove what makes the station refuse.</summary>
    Remedy,
    Install,

    /// <summary>Make a step that failed on an earlier visit again?</summary>
    GoBack,
}

internal enum Expected
{
    /// <summary>Word that it is done.</summary>
    Done,
    YesOrNo,
    Number,
}

internal sealed record Question(Topic Topic, Expected Expected, Phrase Text)
{
    public int Index { get; init; } = -1;

    public int Bit { get; init; }

    /// <summary>Where a number is expected, the one suggested.</summary>
    public double Value { get; init; }

    public string Unit { get; init; } = "";

    public double OverS { get; init; }

    public Defect Defect { get; init; }

    public Reason Reason { get; init; }

    /// <summary>What installing would change.</summary>
    public IReadOnlyList<SettingChange> Changes { get; init; } = [];

    /// <summary>Whether a number is near enough to the suggested one not to be a slip of the finger or of the unit.</summary>
    public bool Allows(double value) => Math.Abs(value - Value) <= (Topic == Topic.Survey ? 20 : Math.Max(2, 0.5 * Math.Abs(Value)));
}

internal enum Reply
{
    Yes,
    No,

    /// <summary>It cannot be done or seen. The report says so.</summary>
    Skip,
}

internal readonly record struct Answer(Reply Reply, double Value = 0)
{
    public bool IsYes => Reply == Reply.Yes;
}

/// <summary>The person at the panel: at a terminal, on the host's pages, or simulated.</summary>
internal interface ITechnician
{
    /// <summary>Must return at once, since the station has to be kept in its mode while the answer is awaited.</summary>
    Task<Answer> AskAsync(Question question);

    void Begin(Stage stage);

    /// <summary>Says what is going on during a wait.</summary>
    void Note(Phrase activity);

    void Show(Finding finding);
}
