using PumpController.Bench.Wording;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>
/// The limits that a site's tanks, pumps and main put on its settings, and that they put on each other.
/// </summary>
internal sealed class SettingLimits
{
    private const int LongestShortOfNpshMs = 10_000;

    // The share of a tank's depth below which its probe cannot be trusted to show any water.
    private const double LeastReadableShare = 0.02;

    private readonly StationSite _site;
    private readonly StationSettings _settings;
    private readonly Dictionary<string, IReadOnlyList<int>> _values;
    private readonly List<SettingLimit> _limits = [];

    private SettingLimits(StationSite site, StationSettings settings)
    {
        (_site, _settings) = (site, settings);
        _values = StationPlan.List(settings).ToDictionary(line => line.Name, line => line.Values);
    }

    private Tank Tank => _site.Tank;

    public static IReadOnlyList<SettingLimit> Of(StationSite site, StationSettings settings)
    {
        var limits = new SettingLimits(site, settings);
        if (site.Hydraulics is not null && HasStages(settings))
        {
            if (site.Zone is { } zone)
            {
                limits.Zone(zone);
            }
            else
            {
                limits.ControlLevels();
                limits.FarTank();
            }

            limits.SuctionLevels();
            limits.Npsh();
            limits.Pumps();
            limits.Flows();
            limits.HighPressure();
        }

        if (site.Inlet is not null)
        {
            limits.Order("inlet_open_mm", "inlet_shut_mm");
            limits.Add("Inlet levels", "inlet_shut_mm", Side.AtMost, Mm(site.Tank.DepthM), DepthOf(site.Tank));
        }

        return limits._limits;
    }

    // Tables of the wrong length have no limits worth telling. The station's own check names them.
    private static bool HasStages(StationSettings s) => s.DutyCount > 0 && Array.TrueForAll(
        [s.StartLevelsMm, s.StopLevelsMm, s.StageFlowsMlPerS, s.CloseMs], (int[] table) => table.Length == s.DutyCount);

    private static Phrase DepthOf(Tank tank) => new($"the depth of {tank.Name}", $"la hauteur de {tank.Name}");

    private void ControlLevels()
    {
        const string Start = "start_levels_mm";
        const string Stop = "stop_levels_mm";
        StationSettings s = _settings;
        for (int i = 0; i < s.DutyCount; i++)
        {
            if (s.Mode == ControlMode.SuctionLevel)
            {
                Order(Stop, Start, i);
                Add("Start level", Start, Side.AtMost, Mm(Tank.DepthM), DepthOf(Tank), i);
                if (s.HighFloatMm >= 0)
                {
                    Add("Start level", Start, Side.Below, s.HighFloatMm, new("the high float", "la poire haute"), i);
                }

                Add("Stop level", Stop, Side.AtLeast, s.SuctionStopMm + s.FireReserveMm, new(
                    "the suction stop level, with any fire reserve",
                    "le niveau d’arrêt à l’aspiration, réserve comprise"), i);
                continue;
            }

            Tank far = _site.FarTank!;
            Order(Start, Stop, i);
            if (s.FarSource is FarLevelSource.LowFlow or FarLevelSource.HighPressure)
            {
                continue;
            }

            Add("Stop level", Stop, Side.AtMost, Mm(far.DepthM), DepthOf(far), i);
            Add("Stop level", Stop, Side.AtMost, s.FarHighMm, new(
                "the high level, which stops the pumps first", "le niveau haut, qui arrête les pompes avant"), i,
                Breach.Remark);
            Add("Start level", Start, Side.AtLeast, Mm(LeastReadableShare * far.DepthM), new(
                $"{far.Name} is empty below that", $"{far.Name} est vide en dessous"), i);
        }
    }

    private void FarTank()
    {
        Tank far = _site.FarTank!;
        int roomMm = Mm(Math.Max(0.4 * far.DepthM, LevelRules.FarRoomM(_site, _settings)));
        Order("far_resume_mm", "far_high_mm");
        if (_settings.PlanFloorMm > 0)
        {
            Add("Plan floor", "plan_floor_mm", Side.Above, _settings.FarLowMm, new(
                "the low level alarm", "l’alarme de niveau bas"));
        }

        Add("Far tank", "far_high_mm", Side.AtMost, roomMm, new(
            $"an orderly stop from higher overflows {far.Name}", $"un arrêt en douceur ferait déborder {far.Name}"));
        Add("Far low level", "far_low_mm", Side.Below, _settings.FarResumeMm, new(
            "the resume level", "le niveau de reprise"));
    }

    private void Zone(ClosedZone zone)
    {
        const string Check = "Set point";
        StationSettings s = _settings;
        int fileMm = Mm(zone.Station.Holds!.HeadM);
        (Junction worst, double neededM, _) = zone.Critical(zone.PeakHour);
        int reachMm = Mm(_site.Hydraulics!.LeastShutoffHeadM) - s.BoostMm;
        Add(Check, "set_point", Side.AtLeast, Math.Min(fileMm, Mm(neededM)), new(
            $"what {worst.Name} needs at the peak", $"ce qu’il faut à {worst.Name} en pointe"));
        Add(Check, "set_point", Side.AtMost, Math.Max(fileMm, reachMm), new(
            "the pumps' shut-off head, less the boost", "la hauteur à débit nul, surpression de veille déduite"));
        Add(Check, "set_point", Side.Below, s.HighHeadMm - s.BoostMm, new(
            "the high pressure stop, less the boost", "l’arrêt haute pression, surpression de veille déduite"),
            breach: Breach.Refusal);
        Add("Low pressure", "low_head_mm", Side.Below, s.SetPoint - s.ZoneFallMm - s.WakeMm, new(
            "the head at which the station wakes", "la charge de réveil de la station"), breach: Breach.Remark);
    }

    private void SuctionLevels()
    {
        const string Stop = "suction_stop_mm";
        StationSettings s = _settings;
        double designedM = LevelRules.SuctionStopM(_site, s);
        Order(Stop, "suction_restart_mm");
        if (Tank.Supply is { } supply)
        {
            Add("Supply", Stop, Side.AtLeast, Mm(supply.MinPressureM), new(
                $"the least pressure to leave in {Tank.Name}", $"la pression à laisser dans {Tank.Name}"));
            Add("Supply", "suction_restart_mm", Side.Below, Mm(Tank.LevelM), new(
                $"the usual pressure of {Tank.Name}", $"la pression habituelle de {Tank.Name}"));
            return;
        }

        if (Tank.Aquifer is { } aquifer)
        {
            double pumpM = Math.Max(0, _site.Station!.AxisM - Tank.FloorM);
            Add("Suction stop", Stop, Side.AtLeast, Mm(Math.Min(designedM, pumpM + aquifer.MinSubmergenceM)), new(
                "the pump's least submergence", "l’immersion minimale de la pompe"));
            return;
        }

        // A file may ask for less than an orderly stop needs, and is warned of that. None may ask for a dry outlet.
        int leastMm = Mm(Math.Min(designedM, LevelRules.LeastSuctionStopM(Tank, s)));
        if (leastMm > s.SuctionDryMm)
        {
            Add("Suction stop", Stop, Side.AtLeast, leastMm, new(
                $"an orderly stop from lower may empty {Tank.Name}",
                $"un arrêt en douceur pourrait vider {Tank.Name}"));
        }
        else
        {
            Add("Suction stop", Stop, Side.Above, s.SuctionDryMm, new(
                "the level at which the pumps draw air", "le niveau où les pompes aspirent de l’air"));
        }

        Add("Suction tank", "suction_restart_mm", Side.Below, Mm(Tank.DepthM) - s.FireReserveMm, new(
            $"the depth of {Tank.Name}, less any fire reserve", $"la hauteur de {Tank.Name}, réserve déduite"));
        Add("Fire reserve", "fire_reserve_mm", Side.AtLeast, Mm(Tank.FireReserveM3 / Tank.AreaM2), new(
            "the reserve in the system file", "la réserve du fichier du système"));
    }

    private void Npsh()
    {
        const string Margin = "npsh_margin_mm";
        PumpSet pumps =
            _site.Station!.Pumps with { NpshMarginM = _site.Station.Groups.Max(group => group.Pumps.NpshMarginM) };
        PumpingHydraulics full = _site.AtLevels(Tank.DepthM, null).Hydraulics!;
        Order(Margin, "npsh_ease_mm", mayMeet: true);
        Order(Margin, "npsh_restart_mm");
        Add("NPSH margin", Margin, Side.AtLeast, Mm(pumps.NpshMarginM), new(
            "the pumps' margin in the system file", "la marge des pompes dans le fichier du système"));
        Add("NPSH", Margin, Side.AtMost, Mm(SuctionRules.LeastMarginM(_site.Hydraulics!, _settings, pumps.Duty)), new(
            "the margin that the file's levels give", "la marge que donnent les niveaux du fichier"));
        Add("NPSH", "npsh_restart_mm", Side.AtMost,
            Math.Max(Mm(pumps.NpshMarginM + 0.6), Mm(SuctionRules.LeastMarginM(full, _settings, 1))), new(
            "a full tank gives no more", "un réservoir plein ne donne pas plus"));
        Add("NPSH trip", "npsh_trip_ms", Side.AtMost, LongestShortOfNpshMs, new(
            "the longest that a pump may cavitate", "la durée maximale de cavitation"));
    }

    private void Pumps()
    {
        PumpSet[] models = [.. _site.Station!.Groups.Select(group => group.Pumps)];
        Phrase makers = new("the equipment's limit", "la limite du matériel");
        Add("Starts per hour", "starts_per_hour", Side.AtMost, models.Min(pumps => pumps.StartsPerHour), makers);
        foreach ((int group, PumpSet pumps) in models.Index())
        {
            string own = _settings.Groups.Length == models.Length ? GroupSettings.Prefix(_settings, group) : "";
            Add("Minimum flow", $"{own}min_flow_ml_per_s", Side.AtLeast, MlPerS(pumps.MinFlowM3PerS), makers);
        }

        Add("Minimum flow", "min_flow_ms", Side.AtMost, Ms(models.Min(pumps => pumps.MinFlowTimeS)), makers);
        Add("Minimum rest", "min_rest_ms", Side.AtLeast, _settings.CoastMs, new(
            "the time that a pump takes to run down", "le temps de ralentissement d’une pompe"));
    }

    private void Flows()
    {
        const string Limit = "max_flow_ml_per_s";
        StationSettings s = _settings;
        (double leastM3PerS, double mostM3PerS) = LevelRules.HeldFlows(_site);
        Phrase least = new("the least that the station can hold", "le minimum que la station peut tenir");
        Phrase most = new("the most that the station can hold", "le maximum que la station peut tenir");
        double? sourceM3PerS = _site.Control.MaxFlowM3PerS ?? Tank.Aquifer?.YieldM3PerS;
        if (sourceM3PerS is { } source)
        {
            Add("Flow limit", Limit, Side.AtMost, MlPerS(source), new(
                "the limit in the system file", "la limite du fichier du système"));
        }

        if (s.MaxFlowMlPerS > 0 || sourceM3PerS is not null)
        {
            Add("Flow limit", Limit, Side.AtLeast, MlPerS(leastM3PerS), least);
        }

        if (s.Mode >= ControlMode.Pressure && _site.Zone is null)
        {
            int At(double flow) => s.Mode == ControlMode.Flow ? MlPerS(flow) : Mm(_site.Hydraulics!.SystemHeadM(flow));
            Add("Set point", "set_point", Side.AtLeast, At(leastM3PerS), least);
            Add("Set point", "set_point", Side.AtMost, At(mostM3PerS), most);
        }
    }

    private void HighPressure()
    {
        const string Check = "High pressure";
        const string High = "high_head_mm";
        StationSettings s = _settings;
        int dutyMm = s.StaticHighMm + s.FrictionMm + s.HeadToleranceMm;

        // Each of those terms was rounded by itself.
        int startMm = dutyMm + s.SurgeAboveMm + 1;
        Add(Check, High, Side.AtLeast, dutyMm, new("the head at full duty", "la charge à plein régime"));
        if (_site.Has(Instrument.MainPressure) && s.SensorHigh.Length == Channel.Count)
        {
            Add(Check, High, Side.AtMost, Math.Max(startMm, s.SensorHigh[Channel.MainHead]), new(
                "the transducer reads no higher", "le capteur ne mesure pas plus haut"));
        }

        if (_site.Main.AllowablePressurePa is { } allowablePa)
        {
            int pipeMm = Mm(_site.Main.Profile.At(0) + _site.System.Water.HeadM(allowablePa));
            Phrase pipe = new("the main's allowable pressure", "la pression admissible de la conduite");
            Add(Check, High, Side.AtMost, Math.Max(startMm, pipeMm), pipeMm >= startMm ? pipe : new(
                "the top of the surge band", "le haut de la plage admise"));
            if (pipeMm < startMm)
            {
                Add(Check, High, Side.AtMost, pipeMm, pipe, breach: Breach.Remark);
            }
        }
    }

    // Each of the two gets the limit, so that a refusal can name the one that was changed.
    private void Order(string lower, string upper, int index = 0, bool mayMeet = false)
    {
        Bound(lower, mayMeet ? Side.AtMost : Side.Below, upper);
        Bound(upper, mayMeet ? Side.AtLeast : Side.Above, lower);

        void Bound(string setting, Side side, string other) => _limits.Add(
            new SettingLimit("Order", setting, side, _values[other][index], SettingField.Named(other, _settings).Label)
            {
                Index = index,
                Breach = Breach.Refusal,
                Other = other,
            });
    }

    private void Add(string check, string setting, Side side, int bound, Phrase why, int index = 0,
        Breach breach = Breach.Failure) =>
        _limits.Add(new SettingLimit(check, setting, side, bound, why) { Index = index, Breach = breach });
}
