using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Sizes the gravity mains that have no bore.</summary>
internal sealed class GravityBores(Sheet sheet, FlowPlan plan)
{
    private readonly ILookup<string, Main> _leaving = sheet.System.Mains.ToLookup(main => main.From);

    private Water Water => sheet.System.Water;

    public static DesignException NoFlow(Main main) => new($"nothing says what main '{main.Name}' must carry: give it a flow, or a demand downstream");

    public void Write()
    {
        sheet.Chapter("Sizing the gravity mains", "Dimensionnement des conduites gravitaires");
        foreach (Zone zone in plan.Zones.Where(zone => !zone.IsPumped))
        {
            WaterSystem part = zone.Cut(sheet.System);
            Main[] feeds = [.. part.Mains.Where(main => plan.IsTank(main.From))];
            if (feeds is [Main feed] && part.Junctions.All(junction => part.Mains.Count(main => main.To == junction.Name) == 1))
            {
                // The main must work with its source empty and the tanks that it fills full, if the levels allow that at all.
                Tank source = part.Tank(feed.From);
                bool extremes = part.Mains.Where(main => plan.IsTank(main.To)).All(main => part.Tank(main.To).TopM < source.FloorM);
                Descend(part, feed, extremes ? source.FloorM : source.SurfaceM, extremes);
            }
            else if (part.Mains.Any(main => main.BoreM == 0))
            {
                InLoops(part);
            }
        }
    }

    private void Descend(WaterSystem part, Main main, double headM, bool extremes)
    {
        sheet.Cancellation.ThrowIfCancellationRequested();
        double flowM3PerS = plan.SizingM3PerS(main);
        if (main.BoreM == 0)
        {
            main = Size(main, flowM3PerS > 0 ? flowM3PerS : throw NoFlow(main), main.LengthM * AllowedGradient(part, main, headM, 0, extremes));
        }

        foreach (Main next in Below(main))
        {
            Descend(part, next, headM - main.HeadLossM(flowM3PerS, Water), extremes);
        }
    }

    private IEnumerable<Main> Below(Main main) => plan.IsTank(main.To) ? [] : _leaving[main.To];

    // The steepest even gradient over the unsized pipes that still serves every tank, junction and summit below.
    private double AllowedGradient(WaterSystem part, Main main, double headM, double unsizedM, bool extremes)
    {
        double lossM = main.BoreM > 0 ? main.HeadLossM(plan.SizingM3PerS(main), Water) : 0;
        double ownM = main.BoreM > 0 ? 0 : main.LengthM;
        double Allowed(double share, double levelM) => (headM - share * lossM - levelM) / (unsizedM + share * ownM);

        double endM = !plan.IsTank(main.To) ? plan.HeadNeededM(main.To) : extremes ? part.Tank(main.To).TopM : part.Tank(main.To).SurfaceM;
        double least = main.Profile.X.Zip(main.Profile.Y).Where(point => point.First > 0).Select(point => Allowed(point.First / main.LengthM, point.Second))
            .Append(Allowed(1, endM)).Min();
        foreach (Main next in Below(main))
        {
            least = Math.Min(least, AllowedGradient(part, next, headM - lossM, unsizedM + ownM, extremes));
        }

        return least;
    }

    private Main Size(Main main, double flowM3PerS, double availableM)
    {
        sheet.Topic(main.Name, $"Main {main.Name}", $"Conduite {main.Name}");
        (string, double)[] inputs =
        [
            ("flow", flowM3PerS), ("head", availableM), .. Zone.PipeInputs(main, Water), ("max_velocity", sheet.Rules.MaxVelocityMPerS),
            .. Sheet.Each("bores", sheet.Rules.BoresM.Where(_ => sheet.Rules.BoresM != Sizes.BoresM)),
        ];
        double? boreM = availableM > 0 && sheet.Aside("gravity_bore", inputs) is { } found ? found["bore"] : null;
        if (boreM is null)
        {
            sheet.Check(Verdict.Fail, "gravity_head", main.Name,
                $"No listed bore carries {flowM3PerS * 1000:0.#} l/s with the {availableM:0.##} m of head that there is, so it is sized on velocity alone.",
                $"Aucun diamètre de la liste ne porte {flowM3PerS * 1000:0.#} l/s sous la charge disponible de {availableM:0.##} m ; il est fixé d’après la seule vitesse.",
                Phrase.Of("Pump, or change the levels or the route.", "Pomper, ou revoir les cotes ou le tracé."));
        }

        return Adopt(main, boreM ?? LoopBores.ForVelocity(sheet.Rules, flowM3PerS), flowM3PerS, plan.IsTank(main.To));
    }

    private void InLoops(WaterSystem part)
    {
        var loops = new LoopBores(sheet, plan, part);
        string names = string.Join(", ", loops.Open.Select(main => main.Name));
        sheet.Note(
            $"{names}: in loops or with several sources, each main is sized for {LoopBores.VelocityMPerS} m/s or less at the peak, and then enlarged where that leaves too little head.",
            $"{names} : en réseau maillé ou à plusieurs sources, chaque conduite est prévue pour {LoopBores.VelocityMPerS} m/s au plus en pointe, puis agrandie là où la charge manque.");
        foreach ((Main main, double boreM, double flowM3PerS, bool isHeld) in loops.Size())
        {
            Adopt(main, boreM, flowM3PerS, isHeld);
        }
    }

    // A new main into a tank gets an inlet valve that holds the flow which it was sized for.
    private Main Adopt(Main main, double boreM, double flowM3PerS, bool isHeld)
    {
        main = main with { BoreM = boreM, DesignFlowM3PerS = isHeld ? flowM3PerS : main.DesignFlowM3PerS };
        sheet.System = sheet.System.With(main);
        sheet.Sized(SizedKind.Bore, main.Name,
            $"{boreM * 1000:0} mm, for {flowM3PerS * 1000:0.#} l/s by gravity", $"{boreM * 1000:0} mm, pour {flowM3PerS * 1000:0.#} l/s en gravitaire");
        return main;
    }
}
