using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Applies the simple controls. Those on time and on tanks act between steps; those on a junction's pressure act within one.</summary>
internal sealed class Controls
{
    private readonly Grid _grid;
    private readonly Bound[] _betweenSteps, _pressureSwitches;

    public Controls(Grid grid, Switchgear links, TankLevels tanks)
    {
        _grid = grid;
        List<Bound> betweenSteps = [], pressureSwitches = [];
        foreach (LinkControl control in grid.Network.Controls.Where(control => control.Enabled))
        {
            Device device = links.Find(control.Action.Link)!;
            int node = control.Trigger is ControlTrigger.Above or ControlTrigger.Below ? grid.Index.NodeIndex[control.Node!] : -1;
            (Mode mode, double setting) = device.Target(control.Action);
            (node >= 0 && !grid.IsFixed[node] ? pressureSwitches : betweenSteps)
                .Add(new Bound(device, mode, setting, control.Trigger, control.Value, node, tanks.At(node)));
        }

        (_betweenSteps, _pressureSwitches) = ([.. betweenSteps], [.. pressureSwitches]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyBeforeStep(long timeS)
    {
        foreach (Bound control in _betweenSteps)
        {
            bool due = control.Trigger switch
            {
                ControlTrigger.Time => timeS == (long)control.Value,
                ControlTrigger.ClockTime => _grid.Network.Times.ClockAt(timeS) == (long)control.Value % 86_400,

                // A tank within a second's flow of the level has reached it.
                _ when control.Tank is { } tank => control.Sign * (tank.VolumeM3 - tank.VolumeAtM3(control.Value)) >= -Math.Abs(_grid.Outflow[tank.Node]),
                _ => IsPressureReached(control),
            };

            // A pump or pipe that the solver has shut for now counts as closed already.
            if (due && !(control.Mode == Mode.Closed && control.Device.IsShut && control.HasSetting))
            {
                control.Device.Set(control.Mode, control.Setting);
            }
        }
    }

    /// <summary>Tells whether any link changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ApplyPressureSwitches()
    {
        bool changed = false;
        foreach (Bound control in _pressureSwitches)
        {
            Mode mode = control.Device.Mode == Mode.Blocked && control.Mode == Mode.Open ? Mode.Open : control.Device.Mode;
            if (IsPressureReached(control) && (!control.HasSetting || (double.IsNaN(control.Setting) && mode != control.Mode)))
            {
                control.Device.Set(control.Mode, control.Setting);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Ends a step where the first control would change something.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Shorten(long timeS, long stepS)
    {
        foreach (Bound control in _betweenSteps)
        {
            if (control.HasSetting && control.Device.Mode == control.Mode)
            {
                continue;
            }

            stepS = TankLevels.Sooner(stepS, control.Trigger switch
            {
                ControlTrigger.Time => (long)control.Value - timeS,
                ControlTrigger.ClockTime => ((long)control.Value + 86_400 - _grid.Network.Times.ClockAt(timeS)) % 86_400,
                _ when control.Tank is { } tank && control.Sign * _grid.Outflow[tank.Node] > Grid.TrickleM3PerS =>
                    (tank.VolumeAtM3(control.Value) - tank.VolumeM3) / _grid.Outflow[tank.Node],
                _ => 0,
            });
        }

        return stepS;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPressureReached(Bound control) =>
        control.Sign * (_grid.HeadM[control.Node] - _grid.ElevationM[control.Node] - control.Value) >= -_grid.Options.HeadToleranceM;

    private sealed record Bound(Device Device, Mode Mode, double Setting, ControlTrigger Trigger, double Value, int Node, TankState? Tank)
    {
        public int Sign => Trigger == ControlTrigger.Above ? 1 : -1;

        /// <summary>Whether the link has this control's setting already. Two NaNs count as equal.</summary>
        public bool HasSetting => Device.Setting.Equals(Setting);
    }
}
