using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Checks a station's NPSH and setting level, or a borehole's yield and submergence.</summary>
internal sealed class SuctionCheck(Sheet sheet, Station station)
{
    private readonly Tank _tank = sheet.System.Tank(station.SuctionTank);

    public static double AvailableM(WaterSystem system, Station station, double flowM3PerS) => Suction.NpshAvailableM(
        AtmosphereM(system, station), Zone.SuctionLevelM(system, station, flowM3PerS) - station.AxisM,
        station.Suction?.HeadLossM(flowM3PerS, system.Water) ?? 0, system.Water.HeadM(system.Water.VapourPressurePa));

    /// <summary>Gives the least NPSH margin at the file's level, and the lowest water above datum that the pumps may draw to.</summary>
    /// <param name="runs">The ways that the station runs: how many pumps, their flow, and that of one of these.</param>
    public (double MarginM, double LowestM) Write((int Count, double Flow, double Each)[] runs)
    {
        (WaterSystem system, PumpCurve curve, double wantedM) = (sheet.System, station.Pumps.Curve, station.Pumps.NpshMarginM);
        (int count, double flowM3PerS, double eachM3PerS) =
            runs.MinBy(run => AvailableM(system, station, run.Flow) - curve.NpshRequiredM(run.Each));
        double requiredM = curve.NpshRequiredM(eachM3PerS);
        double marginM = AvailableM(system, station, flowM3PerS) - requiredM;
        if (_tank.Aquifer is { } aquifer)
        {
            Borehole(aquifer, runs.Max(run => run.Flow));
            return (marginM, station.AxisM + aquifer.MinSubmergenceM);
        }

        sheet.Add(new[] { ZoneChecks.OfSupply(system, station) }.OfType<Check>());
        (string, double)[] heads =
        [
            ("atmosphere", AtmosphereM(system, station)), ("suction_loss", station.Suction?.HeadLossM(flowM3PerS, system.Water) ?? 0),
            ("vapour", system.Water.HeadM(system.Water.VapourPressurePa)),
        ];
        double lowestM = _tank.FloorM + (_tank.Supply?.MinPressureM ?? 0) + (_tank.VolumeM3 > 0 ? _tank.FireReserveM3 / _tank.AreaM2 : 0);
        sheet.Step("npsh", [.. heads, ("water_above", _tank.SurfaceM - station.AxisM)]);
        double highestAxisM =
            sheet.Step("setting_level", [.. heads, ("npsh_required", requiredM), ("margin", wantedM), ("lowest_water", lowestM)])["highest_axis"];
        double stopM = Math.Max(lowestM, lowestM + station.AxisM - highestAxisM);
        Draw(count, flowM3PerS, eachM3PerS, requiredM + marginM, lowestM);

        Phrase guess = curve.HasNpsh ? Phrase.Of("", "")
            : Phrase.Of(" The curve gives no NPSH, so 3 m at best efficiency is assumed.",
                " La courbe ne donne pas le NPSH : on suppose 3 m au point optimal.");
        Phrase when = count < runs.Max(run => run.Count)
            ? new($", with {count} of the pumps running", $", avec {count} des pompes en marche")
            : Phrase.Of("", "");
        Phrase lower = new($"Set the pumps no higher than {highestAxisM:0.00} m, or enlarge the suction pipe.",
            $"Caler les pompes à {highestAxisM:0.00} m au plus, ou agrandir l’aspiration.");
        sheet.Check(marginM >= wantedM ? Verdict.Pass : curve.HasNpsh ? Verdict.Fail : Verdict.Warn, "npsh", station.Name,
            $"The NPSH margin is {marginM:0.0} m at a level of {_tank.LevelM:0.##} m{when}; {wantedM:0.##} m is wanted.{guess}",
            $"La marge de NPSH est de {marginM:0.0} m pour {_tank.LevelM:0.##} m d’eau{when} ; il faut {wantedM:0.##} m.{guess}", lower);
        if (marginM >= wantedM && stopM > lowestM)
        {
            sheet.Check(Verdict.Warn, "setting_level", station.Name,
                $"At this flow the margin is lost below a level of {stopM - _tank.FloorM:0.00} m, so the tank cannot be drawn right down.",
                $"À ce débit, la marge est perdue sous {stopM - _tank.FloorM:0.00} m d’eau : la bâche ne peut pas être vidée.",
                new($"Stop the pumps at that level, or set them no higher than {highestAxisM:0.00} m.",
                    $"Arrêter les pompes à ce niveau, ou les caler à {highestAxisM:0.00} m au plus."));
        }

        return (marginM, stopM);
    }

    private static double AtmosphereM(WaterSystem system, Station station) => system.Water.HeadM(Physics.AtmosphericPressurePa(Math.Max(-500, station.AxisM)));

    private void Borehole(Aquifer aquifer, double flowM3PerS)
    {
        (double flowL, double yieldL, double coverM) = (flowM3PerS * 1000, aquifer.YieldM3PerS * 1000, aquifer.SurfaceM(flowM3PerS) - station.AxisM);
        sheet.Check(Sheet.WarnUnless(flowL <= 1.02 * yieldL), "borehole_yield", station.Name,
            $"The pump draws {flowL:0.#} l/s from a yield of {yieldL:0.#} l/s.",
            $"La pompe prélève {flowL:0.#} l/s pour un débit d’exploitation de {yieldL:0.#} l/s.",
            Phrase.Of("Throttle it, or choose a pump with fewer stages.", "La vanner, ou choisir une pompe ayant moins d’étages."));
        sheet.Check(Sheet.FailUnless(coverM >= aquifer.MinSubmergenceM), "submergence", station.Name,
            $"{coverM:0.0} m of water stands above the pump; {aquifer.MinSubmergenceM:0.##} m is needed.",
            $"La pompe est sous {coverM:0.0} m d’eau ; il faut {aquifer.MinSubmergenceM:0.##} m.",
            new($"Hang it at {aquifer.SurfaceM(flowM3PerS) - aquifer.MinSubmergenceM:0.0} m or lower.",
                $"La descendre à la cote {aquifer.SurfaceM(flowM3PerS) - aquifer.MinSubmergenceM:0.0} m ou plus bas."));
    }

    private void Draw(int count, double flowM3PerS, double eachM3PerS, double availableM, double lowestM)
    {
        PumpCurve curve = station.Pumps.Curve;
        IEnumerable<(double, double)> Over(Func<double, double> head) =>
            Sheet.Sample(0.2 * curve.BestFlowM3PerS, Math.Max(curve.MaxFlowM3PerS, eachM3PerS), head);
        double Available(double each) => AvailableM(sheet.System, station, flowM3PerS / eachM3PerS * each);
        sheet.Add(new FigureEntry(new($"NPSH at {station.Name}, with {count} running", $"NPSH à {station.Name}, avec {count} en marche"),
            Sheet.Column("flow", "Flow of each pump", "Débit par pompe", LPerS), Sheet.Column("npsh", "NPSH", "NPSH", Head),
            [
                Sheet.Curve(CurveRole.First, "Available", "Disponible", Over(Available)),
                Sheet.Curve(CurveRole.Aside, "At the lowest water", "Au plus bas niveau", Over(each => Available(each) - _tank.SurfaceM + lowestM)),
                Sheet.Curve(CurveRole.Second, "Required", "Requis", Over(each => curve.NpshRequiredM(each))),
                Sheet.Curve(CurveRole.Limit, "With the margin", "Avec la marge", Over(each => curve.NpshRequiredM(each) + station.Pumps.NpshMarginM)),
                Sheet.Curve(CurveRole.Found, "Duty", "En service", [(eachM3PerS, availableM)]),
            ]));
    }
}
