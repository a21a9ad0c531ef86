using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Moves the tanks through a step, looks at the rules on the way, and ends the step as soon as one changes a link.</summary>
internal sealed class Rules
{
    private readonly Grid _grid;
    private readonly TankLevels _tanks;
    private readonly Outlets _outlets;
    private readonly BoundRule[] _rules;
    private readonly bool[] _claimed;
    private readonly List<BoundAction> _chosen = [];

    public Rules(Grid grid, Switchgear links, TankLevels tanks, Outlets outlets)
    {
        (_grid, _tanks, _outlets, _claimed) = (grid, tanks, outlets, new bool[grid.Links.Length]);

        BoundPremise BindPremise(Premise premise)
        {
            int index = premise.Element is null ? -1 : (premise.IsAboutLink ? grid.Index.LinkIndex : grid.Index.NodeIndex)[premise.Element];
            NetworkLink? link = premise.IsAboutLink ? grid.Links[index] : null;
            return new BoundPremise(premise, index, 0.001 * grid.Options.Units.PremiseOf(premise.Variable, link), link is null ? null : links.Find(link.Id));
        }

        BoundAction BindAction(LinkAction action)
        {
            Device device = links.Find(action.Link)!;
            double unit = new NetworkUnits(FlowUnit.Cfs, PressureUnit.Feet).SettingOf(grid.Links[device.Link]);
            return new BoundAction(device, action.Status, device.Target(action).Mode, device.Target(action).Setting, 0.001 * unit);
        }

        _rules = [.. grid.Network.Rules.Where(rule => rule.Enabled).OrderByDescending(rule => rule.Priority)
            .Select(rule => new BoundRule([.. rule.Premises.Select(BindPremise)], [.. rule.Then.Select(BindAction)], [.. rule.Else.Select(BindAction)]))];
    }

    /// <summary>Returns the time that really passed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Advance(long startS, long stepS)
    {
        NetworkTimes times = _grid.Network.Times;
        long ruleStepS = times.SubStepS(times.RuleStepS), timeS = startS, endS = startS + stepS;
        while (timeS < endS)
        {
            long partS = _rules.Length == 0 ? stepS : Math.Min(ruleStepS - timeS % ruleStepS, endS - timeS);
            _tanks.Advance(partS);
            timeS += partS;
            if (_rules.Length > 0 && Fire(timeS, partS))
            {
                break;
            }
        }

        return timeS - startS;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fire(long timeS, long sinceS)
    {
        _chosen.Clear();
        foreach (BoundRule rule in _rules)
        {
            bool holds = true;
            foreach (BoundPremise premise in rule.Premises)
            {
                if (!holds && !premise.Premise.IsAlternative)
                {
                    break;
                }

                holds = (holds && premise.Premise.IsAlternative) || Holds(premise, timeS, sinceS);
            }

            foreach (BoundAction action in holds ? rule.Then : rule.Else)
            {
                if (!_claimed[action.Device.Link])
                {
                    _claimed[action.Device.Link] = true;
                    _chosen.Add(action);
                }
            }
        }

        bool changed = false;
        foreach (BoundAction action in _chosen)
        {
            Device device = action.Device;
            _claimed[device.Link] = false;
            if (action.Status == LinkStatus.Active && !(Math.Abs(action.Setting - device.Setting) <= action.Tolerance))
            {
                device.Adjust(action.Setting);
                changed = true;
            }
            else if (action.Status == (device.IsShut ? LinkStatus.Open : LinkStatus.Closed))
            {
                device.Set(action.Mode, action.Setting);
                changed = true;
            }
        }

        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Holds(BoundPremise bound, long timeS, long sinceS)
    {
        Premise premise = bound.Premise;
        if (premise.Variable == RuleVariable.Status)
        {
            return premise.Relation == ((int)_grid.StatusOf(bound.Index) == premise.Value ? Relation.Equal : Relation.NotEqual);
        }

        if (premise.Variable is RuleVariable.Time or RuleVariable.ClockTime)
        {
            // A time is "equal" if it has passed since the last look.
            bool daily = premise.Variable == RuleVariable.ClockTime;
            long lateS = (daily ? _grid.Network.Times.ClockAt(timeS) : timeS) - (long)premise.Value;
            bool passed = (daily && lateS < 0 ? lateS + 86_400 : lateS) is >= 0 and var agoS && agoS < sinceS;
            return premise.Relation switch
            {
                Relation.Equal => passed,
                Relation.NotEqual => !passed,
                Relation.Below => lateS < 0,
                Relation.AtMost => lateS <= 0,
                Relation.Above => lateS > 0,
                _ => lateS >= 0,
            };
        }

        // EPANET widens < and > by the tolerance and narrows <= and >=. Users' rules were tuned against that, so it is kept.
        double excess = Measure(bound) - premise.Value;
        return premise.Relation switch
        {
            Relation.Equal => Math.Abs(excess) <= bound.Tolerance,
            Relation.NotEqual => Math.Abs(excess) >= bound.Tolerance,
            Relation.Below => excess <= bound.Tolerance,
            Relation.AtMost => excess <= -bound.Tolerance,
            Relation.Above => excess >= -bound.Tolerance,
            _ => excess >= bound.Tolerance,
        };
    }

    /// <summary>NaN, which fails every comparison, where there is nothing to measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure(BoundPremise bound)
    {
        int i = bound.Index;
        return bound.Premise.Variable switch
        {
            RuleVariable.Demand => (i < 0 ? _outlets.SystemDemand : _grid.Outflow[i]) / _grid.FlowScale,
            RuleVariable.Head => _grid.HeadM[i],
            RuleVariable.Level or RuleVariable.Pressure => _grid.HeadM[i] - _grid.ElevationM[i],
            RuleVariable.Flow => Math.Abs(_grid.Flow[i]) / _grid.FlowScale,
            RuleVariable.Setting =>
                (bound.Device?.Setting ?? double.NaN) / (bound.Device is ValveDevice { Function: ValveFunction.FlowControl } ? _grid.FlowScale : 1),
            RuleVariable.FillTime when _grid.Outflow[i] > Grid.TrickleM3PerS && _tanks.At(i) is { } tank =>
                (tank.MaxVolumeM3 - tank.VolumeM3) / _grid.Outflow[i],
            RuleVariable.DrainTime when _grid.Outflow[i] < -Grid.TrickleM3PerS && _tanks.At(i) is { } tank =>
                (tank.MinVolumeM3 - tank.VolumeM3) / _grid.Outflow[i],
            _ => double.NaN,
        };
    }

    private sealed record BoundPremise(Premise Premise, int Index, double Tolerance, Device? Device);

    private sealed record BoundAction(Device Device, LinkStatus Status, Mode Mode, double Setting, double Tolerance);

    private sealed record BoundRule(BoundPremise[] Premises, BoundAction[] Then, BoundAction[] Else);
}
