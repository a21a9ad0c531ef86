namespace PumpController.Design;

/// <summary>Fresh water at a temperature from 0 to 100 °C.</summary>
public sealed record Water
{
    /// <summary>Works out the properties at a temperature.</summary>
    public Water(double temperatureC)
    {
        double t = TemperatureC = Require.InRange(temperatureC, 0, 100, "water temperature in °C");
        DensityKgPerM3 = 1000 * (1 - (t + 288.9414) / (508_929.2 * (t + 68.12963)) * (t - 3.9863) * (t - 3.9863));
        ViscosityM2PerS = 2.414e-5 * Math.Pow(10, 247.8 / (t + 133.15)) / DensityKgPerM3;
        VapourPressurePa = 611.21 * Math.Exp((18.678 - t / 234.5) * t / (257.14 + t));
    }

    /// <summary>Water at 20 °C.</summary>
    public static Water Standard { get; } = new(20);

    /// <summary>Its temperature.</summary>
    public double TemperatureC { get; }

    /// <summary>Density, by the Thiesen-Scheel-Diesselhorst equation: 998.2 kg/m³ at 20 °C.</summary>
    public double DensityKgPerM3 { get; }

    /// <summary>Kinematic viscosity, by a Vogel equation: 1.004e-6 m²/s at 20 °C.</summary>
    public double ViscosityM2PerS { get; }

    /// <summary>Vapour pressure, by Buck's equation: 2,338 Pa at 20 °C.</summary>
    public double VapourPressurePa { get; }

    /// <summary>Poiseuille's older formula for the viscosity, which many studies use: 1.78e-6/(1 + 0.0337·t + 0.000221·t²). Valid from 0 to 100 °C.</summary>
    /// <example>At 20 °C it gives 1.010e-6 m²/s.</example>
    public static double PoiseuilleViscosityM2PerS(double temperatureC) =>
        1.78e-6 / (1 + 0.0337 * Require.InRange(temperatureC, 0, 100) + 0.000221 * temperatureC * temperatureC);

    /// <summary>A pressure as a height of this water.</summary>
    public double HeadM(double pressurePa) => pressurePa / (DensityKgPerM3 * Physics.GravityMPerS2);

    /// <summary>A height of this water as a pressure.</summary>
    public double PressurePa(double headM) => headM * DensityKgPerM3 * Physics.GravityMPerS2;

    /// <summary>The gauge pressure head at which it boils: about -10.1 m at sea level and 20 °C.</summary>
    public double VapourGaugeHeadM(double altitudeM) => HeadM(VapourPressurePa - Physics.AtmosphericPressurePa(altitudeM));
}
