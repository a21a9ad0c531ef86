using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench.Rig;

/// <summary>One wire between rig and controller.</summary>
/// <param name="Pump">Whose it is, or -1 for the station's.</param>
/// <param name="Code">Its channel, or its contact's or relay's bit.</param>
public sealed record RigSignal(string Name, int Pump, int Code);

/// <summary>The names by which a rig file calls the controller's terminals.</summary>
public static class RigSignals
{
    /// <summary>Leaves an address of a block unwired.</summary>
    public static readonly RigSignal Unused = new("unused", -1, 0);

    /// <summary>A coil that switches the controller's own supply, so that the rig can reset it.</summary>
    public static readonly RigSignal ControllerPower = new("controller_power", -1, 0);

    public static IReadOnlyList<RigSignal> Currents { get; } =
    [
        .. Enum.GetValues<Sensor>().SelectMany(sensor => sensor < Sensor.PumpPressure
            ? [new RigSignal(Spelling.SnakeCase($"{sensor}"), -1, (int)sensor)]
            : Pumps.Select(pump => new RigSignal($"p{pump + 1}_{Spelling.SnakeCase($"{sensor}")}", pump, (int)sensor + pump * Channel.PerPump))),
    ];

    public static IReadOnlyList<RigSignal> Contacts { get; } = [.. Bits(typeof(StationContact), typeof(PumpContact)), ControllerPower];

    public static IReadOnlyList<RigSignal> Relays { get; } = [.. Bits(typeof(StationRelay), typeof(PumpRelay))];

    public static IReadOnlyList<RigSignal> ValveRelays { get; } =
        [.. Relays.Where(relay => relay.Name.EndsWith("_open", StringComparison.Ordinal) || relay.Name.EndsWith("_close", StringComparison.Ordinal))];

    public static IReadOnlyList<RigSignal> Speeds { get; } = [.. Pumps.Select(pump => new RigSignal($"p{pump + 1}_speed", pump, 0))];

    private static IEnumerable<int> Pumps => Enumerable.Range(0, Limits.MaxPumps);

    /// <summary>What must be wired for a station with these settings, as "block: signal".</summary>
    public static IEnumerable<string> Needed(StationSettings s)
    {
        bool Used(RigSignal signal) => signal.Pump < s.PumpCount && signal.Name[(signal.Pump < 0 ? 0 : 3)..] switch
        {
            "valve_open" or "valve_shut" or "valve_close" => s.ValveStrokeMs > 0,
            "inlet_open" or "inlet_shut" or "inlet_close" => s.InletStrokeMs > 0,
            "suction_above_float" => s.SuctionFloatMm >= 0,
            "well_below_high_float" => s.HighFloatMm >= 0,
            "far_below_high_float" or "far_below_low_float" => s.FarHighFloatMm >= 0,
            "downstream_ready" => s.Interlock == InterlockSource.Contact,
            "emergency_key" => s.EmergencyRunMs > 0,
            "display_button" => false,
            var name when name.StartsWith("spare", StringComparison.Ordinal) => Relays.Contains(signal)
                ? SpareRelay.In(s).Any(relay => relay.Bit == signal.Code)
                : SpareContact.In(s).Any(contact => contact.Pump == signal.Pump && contact.Bit == signal.Code),
            "compressor" => s.HasCompressor,
            "speed" => s.HasDrive,
            "line_contactor" => s.PumpCount > 0,
            "commissioning_key" or "healthy" or "accepting" => false,
            _ => true,
        };

        return Currents.Where(loop => s.SensorLow[loop.Code] != s.SensorHigh[loop.Code]).Select(loop => $"currents: {loop.Name}")
            .Concat(Contacts.Where(Used).Select(contact => $"contacts: {contact.Name}"))
            .Concat(Relays.Except(ValveRelays).Where(Used).Select(relay => $"relays: {relay.Name}"))
            .Concat(ValveRelays.Where(Used).Select(relay => $"pulse_timers: {relay.Name}"))
            .Concat(Speeds.Where(Used).Select(speed => $"speeds: {speed.Name}"))
            .Concat(s.FlowPulseMl > 0 ? ["flow_pulses"] : []);
    }

    private static IEnumerable<RigSignal> Bits(Type station, Type perPump)
    {
        static IEnumerable<RigSignal> Of(Type bits, int pump)
        {
            string prefix = pump < 0 ? "" : $"p{pump + 1}_";
            return bits.GetFields().Select(field => new RigSignal(prefix + Spelling.SnakeCase(field.Name), pump, (int)field.GetRawConstantValue()!));
        }

        return Of(station, -1).Concat(Pumps.SelectMany(pump => Of(perPump, pump)));
    }
}
