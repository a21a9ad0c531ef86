// How near commissioning comes to the truth, over generated stations whose true plant differs from the design.
// Usage: [STATIONS] [FIRST_SEED] [--findings]
using System.Globalization;
using PumpController.Commissioning.Tests;
using PumpController.Design;
using PumpController.Design.Systems;
using PumpController.Server.Commissioning;

int[] numbers = [.. args.Where(arg => arg != "--findings").Select(arg => int.Parse(arg, CultureInfo.InvariantCulture))];
List<(string Name, Estimate Found, double True, double Allowed)> all = [];
List<(double Before, double After, bool Promised)> bands = [];
List<double> hours = [];
foreach (int seed in Enumerable.Range(numbers.ElementAtOrDefault(1) + (numbers.Length < 2 ? 1 : 0), numbers.FirstOrDefault(40)))
{
    // Of every ten, two have no valves, one has soft starters and one has drives alone.
    (Starter starter, bool valve) = (seed % 10) switch
    {
        3 or 7 => (Starter.Direct, false),
        5 => (Starter.Soft, true),
        9 => (Starter.Variable, false),
        _ => (Starter.Direct, true),
    };
    Case station = Case.Generated(seed, starter: starter, valve: valve);
    Rehearsal rehearsal = station.Rehearsal();
    Commissioned result = station.Commission(rehearsal);
    var compared = station.Compare(result.Found).ToList();
    all.AddRange(compared);
    hours.Add(rehearsal.Plant.TimeS / 3600);
    if (station.Truth.Station!.AirVessel is not null && result.Found.WaveSpeedMPerS.Measured)
    {
        all.Add(("wave speed behind a vessel", result.Found.WaveSpeedMPerS, station.Truth.Main.WaveSpeedMPerS, double.PositiveInfinity));
    }

    double after = result.Plan is null ? double.NaN : Forecast.BandShare(station.Truth, result.Plan.Settings);
    bool doubted = result.Book.Findings.Exists(finding => finding is { Subject.English: "Band for a slower wave", Verdict: Verdict.Warn });
    bands.Add((Forecast.BandShare(station.Truth, station.Designed.Settings), after, result.Plan?.Envelope?.IsBand == true && !doubted));
    Console.WriteLine($"{seed,4} {station.Designed.Settings.DutyCount}x {starter,-8} {(valve ? "valve" : "     ")} {station.Truth.Main.LengthM,5:0} m  "
        + string.Concat(compared.Select(one => $"{one.Name} {Error(one.Found, one.True),6:+0.00;-0.00;0.00} %{(one.Found.Measured ? " " : "?")} "))
        + $"band {bands[^1].Before:0.00} -> {bands[^1].After:0.00}{(bands[^1].Promised ? "" : " (out of reach)")}");
    static bool IsUnforeseen(Finding finding) =>
        finding is { Verdict: Verdict.Fail, Stage: not Stage.Handover } && !finding.Text.English.Contains("catalogue curve", StringComparison.Ordinal);
    foreach (Finding finding in result.Book.Findings.Where(finding => args.Contains("--findings") && IsUnforeseen(finding)))
    {
        Console.WriteLine($"       {finding.Subject}: {finding.Text}");
    }
}

Console.WriteLine("\nQuantity                    stations  mean error  worst error  outside target  truth inside the stated 95 %");
foreach (var group in all.GroupBy(one => one.Name))
{
    double[] errors = [.. group.Select(one => Error(one.Found, one.True))];
    Console.WriteLine($"{group.Key,-28}{errors.Length,8}{errors.Average(),10:+0.00;-0.00;0.00} %{errors.Max(Math.Abs),11:0.00} %{group.Count(Misses),16}"
        + $"{group.Count(one => Math.Abs(one.Found.Value - one.True) <= one.Found.Uncertainty),10}");
}

var promised = bands.Where(band => band.Promised).ToList();
Console.WriteLine(
    $"\nOf {promised.Count} stations where it promises the surge band, the design's settings kept it on {promised.Count(band => band.Before <= 1)} true plants, "
    + $"and the new ones on {promised.Count(band => band.After <= 1)}, taking at most {promised.Select(band => band.After).DefaultIfEmpty().Max():0.00} of it.");
Console.WriteLine($"The tests took {hours.Min():0.0} to {hours.Max():0.0} simulated hours.");
return all.Exists(Misses) || promised.Exists(band => !(band.After <= 1)) ? 1 : 0;

static double Error(Estimate found, double truth) => 100 * (found.Value / truth - 1);

static bool Misses((string Name, Estimate Found, double True, double Allowed) one) => Math.Abs(Error(one.Found, one.True)) > 100 * one.Allowed;
