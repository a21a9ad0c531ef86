using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Files.Systems;

/// <summary>Reads the surge devices along a main or at a network's junctions.</summary>
internal static class SurgeDeviceReader
{
    private static readonly Bounds Coefficient = Bounds.Above(0, 1);

    /// <summary>Reads every list of devices that a section may hold.</summary>
    /// <param name="locate">Reads where one device is, and gives the pipe's level there.</param>
    public static List<(TPlace Place, SurgeDevice Device)> Read<TPlace>(Section owner, Func<Section, (TPlace Place, double LevelM)> locate)
    {
        List<(TPlace, SurgeDevice)> devices = [];
        void Each(string key, string meaning, Func<Section, double, SurgeDevice> read)
        {
            foreach (Section row in owner.Table(key, meaning))
            {
                (TPlace place, double levelM) = locate(row);
                devices.Add((place, read(row, levelM)));
            }
        }

        Each("air_valves", "Air valves, which let air in below atmospheric pressure.", (row, _) => ReadAirValve(row));
        Each("relief_valves", "Relief valves, which discharge to the air.", (row, _) => ReadRelief(row));
        Each("surge_tanks", "Open surge tanks, whose water stands at the head in the pipe.", ReadSurgeTank);
        Each("feed_tanks", "One-way tanks, which feed the pipe when its head falls below their surface.", ReadFeedTank);
        Each("air_vessels", "Air vessels away from a station.", ReadVessel);
        return devices;
    }

    private static AirValve ReadAirValve(Section row)
    {
        double inletM = row.Required("inlet", Dimension.Length, new(0.001, 2), "The bore of the orifice that air enters by.");
        return new AirValve(
            0, inletM,
            row.Optional("outlet", Dimension.Length, new(0, 2), "The bore of the orifice that air leaves by; 0 mm for a vacuum breaker. Default: the inlet's.")
                ?? inletM,
            row.Optional("discharge_coefficient", Dimension.Number, Coefficient, "Of both orifices. Default 0.6.") ?? 0.6);
    }

    private static ReliefValve ReadRelief(Section row) => new(
        0,
        row.Required("bore", Dimension.Length, Bounds.Bore, "The bore of its seat."),
        row.Required("set_pressure", Dimension.Pressure, new(1e3, 1e8), "The gauge pressure at which it starts to lift."),
        row.Optional("discharge_coefficient", Dimension.Number, Coefficient, "When fully open. Default 0.6.") ?? 0.6)
    {
        Overpressure = row.Optional("overpressure", Dimension.Fraction, new(0, 1), "The further pressure that opens it fully. Default 10 %.") ?? 0.1,
        ClosingS = row.Optional("closing_time", Dimension.Time, new(0, 3600), "The least time that it takes to close. Default 0 s.") ?? 0,
    };

    private static SurgeTank ReadSurgeTank(Section row, double levelM)
    {
        var tank = new SurgeTank(0, row.Required("diameter", Dimension.Length, new(0.05, 1000), "Its inside diameter."))
        {
            TopM = row.Optional("top", Dimension.Length, Bounds.Level, "The level at which it spills, above datum. Default: it never does."),
            Nozzle = EquipmentReader.ReadNozzle(row),
        };
        RequireAbovePipe(row, "top", tank.TopM, levelM);
        return tank;
    }

    private static FeedTank ReadFeedTank(Section row, double levelM)
    {
        double volumeM3 = row.Required("volume", Dimension.Volume, new(0.01, 1e6), "The water that it holds.");
        var tank = new FeedTank(
            0,
            row.Required("surface", Dimension.Length, Bounds.Level, "Its water surface when full, above datum."),
            volumeM3,
            row.Optional("diameter", Dimension.Length, new(0.05, 1000), "Its diameter. Default: twice its depth.") ?? Math.Cbrt(8 * volumeM3 / Math.PI),
            row.Required("bore", Dimension.Length, Bounds.Bore, "The bore of its connection."),
            row.Optional("loss", Dimension.Number, new(0, 1e6), "K of that connection, check valve included. Default 3.") ?? 3);
        RequireAbovePipe(row, "surface", tank.SurfaceM, levelM);
        return tank;
    }

    private static LineVessel ReadVessel(Section row, double levelM)
    {
        List<InputError> unsized = [];
        var vessel = new LineVessel(0, EquipmentReader.ReadVessel(row, levelM, unsized)!);
        if (unsized.Count > 0)
        {
            row.Error("volume", "'volume' is missing", "add it: only a station's vessel can be left for the design to size");
        }

        return vessel;
    }

    private static void RequireAbovePipe(Section row, string key, double? heightM, double levelM)
    {
        if (row.IsSound && heightM <= levelM)
        {
            row.Error(key, FormattableString.Invariant($"{key} is not above the pipe, which lies at {levelM:0.##} m there"), "give it as a height above datum");
        }
    }
}
