using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>Adds up, hour by hour, what one station does and what its design says that it should.</summary>
internal sealed class Meter(StationSite site, WaterSystem district, TimeProvider time, IEnumerable<HourTotals> earlier, Action<HourTotals> save)
{
    public const int HoursKept = 72;

    private const double LongestStepS = 15;
    private const long SaveGapMs = 10 * Clock.MinuteMs;

    private readonly Lock _lock = new();
    private readonly List<HourTotals> _hours = [.. earlier];
    private readonly Yardstick? _yardstick = site.Station is null ? null : new Yardstick(site, district);

    // Heads are compared only once the main has settled after the last start or stop.
    private readonly double _settleS = Math.Max(60, 3 * site.Hydraulics?.PeriodS ?? 0);
    private long? _lastMs;
    private long _saveDueMs;
    private int _delivering;
    private double _steadyS;
    private double? _storedM3;

    /// <param name="drawnM3PerS">What the next stations take from the far tank, or null if that is not known.</param>
    public void Observe(StationStatus status, double? drawnM3PerS)
    {
        if (_yardstick is null)
        {
            return;
        }

        lock (_lock)
        {
            long nowMs = time.SteadyMs();
            double stepS = (nowMs - _lastMs) / 1000.0 ?? double.PositiveInfinity;
            int delivering = status.Commissioning ? 0 : Yardstick.Delivering(status);
            double? storedBeforeM3 = _storedM3;
            _steadyS = delivering == _delivering && stepS <= LongestStepS ? _steadyS + stepS : 0;
            (_lastMs, _delivering, _storedM3) = (nowMs, delivering, _yardstick.StoredM3(status));
            if (stepS is <= 0 or > LongestStepS)
            {
                return;
            }

            HourTotals hour = Now();
            if (delivering != 0 && status.NpshKnown)
            {
                hour.LeastNpshMarginM = Math.Min(status.NpshMarginMm / 1000.0, hour.LeastNpshMarginM ?? double.MaxValue);
            }

            if (status.Good(Channel.Flow) / 1e6 is { } meteredM3PerS)
            {
                // With every motor off, what the meter shows is its own zero error.
                double flowM3PerS = status.Pumps.Any(pump => pump.SpeedPermille > 0) ? meteredM3PerS : 0;
                hour.PumpedM3 += flowM3PerS * stepS;
                hour.EnergyKWh += _yardstick.PowerW(status) * stepS / 3.6e6;
                if ((_storedM3 - storedBeforeM3) / stepS + drawnM3PerS + _yardstick.StatedOutflowM3PerS is { } accountedM3PerS)
                {
                    hour.BalanceM3PerS += Comparison.Over(stepS, flowM3PerS, accountedM3PerS);
                }

                if (delivering != 0 && _steadyS >= _settleS && flowM3PerS >= site.Station!.Pumps.MinFlowM3PerS)
                {
                    CompareHeads(hour, status, flowM3PerS, stepS);
                }
            }

            if (nowMs >= _saveDueMs)
            {
                Save();
            }
        }
    }

    /// <summary>Sets a trip of all the pumps against the predicted one. It runs the surge model, so call it off the live path.</summary>
    public void Observe(Recording recording)
    {
        if (TripComparison.Of(site, recording) is { PredictedSwingM: { } predictedM, RecordedSwingM: { } recordedM })
        {
            lock (_lock)
            {
                Now().TripSwingM = Comparison.Over(1, recordedM, predictedM);
                Save();
            }
        }
    }

    /// <summary>Null at a site without pumps.</summary>
    public Assessment? Assess(StationStatus? live)
    {
        lock (_lock)
        {
            long nowMs = time.UtcMs();
            return _yardstick is null
                ? null : Assessment.Of(site, _yardstick, [.. _hours.Where(hour => hour.UtcMs > nowMs - HoursKept * Clock.HourMs)], nowMs, live);
        }
    }

    public void Save()
    {
        lock (_lock)
        {
            _saveDueMs = time.SteadyMs() + SaveGapMs;
            if (_hours is [.., var last])
            {
                save(last);
            }
        }
    }

    private void CompareHeads(HourTotals hour, StationStatus status, double flowM3PerS, double stepS)
    {
        for (int pump = 0; pump < status.PumpCount; pump++)
        {
            if (_yardstick!.Point(status, pump) is { } point)
            {
                hour.PumpHeadM[_delivering] =
                    hour.PumpHeadM.GetValueOrDefault(_delivering) + Comparison.Over(stepS / int.PopCount(_delivering), point.HeadM, point.CurveHeadM);
            }
        }

        // A float valve that is closing on a full tank is no friction.
        if (_yardstick!.MainLossM(status, flowM3PerS) is { } main && !(site.HasFloatValve && status.Values[Channel.FarLevel] > 800 * site.FarTank!.DepthM))
        {
            hour.MainLossM += Comparison.Over(stepS, main.Measured, main.Design);
        }

        if (_yardstick.SuctionLossM(status, flowM3PerS) is { } suction)
        {
            hour.SuctionLossM += Comparison.Over(stepS, suction.Measured, suction.Design);
        }
    }

    private HourTotals Now()
    {
        long hourMs = Clock.HourOf(time.UtcMs());
        if (_hours is not [.., var last] || last.UtcMs < hourMs)
        {
            Save();
            _hours.RemoveAll(hour => hour.UtcMs <= hourMs - HoursKept * Clock.HourMs);
            _hours.Add(new HourTotals { UtcMs = hourMs });
        }

        return _hours[^1];
    }
}
