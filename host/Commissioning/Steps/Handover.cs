using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>After the tests: the as-built file, new settings from it, the bench, the difference, the installation, and a last start and stop.</summary>
internal sealed class Handover(Visit visit, Pumping pumping, ResponseTests cycles, SystemFile file, CommissioningOptions options)
{
    private const int FailuresShown = 5;
    private const double SlowestWaveShare = 0.5;

    public Commissioned Run()
    {
        // It is cheap beside the tests, and what it concludes must be of the station as it is now.
        visit.Book.Findings.RemoveAll(finding => finding.Stage == Stage.Handover);
        visit.Book.Done.RemoveAll(test => test.StartsWith("handover", StringComparison.Ordinal));
        AsBuilt found = visit.Known;
        CompareAir(found);
        SystemFile? asBuilt = Rewrite(found.Site);
        StationPlan? plan = null;
        Phrase name = new("New settings", "Nouveaux réglages");
        visit.Once("handover", name, () =>
        {
            plan = visit.Derive(asBuilt is null ? found.Site : StationSite.Of(asBuilt, found.Site.Name));
            (plan, asBuilt) = asBuilt is null ? (plan, null) : Narrowed(found, plan, asBuilt);
            foreach (PlanCheck check in plan.Checks)
            {
                visit.Record(check.Verdict, Say($"As built: {check.Subject}", $"Station réelle : {check.Subject}"),
                    Verbatim(check.Finding), Verbatim(check.Remedy));
            }

            if (Bench(plan))
            {
                int hash = SettingsCodec.Hash(plan.Encoded);
                visit.Check(visit.Install(plan,
                    new("The settings for the station as built have passed the bench.", "Les réglages de la station réelle ont passé le banc.")), name,
                    Say($"Settings {hash:x8} are in force.", $"Les réglages {hash:x8} sont en vigueur."),
                    Say($"Settings {hash:x8} were not installed.", $"Les réglages {hash:x8} n’ont pas été installés."),
                    new("Run the command again to install them.", "Relancez la commande pour les installer."));
            }
        });
        bool installed = plan is not null && SettingsCodec.Hash(plan.Encoded) == visit.Status.SettingsHash;
        if (installed && visit.FitPumps.Any())
        {
            Phrase proof = new("Start and stop with the new settings", "Démarrage et arrêt avec les nouveaux réglages");
            visit.Once("handover proof", proof, () => cycles.Judge(proof, visit.Book.LastCycle = cycles.StartAndStop(), Verdict.Fail));
        }

        if (visit.Design.PumpCount > 0)
        {
            visit.Once("handover valves", new("Isolating valves", "Vannes d’isolement"), pumping.OpenByHand);
        }

        if (pumping.Zone is { } zone)
        {
            visit.Once("handover zone", new("The zone's consumers", "Abonnés de la zone"), zone.HandBack);
        }

        return new Commissioned(visit.Design, visit.Book, found, asBuilt, plan, plan is null ? [] : Visit.Changes(plan, visit.Designed.Settings))
        {
            Installed = installed,
            SettingsHash = visit.Status.SettingsHash,
            Firmware = visit.Wire.Firmware,
            Ended = visit.Wire.UtcNow,
            Options = options,
        };
    }

    private void CompareAir(AsBuilt found)
    {
        if (found.AirM3 is { Measured: true } air)
        {
            visit.Record(Math.Abs(air.Value / air.Designed - 1) > 0.15 ? Verdict.Warn : Verdict.Pass, new("Air in the vessel", "Air du ballon"),
                Say($"At full duty it holds {air.Value:0.###} m³; the design has {air.Designed:0.###} m³.",
                    $"À plein régime il contient {air.Value:0.###} m³ ; l’étude prévoit {air.Designed:0.###} m³."),
                new("The new settings take this as its right charge. If it is not, recharge it and commission again.",
                    "Les nouveaux réglages tiennent cette charge pour normale. Sinon, regonflez-le et recommencez."));
        }
    }

    private SystemFile? Rewrite(StationSite built)
    {
        try
        {
            return AsBuiltFile.Of(file, visit.Design, built, options.Rehearsal);
        }
        catch (InputException error)
        {
            visit.Record(Verdict.Fail, new("As-built file", "Fichier conforme à l’exécution"),
                Verbatim($"{error.Errors[0].Cause}."), Verbatim($"{error.Errors[0].Fix}."));
            return null;
        }
    }

    // The band is a share of a·V/g, so a wave that may be slower than the one kept may have a narrower band. The strokes must keep that too.
    private (StationPlan Plan, SystemFile? File) Narrowed(AsBuilt found, StationPlan plan, SystemFile asBuilt)
    {
        StationSite site = found.Site;
        if (found is not { WaveSpeedMPerS.Measured: false, Response: { } response } || plan.Envelope is not { IsBand: true })
        {
            return (plan, asBuilt);
        }

        double share = Math.Clamp(response.SlowestWaveMPerS / site.Main.WaveSpeedMPerS, SlowestWaveShare, 1);
        Main Slowed(Main main) => main with { StatedWaveSpeedMPerS = main.WaveSpeedMPerS * share };
        StationSite slow = site.With(site.Hydraulics!.Path.Aggregate(site.System, (all, main) => all.With(Slowed(main))));
        if (share == 1 || !(visit.Wire.Calculate(() => Forecast.BandShare(slow, plan.Settings, visit.Wire.Cancellation)) > 0.9))
        {
            return (plan, asBuilt);
        }

        double band = Math.Max(0.01, Math.Round(site.System.SurgeBand * share, 3));
        SystemFile narrower = Rewrite(site.With(site.System with { SurgeBand = band })) ?? asBuilt;
        StationPlan slower = visit.Derive(StationSite.Of(narrower, site.Name));
        bool holds = slower.Envelope is { IsBand: true };
        visit.Record(holds ? Verdict.Pass : Verdict.Warn, new("Band for a slower wave", "Bande pour une onde plus lente"), holds
            ? Say($"The wave may be as slow as {slow.Main.WaveSpeedMPerS:0} m/s, so the as-built file narrows the surge band to {band:0.###} J.",
                $"L’onde peut ne faire que {slow.Main.WaveSpeedMPerS:0} m/s : le fichier conforme à l’exécution resserre la bande à {band:0.###} J.")
            : Say($"The wave may be as slow as {slow.Main.WaveSpeedMPerS:0} m/s, and the equipment could not keep that wave's band.",
                $"L’onde peut ne faire que {slow.Main.WaveSpeedMPerS:0} m/s, et l’équipement ne tiendrait pas la bande de cette onde."));
        return holds ? (slower, narrower) : (plan, asBuilt);
    }

    private bool Bench(StationPlan plan)
    {
        visit.Technician.Note(new("The new settings are on the bench", "Les nouveaux réglages passent au banc"));
        var bench = new BenchOptions { Cancellation = visit.Wire.Cancellation };
        IReadOnlyList<ScenarioResult> results = visit.Wire.Calculate(() => BenchRunner.RunThoseThatApply(plan, options.Scenarios, bench));
        string[] failures = [.. results.Where(result => result.Outcome == Outcome.Failed).Select(result => $"{result.Scenario.Name}: {result.Message}")];
        string shown = string.Join("; ", failures.Take(FailuresShown));
        visit.Check(failures.Length == 0, new("Bench", "Banc"),
            Say($"The new settings pass all {results.Count} scenarios on the plant as built.",
                $"Les nouveaux réglages passent les {results.Count} scénarios sur la station réelle simulée."),
            Say($"The new settings fail {failures.Length} of {results.Count} scenarios, and are not installed. {shown}.",
                $"Les nouveaux réglages échouent à {failures.Length} scénarios sur {results.Count} et ne sont pas installés. {shown}."),
            new("Run 'pumpctl bench' on the as-built file.", "Lancez « pumpctl bench » sur le fichier conforme à l’exécution."));
        return failures.Length == 0;
    }
}
