using PumpController.Design.Demand;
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

    private static string Vessel(AirVessel vessel)
    {
        string?[] keys =
        [
            Invariant($"volume: {vessel.VolumeM3:G7} m3, air: {vessel.AirM3:G7} m3, surface: {vessel.SurfaceM:G7} m"),
            Invariant($"diameter: {vessel.DiameterM:G5} m, exponent: {vessel.Exponent}"),
            vessel.Nozzle is { } nozzle
                ? Invariant($"nozzle: {{bore: {nozzle.BoreM * 1000:G5} mm, loss_out: {nozzle.LossOut}, loss_in: {nozzle.LossIn}}}") : null,
            vessel.HasBladder ? "bladder: yes" : null,
            vessel.CompressorM3PerS > 0 ? Invariant($"compressor: {vessel.CompressorM3PerS * 1000:G7} l/s") : null,
        ];
        return $"{{{string.Join(", ", keys.OfType<string>())}}}";
    }

    private static void Fill(SystemText text, SizedItem item, WaterSystem given, WaterSystem sized)
    {
        switch (item.Kind)
        {
            case SizedKind.Bore:
                FillMain(text, given.Main(item.Name), sized.Main(item.Name));
                break;
            case SizedKind.Tank:
                FillTank(text, given.Tank(item.Name), sized.Tank(item.Name));
                break;
            case SizedKind.Pump:
                FillPumps(text, sized.Station(item.Name));
                break;
            default:
                text.SetOrRemove(["stations", item.Name, "air_vessel"], sized.Station(item.Name).AirVessel is { } vessel ? Vessel(vessel) : null);
                break;
        }
    }

    private static void FillMain(SystemText text, Main given, Main sized)
    {
        text.Set(["mains", sized.Name, "bore"], Invariant($"{sized.BoreM * 1000:G7} mm"));
        if (given.DesignFlowM3PerS is null && sized.DesignFlowM3PerS is { } flowM3PerS)
        {
            text.Set(["mains", sized.Name, "flow"], Invariant($"{flowM3PerS * 1000:G7} l/s"));
        }

        if (given.Valve is null && sized.Valve is { } valve)
        {
            string kind = Spelling.SnakeCase(valve.Kind.ToString());
            text.Set(["mains", sized.Name, "valve"],
                Invariant($"{{kind: {kind}, bore: {valve.BoreM * 1000:G7} mm, loss_open: {valve.LossOpen:G7}, stroke: {valve.StrokeS} s}}"));
        }
    }

    private static void FillTank(SystemText text, Tank given, Tank sized)
    {
        text.Set(["tanks", sized.Name, "volume"], Invariant($"{sized.VolumeM3:0.###} m3"));
        if (given.Pattern is null && sized.Pattern is { } assumed)
        {
            text.Set(["tanks", sized.Name, "pattern"], HourlyPattern.Standard.First(standard => standard.Value == assumed).Key);
        }
    }

    private static void FillPumps(SystemText text, Station station)
    {
        string[] owner = ["stations", station.Name, "pumps"];
        text.Set([.. owner, "duty"], Invariant($"{station.Pumps.Duty}"));
        text.Set([.. owner, "speed"], Invariant($"{station.Pumps.SpeedRpm} rpm"));
        text.SetOrRemove([.. owner, "motor"], station.Pumps.MotorPowerW is { } motorW ? Invariant($"{motorW / 1000:G7} kW") : null);
        text.SetCurve(station.Name, station.Pumps.Curve);
    }
}
