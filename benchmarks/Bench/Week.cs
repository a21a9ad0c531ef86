using PumpController.Bench;
using PumpController.Bench.Planning;
using PumpController.Design.Demand;
using PumpController.Design.Economics;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Simulation;

namespace PumpController.Benchmarks.Bench;

/// <summary>How the cascade is run for a week.</summary>
internal enum Regime
{
    Levels,
    DearHours,
    Plan,

    /// <summary>The host is lost for good on the second afternoon.</summary>
    HostLost,

    /// <summary>The stations lose their clocks then.</summary>
    ClockLost,
}

/// <summary>
/// The Tichy-Haf cascade under Bouira's tariff: four stations' firmware, on their plants and shared water.
/// </summary>
internal sealed class Week
{
    private const long HourMs = DayPlan.HourMs;
    private const long LostAtMs = 40 * HourMs;
    private const int ScansPerLook = 100;

    // The example gives the peak day, which two of its stations can only just meet. This is the mean day.
    private const double MeanDay = 1 / 1.3;

    private const string Tariff = """
        economics:
          interest: 8 %
          life: 30 years
          tariff:
            - {from: '6:00', hours: 11 h, price: 0.0981}
            - {from: '17:00', hours: 4 h, price: 0.4735}
            - {from: '21:00', hours: 1.5 h, price: 0.0981}
            - {from: '22:30', hours: 7.5 h, price: 0.0248}
        """;

    // Each day's demand over the forecast in the file.
    private static readonly double[] Days = [1.15, 1.15, 0.85, 1.15, 0.85, 0.85, 1.15];

    private readonly Regime _regime;
    private readonly WaterSystem _system;
    private readonly Tariff _tariff;
    private readonly StationPlan[] _plans;
    private readonly SimulatedStation[] _stations;
    private readonly SharedWater _water;
    private readonly List<Planner> _planners;
    private readonly Dictionary<Tank, double> _lowestM;
    private long _faults;

    /// <param name="probes">Whether every station has a probe in its far tank. In the example, two have.</param>
    public Week(Regime regime, bool probes, bool kept)
    {
        string text = Text(regime, probes);
        SystemFile file = SystemFile.Parse("week.yaml", text);
        Tank MeanOf(Tank tank) => tank with
        {
            OutflowM3PerS = MeanDay * tank.OutflowM3PerS,
            Pattern = HourlyPattern.ForPopulation(20_000),
        };
        file = file with { System = file.System with { Tanks = [.. file.System.Tanks.Select(MeanOf)] } };
        (_regime, _system, _tariff) = (regime, file.System, file.System.Brief.Economics!.Tariff);
        _plans = [.. StationSite.All(file).Select(site => new Member(site.Name, text, site).Plan(kept))];
        _stations = [.. _plans.Select((plan, i) => new SimulatedStation(plan.Site, plan.Settings, seed: i + 1))];
        _water = new SharedWater(_system, [.. _stations.Select(station => station.Plant)]);
        _planners = PlannedSystem.Of(_plans.Select(plan => (plan.Site, _system)))
            .ConvertAll(planned => new Planner(planned, _tariff.HourlyPricesPerKWh()));
        _lowestM = _system.Tanks.ToDictionary(tank => tank, tank => tank.LevelM);
    }

    public double Cost { get; private set; }

    public double EnergyKWh { get; private set; }

    public int Plans { get; private set; }

    public int PlansNotFound { get; private set; }

    /// <summary>The least water that any tank held above its fire reserve and its low level alarm.</summary>
    public double LeastSpareM => _lowestM.Min(low => low.Value - ReserveM(low.Key));

    public static string Text(Regime regime, bool probes)
    {
        string text = File.ReadAllText("examples/tichy-haf-cascade.yaml")
            .Replace("      dear_hours: [{from: '17:00', to: '21:00'}]\n      utc_offset: 1 h\n", "");
        string more = regime == Regime.Levels ? ""
            : regime == Regime.DearHours ? "\n      dear_hours: [{from: '17:00', to: '21:00'}]"
            : "\n      plan: yes";
        string[] seeing = ["rotation: hours", "mode: flow"];
        string[] blind = ["far_level: floats", "far_level: high_pressure"];
        text = seeing.Aggregate(text, (all, line) => all.Replace(line, line + more));
        text = blind.Aggregate(text, (all, line) => probes ? all.Replace(line, "far_level: probe" + more) : all);
        return $"{text}\n{Tariff}\n";
    }

    public Week Run(int days, bool tells)
    {
        // The simulated boards' clocks begin at noon, and the week begins at the next midnight.
        long startUtcMs = _stations[0].Board.UtcMs + 12 * HourMs;
        for (long nowMs = 0; nowMs < days * 24 * HourMs; nowMs += ScansPerLook * Limits.ScanMs)
        {
            bool lost = nowMs >= LostAtMs;
            Look(startUtcMs + nowMs, hasHost: !(lost && _regime == Regime.HostLost));
            Draw(nowMs);
            for (int scan = 0; scan < ScansPerLook; scan++)
            {
                Scan(lost && _regime == Regime.ClockLost ? 0 : startUtcMs + nowMs + scan * Limits.ScanMs, nowMs);
            }

            if (tells && nowMs % HourMs == 0)
            {
                IEnumerable<string> levels = _system.Tanks.Select(tank => $"{_water.Tank(tank.Name).LevelM:0.00}");
                IEnumerable<int> pumps = _stations.Select(station => station.Plant.Pumps.Count(pump => pump.Energised));
                Console.WriteLine(
                    $"{nowMs / HourMs % 24,2} h  {string.Join(' ', levels)}  {string.Join(' ', pumps)}  {Cost:0}");
            }
        }

        return this;
    }

    public override string ToString()
    {
        double storedM3 = _plans.Sum(plan =>
            (_water.Tank(plan.Site.FarTank!.Name).LevelM - plan.Site.FarTank.LevelM) * plan.Site.FarTank.AreaM2);
        int starts = _stations.Sum(station => station.Controller.Describe()!.Pumps.Sum(pump => pump.Starts));
        IEnumerable<Reason> faults = Enum.GetValues<Reason>().Where(fault => (Faults.Bit(fault) & _faults) != 0);
        return $"{_regime,-9} cost {Cost:0}, {EnergyKWh:0} kWh, {storedM3:+0;-0} m³ stored, {starts} starts, "
            + $"{LeastSpareM:0.00} m to spare, {Plans} plans ({PlansNotFound} not found). "
            + $"Alarms: {string.Join(", ", faults.DefaultIfEmpty(Reason.None))}";
    }

    private double ReserveM(Tank tank) => _plans.Where(plan => plan.Site.FarTank!.Name == tank.Name)
        .Select(plan => plan.Settings.FarLowMm / 1000.0).Append(tank.FireReserveM3 / tank.AreaM2).Max();

    private void Draw(long nowMs)
    {
        (double share, int hour) = (Days[nowMs / (24 * HourMs) % Days.Length], (int)(nowMs / HourMs % 24));
        foreach (Tank tank in _system.Tanks)
        {
            _water.Tank(tank.Name).OutflowM3PerS = share * tank.Pattern!.FlowM3PerS(tank.OutflowM3PerS, hour);
            _lowestM[tank] = Math.Min(_lowestM[tank], _water.Tank(tank.Name).LevelM);
        }
    }

    private void Scan(long utcMs, long nowMs)
    {
        double shaftW = 0;
        foreach (SimulatedStation station in _stations)
        {
            station.Board.UtcMs = utcMs - Limits.ScanMs;
            station.Step();
            for (int i = 0; i < station.Plant.Pumps.Count; i++)
            {
                shaftW += station.Plant.Pumps[i] is { Energised: true } unit ? Math.Max(0, unit.Pump.ShaftPowerW) : 0;
            }
        }

        _water.Share();
        double kWh = shaftW * Plant.ScanS / 3.6e6;
        EnergyKWh += kWh;
        Cost += kWh * _tariff.Bands[_tariff.BandAt((double)nowMs / HourMs)].PricePerKWh;
    }

    // The host's work, as its plan desk does it, with no link between.
    private void Look(long utcMs, bool hasHost)
    {
        var statuses =
            _stations.ToDictionary(station => station.Plant.Site.Name, station => station.Controller.Describe());
        _faults = statuses.Values.OfType<StationStatus>().Aggregate(
            _faults, (all, status) => status.Pumps.Aggregate(all | status.Faults, (some, pump) => some | pump.Faults));
        foreach (Planner planner in hasHost ? _planners : [])
        {
            planner.Observe(utcMs, statuses.GetValueOrDefault);
            if (planner.Due(utcMs, name => _plans.Single(plan => plan.Site.Name == name).Settings) is not { } due)
            {
                continue;
            }

            Outlook outlook = planner.Outlook = due.Solve(CancellationToken.None);
            (Plans, PlansNotFound) = (Plans + 1, PlansNotFound + (outlook.Obstacle is null ? 0 : 1));
            if (outlook.Obstacle is { } obstacle)
            {
                Console.WriteLine($"No plan from {due.FromHour} h: {obstacle.English}");
            }

            foreach (SimulatedStation station in _stations.Where(station => planner.Sites.Contains(station.Plant.Site)))
            {
                DayPlan? plan = outlook.Days.GetValueOrDefault(station.Plant.Site.Name)?.Plan;
                station.Board.Firmware.OfferPlan((plan ?? new DayPlan()).Encode());
            }
        }
    }
}
