using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>
/// A station that can follow a plan. It is apart from <see cref="IStation"/>, which others implement.
/// </summary>
internal interface IPlannedStation
{
    /// <summary>Takes an encoded <see cref="DayPlan"/>. Returns None, or why it is refused.</summary>
    Reason OfferPlan(byte[] encoded);
}

public sealed partial class Station : IPlannedStation
{
    /// <summary>Takes an encoded <see cref="DayPlan"/>. Returns None, or why it is refused.</summary>
    public Reason OfferPlan(byte[] encoded)
    {
        DayPlan? plan = DayPlan.Decode(encoded);
        lock (_sync)
        {
            return plan == null ? Reason.CommandMalformed
                : _controller == null ? Reason.NoSettings
                : Operation.OperatorDesk.IsLocal(_controller.Readings.Contacts) ? Reason.LocalControl
                : _controller.TakePlan(plan, DayPlan.Id(encoded), _journal.UtcMs);
        }
    }
}
