using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>All links whose status can change. The other pipes, which are most links, are never looked at one by one.</summary>
internal sealed class Switchgear
{
    private readonly Grid _grid;
    private readonly Dictionary<string, Device> _byId = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Switchgear(Grid grid)
    {
        _grid = grid;
        bool[] controlled = new bool[grid.Links.Length];
        foreach (LinkAction action in grid.Network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else))
            .Concat(grid.Network.Controls.Select(control => control.Action)))
        {
            controlled[grid.Index.LinkIndex[action.Link]] = true;
        }

        List<Device> all = [];
        for (int k = 0; k < grid.Links.Length; k++)
        {
            Device? device = null;
            switch (grid.Links[k])
            {
                case PipeLink pipe:
                    (grid.Modes[k], grid.Flow[k]) = pipe.Closed
                        ? (Mode.Closed, Grid.TrickleM3PerS)
                        : (Mode.Open, Physics.CircleAreaM2(pipe.BoreM) * NetworkUnits.FootM);
                    bool switches = controlled[k] || pipe.Closed || pipe.HasCheckValve || grid.IsFixed[grid.From[k]] || grid.IsFixed[grid.To[k]];
                    device = switches ? new Device(grid, k) { HasCheckValve = pipe.HasCheckValve } : null;
                    break;
                case PumpLink pump:
                    device = new PumpDevice(grid, k, pump);
                    break;
                case ValveLink valve:
                    device = new ValveDevice(grid, k, valve);
                    break;
            }

            if (device is not null)
            {
                all.Add(_byId[grid.Links[k].Id] = device);
            }
        }

        (All, Pumps, Valves) = ([.. all], [.. all.OfType<PumpDevice>()], [.. all.OfType<ValveDevice>()]);
        PressureValves = Array.FindAll(Valves, valve => valve.HeldNode >= 0);
    }

    public Device[] All { get; }

    public PumpDevice[] Pumps { get; }

    public ValveDevice[] Valves { get; }

    public ValveDevice[] PressureValves { get; }

    public Device? Find(string id) => _byId.GetValueOrDefault(id);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSpeeds(long period)
    {
        foreach (PumpDevice pump in Pumps)
        {
            if (pump.Pump.SpeedPattern is { } pattern)
            {
                pump.Adjust(pattern.At(period));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(double[] conductances, double[] intercepts)
    {
        foreach (Device device in All)
        {
            if (device.IsShut)
            {
                (conductances[device.Link], intercepts[device.Link]) = (Grid.ClosedConductance, 0);
            }
            else
            {
                device.Linearise(ref conductances[device.Link], ref intercepts[device.Link]);
            }
        }
    }

    /// <summary>Brings pumps, check valves, flow control valves and tanks' pipes into line with the heads. Tells whether any changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ReviewLinks(bool onlyOne)
    {
        bool changed = false;
        foreach (Device device in All)
        {
            Mode mode = device.Review(device.Mode < Mode.Closed ? Mode.Open : device.Mode);
            (int from, int to, double flow) = (_grid.From[device.Link], _grid.To[device.Link], device.Flow);
            if (mode > Mode.Closed && (flow > 0 ? _grid.IsEmpty[from] || _grid.IsFull[to] : flow < 0 && (_grid.IsEmpty[to] || _grid.IsFull[from])))
            {
                mode = Mode.Blocked;
            }

            changed |= mode != device.Mode;
            device.Mode = mode;
            if (changed && onlyOne)
            {
                break;
            }
        }

        return changed;
    }

    /// <summary>The same for reducing and sustaining valves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ReviewPressureValves(bool onlyOne)
    {
        bool changed = false;
        foreach (ValveDevice valve in PressureValves)
        {
            Mode mode = valve.ReviewPressure();
            changed |= mode != valve.Mode;
            valve.Mode = mode;
            if (changed && onlyOne)
            {
                break;
            }
        }

        return changed;
    }
}
