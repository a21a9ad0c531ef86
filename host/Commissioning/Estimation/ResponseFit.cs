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
    private readonly Response _raw;
    private readonly Response _response;
    private readonly Polyline _sent;
    private readonly double _flowM3PerS;
    private readonly double _impedance;
    private readonly double _noiseM;
    private readonly double _reaches;
    private readonly bool _explains;

    // The logarithms of the least and the greatest factor on the wave speed that the data allow.
    private readonly (double Low, double High) _believable;
    private Fit _fit;

    private ResponseFit(StationSite site, Response response)
    {
        (_site, _raw) = (site, response);
        HeadM = Before(response.HeadM).Average();
        _flowM3PerS = Before(response.FlowM3PerS).Average();
        _noiseM = Math.Max(0.005, Noise(response.HeadM));
        _impedance = site.Main.WaveSpeedMPerS / (Physics.GravityMPerS2 * site.Main.AreaM2);
        if (site.Station!.AirVessel is null)
        {
            // Behind an impedance that is the ratio of the two noises, the noise left over is the same for every wave speed, and so favours none.
            // That needs both signals smooth enough to lose nothing more when they are interpolated. Smoothing both alike moves no echo.
            _impedance = Math.Clamp(_noiseM / Math.Max(1e-12, Noise(response.FlowM3PerS)), 0.1 * _impedance, 10 * _impedance);
            response = response with { HeadM = Smoothed(response.HeadM, response.HeadM), FlowM3PerS = Smoothed(response.FlowM3PerS, response.HeadM) };
        }

        _response = response;
        var flow = new Polyline(response.FlowM3PerS.Select(sample => (sample.TimeS, sample.Value)));
        _sent = new Polyline(response.HeadM.Select(sample => (sample.TimeS, sample.Value - HeadM + _impedance * (flow.At(sample.TimeS) - _flowM3PerS))));
        double sampleS = (response.HeadM[^1].TimeS - response.HeadM[0].TimeS) / response.HeadM.Count;
        double stepS = sampleS * (site.Station!.AirVessel is null ? 0.2 : 0.4);
        _reaches = Math.Clamp(Math.Ceiling(site.System.Mains.Max(main => main.LengthM / main.WaveSpeedMPerS) / stepS), 8, 300);

        // The misfit has a hollow wherever an echo happens to meet a later one, so the whole range is searched first.
        (double slowest, double fastest) = (Math.Min(0.5, 150 / site.Main.WaveSpeedMPerS), Math.Max(1.3, 1500 / site.Main.WaveSpeedMPerS));
        if (site.Station!.AirVessel is null)
        {
            _fit = LeastSquares.Solve(Residuals, [LeastSquares.Search(at => Residuals([at, 0]), slowest, fastest, 0.025), 0], [1, 0.3], series: true);
            _believable = (_fit.Values[Wave] - 3 * _fit.Errors[Wave], _fit.Values[Wave] + 3 * _fit.Errors[Wave]);
        }
        else
        {
            (_fit, _believable) = BehindVessel(Math.Max(slowest, 0.3), fastest);
        }

        double swingM = Math.Sqrt(response.HeadM.Average(sample => Math.Pow(sample.Value - HeadM, 2)));
        _explains = _fit.Misfit * _noiseM < Math.Max(2 * _noiseM, UnexplainedMost * swingM);
        List<Reading> Timed(double[] values) => [.. response.HeadM.Zip(values, (sample, value) => sample with { Value = value })];
        (double[] headsM, double[] airsM3) = Simulate(_fit.Values);
        (Fitted, Designed) = (Timed(headsM), Timed(Simulate(new double[_fit.Values.Length]).HeadM));
        AirM3 = new Polyline(Timed(airsM3).Select(sample => (sample.TimeS, sample.Value)));
    }

    /// <summary>The head at the station before the change.</summary>
    public double HeadM { get; }

    public IReadOnlyList<Reading> Fitted { get; }

    /// <summary>What the same wave would have done with the designed wave speed, bore and air.</summary>
    public IReadOnlyList<Reading> Designed { get; }

    /// <summary>The fitted vessel's air against time, at the designed exponent.</summary>
    public Polyline AirM3 { get; }

    public IReadOnlyList<Reading> AirShare => _response.AirShare;

    /// <summary>The root mean square of what the fit leaves of the unfiltered samples.</summary>
    public double MisfitM => Math.Sqrt(_raw.HeadM.Zip(Fitted, (seen, fitted) => Math.Pow(seen.Value - fitted.Value, 2)).Average());

    // Each is one standard error as a share of the value, or null where the data cannot tell.
    public double? WaveError => _site.Station!.AirVessel is null ? Told(Wave, 2 * WaveErrorMost, 0.005)
        : _believable.High - _believable.Low > 6 * WaveErrorMost ? null : Told(Wave, WaveErrorMost, Math.Max(0.01, (_believable.High - _believable.Low) / 4));

    public double? BoreError => Told(Bore, BoreErrorMost, 0.004);

    public double? AirError => Told(Air, AirErrorMost, 0.01);

    /// <summary>The slowest wave that the data do not rule out.</summary>
    public double SlowestWaveMPerS => _site.Main.WaveSpeedMPerS * (_explains ? Math.Exp(_believable.Low) : 0);

    /// <summary>Null if the recording is too poor to fit.</summary>
    public static ResponseFit? Of(StationSite site, Response response) =>
        new[] { response.HeadM, response.FlowM3PerS }.All(samples => samples.Count >= 200 && samples.Count(sample => sample.TimeS < 0) >= 10)
        && response.FlowM3PerS.Where(sample => sample.TimeS < 0).Average(sample => sample.Value) > 0 && site.Hydraulics!.DutyFlowM3PerS > 0
            ? new ResponseFit(site, response) : null;

    /// <summary>This fit, having taken in those of the same test made again, each by the inverse of its variance.</summary>
    public ResponseFit PooledWith(IEnumerable<ResponseFit> repeats)
    {
        (double[] values, double[] errors) = ([.. _fit.Values], [.. _fit.Errors]);
        foreach (Fit other in repeats.Where(repeat => repeat._explains).Select(repeat => repeat._fit))
        {
            foreach (int i in new[] { Wave, Bore })
            {
                (double mine, double theirs) = (Math.Pow(errors[i], -2), Math.Pow(other.Errors[i], -2));
                (values[i], errors[i]) = ((mine * values[i] + theirs * other.Values[i]) / (mine + theirs), 1 / Math.Sqrt(mine + theirs));
            }
        }

        var pooled = (ResponseFit)MemberwiseClone();
        pooled._fit = _fit with { Values = values, Errors = errors };
        return pooled;
    }

    /// <summary>The site with all that the fit could tell, the air apart.</summary>
    public StationSite Apply(StationSite site)
    {
        // Air in the water can only slow a wave, so for the pipe's limits its own speed is the cautious one, unless the data show a faster one.
        double wave = WaveError is not null ? _fit.Values[Wave] : _explains ? Math.Max(0, _believable.Low) : 0;
        double bore = BoreError is { } error && Math.Abs(_fit.Values[Bore]) > 2 * error ? _fit.Values[Bore] : 0;
        WaterSystem system = site.Hydraulics!.Path.Aggregate(site.System, (all, main) => all.With(main with
        {
            StatedWaveSpeedMPerS = wave == 0 && bore == 0 ? main.StatedWaveSpeedMPerS : Math.Round(main.WaveSpeedMPerS * Math.Exp(wave), 1),
            BoreM = bore == 0 ? main.BoreM : Math.Round(main.BoreM * Math.Exp(bore), 4),
        }));
        bool nozzleDiffers = Told(Nozzle, 0.1, 0.05) is { } nozzleError && Math.Abs(_fit.Values[Nozzle]) > 3 * nozzleError;
        if (nozzleDiffers && site.Station!.AirVessel is { Nozzle: { } nozzle } vessel)
        {
            // Its loss goes inversely as the fourth power of its bore.
            Nozzle found = nozzle with { BoreM = Math.Round(nozzle.BoreM * Math.Exp(-_fit.Values[Nozzle] / 4), 4) };
            system = system.With(site.Station with { AirVessel = vessel with { Nozzle = found } });
        }

        return site.With(system);
    }

    private static double[] Before(IEnumerable<Reading> samples) => [.. samples.Where(sample => sample.TimeS < 0).Select(sample => sample.Value)];

    private static double Noise(IEnumerable<Reading> samples) =>
        Math.Sqrt(Before(samples).Zip(Before(samples).Skip(1), (one, next) => Math.Pow(next - one, 2)).Average() / 2);

    // A Gaussian window as wide as one sample and a half, at the times of another series.
    private static List<Reading> Smoothed(IReadOnlyList<Reading> samples, IReadOnlyList<Reading> times)
    {
        var signal = new Polyline(samples.Select(sample => (sample.TimeS, sample.Value)));
        double stepS = (times[^1].TimeS - times[0].TimeS) / times.Count / 4;
        double[] weights = MathNet.Numerics.Window.Gauss(37, 1 / 3.0);
        double whole = weights.Sum();
        double Mean(double timeS) => weights.Select((weight, i) => weight * signal.At(timeS + (i - weights.Length / 2) * stepS)).Sum() / whole;
        return [.. times.Select(at => at with { Value = Mean(at.TimeS) })];
    }

    // A vessel leaves only a faint echo, which noise can imitate. So every speed is tried with the rest refitted, and all that fit nearly as well
    // stay believable.
    private (Fit Fit, (double Low, double High) Believable) BehindVessel(double slowest, double fastest)
    {
        const double Step = 0.02;
        const double NearlyAsWell = 16;
        double air = LeastSquares.Search(at => Residuals([0, 0, at, 0]), 0.05, 4, 0.3);
        double[] start = [0, .. LeastSquares.Solve(at => Residuals([0, .. at]), [0, air, 0], [0.3, 2, 2]).Values];
        IEnumerable<double> Towards(double factor) =>
            Enumerable.Range(0, (int)Math.Abs(Math.Log(factor) / Step) + 1).Select(i => i * Step * Math.Sign(factor - 1));
        (double[] At, double Squares)[] tried =
            [.. LeastSquares.Profile(Residuals, start, Towards(slowest)), .. LeastSquares.Profile(Residuals, start, Towards(fastest))];
        (double[] best, double least) = tried.MinBy(each => each.Squares);
        double[] waves = [.. tried.Where(each => each.Squares <= least * (1 + NearlyAsWell / _response.HeadM.Count)).Select(each => each.At[Wave])];
        return (LeastSquares.Solve(Residuals, best, [1, 0.3, 2, 2], series: true), (waves.Min() - Step, waves.Max() + Step));
    }

    private double? Told(int parameter, double most, double least) =>
        _explains && parameter < _fit.Errors.Length && _fit.Errors[parameter] <= most ? double.Hypot(_fit.Errors[parameter], least) : null;

    private IEnumerable<double> Residuals(double[] at)
    {
        double[] apartM = [.. Simulate(at).HeadM.Zip(_response.HeadM, (modelM, sample) => modelM - sample.Value)];
        double meanM = apartM.Average();
        return apartM.Select(metres => (metres - meanM) / _noiseM);
    }

    // The head and the vessel's air at the time of each sample.
    private (double[] HeadM, double[] AirM3) Simulate(double[] at)
    {
        double Factor(int i) => i >= at.Length ? 0 : Math.Exp(i switch
        {
            Wave => Math.Clamp(at[i], -4, 2.5),
            Bore => Math.Clamp(at[i], -0.6, 0.6),
            _ => Math.Clamp(at[i], -4, 4),
        });
        WaterSystem system = Model([Factor(Wave), Factor(Bore), Factor(Air), Factor(Nozzle)]);
        var water = new SystemTransient(system, new TransientOptions
        {
            PumpsRunning = station => station.Name == _site.Name ? 1 : 0,
            MaxStepS = system.Mains.Max(main => main.LengthM / main.WaveSpeedMPerS) / _reaches,
            PumpsCavitate = false,
            ColumnSeparation = false,
        });
        (TransientStation header, TransientTank source) = (water.Station(_site.Name), water.Tank(system.Station(_site.Name).SuctionTank));
        double[] timesS = [.. _response.HeadM.Select(sample => sample.TimeS)];
        (double[] headsM, double[] airsM3) = (new double[timesS.Length], new double[timesS.Length]);
        double offsetM = HeadM - header.HeadM;
        (double HeadM, double AirM3) before = (header.HeadM, header.AirM3);
        for (int i = 0; i < timesS.Length; i++)
        {
            while (timesS[0] + water.TimeS < timesS[i])
            {
                before = (header.HeadM, header.AirM3);
                source.LevelM = SourceDepthM / 2 + _sent.At(timesS[0] + water.TimeS + water.StepS);
                water.Advance(water.StepS);
            }

            double back = (timesS[0] + water.TimeS - timesS[i]) / water.StepS;
            (headsM[i], airsM3[i]) = (double.Lerp(header.HeadM, before.HeadM, back) + offsetM, double.Lerp(header.AirM3, before.AirM3, back));
        }

        return (headsM, airsM3);
    }

    // The station becomes a source behind an impedance: a tank whose level follows the wave, and a pump whose curve is that straight line.
    private WaterSystem Model(double[] factors)
    {
        (Station station, Water water) = (_site.Station!, _site.System.Water);
        WaterSystem system = _site.Hydraulics!.Path.Aggregate(_site.System, (all, main) =>
        {
            Main other = main with { StatedWaveSpeedMPerS = main.WaveSpeedMPerS * factors[Wave], BoreM = main.BoreM * factors[Bore] };
            double sameLoss = (1 + main.FittingsFraction) * main.HeadLossM(_flowM3PerS, water) / other.HeadLossM(_flowM3PerS, water) - 1;
            return all.With(other with { FittingsFraction = sameLoss });
        });
        double dropM = _impedance * _flowM3PerS;
        double floorM = _site.Hydraulics.SystemHeadM(_flowM3PerS) - 2 * dropM - SourceDepthM / 2;
        var source = new Tank($"{station.Name} source", floorM, SourceDepthM, SourceDepthM, SourceDepthM / 2);
        var line = new PumpCurve([new(0, 3 * dropM), new(_flowM3PerS, 2 * dropM), new(2.5 * _flowM3PerS, dropM / 2)]);
        var pumps = new PumpSet { StatedInertiaKgM2 = 1e6, StatedCurve = line };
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
