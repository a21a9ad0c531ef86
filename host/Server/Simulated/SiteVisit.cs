using PumpController.Server.Commissioning;

namespace PumpController.Server.Simulated;

/// <summary>What is being done to a simulated plant.</summary>
/// <param name="Speed">Simulated seconds to each real one, at every station.</param>
internal sealed record PlantControls(
    double Speed, bool PowerCut = false, bool StrainerBlocked = false, bool InflowCut = false);

/// <param name="Value">A switch's position, or a knob's value in its own unit.</param>
internal sealed record PanelRequest(string Control, double? Value = null);

/// <summary>
/// A question of commissioning, for the simulated technician. Sent again with its ticket, it is not done twice.
/// </summary>
internal sealed record Errand(string Ticket, Question Question);

/// <summary>All that a host can ask of a simulated site. With nothing set, it is only looked at.</summary>
internal sealed record SiteVisit(string Station, string Language)
{
    public PlantControls? Controls { get; init; }

    public PanelRequest? Work { get; init; }

    public Errand? Errand { get; init; }
}

/// <summary>The site after a visit.</summary>
/// <param name="Refused">Whether the panel has no such control, or it cannot take that value.</param>
/// <param name="Answer">The errand's, once it is done.</param>
internal sealed record SiteNews(PlantControls Controls, PanelView Panel, bool Refused, Answer? Answer);
