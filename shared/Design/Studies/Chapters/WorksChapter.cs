using PumpController.Design.Economics;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Design.Works;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Pressure classes and walls, then trenches, thrust, air valves and anodes.</summary>
internal sealed class WorksChapter(Sheet sheet, FlowPlan plan, Running running, ILookup<string, MainEnvelope> envelopes)
{
    // A class's allowance for surge, PMA over PFA.
    private const double SurgeAllowance = 1.2;

    private readonly LayingBrief _laying = sheet.Brief.Laying;

    private static Column Name => Sheet.Column("name", "Main", "Conduite");

    public void Write()
    {
        Dictionary<Main, Pressures> pressures = sheet.System.Mains.ToDictionary(main => main, PressuresOf);
        if (pressures.Count == 0)
        {
            return;
        }

        sheet.Chapter("Pressure classes and walls", "Classes de pression et épaisseurs");
        Strength(pressures);
        sheet.Chapter("Laying", "Pose des conduites");
        Trenches(pressures);
        AirValves();
        Anodes();
    }

    private static double OuterM(Main main) => main.BoreM + 2 * (main.WallM ?? 0);

    private Pressures PressuresOf(Main main)
    {
        // With its valves shut, a zone stands at its highest overflow. A station's check valves keep its sump out of that.
        (Water water, WaterSystem part) = (sheet.System.Water, plan.ZoneOf(main).Cut(sheet.System));
        double staticM = part.Tanks.Where(tank => part.Mains.Any(end => end.From == tank.Name || end.To == tank.Name))
            .Select(tank => tank.TopM).Concat(
                part.Stations.Select(station => station.Holds?.HeadM).OfType<double>()).Max();
        double steadyM = Math.Max(0, running.GradeLine(main, water).Max(point => Math.Max(point.HeadM, staticM) - point.LevelM));
        double surgeM = envelopes[main.Name].Select(envelope => new Polyline(envelope.ChainageM.Zip(envelope.HeadMaxM)))
            .SelectMany(high => high.X.Concat(main.Profile.X).Select(atM => high.At(atM) - main.Profile.At(atM))).Append(steadyM).Max();
        return new(water.PressurePa(steadyM), water.PressurePa(surgeM), _laying.TestFactor * water.PressurePa(surgeM));
    }

    private double? WallNeededM(Main main, Pressures pressures) =>
        _laying.AllowableStressPa is { } stressPa && main.Material is PipeMaterial.Steel or PipeMaterial.DuctileIron or PipeMaterial.CastIron
        ? PipeStrength.WallM(pressures.SurgePa, OuterM(main), stressPa, _laying.WeldFactor, _laying.CorrosionM)
        : null;

    private void Strength(Dictionary<Main, Pressures> all)
    {
        double ClassPa(Pressures pressures) => Sizes.AtLeastOrMade(Math.Max(pressures.SteadyPa, pressures.SurgePa / SurgeAllowance), Sizes.PressureClassesPa);
        sheet.Note(
            $"DP is the highest running or static pressure, and MDP the highest in any transient that was run. The class is the first with PN ≥ DP and {SurgeAllowance}·PN ≥ MDP.",
            $"DP est la plus forte pression en marche ou à l’arrêt, et MDP la plus forte des transitoires calculés. La classe est la première telle que PN ≥ DP et {SurgeAllowance}·PN ≥ MDP.");
        if (all.Where(item => WallNeededM(item.Key, item.Value) is not null).OrderBy(item => -WallNeededM(item.Key, item.Value))
            .ToArray() is [var (thickest, load), ..])
        {
            sheet.Topic(thickest.Name, $"Wall, worked for {thickest.Name}", $"Épaisseur : calcul détaillé pour {thickest.Name}");
            sheet.Step("wall_thickness",
                ("diameter", OuterM(thickest)), ("pressure", load.SurgePa), ("stress", _laying.AllowableStressPa!.Value), ("weld_factor", _laying.WeldFactor),
                ("corrosion", _laying.CorrosionM));
        }

        sheet.Table("mains", "Design pressures", "Pressions de calcul",
            [
                Name, Sheet.Column("design_pressure", "DP", "DP", Bar), Sheet.Column("max_design_pressure", "MDP", "MDP", Bar),
                Sheet.Column("test_pressure", "Test", "Épreuve", Bar), Sheet.Column("allowable_pressure", "Rating", "Admissible", Bar),
                Sheet.Column("pressure_class", "Class needed", "Classe requise", Bar), Sheet.Column("wall", "Wall", "Épaisseur", Mm),
                Sheet.Column("wall_required", "Wall needed", "Épaisseur requise", Mm),
            ],
            all.Select(item => (object?[])
            [
                item.Key.Name, item.Value.SteadyPa, item.Value.SurgePa, item.Value.TestPa, item.Key.AllowablePressurePa, ClassPa(item.Value), item.Key.WallM,
                WallNeededM(item.Key, item.Value),
            ]));
        foreach ((Main main, Pressures pressures) in all)
        {
            if (new[] { sheet.Rules.MaxPressurePa, main.AllowablePressurePa }.Min() is { } limitPa)
            {
                sheet.Check(Sheet.FailUnless(pressures.SteadyPa <= limitPa), "max_pressure", main.Name,
                    $"Its highest running or static pressure is {pressures.SteadyPa / 1e5:0.0} bar; the limit is {limitPa / 1e5:0.#} bar.",
                    $"Sa plus forte pression en marche ou à l’arrêt est de {pressures.SteadyPa / 1e5:0.0} bar ; la limite est de {limitPa / 1e5:0.#} bar.",
                    new($"Lay PN {ClassPa(pressures) / 1e5:0}, or break the pressure.", $"Poser du PN {ClassPa(pressures) / 1e5:0}, ou briser la charge."));
            }

            if (main.WallM is { } wallM && WallNeededM(main, pressures) is { } neededM)
            {
                sheet.Check(Sheet.FailUnless(wallM >= neededM), "wall", main.Name,
                    $"Its wall is {wallM * 1000:0.#} mm, and {pressures.SurgePa / 1e5:0.0} bar needs {neededM * 1000:0.0} mm.",
                    $"Son épaisseur est de {wallM * 1000:0.#} mm, et {pressures.SurgePa / 1e5:0.0} bar demandent {neededM * 1000:0.0} mm.",
                    Phrase.Of("Thicken it, use a stronger grade, or reduce the surge.",
                        "L’épaissir, choisir une nuance plus résistante, ou réduire le coup de bélier."));
            }
        }

        if (all.Where(item => item.Key.AllowablePressurePa is null).ToArray() is [_, ..] unrated)
        {
            string needs = string.Join(", ", unrated.Take(6).Select(item => FormattableString.Invariant($"{item.Key.Name} PN {ClassPa(item.Value) / 1e5:0}")))
                + (unrated.Length > 6 ? ", …" : "");
            sheet.Check(Verdict.Warn, "rating", sheet.System.Name,
                $"Mains with no stated rating are not checked against one. They need: {needs}.",
                $"Les conduites sans pression admissible ne sont pas vérifiées sur ce point. Il leur faut : {needs}.",
                Phrase.Of("Give each an allowable_pressure.", "Donner à chacune une allowable_pressure."));
        }
    }

    private void Trenches(Dictionary<Main, Pressures> all)
    {
        (Main largest, Pressures load) = all.MaxBy(item => Laying.ThrustN(item.Key.BoreM, item.Value.TestPa));
        sheet.Topic(largest.Name, $"Trench and thrust, worked for {largest.Name}", $"Tranchée et poussée : calcul détaillé pour {largest.Name}");
        sheet.Step("trench",
            ("diameter", OuterM(largest)), ("cover", _laying.CoverM), ("bedding", _laying.BeddingM), ("clearance", _laying.ClearanceM),
            ("wall_angle", _laying.WallAngleRad), ("length", largest.LengthM));
        sheet.Step("thrust", ("diameter", OuterM(largest)), ("pressure", load.TestPa), ("angle", Math.PI / 4));
        if (_laying.JointDeflectionRad is { } deflectionRad)
        {
            sheet.Step("joint_deflection", ("pipe_length", _laying.PipeLengthM), ("deflection", deflectionRad));
        }

        double? Cost(Main main) => sheet.Brief.Economics?.Prices.Where(price => price.IsFor(main.BoreM))
            .Select(price => (double?)Costs.Investment([(main.LengthM, price.PricePerM)])).FirstOrDefault();
        sheet.Table("mains", "Trenches, thrust at the test pressure, and cost", "Tranchées, poussées à la pression d’épreuve, et coût",
            [
                Name, Sheet.Column("trench_depth", "Depth", "Profondeur", M), Sheet.Column("trench_width", "Width", "Largeur", M),
                Sheet.Column("excavation", "Excavation", "Déblai", M3), Sheet.Column("thrust_end", "End or tee", "Fond ou té", KN),
                Sheet.Column("thrust_45", "45° bend", "Coude à 45°", KN), Sheet.Column("thrust_90", "90° bend", "Coude à 90°", KN),
                Sheet.Column("investment", "Cost", "Coût", Money),
            ],
            from item in all
            let trench = Laying.Trench(OuterM(item.Key), _laying.CoverM, _laying.BeddingM, _laying.ClearanceM, _laying.WallAngleRad, item.Key.LengthM)
            let endN = Laying.ThrustN(OuterM(item.Key), item.Value.TestPa)
            select (object?[])
                [item.Key.Name, trench.DepthM, trench.BottomWidthM, trench.VolumeM3, endN, endN * Laying.BendCoefficient(Math.PI / 4),
                    endN * Laying.BendCoefficient(Math.PI / 2), Cost(item.Key)]);
    }

    private void AirValves()
    {
        sheet.Topic("", $"Air valves and washouts", $"Ventouses et vidanges");
        foreach (Main main in sheet.System.Mains)
        {
            if (ProfileFittings.Place(main.Profile) is [_, ..] fittings)
            {
                sheet.Topic(main.Name, $"Main {main.Name}", $"Conduite {main.Name}");
                sheet.Options("line_fittings", new($"Fittings along {main.Name}", $"Équipements de {main.Name}"),
                    [Sheet.Column("fitting", "Fitting", "Équipement"), ProfileChapter.Chainage, ProfileChapter.Level],
                    fittings.Select(at => (object?[])[at.Fitting == LineFitting.AirValve ? Phrase.Of("Air valve", "Ventouse") : Phrase.Of("Washout", "Vidange"),
                        at.ChainageM, at.LevelM]));
            }

            if (main.Profile.X.Count > 2 && ProfileFittings.FlatLengthM(main.Profile) is > 0 and double flatM)
            {
                sheet.Check(Verdict.Warn, "flat_profile", main.Name,
                    $"{flatM:0} m of it slope less than 2 m/km, so air will not travel to a valve.",
                    $"{flatM:0} m ont une pente de moins de 2 m/km : l’air n’ira pas aux ventouses.",
                    Phrase.Of("Lay that part as a saw-tooth, with a change of slope every 200 to 400 m.",
                        "Poser cette partie en dents de scie, en changeant de pente tous les 200 à 400 m."));
            }
        }

        sheet.Note(
            $"An air valve goes at each summit and a washout at each dip. A main with neither needs them at its high and low ends.",
            $"On place une ventouse à chaque point haut et une vidange à chaque point bas ; à défaut, aux extrémités haute et basse.");
    }

    private void Anodes()
    {
        if (_laying.CurrentDensityAPerM2 is not { } density
            || sheet.System.Mains.Where(main => main.Material == PipeMaterial.Steel).ToArray() is not [Main first, ..] steel)
        {
            return;
        }

        sheet.Topic(first.Name, $"Cathodic protection, worked for {first.Name}", $"Protection cathodique : calcul détaillé pour {first.Name}");
        sheet.Step("anodes", ("diameter", OuterM(first)), ("length", first.LengthM), ("current_density", density), ("anode_current", _laying.AnodeCurrentA),
            ("years", _laying.AnodeYears));
        sheet.Table("mains", "Magnesium anodes for the steel mains; long mains and stray currents call for impressed current instead",
            "Anodes de magnésium des conduites en acier ; les longues conduites et les courants vagabonds demandent un courant imposé",
            [Name, Sheet.Column("protection_current", "Current", "Courant", Ampere), Sheet.Column("anodes", "Anodes", "Anodes", None),
                Sheet.Column("anode_mass", "Metal used", "Métal consommé", Kg)],
            from main in steel
            let currentA = CathodicProtection.CurrentA(OuterM(main), main.LengthM, density)
            select (object?[])[main.Name, currentA, CathodicProtection.Anodes(currentA, _laying.AnodeCurrentA).Whole,
                CathodicProtection.AnodeMassKg(currentA, _laying.AnodeYears * 365 * 86_400)]);
    }
}
