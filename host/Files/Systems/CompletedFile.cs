using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using static System.FormattableString;

namespace PumpController.Files.Systems;

/// <summary>Writes what a study sized into the user's own text, so that its comments and layout are kept.</summary>
public static class CompletedFile
{
    /// <summary>The file's text with the sizes in it, checked by reading it as if it stood at a path.</summary>
    public static string TextOf(SystemFile file, StudyResult study, string path)
    {
        var text = new SystemText(file);
        foreach (SizedItem item in study.Sized)
        {
            Fill(text, item, file.System, study.System);
        }

        try
        {
            return SystemFile.Parse(path, text.MovedTo(path)).Text;
        }
        catch (InputException refusal)
        {
            InputError first = refusal.Errors[0];
            throw new InputException(file.Path, 1, $"this does not agree with the sizes found, so no file is written: {first.Cause}", first.Fix);
        }
    }

    private static string Vessel(AirVessel vessel) =>
        Invariant($"{{volume: {vessel.VolumeM3:G7} m3, air: {vessel.AirM3:G7} m3, surface: {vessel.SurfaceM:G7} m, diameter: {vessel.DiameterM:G5} m, exponent: {vessel.Exponent}")
        + (vessel.Nozzle is { } nozzle ? Invariant($", nozzle: {{bore: {nozzle.BoreM * 1000:G5} mm, loss_out: {nozzle.LossOut}, loss_in: {nozzle.LossIn}}}") : "")
        + (vessel.HasBladder ? ", bladder: yes" : "")
        + (vessel.CompressorM3PerS > 0 ? Invariant($", compressor: {vessel.CompressorM3PerS * 1000:G7} l/s") : "") + "}";

    private static void Fill(SystemText text, SizedItem item, WaterSystem given, WaterSystem sized)
    {
        switch (item.Kind)
        {
            case SizedKind.Bore:
                Main main = sized.Main(item.Name);
                text.Set(["mains", item.Name, "bore"], Invariant($"{main.BoreM * 1000:G7} mm"));
                if (main.DesignFlowM3PerS is { } flowM3PerS && given.Main(item.Name).DesignFlowM3PerS is null)
                {
                    text.Set(["mains", item.Name, "flow"], Invariant($"{flowM3PerS * 1000:G7} l/s"));
                }

                if (main.Valve is { } valve && given.Main(item.Name).Valve is null)
                {
                    text.Set(["mains", item.Name, "valve"], Invariant(
                        $"{{kind: {Spelling.SnakeCase($"{valve.Kind}")}, bore: {valve.BoreM * 1000:G7} mm, loss_open: {valve.LossOpen:G7}, stroke: {valve.StrokeS} s}}"));
                }

                break;
            case SizedKind.Tank:
                text.Set(["tanks", item.Name, "volume"], Invariant($"{sized.Tank(item.Name).VolumeM3:0.###} m3"));
                break;
            case SizedKind.Pump:
                PumpSet pumps = sized.Station(item.Name).Pumps;
                string[] owner = ["stations", item.Name, "pumps"];
                text.Set([.. owner, "duty"], Invariant($"{pumps.Duty}"));
                text.Set([.. owner, "speed"], Invariant($"{pumps.SpeedRpm} rpm"));
                text.SetOrRemove([.. owner, "motor"], pumps.MotorPowerW is { } motorW ? Invariant($"{motorW / 1000:G7} kW") : null);
                text.SetCurve(item.Name, pumps.Curve);
                break;
            default:
                text.SetOrRemove(["stations", item.Name, "air_vessel"], sized.Station(item.Name).AirVessel is { } vessel ? Vessel(vessel) : null);
                break;
        }
    }
}
