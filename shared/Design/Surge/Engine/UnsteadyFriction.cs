namespace PumpController.Design.Surge.Engine;

/// <summary>The wall shear that a change of flow adds, by Zielke's convolution with Vardy and Brown's weighting for smooth turbulent flow.</summary>
/// <remarks>
/// The weight is exp(-B*·τ)/(2√(π·τ)) with τ = 4νt/D². Since 1/√τ is an integral of exponentials over their rates, a few of them on a
/// geometric ladder stand in for it, and each needs only its last value. Below Re = 2,000 the decay is that of laminar flow.
/// </remarks>
internal sealed class UnsteadyFriction
{
    private const double LadderRatio = 6;
    private const double LaminarDecay = 26.4;

    private readonly Waves _waves;
    private readonly double[] _decay;
    private readonly double[] _gain;
    private readonly double[] _history;
    private readonly double[] _lastFlowM;

    public UnsteadyFriction(Pipe pipe, double viscosityM2PerS, double flowM3PerS)
    {
        _waves = pipe.Waves;
        double boreM = pipe.Layout.BoreM;
        double reynolds = Math.Abs(flowM3PerS) / pipe.Layout.AreaM2 * boreM / viscosityM2PerS;
        double shearDecay = reynolds < 2000 ? LaminarDecay : Math.Pow(reynolds, Math.Log10(15.29 / Math.Pow(reynolds, 0.0567))) / 12.86;
        double step = 4 * viscosityM2PerS * pipe.StepS / (boreM * boreM);
        List<(double Decay, double Gain)> terms = [];
        for (double rate = shearDecay / 20; terms.Count == 0 || rate * step < 1000; rate *= LadderRatio)
        {
            // The lowest rung also stands for all the rates below it.
            double weight = Math.Sqrt(rate) * Math.Log(LadderRatio) / (2 * Math.PI) / (terms.Count == 0 ? 1 - 1 / Math.Sqrt(LadderRatio) : 1);
            double exponent = (rate + shearDecay) * step;
            terms.Add((Math.Exp(-exponent), 4 * step * weight * (1 - Math.Exp(-exponent)) / exponent));
        }

        (_decay, _gain) = ([.. terms.Select(term => term.Decay)], [.. terms.Select(term => term.Gain)]);
        _lastFlowM = [.. Enumerable.Range(0, pipe.Reaches).Select(FlowM)];
        _history = new double[pipe.Reaches * terms.Count];
    }

    /// <summary>Takes each reach's extra loss from the two characteristics that are about to cross it.</summary>
    public void Apply()
    {
        for (int reach = 0; reach < _lastFlowM.Length; reach++)
        {
            double flowM = FlowM(reach);
            double changeM = flowM - _lastFlowM[reach];
            double lossM = 0;
            Span<double> history = _history.AsSpan(reach * _decay.Length, _decay.Length);
            for (int term = 0; term < history.Length; term++)
            {
                lossM += history[term] = history[term] * _decay[term] + _gain[term] * changeM;
            }

            _lastFlowM[reach] = flowM;
            _waves.Down(reach) -= lossM;
            _waves.Up(reach + 1) += lossM;
        }
    }

    private double FlowM(int reach) => (_waves.Down(reach) - _waves.HeadM[reach] + _waves.HeadM[reach + 1] - _waves.Up(reach + 1)) / 2;
}
