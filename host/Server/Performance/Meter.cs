using System.Text.Json;
using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>Adds up, hour by hour, what one station does and what its design says that it should.</summary>
internal sealed class Meter(StationSite site, WaterSystem district, TimeProvider time, IEnumerable<HourTotals> earlier, Action<HourTotals> save)
{
    public const int HoursKept = 72;

    private const long SaveGapMs = 10 * Clock.MinuteMs;

    private readonly Lock _lock = new();
    private readonly MeteredEnergy _energy = new();
    private readonly List<HourTotals> _hours = [.. earlier];
    private readonly Yardstick? _yardstick = site.Station is null ? null : new Yardstick(site, district);
    private readonly LossGauge? _lossGauge = site.FarTank is null ? null : new LossGauge(site);

    // Heads are compared only once the main has settled after the last start or stop.
    private readonly double _settleS = Math.Max(60, 3 * site.Hydraulics?.PeriodS ?? 0);
    private long? _lastMs;
    private long _saveDueMs;
    private int _delivering;
    private double _steadyS;
    private double? _storedM3;

    /// <summary>What the design says that a m³ takes; zero at a site without pumps.</summary>
    public double DesignKWhPerM3 => _yardstick?.DesignKWhPerM3 ?? 0;

    /// <param name="longestStepS">A longer gap since the last call is a break in the record.</param>
    public void Observe(StationStatus status, FarSide far, double longestStepS = 15)
    {
        if (_yardstick is null)
        {
            return;
        }

        lock (_lock)
        {
            long nowMs = time.SteadyMs();
            double stepS = (nowMs - _lastMs) / 1000.0 ?? double.PositiveInfinity;
            if (stepS == 0)
            {
                // A simulated station's clock stands still between its reports.
                return;
            }

            bool unbroken = stepS <= longestStepS;
            int delivering = status.Commissioning ? 0 : Yardstick.Delivering(status);
            double? farLevelM = status.Good(Channel.FarLevel) / 1000.0 ?? far.LevelM;
            double? storedM3 = _yardstick.StoredM3(farLevelM);
            double? accountedM3PerS = (storedM3 - _storedM3) / stepS + far.DrawnM3PerS + _yardstick.StatedOutflowM3PerS;
            _steadyS = delivering == _delivering && unbroken ? _steadyS + stepS : 0;
            (_lastMs, _delivering, _storedM3) = (nowMs, delivering, storedM3);
            _lossGauge?.Observe(
                status, farLevelM, resting: unbroken && !status.Commissioning && status.IsAtRest(), stepS);
            if (unbroken)
            {
                Add(Now(), status, farLevelM, accountedM3PerS, stepS);
            }
            else
            {
                _energy.Forget();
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
                ? null : Assessment.Of(_yardstick, [.. _hours.Where(hour => hour.UtcMs > nowMs - HoursKept * Clock.HourMs)], nowMs, live);
        }
    }

    /// <summary>A copy of the hour in hand, as it would be stored now, or null.</summary>
    public HourTotals? LatestHour()
    {
        lock (_lock)
        {
            return _hours is [.., var last]
                ? JsonSerializer.Deserialize<HourTotals>(JsonSerializer.Serialize(last))
                : null;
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

    private void Add(HourTotals hour, StationStatus status, double? farLevelM, double? accountedM3PerS, double stepS)
    {
        if (_delivering != 0 && status.NpshKnown)
        {
            hour.LeastNpshMarginM = Math.Min(status.NpshMarginMm / 1000.0, hour.LeastNpshMarginM ?? double.MaxValue);
        }

        double energyJ = _energy.TakeJ(status, stepS, pump => _yardstick!.PowerW(status, pump));
        hour.Usage ??= hour.PumpedM3 > 0 ? Usage.Of(hour) : new Usage();
        hour.Usage.Add(time.UtcMs(), stepS, status, energyJ / 3.6e6, (energyJ - _energy.EstimatedJ) / 3.6e6);
        if (status.PumpedM3PerS() is not { } flowM3PerS)
        {
            return;
        }

        hour.PumpedM3 += flowM3PerS * stepS;
        hour.EnergyKWh += energyJ / 3.6e6;
        if (accountedM3PerS is { } accounted)
        {
            hour.BalanceM3PerS += Comparison.Over(stepS, flowM3PerS, accounted);
        }

        if (_delivering != 0 && _steadyS >= _settleS
            && flowM3PerS >= site.Station!.Groups.Min(group => group.Pumps.MinFlowM3PerS))
        {
            CompareHeads(hour, status, farLevelM, flowM3PerS, stepS);
        }
    }

    private void CompareHeads(HourTotals hour, StationStatus status, double? farLevelM, double flowM3PerS, double stepS)
    {
        for (int pump = 0; pump < status.PumpCount; pump++)
        {
            if (_yardstick!.Point(status, pump) is { } point)
            {
                hour.PumpHeadM[_delivering] =
                    hour.PumpHeadM.GetValueOrDefault(_delivering) + Comparison.Over(stepS / int.PopCount(_delivering), point.HeadM, point.CurveHeadM);
            }
        }

        double designM = _yardstick!.DesignMainLossM(flowM3PerS);
        if (_yardstick.Sight.Unbranched && _lossGauge!.Read(status, farLevelM, designM) is var (lossM, doubtM))
        {
            hour.MainLossM += Comparison.Over(stepS, lossM, designM);
            hour.MainDoubtMS += doubtM * stepS;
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
