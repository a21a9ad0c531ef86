namespace PumpController.Design.Surge.Engine;

/// <summary>A radial pump in all four quadrants. Flow v, speed α, head and torque are fractions of their best-efficiency values.</summary>
/// <remarks>
/// Suter's WH and WB, at 89 even steps of 180° + atan2(v, α). The numbers are the published default tables of the
/// centrifugal pump in ThermoSysPro 3.2 (EDF).
/// </remarks>
internal static class SuterCurves
{
    private const double StepsPerRadian = 44 / Math.PI;

    private static ReadOnlySpan<double> HeadTable =>
    [
        0.634, 0.643, 0.646, 0.640, 0.629, 0.613, 0.595, 0.575, 0.552, 0.533, 0.516, 0.505, 0.504, 0.510, 0.512, 0.522, 0.539, 0.559, 0.580,
        0.601, 0.630, 0.662, 0.692, 0.722, 0.753, 0.782, 0.808, 0.832, 0.857, 0.879, 0.904, 0.930, 0.959, 0.996, 1.027, 1.060, 1.090, 1.124,
        1.165, 1.204, 1.238, 1.258, 1.271, 1.282, 1.288, 1.281, 1.260, 1.225, 1.172, 1.107, 1.031, 0.942, 0.842, 0.733, 0.617, 0.500, 0.368,
        0.240, 0.125, 0.011, -0.102, -0.168, -0.255, -0.342, -0.423, -0.494, -0.556, -0.620, -0.655, -0.670, -0.670, -0.660, -0.655, -0.640,
        -0.600, -0.570, -0.520, -0.470, -0.430, -0.360, -0.275, -0.160, -0.040, 0.130, 0.295, 0.430, 0.550, 0.620, 0.634,
    ];

    private static ReadOnlySpan<double> TorqueTable =>
    [
        -0.684, -0.547, -0.414, -0.292, -0.187, -0.105, -0.053, -0.012, 0.042, 0.097, 0.156, 0.227, 0.300, 0.371, 0.444, 0.522, 0.596,
        0.672, 0.738, 0.763, 0.797, 0.837, 0.865, 0.883, 0.886, 0.877, 0.859, 0.838, 0.804, 0.758, 0.703, 0.645, 0.583, 0.520, 0.454, 0.408,
        0.370, 0.343, 0.331, 0.329, 0.338, 0.354, 0.372, 0.405, 0.450, 0.486, 0.520, 0.552, 0.579, 0.603, 0.616, 0.617, 0.606, 0.582, 0.546,
        0.500, 0.432, 0.360, 0.288, 0.214, 0.123, 0.037, -0.053, -0.161, -0.248, -0.314, -0.372, -0.580, -0.740, -0.880, -1.000, -1.120,
        -1.250, -1.370, -1.490, -1.590, -1.660, -1.690, -1.770, -1.650, -1.590, -1.520, -1.420, -1.320, -1.230, -1.100, -0.980, -0.820,
        -0.684,
    ];

    /// <param name="slope">The head's rate of change with flow.</param>
    public static double Head(double flow, double speed, out double slope) => Read(HeadTable, flow, speed, out slope);

    public static double Torque(double flow, double speed) => Read(TorqueTable, flow, speed, out _);

    private static double Read(ReadOnlySpan<double> table, double flow, double speed, out double slope)
    {
        double place = (Math.PI + Math.Atan2(flow, speed)) * StepsPerRadian;
        int below = Math.Clamp((int)place, 0, table.Length - 2);
        double rise = table[below + 1] - table[below];
        double value = table[below] + rise * (place - below);
        slope = rise * StepsPerRadian * speed + 2 * flow * value;
        return value * (flow * flow + speed * speed);
    }
}
