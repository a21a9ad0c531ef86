namespace PumpController.Design.Systems;

/// <summary>
/// A pressurised main that stations draw from. It is held as a <see cref="Tank"/> too wide for its level to move, whose
/// floor is where the pressure is measured and whose level is that pressure.
/// </summary>
/// <param name="MinPressureM">The least gauge pressure head to leave in it.</param>
public sealed record Supply(double MinPressureM)
{
    private const double AreaM2 = 1e9;

    /// <summary>The supply as a tank.</summary>
    /// <param name="levelM">Where its pressures are measured, above datum.</param>
    /// <param name="pressureM">Its usual gauge pressure head.</param>
    /// <param name="maxPressureM">Its highest.</param>
    public Tank AsTank(string name, double levelM, double pressureM, double maxPressureM) =>
        new(name, levelM, maxPressureM, maxPressureM * AreaM2, pressureM) { Supply = this };
}
