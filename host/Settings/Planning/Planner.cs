using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Bench.Planning;

/// <summary>
/// Follows stations that share water, and says when their day is to be planned: as the cheapest hours begin, and at
/// any hour at which a level has strayed. It reads no clock, and is for one thread at a time.
/// </summary>
internal sealed class Planner
{
    private const double StrayShare = 0.06;

    // The next station's pumps must not be left to stop on low level.
    private const double ShareAboveSuctionStop = 0.05;

    private readonly PlannedSystem _planned;
    private readonly Dictionary<Tank, DemandForecast> _forecasts;
    private readonly Dictionary<Tank, double?> _levelsM = [];
    private readonly IReadOnlyList<double> _prices;
    private readonly long _offsetMs;
    private long? _lookedAtHour;

    /// <param name="pricesPerKWh">For each hour from local midnight.</param>
    public Planner(PlannedSystem planned, IReadOnlyList<double> pricesPerKWh)
    {
        (_planned, _prices) = (planned, pricesPerKWh);
        _offsetMs = (long)(1000 * planned.Sites[0].Control.UtcOffsetS);
        _forecasts = planned.System.Tanks.Where(tank => tank is { Aquifer: null, IsOutfall: false })
            .ToDictionary(tank => tank, tank => new DemandForecast(tank, planned.StatedDrawsM3PerS(tank)));
    }

    public IReadOnlyList<StationSite> Sites => _planned.Sites;

    /// <summary>The day in hand. Set it to what each <see cref="Due"/> problem gives.</summary>
    public Outlook? Outlook { get; set; }

    /// <param name="statusOf">Gives a station's status, or null while it is not heard.</param>
    /// <param name="learns">Whether the water moves in real time, so that its demand can be measured.</param>
    public void Observe(long utcMs, Func<string, StationStatus?> statusOf, bool learns = true)
    {
        (StationSite Site, StationStatus? Status)[] heard = [.. Sites.Select(site => (site, statusOf(site.Name)))];
        foreach ((Tank tank, DemandForecast forecast) in _forecasts)
        {
            (double? levelM, double? pumpedInM3PerS) = (null, 0);
            foreach ((StationSite site, StationStatus? status) in heard)
            {
                int sense = site.FarTank!.Name == tank.Name ? 1 : site.Tank.Name == tank.Name ? -1 : 0;
                levelM ??= sense == 0
                    ? null
                    : status?.Good(sense > 0 ? Channel.FarLevel : Channel.SuctionLevel) / 1000.0;
                pumpedInM3PerS += sense == 0 ? 0 : sense * status?.BestPumpedM3PerS();
            }

            _levelsM[tank] = levelM;
            forecast.Observe(utcMs + _offsetMs, learns && _planned.CanBalance(tank) ? levelM : null, pumpedInM3PerS);
        }
    }

    /// <summary>The day to plan now, or null. It looks once in each hour, as soon as the levels are known.</summary>
    /// <param name="settingsOf">Gives the settings that a station runs on, or null if they are not known.</param>
    public DayProblem? Due(long utcMs, Func<string, StationSettings?> settingsOf)
    {
        long localHour = (utcMs + _offsetMs) / DayPlan.HourMs;
        bool levelsKnown =
            _forecasts.Keys.Where(_planned.IsFilled).All(tank => _levelsM.GetValueOrDefault(tank) is not null);
        if (localHour == _lookedAtHour || !levelsKnown)
        {
            return null;
        }

        var settings = Sites.ToDictionary(site => site.Name, site => settingsOf(site.Name));
        if (settings.Values.Any(each => each is not { PlanFloorMm: > 0 }))
        {
            return null;
        }

        _lookedAtHour = localHour;
        int hour = (int)(localHour % DayPlan.Hours);
        bool dayBegins = hour == FirstCheapHour();
        if (!dayBegins && Outlook is { Obstacle: null } && !HasStrayed(Outlook, utcMs))
        {
            return null;
        }

        TankNow[] tanks = [.. _forecasts.Keys.Select(tank => Now(tank, settings!))];
        return new DayProblem(_planned, tanks, _prices, localHour * DayPlan.HourMs - _offsetMs, hour);
    }

    private int FirstCheapHour() => Enumerable.Range(0, DayPlan.Hours).FirstOrDefault(hour =>
        _prices[hour] == _prices.Min() && _prices[(hour + DayPlan.Hours - 1) % DayPlan.Hours] > _prices[hour]);

    private bool HasStrayed(Outlook outlook, long utcMs) => outlook.HoursTo(utcMs) is < 0 or >= DayPlan.Hours
        || Sites.Any(site => _planned.System.Tank(site.FarTank!.Name) is var far
            && Math.Abs(_levelsM[far]!.Value - outlook.LevelM(site.Name, utcMs)!.Value) > StrayShare * far.DepthM);

    private TankNow Now(Tank tank, Dictionary<string, StationSettings> settings)
    {
        StationSite[] fillers = [.. Sites.Where(site => site.FarTank!.Name == tank.Name)];
        IEnumerable<double> suctionFloorsM =
            from site in Sites
            where site.Tank.Name == tank.Name
            let own = settings[site.Name]
            select (own.SuctionStopMm + own.FireReserveMm) / 1000.0 + ShareAboveSuctionStop * tank.DepthM;
        double floorM = fillers.Select(site => settings[site.Name].PlanFloorMm / 1000.0).Concat(suctionFloorsM)
            .Append(_planned.FloorForOthersM(tank)).Max();
        double topM =
            fillers.Select(site => settings[site.Name].FarResumeMm / 1000.0).DefaultIfEmpty(tank.DepthM).Min();
        double levelM = _levelsM.GetValueOrDefault(tank) ?? tank.LevelM;
        return new TankNow(tank, levelM, Math.Min(floorM, topM), topM, _forecasts[tank].HourlyM3PerS());
    }
}
