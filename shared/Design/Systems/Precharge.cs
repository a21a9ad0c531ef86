using PumpController.Design.Networks;
using PumpController.Design.Surge;
using static System.FormattableString;

namespace PumpController.Design.Systems;

/// <summary>Finds a bladder vessel's gas at duty from its precharge. The vessel fills slowly, so Boyle's law holds.</summary>
public static class Precharge
{
    /// <summary>The system with the air of each precharged vessel at its stations. Its mains and pumps must be sized.</summary>
    public static WaterSystem Applied(WaterSystem system)
    {
        Station[] charged = [.. system.Stations.Where(station => station.AirVessel is { PrechargePa: not null, VolumeM3: > 0 })];
        if (charged.Length == 0)
        {
            return system;
        }

        Func<string, double> dutyHeadM = DutyHeads(system);
        return charged.Aggregate(system, (done, station) =>
            done.With(station with { AirVessel = Filled(station, station.Holds?.HeadM ?? dutyHeadM(station.Name), system.Water) }));
    }

    private static Func<string, double> DutyHeads(WaterSystem system)
    {
        if (!system.JoinsImportedNetwork)
        {
            return SteadyState.AtDuty(system).HeadM;
        }

        NetworkResult steady = NetworkStudy.Steady(SystemNetwork.Of(system), "the network");
        return name => steady.States[0].HeadM[steady.NodeIndex(name)];
    }

    private static AirVessel Filled(Station station, double dutyHeadM, Water water)
    {
        AirVessel vessel = station.AirVessel!;
        double atmosphereM = Site.AtmosphereM(water, vessel.SurfaceM);
        (double prechargeM, double dutyM) = (water.HeadM(vessel.PrechargePa!.Value), dutyHeadM - vessel.SurfaceM);
        Require.That(prechargeM < dutyM,
            Invariant($"the vessel of station '{station.Name}' holds no water, since its precharge of {prechargeM:0.0} m ")
            + Invariant($"is not below the {dutyM:0.0} m at duty: lower the precharge"));
        return vessel with { AirM3 = vessel.VolumeM3 * (prechargeM + atmosphereM) / (dutyM + atmosphereM), PrechargePa = null };
    }
}
