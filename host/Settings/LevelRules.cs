using PumpController.Design;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The levels at which pumps start and stop. Each leaves room for the water that an orderly stop still moves.</summary>
internal static class LevelRules
{
    private const double RelayMaxAgeS = 60;

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationControl control) = (work.Settings, work.Site.Control);
        work.Set(ref s.Mode, control.Mode, $"From the file, or the far tank's level.");
        work.Set(ref s.FarSource, control.FarSource, $"From the file, or a probe.");
        work.Set(ref s.FarLostRule, control.FarLostRule, $"From the file, or stop.");
        work.Set(ref s.Interlock, control.Interlock, $"From the file, or none.");
        work.Set(ref s.RelayMaxAgeMs, Ms(RelayMaxAgeS), $"Several missed messages; the high level leaves room for the water pumped meanwhile.");
        work.Set(ref s.RetryMs, Ms(control.RetryS), $"From the file, or 15 min.");
        work.Set(ref s.TariffMinutes, [.. control.TariffMinutes], $"From the file.");
        work.Set(ref s.UtcOffsetMinutes, (int)Math.Round(control.UtcOffsetS / 60), $"From the file.");
        if (control.Mode >= ControlMode.Pressure)
        {
            DeriveSetPoint(work);
        }

        DeriveSuction(work, RunOnM3(s));
        DeriveFar(work, FarRunOnM3(work.Site, s));
    }

    /// <summary>For a closed zone, where no level calls the pumps.</summary>
    public static void DeriveWithoutFarTank(Derivation work)
    {
        (StationSettings s, StationControl control) = (work.Settings, work.Site.Control);
        work.Set(ref s.Mode, ControlMode.Pressure, $"A closed zone has no level to follow.");
        work.Set(ref s.Interlock, control.Interlock, $"From the file, or none.");
        work.Set(ref s.RetryMs, Ms(control.RetryS), $"From the file, or 15 min.");
        DeriveSuction(work, RunOnM3(s));

        // These only have to be valid.
        (s.StartLevelsMm, s.StopLevelsMm) = (new int[s.DutyCount], [.. Enumerable.Repeat(1, s.DutyCount)]);
        (s.FarResumeMm, s.FarHighMm, s.RelayMaxAgeMs) = (1, 2, Ms(RelayMaxAgeS));
    }

    /// <summary>The lowest suction level from which an orderly stop ends before the tank is empty.</summary>
    public static double LeastSuctionStopM(Tank tank, StationSettings s) =>
        Math.Min(0.3, 0.06 * tank.DepthM) + 0.03 * tank.DepthM + RunOnM3(s) / tank.AreaM2;

    /// <summary>The level at which the pumps stop, where the file gives none or gives its own.</summary>
    public static double SuctionStopM(StationSite site, StationSettings s)
    {
        Tank tank = site.Tank;
        double affordedM = Math.Max(0.1 * tank.DepthM, 0.7 * tank.DepthM - tank.FireReserveM3 / tank.AreaM2);
        return site.Control.SuctionStopM ?? (tank.Aquifer is { } aquifer
            ? Math.Max(0, site.Station!.AxisM - tank.FloorM) + aquifer.MinSubmergenceM
            : Math.Min(Math.Min(LeastSuctionStopM(tank, s), BelowStatedStopM(site, s)), affordedM));
    }

    /// <summary>
    /// The same with nothing to spare: from the low float, an orderly stop ends as the outlet draws air.
    /// </summary>
    private static double BareSuctionStopM(Tank tank, StationSettings s) =>
        Math.Min(0.1, 0.02 * tank.DepthM) + 0.03 * tank.DepthM + RunOnM3(s) / tank.AreaM2;

    // A wet well is drawn down low on purpose, so its stated stop level may use up the spare depth.
    private static double BelowStatedStopM(StationSite site, StationSettings s) =>
        site is { IsWetWell: true, Control.StopLevelsM: { } stopsM }
            ? Math.Max(BareSuctionStopM(site.Tank, s), stopsM.Min() - 0.02 * site.Tank.DepthM)
            : double.MaxValue;

    /// <summary>The highest far level from which an orderly stop ends below the overflow.</summary>
    public static double FarRoomM(StationSite site, StationSettings s) =>
        0.99 * site.FarTank!.DepthM - FarRunOnM3(site, s) / site.FarTank.AreaM2;

    /// <summary>The least and the most flow that the station can hold.</summary>
    public static (double LeastM3PerS, double MostM3PerS) HeldFlows(StationSite site) => (
        PumpRules.FloorShare * site.Hydraulics!.MainGroups.Min(group => group.Pumps.MinFlowM3PerS),
        Math.Min(site.Hydraulics!.DutyFlowM3PerS,
            site.Control.MaxFlowM3PerS ?? site.Tank.Aquifer?.YieldM3PerS ?? double.MaxValue));

    private static double RunOnM3(StationSettings s) => Enumerable.Range(0, s.DutyCount)
        .Sum(stage => s.StageFlowsMlPerS[stage] / 1e6 * StationPlan.StageTimeS(s, s.CloseMs[stage]));

    private static double FarRunOnM3(StationSite site, StationSettings s) => RunOnM3(s)
        + (s.FarSource == FarLevelSource.Relayed ? s.RelayMaxAgeMs / 1000.0 * site.Hydraulics!.DutyFlowM3PerS : 0);

    private static void DeriveSetPoint(Derivation work)
    {
        (StationSite site, PumpingHydraulics hydraulics) = (work.Site, work.Site.Hydraulics!);
        (double leastM3PerS, double mostM3PerS) = HeldFlows(site);
        double datumM = site.Main.Profile.At(0);
        bool onHead = site.Control.Mode == ControlMode.Pressure;
        work.Set(ref work.Settings.SetPoint, onHead ? Mm(datumM + site.Control.SetHeadM!.Value) : MlPerS(site.Control.SetFlowM3PerS!.Value), $"From the file.");
        (double wanted, double least, double most, string unit) = onHead
            ? (site.Control.SetHeadM!.Value, hydraulics.SystemHeadM(leastM3PerS) - datumM, hydraulics.SystemHeadM(mostM3PerS) - datumM, "m")
            : (1000 * site.Control.SetFlowM3PerS!.Value, 1000 * leastM3PerS, 1000 * mostM3PerS, "l/s");
        if (wanted < least || wanted > most)
        {
            work.Check(Verdict.Fail, "Set point",
                $"At the file's levels the station can hold from {least:0.0} to {most:0.0} {unit}, and {wanted:0.0} {unit} is asked for.",
                "Change the set point, or the pumps.");
        }
    }

    private static void DeriveSuction(Derivation work, double runOnM3)
    {
        (StationSettings s, StationSite site, Tank tank) = (work.Settings, work.Site, work.Site.Tank);
        if (tank.Supply is { } supply)
        {
            SupplyRules.DeriveCutOff(work, supply);
            return;
        }

        if (tank.Aquifer is { } aquifer)
        {
            double pumpM = Math.Max(0, site.Station!.AxisM - tank.FloorM);
            double stopM = SuctionStopM(site, s);
            work.Set(ref s.SuctionDryMm, Mm(pumpM + Math.Min(0.3, aquifer.MinSubmergenceM / 4)), $"Just above the pump.");
            work.Set(ref s.SuctionStopMm, Mm(stopM), $"The pump's least submergence.");
            double recoveredM = Math.Max(stopM + 0.1, double.Lerp(stopM, aquifer.StaticLevelM - tank.FloorM, 0.6));
            work.Set(ref s.SuctionRestartMm, Mm(recoveredM), $"Once the borehole has recovered most of the way.");
            double flow = site.Hydraulics!.CanThrottle ? Math.Min(site.Hydraulics.DutyFlowM3PerS, s.MaxFlowMlPerS / 1e6) : site.Hydraulics.DutyFlowM3PerS;
            double overM = aquifer.SurfaceM(flow) - site.Station.AxisM;
            work.Check(overM > stopM - pumpM ? Verdict.Pass : Verdict.Fail, "Submergence",
                $"At {flow * 1000:0.#} l/s the water stands {overM:0.0} m above the pump, which needs {stopM - pumpM:0.0} m.",
                "Set the pump deeper, or draw less.");
            return;
        }

        double reserveM = tank.FireReserveM3 / tank.AreaM2;
        (double neededM, double lowM) = (LeastSuctionStopM(tank, s), SuctionStopM(site, s));
        work.Set(ref s.SuctionDryMm, Mm(Math.Min(0.1, 0.02 * tank.DepthM)), $"The outlet draws air.");
        work.Set(ref s.SuctionStopMm, Mm(lowM), $"From the file, or enough for an orderly stop, which still pumps up to {runOnM3:0.#} m³.");
        work.Set(ref s.SuctionRestartMm, Mm(lowM + 0.12 * tank.DepthM), $"12 % of the depth above that.");
        work.Set(ref s.FireReserveMm, Mm(reserveM), $"The fire reserve of {tank.FireReserveM3:0} m³.");
        int floatMm = site.Has(Instrument.SuctionFloat) ? Mm(Math.Max(0, lowM - 0.03 * tank.DepthM)) : -1;
        work.Set(ref s.SuctionFloatMm, floatMm, $"Hang it just below the stop level, as the probe's backup.");
        work.Set(ref s.SuctionHighMm, Mm(0.95 * tank.DepthM), $"95 % of the depth.");
        if (lowM < Math.Min(neededM, BelowStatedStopM(site, s)))
        {
            work.Check(Verdict.Warn, "Suction tank", $"An orderly stop from {lowM:0.00} m may empty tank {tank.Name}, and end in a trip.",
                "Raise suction_stop, or enlarge the tank.");
        }

        double restartM = (s.SuctionRestartMm + s.FireReserveMm) / 1000.0;
        if (restartM >= tank.DepthM)
        {
            work.Check(Verdict.Fail, "Suction tank",
                $"After a stop on low level the pumps wait for {restartM:0.00} m of water, and tank {tank.Name} is {tank.DepthM:0.00} m deep, so they would never start again.",
                "Lower suction_stop or the fire reserve, or enlarge the tank.");
        }
    }

    private static void DeriveFar(Derivation work, double runOnM3)
    {
        (StationSettings s, StationSite site, Tank far) = (work.Settings, work.Site, work.Site.FarTank!);
        double roomM = FarRoomM(site, s);
        double highM = Math.Max(0.4 * far.DepthM, roomM);
        double lowM = Math.Min(Math.Max(far.FireReserveM3 / far.AreaM2, 0.15 * far.DepthM), 0.6 * highM);
        if (far.IsOutfall)
        {
            // It has no level, but a station refuses these two out of order.
            (s.FarHighMm, s.FarResumeMm) = (2, 1);
        }
        else
        {
            work.Set(ref s.FarHighMm, Mm(highM),
                $"Leaves room below the overflow for the {runOnM3:0.#} m³ that an orderly stop can still pump.");
            work.Set(ref s.FarResumeMm, Mm(highM - 0.03 * far.DepthM), $"3 % of the depth below that.");
            work.Set(ref s.FarLowMm, Mm(lowM), $"The fire reserve, or 15 % of the depth.");
        }

        if (roomM < highM)
        {
            work.Check(Verdict.Fail, "Far tank",
                $"Tank {far.Name} holds {far.VolumeM3:0.#} m³, too little for an orderly stop that can still pump {runOnM3:0.#} m³.",
                "Enlarge the tank, or fit an air vessel so that the pumps can stop sooner.");
        }

        bool onSuction = s.Mode == ControlMode.SuctionLevel;
        (double[] starts, double[] stops) = site.Control.StartLevelsM is { } given ? ([.. given], [.. site.Control.StopLevelsM!])
            : onSuction ? Stages(work, site.Tank, (s.SuctionRestartMm + s.FireReserveMm) / 1000.0, 0.84 * site.Tank.DepthM)
            : Stages(work, far, Math.Min(0.92 * far.DepthM, highM - 0.04 * far.DepthM), lowM + 0.05 * far.DepthM);
        work.Set(ref s.StartLevelsMm, [.. starts.Select(Mm)], $"From the file, or far enough from the stop levels to keep within the starts per hour.");
        work.Set(ref s.StopLevelsMm, [.. stops.Select(Mm)], $"From the file, or as far as the tank allows; each assist pump stops a little earlier.");
        if (s.Mode < ControlMode.Pressure)
        {
            MainRules.Adopt(work, "Set points",
                StationChecks.OfSetPoints(site.Station!, onSuction ? site.Tank : far, site.Hydraulics!.StageFlowsM3PerS, starts, stops));
        }

        if (onSuction && starts.Max() > site.Tank.DepthM)
        {
            work.Check(Verdict.Fail, "Start level",
                $"The start level of {starts.Max():0.00} m is above the top of {site.Tank.Name}, so that pump is never called.", "Lower start_levels.");
        }

        if (!onSuction && stops.Max() > highM)
        {
            work.Check(Verdict.Warn, "Stop level",
                $"The stop level of {stops.Max():0.00} m is above the high level of {highM:0.00} m, which stops the pumps first.", "Lower stop_levels.");
        }

        bool alone = s.FarSource == FarLevelSource.Floats;
        if (alone || site.Has(Instrument.FarFloats))
        {
            double highFloatM = alone && !onSuction ? Math.Min(stops.Max(), highM) : highM;
            work.Set(ref s.FarHighFloatMm, Mm(highFloatM), $"Hang it there. It opens as the water reaches it, so a broken wire stops the pumps.");
            double lowFloatM = onSuction ? highM / 2 : Math.Max(0, Math.Min(highFloatM, starts.Min()) - (alone ? 0 : 0.05 * far.DepthM));
            work.Set(ref s.FarLowFloatMm, Mm(lowFloatM), $"Hang it there. It closes as the water falls below it.");
        }
    }

    // Spreads the pumps' levels from the first pump's stop level towards a limit.
    private static (double[] Starts, double[] Stops) Stages(Derivation work, Tank tank, double firstStopM, double limitM)
    {
        int duty = work.Settings.DutyCount;
        double cycleM = Math.Max(0.15 * tank.DepthM, work.Site.Hydraulics!.StageFlowsM3PerS[0] * 3600 / (4 * work.Settings.StartsPerHour) / tank.AreaM2);
        double stepM = 0.05 * tank.DepthM;
        int towards = work.Settings.Mode == ControlMode.SuctionLevel ? 1 : -1;

        // Stations that fill one tank take their places in one ladder.
        (int ahead, int all) = towards < 0
            ? (SharedMainRules.PumpsAhead(work.Site), duty + work.Site.Neighbours.Sum(station => station.Pumps.Duty))
            : (0, duty);
        double scale = towards * Math.Clamp((limitM - firstStopM) * towards / (cycleM + (all - 1) * stepM), 0.1, 1);
        double[] stops = [.. Enumerable.Range(ahead, duty).Select(stage => firstStopM + scale * stage * stepM)];
        return ([.. stops.Select(stop => Math.Max(0, stop + scale * cycleM))], stops);
    }
}
