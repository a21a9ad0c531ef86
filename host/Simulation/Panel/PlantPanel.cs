using PumpController.Bench;
using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>The plant's end of the emergency key, the display's button, the spare contacts and the meters.</summary>
internal sealed class PlantPanel(StationSettings installed)
{
    private const double MotorEfficiency = 0.93;
    private const double UsualVolts = 400;
    private const double UsualPowerFactor = 0.85;

    private readonly SpareContact[] _contacts = SpareContact.In(installed);
    private readonly double[] _energyWh = new double[Limits.MaxPumps];
    private double _totalL;

    /// <summary>The devices are set up as the settings ask.</summary>
    public IReadOnlyList<BusPoint> Points { get; } = BusPoint.In(installed);

    public bool EmergencyKey { get; set; }

    /// <summary>The scans for which the display's button is still held.</summary>
    public int ButtonScans { get; set; }

    /// <summary>A bit for each spare contact that is out of its normal state, by its point.</summary>
    public int Worked { get; set; }

    public bool BusCut { get; set; }

    public void Work(int point, bool active) => Worked = Worked & ~(1 << point) | (active ? 1 << point : 0);

    /// <summary>Opens or closes a contact. Returns false if it is none of the panel's.</summary>
    public bool TrySet(int pump, int bit, bool closed)
    {
        if (Array.Find(_contacts, contact => contact.Pump == pump && contact.Bit == bit) is { } spare)
        {
            Work(spare.Point, closed == spare.ActiveWhenClosed);
            return true;
        }

        bool isKey = pump < 0 && bit == StationContact.EmergencyKey;
        EmergencyKey = isKey ? closed : EmergencyKey;
        return isKey;
    }

    /// <summary>Whether a contact is worked that is there to trip that pump.</summary>
    public bool Trips(int pump) => _contacts.Any(contact =>
        contact.Action == ContactAction.Trip && IsWorked(contact) && (contact.Pump < 0 || contact.Pump == pump));

    public void Read(StationInputs inputs)
    {
        inputs.Contacts |= (EmergencyKey ? StationContact.EmergencyKey : 0)
            | (ButtonScans > 0 ? StationContact.DisplayButton : 0);
        foreach (SpareContact contact in _contacts)
        {
            int closed = IsWorked(contact) == contact.ActiveWhenClosed ? contact.Bit : 0;
            (contact.Pump < 0 ? ref inputs.Contacts : ref inputs.PumpContacts[contact.Pump]) |= closed;
        }
    }

    public void Advance(Plant plant)
    {
        ButtonScans = Math.Max(0, ButtonScans - 1);
        for (int pump = 0; Points.Count > 0 && pump < plant.Pumps.Count; pump++)
        {
            _energyWh[pump] += PowerW(plant.Pumps[pump]) * Plant.ScanS / 3600;
            _totalL += Math.Max(0, plant.Pumps[pump].Pump.FlowM3PerS) * 1000 * Plant.ScanS;
        }
    }

    /// <summary>What a device measures, in the station's unit for it.</summary>
    public double Measure(Plant plant, BusPoint point)
    {
        int owner = BusValue.PumpOf(point.Value);
        IEnumerable<int> pumps = owner < 0 ? Enumerable.Range(0, plant.Pumps.Count) : [owner];
        double powerW = pumps.Sum(pump => PowerW(plant.Pumps[pump]));
        return BusValue.QuantityOf(point.Value) switch
        {
            BusQuantity.Flow => plant.Header!.PumpedFlowM3PerS * 1e6,
            BusQuantity.Total => _totalL,
            BusQuantity.Power => powerW,
            BusQuantity.Energy => pumps.Sum(pump => _energyWh[pump]),
            BusQuantity.Current => 1000 * powerW / (Math.Sqrt(3) * UsualVolts * UsualPowerFactor),
            _ => plant.Pumps[owner].OverloadTripped ? (uint)(point.Operand & -point.Operand) : 0,
        };
    }

    private static double PowerW(PumpUnit unit) =>
        unit.Energised ? unit.LoadFactor * Math.Max(0, unit.Pump.ShaftPowerW) / MotorEfficiency : 0;

    private bool IsWorked(SpareContact contact) => (Worked >> contact.Point & 1) != 0;
}
