namespace PumpController.Design.Scheduling;

/// <summary>A kind of limit. Each says what the amount of a <see cref="Breach"/> of it is.</summary>
public enum LimitKind
{
    /// <summary>The hydraulics must converge. No amount.</summary>
    Convergence,

    /// <summary>A junction's demand must be met. The demand, in m³/s.</summary>
    Supply,

    /// <summary>A tank must stay off its bottom. No amount.</summary>
    TankBottom,

    /// <summary>A node's least pressure. The shortfall, in m.</summary>
    Pressure,

    /// <summary>A pump's NPSH margin. The shortfall, in m.</summary>
    Npsh,

    /// <summary>A link's greatest flow. The excess, in m³/s.</summary>
    Yield,

    /// <summary>A running pump must deliver its least flow. The shortfall, in m³/s.</summary>
    LeastFlow,

    /// <summary>A pump must stay on its curve. The excess, in m³/s.</summary>
    CurveEnd,

    /// <summary>A pump's starts. The excess.</summary>
    Starts,

    /// <summary>A tank's reserve. The shortfall, in m.</summary>
    Reserve,

    /// <summary>A tank must stay off its top. No amount.</summary>
    TankTop,

    /// <summary>A tank's level at the end. The shortfall, in m.</summary>
    EndLevel,
}

/// <summary>A limit that a day breaks at one element.</summary>
/// <param name="TimeS">When it is first broken, from the start.</param>
/// <param name="Amount">By how much at worst, as its kind says.</param>
public sealed record Breach(LimitKind Kind, string Element, long TimeS, double Amount)
{
    /// <summary>It in a sentence, without the full stop.</summary>
    public Phrase Words => Kind switch
    {
        LimitKind.Convergence => new(
            $"the hydraulics do not converge {When}, at link '{Element}'",
            $"le calcul ne converge pas {When}, au tronçon « {Element} »"),
        LimitKind.Supply => new(
            $"junction '{Element}' does not get its demand {When}",
            $"le nœud « {Element} » ne reçoit pas sa demande {When}"),
        LimitKind.TankBottom => new(
            $"tank '{Element}' reaches its bottom {When}", $"le réservoir « {Element} » se vide {When}"),
        LimitKind.Pressure => new(
            $"node '{Element}' falls below its least pressure {When}, by up to {Amount:0.###} m",
            $"le nœud « {Element} » passe sous sa pression minimale {When}, de {Amount:0.###} m au plus"),
        LimitKind.Npsh => new(
            $"pump '{Element}' loses its NPSH margin {When}, by up to {Amount:0.###} m",
            $"la pompe « {Element} » perd sa marge de NPSH {When}, de {Amount:0.###} m au plus"),
        LimitKind.Yield => new(
            $"'{Element}' exceeds its yield or greatest flow {When}, by up to {LitresPerS:0.##} l/s",
            $"« {Element} » dépasse son débit admissible {When}, de {LitresPerS:0.##} l/s au plus"),
        LimitKind.LeastFlow => new(
            $"pump '{Element}' runs below its least flow {When}",
            $"la pompe « {Element} » tourne sous son débit minimal {When}"),
        LimitKind.CurveEnd => new(
            $"pump '{Element}' runs beyond the end of its curve {When}, by up to {LitresPerS:0.##} l/s",
            $"la pompe « {Element} » sort de sa courbe {When}, de {LitresPerS:0.##} l/s au plus"),
        LimitKind.Reserve => new(
            $"tank '{Element}' falls below its reserve {When}, by up to {Amount:0.###} m",
            $"le réservoir « {Element} » passe sous sa réserve {When}, de {Amount:0.###} m au plus"),
        LimitKind.TankTop => new(
            $"tank '{Element}' reaches its top {When}", $"le réservoir « {Element} » atteint son trop-plein {When}"),
        LimitKind.Starts => new(
            $"pump '{Element}' exceeds its limit of starts by {Amount:0}",
            $"la pompe « {Element} » dépasse sa limite de démarrages de {Amount:0}"),
        _ => new(
            $"tank '{Element}' ends the day {Amount:0.###} m too low",
            $"le réservoir « {Element} » finit la journée {Amount:0.###} m trop bas"),
    };

    private double LitresPerS => 1000 * Amount;

    private Phrase When => new(
        $"{TimeS / 3600}:{TimeS / 60 % 60:00} into the day", $"après {TimeS / 3600} h {TimeS / 60 % 60:00}");
}
