using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using static PumpController.Server.Commissioning.Phrases;

namespace PumpController.Server.Commissioning;

/// <summary>Runs pumps for the tests. Where the station has neither valves nor drives, the technician throttles them with their isolating valves.</summary>
internal sealed class Pumping(Visit visit)
{
    // The hourly counts of starts can hold a pump back for this long.
    private const double StartS = 4000;

    private readonly Dictionary<int, double> _handShares = [];
    private readonly List<int> _running = [];
    private readonly Dictionary<(Manoeuvre Test, int SettingsHash, bool KnowsLoss, bool KnowsWave), string?> _risks = [];
    private bool _reshaped;

    public IReadOnlyList<int> Running => _running;

    /// <summary>What sets the flow in a closed zone, or null without one.</summary>
    public ZoneDraw? Zone { get; } = visit.Design.Zone is null ? null : new ZoneDraw(visit);

    private StationWire Wire => visit.Wire;

    private StationSettings Settings => visit.Settings;

    private double PeriodS => Settings.PeriodMs / 1000.0;

    public static TestFailedException Refused(string breach) => new(
        Say($"Refused: on pessimistic assumptions the test could leave the pipe's limits ({breach}).",
            $"Refusé : dans des hypothèses pessimistes, l’essai pourrait sortir des limites de la conduite ({breach})."),
        new("Protect the main first: 'pumpctl surge' shows where it is at risk.",
            "Protégez d’abord la conduite : « pumpctl surge » montre où elle est exposée."));

    /// <summary>Whether the technician has to throttle a pump.</summary>
    public bool ByHand(int pump) => Settings.OfPump(pump).Shaping == Shaping.None;

    /// <summary>A test of these pumps, each throttled by whatever it has.</summary>
    public Manoeuvre Throttled(IReadOnlyList<int> pumps, int sharePermille) =>
        Manoeuvre.Of(Settings, pumps, sharePermille) with { ByHand = pumps.Any(ByHand) };

    /// <summary>Simulates a test, and gives what could go wrong in it, or null. Call it with the pumps at rest.</summary>
    public string? Risk(Manoeuvre manoeuvre)
    {
        if (Zone is not null)
        {
            // A test holds the set point, as the station does in service, and the settings were tried for that.
            return null;
        }

        AsBuilt known = visit.Known;
        var situation = (manoeuvre, visit.Status.SettingsHash, known.HeadLossM.Measured, known.WaveSpeedMPerS.Measured);
        if (!_risks.TryGetValue(situation, out string? risk))
        {
            risk = _risks[situation] = Wire.Calculate(() => Forecast.Worst(known, Settings, manoeuvre, Wire.Value(Channel.SuctionLevel), Wire.Cancellation));
        }

        return risk is not null && Reshape() ? Risk(manoeuvre) : risk;
    }

    /// <summary>Once, offers strokes that are shaped for the valves and pumps as measured. Returns whether they were installed.</summary>
    public bool Reshape()
    {
        if (_reshaped || Zone is not null || visit.FitPumps.All(ByHand) || !(visit.Known.HeadLossM.Measured || Settings.Shaping == Shaping.Speed && visit.Known.ShutoffHeadM!.Measured))
        {
            return false;
        }

        _reshaped = true;
        return visit.InstallKnown(new("The strokes do not suit the station as it has been measured so far.",
            "Les manœuvres ne conviennent pas à la station telle que mesurée jusqu’ici."));
    }

    /// <summary>Refuses a test that could leave the pipe's limits.</summary>
    public void Permit(Manoeuvre manoeuvre)
    {
        if (Risk(manoeuvre) is { } breach)
        {
            throw Refused(breach);
        }
    }

    /// <summary>Against a shut valve no water moves, but a drive has only its speed to hold it back.</summary>
    public void PermitShutOff(int pump)
    {
        if (Settings.OfPump(pump).Shaping == Shaping.Speed)
        {
            Permit(Throttled([pump], 0));
        }
    }

    /// <summary>Makes a test and stops the pumps, however it ends. Unless the link is lost: the station then stops them itself.</summary>
    public void Test(Action test)
    {
        _running.Clear();
        try
        {
            test();
        }
        catch (TestFailedException)
        {
            Stop();
            throw;
        }
        catch (LinkLostException)
        {
            _handShares.Clear();
            throw;
        }

        Stop();
    }

    /// <summary>Brings a pump to a share of its stroke, starting it if need be.</summary>
    public void Run(int pump, int sharePermille)
    {
        if (!_running.Contains(pump))
        {
            Shut(pump);
            Start(pump, ByHand(pump) && sharePermille > 0 ? 1000 : sharePermille);
        }
        else if (Zone is not null)
        {
            Zone.For(pump, sharePermille);
        }
        else if (!ByHand(pump))
        {
            visit.Order(CommandKind.TestRun, pump, sharePermille);
        }

        if (ByHand(pump))
        {
            Turn(pump, sharePermille / 1000.0);
        }
    }

    /// <summary>Has a resting pump's isolating valve shut, where nothing else would hold its water back.</summary>
    public void Shut(int pump)
    {
        if (ByHand(pump))
        {
            Turn(pump, 0, 0);
        }
    }

    /// <summary>Starts a pump as the controller does by itself, whatever its isolating valve.</summary>
    public void Start(int pump, int sharePermille)
    {
        for (int tries = 0; ; tries++)
        {
            if (_running.Count == 0)
            {
                Zone?.Shut();
                visit.ClearFaults();
            }

            // Where a shut outlet means a full tank, the swing after a test can pass for one, and the station then waits its usual time.
            Reason refusal = Wire.Send(CommandKind.TestRun, pump, sharePermille);
            for (double endS = Wire.NowS + Settings.RetryMs / 1000.0 + 30; refusal == Reason.WaitingForTrial && Wire.NowS < endS;)
            {
                visit.Technician.Note(Words.Of(refusal));
                Wire.Pass(60);
                refusal = Wire.Send(CommandKind.TestRun, pump, sharePermille);
            }

            if (refusal == Reason.None && (refusal = AwaitStart(pump)) == Reason.None)
            {
                break;
            }

            Wire.Send(CommandKind.Stop, pump);
            Phrase text = Say($"{Words.PumpName(pump)} may not start: {Words.Of(refusal)}. {RemedyFor(refusal)} Try again?",
                $"{Words.PumpName(pump)} ne peut pas démarrer : {Words.Of(refusal)}. {RemedyFor(refusal)} Réessayer ?");
            if (_running.Count > 0 || tries == 5 || !visit.Ask(new(Topic.Remedy, Expected.YesOrNo, text) { Reason = refusal }).IsYes)
            {
                throw TestFailedException.By(refusal);
            }
        }

        _running.Add(pump);
        Watch(() => visit.Status.Pumps[pump].Step == PumpStep.Running, StartS);
        Zone?.For(pump, sharePermille);
    }

    /// <summary>Waits until a closed zone has its pressure, and so takes no more than it draws.</summary>
    public bool AwaitZone(double seconds) =>
        Zone is null || Watch(
            () => Wire.Value(Channel.MainHead) * 1000 > Settings.SetPoint - Settings.ZoneFallMm - 300, seconds);

    /// <summary>Waits until the controller has stopped trimming, and the water has followed.</summary>
    public void Settle()
    {
        double strokeS = Math.Max(Settings.CautiousMs, Settings.OpenMs[0]) / 1000.0;
        (int last, double sinceS) = (-1, Wire.NowS);
        Watch(
            () =>
            {
                int now = _running.Sum(pump => visit.Status.Pumps[pump].ValvePermille + visit.Status.Pumps[pump].SpeedPermille);
                (last, sinceS) = Math.Abs(now - last) > 3 ? (now, Wire.NowS) : (last, sinceS);
                return Wire.NowS - sinceS > Math.Max(15, Settings.StaggerMs / 1000.0 + strokeS / 5) + 2 * PeriodS;
            },
            6 * strokeS + 4 * PeriodS + 180);
    }

    /// <summary>Waits as <see cref="StationWire.Until"/> does, but fails if the station ends the test meanwhile.</summary>
    public bool Watch(Func<bool> done, double seconds)
    {
        static bool HasEnded(PumpStatus pump) => pump.Mode != PumpMode.RemoteRun || pump.Step is PumpStep.Stopped or >= PumpStep.Closing;
        PumpStatus? Ended() => _running.Select(pump => visit.Status.Pumps[pump]).FirstOrDefault(HasEnded);
        return Wire.Until(() => Ended() is { } ended ? throw TestFailedException.By(Why(ended)) : done(), seconds);
    }

    /// <summary>Lowers the flow at once, by as much as the station allows.</summary>
    public void Step(int pump, int permille)
    {
        if (ByHand(pump))
        {
            Turn(pump, _handShares[pump] - permille / 1000.0, 1);
            return;
        }

        Reason answer = Wire.Send(CommandKind.TestStep, pump, permille);
        answer = answer == Reason.LowFlow ? Wire.Send(CommandKind.TestStep, pump, permille / 2) : answer;
        if (answer != Reason.None)
        {
            throw TestFailedException.By(answer);
        }
    }

    /// <summary>Has every isolating valve opened, with the pumps at rest.</summary>
    public void OpenByHand()
    {
        foreach (int pump in visit.FitPumps.Where(ByHand))
        {
            Turn(pump, 1, 0);
        }
    }

    /// <summary>Stops the pumps as the controller does by itself.</summary>
    public void Release()
    {
        _running.Clear();
        try
        {
            Zone?.Shut();
        }
        finally
        {
            visit.StopAll();
        }
    }

    private void Stop()
    {
        foreach (int pump in Enumerable.Reverse(_running).Where(pump => ByHand(pump) && visit.Status.Pumps[pump].Step == PumpStep.Running).ToList())
        {
            Turn(pump, 0);
            Wire.Send(CommandKind.Stop, pump);
        }

        Release();
    }

    private Reason Why(PumpStatus pump) =>
        Faults.Gravest((pump.Faults | visit.Status.Faults) & ~Faults.AllAlarms) is not Reason.None and var fault ? fault
        : pump.Reason is Reason.Commissioning or Reason.RemoteStop ? Reason.LowFlow : pump.Reason;

    private Reason AwaitStart(int pump)
    {
        PumpStatus Now() => visit.Status.Pumps[pump];
        Wire.Until(() => Now().Mode == PumpMode.RemoteRun, 3);
        (Reason waiting, double sinceS) = (Reason.None, Wire.NowS);
        Wire.Until(
            () =>
            {
                if (Now().Reason != waiting && Now().Reason != Reason.Commissioning)
                {
                    (waiting, sinceS) = (Now().Reason, Wire.NowS);
                    visit.Technician.Note(Say($"{Words.PumpName(pump)}: {Words.Of(waiting)}", $"{Words.PumpName(pump)} : {Words.Of(waiting)}"));
                }

                // Time cures the first of these, and nothing else.
                bool passing = waiting is Reason.None or >= Reason.SurgeLockout and <= Reason.ValveStartsPerHour;
                return Now().Step != PumpStep.Stopped || Now().Mode != PumpMode.RemoteRun || !passing && Wire.NowS - sinceS > 60;
            },
            StartS + 2 * Settings.LockoutMs / 1000.0);
        return Now().Step != PumpStep.Stopped ? Reason.None : Why(Now());
    }

    private void Turn(int pump, double share, double? overS = null)
    {
        double from = _handShares.GetValueOrDefault(pump, double.NaN);
        if (from == share)
        {
            return;
        }

        string name = Words.PumpName(pump);
        int stage = Math.Clamp(_running.Count, 1, Settings.DutyCount);
        double seconds = overS ?? Manoeuvre.HandTimeS(Settings, share - (double.IsNaN(from) ? 1 - share : from));
        PumpRun open = visit.Drawn(pump).Among(stage);
        double litresPerS = Settings.Groups.Length == 0
            ? Settings.StageFlowsMlPerS[stage - 1] / 1000.0 * (stage - 1 + share) / stage
            : 1000 * (open.TotalM3PerS - (1 - share) * open.OwnM3PerS);
        Phrase to = share == 0 ? new("shut", "à la fermeture") : share == 1 ? new("fully open", "à l’ouverture complète")
            : Say($"a flow of about {litresPerS:0.#} l/s", $"à un débit d’environ {litresPerS:0.#} l/s");
        Phrase pace = seconds == 0 ? Nothing : seconds <= 1 ? new(", briskly", ", d’un coup")
            : Say($", changing the flow evenly over {seconds} s", $", en faisant varier le débit régulièrement sur {seconds} s");
        if (!visit.Ask(
            new(Topic.HandValve, Expected.Done, Say($"Bring {name}'s isolating valve to {to}{pace}.",
                $"Amenez la vanne d’isolement de {name} {to}{pace}."))
            { Index = pump, Value = share, OverS = seconds }).IsYes)
        {
            _running.Remove(pump);
            throw new TestFailedException(new("The isolating valve could not be turned.", "La vanne d’isolement n’a pas pu être manœuvrée."), Nothing);
        }

        _handShares[pump] = share;
    }
}
