using System.Globalization;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Files.Systems;

/// <summary>Reads the Modbus line, its devices, and their registers.</summary>
internal static class BusReader
{
    private const int LastAddress = 65_535;

    // For each quantity: its dimension, the station's whole numbers in one SI unit, and a scale to show as an example.
    private static readonly Dictionary<BusQuantity, (Dimension Dimension, double PerSI, string Example)> Scales = new()
    {
        [BusQuantity.Flow] = (Dimension.Flow, 1e6, "1 m3/h"),
        [BusQuantity.Total] = (Dimension.Volume, 1000, "1 m3"),
        [BusQuantity.Power] = (Dimension.Power, 1, "0.1 kW"),
        [BusQuantity.Energy] = (Dimension.Energy, 1 / 3600.0, "1 kWh"),
        [BusQuantity.Current] = (Dimension.Current, 1000, "0.1 A"),
    };

    private enum Bank
    {
        Holding,
        Input,
    }

    private enum WordOrder
    {
        HighFirst,
        LowFirst,
    }

    // As makers' manuals name them, in the order of RegisterFormat.
    private enum Layout
    {
        Uint16,
        Int16,
        Uint32,
        Int32,
        Float32,
        Uint64,
        Float64,
    }

    public static BusSetup Read(Section section, int pumpCount, IReadOnlySet<Instrument> without)
    {
        int baud = section.Count("baud", 1200, 115_200, "Its speed. Default 19200.") ?? 19_200;
        LineParity parity = section.Choice<LineParity>("parity", "Its parity. Default even.") ?? LineParity.Even;
        int stopBits = section.Count("stop_bits", 1, 2, "Its stop bits. Default 1.") ?? 1;
        double timeoutS = section.Optional("timeout", Dimension.Time, new(0.02, 2),
            "How long a device may take to answer. Default 200 ms.") ?? 0.2;
        int retries = section.Count("retries", 0, 5, "How often a request is repeated. Default 2.") ?? 2;
        List<BusDevice> devices = [];
        foreach ((string name, Section item) in section.Named("devices", "The meters and drives."))
        {
            BusDevice device = ReadDevice(name, item, pumpCount, without);
            foreach (BusPoint point in device.Points)
            {
                if (devices.Find(other => other.Points.Any(read => read.Value == point.Value)) is { } first)
                {
                    item.Error("", $"'{first.Name}' gives that {Word(BusValue.QuantityOf(point.Value))} already",
                        "give each device its pump, or list under 'read' only what this one is to give");
                }
            }

            devices.Add(device);
        }

        if (section.IsSound && devices.Count == 0)
        {
            section.Error("devices", "the line has no device", "name one under devices, with its unit and profile");
        }

        return new BusSetup(baud, parity, stopBits, timeoutS, retries, devices);
    }

    private static string Word(BusQuantity quantity) => Spelling.SnakeCase(quantity.ToString());

    private static BusDevice ReadDevice(string name, Section item, int pumpCount, IReadOnlySet<Instrument> without)
    {
        int unit = item.Count("unit", 1, BusPoint.LastUnit, "Its address on the line.", required: true) ?? 1;
        int pump = item.Count("pump", 1, pumpCount, "The pump that it measures. Default: the whole station.") - 1 ?? -1;
        BusProfile? profile = item.Choice<BusProfile>("profile", "Its register map, if it is one of these.");
        Register[] own = [.. item.Table(
            "registers", "Its register map, or a CSV or .xlsx file of it. A row replaces the profile's for that value.",
            "value", "address", "format", "scale", "bank", "order", "mask").Select(ReadRegister)];
        IReadOnlyList<BusQuantity> wanted = item.Choices(
            "read", "The values to read. Default: all that its map has.", Enum.GetValues<BusQuantity>());
        bool standsIn = item.Flag("stands_in", "Whether its flow or motor current replaces the loop.") ?? false;
        double? ratedA = item.Optional("rated_current", Dimension.Current, new(0.1, 10_000),
            "The motor's rated current, which a current that stands in needs.");
        Register[] map = [.. own.Concat(profile is { } known ? BusProfiles.Of(known) : [])
            .DistinctBy(register => register.Quantity)
            .Where(register => wanted.Count == 0 || wanted.Contains(register.Quantity))];
        if (!item.IsSound)
        {
            return new BusDevice(name, unit, pump, null, []);
        }

        CheckMap(item, own, map, wanted, pump);
        BusPoint[] points = [.. map.Where(register => BusValue.Exists(pump, register.Quantity))
            .Select(register => ToPoint(register, unit, pump, standsIn, ratedA))];
        if (standsIn)
        {
            CheckStandIn(item, points, without);
        }

        return new BusDevice(name, unit, pump, profile is { } named ? BusProfiles.Title(named) : null, points);
    }

    private static void CheckMap(
        Section item, Register[] own, Register[] map, IReadOnlyList<BusQuantity> wanted, int pump)
    {
        if (own.CountBy(register => register.Quantity).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } twice)
        {
            item.Error("registers", $"{Word(twice.Key)} has two rows", "keep one");
        }

        foreach (BusQuantity missing in wanted.Except(map.Select(register => register.Quantity)))
        {
            item.Error("read", $"its map has no {Word(missing)}", "add a row for it under registers");
        }

        if (map.Length == 0 && wanted.Count == 0)
        {
            item.Error("profile", "it has no register map", "give a profile, or rows under registers");
        }

        foreach (Register register in map.Where(register => !BusValue.Exists(pump, register.Quantity)))
        {
            item.Error("pump", $"a {Word(register.Quantity)} belongs to {(pump < 0 ? "one pump" : "the station")}",
                pump < 0 ? "add pump: with its number" : "leave pump out");
        }
    }

    private static void CheckStandIn(Section item, BusPoint[] points, IReadOnlySet<Instrument> without)
    {
        if (!points.Any(point => point.StandsIn))
        {
            item.Error("stands_in", "only the station's flow or one pump's current can stand in for a loop",
                "read one of those, or leave stands_in out");
        }

        foreach (BusPoint point in points.Where(point => point.StandsIn))
        {
            Instrument instrument = point.Value == (int)BusQuantity.Flow ? Instrument.Flow : Instrument.MotorCurrent;
            if (instrument == Instrument.MotorCurrent && point.Operand == 0)
            {
                item.Error("stands_in", "a current is judged against the motor's rated current",
                    "add rated_current: from the motor's plate");
            }

            if (without.Contains(instrument))
            {
                item.Error("stands_in", $"sensors.without lists {Spelling.SnakeCase(instrument.ToString())}",
                    "take it off that list, since this device now measures it");
            }
        }
    }

    private static BusPoint ToPoint(Register register, int unit, int pump, bool standsIn, double? ratedA)
    {
        int value = BusValue.Of(pump, register.Quantity);
        bool isFault = register.Quantity == BusQuantity.Fault;
        double factor = isFault ? 1 : register.Scale * Scales[register.Quantity].PerSI;
        int shift = Math.ILogB(factor) + 1 - BusPoint.MultiplierBits;
        return new BusPoint
        {
            Value = value,
            Unit = unit,
            InputRegisters = register.Input,
            Address = register.Address,
            Format = register.Format,
            LowWordFirst = register.LowWordFirst,
            Multiplier = (int)Math.Round(Math.ScaleB(factor, -shift)),
            Shift = shift,
            StandsIn = standsIn && BusValue.ChannelOf(value) >= 0,
            Operand = isFault ? register.Mask
                : register.Quantity == BusQuantity.Current ? (int)Math.Round(1000 * ratedA ?? 0)
                : 0,
        };
    }

    private static Register ReadRegister(Section row)
    {
        BusQuantity quantity = row.Choice<BusQuantity>("value", "What the register holds.", required: true) ?? default;
        long address = ReadWhole(row, "address", LastAddress,
            "Its first register as sent on the wire, from 0: like 52, or 0x34.", required: true) ?? 0;
        Layout layout = row.Choice<Layout>("format", "How the number is laid out. Default uint16.") ?? Layout.Uint16;
        string? scale = row.Text("scale", "What one count stands for, such as 0.1 A or 1 m3/h. A fault has none.");
        Bank? bank = row.Choice<Bank>("bank", "Holding registers (function 3) or input ones (4). Default holding.");
        WordOrder? order = row.Choice<WordOrder>("order", "Which word comes first. Default high_first.");
        long? mask = ReadWhole(row, "mask", uint.MaxValue, "The bits that mean a fault, like 0x0008. Default: any.");
        var format = (RegisterFormat)layout;
        bool isFault = quantity == BusQuantity.Fault;
        if (row.IsSound && address + new BusPoint { Format = format }.Registers > LastAddress + 1)
        {
            row.Error("address", "the value would run past the last register", "check its address and its format");
        }

        if (row.IsSound && isFault && (format > RegisterFormat.Signed32 || mask == 0))
        {
            row.Error("format", "a fault is some bits of a whole number", "use uint16 or uint32, and a mask above 0");
        }

        return new Register(
            quantity, (int)address, bank == Bank.Input, format,
            row.IsSound && !isFault ? ReadScale(row, quantity, scale) : 1,
            order == WordOrder.LowFirst, unchecked((int)(mask ?? -1)));
    }

    private static double ReadScale(Section row, BusQuantity quantity, string? text)
    {
        (Dimension dimension, double perSI, string example) = Scales[quantity];
        ParsedQuantity scale = Quantity.Parse(text ?? "", dimension);
        if (text is not null && scale.IsValid && Math.Abs(scale.Value * perSI) is > 1e-9 and < 1e12)
        {
            return scale.Value;
        }

        row.Error("scale", text is null
            ? $"a {Word(quantity)} needs a scale" : scale.Cause ?? "this scale is not possible",
            $"write what one count stands for, like {example}");
        return 1;
    }

    private static long? ReadWhole(Section row, string key, long most, string meaning, bool required = false)
    {
        if (row.Text(key, meaning, required) is not { } text)
        {
            return null;
        }

        bool hex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        NumberStyles style = hex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (uint.TryParse(hex ? text[2..] : text, style, CultureInfo.InvariantCulture, out uint number)
            && number <= most)
        {
            return number;
        }

        row.Error(key, $"'{Spelling.Shorten(text)}' is not a whole number from 0 to {most}",
            "write it like 52, or 0x34");
        return null;
    }
}
