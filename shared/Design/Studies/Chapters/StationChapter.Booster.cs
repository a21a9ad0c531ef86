using PumpController.Design.Catalogue;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

// A station that holds a closed zone's pressure has no one duty point. It is studied through the zone's day.
internal sealed partial class StationChapter
{
    // A vessel is sized to lose no more than this head while a pump starts at the zone's mean demand.
    private const double StartingS = 5;
    private const double StartingDipM = 4;

    private object?[] StudyBooster(Station station)
    {
        sheet.Topic(station.Name, $"Station {station.Name}: it holds the pressure of a closed zone",
            $"Station {station.Name} : elle tient la pression d’une zone fermée");
        station = station.AirVessel is { VolumeM3: 0 } ? WithVesselSized(station) : station;
        ClosedZone zone = ClosedZone.Of(sheet.System, station)!;
        var duty = new BoosterDuty(sheet.System, station);
        double peakM3PerS = zone.Junctions.Sum(junction => plan.PeakAt(junction.Name));
        double[] flows = [.. zone.HourlyM3PerS.Append(peakM3PerS).Where(flow => flow > 0).DistinctBy(flow => Math.Round(flow, 6)).Order()];
        BoosterPoint[] points = [.. flows.Select(duty.Choose)];
        DrawBooster(station, duty, flows);
        sheet.Options("booster_duty", new($"How {station.Name} meets each demand of the day", $"Marche de {station.Name} aux débits de la journée"),
            [
                Sheet.Column("flow", "Demand", "Débit", LPerS), Sheet.Column("pumps", "Pumps", "Pompes"),
                Sheet.Column("speed", "Speed", "Vitesse", Percent),
                Sheet.Column("pressure", "Pressure", "Pression", Head),
                Sheet.Column("shaft_power", "Shaft power", "Puissance à l’arbre", KW),
            ],
            flows.Zip(points, (flow, point) =>
                (object?[])[flow, Station.NameOf(point.Pumps), point.Speed, point.HeadM - zone.Mains[0].Profile.At(0),
                    point.PowerW]));
        sheet.Add(ZoneChecks.Of(zone));
        sheet.Add(StationChecks.OfPumps(sheet.System, station));

        BoosterPoint peak = points[^1];
        PumpSet first = station.GroupOf(peak.Pumps[0]).Pumps;
        double marginM = CheckBoosterSuction(station, flows, points);
        double motorW = station.Groups.Index().Select(group => CheckBoosterMotor(station, group.Index, duty)).Max();
        return
        [
            station.Name, (double)peak.Pumps.Count, flows[^1], peak.HeadM - duty.SuctionHeadM(flows[^1]),
            first.Curve.Efficiency(peak.FlowsM3PerS[0], peak.Speed), peak.PowerW / peak.Pumps.Count, motorW, marginM,
            null,
        ];
    }

    private Station WithVesselSized(Station station)
    {
        Station With(double airM3) => station with
        {
            AirVessel = station.AirVessel! with
            {
                VolumeM3 = 2 * airM3,
                AirM3 = airM3,
                DiameterM = Math.Cbrt(4 * airM3 / Math.PI)
            },
        };

        ClosedZone unit = ClosedZone.Of(sheet.System, With(1))!;
        var cycling = new ZoneCycling(unit);
        double forDipM3 = unit.MeanM3PerS * StartingS / unit.VesselGivesM3(station.Holds!.HeadM - StartingDipM);
        double airM3 = Math.Ceiling(20 * Math.Max(forDipM3, 1.1 * unit.HourlyM3PerS.Max(cycling.AirNeededM3))) / 20;
        sheet.System = sheet.System.With(With(airM3));
        sheet.Sized(SizedKind.Vessel, station.Name,
            $"{2 * airM3:0.##} m³, half of it air, for the starts and to feed the zone while a pump starts",
            $"{2 * airM3:0.##} m³, dont la moitié d’air, pour les démarrages et pour alimenter la zone pendant l’un d’eux");
        return With(airM3);
    }

    private void DrawBooster(Station station, BoosterDuty duty, double[] flows)
    {
        IEnumerable<(double, double)> AtFullSpeed(IReadOnlyList<int> pumps)
        {
            PumpCurve curve = station.GroupOf(pumps[0]).Pumps.Curve;
            return Sheet.Sample(curve.ShutoffHeadM, curve.Head.Y[^1],
                liftM => pumps.Sum(pump => duty.FlowM3PerS(pump, liftM)))
                .Select(point => (point.Item2, point.Item1));
        }

        double mostM3PerS = Math.Max(flows[^1], duty.CapacityM3PerS(station.DutyPumps));
        sheet.Add(new FigureEntry(new($"Pumps at full speed, and the lift to hold, {station.Name}", $"Pompes à pleine vitesse et hauteur à tenir, {station.Name}"),
            Sheet.Column("flow", "Flow of the station", "Débit de la station", LPerS),
            Sheet.Column("head", "Head", "Hauteur", Head),
            [
                Sheet.Curve(CurveRole.First, "Duty pumps", "Pompes de service", AtFullSpeed(station.DutyPumps)),
                Sheet.Curve(CurveRole.Aside, "1 pump", "1 pompe",
                    station.Pumps.Duty > 1 ? AtFullSpeed(duty.Stage(1)) : []),
                Sheet.Curve(CurveRole.Limit, "Jockey", "Pompe d’appoint",
                    duty.Jockey is { } jockey ? AtFullSpeed([jockey]) : []),
                Sheet.Curve(CurveRole.Second, "Set point", "Consigne", Sheet.Sample(0, mostM3PerS, duty.LiftM)),
                Sheet.Curve(CurveRole.Wanted, "Peak demand", "Débit de pointe", [(flows[^1], duty.LiftM(flows[^1]))]),
            ]));
    }

    private double CheckBoosterSuction(Station station, double[] flows, BoosterPoint[] points)
    {
        // The pumps must not cavitate before the supply's cut-off stops them.
        Tank source = sheet.System.Tank(station.SuctionTank);
        double fallM = source.Supply is { } supply ? Math.Max(0, source.LevelM - supply.MinPressureM) : 0;
        (double marginM, double wantedM) = (
            from run in flows.Zip(points)
            from pump in run.Second.Pumps.Zip(run.Second.FlowsM3PerS)
            let set = station.GroupOf(pump.First).Pumps
            let availableM = SuctionCheck.AvailableM(sheet.System, station, run.First) - fallM
            select (MarginM: availableM - set.Curve.NpshRequiredM(pump.Second, run.Second.Speed), set.NpshMarginM))
            .MinBy(found => found.MarginM - found.NpshMarginM);
        sheet.Check(Sheet.FailUnless(marginM >= wantedM), "npsh", station.Name,
            $"The NPSH margin is at least {marginM:0.0} m through the day; {wantedM:0.##} m is wanted.",
            $"La marge de NPSH est d’au moins {marginM:0.0} m dans la journée ; il faut {wantedM:0.##} m.",
            Phrase.Of(
                "Lower the pumps, or enlarge the suction pipe.", "Abaisser les pompes, ou agrandir l’aspiration."));
        sheet.Add(new[] { ZoneChecks.OfSupply(sheet.System, station) }.OfType<Check>());
        return marginM;
    }

    // A drive holds its motor's current down, so too small a motor costs flow and harms nothing.
    private double CheckBoosterMotor(Station station, int group, BoosterDuty duty)
    {
        PumpSet set = station.Groups[group].Pumps;
        double mostW = set.Curve.PowerW(duty.CapacityM3PerS([station.PumpsOf(group)[0]]));
        double standardW = Sizes.AtLeastOrMade(1.1 * mostW, Sizes.MotorsW);
        if (set.MotorPowerW is not { } statedW)
        {
            return standardW;
        }

        sheet.Check(Sheet.FailUnless(statedW >= mostW), "motor", station.TitleOf(group),
            $"The motor gives {statedW / 1000:0.##} kW, and its pump takes {mostW / 1000:0.##} kW at full speed and the set point.",
            $"Le moteur donne {statedW / 1000:0.##} kW, et sa pompe absorbe {mostW / 1000:0.##} kW à pleine vitesse et à la consigne.",
            new($"Fit {standardW / 1000:0.##} kW motors.", $"Installer des moteurs de {standardW / 1000:0.##} kW."));
        return statedW;
    }
}
