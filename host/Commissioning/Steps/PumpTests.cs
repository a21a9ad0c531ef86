using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 5: each pump at shut-off and at four flows against its catalogue curve, then the duty pumps together.</summary>
/// <param name="tolerance">The share by which a head may miss the curve.</param>
internal sealed class PumpTests(Visit visit, Pumping pumping, Gauging gauging, double tolerance)
{
    /// <summary>A point also passes if its flow is within so many times the tolerance on head, which matters where the curve is steep.</summary>
    public const double FlowTolerances = 1.6;

    public void Run()
    {
        foreach (int pump in visit.FitPumps.ToList())
        {
            Phrase name = Say($"{Words.PumpName(pump)} against its curve", $"{Words.PumpName(pump)} et sa courbe");
            visit.Once($"curve {pump + 1}", name, () =>
            {
                Retrying(() => Measure(pump));

                // A valve that is not as designed can give much the same flow at every share of its stroke.
                if (Flows(pump, Duties(pump)) is 1 or 2 && pumping.Reshape())
                {
                    Measure(pump);
                }

                Judge(pump, name);
            });
        }

        int[] duty = Stage(visit, visit.Settings.DutyCount - 1);
        Phrase together = new("Duty pumps together", "Pompes de service ensemble");
        if (duty.Length > 1)
        {
            visit.Once("together", together, () => Retrying(() => Together(together)));
        }
    }

    /// <summary>How many pumps the limits on the station's flow leave a use for.</summary>
    public static int[] DutyPumps(Visit visit)
    {
        StationSettings s = visit.Settings;
        return Stage(visit, Enumerable.Range(0, s.DutyCount)
            .Last(stage => stage == 0 || s.MaxFlowMlPerS == 0 || s.StageFlowsMlPerS[stage] <= s.MaxFlowMlPerS));
    }

    // As many fit pumps of each group as the stage has, or else any one that is fit.
    private static int[] Stage(Visit visit, int stage)
    {
        int[] pumps =
        [
            .. from like in visit.Design.Hydraulics!.StagePumps[stage].CountBy(visit.Design.Station!.GroupIndexOf)
               from pump in visit.Design.Station!.PumpsOf(like.Key).Intersect(visit.FitPumps).Take(like.Value)
               select pump,
        ];
        return pumps.Length > 0 ? pumps : [.. visit.FitPumps.Take(1)];
    }

    // Settings for another main or pump can take a sound test for a fault. What was measured until then is enough to put them right.
    private void Retrying(Action test)
    {
        int points = visit.Book.Points.Count;
        static bool MayBeMisjudged(Reason reason) =>
            reason is Reason.Burst or Reason.OutletShut or Reason.LowFlow or Reason.HighPressure or Reason.NpshLow or Reason.SuctionLost;
        try
        {
            test();
        }
        catch (TestFailedException failure) when (MayBeMisjudged(failure.Reason) && visit.Book.Points.Count > points)
        {
            if (!visit.InstallKnown(Say($"{failure.What} The settings may not suit the station as built.",
                $"{failure.What} Les réglages ne conviennent peut-être pas à la station réelle.")))
            {
                throw;
            }

            test();
        }
    }

    private void Measure(int pump)
    {
        pumping.PermitShutOff(pump);
        pumping.Test(() =>
        {
            pumping.Run(pump, 0);
            pumping.AwaitZone(visit.Settings.FillTimeoutS);
            visit.Book.Points.Add(gauging.ShutOff(pump));
        });

        if (pumping.ByHand(pump) && !visit.Known.HeadLossM.Measured)
        {
            LearnFriction(pump);
        }

        (int least, int most) = Shares(pump);
        pumping.Test(() =>
        {
            foreach (int share in Enumerable.Range(0, 4).Select(i => least + (most - least) * i / 3).Distinct())
            {
                Hold(pump, share);
            }
        });
    }

    // A station that cannot throttle takes a low flow against more friction than it expects for a shut outlet, and its stop is a trip.
    // So it is first run at its highest flow, and told of the friction before it is throttled.
    private void LearnFriction(int pump)
    {
        int most = Shares(pump).Most;
        pumping.Test(() => Hold(pump, most));
        PumpingHydraulics found = visit.Known.Site.Hydraulics!;
        double expectedM3PerS = visit.Settings.StageFlowsMlPerS[^1] / 1e6;
        bool moreFriction = found.SystemHeadM(expectedM3PerS) - found.StaticHeadM > 1.15 * visit.Settings.FrictionMm / 1000;
        if (moreFriction || found.DutyFlowM3PerS < 0.9 * expectedM3PerS)
        {
            visit.InstallKnown(new("The station gives less flow, or needs more head, than designed.",
                "La station donne moins de débit, ou demande plus de charge, que prévu."));
        }
    }

    private void Hold(int pump, int share)
    {
        visit.Technician.Note(Say($"{Words.PumpName(pump)} at {share / 10} % of its flow", $"{Words.PumpName(pump)} à {share / 10} % de son débit"));
        pumping.Run(pump, share);
        pumping.AwaitZone(120);
        pumping.Settle();
        visit.Book.Points.Add(gauging.Steady(share == 1000));
    }

    // From well clear of the minimum flow to the most that is safe.
    private (int Least, int Most) Shares(int pump)
    {
        double weaker = Math.Clamp(visit.Known.DutyFlowM3PerS!.Value * 1e6 / visit.Settings.StageFlowsMlPerS[^1], 0.4, 1);
        int least =
            (int)Math.Clamp(1500.0 * visit.SettingsOf(pump).MinFlowMlPerS / visit.AloneMlPerS(pump) / weaker, 450, 850);

        // A station that cannot throttle takes a much lower flow than it expects, with any surge on top, for a shut outlet.
        least = pumping.ByHand(pump) ? Math.Clamp((int)(680 / weaker), least, 850) : least;
        string? risk = null;
        bool IsSafe(int share) => (risk = pumping.Risk(pumping.Throttled([pump], share))) is null;
        int most = Enumerable.Range(0, 4).Select(i => 1000 - (1000 - least) * i / 3).FirstOrDefault(IsSafe);
        return most > 0 ? (least, most) : throw Pumping.Refused(risk!);
    }

    private void Together(Phrase name)
    {
        int[] duty = DutyPumps(visit);
        pumping.Permit(pumping.Throttled(duty, 1000));
        pumping.Test(() =>
        {
            foreach (int pump in duty)
            {
                pumping.Run(pump, 1000);
                pumping.Settle();
                visit.Book.Points.AddRange(pumping.Running.Count > 1 ? [gauging.Steady(true)] : []);
            }
        });
        double designedLPerS = visit.Design.Hydraulics!.Solve(duty).StationFlowM3PerS(visit.Design.Name) * 1000;
        double? litresPerS = visit.Book.Points[^1].FlowM3PerS * 1000;
        visit.Record(litresPerS < (1 - FlowTolerances * tolerance) * designedLPerS ? Verdict.Warn : Verdict.Pass, name,
            Say($"{duty.Length} pumps give {litresPerS:0.0} l/s; the design has {designedLPerS:0.0} l/s.",
                $"{duty.Length} pompes donnent {litresPerS:0.0} l/s ; l’étude prévoit {designedLPerS:0.0} l/s."),
            new("Check that this still meets the demand.", "Vérifiez que cela couvre encore les besoins."));
    }

    private PumpDuty[] Duties(int pump) =>
        [.. PumpFit.Duties(visit.Known.Site, visit.Drawn(pump).Index, visit.Book.Points.Where(point => point.Pumps is [int only] && only == pump))];

    private int Flows(int pump, PumpDuty[] duties) =>
        duties.Where(duty => duty.FlowM3PerS > 0)
            .DistinctBy(duty => Math.Round(duty.FlowM3PerS / visit.Drawn(pump).Curve.BestFlowM3PerS / 0.03)).Count();

    private void Judge(int pump, Phrase name)
    {
        PumpCurve catalogue = visit.Drawn(pump).Curve;
        PumpDuty[] duties = Duties(pump);
        if (duties.Length == 0)
        {
            visit.Record(Verdict.Warn, name, new("It runs, but the station lacks the instruments to measure its head.",
                "Elle tourne, mais la station n’a pas les instruments pour mesurer sa hauteur."));
            return;
        }

        double LeastM(double flow) => Math.Min((1 - tolerance) * catalogue.HeadM(flow), catalogue.HeadM(flow * (1 + FlowTolerances * tolerance)));
        double MostM(double flow) => Math.Max((1 + tolerance) * catalogue.HeadM(flow), catalogue.HeadM(flow * (1 - FlowTolerances * tolerance)));
        bool Within(PumpDuty duty) => duty.HeadM + duty.ErrorM >= LeastM(duty.FlowM3PerS) && duty.HeadM - duty.ErrorM <= MostM(duty.FlowM3PerS);
        double[] percents = [.. duties.Select(duty => 100 * (duty.HeadM / catalogue.HeadM(duty.FlowM3PerS) - 1))];
        int flows = Flows(pump, duties);
        Phrase shutOff = duties.Any(duty => duty.FlowM3PerS == 0) ? new(" and at shut-off", " et à débit nul") : Nothing;
        visit.Record(!duties.All(Within) ? Verdict.Fail : flows < 3 ? Verdict.Warn : Verdict.Pass, name,
            Say(
                $"At {flows} flows{shutOff}, its head is {percents.Min():+0.0;-0.0;0.0} to {percents.Max():+0.0;-0.0;0.0} % off its catalogue curve. The tolerance is ±{100 * tolerance:0.#} % on head or ±{100 * FlowTolerances * tolerance:0.#} % on flow.",
                $"À {flows} débits{shutOff}, sa hauteur s’écarte de {percents.Min():+0.0;-0.0;0.0} à {percents.Max():+0.0;-0.0;0.0} % de sa courbe catalogue. La tolérance est de ±{100 * tolerance:0.#} % en hauteur ou ±{100 * FlowTolerances * tolerance:0.#} % en débit."),
            duties.All(Within) ? new("Three flows are needed, and the station's limits allowed fewer.",
                "Il faut trois débits, et les limites de la station en ont permis moins.")
                : new("Take it up with the supplier: check its impeller, speed and rotation.",
                    "Voyez avec le fournisseur : vérifiez sa roue, sa vitesse et son sens de rotation."));
    }
}
