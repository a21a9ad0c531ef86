using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>Calls the first, second... pump at its start level, and releases it at its stop level.</summary>
internal static class LevelStages
{
    /// <summary>A low level calls pumps.</summary>
    public const int Filling = 1;

    /// <summary>A high level calls pumps.</summary>
    public const int Emptying = -1;

    /// <param name="pumps">How many were called until now.</param>
    /// <param name="sense"><see cref="Filling"/> or <see cref="Emptying"/>.</param>
    public static int Pumps(StationSettings settings, int pumps, int levelMm, int sense) =>
        Pumps(settings.StartLevelsMm, settings.StopLevelsMm, pumps, levelMm, sense);

    public static int Pumps(int[] startsMm, int[] stopsMm, int pumps, int levelMm, int sense)
    {
        while (pumps < startsMm.Length && (levelMm - startsMm[pumps]) * sense <= 0)
        {
            pumps++;
        }

        while (pumps > 0 && (levelMm - stopsMm[pumps - 1]) * sense >= 0)
        {
            pumps--;
        }

        return pumps;
    }
}
