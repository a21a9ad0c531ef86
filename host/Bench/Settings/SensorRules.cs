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
        work.Set(ref s.StationLatches, (int)(site.Control.Latching & Faults.Station), $"By default, those that need a visit: burst, high pressure and a failed fill.");
        work.Set(ref s.PumpLatches, (int)((site.Control.Latching & Faults.Pump) >> Faults.FirstPumpBit), $"By default, all but low flow and failed sensors.");
        bool metered = site.Has(Instrument.Flow) || s.FlowPulseMl > 0;
        if (!site.Has(Instrument.SuctionLevel) && !site.Has(Instrument.SuctionPressure))
        {
            work.Check(Verdict.Fail, "Sensors", $"Nothing measures the suction, so the NPSH cannot be watched.", "Fit a level probe or a suction transducer.");
        }

        if (site.Station is not null && !(metered && site.Has(Instrument.MainPressure)))
        {
            bool blind = s.FarSource == FarLevelSource.LowFlow && !metered || s.FarSource == FarLevelSource.HighPressure && !site.Has(Instrument.MainPressure)
                || s.Mode == ControlMode.Pressure && !site.Has(Instrument.MainPressure);
            work.Check(blind ? Verdict.Fail : Verdict.Warn, "Sensors",
                $"Without both a flow meter and the main's transducer, a burst, a shut outlet or low flow can go unseen.", "Fit both.");
        }
    }
}
