using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Sizes the mains of a gravity zone that has loops or several sources, where the flows follow the bores.</summary>
internal sealed class LoopBores
{
    /// <summary>Distribution loops are sized to run near this at the peak.</summary>
    public const double VelocityMPerS = 1;

    // Bores and flows settle in fewer than this, or else swap between two sizes for ever.
    private const int Rounds = 6;

    private readonly Sheet _sheet;
    private readonly FlowPlan _plan;
    private readonly WaterSystem _part;
    private readonly Dictionary<string, double> _heldM3PerS;
    private readonly Dictionary<string, double> _boresM = [];

    public LoopBores(Sheet sheet, FlowPlan plan, WaterSystem part)
    {
        (_sheet, _plan, _part) = (sheet, plan, plan.AtPeak(part));
        Open = [.. part.Mains.Where(main => main.BoreM == 0)];
        _heldM3PerS = plan.Deliveries(part).Where(main => plan.RequiredM3PerS(main) > 0).ToDictionary(main => main.Name, plan.RequiredM3PerS);
    }

    /// <summary>The mains that have no bore.</summary>
    public IReadOnlyList<Main> Open { get; }

    // With no main out of a tank, the tanks at the ends are all that holds the heads.
    private bool HasSource => _part.Mains.Any(main => _plan.IsTank(main.From));

    public static double ForVelocity(DesignRules rules, double flowM3PerS) =>
        Sizes.AtLeastOrMade(flowM3PerS > 0 ? PipeFlow.BoreM(flowM3PerS, Math.Min(VelocityMPerS, rules.MaxVelocityMPerS)) : 0, rules.BoresM);

    /// <summary>Each open main's bore and flow, and whether an inlet valve is to hold it to that flow.</summary>
    public IEnumerable<(Main Main, double BoreM, double FlowM3PerS, bool IsHeld)> Size()
    {
        double mostM3PerS = Math.Max(_part.Mains.Max(_plan.SizingM3PerS), _part.Junctions.Sum(junction => junction.DemandM3PerS));
        Dictionary<string, double> flows = Open.ToDictionary(main => main.Name, _ => mostM3PerS > 0 ? mostM3PerS : throw GravityBores.NoFlow(Open[0]));
        for (int round = 0; round < Rounds; round++)
        {
            foreach (Main main in Open)
            {
                _boresM[main.Name] = ForVelocity(_sheet.Rules, flows[main.Name]);
            }

            flows = Flows(Solve().State);
        }

        (WaterSystem trial, SteadyState state) = Solve();
        for (; Bottleneck(trial, state) is { } main; (trial, state) = Solve())
        {
            _boresM[main.Name] = NextBoreM(main)!.Value;
        }

        flows = Flows(state);
        return Open.Select(main => (main, _boresM[main.Name], flows[main.Name], _heldM3PerS.ContainsKey(main.Name)));
    }

    private Dictionary<string, double> Flows(SteadyState state) =>
        Open.ToDictionary(main => main.Name, main => _heldM3PerS.GetValueOrDefault(main.Name, Math.Abs(state.MainFlowM3PerS(main.Name))));

    private (WaterSystem Trial, SteadyState State) Solve()
    {
        _sheet.Cancellation.ThrowIfCancellationRequested();
        WaterSystem trial = _part with { Mains = [.. _part.Mains.Select(main => main with { BoreM = _boresM.GetValueOrDefault(main.Name, main.BoreM) })] };
        trial = HasSource ? Zone.Delivering(trial, _heldM3PerS) : trial;
        return (trial, SteadyState.AtDuty(trial));
    }

    private double? NextBoreM(Main main) => _boresM.ContainsKey(main.Name)
        ? _sheet.Rules.BoresM.Where(boreM => boreM > main.BoreM).Min(boreM => (double?)boreM) : null;

    // The steepest main on the way to the place that lacks most head. A place that larger bores could not serve is left to fail its check.
    private Main? Bottleneck(WaterSystem trial, SteadyState state)
    {
        double LossM(Main main) => Math.Abs(state.HeadM(main.From) - state.HeadM(main.To));
        Dictionary<string, Main> feeds = trial.Mains.Where(main => state.MainFlowM3PerS(main.Name) != 0)
            .GroupBy(main => state.MainFlowM3PerS(main.Name) > 0 ? main.To : main.From)
            .ToDictionary(arriving => arriving.Key, arriving => arriving.MaxBy(main => Math.Abs(state.MainFlowM3PerS(main.Name)))!);
        IEnumerable<Main> WayTo(string place)
        {
            HashSet<string> seen = [];
            while (!_plan.IsTank(place) && seen.Add(place) && feeds.TryGetValue(place, out Main? main))
            {
                yield return main;
                place = main.To == place ? main.From : main.To;
            }
        }

        IEnumerable<(string Place, double NeededM)> needs = _part.Junctions.Select(junction => (junction.Name, _plan.HeadNeededM(junction.Name)))
            .Concat(_heldM3PerS.Keys.Where(_ => HasSource).Select(main => (Zone.EndOf(main), _part.Tank(_part.Main(main).To).SurfaceM)));
        return (from need in needs
                let shortM = need.NeededM - state.HeadM(need.Place)
                where shortM > 0
                orderby shortM descending
                select (ShortM: shortM, Way: WayTo(need.Place).Where(main => NextBoreM(main) is not null)))
            .Where(place => place.Way.Sum(LossM) > place.ShortM)
            .Select(place => place.Way.MaxBy(main => LossM(main) / main.LengthM))
            .FirstOrDefault();
    }
}
