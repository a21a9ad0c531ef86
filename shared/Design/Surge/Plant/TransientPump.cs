using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>A pump in a <see cref="SystemTransient"/>, with its check valve and its motorised valve.</summary>
public sealed class TransientPump
{
    private readonly PumpUnit _link;
    private readonly TransientStation _station;
    private readonly Water _water;

    internal TransientPump(PumpUnit link, TransientStation station, Valve? valve, Water water)
    {
        (_link, _station, _water) = (link, station, water);
        Valve = new ValveMotion(link.Speed > 0 ? 1 : 0, travel => link.ValveResistance = ValveCharacteristic.Resistance(valve, travel));
    }

    /// <summary>The fraction of rated speed that the motor drives towards, with a finite torque and no braking. Null leaves it to coast.</summary>
    public double? DriveSpeed
    {
        get => _link.DriveSpeed;
        set => _link.DriveSpeed = value is { } speed ? Require.InRange(speed, 0, 3, "drive speed") : null;
    }

    /// <summary>Where its valve will stand after the next advance, from 0 (shut) to 1. It has no effect without a valve.</summary>
    public double ValveTravel
    {
        get => Valve.Target;
        set => Valve.Target = value;
    }

    /// <summary>Whether its check valve is stuck open, so that water can run back and spin it in reverse.</summary>
    public bool CheckValveFailed
    {
        get => !_link.HasCheckValve;
        set => _link.HasCheckValve = !value;
    }

    /// <summary>The share of its catalogue head that it makes: 1 when sound, about 0.5 turning the wrong way, 0 with its prime lost.</summary>
    public double HeadFactor
    {
        get => _link.HeadFactor;
        set => _link.HeadFactor = Require.InRange(value, 0, 2, "head factor");
    }

    /// <summary>Its speed as a fraction of rated, negative in reverse.</summary>
    public double Speed => _link.Speed;

    /// <summary>Its flow, negative if it runs back.</summary>
    public double FlowM3PerS => _link.FlowM3PerS;

    /// <summary>The head before its motorised valve, above datum. With no flow, it is the pump's own.</summary>
    public double DischargeHeadM => FlowM3PerS == 0
        ? _station.InletHeadM + _link.ShutoffM
        : _station.HeadM + _link.ValveResistance * FlowM3PerS * Math.Abs(FlowM3PerS);

    /// <summary>The power that the impeller takes from the shaft.</summary>
    public double ShaftPowerW => _link.Pump.PowerW(_link.Torque, Speed, _water.DensityKgPerM3);

    /// <summary>The total head at its inlet above vapour pressure.</summary>
    public double NpshAvailableM => _station.NpshAvailableM;

    /// <summary>The NPSH that it needs at its present flow and speed; zero unless it turns forwards.</summary>
    public double NpshRequiredM => Speed > 1e-3 ? _link.Pump.Curve.NpshRequiredM(Math.Max(0, FlowM3PerS), Speed) : 0;

    internal ValveMotion Valve { get; }

    internal PumpUnit Link => _link;
}
