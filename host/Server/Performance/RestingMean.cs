namespace PumpController.Server.Performance;

/// <summary>The mean of a head while the pumps rest. The water still swings then, so it is taken under a Hann window of many periods.</summary>
internal sealed class RestingMean(double periodS)
{
    private const double Periods = 8;
    private const double ShortestS = 120;

    private readonly double _windowS = Math.Max(ShortestS, Periods * periodS);
    private double _intoS;
    private double _sumM;
    private double _weight;

    /// <summary>That of the last whole window, or null before the first.</summary>
    public double? MeanM { get; private set; }

    /// <summary>The time since the middle of that window.</summary>
    public double AgeS { get; private set; }

    /// <param name="headM">Null unless the pumps have rested, and the head has been known, throughout the step.</param>
    public void Observe(double? headM, double stepS)
    {
        AgeS += stepS;
        if (headM is null)
        {
            _intoS = _sumM = _weight = 0;
            return;
        }

        _intoS += stepS;
        double weight = stepS * Math.Pow(Math.Sin(Math.PI * _intoS / _windowS), 2);
        _sumM += weight * headM.Value;
        _weight += weight;
        if (_intoS >= _windowS)
        {
            (MeanM, AgeS) = (_sumM / _weight, _windowS / 2);
            _intoS = _sumM = _weight = 0;
        }
    }
}
