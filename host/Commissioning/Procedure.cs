using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

internal sealed record CommissioningOptions
{
    /// <summary>The share by which a pump's head may miss its catalogue curve.</summary>
    public double Tolerance { get; init; } = 0.05;

    /// <summary>Whether the plant is simulated, which everything written then says.</summary>
    public bool Rehearsal { get; init; }

    /// <summary>How long to wait for a station that cannot be reached.</summary>
    public double PatienceS { get; init; } = 900;

    /// <summary>What the new settings must pass.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; init; } = ScenarioFile.Library;

    public SettingsRecord Settings { get; init; } = new();
}

/// <summary>What the host has on record of a station's settings.</summary>
internal sealed record SettingsRecord
{
    /// <summary>The values that engineers chose, which new settings keep.</summary>
    public OwnValues Own { get; init; } = OwnValues.None;

    /// <summary>The settings that have that hash, or null if there is no copy.</summary>
    public Func<int, byte[]?> CopyOf { get; init; } = _ => null;

    /// <summary>Is told of settings that are about to be sent.</summary>
    public Action<StationPlan> Sending { get; init; } = _ => { };
}

/// <summary>The one engine behind the terminal, the pages and the rehearsal. It takes a station through the steps that its logbook lacks.</summary>
internal static class Procedure
{
    private const int MostLossesInOneTest = 10;

    public static Phrase Title(Stage stage) => stage switch
    {
        Stage.Panel => new("Inputs, outputs, emergency stop and watchdog", "Entrées, sorties, arrêt d’urgence et chien de garde"),
        Stage.Sensors => new("Sensors", "Capteurs"),
        Stage.Motion => new("Valves and rotation", "Vannes et sens de rotation"),
        Stage.Filling => new("Filling, and static pressure", "Remplissage et pression statique"),
        Stage.Pumps => new("Pumps", "Pompes"),
        Stage.Response => new("The main's response, start and stop", "Réponse de la conduite, démarrage et arrêt"),
        Stage.Protections => new("Protections", "Protections"),
        _ => new("New settings", "Nouveaux réglages"),
    };

    /// <summary>How to hand a station back to its automatic control.</summary>
    public static Phrase BackInService { get; } = new(
        "The station is stopped. To put it in service, take the key out and turn the selector to Local and back, or send Auto from the host.",
        "La station est à l’arrêt. Pour la mettre en service, retirez la clé et passez le sélecteur sur Local puis Distant, ou envoyez Auto depuis le serveur.");

    /// <summary>Runs until all is done, through any loss of the link that does not outlast its patience.</summary>
    /// <param name="save">Is called whenever the logbook has a new test in it.</param>
    /// <exception cref="HostException">The station cannot be reached.</exception>
    public static Commissioned Run(SystemFile file, StationPlan designed, StationWire wire,
        ITechnician technician, Logbook book, Action save, CommissioningOptions options)
    {
        StationPlan plan = options.Settings.Own.Over(designed);
        var visit = new Visit(plan, wire, technician, book, save) { OnRecord = options.Settings };
        try
        {
            return Persist(visit, file, options);
        }
        catch (TimeoutException)
        {
            throw new HostException($"station '{designed.Site.Name}' cannot be reached. Check its network and its login, then run the same command to resume");
        }
        catch
        {
            // The station would stop by itself half a minute later.
            wire.Post(CommandKind.EndCommissioning);
            throw;
        }
    }

    private static Commissioned Persist(Visit visit, SystemFile file, CommissioningOptions options)
    {
        bool arriving = true;
        for (int losses = 0; losses < MostLossesInOneTest;)
        {
            int done = visit.Book.Done.Count;
            try
            {
                visit.Enter(options.PatienceS);
                if (arriving)
                {
                    visit.OfferToGoBack();
                    arriving = false;
                }

                Commissioned result = Steps(visit, file, options);
                visit.Wire.InMode = false;
                visit.Wire.Send(CommandKind.EndCommissioning);
                return result;
            }
            catch (LinkLostException)
            {
                visit.Technician.Note(new(
                    "The link was lost, or the station left commissioning mode. It stops its pumps by itself; the test will be made again.",
                    "La liaison est perdue, ou la station a quitté le mode de mise en service. Elle arrête seule ses pompes ; l’essai sera refait."));
                visit.Wire.InMode = false;
                visit.Wire.Pass(5);
                losses = visit.Book.Done.Count == done ? losses + 1 : 0;
            }
        }

        throw new TimeoutException();
    }

    private static Commissioned Steps(Visit visit, SystemFile file, CommissioningOptions options)
    {
        // The forecasts are only as good as the host's copy of the settings.
        if (!visit.KnowsSettings
            && !visit.InstallKnown(
                new("The station's settings are not those of this system file.", "Les réglages de la station ne sont pas ceux de ce fichier.")))
        {
            throw new OperationCanceledException();
        }

        options = options with { Tolerance = KeepTolerance(visit, options.Tolerance) };
        var pumping = new Pumping(visit);
        var gauging = new Gauging(visit, pumping);
        var responses = new ResponseTests(visit, pumping, gauging);
        Action[] steps =
        [
            new PanelChecks(visit).Run, new Calibration(visit).Run, new MotionChecks(visit, pumping).Run, new Filling(visit, pumping, gauging).Run,
            new PumpTests(visit, pumping, gauging, options.Tolerance).Run, responses.Run, new ProtectionProofs(visit, pumping).Run,
        ];

        // A gravity main's valve alone has a panel and a level probe, and nothing that measures its main.
        foreach ((int index, Action step) in steps.Take(visit.Design.PumpCount == 0 ? 2 : steps.Length).Index())
        {
            visit.Begin(Stage.Panel + index);
            visit.Wire.Provoking = Stage.Panel + index is Stage.Panel or Stage.Sensors or Stage.Protections;
            step();
            visit.Wire.Provoking = false;
        }

        visit.Begin(Stage.Handover);
        return new Handover(visit, pumping, responses, file, options).Run();
    }

    // Every pump is judged by one tolerance, and the report draws that one.
    private static double KeepTolerance(Visit visit, double asked)
    {
        double kept = visit.Book.JudgedTolerance() ?? asked;
        visit.Book.Tolerance = kept;
        if (Math.Abs(kept - asked) > 1e-9)
        {
            visit.Technician.Note(Phrases.Say(
                $"Pumps have been judged at ±{100 * kept:0.#} %, so that tolerance is kept. Begin again to change it.",
                $"Des pompes ont été jugées à ±{100 * kept:0.#} % : cette tolérance est gardée. Recommencez pour la changer."));
        }

        return kept;
    }
}
