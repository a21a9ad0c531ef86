using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>A station in a <see cref="SystemTransient"/>.</summary>
public sealed class TransientStation
{
    // The depth of water over an inlet below which it starts to draw air.
    private const double TankVortexM = 0.1;
    private const double BoreholeVortexM = 0.5;

    // A loss is fitted at no less than this share of a pump's best-efficiency flow.
    private const double LeastDutyShare = 0.2;

    private readonly Node _header;
    private readonly Node _tank;
    private readonly Pipe _main;
    private readonly Intake _intake;
    private readonly TransientPump[] _pumps;
    private readonly double _suctionBoreM;
    private readonly double _velocityResistance;
    private readonly double _boilingHeadM;
    private readonly double _inletM;
    private readonly double _vortexM;
    private double _extraSuctionLoss;

    internal TransientStation(Station station, Site site, TransientTank tank, TransientMain main)
    {
        (_header, _tank, _main) = (site.Nodes[station.Name], tank.Node, main.Pipe);
        Tank source = site.System.Tank(station.SuctionTank);
        (_inletM, _vortexM) = source.Aquifer is null ? (source.FloorM, TankVortexM) : (Math.Max(source.FloorM, station.AxisM), BoreholeVortexM);
        _suctionBoreM = station.Suction?.BoreM ?? _main.Layout.BoreM;
        _velocityResistance = station.Suction is null ? 0 : ValveCharacteristic.Resistance(1, _suctionBoreM);
        _boilingHeadM = station.AxisM + Site.VapourGaugeM(site.Water, station.AxisM);

        double flowM3PerS = site.Initial.StationFlowM3PerS(station.Name);
        double dutyM3PerS =
            Math.Max(site.Duty.StationFlowM3PerS(station.Name), LeastDutyShare * station.Pumps.Curve.BestFlowM3PerS);
        _intake = new Intake(_tank, LawOf(station.Suction, site.Water, flowM3PerS, dutyM3PerS), Throttle.InertanceOf(station.Suction) / site.Grid.StepS,
            _boilingHeadM)
        {
            Cavitates = site.Options.PumpsCavitate,
        };
        int[] running = [.. station.StartOrder.Take(site.Options.PumpsRunning(station))];
        _pumps = [.. Enumerable.Range(0, station.Pumps.Count)
            .Select(pump => FitPump(station, pump, running.Contains(pump), dutyM3PerS, site))];
        if (station.AirVessel is { } vessel)
        {
            double dutyHeadM = station.Holds?.HeadM ?? site.Duty.HeadM(station.Name);
            Vessel = site.Grid.Add(
                new Vessel(site.Grid.Datum, _header, vessel, dutyHeadM, Site.AtmosphereM(site.Water, vessel.SurfaceM),
                    _main.Impedance));
        }

        if (station.Bypass is { } bypass)
        {
            site.Grid.Add(Throttle.Bypass(_tank, _header, bypass, site.Water)).FlowM3PerS = site.Initial.BypassFlowM3PerS(station.Name);
        }

        FinishStep();
    }

    /// <summary>The head in the delivery header, above datum.</summary>
    public double HeadM => _header.HeadM;

    /// <summary>The flow into the main, past the vessel.</summary>
    public double MainFlowM3PerS => _main.StartFlowM3PerS;

    /// <summary>The flow through all the pumps, negative if it runs back.</summary>
    public double PumpedFlowM3PerS => _intake.FlowM3PerS;

    /// <summary>The piezometric head at the pumps' inlets, above datum. It falls no lower than vapour pressure.</summary>
    public double SuctionHeadM => _boilingHeadM + Math.Max(0, NpshAvailableM - _velocityResistance * PumpedFlowM3PerS * PumpedFlowM3PerS);

    /// <summary>A blockage, as K on the suction pipe's bore, or on the main's if there is none. Infinity shuts the suction.</summary>
    public double ExtraSuctionLoss
    {
        get => _extraSuctionLoss;
        set
        {
            _extraSuctionLoss = Require.InRange(value, 0, double.PositiveInfinity, "the extra suction loss");
            _intake.ExtraResistance = ValveCharacteristic.Resistance(value, _suctionBoreM);
        }
    }

    /// <summary>The air in its vessel, or zero without one. More than the shell means that air has passed into the main.</summary>
    public double AirM3 => Vessel?.AirM3 ?? 0;

    /// <summary>The same air, measured at atmospheric pressure. Only <see cref="AddFreeAir"/> changes it.</summary>
    public double FreeAirM3 => Vessel?.FreeAirM3 ?? 0;

    /// <summary>Its pumps, duty and standby.</summary>
    public IReadOnlyList<TransientPump> Pumps => _pumps;

    internal Vessel? Vessel { get; }

    internal double NpshAvailableM => _intake.IsShut && IsAnyPumpTurning() ? 0 : Math.Max(0, _intake.NpshAvailableM(PumpedFlowM3PerS));

    /// <summary>The total head at the pumps' inlets.</summary>
    internal double InletHeadM => _boilingHeadM + NpshAvailableM;

    /// <summary>Adds air to its vessel, measured at atmospheric pressure; a negative volume lets it out. Does nothing without a vessel.</summary>
    public void AddFreeAir(double m3) => Vessel?.AddFreeAir(Require.Finite(m3, "the air added"));

    internal void FinishStep()
    {
        (double flowM3PerS, int flowing) = (0, 0);
        foreach (TransientPump pump in _pumps)
        {
            flowM3PerS += pump.FlowM3PerS;
            flowing += pump.FlowM3PerS != 0 ? 1 : 0;
        }

        _intake.Carry(flowM3PerS, flowing);
        _intake.Submergence = _intake.Cavitates ? Math.Clamp((_tank.HeadM - _inletM) / _vortexM, 0, 1) : 1;
    }

    private static LossLaw LawOf(Pipework? pipework, Water water, double initialM3PerS, double typicalM3PerS) =>
        pipework is null ? default : LossLaw.Fit(flow => pipework.HeadLossM(flow, water), initialM3PerS, typicalM3PerS);

    private TransientPump FitPump(Station station, int index, bool runs, double dutyM3PerS, Site site)
    {
        LikePumps group = station.GroupOf(index);
        var pump = new FourQuadrantPump(group.Pumps.Curve);
        double flowM3PerS = site.Initial.PumpFlowM3PerS(station.Name, index);
        int first = station.PumpsOf(station.GroupIndexOf(index))[0];
        double typicalM3PerS = station.HasUnlikePumps ? pump.BestFlowM3PerS : dutyM3PerS / station.Pumps.Duty;
        double rundownS = pump.RundownS(group.Pumps.InertiaKgM2, group.Pumps.SpeedRpm, site.Water);
        double speed = site.Initial.HoldingSpeed(station.Name) ?? 1;
        var unit = new PumpUnit(_tank, _header, pump, rundownS)
        {
            Intake = _intake,
            Riser = LawOf(group.Riser, site.Water, site.Initial.PumpFlowM3PerS(station.Name, first), typicalM3PerS),
            CheckValve = new CheckValve(group.Pumps.CheckValveClosingS, pump.BestFlowM3PerS, isOpen: flowM3PerS > 0),
            Inertance = Throttle.InertanceOf(group.Riser),
            Speed = runs ? speed : 0,
            DriveSpeed = runs ? speed : null,
            FlowM3PerS = flowM3PerS,
        };
        return new TransientPump(site.Grid.Add(unit), this, group.Valve, site.Water);
    }

    private bool IsAnyPumpTurning() => Array.Exists(_pumps, static pump => pump.Speed > 0.3 && pump.HeadFactor > 0);
}
