using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>
/// What a simulated closed zone draws: a multiple of its mean, or its daily pattern. It changes on ramps.
/// </summary>
internal sealed class ZoneDemand
{
    // One hour's demand runs into the next over this time.
    private const double HourRampS = 600;

    private readonly ClosedZone _zone;
    private readonly SystemTransient _water;
    private readonly Junction[] _drawOffs;
    private readonly double[] _flowsM3PerS;
    private readonly double[] _goalsM3PerS;
    private double _leftS;
    private double? _midnightS;
    private int _hour;

    /// <param name="share">The multiple of its mean that the zone draws at first.</param>
    public ZoneDemand(ClosedZone zone, SystemTransient water, double share)
    {
        (_zone, _water, _drawOffs) = (zone, water, [.. zone.DrawOffs]);
        _flowsM3PerS = [.. _drawOffs.Select(junction => share * junction.DemandM3PerS)];
        _goalsM3PerS = [.. _flowsM3PerS];
        TopM = zone.TopM;
    }

    /// <summary>The level of its highest pipe.</summary>
    public double TopM { get; }

    /// <summary>What is asked for now. Draw-offs that lack their pressure get less.</summary>
    public double FlowM3PerS => _flowsM3PerS.Sum();

    /// <summary>The multiple of the mean that it is on its way to.</summary>
    public double Goal => _goalsM3PerS.Sum() / _zone.MeanM3PerS;

    /// <summary>How fast it changes now, in m³/s each second.</summary>
    public double SlopeM3PerS2 => _leftS > 0 ? (_goalsM3PerS.Sum() - FlowM3PerS) / _leftS : 0;

    /// <summary>The head that the station should hold now.</summary>
    public double SetHeadM => _zone.Station.Holds!.HeadAt(FlowM3PerS);

    /// <summary>The least by which a draw-off has more than the pressure that it needs.</summary>
    public double SpareM => _drawOffs.Min(junction => PressureM(junction) - _zone.MinPressureM(junction));

    /// <summary>A system whose zone draws a multiple of its mean.</summary>
    public static WaterSystem Drawing(ClosedZone zone, double share) => zone.System with
    {
        Junctions =
        [
            .. zone.System.Junctions.Select(junction =>
                zone.DrawOffs.Contains(junction)
                    ? junction with { DemandM3PerS = share * junction.DemandM3PerS } : junction),
        ],
    };

    public double PressureM(Junction junction)
    {
        Main main = _zone.Mains.First(main => main.To == junction.Name || main.From == junction.Name);
        return _water.Main(main.Name).HeadM[main.To == junction.Name ? ^1 : 0] - junction.LevelM;
    }

    public void RampTo(double share, double overS)
    {
        _midnightS = null;
        Aim(junction => share * junction.DemandM3PerS, overS);
    }

    /// <summary>From now on it follows its pattern, beginning at midnight.</summary>
    public void FollowPattern() => (_midnightS, _hour) = (_water.TimeS, -1);

    public void Advance(double seconds)
    {
        if (_midnightS is { } midnightS && (int)((_water.TimeS - midnightS) / 3600) % 24 is var hour && hour != _hour)
        {
            _hour = hour;
            Aim(junction => ClosedZone.DrawAt(junction, hour), HourRampS);
        }

        for (int i = 0; _leftS > 0 && i < _drawOffs.Length; i++)
        {
            _flowsM3PerS[i] = double.Lerp(_flowsM3PerS[i], _goalsM3PerS[i], Math.Min(1, seconds / _leftS));
            _water.SetDemand(_drawOffs[i].Name, _flowsM3PerS[i]);
        }

        _leftS -= seconds;
    }

    private void Aim(Func<Junction, double> flowM3PerS, double overS)
    {
        _drawOffs.Select(flowM3PerS).ToArray().CopyTo(_goalsM3PerS, 0);
        _leftS = Math.Max(overS, Plant.ScanS);
    }
}
