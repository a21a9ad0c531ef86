using PumpController.Design.Pumps;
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
        var text = new SystemText(file with { Path = path });
        foreach (SizedItem item in study.Sized)
        {
            Fill(text, item, file.System, study.System);
        }

        try
        {
            return text.Parse().Text;
        }
        catch (InputException refusal)
        {
            throw new InputException(path, 1,
                $"the completed file would not read here ({refusal.Errors[0].Cause})", $"write it in the folder of {file.Path}, beside the files that it names");
        }
    }

    private static string Point(PumpPoint point) => Invariant($"{{flow: {point.FlowM3PerS * 1000:G7} l/s, head: {point.HeadM:G7} m")
        + (point.Efficiency is { } efficiency ? Invariant($", efficiency: {efficiency * 100:G5} %") : "")
        + (point.NpshRequiredM is { } npshM ? Invariant($", npshr: {npshM:G5} m") : "") + "}";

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
                text.Set([.. owner, "curve"], "[]");
                text.SetList([.. owner, "curve"], pumps.Curve.Points.Select(Point));
                break;
            default:
                text.SetOrRemove(["stations", item.Name, "air_vessel"], sized.Station(item.Name).AirVessel is { } vessel ? Vessel(vessel) : null);
                break;
        }
    }
}
