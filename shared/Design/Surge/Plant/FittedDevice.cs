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
internal sealed record FittedDevice(Phrase Title, double ChainageM, Link Link, Phrase? Warning = null)
{
    public const string VesselKind = "air vessel";

    public string Name => Title.ToString();

    public static string NameOf(string place, string kind) => $"{place} {kind}";

    /// <summary>Fits a device at the point of a pipe that is nearest to its chainage.</summary>
    /// <param name="dutyLine">The head along the pipe with the duty pumps running.</param>
    public static FittedDevice Fit(Grid grid, SurgeDevice device, Pipe pipe, Polyline dutyLine, Water water)
    {
        (string main, double chainageM) = (pipe.Layout.Name, device.ChainageM);
        Node node = grid.Tap(pipe, Require.InRange(chainageM, 0, pipe.Layout.LengthM, $"the chainage of a device on main '{main}'"), out int point);
        var place = new DevicePlace(
            Invariant($"{main} {chainageM:0.#} m"), node, chainageM, pipe.Layout.Profile.At(chainageM), dutyLine.At(pipe.ChainageM[point]), pipe.Impedance);
        return Fit(grid, device, place, water);
    }

    public static FittedDevice Fit(Grid grid, SurgeDevice device, DevicePlace place, Water water)
    {
        double atmosphereM = Site.AtmosphereM(water, place.LevelM);
        double pressureM = place.Node.HeadM - place.LevelM;
        (string kind, string inFrench, Link link, bool actsAtOnce) = device switch
        {
            LineVessel line =>
                (VesselKind, "réservoir d’air", (Link)new Vessel(grid.Datum, place.Node, line.Vessel, place.DutyHeadM, atmosphereM, place.Impedance), false),
            SurgeTank tank => ("surge tank", "cheminée d’équilibre", Shaft(grid, tank, place), pressureM < 0),
            FeedTank tank => ("feed tank", "réservoir d’alimentation", Feed(grid, tank, place), tank.SurfaceM > place.Node.HeadM),
            AirValve valve => ("air valve", "ventouse", new AirPocket(grid.Datum, place.Node, valve, place.LevelM, atmosphereM), pressureM < 0),
            ReliefValve valve when water.HeadM(valve.SetPressurePa) is var setM =>
                ("relief valve", "soupape", new Relief(place.Node, place.LevelM, valve, setM), pressureM > setM),
            _ => throw new DesignException($"the surge model has no device such as {device}"),
        };
        var warning = new Phrase(
            $"it already acts at the steady pressure of {pressureM:0.0} m; check its levels or its setting",
            $"l’appareil agit déjà à la pression de régime, {pressureM:0.0} m ; vérifier ses cotes ou son tarage");
        Phrase title = Phrase.Of(NameOf(place.Name, kind), $"{place.Name}, {inFrench}");
        return new FittedDevice(title, place.ChainageM, grid.Add(link), actsAtOnce ? warning : null);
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
