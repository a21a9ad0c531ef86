using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Surge.ByHand;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Estimates water hammer by hand, runs each zone's transients, and sizes the vessels and strokes that they call for.</summary>
internal sealed class SurgeChapter(Sheet sheet, FlowPlan plan, Running running, Action<double>? progress)
{
    private readonly List<MainEnvelope> _envelopes = [];
    private readonly List<object?[]> _vessels = [];
    private double _done;
    private double _zoneEnd;

    /// <summary>Gives the envelopes of every event that was run, by main.</summary>
    public ILookup<string, MainEnvelope> Write()
    {
        sheet.Chapter("Water hammer", "Coup de bélier");
        sheet.Table("mains", "The surge of a sudden stop, without protection", "Coup de bélier d’un arrêt brusque, sans protection",
            [
                Sheet.Column("name", "Main", "Conduite"), Sheet.Column("wave_speed", "Wave speed", "Célérité", MPerS),
                Sheet.Column("return_time", "2L/a", "2L/a", S), Sheet.Column("joukowsky", "a·V/g", "a·V/g", Head),
            ],
            sheet.System.Mains.Select(main => (object?[])[main.Name, main.WaveSpeedMPerS, Joukowsky.ReturnTimeS(main.LengthM, main.WaveSpeedMPerS),
                Joukowsky.SurgeM(main.WaveSpeedMPerS, Speed(main))]));
        foreach ((int index, Zone zone) in plan.Zones.Index())
        {
            (_done, _zoneEnd) = ((double)index / plan.Zones.Count, (index + 1.0) / plan.Zones.Count);
            Pumps(zone);
            foreach (Main main in zone.Cut(sheet.System).Mains.Where(main => main.Valve is not null && Speed(main) > 0))
            {
                Closure(zone, main);
            }
        }

        sheet.Table("stations", "Air vessels through a power cut", "Réservoirs d’air lors d’une coupure de courant",
            [
                Sheet.Column("name", "Station", "Station"), Sheet.Column("vessel", "Shell", "Cuve", M3),
                Sheet.Column("air", "Air at duty", "Air en service", M3), Sheet.Column("air_min", "Least air", "Air minimal", M3),
                Sheet.Column("air_max", "Most air", "Air maximal", M3), Sheet.Column("nozzle", "Nozzle", "Tuyère", Mm),
            ],
            _vessels);
        return _envelopes.ToLookup(envelope => envelope.Name);
    }

    private static Phrase Describe(AirVessel vessel)
    {
        Phrase nozzle = vessel.Nozzle is { } fitted
            ? new($" and a {fitted.BoreM * 1000:0} mm nozzle", $" et une tuyère de {fitted.BoreM * 1000:0} mm") : Phrase.Of("", "");
        return new($"{vessel.VolumeM3:0.###} m³, with {vessel.AirM3:0.###} m³ of air at duty{nozzle}",
            $"{vessel.VolumeM3:0.###} m³, avec {vessel.AirM3:0.###} m³ d’air en service{nozzle}");
    }

    // A main below atmospheric pressure draws in ground water at its joints, so protection is sized to prevent that where it can.
    private static WaterSystem AboveAtmospheric(WaterSystem part) =>
        part with { Mains = [.. part.Mains.Select(main => main with { MinPressureM = main.MinPressureM ?? 0 })] };

    // A zone takes an unknown number of runs, so each is shown as a third of what is left of the zone's share.
    private SurgeOptions NextRun()
    {
        (double from, double share) = (_done, (_zoneEnd - _done) / 3);
        return new() { Cancellation = sheet.Cancellation, Progress = done => progress?.Invoke(_done = Math.Max(_done, from + done * share)) };
    }

    private SizingOptions NextSizing() => new() { Run = NextRun() };

    private double Speed(Main main) => Math.Abs(running.FlowM3PerS(main)) / main.AreaM2;

    private WaterSystem Part(Zone zone) => running.Part(zone, sheet.System);

    private bool AwaitsVessel(Station station) => station.AirVessel is { VolumeM3: 0 } || station.AirVessel is null
        && (sheet.WasSized(SizedKind.Pump, station.Name) || sheet.WasSized(SizedKind.Bore, sheet.System.MainFrom(station).Name));

    // Where staying above atmospheric takes a vessel out of all proportion to the main, the file's own limits are the aim.
    private VesselDesign SizeVessel(Zone zone, string station, params Station[] later)
    {
        WaterSystem part = Part(zone);
        Station own = part.Station(station);
        part = part.With(own with { AirVessel = own.AirVessel ?? new AirVessel(0, 0, part.UsualVesselSurfaceM(own), 0) });
        double mainsM3 = part.Mains.Sum(main => main.AreaM2 * main.LengthM);

        // Stations on one main share its surge, so those still to be sized stand in with a generous vessel.
        part = later.Aggregate(part, (system, other) => system.With(other with
        {
            AirVessel = new AirVessel(mainsM3 / 2, mainsM3 / 10, other.AirVessel?.SurfaceM ?? system.UsualVesselSurfaceM(other), Math.Cbrt(mainsM3)),
        }));
        VesselDesign design = SurgeSizing.Vessel(AboveAtmospheric(part), station, NextSizing());
        return design.Feasible && (design.Vessel?.VolumeM3 ?? 0) < mainsM3 / 4 ? design : SurgeSizing.Vessel(part, station, NextSizing());
    }

    private void Pumps(Zone zone)
    {
        Station[] stations = [.. zone.Cut(sheet.System).Stations];
        if (!stations.Any(station => Speed(sheet.System.MainFrom(station)) > 0))
        {
            // Nothing is pumped, which has already failed a check, and no vessel can be sized for it.
            foreach (Station station in stations.Where(station => station.AirVessel is { VolumeM3: 0 }))
            {
                sheet.System = sheet.System.With(station with { AirVessel = null });
                sheet.Sized(SizedKind.Vessel, station.Name, $"none, since nothing is pumped", $"aucun, car rien n’est pompé");
            }

            return;
        }

        // The largest station comes last, so that the smaller ones lean on its vessel and not the other way round.
        Station[] waiting = [.. stations.Where(AwaitsVessel).OrderBy(station => running.FlowM3PerS(sheet.System.MainFrom(station)))];
        foreach ((int index, Station station) in waiting.Index())
        {
            Adopt(station, SizeVessel(zone, station.Name, waiting[(index + 1)..]));
        }

        WaterSystem part = Part(zone);
        foreach (Station station in part.Stations)
        {
            ByHand(station, zone);
        }

        SurgeResult trip = SurgeStudy.Run(part, SurgeEvent.Trip, NextRun());
        _vessels.AddRange(
            from station in part.Stations
            where station.AirVessel is not null
            let swing = trip.Vessel(station.Name)
            select (object?[])[station.Name, swing.VolumeM3, swing.AirInitialM3, swing.AirMinM3, swing.AirMaxM3, station.AirVessel!.Nozzle?.BoreM]);
        foreach ((string name, PumpSet pumps) in stations
            .SelectMany(station => station.Groups.Select((group, index) => (Name: station.TitleOf(index), group.Pumps)))
            .Where(group => group.Pumps.StatedInertiaKgM2 is null))
        {
            sheet.Note(
                $"The inertia of pump and motor at {name} is estimated as {pumps.InertiaKgM2:0.###} kg·m². Give the maker's figure.",
                $"L’inertie du groupe de {name} est estimée à {pumps.InertiaKgM2:0.###} kg·m². Donner la valeur du constructeur.");
        }

        bool isProtected = trip.Checks.All(check => check.Passed || check.Limit == SurgeLimit.Slam);
        Record(trip, SurgeVerdict.TripRule, SurgeVerdict.AfterPowerCut, Verdict.Fail,
            isProtected ? null : Protect(zone, part.Stations.MaxBy(station => running.FlowM3PerS(part.MainFrom(station)))!));

        if (StationChecks.OfRest(part) is { } starved)
        {
            sheet.Add([starved]);
            return;
        }

        // With delivery valves or drives, a start at full speed against an open valve is an accident and not the routine.
        Phrase remedy = stations.All(station => station.Groups.All(group => group.Valve is not null))
            ? Phrase.Of("Interlock the start with a shut valve.", "Asservir le démarrage à la fermeture de la vanne.")
            : stations.All(station => station.CanEaseFlow)
            ? Phrase.Of("Let no pump start but on its drive's ramp.", "N’autoriser le démarrage que sur la rampe du variateur.")
            : Phrase.Of("Start the pumps one at a time against shut valves, or on drives.", "Démarrer les pompes une à une, vanne fermée, ou sur variateur.");
        Record(SurgeStudy.Run(part, SurgeEvent.Start, NextRun()), "surge_start", Phrase.Of("On a start against an open valve", "Au démarrage vanne ouverte"),
            stations.All(station => station.CanEaseFlow) ? Verdict.Warn : Verdict.Fail, remedy);
    }

    private void Adopt(Station station, VesselDesign design)
    {
        sheet.System = sheet.System.With(station with { AirVessel = design.Vessel });
        if (design.Vessel is not null || station.AirVessel is not null)
        {
            Phrase summary = design.Vessel is { } vessel ? Describe(vessel)
                : design.Feasible ? Phrase.Of("none is needed", "aucun n’est nécessaire")
                    : Phrase.Of("none at the station is enough", "aucun ne suffit à la station");
            sheet.Sized(SizedKind.Vessel, station.Name, $"{summary}", $"{summary}");
        }
    }

    // The station stands as the file gives it, and fails. A vessel that it lacks is offered for the completed file.
    private Phrase Protect(Zone zone, Station station)
    {
        VesselDesign? design = sheet.WasSized(SizedKind.Vessel, station.Name) || AwaitsVessel(station) ? null : SizeVessel(zone, station.Name);
        if (design?.Vessel is not { } vessel)
        {
            return Phrase.Of(
                "No vessel at the station is enough: use a stronger pipe, or protect the place itself with air valves or a feed tank.",
                "Aucun réservoir d’air à la station ne suffit : renforcer la conduite, ou protéger le point lui-même par des ventouses ou un réservoir d’alimentation.");
        }

        if (station.AirVessel is null)
        {
            Adopt(sheet.System.Station(station.Name), design);
        }

        return new($"Fit an air vessel at {station.Name} of {Describe(vessel)}.", $"Installer à {station.Name} un réservoir d’air de {Describe(vessel)}.");
    }

    private double? Estimate(Main main, double staticM)
    {
        if (main is { StatedWaveSpeedMPerS: null, WallM: { } wallM })
        {
            sheet.Step("wave_speed", ("bore", main.BoreM), ("wall", wallM), ("modulus", main.Material.ModulusPa()));
        }

        return sheet.Aside("joukowsky", ("wave_speed", main.WaveSpeedMPerS), ("velocity", Speed(main)), ("static_head", staticM))?["surge"];
    }

    private void ByHand(Station station, Zone zone)
    {
        (Main main, WaterSystem part) = (sheet.System.MainFrom(station), zone.Cut(sheet.System));
        double staticM = part.Mains.Where(end => plan.IsTank(end.To)).Select(end => part.Tank(end.To).SurfaceM)
            .DefaultIfEmpty(running.StateOf(main).HeadM(main.From)).Max() - main.Profile.At(0);
        sheet.Topic(station.Name, $"Station {station.Name}: estimates by hand", $"Station {station.Name} : estimations à la main");
        double surgeM = Estimate(main, staticM) ?? 0;
        double peakPa = part.Water.PressurePa(staticM + surgeM);
        if (station.AirVessel is not null && main.AllowablePressurePa is { } ratingPa && peakPa > ratingPa)
        {
            sheet.Check(Verdict.Warn, "surge_unprotected", main.Name,
                $"If the vessel fails, Joukowsky's surge reaches {peakPa / 1e5:0.0} bar, above the pipe's rating of {ratingPa / 1e5:0.#} bar.",
                $"Si le réservoir d’air fait défaut, le coup de bélier de Joukowsky atteint {peakPa / 1e5:0.0} bar, au-dessus de la limite de {ratingPa / 1e5:0.#} bar de la conduite.",
                Phrase.Of("Let the pumps run only while the vessel has its air, or back it up with relief valves.",
                    "N’autoriser le pompage qu’avec un réservoir gonflé, ou le doubler de soupapes."));
        }

        if (part.Mains.Count > 1 || staticM <= 0)
        {
            return;
        }

        (string, double)[] pipe = [("bore", main.BoreM), ("flow", running.FlowM3PerS(main))];
        if (station.AirVessel is { Nozzle: { } nozzle } vessel)
        {
            sheet.Aside("bergeron_trip",
            [
                .. pipe, .. Zone.PipeInputs(main, part.Water), ("wave_speed", main.WaveSpeedMPerS), ("static_head", staticM), ("air", vessel.AirM3),
                ("water_height", vessel.SurfaceM - main.Profile.At(0)),
                ("nozzle", nozzle.BoreM), ("loss_out", nozzle.LossOut), ("loss_in", nozzle.LossIn), ("exponent", vessel.Exponent),
            ]);
            return;
        }

        sheet.Aside("surge_devices", ("length", main.LengthM), ("static_head", staticM), ("surge", surgeM));
        if (main.AllowablePressurePa is { } allowablePa)
        {
            sheet.Aside("vibert", [.. pipe, ("length", main.LengthM), ("static_head", staticM + 10), ("max_head", part.Water.HeadM(allowablePa) + 10)]);
        }
    }

    private void Closure(Zone zone, Main main)
    {
        (WaterSystem part, double strokeS) = (Part(zone), main.Valve!.StrokeS);
        sheet.Topic(main.Name, $"Closing {main.Name}: estimates by hand", $"Fermeture de {main.Name} : estimations à la main");
        Estimate(main, part.Tanks.Max(tank => tank.SurfaceM) - main.Profile.At(main.LengthM));
        sheet.Step("michaud", ("length", main.LengthM), ("wave_speed", main.WaveSpeedMPerS), ("velocity", Speed(main)), ("time", strokeS));
        SurgeResult result = SurgeStudy.Run(part, SurgeEvent.Close, NextRun() with { At = [main.Name] });
        double? SafeStrokeS(WaterSystem aim) => SurgeSizing.Stroke(aim, main.Name, NextSizing()).StrokeS;
        Phrase? remedy = result.Passed ? null
            : (SafeStrokeS(AboveAtmospheric(part)) ?? SafeStrokeS(part)) is { } safeS
            ? new($"The closing time is unsafe: close in {safeS:0.#} s or more.", $"Le temps de fermeture est dangereux : fermer en {safeS:0.#} s au moins.")
            : Phrase.Of("No closing time is safe: use a stronger pipe, or break the pressure.",
                "Aucun temps de fermeture n’est sûr : renforcer la conduite, ou briser la charge.");
        Record(result, "surge_close", new($"When {main.Name} closes in {strokeS:0.#} s", $"Quand {main.Name} ferme en {strokeS:0.#} s"), Verdict.Fail, remedy);
    }

    private void Record(SurgeResult result, string rule, Phrase when, Verdict ifBroken, Phrase? remedy)
    {
        _envelopes.AddRange(result.Mains);
        sheet.Add(SurgeVerdict.Of(result, sheet.System.Water, rule, when, ifBroken, remedy));
    }
}
