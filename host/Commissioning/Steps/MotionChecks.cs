using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 3: each valve's stroke with its pump at rest, then each pump's rotation against its shut valve.</summary>
internal sealed class MotionChecks(Visit visit, Pumping pumping)
{
    private const double StrokeTolerance = 0.1;

    public void Run()
    {
        foreach (int pump in visit.FitPumps.Where(pump => visit.SettingsOf(pump).ValveStrokeMs > 0).ToList())
        {
            Phrase name = Say($"{Words.PumpName(pump)} valve", $"Vanne de {Words.PumpName(pump)}");
            visit.Once($"valve {pump + 1}", name, () => TimeValve(pump, name));
        }

        Phrase strokes = new("Valve time in force", "Temps de vanne en vigueur");
        visit.Once("strokes", strokes, () =>
        {
            bool IsOff(int pump) => visit.Known.Of(pump).ValveStrokeS is { } stroke
                && Math.Abs(stroke.Value * 1000 / visit.SettingsOf(pump).ValveStrokeMs - 1) > 0.02;
            if (Enumerable.Range(0, visit.Design.PumpCount).Any(IsOff) && !InstallStroke())
            {
                visit.Book.Unfit.UnionWith(Enumerable.Range(0, visit.Design.PumpCount));
                visit.Record(Verdict.Fail, strokes, new("The valves' true time was not installed. No pump will be run.",
                    "Le temps réel des vannes n’a pas été installé. Aucune pompe ne sera lancée."));
            }
        });
        foreach (int pump in visit.FitPumps.ToList())
        {
            Phrase name = Say($"{Words.PumpName(pump)} rotation", $"Sens de rotation de {Words.PumpName(pump)}");
            visit.Once($"rotation {pump + 1}", name, () => Rotation(pump, name));
        }
    }

    private bool InstallStroke() =>
        visit.InstallKnown(new("Strokes must be shaped for the valves' true time.", "Les manœuvres doivent suivre le temps réel des vannes."));

    private void TimeValve(int pump, Phrase name)
    {
        for (int slowed = 0; ;)
        {
            Stroke(pump, false);
            Travel open = Stroke(pump, true);
            Travel shut = Stroke(pump, false);

            // Where water can run through a stopped pump, the controller shuts its valve in steps, and does not time
            // that.
            bool shutInSteps = visit.Settings.StaticLowMm < visit.Settings.SuctionFloorMm
                && (visit.Status.Pumps[pump].Contacts & PumpContact.ValveShut) != 0;
            if (open.TimeS is { } openS && (shut.TimeS is not null || shutInSteps))
            {
                Conclude(
                    pump, name, openS, shut.TimeS, open.Position is null or > 0.97 && shut.Position is null or < 0.03);
                return;
            }

            // The controller gives up on a valve that is much slower than its setting. Its transmitter shows that it was still moving.
            if (slowed++ < 2 && open is { TimeS: null, PerS: > 1e-4 and double perS }
                && 1 / perS > 1.15 * visit.SettingsOf(pump).ValveStrokeMs / 1000)
            {
                visit.Book.ValveStrokesS[pump] = 1 / perS;
                if (InstallStroke())
                {
                    continue;
                }
            }

            visit.Book.ValveStrokesS.Remove(pump);
            Phrase where = open.Position is { } share ? Say($"; it stands at {100 * (open.TimeS is null ? share : shut.Position):0} %",
                $" ; elle est à {100 * (open.TimeS is null ? share : shut.Position):0} %") : Nothing;
            if (!visit.Name(Defect.StuckValve, pump, name,
                Say($"Stuck valve: it does not reach its limit switch{where}.", $"Vanne bloquée : elle n’atteint pas son fin de course{where}."),
                new("Check the actuator's supply, its torque switch and its limit switches.",
                    "Vérifiez l’alimentation du servomoteur, son limiteur de couple et ses fins de course.")))
            {
                visit.Book.Unfit.Add(pump);
                return;
            }
        }
    }

    private void Conclude(int pump, Phrase name, double openS, double? timedShutS, bool transmitterAgrees)
    {
        // A timed run includes the dead time, and ends on average half a scan after the switch has closed.
        GroupDuty drawn = visit.Drawn(pump);
        double drawnS = drawn.Group.Valve!.StrokeS;
        double shutS = timedShutS ?? openS;
        double lagS = drawn.Group.Valve.DeadTimeS + Limits.ScanMs / 2000.0;
        double strokeS = visit.Book.ValveStrokesS[pump] = Math.Max(0.1, (openS + shutS) / 2 - lagS);
        Phrase text = timedShutS is null
            ? Say($"It opens in {openS - lagS:0.0} s, and shuts in steps; the design has {drawnS:0.#} s.",
                $"Elle s’ouvre en {openS - lagS:0.0} s et se ferme par paliers ; l’étude prévoit {drawnS:0.#} s.")
            : Say($"It opens in {openS - lagS:0.0} s and shuts in {shutS - lagS:0.0} s; the design has {drawnS:0.#} s.",
                $"Elle s’ouvre en {openS - lagS:0.0} s et se ferme en {shutS - lagS:0.0} s ; l’étude prévoit {drawnS:0.#} s.");
        if (!transmitterAgrees)
        {
            visit.Record(Verdict.Fail, name,
                new("Its position transmitter disagrees with its limit switches.", "Son transmetteur de position contredit ses fins de course."),
                new("Set it to 4 mA shut and 20 mA open.", "Réglez-le à 4 mA fermée et 20 mA ouverte."), Defect.WrongRange);
        }

        // One time serves every valve of a group, both ways.
        bool alike = Estimator.StrokesS(visit.Book, visit.Design.Station!, drawn.Index)
            .Append(openS - lagS).Append(shutS - lagS).All(otherS => Math.Abs(otherS / strokeS - 1) <= StrokeTolerance);
        visit.Record(!alike ? Verdict.Fail : Math.Abs(strokeS / drawnS - 1) <= StrokeTolerance ? Verdict.Pass : Verdict.Warn, name, text,
            alike
                ? new("The new settings take the measured time.", "Les nouveaux réglages reprennent le temps mesuré.")
                : new("All valves must take the same time both ways, to 10 %.",
                    "Toutes les vannes doivent avoir le même temps dans les deux sens, à 10 % près."));
    }

    private Travel Stroke(int pump, bool open)
    {
        StationWire wire = visit.Wire;
        PumpStatus Now() => visit.Status.Pumps[pump];
        double? Position() => wire.Value(Loop.Of(Channel.ValvePosition, pump));
        bool Stuck() => (Now().Faults & Faults.Bit(Reason.ValveStuck)) != 0;
        int seen = wire.Events.Count;
        EventRecord? Timed() =>
            wire.Events.Skip(seen).FirstOrDefault(record => record.Kind == EventKind.ValveTimed && record.Pump == pump && record.Value > 0 == open);
        bool There() => (Now().Contacts & (open ? PumpContact.ValveOpen : PumpContact.ValveShut)) != 0 && Now() is { Relays: 0, Step: PumpStep.Stopped };
        if (Stuck())
        {
            wire.Send(CommandKind.Reset);
            wire.Until(() => !Stuck(), 5);
        }

        visit.Order(CommandKind.TestValve, pump, open ? 1 : 0);
        List<Reading> driven = [];
        wire.Until(
            () =>
            {
                driven.AddRange(Now().Relays != 0 && Position() is { } share ? [new Reading(wire.NowS, share)] : []);
                return There() || Stuck();
            },
            4 * visit.Settings.ValveStrokeMs / 1000.0 + 30);
        wire.Until(() => Timed() is not null, 15);
        wire.Pass(2);
        Reading[] last = [.. driven.Skip(driven.Count / 2)];
        bool stillMoving = last.Length > 3 && last[^1].Value - last[^4].Value > 0 && last[^1].Value - last[0].Value > 0.01;
        double? perS = stillMoving ? (last[^1].Value - last[0].Value) / (last[^1].TimeS - last[0].TimeS) : null;
        return new Travel(Timed() is { } timed ? Math.Abs(timed.Value) / 1000.0 : null, Position(), perS);
    }

    private void Rotation(int pump, Phrase name)
    {
        for (bool again = true; again;)
        {
            double? share = null;
            bool proved = true;
            void Observe()
            {
                double speed = visit.Status.Pumps[pump].SpeedPermille / 1000.0;
                double? inletM = visit.Wire.Value(Channel.SuctionHead) ?? visit.Design.Tank.FloorM + visit.Wire.Value(Channel.SuctionLevel);
                double shutoffM = speed * speed * visit.Drawn(pump).Curve.ShutoffHeadM;

                // A closed zone takes water until it has its pressure.
                double soundM = pumping.Zone is null || speed <= 0.25 ? shutoffM
                    : visit.Drawn(pump).Curve.HeadM(Math.Max(0, visit.Status.Pumps[pump].FlowMlPerS / 1e6), speed);
                double? now = soundM < shutoffM / 2
                    ? null
                    : (visit.Wire.Value(Loop.Of(Channel.PumpHead, pump)) - inletM) / soundM;
                share = speed > 0.25 && now is not null ? now : share;
            }

            pumping.PermitShutOff(pump);
            visit.Ask(
                new(Topic.Watch, Expected.Done, Say($"{Words.PumpName(pump)} will run for a moment, with no flow. Watch its shaft.",
                    $"{Words.PumpName(pump)} va tourner un instant, sans débit. Observez son arbre.")));
            try
            {
                pumping.Test(() =>
                {
                    pumping.Shut(pump);
                    visit.Wire.Ticked += Observe;
                    pumping.Start(pump, 0);
                    pumping.Watch(() => false, 3);
                    visit.Wire.Ticked -= Observe;
                });
            }
            catch (TestFailedException failure) when (failure.Reason == Reason.NoPressure)
            {
                proved = false;
            }
            finally
            {
                visit.Wire.Ticked -= Observe;
            }

            again = Judge(pump, name, proved, share);
        }
    }

    // Turning backwards, a centrifugal pump still delivers, at about half its head. Returns whether to try again.
    private bool Judge(int pump, Phrase name, bool proved, double? share)
    {
        Reply seen = visit.Ask(new(Topic.SawRotation, Expected.YesOrNo,
            new("Did it turn the way of the arrow on its casing?", "A-t-elle tourné dans le sens de la flèche du corps ?"))
        { Index = pump }).Reply;
        Phrase head = share is null
            ? Nothing
            : Say($" It makes {100 * share:0} % of its catalogue shut-off head.", $" Elle donne {100 * share:0} % de sa hauteur catalogue à débit nul.");
        if (proved && seen != Reply.No)
        {
            visit.Record(share is null && seen == Reply.Skip ? Verdict.Warn : Verdict.Pass, name, share is null && seen == Reply.Skip
                ? new("Neither its shaft nor its own pressure can be seen; its curve will tell.",
                    "Ni son arbre ni sa pression ne sont visibles ; sa courbe le dira.")
                : Say($"It turns the right way.{head}", $"Elle tourne dans le bon sens.{head}"));
            return false;
        }

        bool mended = seen == Reply.No || seen == Reply.Skip && share is > 0.3 and < 0.7
            ? visit.Name(Defect.ReversedMotor, pump, name, Say($"Reversed motor.{head}", $"Moteur inversé.{head}"),
                new("Isolate the motor and swap two of its phases.", "Consignez le moteur et permutez deux de ses phases."))
            : visit.Name(Defect.None, pump, name, Say($"It does not prove its pressure.{head}", $"Elle n’établit pas sa pression.{head}"),
                new("Prime it, and check its impeller.", "Amorcez-la et vérifiez sa roue."));
        visit.Book.Unfit.UnionWith(mended ? [] : [pump]);
        return mended;
    }

    /// <param name="TimeS">From switch to switch, or null if it did not get there.</param>
    /// <param name="PerS">How fast its transmitter showed it moving until the end.</param>
    private sealed record Travel(double? TimeS, double? Position, double? PerS);
}
