using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Adds up what the pumps draw and what it costs.</summary>
internal sealed class EnergyMeter(Grid grid, Switchgear links)
{
    private readonly Tally[] _tallies = new Tally[links.Pumps.Length];
    private long _elapsedS;

    public double PeakPowerW { get; private set; }

    /// <summary>Notes each pump's power in the step just solved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(long period)
    {
        EnergyOptions options = grid.Network.Energy;
        for (int p = 0; p < _tallies.Length; p++)
        {
            PumpDevice device = links.Pumps[p];
            ref Tally tally = ref _tallies[p];
            tally.Efficiency = 0;
            if (device is { IsShut: false, Setting: > 0 and var speed, Pump: var pump })
            {
                // Losses grow as a pump slows (Sarbu and Borza, 1998).
                tally.FlowM3PerS = Math.Abs(device.Flow) / grid.FlowScale;
                double efficiency = pump.EfficiencyCurve is { } curve
                    ? 1 - (1 - curve.Points.At(tally.FlowM3PerS / speed)) * Math.Pow(speed, -0.1)
                    : options.Efficiency;
                tally.Efficiency = Math.Clamp(efficiency, 0.01, 1);
                tally.PowerW =
                    NetworkUnits.WaterWeightNPerM3 * grid.Options.Units.SpecificGravity * Math.Abs(device.Flow * grid.DropM(device.Link)) / tally.Efficiency;
                double factor = (pump.PricePattern ?? options.PricePattern)?.At(period) ?? 1;
                tally.PricePerKWh = (pump.PricePerKWh > 0 ? pump.PricePerKWh : options.PricePerKWh) * factor;
            }
        }
    }

    /// <summary>Counts the last reading for the length of its step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long stepS)
    {
        double powerW = 0;
        foreach (ref Tally tally in _tallies.AsSpan())
        {
            if (tally.Efficiency > 0 && stepS > 0)
            {
                double energyKWh = tally.PowerW * stepS / 3.6e6;
                tally.RunS += stepS;
                tally.EfficiencyTimesS += tally.Efficiency * stepS;
                tally.EnergyKWh += energyKWh;
                tally.VolumeM3 += tally.FlowM3PerS * stepS;
                tally.Cost += energyKWh * tally.PricePerKWh;
                tally.PeakPowerW = Math.Max(tally.PeakPowerW, tally.PowerW);
                powerW += tally.PowerW;
            }
        }

        (_elapsedS, PeakPowerW) = (_elapsedS + stepS, Math.Max(PeakPowerW, powerW));
    }

    /// <summary>What all pumps have cost so far.</summary>
    public double Cost()
    {
        double cost = 0;
        foreach (ref Tally tally in _tallies.AsSpan())
        {
            cost += tally.Cost;
        }

        return cost;
    }

    public void Reset()
    {
        Array.Clear(_tallies);
        (_elapsedS, PeakPowerW) = (0, 0);
    }

    public PumpEnergy[] Totals() => [.. _tallies.Select((tally, p) => new PumpEnergy(
        links.Pumps[p].Pump.Id, tally.RunS / Math.Max(_elapsedS, 1), tally.EfficiencyTimesS / Math.Max(tally.RunS, 1),
        tally.EnergyKWh, tally.VolumeM3, tally.PeakPowerW, tally.Cost))];

    private struct Tally
    {
        public double Efficiency, FlowM3PerS, PowerW, PricePerKWh;
        public double RunS, EfficiencyTimesS, EnergyKWh, VolumeM3, PeakPowerW, Cost;
    }
}
