using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// What a scenario does with the emergency key, the spare points and the Modbus line, and sees of them.
/// </summary>
internal static class PanelWork
{
    // A contact is read twice before it counts.
    private const double DebounceS = 0.5;

    public static bool NamesAPoint(ScenarioStep step) =>
        step.Do is Act.WorkContact || step.Sought is Sign.RelayOn or Sign.RelayOff;

    public static Need? Lacks(StationSite site, ScenarioStep step) => step switch
    {
        { Do: Act.TurnEmergencyKey or Act.ReturnEmergencyKey } when site.Control.Panel.EmergencyRunS == 0 =>
            Need.EmergencyKey,
        { Do: Act.WorkContact } when Contacts(site, step).Count == 0 => Need.SparePoint,
        { Sought: Sign.RelayOn or Sign.RelayOff } when Relay(site, step) is null => Need.SparePoint,
        { Do: Act.CutBus or Act.RestoreBus } or { Sought: Sign.BusRead } when site.Control.Panel.Bus is null =>
            Need.Modbus,
        _ => null,
    };

    public static void Do(BenchRun run, ScenarioStep step)
    {
        Simulation.PlantPanel panel = run.Plant.Panel;
        switch (step.Do)
        {
            case Act.TurnEmergencyKey or Act.ReturnEmergencyKey:
                panel.EmergencyKey = step.Do == Act.TurnEmergencyKey;
                break;
            case Act.WorkContact:
                List<SpareContact> named = Contacts(run.Plan.Site, step);
                SpareContact contact = named.Count == 1 ? named[0] : named.First(one => one.Pump == run.PumpOf(step));
                panel.Work(contact.Point, active: true);
                run.Pass(contact.DelayMs / 1000.0);
                break;
            case Act.ReleaseContacts:
                panel.Worked = 0;
                break;
            default:
                panel.BusCut = step.Do == Act.CutBus;
                break;
        }

        run.Pass(DebounceS);
    }

    public static bool Shows(BenchRun run, Sign sign, ScenarioStep step) => sign == Sign.BusRead
        ? run.Heard && run.Plant.Panel.Points.All(point => run.Status.Panel.Qualities[point.Value] == (int)Quality.Good)
        : (run.Station.Outputs.Relays & Relay(run.Plan.Site, step)!.Bit) != 0 == (sign == Sign.RelayOn);

    // Those of that name. Or else, by a word such as stop or pump_trip, the station's first that does so, or
    // each pump's.
    private static List<SpareContact> Contacts(StationSite site, ScenarioStep step)
    {
        IReadOnlyList<NamedContact> all = site.Control.Panel.Contacts;
        List<SpareContact> named =
            [.. all.Where(one => NameComparer.Same(one.Name, step.Point)).Select(one => one.Contact)];
        List<SpareContact> alike = [.. all.Select(one => one.Contact)
            .Where(contact => (contact.Pump < 0 ? "" : "pump_") + Vocabulary.Word(contact.Action) == step.Point)
            .DistinctBy(contact => contact.Pump)];
        bool whole = alike is [{ Pump: < 0 }] || alike.Count == site.PumpCount;
        return named.Count > 0 ? named : whole ? alike : [];
    }

    private static SpareRelay? Relay(StationSite site, ScenarioStep step)
    {
        IReadOnlyList<NamedRelay> all = site.Control.Panel.Relays;
        return (all.FirstOrDefault(one => NameComparer.Same(one.Name, step.Point))
            ?? all.FirstOrDefault(one => one.Relay.Pump < 0 && Vocabulary.Word(one.Relay.Source) == step.Point))?.Relay;
    }
}
