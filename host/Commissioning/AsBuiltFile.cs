using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static System.FormattableString;

namespace PumpController.Server.Commissioning;

/// <summary>Writes what differs from the design into the user's own text.</summary>
internal static class AsBuiltFile
{
    /// <summary>
    /// Whether a file is one that commissioning wrote for that station, by the line that it begins with.
    /// </summary>
    public static bool Describes(SystemFile file, string station) =>
        file.Text.Contains($"# {station} as built, measured", StringComparison.Ordinal)
        || file.Text.Contains($"# {station} as a rehearsal of", StringComparison.Ordinal);

    public static SystemFile Of(SystemFile file, StationSite design, StationSite built, bool rehearsal)
    {
        var text = new SystemText(file);
        void Put(string[] owner, string key, double? was, double? now, string unit = "", double scale = 1)
        {
            if (now is { } value && was != now)
            {
                text.Set([.. owner, key], Invariant($"{value * scale:0.######} {unit}").TrimEnd());
            }
        }

        Put([], "surge_band", design.System.SurgeBand, built.System.SurgeBand, "%", 100);

        // The head that a network holds says nothing of its tank's floor.
        bool InNetwork(Tank tank) => design.System.Mains.Any(main => main.StandsForNetwork && main.To == tank.Name);
        foreach (Tank tank in built.System.Tanks.Where(tank => tank.Aquifer is null && !InNetwork(tank)))
        {
            (string kind, string key) = tank.IsOutfall ? ("outfalls", "level")
                : tank.Supply is not null ? ("supplies", "level") : ("tanks", "floor");
            Put([kind, tank.Name], key, design.System.Tank(tank.Name).FloorM, tank.FloorM, "m");
        }

        foreach ((Main was, Main now) in design.System.Mains.Zip(built.System.Mains).Where(pair => !pair.First.StandsForNetwork))
        {
            string[] main = ["mains", now.Name];
            Put(main, "bore", was.BoreM, now.BoreM, "mm", 1000);
            Put(main, "roughness", was.RoughnessM, now.RoughnessM == was.RoughnessM ? null : Math.Round(now.RoughnessM, 7), "mm", 1000);
            Put(main, "hazen_williams", was.HazenWilliams, now.HazenWilliams);
            Put(main, "fittings", was.FittingsFraction, now.FittingsFraction == was.FittingsFraction ? null : Math.Round(now.FittingsFraction, 4), "%", 100);
            Put(main, "wave_speed", was.StatedWaveSpeedMPerS, now.StatedWaveSpeedMPerS, "m/s");
        }

        if (design.Station is { } drawn && built.Station is { } station)
        {
            string[] At(params string[] keys) => ["stations", station.Name, .. keys];

            // By default the axis follows the tank's floor, and a main's profile follows both.
            Put(At(), "axis", design.Tank.FloorM == built.Tank.FloorM ? drawn.AxisM : null, station.AxisM, "m");
            Put(At("suction"), "loss", drawn.Suction?.Loss, station.Suction?.Loss);
            foreach ((int group, (LikePumps was, LikePumps now)) in drawn.Groups.Zip(station.Groups).Index())
            {
                string[] own = [.. text.GroupPath(station.Name, group), "valve"];
                if (was.Valve != now.Valve && station.HasUnlikePumps && !text.Has(own))
                {
                    // The station's valve stays as drawn, for the other groups that have it.
                    text.Set(own, Written(was.Valve!));
                }

                string[] valve = text.Has(own) ? own : At("valve");
                if (now.Valve?.Kind != was.Valve?.Kind)
                {
                    text.Set([.. valve, "kind"], Spelling.SnakeCase(now.Valve!.Kind.ToString()));
                }

                Put(valve, "bore", was.Valve?.BoreM, now.Valve?.BoreM, "mm", 1000);
                Put(valve, "loss_open", now.Valve?.Kind == was.Valve?.Kind ? was.Valve?.LossOpen : null,
                    now.Valve?.LossOpen);
                Put(valve, "stroke", was.Valve?.StrokeS, now.Valve?.StrokeS, "s");
                if (now.Pumps.Curve != was.Pumps.Curve)
                {
                    text.SetCurve(station.Name, group, now.Pumps.Curve);
                }
            }

            Put(At("air_vessel"), "volume", drawn.AirVessel?.VolumeM3, station.AirVessel?.VolumeM3, "m3");
            Put(At("air_vessel"), "air", drawn.AirVessel == station.AirVessel ? drawn.AirVessel?.AirM3 : null, station.AirVessel?.AirM3, "m3");
            Put(At("air_vessel"), "exponent", drawn.AirVessel?.Exponent, station.AirVessel?.Exponent);
            Put(At("air_vessel", "nozzle"), "bore", drawn.AirVessel?.Nozzle?.BoreM, station.AirVessel?.Nozzle?.BoreM, "mm", 1000);
            // A range is stated from the start of the profile as the new file has it.
            double datumMovedM = text.Parse().System.Main(built.Main.Name).Profile.At(0) - built.Main.Profile.At(0);
            foreach ((int channel, LoopRange range) in built.Control.Ranges.OrderBy(range => range.Key))
            {
                (string unit, double scale) = Loop.Shown(channel);
                double less = channel == Channel.MainHead ? datumMovedM : 0;
                text.Set(At("sensors", Loop.Key(channel)!),
                    Invariant($"{{at_4ma: {(range.At4MilliA - less) * scale:0.###} {unit}, at_20ma: {(range.At20MilliA - less) * scale:0.###} {unit}}}"));
            }
        }

        text.Prepend(rehearsal
            ? $"# {design.Name} as a rehearsal of 'pumpctl commission' found it on a simulated plant. Nothing here was measured in the field."
            : $"# {design.Name} as built, measured by 'pumpctl commission'. Comments below are the design's, and may describe values that have changed.");
        return text.Parse();
    }

    private static string Written(Valve valve) =>
        Invariant($"{{kind: {Spelling.SnakeCase(valve.Kind.ToString())}, bore: {valve.BoreM * 1000:0.######} mm, ")
        + Invariant($"loss_open: {valve.LossOpen}, stroke: {valve.StrokeS} s, min_pulse: {valve.MinPulseS} s, ")
        + Invariant(
            $"min_rest: {valve.MinRestS} s, dead_time: {valve.DeadTimeS} s, starts_per_hour: {valve.StartsPerHour}}}");
}
