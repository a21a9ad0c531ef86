using System.Text.Json.Serialization;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Until">What ends it.</param>
/// <param name="LeftS">Null where time does not end it, or the host cannot tell.</param>
/// <param name="AtMost">Whether it may end sooner.</param>
internal sealed record WaitView(string Until, double? LeftS, bool AtMost);

/// <summary>A code for programs, with its text and advice for people.</summary>
internal sealed record Worded(string Code, string Text, string Action)
{
    /// <summary>Where it is a wait: what ends it, and when.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WaitView? Wait { get; init; }

    /// <summary>The same as a wait, if it is one.</summary>
    public Worded As(Hold? hold, Language language) => hold is null ? this : this with
    {
        Text = hold.What?.Text(language) ?? Text,
        Action = hold.What is null ? Action : "",
        Wait = new WaitView(hold.Until.Text(language), hold.LeftMs / 1e3, hold.AtMost),
    };

    public static Worded? Of(Reason reason, Language language) =>
        reason == Reason.None ? null : new($"{reason}", Words.Of(reason).Text(language), Words.Of(reason).Action(language));
}

/// <param name="Answered">False if the station gave no answer. The command has then expired, but may have been carried out before that.</param>
internal sealed record AnswerView(bool Accepted, bool Answered, Worded? Reason)
{
    /// <summary>For a Reset that the station carried out, wholly or in part.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ResetView? Reset { get; init; }

    public static AnswerView Of(Reason? answer, Language language) =>
        new(answer == Protocol.Reason.None, answer is not null, Worded.Of(answer ?? default, language));
}
