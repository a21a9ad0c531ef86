using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Control;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>What can be wrong with a rehearsed station, besides what its as-built file says.</summary>
internal enum Mishap
{
    ReversedMotor,
    SwappedTransducers,
    WrongRange,
    StuckValve,
    DrainedMain,
}

/// <summary>A station as it was really built, flashed with the design's settings and joined to the host by its own link, in simulated time.</summary>
internal sealed class Rehearsal
{
    private readonly Converter _head = new(Channel.MainHead, 93);
    private readonly Converter _flow = new(Channel.Flow, 107);
    private readonly StationInputs _inputs = new();
    private readonly StationInputs _terminals = new();
    private readonly StationPlan _designed;
    private long _scans;

    public Rehearsal(StationPlan designed, StationSite asBuilt, IReadOnlyCollection<Mishap> mishaps, int seed = 1)
    {
        _designed = designed;
        StationSettings installed = SettingsCodec.Decode(designed.Encoded)!;
        if (mishaps.Contains(Mishap.WrongRange) && CanHave(asBuilt, Mishap.WrongRange))
        {
            // The next size up was fitted.
            installed.SensorHigh[Channel.MainHead] += (installed.SensorHigh[Channel.MainHead] - installed.SensorLow[Channel.MainHead]) * 6 / 10;
        }

        StationSite fitted = Handwheels.FitIfNeeded(asBuilt, designed.Settings);
        bool byHand = fitted != asBuilt;
        Plant = new Plant(fitted, installed, seed, StepsPerScan(asBuilt));
        Plant.HoldLevels();
        Board = new SimulatedBoard(designed.Settings, seed) { Bus = new Simulation.SimulatedBus(Plant) };
        Link = new LoopbackLink(Board.Firmware);
        Board.Booted += Link.Attach;
        Technician = new SimulatedTechnician(Plant, SensorRanges.AsInstalled(asBuilt, installed),
            byHand ? new Handwheels(Plant, designed.Settings) : null, seed);
        foreach (Mishap mishap in mishaps.Where(mishap => CanHave(asBuilt, mishap)))
        {
            Inflict(mishap);
        }
    }

    /// <summary>Raised after each scan.</summary>
    public event Action? Stepped;

    public Plant Plant { get; }

    public SimulatedBoard Board { get; }

    public LoopbackLink Link { get; }

    public SimulatedTechnician Technician { get; }

    /// <summary>Whether a site has the equipment that a mishap happens to.</summary>
    public static bool CanHave(StationSite site, Mishap mishap) => site.Station is { } station && mishap switch
    {
        Mishap.SwappedTransducers or Mishap.WrongRange => site.Has(Instrument.MainPressure),
        Mishap.StuckValve => station.Groups[^1].Valve is not null,
        _ => true,
    };

    /// <summary>Runs the procedure, which is given the host's end of the link and nothing else of the plant.</summary>
    public Commissioned Commission(SystemFile file, Logbook book, CommissioningOptions options, CancellationToken cancellation = default)
    {
        using var wire = new StationWire(Link.Session, Link.Time, Run) { Cancellation = cancellation };
        return Procedure.Run(file, _designed, wire, Technician, book, () => { }, options with { Rehearsal = true });
    }

    public void Run(double seconds)
    {
        for (long end = _scans + (long)Math.Round(seconds / Plant.ScanS); _scans < end; _scans++)
        {
            Plant.Read(_terminals);
            Technician.Touch(_terminals);
            _terminals.LoopsMicroA.CopyTo(_inputs.LoopsMicroA, 0);
            _terminals.PumpContacts.CopyTo(_inputs.PumpContacts, 0);
            (_inputs.Contacts, _inputs.FlowPulses) = (_terminals.Contacts, _terminals.FlowPulses);
            _inputs.MainHeadAgeMs = _head.Sample(_inputs, _scans * Limits.ScanMs);
            _inputs.FlowAgeMs = _flow.Sample(_inputs, _scans * Limits.ScanMs);
            StationOutputs outputs = Board.Exchange(_inputs);
            Technician.Observe(outputs);
            Plant.Advance(outputs);
            if (_scans % 20 == 0 && Plant.FarTank is { } far)
            {
                // The host would pass these on from the next station. A station that has no use for them ignores them.
                Link.Relay(RelayKind.FarLevelMm, (int)(far.LevelM * 1000));
                Link.Relay(RelayKind.DownstreamReady, Plant.DownstreamReady ? 1 : 0);
            }

            Link.Poll(Limits.ScanMs);
            Stepped?.Invoke();
        }
    }

    // Enough that the plant's wave speed is the file's to a quarter of a percent.
    private static int StepsPerScan(StationSite site)
    {
        double scans = site.Main.LengthM / site.Main.WaveSpeedMPerS / Plant.ScanS;
        return Enumerable.Range(1, 20).MinBy(steps => Math.Max(0.0025, Math.Abs(Math.Round(steps * scans) / (steps * scans) - 1)));
    }

    private void Inflict(Mishap mishap)
    {
        switch (mishap)
        {
            case Mishap.ReversedMotor:
                Plant.Pumps[0].Pump.HeadFactor = 0.5;
                break;
            case Mishap.SwappedTransducers:
                int suction = Plant.Site.Has(Instrument.SuctionPressure) ? Channel.SuctionHead : Channel.SuctionLevel;
                (Plant.Loops.Wiring[suction], Plant.Loops.Wiring[Channel.MainHead]) = (Channel.MainHead, suction);
                break;
            case Mishap.StuckValve:
                Plant.Pumps[^1].Valve!.Stuck = true;
                break;
            case Mishap.DrainedMain:
                Plant.Main.Drain(0.3);
                break;
        }
    }

    /// <summary>A converter runs on a clock of its own, so the scan gets its last sample, and that sample's age.</summary>
    private sealed class Converter(int channel, int periodMs)
    {
        private int _before;
        private int _held;

        public int Sample(StationInputs inputs, long nowMs)
        {
            (int ageMs, int now) = ((int)(nowMs % periodMs), inputs.LoopsMicroA[channel]);
            _held = ageMs < Limits.ScanMs ? (int)Math.Round(double.Lerp(now, _before, (double)ageMs / Limits.ScanMs)) : _held;
            (_before, inputs.LoopsMicroA[channel]) = (now, _held);
            return ageMs;
        }
    }
}
