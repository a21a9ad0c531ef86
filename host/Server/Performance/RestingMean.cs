namespace PumpController.Server.Performance;

/// <summary>
/// The mean of a head while the pumps rest. Water that still swings is averaged under a Hann window of many periods; of calm water,
/// one period is enough.
/// </summary>
internal sealed class RestingMean(double periodS)
{
    private const double Periods = 8;
    private const double ShortestPeriodS = 15;
    private const double CalmM = 0.3;

    private readonly double _periodS = Math.Max(ShortestPeriodS, periodS);
    private double _intoS;
    private double _sumM;
    private double _weight;
    private double _leastM;
    private double _mostM;

    /// <summary>The last that was found, or null before the first.</summary>
    public double? MeanM { get; private set; }

    /// <summary>The time since the middle of its window.</summary>
    public double AgeS { get; private set; }

    /// <param name="headM">Null unless the pumps have rested, and the head has been known, throughout the step.</param>
    public void Observe(double? headM, double stepS)
    {
        AgeS += stepS;
        if (headM is not { } nowM)
        {
            _intoS = 0;
            return;
        }

        if (_intoS == 0)
        {
            (_sumM, _weight, _leastM, _mostM) = (0, 0, nowM, nowM);
        }

        _intoS += stepS;
        double weight = stepS * Math.Pow(Math.Sin(Math.PI * _intoS / (Periods * _periodS)), 2);
        (_sumM, _weight) = (_sumM + weight * nowM, _weight + weight);
        (_leastM, _mostM) = (Math.Min(_leastM, nowM), Math.Max(_mostM, nowM));
        bool calm = _intoS >= _periodS && _mostM - _leastM <= CalmM;
        if (calm || _intoS >= Periods * _periodS)
        {
            (MeanM, AgeS) = (calm ? (_leastM + _mostM) / 2 : _sumM / _weight, _intoS / 2);
            _intoS = 0;
        }
    }
}
