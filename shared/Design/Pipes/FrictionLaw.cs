using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>A way to find the friction in a full pipe. Every method that needs a head loss takes one.</summary>
public abstract record FrictionLaw
{
    /// <summary>The head lost in each metre, with the sign of the flow.</summary>
    public double Gradient(double flowM3PerS, double boreM) =>
        Finite(flowM3PerS) == 0 ? 0 * Positive(boreM) : Math.Sign(flowM3PerS) * Finite(ForwardGradient(Math.Abs(flowM3PerS), Positive(boreM)), "the gradient");

    /// <summary>The gradient for a flow and a bore that are above zero.</summary>
    protected abstract double ForwardGradient(double flowM3PerS, double boreM);
}

/// <summary>The formula for the Darcy factor.</summary>
public enum DarcyFormula
{
    /// <summary>See <see cref="Friction.Factor"/>.</summary>
    Colebrook,

    /// <summary>See <see cref="Friction.Nikuradse"/>.</summary>
    Nikuradse,

    /// <summary>See <see cref="Friction.SwameeJain"/>.</summary>
    SwameeJain,
}

/// <summary>Darcy and Weisbach: J = f·V²/(2g·D). Valid for any Newtonian liquid.</summary>
/// <example>53 l/s in 250 mm, 0.4 mm rough, has f = 0.02287 and loses 5.44 m/km.</example>
public sealed record DarcyLaw(double RoughnessM, double ViscosityM2PerS = 1e-6, DarcyFormula Formula = DarcyFormula.Colebrook) : FrictionLaw
{
    /// <summary>Gravity.</summary>
    public double GravityMPerS2 { get; init; } = Physics.GravityMPerS2;

    /// <summary>See <see cref="Friction.LogCoefficient"/>.</summary>
    public double LogCoefficient { get; init; } = Friction.LogCoefficient;

    /// <summary>ε/D.</summary>
    public double RelativeRoughness(double boreM) => NotNegative(RoughnessM) / Positive(boreM);

    /// <summary>The Darcy factor at a flow.</summary>
    public double Factor(double flowM3PerS, double boreM) => Formula switch
    {
        DarcyFormula.Nikuradse => Friction.Nikuradse(RelativeRoughness(boreM), LogCoefficient),
        DarcyFormula.SwameeJain => Friction.SwameeJain(PipeFlow.Reynolds(flowM3PerS, boreM, ViscosityM2PerS), RelativeRoughness(boreM)),
        _ => Friction.Factor(PipeFlow.Reynolds(flowM3PerS, boreM, ViscosityM2PerS), RelativeRoughness(boreM), LogCoefficient),
    };

    /// <inheritdoc/>
    protected override double ForwardGradient(double flowM3PerS, double boreM) =>
        Friction.DarcyLossM(Factor(flowM3PerS, boreM), 1, boreM, PipeFlow.VelocityMPerS(flowM3PerS, boreM), GravityMPerS2);
}

/// <summary>Any law of the form J = K·Q^β/D^m, in SI units. Valid only for cold water in turbulent flow.</summary>
/// <example>Iron with K = 0.001735, β = 2 and m = 5.3 loses 1.65 m/km at 1.255 m³/s in 1,100 mm (Chikh, 2011, Table IV-1).</example>
public sealed record MonomialLaw(double Coefficient, double FlowExponent, double BoreExponent) : FrictionLaw
{
    /// <summary>Hazen and Williams: J = 10.667·(Q/C)^1.852/D^4.871. Texts round the constants in several ways.</summary>
    /// <param name="c">150 for PVC, 140 for concrete and lined iron, 130 for new cast iron, and 40 to 120 for old.</param>
    /// <example>322 l/s in 600 mm with C = 130 loses 1.915 m/km.</example>
    public static MonomialLaw HazenWilliams(double c, double unitFactor = 10.667, double flowExponent = 1.852, double boreExponent = 4.871) =>
        new(Positive(unitFactor) / Math.Pow(InRange(c, 20, 200, "the Hazen-Williams C"), Positive(flowExponent)), flowExponent, Positive(boreExponent));

    /// <summary>Manning: J = 10.29·(n·Q)²/D^5.33.</summary>
    /// <param name="n">0.009 for plastic, 0.011 for steel, 0.012 for cast iron and 0.015 for brick.</param>
    /// <example>326 l/s in 600 mm with n = 0.012 loses 2.397 m/km.</example>
    public static MonomialLaw Manning(double n, double unitFactor = 10.29, double boreExponent = 5.33) =>
        new(Positive(unitFactor) * Math.Pow(InRange(n, 0.005, 0.2, "Manning's n"), 2), 2, Positive(boreExponent));

    /// <summary>Darcy-Weisbach with a factor that does not vary: J = 8f·Q²/(g·π²·D⁵).</summary>
    public static MonomialLaw FixedFactor(double frictionFactor, double gravityMPerS2 = Physics.GravityMPerS2) =>
        new(8 * Positive(frictionFactor) / (Positive(gravityMPerS2) * Math.PI * Math.PI), 2, 5);

    /// <summary>Lechapt and Calmon's fit to Colebrook for 0.1 mm of roughness, from 0.4 to 2 m/s (Dib, 2016, eq. III.21).</summary>
    public static MonomialLaw LechaptCalmonSmooth { get; } = new(1.1e-3, 1.89, 5.01);

    /// <summary>The same for 0.5 mm.</summary>
    public static MonomialLaw LechaptCalmonRough { get; } = new(1.4e-3, 1.96, 5.19);

    /// <inheritdoc/>
    protected override double ForwardGradient(double flowM3PerS, double boreM) =>
        Positive(Coefficient) * Math.Pow(flowM3PerS, InRange(FlowExponent, 1, 2.5)) / Math.Pow(boreM, InRange(BoreExponent, 4, 6.5));
}

/// <summary>Lapray's law in a full pipe: the rough gradient from the fluid-dynamic length, times <see cref="Friction.TransitionFactor"/>.</summary>
/// <example>282 l/s in 600 mm, 1 mm rough, with a transition factor of 1.03, loses 1.98 m/km.</example>
public sealed record LaprayLaw(double RoughnessM, double TransitionFactor = 1) : FrictionLaw
{
    /// <inheritdoc/>
    protected override double ForwardGradient(double flowM3PerS, double boreM) =>
        Positive(TransitionFactor) * Math.Pow(flowM3PerS / Lapray.ConveyanceM3PerS(Lapray.PipeLengthM(boreM), RoughnessM), 2);
}
