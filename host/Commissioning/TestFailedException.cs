using PumpController.Protocol;
using static PumpController.Server.Commissioning.Saying;

namespace PumpController.Server.Commissioning;

/// <summary>A test could not be made or finished. It becomes a failed check, and the work goes on.</summary>
internal sealed class TestFailedException(Saying what, Saying remedy, Reason reason = Reason.None) : Exception(what.English)
{
    public Saying What => what;

    public Saying Remedy => remedy;

    /// <summary>The station's own reason, if it was the station that refused.</summary>
    public Reason Reason => reason;

    public static TestFailedException By(Reason reason) =>
        new(Say($"The station refused or ended the test: {Of(reason)}.", $"La station a refusé ou interrompu l’essai : {Of(reason)}."),
            RemedyFor(reason), reason);
}
