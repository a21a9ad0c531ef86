using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 2: each loop at two points against a reference, read as raw current so that the range in force plays no part.</summary>
internal sealed class Calibration(Visit visit)
{
    // As shares of the span: what is left alone, and what is more than drift.
    private const double NoiseShare = 0.001;
    private const double DriftShare = 0.02;

    private const double MovedMicroA = 500;
    private const double ReadingS = 10;

    public void Run()
    {
        SensorRanges drawn = SensorRanges.Of(visit.Design);
        foreach (int channel in Enumerable.Range(0, Channel.Count).Where(channel => Loop.Kind(channel) != Channel.ValvePosition))
        {
            if (Loop.Range(visit.Design, drawn, channel) is { } range)
            {
                visit.Once($"calibrate {channel}", Loop.Name(channel), () => Calibrate(channel, range));
            }
        }

        Phrase subject = new("Ranges in force", "Étendues en vigueur");
        visit.Once("ranges", subject, () =>
        {
            SensorRanges found = SensorRanges.Of(visit.Known.Site);
            if (!(found.Low.SequenceEqual(visit.Settings.SensorLow) && found.High.SequenceEqual(visit.Settings.SensorHigh))
                && !visit.InstallKnown(new("The protections must go by the calibrated ranges.", "Les protections doivent utiliser les étendues étalonnées.")))
            {
                visit.Book.Unfit.UnionWith(Enumerable.Range(0, visit.Design.PumpCount));
                visit.Record(Verdict.Fail, subject, new("The calibrated ranges were not installed. No pump will be run.",
                    "Les étendues étalonnées n’ont pas été installées. Aucune pompe ne sera lancée."));
            }
        });
    }

    private static bool IsLive(double? microA) => microA is > 3850 and < 20_450;

    private void Survey(int channel)
    {
        int datum = channel == Channel.MainHead ? channel : Channel.PumpHead;
        if (Loop.IsPressure(channel) && !visit.Book.SurveyedM.ContainsKey(datum))
        {
            Phrase what = datum == Channel.MainHead ? new("the main's transducer", "du capteur de la conduite") : new("the pumps' axis", "de l’axe des pompes");
            double drawnM = Loop.DatumM(visit.Design, datum);
            Answer answer = visit.Ask(
                new(Topic.Survey, Expected.Number, Say($"What is the surveyed level of {what}, above datum?", $"Quelle est la cote relevée {what} ?"))
                {
                    Index = datum,
                    Value = drawnM,
                    Unit = "m",
                });
            visit.Book.SurveyedM[datum] = answer.IsYes && Math.Abs(answer.Value - drawnM) > 0.006 ? answer.Value : drawnM;
        }
    }

    private void Calibrate(int channel, LoopRange drawn)
    {
        Survey(channel);
        Phrase name = Loop.Name(channel);
        for (bool again = true; again;)
        {
            // Zero is the easiest reference, where it is near the bottom of the range. A transmitter that saturates is given less.
            double least = Math.Min(drawn.At4MilliA, drawn.At20MilliA);
            double most = Math.Max(drawn.At4MilliA, drawn.At20MilliA);
            (double Value, double?[] MicroA)? low = Apply(channel, least < 0 && -least < 0.3 * (most - least) ? 0 : double.Lerp(least, most, 0.1));
            (double Value, double?[] MicroA)? high = low is null ? null : Apply(channel, double.Lerp(least, most, 0.8));
            for (int tries = 0; tries < 3 && high?.MicroA[channel] is >= 20_450 and < 21_000; tries++)
            {
                high = Apply(channel, double.Lerp(low!.Value.Value, high.Value.Value, 0.5));
            }

            if (low is not null)
            {
                visit.Ask(new(Topic.Restore, Expected.Done,
                    Say($"{name}: put the sensor back in service.", $"{name} : remettez le capteur en service."))
                { Index = channel });
            }

            if (low is not { } first || high is not { } second)
            {
                visit.Skipped(name);
                return;
            }

            again = Judge(channel, drawn, first, second);
        }
    }

    private (double Value, double?[] MicroA)? Apply(int channel, double value)
    {
        (string unit, double perSI) = Loop.Shown(channel);
        double suggested = Math.Round(value * perSI, value * perSI >= 10 ? 0 : 2);
        Phrase how = Loop.IsPressure(channel)
            ? new("isolate it and apply, in metres of water,", "isolez-le et appliquez, en mètres d’eau,")
            : new("bring the sensor, or its simulator, to", "amenez le capteur, ou son simulateur, à");
        Answer answer = visit.Ask(new(Topic.Reference, Expected.Number, Say(
            $"{Loop.Name(channel)}: {how} about {suggested} {unit}. What does the reference read?",
            $"{Loop.Name(channel)} : {how} environ {suggested} {unit}. Qu’indique la référence ?"))
        {
            Index = channel,
            Value = suggested,
            Unit = unit,
        });
        if (!answer.IsYes)
        {
            return null;
        }

        visit.Wire.Pass(2);
        Func<double?> Current(int each) => () => visit.Status.LoopsMicroA[each];
        return (answer.Value / perSI, visit.Means(ReadingS, [.. Enumerable.Range(0, Channel.Count).Select(Current)]));
    }

    // Returns whether to try again.
    private bool Judge(int channel, LoopRange drawn, (double Value, double?[] MicroA) low, (double Value, double?[] MicroA) high)
    {
        Phrase name = Loop.Name(channel);
        double Moved(int each) => Math.Abs(high.MicroA[each]!.Value - low.MicroA[each]!.Value);
        int mover = Enumerable.Range(0, Channel.Count).MaxBy(Moved);
        if (Moved(channel) < MovedMicroA || !IsLive(low.MicroA[channel]) || !IsLive(high.MicroA[channel]) || high.Value == low.Value)
        {
            bool swapped = mover != channel && Moved(mover) >= MovedMicroA;
            bool mended = swapped
                ? visit.Name(Defect.SwappedTransducers, channel, name,
                    Say($"Swapped transducers: its signal arrives on the input for “{Loop.Name(mover)}”.",
                        $"Capteurs permutés : son signal arrive sur l’entrée « {Loop.Name(mover)} »."),
                    new("Swap the two loops at the terminals.", "Permutez les deux boucles au bornier."))
                : visit.Name(Defect.None, channel, name,
                    Say($"Its loop does not follow the reference: {low.MicroA[channel] / 1000:0.00} mA, then {high.MicroA[channel] / 1000:0.00} mA.",
                        $"Sa boucle ne suit pas la référence : {low.MicroA[channel] / 1000:0.00} mA, puis {high.MicroA[channel] / 1000:0.00} mA."),
                    new("Check its supply, its wiring, its cock and the values typed.",
                        "Vérifiez son alimentation, son câblage, son robinet et les valeurs saisies."));
            Distrust(channel, !mended);
            return mended;
        }

        double perMicroA = (high.Value - low.Value) / (high.MicroA[channel]!.Value - low.MicroA[channel]!.Value);
        double At(double microA) => Math.Round(low.Value + perMicroA * (microA - low.MicroA[channel]!.Value), channel == Channel.Flow ? 6 : 3);
        var found = new LoopRange(At(4000), At(20_000));
        double span = Math.Abs(drawn.At20MilliA - drawn.At4MilliA);
        double off = Math.Max(Math.Abs(found.At4MilliA - drawn.At4MilliA), Math.Abs(found.At20MilliA - drawn.At20MilliA)) / span;
        (string unit, double per) = Loop.Shown(channel);
        Phrase Span(LoopRange range) => Say(
            $"{range.At4MilliA * per:0.00;-0.00;0.00} to {range.At20MilliA * per:0.00;-0.00;0.00} {unit}",
            $"{range.At4MilliA * per:0.00;-0.00;0.00} à {range.At20MilliA * per:0.00;-0.00;0.00} {unit}");
        Phrase text = Say($"4 to 20 mA is {Span(found)}; the design has {Span(drawn)}.", $"4 à 20 mA valent {Span(found)} ; l’étude prévoit {Span(drawn)}.");
        bool adoptable = Loop.Key(channel) is not null && Math.Max(found.At4MilliA, found.At20MilliA) >= SensorRanges.MustReach(visit.Design, channel);
        if (off > DriftShare && !adoptable)
        {
            bool mended = visit.Name(Defect.WrongRange, channel, name, Say($"Wrong sensor range. {text}", $"Étendue du capteur erronée. {text}"),
                new("Set the transmitter to the designed range.", "Réglez le transmetteur sur l’étendue prévue."));
            Distrust(channel, !mended && Loop.Key(channel) is not null);
            return mended;
        }

        if (off > NoiseShare && Loop.Key(channel) is not null)
        {
            visit.Book.Ranges[channel] = found;
        }

        visit.Record(off > DriftShare ? Verdict.Warn : Verdict.Pass, name,
            off > DriftShare ? Say($"Wrong sensor range. {text}", $"Étendue du capteur erronée. {text}") : text,
            new("The settings and the as-built file take the range that was found.",
                "Les réglages et le fichier conforme à l’exécution reprennent l’étendue trouvée."), off > DriftShare ? Defect.WrongRange : Defect.None);
        return false;
    }

    // No pump is run on a sensor that is known to lie.
    private void Distrust(int channel, bool lies)
    {
        if (lies)
        {
            visit.Book.Unfit.UnionWith(channel >= Channel.PumpHead
                ? [(channel - Channel.PumpHead) / Channel.PerPump]
                : Enumerable.Range(0, visit.Design.PumpCount));
        }
    }
}
