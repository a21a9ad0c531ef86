using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Api;

/// <summary>A code for programs, with its text and advice for people.</summary>
internal sealed record Worded(string Code, string Text, string Action)
{
    public static Worded? Of(Reason reason, Language language) =>
        reason == Reason.None ? null : new($"{reason}", Words.Of(reason).Text(language), Words.Of(reason).Action(language));
}

/// <param name="Answered">False if the station gave no answer. The command has then expired, but may have been carried out before that.</param>
internal sealed record AnswerView(bool Accepted, bool Answered, Worded? Reason)
{
    public static AnswerView Of(Reason? answer, Language language) =>
        new(answer == Protocol.Reason.None, answer is not null, Worded.Of(answer ?? default, language));
}
