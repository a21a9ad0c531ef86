using PumpController.Control;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// A site as it really is: the water-hammer model with its starters, actuators, panel and instruments. A controller sees it
/// only as loop currents, pulse counts and contacts, and moves it only through relays and speed references.
/// </summary>
public sealed class Plant
{
    public const double ScanS = Limits.ScanMs / 1000.0;

    internal const double BurstPlaceShare = 0.2;

    private readonly PumpUnit[] _pumps;
    private readonly TransientMain? _inletMain;
    private readonly double _pulseM3;
    private readonly double _vesselM3;
    private readonly double _compressorM3PerS;
    private readonly double _suctionFloatM;
    private readonly double _highFloatM;
    private readonly double _lowFloatM;
    private double _pulses;

    /// <param name="installed">Where the floats hang, and how the transmitters and soft starters are set: as the settings ask.</param>
    /// <param name="stepsPerScan">The fewest steps that the water takes in a scan. More of them keep its wave speed nearer to the file's.</param>
    public Plant(StationSite site, StationSettings installed, int seed = 1, int stepsPerScan = 1)
        : this(1, site, installed, seed, stepsPerScan)
    {
    }

    /// <param name="demandShare">The multiple of its mean that a closed zone draws at first.</param>
    internal Plant(double demandShare, StationSite site, StationSettings installed, int seed, int stepsPerScan = 1)
    {
        Site = site;
        Panel = new Simulation.PlantPanel(installed);
        WaterSystem system = site.Zone is null ? site.System : ZoneDemand.Drawing(site.Zone, demandShare);
        Water = new SystemTransient(system, new TransientOptions
        {
            ScanS = ScanS / stepsPerScan,
            TanksMove = true,
            PumpsRunning = other => site.OthersRun && other.Name != site.Name ? other.Pumps.Duty : 0,
            UnsteadyFriction = site.Hydraulics is { RingsQuickly: true },
        });
        Loops = new Transmitters(SensorRanges.AsInstalled(site, installed), seed);
        Main = Water.Main(site.Main.Name);
        Tank = Water.Tank(site.Tank.Name);
        _pumps = [];
        double RampS(int pump) => (pump < installed.PumpCount ? installed.ForPump(pump) : installed).RunUpMs / 1000.0;
        if (site.Station is { } station)
        {
            Header = Water.Station(station.Name);
            FarTank = site.FarTank is null ? null : Water.Tank(site.FarTank.Name);
            Demand = site.Zone is null ? null : new ZoneDemand(site.Zone, Water, demandShare);
            Outlet = Water.Main(site.Hydraulics!.Path[^1].Name);
            _pumps =
                [.. Header.Pumps.Select((pump, index) => new PumpUnit(station.GroupOf(index), pump, RampS(index)))];
            (_vesselM3, _compressorM3PerS) = (station.AirVessel?.VolumeM3 ?? 0, station.AirVessel?.CompressorM3PerS ?? 0);
        }

        if (site.Inlet is { } inlet)
        {
            _inletMain = Water.Main(inlet.Name);
            InletValve = new Actuator(inlet.Valve!, 1) { SeatsOnItsSwitch = true };
        }

        WellFloatM = installed.HighFloatMm / 1000.0;
        Others = site.SharesMain ? new OtherSources(site, this) : null;
        _pulseM3 = site.Control.FlowPulseM3;
        (_suctionFloatM, _highFloatM, _lowFloatM) = (installed.SuctionFloatMm / 1000.0, installed.FarHighFloatMm / 1000.0, installed.FarLowFloatMm / 1000.0);
    }

    public StationSite Site { get; }

    public SystemTransient Water { get; }

    public Transmitters Loops { get; }

    public IReadOnlyList<PumpUnit> Pumps => _pumps;

    /// <summary>The station's header, suction and vessel, or null at a site with only a valve.</summary>
    public TransientStation? Header { get; }

    /// <summary>The main that leaves the station, or else the gravity main.</summary>
    public TransientMain Main { get; }

    /// <summary>The main that enters the far tank.</summary>
    public TransientMain? Outlet { get; }

    public TransientTank Tank { get; }

    public TransientTank? FarTank { get; }

    public Actuator? InletValve { get; }

    public double TimeS => Water.TimeS;

    /// <summary>The head at the station, or before the gravity main's valve.</summary>
    public double HeadM => Header?.HeadM ?? Main.EndHeadM;

    /// <summary>The flow into the main, or through the gravity main's valve.</summary>
    public double FlowM3PerS => Header?.MainFlowM3PerS ?? Main.EndFlowM3PerS;

    public bool PowerOn { get; set; } = true;

    public bool EmergencyStop { get; set; }

    public bool ResetPressed { get; set; }

    public bool Remote { get; set; } = true;

    public bool CommissioningKey { get; set; }

    public bool DownstreamReady { get; set; } = true;

    /// <summary>Station contacts whose wire is broken.</summary>
    public int BrokenContacts { get; set; }

    /// <summary>How far the far end of the main is open, besides any float valve.</summary>
    public double OutletTravel { get; set; } = 1;

    /// <summary>A hole a fifth of the way along the main, as a share of its section.</summary>
    public double BurstShare
    {
        get;
        set => Main.SetLeak(BurstPlaceShare * Site.Main.LengthM, (field = value) * Site.Main.AreaM2);
    }

    /// <summary>A depth at which the site's tank is held, as if it were endless; null lets it follow the flows.</summary>
    public double? HeldLevelM { get; set; }

    /// <summary>The same for the far tank.</summary>
    public double? HeldFarLevelM { get; set; }

    /// <summary>Where a wet well's high float hangs; negative without one.</summary>
    internal double WellFloatM { get; }

    internal Simulation.PlantPanel Panel { get; }

    /// <summary>The other stations or the network on its main, or null if it has the main to itself.</summary>
    internal OtherSources? Others { get; set; }

    /// <summary>What a closed zone draws, or null without one.</summary>
    internal ZoneDemand? Demand { get; }

    /// <summary>Whether a closed zone has emptied its vessel, or has no pressure left at its top.</summary>
    internal bool ZoneHasDrained => Demand is not null && (Header!.AirM3 > 0.99 * _vesselM3 || HeadM < Demand.TopM + 2);

    /// <summary>Whether the starters had their supply in the last scan.</summary>
    internal bool LineLive { get; private set; }

    // At a site that has both, a fault of "the flow meter" is its loop's alone.
    private bool PulsesFailed => Loops.Faults[Channel.Flow] != LoopFault.None && !Loops.IsFitted(Channel.Flow);

    /// <summary>Holds both tanks where they are. A borehole always follows its aquifer.</summary>
    public void HoldLevels() => (HeldLevelM, HeldFarLevelM) = (Site.Tank.Aquifer is null ? Tank.LevelM : null, FarTank?.LevelM);

    /// <summary>Blocks the strainer so that it loses that head at full-duty flow; 0 clears it.</summary>
    public void BlockStrainer(double lossM)
    {
        double areaM2 = Design.Physics.CircleAreaM2(Site.Station!.Suction?.BoreM ?? Site.Main.BoreM);
        Header!.ExtraSuctionLoss = lossM / Design.Physics.VelocityHeadM(Site.Hydraulics!.DutyFlowM3PerS / areaM2);
    }

    /// <summary>Runs for one scan under a controller's outputs.</summary>
    public void Advance(StationOutputs outputs, ValveTimes? measured = null)
    {
        // The emergency stop is wired to the line contactor and the actuators' supply, whatever the controller does.
        bool live = PowerOn && !EmergencyStop;
        LineLive = live && (outputs.Relays & StationRelay.LineContactor) != 0;
        for (int i = 0; i < _pumps.Length; i++)
        {
            double valveDrivenS = live ? ValveTimes.Of(measured, outputs, i) : 0;
            _pumps[i].Drive(outputs.PumpRelays[i], outputs.Speeds[i], LineLive, valveDrivenS, ScanS);
        }

        if (InletValve is not null)
        {
            InletValve.Run(live ? ValveTimes.Of(measured, outputs, ValveTimes.Inlet) : 0);
            _inletMain!.EndValveTravel = InletValve.Travel;
        }

        if (live && (outputs.Relays & StationRelay.Compressor) != 0)
        {
            Header?.AddFreeAir(_compressorM3PerS * ScanS);
        }

        if (Outlet is not null)
        {
            Outlet.EndValveTravel = Site.HasFloatValve ? Math.Min(OutletTravel, FloatValveTravel()) : OutletTravel;
        }

        Others?.Advance();
        Demand?.Advance(ScanS);
        Water.Advance(ScanS);
        Panel.Advance(this);
        if (HeldLevelM is { } held)
        {
            Tank.LevelM = held;
        }

        if (HeldFarLevelM is { } heldFar)
        {
            FarTank!.LevelM = heldFar;
        }

        _pulses += _pulseM3 > 0 && !PulsesFailed ? Math.Abs(Header!.PumpedFlowM3PerS) * ScanS / _pulseM3 : 0;
    }

    /// <summary>What the controller's terminals carry now.</summary>
    public void Read(StationInputs inputs)
    {
        Loops.Send(inputs, Channel.SuctionLevel, Tank.LevelM * 1000);
        if (Header is not null)
        {
            Loops.Send(inputs, Channel.SuctionHead, Header.SuctionHeadM * 1000);
            Loops.Send(inputs, Channel.MainHead, Header.HeadM * 1000);
            Loops.Send(inputs, Channel.Flow, Header.PumpedFlowM3PerS * 1e6);
            Loops.Send(inputs, Channel.FarLevel, (FarTank?.LevelM ?? 0) * 1000);
            Loops.Send(inputs, Channel.VesselAir, _vesselM3 > 0 ? Header.AirM3 / _vesselM3 * 1000 : 0);
        }

        for (int i = 0, offset = 0; i < _pumps.Length; i++, offset += Channel.PerPump)
        {
            PumpUnit unit = _pumps[i];
            Loops.Send(inputs, Channel.PumpHead + offset, unit.Pump.DischargeHeadM * 1000);
            Loops.Send(inputs, Channel.MotorCurrent + offset, unit.CurrentShare * 1000);
            Loops.Send(inputs, Channel.ValvePosition + offset, (unit.Valve?.Travel ?? 0) * Limits.FullTravel);
            inputs.PumpContacts[i] = unit.Contacts;
        }

        (inputs.MainHeadAgeMs, inputs.FlowAgeMs) = (Loops.AgeMs(Channel.MainHead), Loops.AgeMs(Channel.Flow));
        inputs.FlowPulses = unchecked((int)(long)_pulses);
        inputs.Contacts = ~BrokenContacts & (
            (EmergencyStop ? 0 : StationContact.EmergencyStopHealthy) | (PowerOn ? StationContact.PowerHealthy : 0)
            | (ResetPressed ? StationContact.ResetButton : 0) | (Remote ? StationContact.Remote : 0) | (CommissioningKey ? StationContact.CommissioningKey : 0)
            | (_suctionFloatM >= 0 && Tank.LevelM > _suctionFloatM ? StationContact.SuctionAboveFloat : 0)
            | (_highFloatM >= 0 && FarTank?.LevelM < _highFloatM ? StationContact.FarBelowHighFloat : 0)
            | (_lowFloatM >= 0 && FarTank?.LevelM < _lowFloatM ? StationContact.FarBelowLowFloat : 0)
            | (Tank.LevelM < WellFloatM ? StationContact.WellBelowHighFloat : 0)
            | (DownstreamReady ? StationContact.DownstreamReady : 0)
            | (InletValve is { OpenSwitch: true } ? StationContact.InletOpen : 0) | (InletValve is { ShutSwitch: true } ? StationContact.InletShut : 0));
        Panel.Read(inputs);
    }

    // It closes over the top twentieth of the tank, and most slowly at the end, as a float valve on a long main must.
    private double FloatValveTravel() => Math.Pow(Math.Clamp((0.99 - FarTank!.LevelM / Site.FarTank!.DepthM) / 0.05, 0, 1), 3);
}
