using PumpController.Bench;
using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Server.Commissioning;

/// <summary>Wave speed, bore and the vessel's softness, from the main's answer to a small change of flow.</summary>
/// <remarks>
/// The surge engine is sent the wave that the station sent, H + B·Q as measured, and must give back the head that was measured.
/// So no model of the pump or the valve enters, and a sample's noise leaves the model after one round trip instead of ringing in it.
/// </remarks>
internal sealed class ResponseFit
{
    private const int Wave = 0;
    private const int Bore = 1;
    private const int Air = 2;
    private const int Nozzle = 3;

    // A quantity with a greater standard error, or a fit that leaves more of the swing unexplained, tells nothing.
    private const double WaveErrorMost = 0.02;
    private const double BoreErrorMost = 0.02;
    private const double AirErrorMost = 0.08;
    private const double UnexplainedMost = 0.25;
    private const double SourceDepthM = 2000;

    private readonly StationSite _site;
    private readonly Response _response;
    private readonly Polyline _sent;
    private readonly double _flowM3PerS;
    private readonly double _impedance;
    private readonly double _noiseM;
    private readonly double _reaches;
    private readonly Fit _fit;
    private readonly bool _explains;

    private ResponseFit(StationSite site, Response response)
    {
        (_site, _response) = (site, response);
        double[] before = [.. response.HeadM.Where(sample => sample.TimeS < 0).Select(sample => sample.Value)];
        HeadM = before.Average();
        _flowM3PerS = response.FlowM3PerS.Where(sample => sample.TimeS < 0).Average(sample => sample.Value);
        _noiseM = Math.Max(0.005, Math.Sqrt(before.Zip(before.Skip(1), (one, next) => Math.Pow(next - one, 2)).Average() / 2));
        _impedance = site.Main.WaveSpeedMPerS / (Physics.GravityMPerS2 * site.Main.AreaM2);
        var flow = new Polyline(response.FlowM3PerS.Select(sample => (sample.TimeS, sample.Value)));
        _sent = new Polyline(response.HeadM.Select(sample => (sample.TimeS, sample.Value - HeadM + _impedance * (flow.At(sample.TimeS) - _flowM3PerS))));
        _reaches = Math.Clamp(Math.Ceiling(site.System.Mains.Max(main => main.LengthM / main.WaveSpeedMPerS) / 0.04), 8, 300);

        // The misfit has a hollow wherever an echo happens to meet a later one, so the whole range is searched first.
        bool vessel = site.Station!.AirVessel is not null;
        double air = vessel ? LeastSquares.Search(at => Residuals([0, 0, at, 0]), 0.05, 4, 0.15) : 0;
        double wave = LeastSquares.Search(at => Residuals([at, 0, air, 0]), Math.Min(0.5, 150 / site.Main.WaveSpeedMPerS), Math.Max(1.5, 1550 / site.Main.WaveSpeedMPerS), vessel ? 0.06 : 0.025);
        _fit = vessel ? LeastSquares.Solve(Residuals, [wave, 0, air, 0], [1, 0.3, 2, 2], series: true) : LeastSquares.Solve(Residuals, [wave, 0], [1, 0.3], series: true);
        _explains = _fit.Misfit * _noiseM < Math.Max(2 * _noiseM, UnexplainedMost * Math.Sqrt(response.HeadM.Average(sample => Math.Pow(sample.Value - HeadM, 2))));
        (Polyline head, Polyline airM3) = Simulate(_fit.Values);
        Fitted = [.. response.HeadM.Select(sample => new Reading(sample.TimeS, head.At(sample.TimeS)))];
        Polyline drawn = Simulate(new double[_fit.Values.Length]).HeadM;
        Designed = [.. response.HeadM.Select(sample => new Reading(sample.TimeS, drawn.At(sample.TimeS)))];
        AirM3 = airM3;
    }

    /// <summary>The head at the station before the change.</summary>
    public double HeadM { get; }

    public IReadOnlyList<Reading> Fitted { get; }

    /// <summary>What the same wave would have done with the designed wave speed, bore and air.</summary>
    public IReadOnlyList<Reading> Designed { get; }

    /// <summary>The fitted vessel's air against time, at the designed exponent.</summary>
    public Polyline AirM3 { get; }

    public IReadOnlyList<Reading> AirShare => _response.AirShare;

    public double MisfitM => _fit.Misfit * _noiseM;

    // Each is one standard error as a share of the value, or null where the data cannot tell.
    public double? WaveError => Told(Wave, WaveErrorMost, _site.Station!.AirVessel is null ? 0.003 : 0.008);

    public double? BoreError => Told(Bore, BoreErrorMost, 0.004);

    public double? AirError => Told(Air, AirErrorMost, 0.01);

    /// <summary>Null if the recording is too poor to fit.</summary>
    public static ResponseFit? Of(StationSite site, Response response) =>
        new[] { response.HeadM, response.FlowM3PerS }.All(samples => samples.Count >= 200 && samples.Count(sample => sample.TimeS < 0) >= 10)
        && response.FlowM3PerS.Where(sample => sample.TimeS < 0).Average(sample => sample.Value) > 0 && site.Hydraulics!.DutyFlowM3PerS > 0
            ? new ResponseFit(site, response) : null;

    /// <summary>The site with all that the fit could tell, the air apart.</summary>
    public StationSite Apply(StationSite site)
    {
        // Air in the water can only slow a wave, so the pipe's own speed is the cautious one, unless the data show a faster one.
        double wave = WaveError is not null ? _fit.Values[Wave] : _explains ? Math.Max(0, _fit.Values[Wave] - 3 * _fit.Errors[Wave]) : 0;
        double bore = BoreError is { } error && Math.Abs(_fit.Values[Bore]) > 2 * error ? _fit.Values[Bore] : 0;
        WaterSystem system = site.Hydraulics!.Path.Aggregate(site.System, (all, main) => all.With(main with
        {
            StatedWaveSpeedMPerS = wave == 0 && bore == 0 ? main.StatedWaveSpeedMPerS : Math.Round(main.WaveSpeedMPerS * Math.Exp(wave), 1),
            BoreM = bore == 0 ? main.BoreM : Math.Round(main.BoreM * Math.Exp(bore), 4),
        }));
        if (site.Station!.AirVessel is { Nozzle: { } nozzle } vessel && Told(Nozzle, 0.1, 0.05) is { } nozzleError && Math.Abs(_fit.Values[Nozzle]) > 3 * nozzleError)
        {
            system = system.With(site.Station with { AirVessel = vessel with { Nozzle = nozzle with { BoreM = Math.Round(nozzle.BoreM * Math.Exp(-_fit.Values[Nozzle] / 4), 4) } } });
        }

        return site.With(system);
    }

    private double? Told(int parameter, double most, double least) =>
        _explains && parameter < _fit.Errors.Length && _fit.Errors[parameter] <= most ? double.Hypot(_fit.Errors[parameter], least) : null;

    private IEnumerable<double> Residuals(double[] at)
    {
        Polyline headM = Simulate(at).HeadM;
        double[] apartM = [.. _response.HeadM.Select(sample => headM.At(sample.TimeS) - sample.Value)];
        double meanM = apartM.Average();
        return apartM.Select(metres => (metres - meanM) / _noiseM);
    }

    private (Polyline HeadM, Polyline AirM3) Simulate(double[] at)
    {
        WaterSystem system = Model([.. Enumerable.Range(0, 4).Select(i => i >= at.Length ? 0 : Math.Exp(Math.Clamp(at[i], i == Bore ? -0.6 : -4, i == Bore ? 0.6 : i == Wave ? 2.5 : 4)))]);
        var water = new SystemTransient(system, new TransientOptions
        {
            PumpsRunning = station => station.Name == _site.Name ? 1 : 0,
            MaxStepS = system.Mains.Max(main => main.LengthM / main.WaveSpeedMPerS) / _reaches,
            PumpsCavitate = false,
            ColumnSeparation = false,
        });
        (TransientStation header, TransientTank source) = (water.Station(_site.Name), water.Tank(system.Station(_site.Name).SuctionTank));
        (double startS, double offsetM) = (_response.HeadM[0].TimeS, HeadM - header.HeadM);
        List<(double, double)> heads = [(startS, HeadM)];
        List<(double, double)> airs = [(startS, header.AirM3)];
        while (startS + water.TimeS < _response.HeadM[^1].TimeS)
        {
            source.LevelM = SourceDepthM / 2 + _sent.At(startS + water.TimeS + water.StepS);
            water.Advance(water.StepS);
            heads.Add((startS + water.TimeS, header.HeadM + offsetM));
            airs.Add((startS + water.TimeS, header.AirM3));
        }

        return (new Polyline(heads), new Polyline(airs));
    }

    // The station becomes a source behind the main's impedance: a tank whose level follows the wave, and a pump whose curve is that straight line.
    private WaterSystem Model(double[] factors)
    {
        (Station station, Water water) = (_site.Station!, _site.System.Water);
        WaterSystem system = _site.Hydraulics!.Path.Aggregate(_site.System, (all, main) =>
        {
            Main other = main with { StatedWaveSpeedMPerS = main.WaveSpeedMPerS * factors[Wave], BoreM = main.BoreM * factors[Bore] };
            return all.With(other with { FittingsFraction = (1 + main.FittingsFraction) * main.HeadLossM(_flowM3PerS, water) / other.HeadLossM(_flowM3PerS, water) - 1 });
        });
        double dropM = _impedance * _flowM3PerS;
        var source = new Tank($"{station.Name} source", _site.Hydraulics.SystemHeadM(_flowM3PerS) - 2 * dropM - SourceDepthM / 2, SourceDepthM, SourceDepthM, SourceDepthM / 2);
        var pumps = new PumpSet { StatedInertiaKgM2 = 1e6, StatedCurve = new PumpCurve([new(0, 3 * dropM), new(_flowM3PerS, 2 * dropM), new(2.5 * _flowM3PerS, dropM / 2)]) };
        AirVessel? vessel = station.AirVessel;
        Nozzle nozzle = vessel?.Nozzle ?? new Nozzle(_site.Main.BoreM, 1, 1);
        return (system with { Tanks = [.. system.Tanks, source] }).With(new Station(station.Name, source.Name, source.FloorM, pumps)
        {
            AirVessel = vessel is null ? null : vessel with
            {
                AirM3 = vessel.AirM3 * factors[Air],
                VolumeM3 = 4 * vessel.AirM3 * factors[Air],
                Nozzle = nozzle with { LossOut = nozzle.LossOut * factors[Nozzle], LossIn = nozzle.LossIn * factors[Nozzle] },
            },
        });
    }
}
