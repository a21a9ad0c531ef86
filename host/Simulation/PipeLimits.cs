using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>Checks a plant's envelopes against vapour pressure and allowable pressure.</summary>
public static class PipeLimits
{
    /// <summary>What the pumped mains, or else the gravity main, have broken since their envelopes were reset, or null.</summary>
    public static string? Breach(Plant plant, bool pumped)
    {
        foreach (Main main in plant.Site.System.Mains.Where(main => (main != plant.Site.Inlet) == pumped))
        {
            TransientMain pipe = plant.Water.Main(main.Name);
            double allowableM = main.AllowablePressurePa is { } pressurePa ? plant.Site.System.Water.HeadM(pressurePa) : double.MaxValue;
            if (pipe.HasCavitated)
            {
                return $"the water parted in main {main.Name}";
            }

            for (int i = 0; i < pipe.LevelM.Length; i++)
            {
                if (pipe.HeadMaxM[i] - pipe.LevelM[i] > allowableM)
                {
                    return FormattableString.Invariant(
                        $"main {main.Name} saw {pipe.HeadMaxM[i] - pipe.LevelM[i]:0.0} m at chainage {pipe.ChainageM[i]:0} m, above its allowable {allowableM:0.0} m");
                }
            }
        }

        return null;
    }
}
