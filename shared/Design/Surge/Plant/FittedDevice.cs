using PumpController.Design.Numerics;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>Where a device goes.</summary>
/// <param name="Name">What results call it, without its kind.</param>
/// <param name="DutyHeadM">The head there with the duty pumps running.</param>
/// <param name="Impedance">That of the pipe there.</param>
internal sealed record DevicePlace(string Name, Node Node, double ChainageM, double LevelM, double DutyHeadM, double Impedance);

/// <summary>A surge device on the grid.</summary>
internal sealed record FittedDevice(string Name, double ChainageM, Link Link, string? Warning = null)
{
    /// <summary>Fits a device at the point of a pipe that is nearest to its chainage.</summary>
    /// <param name="dutyLine">The head along the pipe with the duty pumps running.</param>
    public static FittedDevice Fit(Grid grid, SurgeDevice device, Pipe pipe, Polyline dutyLine, Water water)
    {
        (string main, double chainageM) = (pipe.Layout.Name, device.ChainageM);
        Node node = grid.Tap(pipe, Require.InRange(chainageM, 0, pipe.Layout.LengthM, $"the chainage of a device on main '{main}'"), out int point);
        string name = Invariant($"{main} {chainageM:0.#} m");
        return Fit(grid, device, new DevicePlace(name, node, chainageM, pipe.Layout.Profile.At(chainageM), dutyLine.At(pipe.ChainageM[point]), pipe.Impedance),
            water);
    }

    public static FittedDevice Fit(Grid grid, SurgeDevice device, DevicePlace place, Water water)
    {
        double atmosphereM = Site.AtmosphereM(water, place.LevelM);
        double pressureM = place.Node.HeadM - place.LevelM;
        (string Kind, Link Link, bool ActsAtOnce) fitted = device switch
        {
            LineVessel line => ("air vessel", new Vessel(grid.Datum, place.Node, line.Vessel, place.DutyHeadM, atmosphereM, place.Impedance), false),
            SurgeTank tank => ("surge tank", Shaft(grid, tank, place), pressureM < 0),
            FeedTank tank => ("feed tank", Feed(grid, tank, place), tank.SurfaceM > place.Node.HeadM),
            AirValve valve => ("air valve", new AirPocket(grid.Datum, place.Node, valve, place.LevelM, atmosphereM), pressureM < 0),
            ReliefValve valve =>
                ("relief valve", new Relief(place.Node, place.LevelM, valve, water.HeadM(valve.SetPressurePa)), pressureM > water.HeadM(valve.SetPressurePa)),
            _ => throw new DesignException($"the surge model has no device such as {device}"),
        };
        return new FittedDevice(
            $"{place.Name} {fitted.Kind}", place.ChainageM, grid.Add(fitted.Link),
            fitted.ActsAtOnce ? Invariant($"it already acts at the steady pressure of {pressureM:0.0} m; check its levels or its setting") : null);
    }

    private static OpenTank Shaft(Grid grid, SurgeTank tank, DevicePlace place)
    {
        double highestM = Math.Max(place.DutyHeadM, place.Node.HeadM);
        Require.That(!(tank.TopM < highestM), Invariant($"the surge tank at {place.Name} would spill in steady flow: raise its top above {highestM:0.0} m"));
        return new OpenTank(grid.Datum, place.Node, Math.Max(place.Node.HeadM, place.LevelM), place.LevelM, AreaM2(tank.DiameterM))
        {
            TopM = tank.TopM ?? double.PositiveInfinity,
            ResistanceOut = tank.Nozzle is null ? 0 : ValveCharacteristic.Resistance(tank.Nozzle.LossOut, tank.Nozzle.BoreM),
            ResistanceIn = tank.Nozzle is null ? 0 : ValveCharacteristic.Resistance(tank.Nozzle.LossIn, tank.Nozzle.BoreM),
        };
    }

    private static OpenTank Feed(Grid grid, FeedTank tank, DevicePlace place) =>
        new(grid.Datum, place.Node, tank.SurfaceM, tank.SurfaceM - Require.Positive(tank.VolumeM3, "a feed tank's volume") / AreaM2(tank.DiameterM),
            AreaM2(tank.DiameterM))
        {
            ResistanceOut = ValveCharacteristic.Resistance(tank.Loss, Require.Positive(tank.BoreM, "a feed tank's connection")),
            ResistanceIn = LossLaw.Shut,
        };

    private static double AreaM2(double diameterM) => Physics.CircleAreaM2(Require.Positive(diameterM, "a tank's diameter"));
}
