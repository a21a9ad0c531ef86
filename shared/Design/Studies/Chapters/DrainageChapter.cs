using PumpController.Design.Catalogue;
using PumpController.Design.Demand;
using PumpController.Design.Drainage;
using PumpController.Design.Numerics;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Storm ditches, the channel and the foul sewers.</summary>
internal sealed class DrainageChapter(Sheet sheet)
{
    private static Column Slope => Sheet.Column("slope", "Slope", "Pente", MPerKm);

    private static Column Flow => Sheet.Column("flow", "Flow", "Débit", LPerS);

    private static Column Velocity => Sheet.Column("velocity", "Velocity", "Vitesse", MPerS);

    public void Write()
    {
        DrainageBrief brief = sheet.Brief.Drainage;
        sheet.Chapter("Storm ditches", "Fossés d’eaux pluviales");
        ILookup<string?, double> outfalls = (brief.Storm is { Ditches.Count: > 0 } storm ? Ditches(storm) : [])
            .ToLookup(ditch => ditch.To, ditch => ditch.FlowM3PerS);
        sheet.Chapter("Channel", "Canal");
        if (brief.Channel is { } channel)
        {
            Channel(channel, outfalls);
        }

        sheet.Chapter("Foul sewers", "Collecteurs d’eaux usées");
        if (brief.Sewers is { Reaches.Count: > 0 } sewers)
        {
            Sewers(sewers);
        }
    }

    private static IReadOnlyList<double> Accumulate(IEnumerable<(string Name, string? Next, double Own)> items)
    {
        var all = items.ToArray();
        Dictionary<string, int> index = all.Index().ToDictionary(item => item.Item.Name, item => item.Index);
        return Tally.DownTree([.. all.Select(item => (item.Own, item.Next is null ? -1 : index.GetValueOrDefault(item.Next, -1)))]);
    }

    private static (string, double)[] Inputs(Trapezoid section, double flowM3PerS) =>
        [("flow", flowM3PerS), ("bed", section.BedM), ("side_slope", section.SideSlope)];

    private (string? To, double FlowM3PerS)[] Ditches(StormBrief storm)
    {
        IReadOnlyList<double> areasM2 = Accumulate(storm.Ditches.Select(ditch => (ditch.Name, ditch.DrainsTo, ditch.AreaM2)));
        double rainMPerS = sheet.Step("rainfall", ("duration", storm.DurationS), ("coefficient", storm.RainMPerS),
            ("exponent", storm.RainExponent))["intensity"];
        var solved = storm.Ditches.Zip(areasM2, (ditch, areaM2) =>
        {
            double flowM3PerS = StormFlow.RationalM3PerS(storm.Runoff, rainMPerS, areaM2);
            double depthM = flowM3PerS > 0 ? storm.Section.NormalDepthM(flowM3PerS, ditch.Slope, storm.Strickler) : 0;
            return (Ditch: ditch, AreaM2: areaM2, Flow: flowM3PerS, DepthM: depthM, Velocity: depthM > 0 ? storm.Section.VelocityMPerS(flowM3PerS, depthM) : 0);
        }).ToArray();
        var largest = solved.MaxBy(item => item.Flow);
        sheet.Topic(largest.Ditch.Name, $"Worked for ditch {largest.Ditch.Name}", $"Calcul détaillé pour le fossé {largest.Ditch.Name}");
        sheet.Step("rational", ("area", largest.AreaM2), ("runoff", storm.Runoff), ("intensity", rainMPerS));
        sheet.Aside("normal_depth", [.. Inputs(storm.Section, largest.Flow), ("slope", largest.Ditch.Slope), ("strickler", storm.Strickler)]);
        sheet.Table("ditches", "Ditches in the design storm", "Fossés sous la pluie de projet",
            [
                Sheet.Column("name", "Ditch", "Fossé"), Sheet.Column("area", "Area drained", "Surface drainée", Ha), Slope, Flow,
                Sheet.Column("depth", "Normal depth", "Tirant d’eau", M), Sheet.Column("depth_built", "Built for", "Prévu pour", M), Velocity,
            ],
            solved.Select(item => (object?[])[item.Ditch.Name, item.AreaM2, item.Ditch.Slope, item.Flow, item.DepthM, item.Ditch.DepthM, item.Velocity]));
        foreach (var item in solved.OrderByDescending(item => item.Velocity).Where((item, i) => i == 0 || item.Velocity > storm.MaxVelocityMPerS))
        {
            sheet.Check(Sheet.FailUnless(item.Velocity <= storm.MaxVelocityMPerS), "ditch_velocity", item.Ditch.Name,
                $"The ditch runs at {item.Velocity:0.00} m/s; the limit is {storm.MaxVelocityMPerS} m/s.",
                $"La vitesse du fossé est de {item.Velocity:0.00} m/s ; la limite est de {storm.MaxVelocityMPerS} m/s.",
                Phrase.Of("Ease its slope with drops.", "Adoucir sa pente par des chutes."));
        }

        foreach (var item in solved.Where(item => item.Ditch.DepthM is not null))
        {
            sheet.Check(Sheet.Supplied(item.Ditch.DepthM!.Value, item.DepthM), "ditch_depth", item.Ditch.Name,
                $"The ditch is built for {item.Ditch.DepthM:0.00} m of water, and runs {item.DepthM:0.00} m deep.",
                $"Le fossé est prévu pour {item.Ditch.DepthM:0.00} m d’eau, et en porte {item.DepthM:0.00} m.",
                Phrase.Of("Deepen it, and add a freeboard.", "L’approfondir, et ajouter une revanche."));
        }

        return [.. solved.Select(item => (item.Ditch.DrainsTo, item.Flow))];
    }

    private void Channel(ChannelBrief channel, ILookup<string?, double> outfalls)
    {
        List<object?[]> rows = [];
        double stormM3PerS = channel.InflowM3PerS;
        foreach (ChannelReach reach in channel.Reaches)
        {
            stormM3PerS += outfalls[reach.Name].Sum();
            (double slope, double neededM3PerS) = (reach.FallM / reach.LengthM, Math.Max(stormM3PerS, channel.FloodM3PerS ?? 0));
            double flowM3PerS = reach.FlowM3PerS ?? neededM3PerS;
            Require.That(flowM3PerS > 0, $"nothing flows in reach '{reach.Name}' of the channel: give it a flow, or give the channel an inflow or a flood");
            sheet.Topic(reach.Name, $"Reach {reach.Name}", $"Bief {reach.Name}");
            Calculation normal = sheet.Step("normal_depth", [.. Inputs(channel.Section, flowM3PerS), ("slope", slope), ("strickler", channel.Strickler)]);
            double criticalM = sheet.Step("critical_depth", Inputs(channel.Section, flowM3PerS))["depth"];
            double? neededM = neededM3PerS > 0 ? channel.Section.NormalDepthM(neededM3PerS, slope, channel.Strickler) : null;
            double builtM = reach.DepthM ?? normal["depth"];
            double capacityM3PerS = channel.Section.FlowM3PerS(builtM, slope, channel.Strickler);
            if (neededM is not null)
            {
                Verdict verdict = Sheet.Supplied(capacityM3PerS, neededM3PerS);
                Phrase state = verdict == Verdict.Pass ? Phrase.Of("suffices", "suffit") : Phrase.Of("is undersized", "est sous-dimensionné");
                sheet.Check(verdict, "channel_capacity", reach.Name,
                    $"The channel {state}: it carries {capacityM3PerS:0.##} m³/s at {builtM:0.00} m deep, and must pass {neededM3PerS:0.##} m³/s.",
                    $"Le canal {state} : il porte {capacityM3PerS:0.##} m³/s sous {builtM:0.00} m d’eau, et doit passer {neededM3PerS:0.##} m³/s.",
                    new($"Line it for {neededM:0.00} m of water, and add a freeboard.", $"Le revêtir pour {neededM:0.00} m d’eau, et ajouter une revanche."));
            }

            if (reach.PlateM is { } plateM)
            {
                sheet.Step("plate_spacing", ("fall", reach.FallM), ("length", reach.LengthM), ("height", plateM));
                Calculation weir = sheet.Step("plate_weir", ("flow", flowM3PerS), ("critical_depth", criticalM), ("height", plateM));
                sheet.Check(Sheet.WarnUnless(weir.Warnings.Count == 0), "plate_weir", reach.Name,
                    $"Its plates' weir coefficient comes to {weir["mu"]:0.00}; real weirs stay below {RegulatingPlates.MaxRealCoefficient}.",
                    $"Le coefficient de ses plaques vaut {weir["mu"]:0.00} ; celui d’un déversoir réel reste sous {RegulatingPlates.MaxRealCoefficient}.",
                    Phrase.Of("Size the crest with a measured coefficient.", "Dimensionner la crête avec un coefficient mesuré."));
            }

            rows.Add([reach.Name, slope, flowM3PerS, normal["depth"], criticalM, normal["velocity"], stormM3PerS, channel.FloodM3PerS, neededM]);
        }

        sheet.Table("channel", "The channel", "Le canal",
            [
                Sheet.Column("name", "Reach", "Bief"), Slope, Sheet.Column("flow", "Built for", "Prévu pour", M3PerS),
                Sheet.Column("depth", "Normal depth", "Tirant normal", M), Sheet.Column("critical_depth", "Critical depth", "Tirant critique", M), Velocity,
                Sheet.Column("storm", "Storm", "Orage", M3PerS), Sheet.Column("flood", "Flood", "Crue", M3PerS),
                Sheet.Column("depth_required", "Depth needed", "Tirant requis", M),
            ],
            rows);
    }

    private void Sewers(SewerBrief brief)
    {
        double SewageM3PerS(double areaM2) =>
            Sewer.WastewaterM3PerS(WaterDemand.Flows(areaM2, brief.AllowanceMPerS, brief.PeakFactor).PeakM3PerS, brief.ReturnShare);
        IReadOnlyList<double> flows = Accumulate(brief.Reaches.Select(reach => (reach.Name, reach.DrainsTo, reach.InflowM3PerS + SewageM3PerS(reach.AreaM2))));
        List<object?[]> rows = [];
        sheet.Step("wastewater", ("area", brief.Reaches.Sum(reach => reach.AreaM2)), ("allowance", brief.AllowanceMPerS), ("peak_factor", brief.PeakFactor),
            ("returned", brief.ReturnShare));
        foreach ((SewerReach reach, double flowM3PerS) in brief.Reaches.Zip(flows))
        {
            // The full flow goes as the bore to the power 8/3.
            double enoughM = Sizes.AtLeastOrMade(Math.Max(brief.MinBoreM,
                Math.Pow(flowM3PerS / Sewer.ByManning(1, reach.Slope, brief.Strickler).FullFlowM3PerS, 3.0 / 8)), Sizes.BoresM);
            Sewer sewer = Sewer.ByManning(reach.BoreM ?? enoughM, reach.Slope, brief.Strickler);
            SewerFlow? part = flowM3PerS <= sewer.FullFlowM3PerS ? sewer.Carrying(flowM3PerS) : null;
            (double cleansing, bool clean) = Sewer.SelfCleansing(sewer.FullVelocityMPerS, requiredMPerS: brief.MinVelocityMPerS);
            if (rows.Count == 0)
            {
                sheet.Topic(reach.Name, $"Worked for sewer {reach.Name}", $"Calcul détaillé pour le collecteur {reach.Name}");
                sheet.Aside("sewer", ("bore", sewer.BoreM), ("slope", reach.Slope), ("strickler", brief.Strickler), ("flow", flowM3PerS));
                sheet.Step("self_cleansing", ("full_velocity", sewer.FullVelocityMPerS), ("min_velocity", brief.MinVelocityMPerS));
            }

            rows.Add([reach.Name, sewer.BoreM, reach.Slope, flowM3PerS, sewer.FullFlowM3PerS, part?.DepthShare, part?.VelocityMPerS, cleansing]);
            Phrase state = part is null ? Phrase.Of("surcharges", "est en charge") : Phrase.Of("runs free", "coule à surface libre");
            sheet.Check(Sheet.FailUnless(part is not null), "sewer_capacity", reach.Name,
                $"The sewer {state}: it takes {flowM3PerS * 1000:0.#} l/s, and carries {sewer.FullFlowM3PerS * 1000:0.#} l/s when full.",
                $"Le collecteur {state} : il reçoit {flowM3PerS * 1000:0.#} l/s, et porte {sewer.FullFlowM3PerS * 1000:0.#} l/s à pleine section.",
                new($"Lay {enoughM * 1000:0} mm.", $"Poser du {enoughM * 1000:0} mm."));
            double tankM3 = Sewer.FlushingTank(sewer.BoreM, 100).BuiltM3;
            sheet.Check(Sheet.WarnUnless(clean), "self_cleansing", reach.Name,
                $"At a tenth of its full flow it runs at {cleansing:0.00} m/s; {brief.MinVelocityMPerS} m/s keeps it clean.",
                $"Au dixième du plein débit, la vitesse est de {cleansing:0.00} m/s ; l’autocurage demande {brief.MinVelocityMPerS} m/s.",
                new($"Steepen it, or flush each 100 m with {tankM3:0.0#} m³.", $"Augmenter sa pente, ou chasser {tankM3:0.0#} m³ tous les 100 m."));
            if (sewer.BoreM < brief.MinBoreM || reach.Slope < brief.MinSlope)
            {
                sheet.Check(Verdict.Warn, "sewer_minimum", reach.Name,
                    $"It is below the least bore of {brief.MinBoreM * 1000:0} mm or the least slope of {brief.MinSlope * 1000:0.#} m/km.",
                    $"Il est sous le diamètre minimal de {brief.MinBoreM * 1000:0} mm ou la pente minimale de {brief.MinSlope * 1000:0.#} m/km.");
            }
        }

        sheet.Table("sewers", "Sewers at the peak; a blank depth means surcharge", "Collecteurs en pointe ; un remplissage vide signale une mise en charge",
            [
                Sheet.Column("name", "Sewer", "Collecteur"), Sheet.Column("bore", "Bore", "Diamètre", Mm), Slope, Flow,
                Sheet.Column("full_flow", "Full flow", "Plein débit", LPerS), Sheet.Column("depth_share", "Depth", "Remplissage", Percent), Velocity,
                Sheet.Column("cleansing_velocity", "At a tenth", "Au dixième", MPerS),
            ],
            rows);
    }
}
