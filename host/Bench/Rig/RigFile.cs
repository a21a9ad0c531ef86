using System.IO.Ports;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench.Rig;

/// <summary>Where a module is: on a serial line, or at a host and port.</summary>
public sealed record RigLine(string? Device, int Baud, Parity Parity, string? Host, int Port)
{
    public int StopBits { get; init; } = 1;

    public override string ToString() => Device ?? $"{Host}:{Port}";
}

/// <summary>Consecutive addresses of a module, and what is wired to each.</summary>
/// <param name="Scale">Counts for each mA, for full speed, or for each Hz; for pulse timers, the registers of one counter.</param>
public sealed record RigBlock(int First, IReadOnlyList<RigSignal> Signals, double Scale)
{
    /// <summary>Whether it is read from holding registers, and not from input registers.</summary>
    public bool Holding { get; init; }
}

/// <summary>One Modbus I/O module.</summary>
public sealed record RigModule(string Name, RigLine Line, byte Unit)
{
    public RigBlock? Currents { get; init; }

    public RigBlock? Contacts { get; init; }

    public RigBlock? FlowPulses { get; init; }

    public RigBlock? Relays { get; init; }

    public RigBlock? PulseTimers { get; init; }

    public RigBlock? Speeds { get; init; }
}

/// <summary>A hardware-in-the-loop rig: its modules and their register map.</summary>
public sealed record RigFile(string Path, int ModulesLine, double MaxLatencyS, IReadOnlyList<RigModule> Modules)
{
    /// <summary>How often a request that gets no sound answer is repeated.</summary>
    public int Retries { get; init; }

    /// <summary>Every key of the format.</summary>
    public static IReadOnlyList<KeyInfo> Keys => Section.Describe(root => ReadRoot(root, ""));

    public static RigFile Read(string path) => Section.Read(path, TextFile.Read(path), root => ReadRoot(root, path));

    /// <summary>Throws an <see cref="InputException"/> that lists what a station with these settings needs and the rig lacks.</summary>
    public void CheckCovers(StationSettings settings)
    {
        if (BusPoint.In(settings).Any(point => point.StandsIn))
        {
            throw new InputException(Path, ModulesLine, "a rig cannot play a Modbus device that stands in for a loop",
                "bench a copy of the system file without its modbus section");
        }

        static IEnumerable<string> Names(string key, RigBlock? block) => block?.Signals.Select(signal => $"{key}: {signal.Name}").Append(key) ?? [];
        IEnumerable<string> wired = Modules.SelectMany<RigModule, string>(module =>
        [
            .. Names("currents", module.Currents), .. Names("contacts", module.Contacts), .. Names("relays", module.Relays),
            .. Names("pulse_timers", module.PulseTimers), .. Names("speeds", module.Speeds), .. Names("flow_pulses", module.FlowPulses),
        ]);
        InputException.ThrowIfAny([.. RigSignals.Needed(settings).Except(wired)
            .Select(missing =>
                new InputError(Path, ModulesLine, $"the station needs '{missing}', which no module has", "wire it, and add it to a module's block"))]);
    }

    private static RigFile ReadRoot(Section root, string path)
    {
        root.Count("format", 1, 1, "The file format's version: 1.");
        double latencyS = root.Optional("max_latency", Dimension.Time, new(0.001, 10),
            "A run fails if an exchange ends this long after it was due. Default 100 ms.") ?? 0.1;
        int retries =
            root.Count("retries", 0, 5, "How often a request with no sound answer is repeated. Default 0.") ?? 0;
        HashSet<string> taken = [];
        List<RigModule> modules = [.. root.Named("modules", "The Modbus I/O modules.").Select(item => ReadModule(item.Name, item.Section, taken))];
        IEnumerable<RigLine> serialLines = modules.Select(module => module.Line).Where(line => line.Device is not null).Distinct();
        if (root.IsSound && serialLines.GroupBy(line => line.Device).FirstOrDefault(device => device.Count() > 1) is { } mixed)
        {
            root.Error("modules", $"the modules on {mixed.Key} differ in baud or parity, or in stop bits",
                "set them all alike");
        }

        return new RigFile(path, root.LineOf("modules"), latencyS, modules) { Retries = retries };
    }

    private static RigModule ReadModule(string name, Section section, HashSet<string> taken)
    {
        string? device = section.Text("serial", "The serial port, for Modbus RTU.");
        string? tcp = section.Text("tcp", "HOST or HOST:PORT, for Modbus TCP.");
        int baud = section.Count("baud", 1200, 4_000_000, "The serial line's speed. Default 115200.") ?? 115_200;
        Parity parity = section.Choice<Parity>("parity", "Its parity. Default none.") ?? Parity.None;
        int stopBits = section.Count("stop_bits", 1, 2, "Its stop bits. Default 1.") ?? 1;
        Uri? address = Uri.TryCreate($"tcp://{tcp}", UriKind.Absolute, out Uri? parsed) && parsed.Host != "" ? parsed : null;
        if (section.Has("serial") == section.Has("tcp") || tcp is not null && address is null)
        {
            section.Error("tcp", "a module needs either a serial port or a TCP address", "give serial: PORT, or tcp: HOST:PORT");
        }

        RigBlock? Block(string key, string meaning, IReadOnlyList<RigSignal> known, string? scaleKey = null, string scaleMeaning = "", double usualScale = 1)
        {
            if (section.Child(key, meaning) is not { } block)
            {
                return null;
            }

            int first = block.Count("first", 0, 65_400, "The address of the first, counted from 0.", required: true) ?? 0;
            double scale = scaleKey is null ? 1 : block.Optional(scaleKey, Dimension.Number, Bounds.Above(0, 65_535), scaleMeaning) ?? usualScale;
            if (key == "pulse_timers" && scale is not (1 or 2))
            {
                block.Error(scaleKey!, "a counter has 1 or 2 registers", "write 1 or 2");
            }

            bool holding = key is "pulse_timers" or "speeds"
                && block.Flag("holding", "Whether the module keeps them in holding registers. Default false.") == true;
            return new RigBlock(first, known.Count == 0 ? [] : ReadSignals(block, key, known, taken),
                scale)
            { Holding = holding };
        }

        const int ModbusPort = 502;
        var line = new RigLine(device, baud, parity, address?.DnsSafeHost, address is { Port: > 0 } ? address.Port : ModbusPort);
        int unit = section.Count("unit", 0, 255, "Its unit number. Default 1.") ?? 1;
        if (device is not null && unit == 0)
        {
            section.Error("unit", "on a serial line unit 0 is a broadcast, which no module answers", "use 1 to 247");
        }

        return new RigModule(name, line with { StopBits = stopBits }, (byte)unit)
        {
            Currents = Block("currents", "Holding registers that set loop currents.", RigSignals.Currents, "per_ma", "Counts for each mA. Default 1000.", 1000),
            Contacts = Block("contacts", "Coils that close the controller's contacts.", RigSignals.Contacts),
            FlowPulses = Block("flow_pulses", "A holding register that sets the flow pulses' frequency.",
                [], "per_hz", "Counts for each Hz. Default 100.", 100),
            Relays = Block("relays", "Discrete inputs that read the controller's relays.", RigSignals.Relays),
            PulseTimers = Block("pulse_timers", "Input registers that count a 1 kHz clock through each valve relay.",
                RigSignals.ValveRelays, "registers", "For each counter, 1 or 2; of two, the low one second. Default 1."),
            Speeds = Block("speeds", "Input registers that read the speed references.",
                RigSignals.Speeds, "full_speed", "The count at rated speed. Default 10000.", 10_000),
        };
    }

    private static List<RigSignal> ReadSignals(Section block, string key, IReadOnlyList<RigSignal> known, HashSet<string> taken)
    {
        IReadOnlyList<string> names = block.Texts("signals", "What is wired to each address in turn; 'unused' skips one.") ?? [];
        if (block.IsSound && names.Count is 0 or > 60)
        {
            block.Error("signals", "a block has from 1 to 60 signals", "list them as signals: [...]");
        }

        return [.. names.Select(name =>
        {
            RigSignal? signal = known.Append(RigSignals.Unused).FirstOrDefault(candidate => candidate.Name == Spelling.Fold(name));
            if (signal is null)
            {
                block.Error("signals", $"'{name}' is not one of the {key}", Spelling.Offer(name, known.Select(candidate => candidate.Name)));
            }
            else if (signal != RigSignals.Unused && !taken.Add($"{key} {signal.Name}"))
            {
                block.Error("signals", $"'{name}' is wired twice", "remove one, or make it unused");
            }

            return signal ?? RigSignals.Unused;
        })];
    }
}
