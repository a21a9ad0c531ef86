using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Api;

/// <summary>What a wet well's level and floats show.</summary>
/// <param name="CapacitiesM3s">What each pump passes alone; null until it has been measured.</param>
/// <param name="StartM">The first pump's levels and the alarm's, where the host knows the settings in force.</param>
internal sealed record WellView(
    double? InflowM3s, IReadOnlyList<double?> CapacitiesM3s, double DesignM3s, bool HighFloatLifted,
    double? StartM, double? StopM, double? HighM)
{
    public static WellView Of(StationSite site, StationStatus status, StationSettings? settings)
    {
        static double? Known(int mlPerS) => mlPerS < 0 ? null : mlPerS / 1e6;
        StationSettings? inForce = settings is { WellAreaCm2: > 0, PumpCount: > 0 } ? settings : null;
        bool hasFloat = inForce is null ? site.Has(Instrument.SuctionHighFloat) : inForce.HighFloatMm >= 0;
        return new WellView(
            Known(status.InflowMlPerS),
            [.. status.Pumps.Take(status.PumpCount).Select(pump => Known(pump.CapacityMlPerS))],
            site.Hydraulics!.StageFlowsM3PerS[0],
            hasFloat && status.PumpCount > 0 && (status.Contacts & StationContact.WellBelowHighFloat) == 0,
            inForce?.StartLevelsMm[0] / 1e3,
            inForce?.StopLevelsMm[0] / 1e3,
            inForce is { SuctionAlarmMm: > 0 } ? inForce.SuctionAlarmMm / 1e3 : null);
    }
}
