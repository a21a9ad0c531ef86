using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>A failure that a station needs some instrument to see.</summary>
public enum Hazard
{
    BlockedStrainer,
    ShutSuction,
    DryStart,
    LostPrime,
    WeakPump,
    BoundMotor,
    FailedCheckValve,
    LyingSwitch,
    WrongValve,
    Burst,
    SmallBurst,
    ShutOutlet,
    DrainedMain,
    LostAir,
    WrongSuctionReading,
    WrongDeliveryReading,
    WrongFarLevel,
}

/// <summary>Something that a station's instruments cannot show, and the instrument that would.</summary>
public sealed record BlindSpot(Hazard Hazard, string What, string Remedy)
{
    /// <summary>
    /// A hazard is listed where nothing fitted responds to it, whatever the firmware makes of the rest.
    /// </summary>
    internal static IReadOnlyList<BlindSpot> Of(StationSite site, StationSettings settings)
    {
        List<BlindSpot> spots = [];
        void Unless(bool seen, Hazard hazard, string what, string remedy) =>
            spots.AddRange(seen ? [] : [new BlindSpot(hazard, what, remedy)]);

        bool borehole = site.Tank.Aquifer is not null;
        bool level = site.Has(Instrument.SuctionLevel);
        bool suction = site.Has(Instrument.SuctionPressure);
        Unless(level && (suction || site.Has(Instrument.SuctionHighFloat)), Hazard.WrongSuctionReading,
            $"a wrong reading of the water in {site.Tank.Name}",
            borehole || site.Station is null
                ? "a level switch wired to stop it" : "both a level probe and a suction transducer");
        if (site.Station is not { } station)
        {
            return spots;
        }

        bool main = site.Has(Instrument.MainPressure);
        bool meter = site.Has(Instrument.Flow) || site.Control.FlowPulseM3 > 0;
        bool pump = site.Has(Instrument.PumpPressure);
        bool current = site.Has(Instrument.MotorCurrent);
        bool flowShows = meter || pump || current;
        bool valve = station.Groups.Any(group => group.Valve is not null);
        Unless(suction || borehole, Hazard.BlockedStrainer, "a strainer that blocks", "a suction transducer");
        Unless(suction || flowShows, Hazard.ShutSuction, "a suction that shuts", "a suction transducer");
        Unless(pump || current, Hazard.DryStart, "a pump that starts without its prime",
            "a current sensor on each motor");
        Unless(flowShows, Hazard.LostPrime, "a running pump that loses its prime", "a current sensor on each motor");
        Unless(flowShows, Hazard.WeakPump, "a weak pump that passes nothing", "a flow meter");
        Unless(current, Hazard.BoundMotor, "a motor that binds, short of its overload relay",
            "a current sensor on each motor");
        Unless(pump || site.Has(Instrument.Flow), Hazard.FailedCheckValve, "a failed check valve",
            "a 4-20 mA flow meter");
        Unless(!valve || site.Has(Instrument.ValvePosition), Hazard.LyingSwitch, "a limit switch that lies",
            "a position transmitter on each valve");
        Unless(!valve || main, Hazard.WrongValve, "a valve of another kind than the design's",
            "a transducer on the main");
        Unless(main, Hazard.Burst, "a burst, which only the head tells from a draw-off", "a transducer on the main");
        Unless(!main || site.Zone is null && MainRules.BurstShowsAtRest(site, settings), Hazard.SmallBurst,
            site.Zone is null ? "a burst that the far tank feeds" : "a burst that draws as a fire does",
            site.Zone is null ? "a flow meter at the far end" : "district meters");
        Unless(main || flowShows, Hazard.ShutOutlet, "an outlet that shuts", "a transducer on the main");
        Unless(main, Hazard.DrainedMain, "a main that has drained", "a transducer on the main");
        Unless(!main || site.Hydraulics!.Path[0].Profile.At(0) < MainRules.PlainlyDrainedM(settings),
            Hazard.DrainedMain, "a main that has drained, which rises too little to show it",
            "a transducer of a smaller range on the main");
        Unless(!site.OtherTanksFed.Any(), Hazard.DrainedMain,
            "a branch that has drained while another tank holds up the head", "a pressure switch on that branch");
        Unless(station.AirVessel is null || site.Has(Instrument.VesselLevel), Hazard.LostAir,
            "a vessel that loses its air", "a level probe in the vessel");

        // Through the pump's curve and the main's, each of these four gives the others.
        int witnesses = new[] { main, meter, pump, current }.Count(fitted => fitted);
        Unless(witnesses != 1, Hazard.WrongDeliveryReading,
            "a wrong reading from its one instrument on the delivery side",
            meter ? "a transducer on the main" : "a flow meter");
        bool farProbe = site.FarTank is not null && site.Control.FarSource == FarLevelSource.Probe;
        Unless(!farProbe || site.Has(Instrument.FarFloats), Hazard.WrongFarLevel,
            $"a wrong reading of the level in {site.FarTank?.Name}", "floats in that tank");
        return spots;
    }
}
