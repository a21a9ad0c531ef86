using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;

namespace PumpController.Server.Stations;

/// <summary>Why pumps are held back, and until when.</summary>
/// <param name="Until">What ends it.</param>
/// <param name="LeftMs">The time left, where time ends it and the host can tell how much.</param>
/// <param name="AtMost">Whether it may end sooner.</param>
/// <param name="What">What it is, where the reason's own words would mislead.</param>
internal sealed record Hold(Phrase Until, long? LeftMs = null, bool AtMost = false, Phrase? What = null);

/// <summary>
/// Works out each of a station's waits from its status, its journal and its settings, as its firmware does.
/// </summary>
internal sealed class Waits(StationStatus status, Circumstances known, long uptimeMs)
{
    private const int WholeStation = -1;
    private const int HoldOffMs = 10_000;
    private const int MinutesInDay = 1440;

    // The firmware counts a start a little before its motor comes on, and so lengthens the hour.
    private const long StartsWindowMs = Clock.HourMs + 5000;

    /// <param name="pump">The pump that it holds back, or -1.</param>
    public Hold? Of(Reason reason, int pump) => reason switch
    {
        Reason.SurgeLockout => new(
            new("It ends as soon as the main is calm.", "Elle finit dès que la conduite est calme."),
            status.LockoutLeftMs > 0 ? status.LockoutLeftMs : null, AtMost: true),
        Reason.OtherPumpMoving => new(new(
            "It ends with that pump's stroke, and a short pause.",
            "Elle finit avec cette manœuvre et une courte pause.")),
        Reason.PlanWaits => new(new("It ends at the plan's next hour of pumping, or sooner if the far tank is low.",
            "Elle finit à la prochaine heure de marche du programme, ou plus tôt si le réservoir est bas.")),
        Reason.ValveNotShut => new(new("It ends when the valve is shut.", "Elle finit quand la vanne est fermée.")),
        Reason.SettingsPending => new(new("It ends once every pump is at rest, or the version is withdrawn.",
            "Elle finit quand toutes les pompes sont à l’arrêt, ou si la version est retirée.")),
        Reason.ValveStartsPerHour => new(new("It ends within the hour, as the actuator's earlier pulses age.",
            "Elle finit dans l’heure, à mesure que les impulsions passées s’effacent."), Clock.HourMs, AtMost: true),
        _ => known.Settings is { } settings ? BySettings(reason, pump, settings) : null,
    };

    private static Hold Level(Phrase what, int levelMm) => new(Say(
        $"It ends when {what} {levelMm / 1000.0:0.00} m.", $"Elle finit quand {what} {levelMm / 1000.0:0.00} m."));

    private Hold? BySettings(Reason reason, int pump, StationSettings s) => reason switch
    {
        _ when FaultEnding.WaitsForReset(reason, s) => null,
        Reason.NpshLow => AfterNpshStop(s),
        Reason.NpshPredicted => new(Say(
            $"A start needs a margin of {s.NpshMarginMm / 1000.0:0.00} m, or {s.NpshRestartMm / 1000.0:0.00} m after an NPSH stop.",
            $"Il faut une marge de {s.NpshMarginMm / 1000.0:0.00} m, ou de {s.NpshRestartMm / 1000.0:0.00} m après un arrêt sur NPSH.")),
        Reason.SuctionLevelLow => Level(new("the suction level is back at", "le niveau d’aspiration remonte à"),
            s.SuctionRestartMm + (known.FireReserve == FireReserve.Released ? 0 : s.FireReserveMm)),
        Reason.SupplyPressureLow =>
            Level(new("the supply's pressure is back at", "la pression d’alimentation remonte à"), s.SuctionRestartMm),
        Reason.FarTankFull when status.Good(Channel.FarLevel) >= s.FarResumeMm =>
            Level(new("the far level is below", "le niveau d’arrivée passe sous"), s.FarResumeMm),
        Reason.MinimumRest =>
            new(new("Only time ends it.", "Seul le temps y met fin."), Left(MotorOffMs(pump), s.MinRestMs)),
        Reason.StartsPerHour => AfterStarts(pump, s),
        Reason.TariffWindow => UntilCheap(s),
        Reason.WaitingForTrial => new(
            new("Only time ends it.", "Seul le temps y met fin."), Left(MotorOffMs(WholeStation), s.RetryMs)),
        _ when FaultEnding.WaitsForRetry(reason, s) => UntilRetry(reason, pump, s),
        _ => null,
    };

    private Hold AfterNpshStop(StationSettings s)
    {
        bool motorsOff = status.Pumps.All(pump => pump.SpeedPermille == 0);
        if (!motorsOff || !status.NpshKnown || status.NpshMarginMm < s.NpshRestartMm)
        {
            return Level(new("the pumps have stopped, and the margin is back at",
                "les pompes sont arrêtées et que la marge remonte à"), s.NpshRestartMm);
        }

        // The wait begins during the stop, and only if the suction's instruments disagreed. A reset ends it.
        long? stoppedMs = MotorOffMs(WholeStation);
        bool wasReset = known.Events.Any(record => record.UptimeMs >= stoppedMs && IsReset(record));
        long? leftMs = stoppedMs is null ? null : HoldOffMs + (wasReset ? 0 : Left(stoppedMs, s.RetryMs) ?? 0);
        return new Hold(
            new("The margin is back, but a blocked strainer does not show at rest. Once it is clean, Reset ends the wait.",
                "La marge est revenue, mais une crépine colmatée ne se voit pas à l’arrêt. Une fois propre, réarmez pour abréger."),
            leftMs, AtMost: true,
            new("Waiting to try again after an NPSH stop", "Attente d’un nouvel essai après un arrêt sur NPSH"));
    }

    private Hold UntilRetry(Reason fault, int pump, StationSettings s)
    {
        int owner = (Faults.Bit(fault) & Faults.Pump) != 0 ? pump : WholeStation;
        long? raisedMs = known.Events.FirstOrDefault(record =>
            record.Kind == EventKind.FaultRaised && record.Reason == fault && record.Pump == owner)?.UptimeMs;
        long? goneMs = raisedMs is { } sinceMs ? Math.Max(sinceMs, MotorOffMs(owner) ?? 0) : null;
        return new Hold(Say(
            $"It is tried again {s.RetryMs / 60_000.0:0.#} min after its cause has gone. Reset ends the wait.",
            $"Un nouvel essai a lieu {s.RetryMs / 60_000.0:0.#} min après la fin de sa cause. Réarmez pour abréger."),
            Left(goneMs, s.RetryMs));
    }

    private Hold AfterStarts(int pump, StationSettings s)
    {
        long? oldestMs = Steps(pump).Where(record => (PumpStep)record.Value == PumpStep.Starting)
            .ElementAtOrDefault(s.StartsPerHour - 1)?.UptimeMs;
        Phrase until = Say($"It ends an hour after the first of its last {s.StartsPerHour} starts.",
            $"Elle finit une heure après le premier de ses {s.StartsPerHour} derniers démarrages.");

        // Starts from before this boot count too, and all of them are older than it.
        return new Hold(until, Left(oldestMs ?? 0, StartsWindowMs), AtMost: oldestMs is null);
    }

    private Hold UntilCheap(StationSettings s)
    {
        long minute = (known.UtcMs / Clock.MinuteMs + s.UtcOffsetMinutes) % MinutesInDay;
        bool IsDear(long at) => s.TariffMinutes.Chunk(2).Any(period => period[0] <= period[1]
            ? at >= period[0] && at < period[1]
            : at >= period[0] || at < period[1]);
        int dearMinutes =
            Enumerable.Range(0, MinutesInDay).TakeWhile(on => IsDear((minute + on) % MinutesInDay)).Count();
        return new Hold(Say(
            $"It ends with the dear hours, or when the far level falls to {s.FarLowMm / 1000.0:0.00} m.",
            $"Elle finit avec les heures chères, ou quand le niveau d’arrivée descend à {s.FarLowMm / 1000.0:0.00} m."),
            dearMinutes == 0 ? null : dearMinutes * Clock.MinuteMs, AtMost: true);
    }

    private static bool IsReset(EventRecord record) => record.Kind == EventKind.PanelReset
        || record.Kind == EventKind.CommandAccepted && record.Value == (int)CommandKind.Reset;

    private IEnumerable<EventRecord> Steps(int pump) =>
        known.Events.Where(
            record => record.Kind == EventKind.StepChanged && (pump == WholeStation || record.Pump == pump));

    private long? MotorOffMs(int pump) =>
        Steps(pump).FirstOrDefault(record => (PumpStep)record.Value is PumpStep.Stopping or PumpStep.Securing)?.UptimeMs
        ?? known.Events.FirstOrDefault(
            record => record.Kind is EventKind.Booted or EventKind.SettingsApplied)?.UptimeMs;

    // A wait that should be over is held by something that the host cannot see, so no time is promised.
    private long? Left(long? sinceMs, long lastsMs) =>
        sinceMs <= uptimeMs && sinceMs + lastsMs > uptimeMs ? sinceMs + lastsMs - uptimeMs : null;
}
