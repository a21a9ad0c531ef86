using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The settings of each group of unlike pumps, and the station's summary of them.</summary>
internal static class GroupSettings
{
    /// <summary>Where a group's own settings are kept. Only those may be read from it.</summary>
    public static StationSettings Of(this StationSettings settings, GroupDuty group) =>
        settings.Groups.Length == 0 ? settings : settings.Groups[group.Index];

    /// <summary>The same for the group of one pump.</summary>
    public static StationSettings OfPump(this StationSettings settings, int pump) =>
        settings.Groups.Length == 0 ? settings : settings.Groups[settings.PumpGroups[pump]];

    /// <summary>The station's settings and every group's, to change a pump's setting in all of them.</summary>
    public static IEnumerable<StationSettings> AndGroups(this StationSettings settings) =>
        [settings, .. settings.Groups];

    /// <summary>What the names of a group's settings begin with: its first pump, such as "p2.".</summary>
    public static string Prefix(StationSettings settings, int group) =>
        FormattableString.Invariant($"p{Array.IndexOf(settings.PumpGroups, group) + 1}.");

    public static void Begin(StationSettings settings, StationSite site)
    {
        if (site.Station is { HasUnlikePumps: true } station)
        {
            settings.Groups = [.. station.Groups.Select(_ => new StationSettings())];
            settings.PumpGroups = [.. Enumerable.Range(0, station.Pumps.Count).Select(station.GroupIndexOf)];
        }
    }

    /// <summary>
    /// Gives the station the longest time and the strictest limit of any group, so that what waits for "a pump" waits
    /// for each. Its tables are those of the first duty pump.
    /// </summary>
    public static void Summarise(StationSettings s, StationSite site)
    {
        if (s.Groups.Length == 0)
        {
            return;
        }

        Station station = site.Station!;
        StationSettings[] all = s.Groups;
        StationSettings[] main = [.. all.Where((_, group) => !station.Groups[group].IsJockey)];
        StationSettings lead = s.OfPump(station.StartOrder[0]);
        int[] Longest(Func<StationSettings, int[]> times) =>
            [.. times(lead).Select((_, stage) => all.Max(own => times(own)[stage]))];
        s.HasDrive = all.Any(own => own.HasDrive);
        s.Shaping = main.Any(own => own.Shaping == Shaping.None) ? Shaping.None : main.Max(own => own.Shaping);
        (s.RunUpMs, s.CoastMs, s.MinRestMs) =
            (all.Max(own => own.RunUpMs), all.Max(own => own.CoastMs), all.Max(own => own.MinRestMs));
        (s.MinFlowMlPerS, s.MinFlowMs) = (all.Min(own => own.MinFlowMlPerS), all.Min(own => own.MinFlowMs));
        (s.MaxPumpFlowMlPerS, s.EaseFloorMlPerS) =
            (all.Max(own => own.MaxPumpFlowMlPerS), all.Max(own => own.EaseFloorMlPerS));
        (s.StartsPerHour, s.ProveRiseMm) = (all.Min(own => own.StartsPerHour), all.Max(own => own.ProveRiseMm));
        (s.OpenMs, s.CloseMs, s.CautiousMs) =
            (Longest(own => own.OpenMs), Longest(own => own.CloseMs), all.Max(own => own.CautiousMs));
        (s.ValveStrokeMs, s.OpenValveLossMm) = (all.Max(own => own.ValveStrokeMs), all.Max(own => own.OpenValveLossMm));
        (s.NpshFlowsMlPerS, s.NpshRequiredMm, s.StrokeShape) =
            (lead.NpshFlowsMlPerS, lead.NpshRequiredMm, lead.StrokeShape);
        (s.CurveFlowsMlPerS, s.CurveRisesMm) = (lead.CurveFlowsMlPerS, lead.CurveRisesMm);
    }
}
