using System.Runtime.CompilerServices;
using PumpController.Design;
using PumpController.Design.Studies;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>A site's settings while they are worked out. Nothing is set without its reason.</summary>
internal sealed class Derivation
{
    private readonly Dictionary<string, string> _reasons = [];
    private readonly List<PlanCheck> _checks = [];

    // While one of several groups of pumps is derived: what its settings' names and its findings begin with.
    private (string Setting, string Finding) _group = ("", "");

    private Derivation(StationSite site, CancellationToken cancellation)
    {
        (Site, Cancellation) = (site, cancellation);
        GroupSettings.Begin(Settings, site);
    }

    public StationSite Site { get; }

    public StationSettings Settings { get; } = new();

    public CancellationToken Cancellation { get; }

    /// <summary>The share of the plant's tolerances that the strokes found so far can bear.</summary>
    public double ToleranceShare { get; set; } = 1;

    public static StationPlan Run(StationSite site, Action<double> progress, CancellationToken cancellation)
    {
        var work = new Derivation(site, cancellation);
        Envelope? envelope = null;
        if (site.Hydraulics is { } hydraulics)
        {
            if (StationChecks.OfRest(site.System) is { } starved)
            {
                throw new UnworkableException($"{starved.Finding} {starved.Remedy}".TrimEnd('.'));
            }

            if (!(hydraulics.StageFlowsM3PerS[0] > 1e-6))
            {
                throw new UnworkableException(FormattableString.Invariant(
                    $"the pumps of station '{site.Name}' cannot lift water: they reach {hydraulics.ShutoffHeadM:0.0} m against a shut valve, and the main stands at {hydraulics.StaticHeadM:0.0} m"));
            }

            envelope = site.Zone is null ? DeriveForFarTank(work, progress) : ZoneRules.Derive(work);
        }

        progress(0.9);
        SensorRules.Derive(work);
        if (site is { Hydraulics: not null, Zone: null })
        {
            CurveRules.DerivePacing(work);
        }

        Envelope? inletEnvelope = site.Inlet is null ? null : InletRules.Derive(work);
        if (site.Hydraulics is not null)
        {
            AlarmRules.Derive(work);
            SupplyRules.DeriveLowPressureAlarm(work);
            envelope = site.Zone is null ? envelope : ZoneTrial.Judge(work, envelope!);
            HighPressureRules.Check(work);
        }

        PanelRules.Derive(work);
        work._checks.AddRange(FinalChecks.Beyond(work._checks, site, work.Settings));
        if (SettingsCheck.Of(work.Settings).Name is { } wrong)
        {
            throw new UnworkableException($"station '{site.Name}' is beyond what a controller can run: its setting {wrong} would be out of range");
        }

        return new StationPlan(site, work.Settings, work._reasons, Waivers.Apply(work._checks, site.Control.Waivers))
        {
            Envelope = envelope,
            InletEnvelope = inletEnvelope,
            ToleranceShare = work.ToleranceShare,
        };
    }

    public static int Mm(double metres) => Whole(metres * 1000);

    public static int Ms(double seconds) => Whole(Math.Min(seconds, 86_400) * 1000);

    /// <summary>A time as a whole number of scans, rounded up.</summary>
    public static int ScansMs(double seconds) => Math.Max(1, (int)Math.Ceiling(Math.Min(seconds, 86_400) * 1000 / Limits.ScanMs - 1e-6)) * Limits.ScanMs;

    public static int MlPerS(double m3PerS) => Whole(m3PerS * 1e6);

    public static StationSettings Copy(StationSettings settings) => SettingsCodec.Decode(SettingsCodec.Encode(settings))!;

    /// <summary>
    /// Derives what each group of like pumps has for itself. Where there is one, that is the station's.
    /// </summary>
    public void ForEachGroup(Action<GroupDuty, StationSettings> derive)
    {
        foreach (GroupDuty group in Site.Hydraulics!.Groups)
        {
            _group = group.Name == "" ? ("", "") : (GroupSettings.Prefix(Settings, group.Index), $"{group.Name}: ");
            derive(group, Settings.Of(group));
        }

        _group = ("", "");
        GroupSettings.Summarise(Settings, Site);
    }

    public void Set<T>(ref T setting, T value, FormattableString reason, [CallerArgumentExpression(nameof(setting))] string expression = "")
    {
        setting = value;
        _reasons[_group.Setting + Spelling.SnakeCase(expression[(expression.LastIndexOf('.') + 1)..])] =
            FormattableString.Invariant(reason);
    }

    public void Check(Verdict verdict, string subject, FormattableString finding, string remedy = "") =>
        _checks.Add(new PlanCheck(verdict, subject, _group.Finding + FormattableString.Invariant(finding), verdict == Verdict.Pass ? "" : remedy));

    private static Envelope DeriveForFarTank(Derivation work, Action<double> progress)
    {
        PumpRules.Derive(work);
        MotorRules.Derive(work);
        SetRules.Derive(work);
        SuctionRules.Derive(work);
        MainRules.Derive(work);
        LockoutRules.Derive(work);
        progress(0.2);
        Envelope envelope = new StrokeTuner(work).Tune(done => progress(0.2 + 0.6 * done));
        LevelRules.Derive(work);
        MainRules.CheckPowerCut(work);
        return envelope;
    }

    private static int Whole(double value) => (int)Math.Round(Math.Clamp(value, -2e9, 2e9));
}

/// <summary>A file is well formed, but describes a station for which no settings exist. It is a failed check, not bad input.</summary>
public sealed class UnworkableException(string message) : Exception(message);
