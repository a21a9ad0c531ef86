using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Draws long profiles, with the grade line, the surge envelope and the limits.</summary>
internal sealed class ProfileChapter(Sheet sheet, FlowPlan plan, Running running, ILookup<string, MainEnvelope> envelopes)
{
    public static Column Chainage => Sheet.Column("chainage", "Chainage", "Abscisse", M);

    public static Column Level => Sheet.Column("level", "Level above datum", "Cote", M);

    public void Write()
    {
        sheet.Chapter("Long profiles", "Profils en long");
        foreach (Zone zone in plan.Zones)
        {
            // The longest route is drawn whole. A branch has a figure of its own if it is pumped or has a real profile.
            WaterSystem part = zone.Cut(sheet.System);
            Dictionary<string, Main[]> longest = [];
            Main[] Onward(Main main)
            {
                if (longest.TryAdd(main.Name, []))
                {
                    longest[main.Name] = [main, .. part.Mains.Where(next => next.From == main.To && !plan.IsTank(main.To)).Select(Onward).MaxBy(LengthM) ?? []];
                }

                return longest[main.Name];
            }

            Main[] trunk = part.Mains.Select(Onward).MaxBy(LengthM)!;
            Draw(trunk);
            foreach (Main branch in part.Mains.Except(trunk).Where(main => zone.IsPumped || main.Profile.X.Count > 2))
            {
                Draw([branch]);
            }
        }
    }

    private static double LengthM(Main[] route) => route.Sum(main => main.LengthM);

    private void Draw(Main[] route)
    {
        Water water = sheet.System.Water;
        List<(double, double)> pipe = [], grade = [], high = [], low = [], allowed = [], vapour = [];
        double startM = 0;
        foreach (Main main in route)
        {
            foreach ((double atM, double levelM, double headM) in running.GradeLine(main, water))
            {
                pipe.Add((startM + atM, levelM));
                grade.Add((startM + atM, headM));
                allowed.AddRange(main.AllowablePressurePa is { } ratingPa ? [(startM + atM, levelM + water.HeadM(ratingPa))] : []);
                vapour.AddRange(envelopes[main.Name].Take(1).Select(envelope => (startM + atM, levelM + envelope.VapourGaugeM)));
            }

            (Polyline High, Polyline Low)[] events =
                [.. envelopes[main.Name].Select(envelope => (new Polyline(envelope.ChainageM.Zip(envelope.HeadMaxM)),
                    new Polyline(envelope.ChainageM.Zip(envelope.HeadMinM))))];
            foreach (double atM in events.Take(1).SelectMany(first => first.High.X))
            {
                high.Add((startM + atM, events.Max(run => run.High.At(atM))));
                low.Add((startM + atM, events.Min(run => run.Low.At(atM))));
            }

            startM += main.LengthM;
        }

        // A rating far above everything else would flatten the figure, and says nothing.
        (double topM, double bottomM) = (grade.Concat(high).Max(point => point.Item2), pipe.Min(point => point.Item2));
        if (allowed.All(point => point.Item2 > topM + (topM - bottomM) / 2))
        {
            allowed.Clear();
        }

        string names = route.Length <= 3 ? string.Join(", ", route.Select(main => main.Name)) : $"{route[0].From} → {route[^1].To}";
        sheet.Add(new FigureEntry(new($"Long profile of {names}", $"Profil en long de {names}"), Chainage, Level,
        [
            Sheet.Curve(CurveRole.High, "Surge envelope", "Enveloppe du coup de bélier", high), Sheet.Curve(CurveRole.Low, "", "", low),
            Sheet.Curve(CurveRole.Ground, "Pipe", "Conduite", pipe), Sheet.Curve(CurveRole.First, "Grade line", "Ligne piézométrique", grade),
            Sheet.Curve(CurveRole.Limit, "Rating", "Pression admissible", allowed),
            Sheet.Curve(CurveRole.Aside, "Vapour pressure", "Tension de vapeur", vapour),
        ]));
    }
}
