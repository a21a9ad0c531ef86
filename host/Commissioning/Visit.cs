using PumpController.Bench;
using PumpController.Design;
using PumpController.Protocol;
using PumpController.Server.Stations;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>What every step works with: the station, the technician, the logbook and the settings in force.</summary>
/// <param name="designed">The settings of the system file as it was drawn.</param>
internal sealed class Visit(StationPlan designed, StationWire wire, ITechnician technician, Logbook book, Action save)
{
    // Nobody leaves a pump on test for longer than this without a word.
    private const double UnattendedS = 600;

    // The station leaves its mode after 12 h, whatever is under way, and a test on a very long main takes most of that.
    private const double RenewAfterS = 2 * 3600;

    private readonly Estimator _estimator = new(designed.Site, book);
    private double _enteredS;

    public StationPlan Designed => wire.Fitted(designed);

    public StationSite Design => designed.Site;

    public StationWire Wire => wire;

    public ITechnician Technician => technician;

    public Logbook Book => book;

    public SettingsRecord OnRecord { get; init; } = new();

    public StationStatus Status => wire.Status;

    /// <summary>The settings in force.</summary>
    public StationSettings Settings { get; private set; } = designed.Settings;

    /// <summary>Those settings as one pump runs on them.</summary>
    public StationSettings SettingsOf(int pump) => Settings.ForPump(pump);

    /// <summary>By those settings, what a pump passes alone and fully open.</summary>
    public int AloneMlPerS(int pump) =>
        Settings.Groups.Length == 0 ? Settings.StageFlowsMlPerS[0] : Settings.OfPump(pump).SetFlowsMlPerS[1 << pump];

    /// <summary>A pump's group, as designed.</summary>
    public GroupDuty Drawn(int pump) => Design.Hydraulics!.GroupOf(pump);

    /// <summary>The furthest step that has been begun. Those before it have nothing left to do.</summary>
    public Stage Stage { get; private set; }

    /// <summary>The station as far as it has been measured.</summary>
    public AsBuilt Known => wire.Calculate(_estimator.Latest);

    public IEnumerable<int> FitPumps => Enumerable.Range(0, Design.PumpCount).Where(pump => !book.Unfit.Contains(pump));

    /// <summary>The faults that stop the station or a pump which is fit to run.</summary>
    public long Stopping =>
        FitPumps.Aggregate(Status.Faults, (mask, pump) => mask | Status.Pumps[pump].Faults) & ~Faults.AllAlarms;

    public bool AtRest => Status.IsAtRest();

    // An inlet valve goes on following its tank, and the station is not at rest while it moves.
    private double InletS => Settings.InletStrokeMs == 0 ? 0 : (3.0 * Settings.InletMoveMs + 2.0 * Settings.InletStrokeMs) / 1000;

    public void Begin(Stage stage)
    {
        if (stage > Stage)
        {
            technician.Begin(Stage = stage);
        }
    }

    /// <summary>Makes a test unless the logbook has it. One that is interrupted leaves nothing behind, and is made again from its start.</summary>
    public void Once(string test, Phrase subject, Action make)
    {
        if (book.Done.Contains(test))
        {
            return;
        }

        RenewModeIfOld();
        (int findings, int points) = (book.Findings.Count, book.Points.Count);
        int[] unfit = [.. book.Unfit];
        technician.Note(subject);
        try
        {
            try
            {
                make();
            }
            catch (TestFailedException failure)
            {
                Record(Verdict.Fail, subject, failure.What, failure.Remedy);
                StopAll();
            }

            // A link that has fallen silent leaves a status that only looks live, and nothing judged on that may stand.
            wire.Send(CommandKind.KeepCommissioning);
        }
        catch
        {
            // A defect that was named has probably been mended since, and would not be seen again.
            Finding[] named = [.. book.Findings.Skip(findings).Where(finding => finding is { Defect: not Defect.None, Verdict: Verdict.Warn })];
            book.Findings.RemoveRange(findings, book.Findings.Count - findings);
            book.Findings.AddRange(named);
            book.Unfit.IntersectWith(unfit);
            book.Points.RemoveRange(points, book.Points.Count - points);
            throw;
        }

        book.Done.Add(test);
        save();
    }

    /// <summary>On a later visit, what failed may have been mended. Offers to go back to the first step that has a failed check.</summary>
    public void OfferToGoBack()
    {
        if (book.Findings.Where(finding => finding is { Verdict: Verdict.Fail, Stage: not Stage.Handover }).MinBy(finding => finding.Stage) is not { } failed)
        {
            return;
        }

        Phrase text = Say(
            $"Step {(int)failed.Stage} has a failed check: {failed.Subject}. Make that step and those after it again?",
            $"L’étape {(int)failed.Stage} comporte un contrôle en échec : {failed.Subject}. Refaire cette étape et les suivantes ?");
        if (Ask(new(Topic.GoBack, Expected.YesOrNo, text)).IsYes)
        {
            book.GoBackTo(failed.Stage);
            save();
        }
    }

    public void Record(Verdict verdict, Phrase subject, Phrase text, Phrase? remedy = null, Defect defect = Defect.None)
    {
        var finding = new Finding(Stage, verdict, subject, text, verdict == Verdict.Pass ? Nothing : remedy ?? Nothing, defect);
        book.Findings.Add(finding);
        technician.Show(finding);
    }

    public void Check(bool passed, Phrase subject, Phrase good, Phrase bad, Phrase? remedy = null) =>
        Record(passed ? Verdict.Pass : Verdict.Fail, subject, passed ? good : bad, remedy);

    public void Skipped(Phrase subject) =>
        Record(Verdict.Warn, subject, new("Not checked: the technician skipped it.", "Non vérifié : le technicien l’a omis."));

    /// <summary>Names a defect and offers to try again. Returns whether it has been mended.</summary>
    public bool Name(Defect defect, int index, Phrase subject, Phrase text, Phrase remedy)
    {
        bool mended =
            Ask(new(Topic.Mend, Expected.YesOrNo, Say($"{subject}: {text} {remedy} Has it been put right?", $"{subject} : {text} {remedy} Est-ce corrigé ?"))
            {
                Defect = defect,
                Index = index,
            }).IsYes;
        Record(mended ? Verdict.Warn : Verdict.Fail, subject, text,
            mended ? new("It was put right and tested again.", "Corrigé, puis essayé de nouveau.") : remedy, defect);
        return mended;
    }

    public Answer Ask(Question question)
    {
        if (wire.InMode)
        {
            // Nobody is sent to a valve or told of a defect on the word of a stale status.
            wire.Send(CommandKind.KeepCommissioning);
        }

        Task<Answer> answer = technician.AskAsync(question);
        while (!wire.Until(() => answer.IsCompleted, UnattendedS))
        {
            if (wire.InMode && !AtRest)
            {
                throw new LinkLostException();
            }
        }

        return answer.GetAwaiter().GetResult();
    }

    /// <summary>Waits for the station, has the key turned, and enters commissioning mode with the pumps at rest.</summary>
    public void Enter(double patienceS)
    {
        wire.InMode = wire.Silent = false;
        if (!wire.Until(() => wire.Online && Status.UptimeMs > 0, patienceS))
        {
            throw new TimeoutException();
        }

        // A station with no settings reads no contacts.
        if (Status.SettingsHash == 0 && !Install(Designed, new("The station has no settings.", "La station n’a pas de réglages.")))
        {
            throw new OperationCanceledException();
        }

        while (wire.Send(CommandKind.BeginCommissioning) != Reason.None)
        {
            Phrase text = new("Turn the panel's key to Commissioning.", "Tournez la clé de l’armoire sur Mise en service.");
            if (!Ask(new(Topic.SetContact, Expected.Done, text) { Bit = StationContact.CommissioningKey, Value = 1 }).IsYes)
            {
                throw new OperationCanceledException();
            }

            wire.Pass(1);
        }

        wire.Until(() => Status.Commissioning, 10);
        (wire.InMode, _enteredS) = (true, wire.NowS);
        Settings = book.Sent is { } sent && SettingsCodec.Hash(sent) == Status.SettingsHash ? SettingsCodec.Decode(sent)! : Designed.Settings;
        StopAll();
    }

    /// <summary>Whether the settings that the tests are simulated with are the ones that the station has.</summary>
    public bool KnowsSettings => SettingsCodec.Hash(SettingsCodec.Encode(Settings)) == Status.SettingsHash;

    /// <summary>Sends a command that the test cannot do without.</summary>
    public void Order(CommandKind kind, int pump = -1, int value = 0)
    {
        Reason refusal = wire.Send(kind, pump, value);
        for (double endS = wire.NowS + InletS; refusal == Reason.PumpsNotAtRest && wire.NowS < endS; refusal = wire.Send(kind, pump, value))
        {
            wire.Pass(5);
        }

        if (refusal != Reason.None)
        {
            throw TestFailedException.By(refusal);
        }
    }

    /// <summary>The mean of each of some readings over a time, or null for one that was ever missing.</summary>
    public double?[] Means(double seconds, params Func<double?>[] readings)
    {
        double?[] sums = [.. readings.Select(_ => (double?)0)];
        int count = 0;
        wire.Until(
            () =>
            {
                sums = [.. sums.Zip(readings, (sum, read) => sum + read())];
                count++;
                return false;
            },
            seconds);
        return [.. sums.Select(sum => sum / count)];
    }

    public void StopAll()
    {
        wire.Send(CommandKind.Stop);
        wire.Pass(1);
        wire.Until(() => AtRest, 2 * (designed with { Settings = Settings }).StopTimeS + 120);
    }

    /// <summary>Resets the faults whose cause has gone, at the panel where only its button can. Returns whether none is left.</summary>
    public bool ClearFaults()
    {
        for (int tries = 0; tries < 3 && Stopping != 0; tries++)
        {
            if (wire.Send(CommandKind.Reset) == Reason.ResetOnSiteOnly)
            {
                Ask(new(Topic.PressReset, Expected.Done, new("Press the panel's reset button.", "Appuyez sur le bouton de réarmement de l’armoire.")));
            }

            wire.Until(() => Stopping == 0, 15);
        }

        return Stopping == 0;
    }

    /// <summary>Offers settings for what has been measured so far, so that the protections go by true readings during the tests.</summary>
    public bool InstallKnown(Phrase why) => Install(Derive(Known.Site), why);

    public StationPlan Derive(StationSite site)
    {
        technician.Note(new("Deriving settings", "Calcul des réglages"));
        try
        {
            return wire.Fitted(
                wire.Calculate(() => OnRecord.Own.Over(StationPlan.Derive(site, cancellation: wire.Cancellation))));
        }
        catch (Exception error) when (error is UnworkableException or DesignException)
        {
            throw new TestFailedException(Say($"No settings suit the station as measured: {error.Message}.",
                $"Aucun réglage ne convient à la station mesurée : {error.Message}."), Nothing);
        }
    }

    public static List<SettingChange> Changes(StationPlan plan, StationSettings? before) =>
        SettingChange.Between(before is null ? null : SettingsCodec.Encode(before), plan.Encoded, plan.Reasons);

    /// <summary>Shows the difference and, on confirmation, installs the settings. Returns whether they are in force.</summary>
    public bool Install(StationPlan plan, Phrase why)
    {
        byte[] encoded = plan.Encoded;
        int hash = SettingsCodec.Hash(encoded);
        if (hash != Status.SettingsHash)
        {
            Phrase text = Say($"{why} Install settings {hash:x8}?", $"{why} Installer les réglages {hash:x8} ?");
            byte[]? before = KnowsSettings ? SettingsCodec.Encode(Settings) : OnRecord.CopyOf(Status.SettingsHash);
            List<SettingChange> changes = SettingChange.Between(before, encoded, plan.Reasons);
            if (!Ask(new(Topic.Install, Expected.YesOrNo, text) { Changes = changes }).IsYes)
            {
                return false;
            }

            // New settings restart the controller, and so end its commissioning mode. The key still keeps the pumps at rest.
            bool inMode = wire.InMode;
            wire.InMode = false;
            book.Sent = encoded;
            OnRecord.Sending(plan);
            Reason answer = wire.SendSettings(encoded);
            bool applied = answer == Reason.None && wire.Until(() => wire.Online && Status.SettingsHash == hash, 300 + InletS);
            if (inMode)
            {
                wire.Pass(3);
                Enter(60);
            }

            if (!applied)
            {
                throw TestFailedException.By(answer == Reason.None ? Reason.SettingsPending : answer);
            }
        }

        Settings = plan.Settings;
        return true;
    }

    private void RenewModeIfOld()
    {
        if (wire.NowS - _enteredS > RenewAfterS && AtRest)
        {
            wire.InMode = false;
            wire.Send(CommandKind.EndCommissioning);
            wire.Until(() => !Status.Commissioning, 10);
            Enter(60);
        }
    }
}
