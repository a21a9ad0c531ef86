using PumpController.Bench.Wording;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Bench.Documents;

/// <summary>The I/O list, what is read over Modbus RTU, and the map that a SCADA reads.</summary>
internal static class IoDocument
{
    private static readonly string[] Formats = ["uint16", "int16", "uint32", "int32", "float32", "uint64", "float64"];

    public static Document Of(Subject subject)
    {
        var document = new Document(
            subject, "io-list", subject.Say("I/O list", "liste des entrées et sorties"), PageLayout.Landscape);
        document.Page.Paragraph(subject.Say(
            "Levels are depths above the floor. Pressures are gauge: in the main at the start of its profile, "
                + "and elsewhere at the pumps' axis.",
            "Les niveaux partent du radier. Les pressions sont relatives : au début du profil pour la conduite, "
                + "à l’axe des pompes ailleurs."));
        document.Table("io-list", subject.Say("Signals", "Signaux"),
            [
                subject.Say("Tag", "Repère"), "Signal", "Type", subject.Say("Terminal", "Borne"),
                subject.Say("Range or state", "Étendue ou état"),
                subject.Say("Chip, bus:address, pin", "Circuit, bus:adresse, broche"),
            ],
            new IoList(subject).Points().Select(point =>
                new Cell[] { point.Tag, point.Name, subject.Say(IoList.Of(point.Kind)), point.Terminal, point.Signal,
                    point.Pin }));
        if (subject.Panel.Bus is { } bus)
        {
            AddDevices(subject, document, bus);
        }

        if (subject.Panel.Server is { } server)
        {
            AddMap(subject, document, server);
        }
        else
        {
            document.Page.Paragraph(subject.Say("The Modbus TCP server is off at this station.",
                "Le serveur Modbus TCP n’est pas activé dans cette station."));
        }

        return document;
    }

    private static void AddDevices(Subject subject, Document document, BusSetup bus)
    {
        Cell[] Row(BusDevice device, BusPoint point)
        {
            BusQuantity quantity = BusValue.QuantityOf(point.Value);
            (string unit, double perUnit) = Words.UnitOf(quantity);
            string order = point.Registers == 1 ? ""
                : point.LowWordFirst ? subject.Say(", low word first", ", mot faible d’abord")
                : subject.Say(", high word first", ", mot fort d’abord");
            string scale = quantity != BusQuantity.Fault
                ? $"{subject.Language.Number(Math.ScaleB(point.Multiplier, point.Shift) / perUnit)} {unit}"
                : point.Operand == -1 ? "≠ 0" : $"bits 0x{point.Operand:X4}";
            return
            [
                device.Name, Cell.Number(device.Unit, 0), subject.Say(Words.OfBusValue(point.Value)),
                Cell.Number(point.InputRegisters ? 4 : 3, 0), $"{point.Address}", Formats[(int)point.Format] + order,
                scale,
            ];
        }

        document.Table("modbus-devices", $"Modbus RTU, X5, {bus.Baud} baud, 8{bus.Parity.ToString()[0]}{bus.StopBits}",
            [
                subject.Say("Device", "Appareil"), subject.Say("Unit", "Adresse"), subject.Say("Value", "Valeur"),
                subject.Say("Function", "Fonction"), subject.Say("Register", "Registre"), "Format",
                subject.Say("One count", "Un point"),
            ],
            bus.Devices.SelectMany(device => device.Points, Row));
    }

    private static void AddMap(Subject subject, Document document, ServerSetup server)
    {
        Cell[] Row(MapEntry entry, int pump) =>
        [
            Cell.Number(entry.Address + ModbusMap.BlockOf(pump), 0), Words.OfPump(pump, subject.Say(entry.Meaning)),
            entry.Unit,
        ];

        string clients = string.Join(", ", server.Clients);
        document.Table("modbus-map", $"Modbus TCP, port {server.Port}",
            [subject.Say("Register", "Registre"), subject.Say("Value", "Valeur"), subject.Say("Unit", "Unité")],
            ModbusMap.OfStation.Select(entry => Row(entry, -1))
                .Concat(subject.Pumps.SelectMany(_ => ModbusMap.OfPump, (pump, entry) => Row(entry, pump))))
            .Paragraph(subject.Say(
                $"Read only, with function 3 or 4, from {clients}. Registers count from 0. "
                    + "Each value is a signed 32-bit number, "
                    + "high word first. −2147483648 means that it is not measured, or cannot be trusted.",
                $"Lecture seule, par la fonction 3 ou 4, depuis {clients}. Les registres partent de 0. "
                    + "Chaque valeur est un entier "
                    + "signé de 32 bits, mot fort d’abord. −2147483648 signale une valeur absente ou douteuse."));
    }
}
