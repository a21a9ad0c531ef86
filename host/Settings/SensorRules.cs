using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The sensors' ranges, and which faults latch.</summary>
internal static class SensorRules
{
    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        SensorRanges ranges = SensorRanges.Of(site);
        work.Set(ref s.SuctionFloorMm, Mm(site.Tank.FloorM), $"The floor of {site.Tank.Name}.");
        work.Set(ref s.SensorLow, ranges.Low, $"From the file, or the standard range that covers each signal. Heads include the transducer's level.");
        work.Set(ref s.SensorHigh, ranges.High, $"Likewise. Each transmitter must be set to this range.");
        work.Set(ref s.FlowPulseMl, MlPerS(site.Control.FlowPulseM3), $"From the file.");
        work.Set(ref s.FrozenMs, Ms(site.Control.FrozenS), $"From the file, or 30 s.");
        work.Set(ref s.StationLatches, (int)(site.Control.Latching & Faults.StationStops),
            $"By default, those that need a visit: burst, high pressure and a failed fill.");
        work.Set(ref s.PumpLatches, (int)((site.Control.Latching & Faults.Pump) >> Faults.FirstPumpBit), $"By default, all but low flow and failed sensors.");
        CheckRanges(work, ranges);
        bool metered = site.Has(Instrument.Flow) || s.FlowPulseMl > 0;
        if (!site.Has(Instrument.SuctionLevel) && !site.Has(Instrument.SuctionPressure))
        {
            work.Check(Verdict.Fail, "Sensors", $"Nothing measures the suction, so the NPSH cannot be watched.", "Fit a level probe or a suction transducer.");
        }

        if (site.Station is not null && !site.Has(Instrument.PumpPressure) && !site.Has(Instrument.MotorCurrent))
        {
            work.Check(Verdict.Warn, "Sensors",
                $"Nothing proves a pump's pressure, so one that has lost its prime may run dry for up to {s.MinFlowMs / 1000} s.",
                "Fit a current sensor or a transducer to each pump.");
        }

        if (site.Station is not null && !(metered && site.Has(Instrument.MainPressure)))
        {
            bool blind = s.FarSource == FarLevelSource.LowFlow && !metered || s.FarSource == FarLevelSource.HighPressure && !site.Has(Instrument.MainPressure)
                || s.Mode == ControlMode.Pressure && !site.Has(Instrument.MainPressure);
            work.Check(blind ? Verdict.Fail : Verdict.Warn, "Sensors",
                $"Without both a flow meter and the main's transducer, a burst, a shut outlet or low flow can go unseen.", "Fit both.");
        }
    }

    // A transmitter that saturates goes on reading as good, so what lies beyond its range is never seen.
    private static void CheckRanges(Derivation work, SensorRanges ranges)
    {
        // Channels of pumps that have one range between them get one finding.
        IEnumerable<int> fitted = work.Site.Control.Ranges.Keys.Order().Where(channel => ranges.Low[channel] != ranges.High[channel]);
        foreach (int channel in fitted.DistinctBy(channel => (Math.Min(channel, Channel.PumpHead), work.Site.Control.Ranges[channel])))
        {
            LoopRange range = work.Site.Control.Ranges[channel];
            (double top, double needed) = (Math.Max(range.At4MilliA, range.At20MilliA), SensorRanges.MustReach(work.Site, channel));
            (double scale, string unit) = channel == Channel.Flow ? (1000, "l/s") : (1, "m");
            if (top < needed)
            {
                work.Check(Verdict.Fail, "Sensor range",
                    $"{Words.OfChannel(channel).English}: its range ends at {top * scale:0.#} {unit}, and in ordinary running it must read up to {needed * scale:0.#} {unit}.",
                    "Fit a transmitter with a wider range, or leave its range out to have one chosen.");
            }
        }
    }
}
