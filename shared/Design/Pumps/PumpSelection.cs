using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>A pump in a maker's catalogue.</summary>
public sealed record PumpModel(string Name, PumpCurve Curve, double SpeedRpm);

/// <summary>So many like pumps in parallel, and how each would run.</summary>
public sealed record PumpOption(int Count, double Efficiency, double PowerEachW, double NpshRequiredM)
{
    /// <summary>The pump, where it comes from a catalogue.</summary>
    public PumpModel? Model { get; init; }

    /// <summary>Where they would run together.</summary>
    public DutyPoint Duty { get; init; }

    /// <summary>The power of all of them.</summary>
    public double PowerW => Count * PowerEachW;
}

/// <summary>Choosing pumps, and how many.</summary>
/// <remarks>Chikh (2011), V-6; Dib (2016), ch. V.</remarks>
public static class PumpSelection
{
    /// <summary>The options that lead on each of the usual criteria. On a tie, the fewer pumps.</summary>
    public static (PumpOption Efficiency, PumpOption Power, PumpOption Npsh) Leaders(IEnumerable<PumpOption> options)
    {
        PumpOption[] all = [.. options.OrderBy(option => option.Count)];
        That(all.Length > 0, "there is no option to compare");
        return (all.MaxBy(option => option.Efficiency)!, all.MinBy(option => option.PowerW)!, all.MinBy(option => option.NpshRequiredM)!);
    }

    /// <summary>
    /// Every pump and count that gives at least the flow required and at most half as much again, on its curve and between 50 and 130 % of its best flow.
    /// The one that takes the least energy for each cubic metre comes first.
    /// </summary>
    /// <param name="system">The head needed at a total flow.</param>
    public static IReadOnlyList<PumpOption> Fitting(IEnumerable<PumpModel> catalogue, Func<double, double> system, double requiredFlowM3PerS,
        IReadOnlyList<int> counts) =>
    [
        .. from model in catalogue
           where model.Curve.ShutoffHeadM > system(0)
           from count in counts
           let duty = PumpDuty.Find(flow => model.Curve.HeadM(flow), system, count)
           let each = duty.FlowM3PerS / count
           where duty.FlowM3PerS / Positive(requiredFlowM3PerS) is >= 0.9999 and <= 1.5
           where each <= model.Curve.MaxFlowM3PerS && each / model.Curve.BestFlowM3PerS is >= 0.5 and <= 1.3
           let option = new PumpOption(count, model.Curve.Efficiency(each), model.Curve.PowerW(each), model.Curve.NpshRequiredM(each))
           {
               Model = model,
               Duty = duty,
           }
           orderby option.PowerW / duty.FlowM3PerS, count
           select option,
    ];
}
