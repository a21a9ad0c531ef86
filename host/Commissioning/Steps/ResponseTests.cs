using PumpController.Bench;
using PumpController.Design;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Server.Commissioning;

/// <summary>Step 6: a small change of flow, to hear the main's answer, then a full start and stop.</summary>
internal sealed class ResponseTests(Visit visit, Pumping pumping, Gauging gauging)
{
    private const int StepPermille = 150;
    private const int MostRepeats = 7;
    private const double WantedUncertainty = 0.015;

    public void Run()
    {
        Phrase response = new("The main's response", "Réponse de la conduite");
        if (pumping.Zone is null)
        {
            visit.Once("response", response, () => Respond(response));
        }

        Phrase cycle = new("Full start and stop", "Démarrage et arrêt complets");
        visit.Once("cycle", cycle, () => Judge(cycle, visit.Book.FirstCycle = StartAndStop(), Verdict.Warn));
        new TimingCheck(visit).Run();
    }

    /// <summary>From rest to full duty and back as the controller does it alone, with the head's extremes taken from unfiltered samples.</summary>
    /// <returns>Null if nothing measures the main's head.</returns>
    public Cycle? StartAndStop()
    {
        int[] pumps = Duty();
        pumping.OpenByHand();
        pumping.Permit(Manoeuvre.Of(visit.Settings, pumps, 1000));
        StationWire wire = visit.Wire;
        List<Reading> trace = [];
        List<double> extremesM = [];
        (double lowM, double highM, double? startS) = (double.MaxValue, double.MinValue, null);
        Func<Recording?>? fetch = null;
        void Follow()
        {
            startS ??= visit.AtRest ? null : wire.NowS;
            if (startS is null || wire.Value(Channel.MainHead) is not { } headM)
            {
                return;
            }

            trace.Add(new Reading(Math.Round(wire.NowS - startS.Value, 1), headM));
            (lowM, highM) = (Math.Min(lowM, visit.Status.BandLowMm / 1000.0), Math.Max(highM, visit.Status.BandHighMm / 1000.0));
            if (fetch is null || fetch() is not null)
            {
                extremesM.AddRange(fetch?.Invoke() is { } recording ? Gauging.Samples(recording, Channel.MainHead).Select(sample => sample.Value) : []);
                fetch = wire.RecordNow(Limits.ScanMs);
            }
        }

        try
        {
            pumping.Test(() =>
            {
                // A closed zone is held to its band only from when it has its pressure.
                if (pumping.Zone is not null)
                {
                    pumping.Start(pumps[0], 500);
                    pumping.AwaitZone(visit.Settings.FillTimeoutS);
                }

                wire.Ticked += Follow;
                foreach (int pump in pumps)
                {
                    (pumping.Zone is null ? (Action<int, int>)pumping.Start : pumping.Run)(pump, 1000);
                }

                pumping.Settle();
                pumping.Release();
            });
            wire.Pass(pumping.Zone is null ? Math.Max(60, 2 * visit.Settings.PeriodMs / 1000.0) : 0);
        }
        finally
        {
            wire.Ticked -= Follow;
        }

        extremesM.AddRange(trace.Select(sample => sample.Value));
        return trace.Count > 0 ? new Cycle(trace, extremesM.Min(), extremesM.Max(), lowM, highM) : null;
    }

    /// <param name="outside">The verdict if the head left the band.</param>
    public void Judge(Phrase name, Cycle? cycle, Verdict outside)
    {
        if (cycle is null)
        {
            visit.Record(Verdict.Warn, name,
                new("It was made, but nothing measures the main's head.", "Il a eu lieu, mais rien ne mesure la charge dans la conduite."),
                new("Watch a gauge on the main through a start and a stop.", "Suivez un manomètre sur la conduite pendant un démarrage et un arrêt."));
            return;
        }

        Phrase Between(double lowM, double highM) => Say($"{lowM:0.0} to {highM:0.0} m", $"de {lowM:0.0} à {highM:0.0} m");
        (Phrase seen, Phrase band) = (Between(cycle.LowestM, cycle.HighestM), Between(cycle.BandLowM, cycle.BandHighM));
        Phrase remedy = outside == Verdict.Warn
            ? new("These settings were derived before the main was measured, and are replaced.",
                "Ces réglages datent d’avant la mesure de la conduite et seront remplacés.")
            : new("Do not put the station in service. Look for air in the main, or a valve with play.",
                "Ne mettez pas la station en service. Cherchez de l’air dans la conduite ou du jeu dans une vanne.");
        visit.Record(cycle.LowestM >= cycle.BandLowM && cycle.HighestM <= cycle.BandHighM ? Verdict.Pass : outside, name,
            Say($"The head ranged from {seen}; the settings allow {band}.", $"La charge a varié {seen} ; les réglages admettent {band}."), remedy);
    }

    private int[] Duty() => PumpTests.DutyPumps(visit) is { Length: > 0 } pumps ? pumps
        : throw new TestFailedException(new("No pump is fit to run.", "Aucune pompe n’est en état de tourner."), Nothing);

    private void Respond(Phrase name)
    {
        int pump = Duty().MaxBy(visit.AloneMlPerS);
        string? risk = null;

        // The nearer a valve is to shut, the less it has to travel, and the sharper the wave that it makes.
        double aloneMlPerS =
            Math.Clamp(visit.Known.Site.Hydraulics!.GroupOf(pump).AloneM3PerS * 1e6, 1, visit.AloneMlPerS(pump));
        int nearShut =
            (int)Math.Clamp(1500 * visit.SettingsOf(pump).MinFlowMlPerS / aloneMlPerS + StepPermille, 600, 850);
        int share = pumping.ByHand(pump) || visit.Known.AirM3 is not null ? 850 : nearShut;
        (int Share, int Step)[] everSmaller =
            [(share, StepPermille), (Math.Min(share, 750), StepPermille / 2), (Math.Min(share, 680), StepPermille / 3), (550, StepPermille / 3)];
        Manoeuvre manoeuvre = everSmaller
            .Select(size => pumping.Throttled([pump], size.Share) with { StepPermille = size.Step })
            .FirstOrDefault(each => (risk = pumping.Risk(each)) is null) ?? throw Pumping.Refused(risk!);

        // Eight round trips, or one and a half swings of a vessel, leave room for a main that is much slower than designed.
        PumpingHydraulics hydraulics = visit.Known.Site.Hydraulics!;
        int intervalMs = Gauging.IntervalMs(Math.Max(8 * hydraulics.RoundTripS, 1.5 * hydraulics.PeriodS));
        visit.Book.Repeats.Clear();
        pumping.Test(() =>
        {
            visit.Book.Response = Listen(pump, manoeuvre, intervalMs, hydraulics.PeriodS);

            // A slow valve on a short main makes a faint wave.
            while (visit.Book.Repeats.Count < MostRepeats && visit.Known is { AirM3: null, Response: not null, WaveSpeedMPerS: var wave }
                && !(wave.Uncertainty < WantedUncertainty * wave.Value))
            {
                visit.Book.Repeats.Add(Listen(pump, manoeuvre, intervalMs, hydraulics.PeriodS));
            }
        });
        Conclude(name, visit.Known);
    }

    private Response Listen(int pump, Manoeuvre manoeuvre, int intervalMs, double periodS)
    {
        StationWire wire = visit.Wire;
        pumping.Run(pump, manoeuvre.SharePermille);
        pumping.Settle();
        pumping.Watch(() => false, 2 * periodS);
        List<Reading> air = [];
        (double triggerS, double stepS) = (0, 0);
        void Probe() => air.AddRange(wire.Unfiltered(Channel.VesselAir, visit.Settings) is { } share ? [new Reading(wire.NowS, share)] : []);
        try
        {
            Recording recording = gauging.Record(intervalMs, () =>
            {
                triggerS = wire.NowS;
                wire.Ticked += Probe;
                pumping.Watch(() => false, 50 * intervalMs / 1000.0);
                stepS = wire.NowS - triggerS - 0.5;
                pumping.Step(pump, manoeuvre.StepPermille);
            });

            // A status is on average a quarter of a second old.
            static List<Reading> Shifted(IEnumerable<Reading> samples, double byS) =>
                [.. samples.Select(sample => sample with { TimeS = Math.Round(sample.TimeS - byS, 3) })];
            return new Response(Shifted(Gauging.Samples(recording, Channel.MainHead), stepS),
                Shifted(Gauging.Samples(recording, Channel.Flow), stepS), Shifted(air, triggerS + stepS + 0.25));
        }
        finally
        {
            wire.Ticked -= Probe;
        }
    }

    private void Conclude(Phrase name, AsBuilt known)
    {
        Estimate wave = known.WaveSpeedMPerS;
        bool vessel = known.AirM3 is not null;
        visit.Record(wave.Measured || vessel && known.Response?.AirError is not null ? Verdict.Pass : Verdict.Warn, name,
            wave.Measured ? Say($"Its waves travel at {wave.Value:0} ± {wave.Uncertainty:0} m/s; the design has {wave.Designed:0} m/s.",
                $"Ses ondes vont à {wave.Value:0} ± {wave.Uncertainty:0} m/s ; l’étude prévoit {wave.Designed:0} m/s.")
                : vessel ? Say($"Behind the vessel, the data cannot tell the wave speed. The cautious {wave.Value:0} m/s is kept.",
                    $"Derrière le ballon, les mesures ne donnent pas la célérité. La valeur prudente de {wave.Value:0} m/s est conservée.")
                : Say($"The data cannot tell the wave speed. The cautious {wave.Value:0} m/s is kept.",
                    $"Les mesures ne donnent pas la célérité. La valeur prudente de {wave.Value:0} m/s est conservée."),
            new("Look for trapped air, a leak or a branch that the system file lacks.",
                "Cherchez de l’air piégé, une fuite ou une antenne absente du fichier."));
    }
}
