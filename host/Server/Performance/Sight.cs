using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Performance;

/// <summary>What a site's instruments and layout can show. Each reason is the one to give while there is no measurement.</summary>
internal sealed class Sight
{
    public Sight(StationSite site, WaterSystem district)
    {
        Tank? far = site.FarTank is null ? null : district.Tank(site.FarTank.Name);
        bool metered = site.Has(Instrument.Flow) || site.Control.FlowPulseM3 > 0;
        bool drawnOn = district.Stations.Any(next => next.SuctionTank == far?.Name);
        bool levelKnown = drawnOn || site.Control.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
        Unbranched = site.System.Mains.All(main => main == site.Inlet || site.Hydraulics!.Path.Contains(main))
            && site.System.Junctions.All(junction => junction.DemandM3PerS == 0);

        Wear = !metered ? Blindness.NoFlowMeter
            : !site.Has(Instrument.PumpPressure) && !site.Has(Instrument.MainPressure) ? Blindness.NoDeliveryPressure
            : !site.Has(Instrument.SuctionPressure) && !site.Has(Instrument.SuctionLevel) ? Blindness.NoSuctionSensor
            : Blindness.TooLittlePumping;
        Suction = !metered ? Blindness.NoFlowMeter
            : !site.Has(Instrument.SuctionPressure) || !site.Has(Instrument.SuctionLevel) ? Blindness.NoSuctionSensor
            : Blindness.TooLittlePumping;
        Friction = !metered ? Blindness.NoFlowMeter
            : !site.Has(Instrument.MainPressure) ? Blindness.NoMainPressure
            : !Unbranched ? Blindness.Branched
            : site.HasFloatValve ? Blindness.FloatValve
            : !levelKnown ? Blindness.NoRestYet
            : Blindness.TooLittlePumping;

        // A balance needs every other flow at the far tank: stated in the file, or metered by the next station.
        Leak = !metered ? Blindness.NoFlowMeter
            : !Unbranched || far is null ? Blindness.Branched
            : far.Aquifer is not null || district.Mains.Count(main => main.From == far.Name || main.To == far.Name) > 1 ? Blindness.OtherMainsAtFarTank
            : far.OutflowM3PerS <= 0 && !drawnOn ? Blindness.OutflowUnknown
            : !levelKnown ? Blindness.NoFarLevel
            : Blindness.NoWholeDay;
    }

    public Blindness Wear { get; }

    public Blindness Suction { get; }

    public Blindness Friction { get; }

    public Blindness Leak { get; }

    public bool Unbranched { get; }

    public bool Balances => Leak == Blindness.NoWholeDay;
}
