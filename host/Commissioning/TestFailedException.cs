using PumpController.Bench.Wording;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;

namespace PumpController.Server.Commissioning;

/// <summary>A test could not be made or finished. It becomes a failed check, and the work goes on.</summary>
internal sealed class TestFailedException(Phrase what, Phrase remedy, Reason reason = Reason.None) : Exception(what.English)
{
    public Phrase What => what;

    public Phrase Remedy => remedy;

    /// <summary>The station's own reason, if it was the station that refused.</summary>
    public Reason Reason => reason;

    public static TestFailedException By(Reason reason) =>
        new(Say($"The station refused or ended the test: {Words.Of(reason)}.", $"La station a refusé ou interrompu l’essai : {Words.Of(reason)}."),
            RemedyFor(reason), reason);
}
