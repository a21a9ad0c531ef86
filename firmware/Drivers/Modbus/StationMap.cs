using PumpController.Protocol;

namespace PumpController.Drivers.Modbus;

/// <summary>The first register of each of the station's values. SCADA systems hold these, so none ever moves.</summary>
internal enum StationRegister
{
    MapVersion = 0,
    Heartbeat = 2,
    Healthy = 4,
    FirstCause = 6,
    FaultsHigh = 8,
    FaultsLow = 10,
    SuctionLevel = 12,
    MainPressure = 14,
    Flow = 16,
    FarLevel = 18,
    NpshMargin = 20,
    VesselAir = 22,
    Volume = 24,
    PumpCount = 26,
    PumpsWanted = 28,
    Remote = 30,
    LockoutLeft = 32,
    EmergencyLeft = 34,
    ActiveContacts = 36,
    SettingsHash = 38,
    Power = 40,
    Energy = 42,
    Current = 44,
    MeterFlow = 46,
    MeterTotal = 48,
}

/// <summary>The same for a pump, from the start of its block.</summary>
internal enum PumpRegister
{
    Running = 0,
    Step = 2,
    Mode = 4,
    Reason = 6,
    FaultsHigh = 8,
    FaultsLow = 10,
    Flow = 12,
    Speed = 14,
    Valve = 16,
    Load = 18,
    RunTime = 20,
    Starts = 22,
    Power = 24,
    Energy = 26,
    Current = 28,
    DriveFault = 30,
}

/// <summary>
/// The station's status as registers. Each value is a signed 32-bit number, with its high word first.
/// </summary>
internal static class StationMap
{
    public const int Version = 1;

    /// <summary>The station has the first block, and pump N the block that starts at N times this.</summary>
    public const int BlockRegisters = 100;

    public const int Registers = (1 + Limits.MaxPumps) * BlockRegisters;

    /// <summary>Stands for a value that is not measured, or cannot be trusted.</summary>
    public const int Unknown = int.MinValue;

    // A metre of water is 98.0665 mbar.
    private const int MicroBarPerM = 98_067;

    public static void Read(StationStatus status, StationSettings settings, int first, int count, byte[] bytes, int at)
    {
        int value = 0;
        for (int register = first; register < first + count; register++, at += 2)
        {
            bool high = register % 2 == 0;
            if (high || register == first)
            {
                int pump = register / BlockRegisters - 1;
                int offset = register % BlockRegisters & ~1;
                value = pump < 0 ? Of((StationRegister)offset, status, settings)
                    : pump < status.PumpCount ? Of((PumpRegister)offset, status, pump)
                    : Unknown;
            }

            Pdu.PutWord(bytes, at, high ? value >> 16 : value);
        }
    }

    private static int Of(StationRegister register, StationStatus status, StationSettings settings) => register switch
    {
        StationRegister.MapVersion => Version,
        StationRegister.Heartbeat => (int)(status.UptimeMs / 1000),
        StationRegister.Healthy => (status.Relays & StationRelay.Healthy) != 0 ? 1 : 0,
        StationRegister.FirstCause => (int)status.FirstCause,
        StationRegister.FaultsHigh => (int)(status.Faults >> 32),
        StationRegister.FaultsLow => (int)status.Faults,
        StationRegister.SuctionLevel => Loop(status, Channel.SuctionLevel),
        StationRegister.MainPressure => MilliBar(Loop(status, Channel.MainHead), settings.MainGaugeMm),
        StationRegister.Flow => Loop(status, Channel.Flow),
        StationRegister.FarLevel => Loop(status, Channel.FarLevel),
        StationRegister.NpshMargin => status.NpshKnown ? status.NpshMarginMm : Unknown,
        StationRegister.VesselAir => Loop(status, Channel.VesselAir),
        StationRegister.Volume => (int)(status.VolumeL / 1000),
        StationRegister.PumpCount => status.PumpCount,
        StationRegister.PumpsWanted => status.PumpsWanted,
        StationRegister.Remote => (status.Contacts & StationContact.Remote) != 0 ? 1 : 0,
        StationRegister.LockoutLeft => Seconds(status.LockoutLeftMs),
        StationRegister.EmergencyLeft => Seconds(status.Panel.EmergencyLeftMs),
        StationRegister.ActiveContacts => status.Panel.ActiveContacts,
        StationRegister.SettingsHash => status.SettingsHash,
        StationRegister.Power => Metered(status, -1, BusQuantity.Power, 1),
        StationRegister.Energy => Metered(status, -1, BusQuantity.Energy, 1000),
        StationRegister.Current => Metered(status, -1, BusQuantity.Current, 1),
        StationRegister.MeterFlow => Metered(status, -1, BusQuantity.Flow, 1),
        StationRegister.MeterTotal => Metered(status, -1, BusQuantity.Total, 1000),
        _ => Unknown,
    };

    private static int Of(PumpRegister register, StationStatus status, int index)
    {
        PumpStatus pump = status.Pumps[index];
        return register switch
        {
            PumpRegister.Running => (pump.Contacts & PumpContact.Running) != 0 ? 1 : 0,
            PumpRegister.Step => (int)pump.Step,
            PumpRegister.Mode => (int)pump.Mode,
            PumpRegister.Reason => (int)pump.Reason,
            PumpRegister.FaultsHigh => (int)(pump.Faults >> 32),
            PumpRegister.FaultsLow => (int)pump.Faults,
            PumpRegister.Flow => pump.FlowMlPerS,
            PumpRegister.Speed => pump.SpeedPermille,
            PumpRegister.Valve => pump.ValvePermille,
            PumpRegister.Load => Loop(status, Channel.MotorCurrent + index * Channel.PerPump),
            PumpRegister.RunTime => pump.RunS,
            PumpRegister.Starts => pump.Starts,
            PumpRegister.Power => Metered(status, index, BusQuantity.Power, 1),
            PumpRegister.Energy => Metered(status, index, BusQuantity.Energy, 1000),
            PumpRegister.Current => Metered(status, index, BusQuantity.Current, 1),
            PumpRegister.DriveFault => Metered(status, index, BusQuantity.Fault, 1),
            _ => Unknown,
        };
    }

    private static int Seconds(int milliseconds) => (milliseconds + 999) / 1000;

    private static int Loop(StationStatus status, int channel) =>
        status.Qualities[channel] == (int)Quality.Good ? status.Values[channel] : Unknown;

    private static int MilliBar(int headMm, int gaugeMm) =>
        headMm == Unknown ? Unknown : (int)((long)(headMm - gaugeMm) * MicroBarPerM / 1_000_000);

    private static int Metered(StationStatus status, int pump, BusQuantity quantity, int perUnit)
    {
        int value = BusValue.Of(pump, quantity);
        bool known = (Quality)status.Panel.Qualities[value] is Quality.Good or Quality.Held;
        return known ? (int)(status.Panel.Values[value] / perUnit) : Unknown;
    }
}
