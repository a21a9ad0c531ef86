using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>Finds the quickest strokes or ramps that keep the surge band, by trying ever slower ones on the plant.</summary>
internal sealed class StrokeTuner
{
    // A start must leave room for what is left of the last swing; a stop, for levels and timings that no trial had.
    private const double OpenShare = 1 - LockoutRules.CalmShare;
    private const double CloseShare = 0.8;
    private const double GauntletShare = 0.9;
    private const double LeastCalmShare = 0.1;
    private const double Rung = 1.2;
    private const int MostGauntlets = 12;

    // Any quicker, and a stroke would be over before the flow meter could halt it at a limit.
    private const double QuickestS = 15;

    private readonly Derivation _work;
    private readonly StationSettings _settings;
    private readonly Station _station;
    private readonly PumpingHydraulics _hydraulics;
    private readonly StationSite[] _corners;
    private double _calmShare = LockoutRules.CalmShare;

    public StrokeTuner(Derivation work)
    {
        (_work, _settings, _station, _hydraulics) = (work, work.Settings, work.Site.Station!, work.Site.Hydraulics!);
        StationSite site = work.Site;

        // The file's own levels, the most flow, and the most lift at which the pumps still have their flow and NPSH.
        StationSite high = site.AtLevels(0.3 * site.Tank.DepthM, site.FarTank!.DepthM);
        bool workable = high.Hydraulics!.DutyFlowM3PerS > 0.8 * _hydraulics.DutyFlowM3PerS
            && SuctionRules.LeastMarginM(high.Hydraulics, _settings, _settings.DutyCount) > 0.2;
        _corners = [site, site.AtLevels(site.Tank.DepthM, 0.1 * site.FarTank.DepthM), workable ? high : site.AtLevels(null, site.FarTank.DepthM)];
        _corners = [.. _corners, .. SharedMainRules.Corners(site)];
    }

    private double BandM => _hydraulics.BandM;

    private IEnumerable<GroupDuty> Groups => _hydraulics.MainGroups;

    private double LargestAloneM3PerS => Groups.Max(group => group.AloneM3PerS);

    public Envelope Tune(Action<double> progress)
    {
        Shaping[] shapings = _work.Site.Control.Mode >= ControlMode.Pressure ? [Shaping.Speed]
            : [.. new[] { Shaping.Valve, Shaping.Speed }
                .Where(means => Groups.Any(group => ShapingOf(group, means) == means))
                .DistinctBy(means => string.Concat(Groups.Select(group => ShapingOf(group, means))))
                .DefaultIfEmpty(Shaping.None)];
        Choice? best = null;
        foreach (Shaping shaping in shapings)
        {
            Shape(shaping);
            Choice choice = Search(shaping, progress);
            best = best is null || Excess(choice.Result) < Excess(best.Result) ? choice : best;
            if (Excess(best.Result) <= 1)
            {
                break;
            }
        }

        Shape(best!.Shaping);
        Time(best.OpenS, best.CloseS);
        Calm(best.CalmShare);
        Envelope envelope = Conclude(best);
        BearTolerances(best, envelope);
        return envelope;
    }

    // A group that lacks the station's means of shaping takes the other, if it has that.
    private static Shaping ShapingOf(GroupDuty group, Shaping preferred) =>
        group.Pumps.Starter == Starter.Variable
            && (preferred == Shaping.Speed || group.Group.Valve is null) ? Shaping.Speed
        : group.Group.Valve is null ? Shaping.None
        : Shaping.Valve;

    private static double LongestRampS(PumpSet pumps) => Math.Min(pumps.MaxSoftRampS, pumps.MinFlowTimeS / 2);

    // The strokes that suit the design are tried on plants at the ends of its tolerances, and slowed if that helps.
    private void BearTolerances(Choice choice, Envelope envelope)
    {
        double slowestS = Ladder(choice.Shaping)[^1];
        double Slowed(double timeS, int rungs) => Math.Min(slowestS, Math.Round(timeS * Math.Pow(Rung, rungs), 1));
        void Slow(int rungs) => Time(Slowed(choice.OpenS, rungs), Slowed(choice.CloseS, rungs));
        bool Holds(int rungs, Departures built)
        {
            Slow(rungs);
            return new Trial(_work.Site, _settings, _work.Cancellation, built).Gauntlet().Keeps(envelope);
        }

        int spareRungs = (int)Math.Ceiling(Math.Log(slowestS / Math.Min(choice.OpenS, choice.CloseS), Rung));
        Slow(ToleranceRules.Bear(_work, _work.Site.Main.Name, Math.Min(spareRungs, ToleranceRules.MostSlower), Holds));
    }

    // How much of the band a result takes. One that is unsound or breaks the pipe's limits ranks behind any that does not.
    private double Excess(TrialResult result) => Math.Max(result.BelowM, result.AboveM) / BandM + (result.KeepsPipeLimits ? 0 : 10) + (result.Sound ? 0 : 1000);

    private Choice Search(Shaping shaping, Action<double> progress)
    {
        double[] ladder = Ladder(shaping);
        (int open, int close, TrialResult start) = QuickestPlainStrokes(ladder, done => progress(0.6 * done));
        (open, close) = shaping == Shaping.None ? (Math.Max(open, close), Math.Max(open, close)) : (open, close);

        // A start that cannot be made gentle enough leaves less of the band for the last swing, which must then die down further.
        double startShare = start.AboveM / BandM;
        bool tooHard = startShare is > OpenShare and <= 1;
        double calmShare = tooHard ? Math.Clamp(GauntletShare - startShare, LeastCalmShare, LockoutRules.CalmShare) : LockoutRules.CalmShare;
        Calm(calmShare);
        Choice? best = null;
        for (int round = 0; round < MostGauntlets && open < ladder.Length && close < ladder.Length; round++)
        {
            progress(0.6 + 0.4 * round / MostGauntlets);
            TrialResult result = Try(ladder[open], ladder[close], trial => trial.Gauntlet(), first => best is not null && Excess(first) >= Excess(best.Result));
            best = best is null || Excess(result) < Excess(best.Result) - 0.005 ? new Choice(shaping, ladder[open], ladder[close], calmShare, result) : best;
            if (Excess(result) <= GauntletShare || !result.Sound && best.Result.Sound)
            {
                break;
            }

            // A turn-round takes from both strokes, so the quicker one catches up before the slower one gives more.
            bool together = shaping == Shaping.None;
            bool closeIsSlowest = close == ladder.Length - 1;
            bool slowOpen = together || open < close - 1 || result.AboveM > GauntletShare * BandM || !result.KeepsPipeLimits || closeIsSlowest;
            bool slowClose = together || !closeIsSlowest && (result.BelowM > GauntletShare * BandM || !result.KeepsPipeLimits) || !slowOpen;
            (open, close) = (open + (slowOpen ? 1 : 0), close + (slowClose ? 1 : 0));
        }

        return best!;
    }

    // The first rungs at which a plain start, and a plain stop, keep to their shares of the band; or else the rung that did best.
    private (int Open, int Close, TrialResult Start) QuickestPlainStrokes(double[] ladder, Action<double> progress)
    {
        List<TrialResult> tried = [];
        (int? open, int? close) = (null, null);
        bool StartsTooHard(TrialResult result) => result.AboveM > OpenShare * BandM;
        bool StopsTooHard(TrialResult result) => result.BelowM > CloseShare * BandM;
        bool Hopeless(TrialResult result) => (open is not null || StartsTooHard(result)) && (close is not null || StopsTooHard(result));
        for (int rung = 0; rung < ladder.Length && (open is null || close is null); rung++)
        {
            progress((double)rung / ladder.Length);
            TrialResult result = Try(ladder[rung], ladder[rung], trial => trial.StartAndStop(), Hopeless);
            tried.Add(result);

            // Where the stop is too hard, it and not the start is blamed for breaking the pipe's limits.
            open ??= result.Sound && !StartsTooHard(result) && (result.KeepsPipeLimits || StopsTooHard(result)) ? rung : null;
            close ??= result is { Sound: true, KeepsPipeLimits: true } && !StopsTooHard(result) ? rung : null;
        }

        int best = tried.Index().MinBy(item => Math.Round(Excess(item.Item), 2)).Index;
        return (open ?? best, close ?? best, tried[open ?? best]);
    }

    private void Calm(double share)
    {
        if (share != _calmShare)
        {
            LockoutRules.Derive(_work, _calmShare = share);
        }
    }

    private TrialResult Try(double openS, double closeS, Func<Trial, TrialResult> run, Func<TrialResult, bool> hopeless)
    {
        Time(openS, closeS);
        TrialResult At(StationSite corner) => run(new Trial(corner, _settings, _work.Cancellation));
        TrialResult first = At(_corners[0]);
        return !first.Sound || hopeless(first)
            ? first
            : _corners.Skip(1).AsParallel().WithCancellation(_work.Cancellation).Select(At).Aggregate(first, (all, one) => all.Worst(one));
    }

    private double[] Ladder(Shaping shaping)
    {
        PumpSet[] soft = [.. Groups.Select(group => group.Pumps).Where(pumps => pumps.Starter == Starter.Soft)];
        if (shaping == Shaping.None && soft.Length == 0)
        {
            return [_settings.RunUpMs / 1000.0];
        }

        double slowestS = shaping == Shaping.None ? soft.Max(LongestRampS) : SlowestS();
        double quickestS = Math.Min(slowestS, shaping == Shaping.None ? 5 : Math.Max(QuickestS, 0.3 * EvenRampS()));
        int rungs = (int)Math.Ceiling(Math.Log(slowestS / quickestS) / Math.Log(Rung));
        return [.. Enumerable.Range(0, rungs + 1).Select(rung => Math.Round(Math.Min(slowestS, quickestS * Math.Pow(Rung, rung)), 1))];
    }

    // An even ramp of flow over this time keeps any main inside the band: the head moves by at most J times the round trip over the time.
    private double EvenRampS() =>
        _hydraulics.RoundTripS / _work.Site.System.SurgeBand * LargestAloneM3PerS / _hydraulics.DutyFlowM3PerS;

    // The slowest stroke that gets a pump past its minimum flow in time.
    private double SlowestS(GroupDuty group)
    {
        double lowShare = Math.Clamp(1.2 * group.Pumps.MinFlowM3PerS / group.DutyEachM3PerS, 0.05, 1);
        double timeS = 0.92 * group.Pumps.MinFlowTimeS - _settings.Of(group).RunUpMs / 500.0 - 1;
        return Math.Clamp(timeS / lowShare, 2, 30 * Math.Max(10, EvenRampS()));
    }

    private double SlowestS() => Groups.Max(SlowestS);

    private void Shape(Shaping shaping)
    {
        StationSettings s = _settings;
        double tripS = _hydraulics.RoundTripS;
        _work.ForEachGroup((group, own) => Shape(group, own, ShapingOf(group, shaping)));
        bool plain = s.Shaping == Shaping.None;
        _work.Set(ref s.StaggerMs,
            ScansMs(Math.Max(5, plain ? 2 * _hydraulics.PeriodS : Math.Max(tripS, _hydraulics.PeriodS / 2))),
            $"{(plain ? "Two periods" : "Half a period")} of the main's swing; a start also waits until the main is calm.");
        _work.Set(ref s.TurnMs, ScansMs(Math.Max(1, tripS)),
            $"One round trip of the wave, so that two strokes do not add up.");
    }

    private void Shape(GroupDuty group, StationSettings s, Shaping shaping)
    {
        _work.Set(ref s.Shaping, shaping,
            $"{shaping switch { Shaping.Valve => "The valve", Shaping.Speed => "The drive", _ => "Nothing but the starter" }} shapes each start and stop.");
        _work.Set(ref s.StrokeShape, StrokeShapes.ForPumps(_work.Site, group, shaping),
            $"What gives each twentieth of the flow, from the pump, valve and system curves.");
        if (group.Group.Valve is { } valve)
        {
            _work.Set(ref s.ValveStrokeMs, Math.Max(Limits.ScanMs, Ms(valve.StrokeS)), $"The equipment's travel time.");
            _work.Set(ref s.ValveDeadMs, Ms(valve.DeadTimeS), $"The equipment's dead time.");
            _work.Set(ref s.ValveRestMs, ScansMs(valve.MinRestS), $"The equipment's limit, in whole scans.");
            _work.Set(ref s.ValvePulseMs, StrokeShapes.PulseMs(valve, shaping == Shaping.Valve ? s.StrokeShape : new int[Limits.StrokePoints]),
                $"The equipment's limit, or longer if a stroke would use too many starts.");
            _work.Set(ref s.ValveStartsPerHour, valve.StartsPerHour, $"The equipment's limit.");
        }
    }

    private void Time(double openS, double closeS) =>
        _work.ForEachGroup((group, own) => Time(group, own, openS, closeS));

    // The times are those of the largest pump alone. A pump that adds less flow takes less, down to half.
    private void Time(GroupDuty group, StationSettings s, double openS, double closeS)
    {
        double mostM3PerS = Groups.Max(each => HeldM3PerS([each.FirstPump]));
        double slowestS = _station.HasUnlikePumps ? SlowestS(group) : double.MaxValue;
        double AddedShare(PumpRun run) =>
            Math.Clamp((HeldM3PerS([group.FirstPump, .. run.Beside]) - HeldM3PerS(run.Beside)) / mostM3PerS, 0.5, 1);
        double[] shares = [.. Enumerable.Range(1, _settings.DutyCount).Select(count => AddedShare(group.Among(count)))];
        int[] Stages(double timeS) => [.. shares.Select(share => ScansMs(Math.Min(slowestS, timeS * share)))];
        if (s.Shaping == Shaping.None)
        {
            (s.OpenMs, s.CloseMs) = (Stages(1), Stages(1));
            if (group.Pumps.Starter == Starter.Soft)
            {
                _work.Set(ref s.RunUpMs,
                    ScansMs(_station.HasUnlikePumps ? Math.Min(openS, LongestRampS(group.Pumps)) : openS),
                    $"The quickest ramp that keeps the band, or else the gentlest. Set the soft starter's start and stop ramps to it.");
            }

            return;
        }

        _work.Set(ref s.OpenMs, Stages(openS),
            $"The quickest tried that keeps the band on the plant, turn-rounds and restarts included. Later pumps add less flow.");
        _work.Set(ref s.CloseMs, Stages(closeS), $"The quickest tried that keeps the band on the plant.");
        double cautiousS = _station.AirVessel is null ? 0 : Math.Min(SlowestS(group), 1.3 * EvenRampS() * shares[0]);
        _work.Set(ref s.CautiousMs, Math.Max(ScansMs(cautiousS), Math.Max(s.OpenMs[0], s.CloseMs[0])),
            $"Slow enough for the main with no vessel at all.");
        if (group.Group.Valve is { } valve)
        {
            int pulses = s.Shaping == Shaping.Valve ? StrokeShapes.Pulses(valve, s.StrokeShape, s.ValvePulseMs, s.ValveRestMs, s.CautiousMs) : 1;
            _work.Set(ref s.StrokePulses, Math.Min(pulses, Math.Max(1, (valve.StartsPerHour - 1) / 2)), $"The most that the slowest stroke takes.");
        }
    }

    // What these pumps pass, each within its own limit.
    private double HeldM3PerS(IReadOnlyList<int> pumps) => pumps.Count == 0 ? 0 : Math.Min(
        _hydraulics.Solve(pumps).StationFlowM3PerS(_station.Name), pumps.Sum(
            pump => _settings.OfPump(pump).MaxPumpFlowMlPerS / 1e6));

    private Envelope Conclude(Choice choice)
    {
        TrialResult result = choice.Result;
        double joukowskyM = _hydraulics.JoukowskyM;
        string remedy = !_hydraulics.CanThrottle ? "Fit a motorised valve or a drive, or a larger air vessel."
            : choice.CloseS >= 0.95 * SlowestS() || !result.Sound ? "Fit a minimum-flow bypass so that the strokes can be slower, or an air vessel, or a drive."
            : "Fit a slower actuator or a smaller valve, whose pulses are finer, or an air vessel, or a drive.";
        bool holds = Math.Max(result.BelowM, result.AboveM) <= BandM && result.Sound;
        if (holds)
        {
            FormattableString seen = $"{result.BelowM / joukowskyM:0.000} J below static and {result.AboveM / joukowskyM:0.000} J above full-duty head";
            _work.Check(Verdict.Pass, "Surge band",
                $"Orderly starts and stops go {seen}; the band is {_work.Site.System.SurgeBand:0.###} J, with J = {joukowskyM:0.0} m.");
        }

        // The trials cannot have met every phase of every swing, so the envelope leaves room for what may be left of one.
        double Widened(double seenM) => holds ? BandM : Math.Max(BandM, 1.15 * seenM + LockoutRules.CalmShare * BandM);
        var envelope = new Envelope(Widened(result.BelowM), Widened(result.AboveM), holds, result.KeepsPipeLimits);
        if (_settings.Shaping == Shaping.None)
        {
            envelope = CoverAbandonedStart(envelope);
        }

        if (!holds)
        {
            MainRules.SetEnvelope(_work, envelope.BelowM, envelope.AboveM, $"The band is out of reach; this is the envelope that the equipment can hold.");
            FormattableString heads = $"{_hydraulics.StaticHeadM - envelope.BelowM:0.0} to {_hydraulics.DutyHeadM + envelope.AboveM:0.0} m";
            FormattableString shares = $"{envelope.BelowM / joukowskyM:0.00} J below static and {envelope.AboveM / joukowskyM:0.00} J above full-duty head";
            Main[] mains = [.. _work.Site.System.Mains.Where(main => main != _work.Site.Inlet)];
            string why = Waivers.WhyOnBand(_work.Site.System, mains, result.KeepsPipeLimits);
            _work.Check(Waivers.OnBand(_work.Site.System, mains, result.KeepsPipeLimits), "Surge band",
                $"The equipment cannot keep the band of {BandM:0.0} m. The envelope that it can hold is {heads} at the station: {shares}. {why}", remedy);
        }

        if (!result.Sound)
        {
            _work.Check(Verdict.Fail, "Sequence", $"On the plant, the pumps do not get through a start and a stop without a fault.",
                "Check the pump against the main, and its time below minimum flow.");
        }

        if (!result.KeepsPipeLimits)
        {
            _work.Check(Verdict.Fail, "Pipe limits",
                $"Even orderly starts and stops take the main to vapour pressure or above its allowable pressure.", remedy);
        }

        return envelope;
    }

    // It is a fault's doing, so it does not count in the verdict on the band. But it is the controller's own move.
    private Envelope CoverAbandonedStart(Envelope envelope)
    {
        const double Spare = 1.15;
        (double belowM, double aboveM, _, _) = _corners
            .Select(corner => Trial.AbandonedStart(corner, _settings, _work.Cancellation))
            .Aggregate((all, one) => all.Worst(one));
        if (!envelope.IsBand)
        {
            return envelope with
            {
                BelowM = Math.Max(envelope.BelowM, Spare * belowM),
                AboveM = Math.Max(envelope.AboveM, Spare * aboveM),
            };
        }

        if (belowM > envelope.BelowM)
        {
            envelope = envelope with { BelowM = Spare * belowM };
            MainRules.SetEnvelope(
                _work, envelope.BelowM, envelope.AboveM, $"The band, and room for a start that is given up.");
            _work.Check(Verdict.Warn, "Failed start",
                $"A pump that proves no pressure is stopped inside its start's wave, and may take the head {belowM:0.0} m below static.",
                "Fit a motorised valve or a drive, or a larger air vessel.");
        }

        return envelope;
    }

    private sealed record Choice(Shaping Shaping, double OpenS, double CloseS, double CalmShare, TrialResult Result);
}
