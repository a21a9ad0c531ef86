using PumpController.Design;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 4: the main is filled slowly. Only then has it a static pressure, to which the levels are compared.</summary>
internal sealed class Filling(Visit visit, Pumping pumping, Gauging gauging)
{
    private bool HeadLow => visit.Wire.Value(Channel.MainHead) * 1000 < visit.Settings.StaticLowMm - visit.Settings.HeadToleranceMm;

    public void Run()
    {
        Phrase filling = new("Filling the main", "Remplissage de la conduite");
        visit.Once("fill", filling, () => Fill(filling));
        Phrase levels = new("Levels against static pressure", "Niveaux et pression statique");
        visit.Once("static", levels, () => CrossCheck(levels));
    }

    private void Fill(Phrase name)
    {
        StationSettings settings = visit.Settings;
        Phrase question = visit.Design.Zone is not null
            ? new("Is the zone full, with no air at its highest hydrant?",
                "La zone est-elle pleine, sans air à sa bouche la plus haute ?")
            : new("Is the main full, with water at the far tank and no air at its air valves?",
            "La conduite est-elle pleine, l’eau arrivant au réservoir et les ventouses ne soufflant plus ?");
        bool IsFull() => visit.Ask(new(Topic.MainFull, Expected.YesOrNo, question)).IsYes;
        if (IsFull())
        {
            visit.Record(Verdict.Pass, name, new("The main was already full.", "La conduite était déjà pleine."));
            return;
        }

        int[] pumps = [.. visit.Design.Station!.StartOrder.Intersect(visit.FitPumps)];
        if (pumps.Length == 0)
        {
            throw new TestFailedException(new("No pump is fit to fill it.", "Aucune pompe n’est en état de la remplir."), Nothing);
        }

        int share = Math.Clamp((int)(1000L * settings.FillFlowMlPerS / visit.AloneMlPerS(pumps[0])), 1, 1000);
        double startS = visit.Wire.NowS;
        double mostM3PerS = 0;
        try
        {
            pumping.Permit(pumping.Throttled([pumps[0]], share) with { Fills = true });
            pumping.Test(() =>
            {
                pumping.Run(pumps[0], pumping.Zone is null ? share : 0);
                for (double endS = startS + settings.FillTimeoutS; ;)
                {
                    pumping.Watch(() => (mostM3PerS = Math.Max(mostM3PerS, visit.Wire.Value(Channel.Flow) ?? 0)) < 0 || !HeadLow, endS - visit.Wire.NowS);
                    pumping.Watch(() => false, (pumping.Zone is null ? settings.FillTailS : 0) + 10);
                    if (IsFull())
                    {
                        break;
                    }

                    if (visit.Wire.NowS > endS)
                    {
                        throw TestFailedException.By(Reason.FillFailed);
                    }
                }
            });
        }
        catch (TestFailedException)
        {
            visit.Book.Unfit.UnionWith(pumps);
            throw;
        }

        (double minutes, double mostMPerS) = ((visit.Wire.NowS - startS) / 60, mostM3PerS / visit.Design.Main.AreaM2);
        visit.Record(Verdict.Pass, name, Say($"It was filled in {minutes:0} min, at no more than {mostMPerS:0.00} m/s.",
            $"Elle a été remplie en {minutes:0} min, à {mostMPerS:0.00} m/s au plus."));
    }

    private void CrossCheck(Phrase name)
    {
        visit.Wire.Pass(visit.Settings.PeriodMs / 1000.0 + 15);
        SteadyPoint rest = gauging.Steady(false);
        (double? suctionM, double? farM) = Estimator.Offsets(visit.Known.Site, rest);
        if (!visit.FitPumps.Any())
        {
            throw new TestFailedException(new("They cannot be compared while an earlier check has failed.",
                "La comparaison est impossible tant qu’un contrôle précédent a échoué."), Nothing);
        }

        visit.Book.Points.Add(rest);
        bool differs = Compare(visit.Design.Tank.Name, suctionM, Estimator.ToleranceM(visit.Design, Channel.SuctionHead, rest.SuctionHeadM))
            | Compare(visit.Design.FarTank?.Name ?? "", farM,
                Estimator.ToleranceM(visit.Design, Channel.MainHead, rest.MainHeadM));

        // With far less air than designed, the station would hold the tests to a flow that tells little.
        bool lacksAir = visit.Known.AirM3 is { } air && air.Value < 0.8 * air.Designed && !visit.Settings.HasCompressor;
        if (differs || lacksAir)
        {
            visit.InstallKnown(new("The static head or the vessel's air is not as designed.", "La charge statique ou l’air du ballon diffère de l’étude."));
        }

        bool Compare(string tank, double? offsetM, double toleranceM)
        {
            bool off = Math.Abs(offsetM.GetValueOrDefault()) > toleranceM;
            if (offsetM is not null)
            {
                visit.Record(off ? Verdict.Warn : Verdict.Pass, name,
                    Say($"Tank {tank}: the pressure differs from the level by {offsetM:+0.00;-0.00;0.00} m; {toleranceM:0.00} m is allowed.",
                        $"Réservoir {tank} : la pression s’écarte du niveau de {offsetM:+0.00;-0.00;0.00} m, pour {toleranceM:0.00} m admis."),
                    new("Both sensors are calibrated, so the as-built file moves the tank's floor. Have it surveyed.",
                        "Les deux capteurs étant étalonnés, le fichier conforme à l’exécution déplace le radier. Faites-le relever."));
            }

            return off;
        }
    }
}
