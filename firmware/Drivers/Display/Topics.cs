using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Drivers.Display;

/// <summary>
/// Writes what the display has to say on each topic: what is wrong, each pump, the values, the link and the events.
/// </summary>
internal sealed class Topics
{
    private const int Trouble = 0;
    private const int BesidesPumps = 4;
    private const int EventsShown = 6;

    // By DisplayChoice. A reading times its factor, over a million, is the number shown without its decimal mark.
    private static readonly string[] FlowUnits = { " l/s", " m3/h", " gpm" };
    private static readonly int[] FlowFactors = { 10_000, 36_000, 15_850 };
    private static readonly int[] FlowDecimals = { 1, 1, 0 };
    private static readonly string[] PressureUnits = { " bar", " m", " psi", " kPa" };
    private static readonly int[] PressureFactors = { 9807, 10_000, 14_223, 9807 };
    private static readonly int[] PressureDecimals = { 2, 1, 1, 0 };
    private static readonly string[] LevelUnits = { " m", " ft" };
    private static readonly int[] LevelFactors = { 100_000, 32_808 };
    private static readonly int[] LevelDecimals = { 2, 1 };

    public readonly StationStatus Status = new();

    private readonly Station _station;
    private readonly Sheet _sheet;
    private readonly EventRecord _event = new();
    private StationSettings? _settings;
    private SpareContact[] _contacts = new SpareContact[0];
    private BusPoint[] _points = new BusPoint[0];

    public Topics(Station station, Sheet sheet)
    {
        _station = station;
        _sheet = sheet;
    }

    public int Count => Status.PumpCount + BesidesPumps;

    /// <summary>Writes one page of a topic, from <see cref="Status"/>. Returns how many pages it has.</summary>
    public int Write(StationSettings settings, int topic, int page, Label link)
    {
        if (settings != _settings)
        {
            _settings = settings;
            _contacts = SpareContact.In(settings);
            _points = BusPoint.In(settings);
        }

        _sheet.Begin(settings.Display[DisplayChoice.Language], page);
        int afterPumps = topic - Status.PumpCount;
        if (topic == Trouble)
        {
            WriteTrouble();
        }
        else if (afterPumps <= 0)
        {
            WritePump(topic - 1);
        }
        else if (afterPumps == 1)
        {
            WriteValues(settings);
        }
        else if (afterPumps == 2)
        {
            WriteLink(link);
        }
        else
        {
            WriteEvents();
        }

        return _sheet.End();
    }

    private void WriteTrouble()
    {
        Reason first = Status.FirstCause;
        long all = Status.Faults;
        for (int pump = 0; pump < Status.PumpCount; pump++)
        {
            all |= Status.Pumps[pump].Faults;
        }

        _sheet.Word(first != Reason.None ? Label.FirstCause : all != 0 ? Label.Alarms : Label.NoFault);
        _sheet.EndLine();
        if (Status.Panel.EmergencyLeftMs > 0)
        {
            _sheet.Word(Label.EmergencyLeft);
            _sheet.Time(Status.Panel.EmergencyLeftMs);
            _sheet.EndLine();
        }

        WriteActiveContacts();
        if (first != Reason.None)
        {
            WriteFault(first);
        }

        for (all &= ~Faults.Bit(first); all != 0; all &= all - 1)
        {
            WriteFault(Faults.Gravest(all));
        }

        if (first == Reason.None && Status.Faults == 0)
        {
            WriteMainValues(_settings!);
        }
    }

    private void WriteFault(Reason fault)
    {
        bool ofPumps = false;
        for (int pump = 0; pump < Status.PumpCount; pump++)
        {
            if ((Status.Pumps[pump].Faults & Faults.Bit(fault)) != 0)
            {
                PumpName(pump);
                ofPumps = true;
            }
        }

        if (ofPumps)
        {
            _sheet.EndLine();
        }

        _sheet.Paragraph(fault);
        for (int channel = 0; fault == Reason.SensorFailed && channel < Channel.Count; channel++)
        {
            if (Status.Qualities[channel] == (int)Quality.Bad)
            {
                _sheet.Paragraph(WordBook.Channels + channel);
            }
        }

        if (fault == Reason.DeviceAlarm)
        {
            WriteDevices();
        }

        _sheet.Paragraph(WordBook.Advice + (int)fault);
        _sheet.EndPage();
    }

    private void WriteActiveContacts()
    {
        foreach (SpareContact contact in _contacts)
        {
            if ((Status.Panel.ActiveContacts >> contact.Point & 1) != 0)
            {
                PumpName(contact.Pump);
                ContactName(contact.Point);
            }
        }
    }

    private void WriteDevices()
    {
        int named = 0;
        foreach (BusPoint point in _points)
        {
            bool lost = Status.Panel.Qualities[point.Value] == (int)Quality.Bad;
            bool faulty = BusValue.QuantityOf(point.Value) == BusQuantity.Fault
                && Status.Panel.Values[point.Value] != 0;
            if (lost && point.Unit != named)
            {
                named = point.Unit;
                _sheet.Word(Label.Unit);
                _sheet.Number(named, 0);
                _sheet.Put(' ');
                _sheet.Word(Label.NoAnswer);
                _sheet.EndLine();
            }
            else if (faulty && !lost)
            {
                PumpName(BusValue.PumpOf(point.Value));
                _sheet.Word(Label.DriveFault);
                _sheet.EndLine();
            }
        }
    }

    private void WritePump(int index)
    {
        PumpStatus pump = Status.Pumps[index];
        PumpName(index);
        _sheet.Word(WordBook.Modes + (int)pump.Mode);
        _sheet.EndLine();
        _sheet.Paragraph(WordBook.Steps + (int)pump.Step);
        int leftMs = _station.WaitLeftMs(index, pump.Reason);
        if (leftMs > 0)
        {
            _sheet.Word(pump.Reason == Reason.SurgeLockout ? Label.WaitAtMost : Label.Wait);
            _sheet.Time(leftMs);
            _sheet.EndLine();
        }

        _sheet.Paragraph(pump.Reason);
        _sheet.Word(Label.Hours);
        _sheet.Number(pump.RunS / 360, 1);
        _sheet.EndLine();
        _sheet.Word(Label.Starts);
        _sheet.Number(pump.Starts, 0);
        _sheet.EndLine();
        WritePower(index);
    }

    private void WriteValues(StationSettings settings)
    {
        int unit = settings.Display[DisplayChoice.LevelUnit];
        _sheet.Word(Label.Values);
        _sheet.EndLine();
        WriteMainValues(settings);
        WriteValue(Label.FarLevel, Channel.FarLevel, 0, LevelFactors[unit], LevelDecimals[unit], LevelUnits[unit]);
        WritePower(-1);
    }

    private void WriteMainValues(StationSettings settings)
    {
        int unit = settings.Display[DisplayChoice.LevelUnit];
        WriteValue(
            Label.SuctionLevel, Channel.SuctionLevel, 0, LevelFactors[unit], LevelDecimals[unit], LevelUnits[unit]);
        unit = settings.Display[DisplayChoice.PressureUnit];
        WriteValue(
            Label.Pressure, Channel.MainHead, settings.MainGaugeMm, PressureFactors[unit], PressureDecimals[unit],
            PressureUnits[unit]);
        unit = settings.Display[DisplayChoice.FlowUnit];
        WriteValue(Label.Flow, Channel.Flow, 0, FlowFactors[unit], FlowDecimals[unit], FlowUnits[unit]);
    }

    private void WriteValue(Label label, int channel, int zero, int factor, int decimals, string unit)
    {
        var quality = (Quality)Status.Qualities[channel];
        if (quality == Quality.Absent)
        {
            return;
        }

        _sheet.Word(label);
        if (quality == Quality.Good)
        {
            long millionths = (long)(Status.Values[channel] - zero) * factor;
            _sheet.Number((millionths + (millionths < 0 ? -500_000 : 500_000)) / 1_000_000, decimals);
            _sheet.Text(unit);
        }
        else
        {
            _sheet.Word(Label.Failed);
        }

        _sheet.EndLine();
    }

    private void WritePower(int pump)
    {
        int value = BusValue.Of(pump, BusQuantity.Power);
        if (Status.Panel.Qualities[value] == (int)Quality.Good)
        {
            _sheet.Word(Label.Power);
            _sheet.Number((Status.Panel.Values[value] + 50) / 100, 1);
            _sheet.Text(" kW");
            _sheet.EndLine();
        }
    }

    private void WriteLink(Label link)
    {
        _sheet.Word(Label.Link);
        _sheet.EndLine();
        _sheet.Line(link);
        _sheet.Line((Status.Contacts & StationContact.Remote) != 0 ? Label.Remote : Label.Local);
        _sheet.Text("Version " + Limits.FirmwareVersion);
        _sheet.EndLine();
    }

    // A pump's steps between rest and delivery would crowd out everything else.
    private void WriteEvents()
    {
        _sheet.Word(Label.Events);
        _sheet.EndLine();
        bool thisBoot = true;
        for (int back = 0, shown = 0; shown < EventsShown && _station.RecentEvent(back, _event); back++)
        {
            bool step = _event.Kind == EventKind.StepChanged;
            if (!step || (PumpStep)_event.Value is PumpStep.Running or PumpStep.Stopped)
            {
                WriteEvent(thisBoot);
                shown++;
            }

            thisBoot &= _event.Kind != EventKind.Booted;
        }
    }

    private void WriteEvent(bool thisBoot)
    {
        PumpName(_event.Pump);
        if (thisBoot)
        {
            _sheet.Put('-');
            _sheet.Time(Status.UptimeMs > _event.UptimeMs ? Status.UptimeMs - _event.UptimeMs : 0);
        }
        else
        {
            _sheet.Word(Label.BeforeBoot);
        }

        _sheet.EndLine();
        EventKind kind = _event.Kind;
        _sheet.Paragraph(kind == EventKind.StepChanged ? WordBook.Steps + _event.Value : WordBook.Events + (int)kind);
        if (kind is EventKind.ContactActive or EventKind.ContactNormal)
        {
            ContactName(_event.Value);
        }
        else if (kind is EventKind.SensorFailed or EventKind.SensorRestored)
        {
            _sheet.Paragraph(WordBook.Channels + _event.Value);
        }
        else if (_event.Reason != Reason.None)
        {
            _sheet.Paragraph(_event.Reason);
        }

        _sheet.EndPage();
    }

    private void PumpName(int pump)
    {
        if (pump >= 0)
        {
            _sheet.Put('P');
            _sheet.Put('1' + pump);
            _sheet.Put(' ');
        }
    }

    private void ContactName(int point)
    {
        int[] names = _settings!.ContactNames;
        for (int row = 0; row < _contacts.Length && names.Length > 0; row++)
        {
            for (int i = 0; _contacts[row].Point == point && i < DisplayChoice.Columns; i++)
            {
                _sheet.Put(names[row * DisplayChoice.WordsPerName + i / 4] >> 8 * (i % 4));
            }
        }

        _sheet.EndLine();
    }
}
