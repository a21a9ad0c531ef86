using PumpController.Bench.Wording;
using PumpController.Control.Detection;
using PumpController.Control.FaultHandling;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Documents;

/// <summary>Something that alarms or that acts on the pumps, at one station.</summary>
/// <param name="Tags">The instruments that show it. A pump's are written for pump n.</param>
/// <param name="When">Its threshold, where it has one.</param>
internal sealed record Cause(Reason Reason, string Name, string Tags, string When, bool OfOnePump)
{
    /// <summary>Whether it only keeps pumps from starting.</summary>
    public bool HoldsStarts { get; init; }

    public Effect Effect => FaultTable.Effects[(int)Reason];
}

/// <summary>The rows of the firmware's fault table that can arise at a station, with its own thresholds.</summary>
internal sealed class Causes(Subject subject)
{
    private readonly HashSet<string> _tags = [.. new IoList(subject).Points().Select(point => point.Tag)];

    private StationSettings S => subject.Settings;

    private Figures Show => subject.Show;

    public IReadOnlyList<Cause> All() =>
        [.. Enum.GetValues<Reason>().Where(reason => Faults.Bit(reason) != 0).SelectMany(Of)];

    public string EndingOf(Reason fault) =>
        (Faults.Bit(fault) & Faults.OnSiteOnly) != 0 ? subject.Say("Reset at the panel", "Réarmement à l’armoire")
        : FaultEnding.WaitsForReset(fault, S) ? subject.Say("Reset", "Réarmement")
        : FaultEnding.WaitsForRetry(fault, S)
            ? subject.Say($"Retry in {Show.Time(S.RetryMs)}", $"Essai après {Show.Time(S.RetryMs)}")
        : subject.Say("By itself", "De lui-même");

    private IEnumerable<Cause> Of(Reason reason)
    {
        if (reason is Reason.ContactAlarm or Reason.ContactStop or Reason.ContactTrip or Reason.PumpContactStop
            or Reason.PumpContactTrip)
        {
            return subject.Panel.Contacts.Where(named => named.Contact.Fault == reason).GroupBy(named => named.Name)
                .Select(OfContact);
        }

        (string[]? shownBy, string when, bool arises) = Describe(reason);
        string[] tags = [.. (shownBy ?? []).Select(subject.Tag)
            .Where(tag => subject.Pumps.Append(0).Any(pump => _tags.Contains(tag.Replace("n", $"{pump + 1}"))))];
        bool ofPump = (Faults.Bit(reason) & Faults.Pump) != 0;
        bool needsPumps = reason is not (Reason.EmergencyStop or Reason.PowerFailed or Reason.InletValveStuck
            or Reason.SensorFailed or Reason.NoSettings or Reason.StorageFailed or Reason.SettingsRolledBack
            or Reason.CardBusStuck or Reason.LoopBusStuck or Reason.OutputWithheld or Reason.DeviceAlarm);
        return arises && (shownBy is null || tags.Length > 0) && (S.PumpCount > 0 || !needsPumps)
            ? [new Cause(reason, subject.Say(Words.Of(reason)), string.Join(", ", tags), when, ofPump)]
            : [];
    }

    private Cause OfContact(IGrouping<string, NamedContact> named)
    {
        SpareContact contact = named.First().Contact;
        string state = contact.ActiveWhenClosed ? subject.Say("Closed", "Fermé") : subject.Say("Open", "Ouvert");
        return new Cause(contact.Fault, named.Key, string.Join(", ", named.Select(one => Wiring.TagOf(one.Contact))),
            $"{state} {For(contact.DelayMs)}",
            contact.Pump >= 0)
        { HoldsStarts = contact.Action == ContactAction.Hold };
    }

    private string For(int ms) => $"{subject.Say("for", "pendant")} {Show.Time(ms)}";

    private string OfEachGroup(Func<StationSettings, string> value) => string.Join("; ", subject.Groups.Select(group =>
        (subject.Groups.Count() > 1 ? $"{Subject.Names(group.Pumps)} " : "") + value(group.Own)));

    // A fault that lists instruments arises only where one of them is fitted.
    private (string[]? ShownBy, string When, bool Arises) Describe(Reason reason)
    {
        string[] suction = ["LT-001", "PT-001"];
        string[] main = ["PT-002", "FT-001", "FQ-001"];
        string[] pump = ["PT-n01", "IT-n01"];
        string margin = subject.Say("Margin", "Marge");
        bool hasFarTank = subject.Site.FarTank is not null;
        bool seesFarLevel = hasFarTank && S.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed;
        return reason switch
        {
            Reason.EmergencyStop => (["HS-001"], "", true),
            Reason.PowerFailed => (["ES-001"], "", true),
            Reason.SuctionLost => (suction, $"{margin} < 0 {For(S.NpshTripMs)}", true),
            Reason.NpshLow => (suction, $"{margin} < {Show.Level(S.NpshMarginMm)}", true),
            Reason.SuctionLevelLow => ([.. suction, "LSL-001"], $"< {Show.Suction(S.SuctionStopMm + S.FireReserveMm)}",
                subject.Site.Tank.Supply is null),
            Reason.SupplyPressureLow => ([.. suction, "LSL-001"], $"< {Show.Suction(S.SuctionStopMm)}", S.FromSupply),
            Reason.HighDraw => (main, $"> {Show.Flow(S.ZoneHighDrawMlPerS)}", S.ZoneStorageMlPerM > 0),
            Reason.DeliveryPressureLow =>
                (["PT-002"], $"< {Show.MainPressure(S.LowHeadMm)}", S.LowHeadMm != new StationSettings().LowHeadMm),
            Reason.SuctionUnknown => (suction, "", true),
            Reason.Burst or Reason.InstrumentsDisagree => (main, "", subject.IsFitted(Channel.MainHead)),
            Reason.HighPressure => (["PT-002"], $"> {Show.MainPressure(S.HighHeadMm)}", true),
            Reason.OutletShut => ([.. main, .. pump], "", hasFarTank),
            Reason.FarLevelLost => (S.FarSource == FarLevelSource.Probe ? ["LT-002"] : null, "",
                seesFarLevel && S.FarHighFloatMm < 0 && S.FarLostRule == FarLevelLostRule.Stop),
            Reason.FillFailed => (["PT-002"], $"> {Show.Time(1000.0 * S.FillTimeoutS)}", true),
            Reason.ContactorWelded => (["XS-n01", "IT-n01"], "", true),
            Reason.MainDrained => (["PT-002"], "", S.Shaping == Shaping.None),
            Reason.NoPressure => ([.. pump, "FT-001"], "", true),
            Reason.LowFlow => ([.. main, .. pump],
                OfEachGroup(own => $"< {Show.Flow(own.MinFlowMlPerS)} {For(own.MinFlowMs)}"), true),
            Reason.MotorOverload => (["XS-n02"], "", true),
            Reason.MotorFailed => (["XS-n01"], "", true),
            Reason.Overcurrent => (["IT-n01"],
                $"> {MotorDetector.OvercurrentPermille / 10} % {For(MotorDetector.OvercurrentMs)}", true),
            Reason.ValveStuck => (["ZSO-n01", "ZSC-n01", "ZT-n01"], "", true),
            Reason.ReverseFlow => (["FT-001", "PT-n01"], "", true),
            Reason.PumpUnproven => (pump, "", true),
            Reason.SensorFailed => (null, $"< {Show.With(3.6, 1, "mA")}; > {Show.With(21, 0, "mA")}", true),
            Reason.SuctionDisagrees =>
                ([.. suction, "LSL-001"], "", suction.Append("LSL-001").Select(subject.Tag).Count(_tags.Contains) > 1),
            Reason.FarLevelDisagrees => (["LT-002", "LSH-002", "LSL-002"], "", seesFarLevel && S.FarHighFloatMm >= 0),
            Reason.VesselAirLow => (["LT-003"], "", true),
            Reason.ValveSwitchWrong => (["ZT-n01"], "", true),
            Reason.InletValveStuck => (["ZSO-001", "ZSC-001"], "", true),
            Reason.FarLevelLow => (S.FarSource == FarLevelSource.Probe ? ["LT-002"] : null,
                $"< {Show.Level(S.FarLowMm)}", seesFarLevel && S.FarLowMm > 0),
            Reason.StarterDropped => (["XS-n01", "IT-n01"], "", subject.IsFitted(Channel.MotorCurrent)),
            Reason.CompressorNoEffect => (["LT-003"], "", S.HasCompressor),
            Reason.StrokeOffDesign => (["PT-002"], "", S.Shaping != Shaping.None),
            Reason.FarFloatsSilent => (["LSH-002"], "", true),
            Reason.SuctionLevelHigh =>
                (["LT-001", "LSH-001"], $"> {Show.Level(S.SuctionAlarmMm)}", S.SuctionAlarmMm > 0),
            Reason.Spill => (["LT-001", "LSH-001"], $"> {Show.Level(S.SpillMm)}", S.SpillMm > 0),
            Reason.NoPumping => (null, $"> {Show.Time(1000.0 * S.NoPumpingS)}", S.NoPumpingS > 0),
            Reason.EmergencyRun => (["HS-005"], "", true),
            Reason.DeviceAlarm =>
                (null, "", S.BusPoints.Length + S.SpareContacts.Length + S.SpareRelays.Length + S.EmergencyRunMs > 0),
            _ => (null, "", true),
        };
    }
}
