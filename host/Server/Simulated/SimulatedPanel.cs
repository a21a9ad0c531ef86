using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Commissioning;
using PumpController.Simulation;

namespace PumpController.Server.Simulated;

/// <param name="Position">Which of its positions it is in, counted from 0.</param>
internal sealed record SwitchView(string Control, string Label, IReadOnlyList<string> Positions, int Position);

/// <summary>A value that can be set by hand. A reference has none while its sensor is in service.</summary>
internal sealed record KnobView(string Control, string Label, string Unit, double? Value, bool IsReference);

internal sealed record LampView(string Label, bool On);

internal sealed record GaugeView(string Label, string Unit, double Value);

internal sealed record PanelView(
    IReadOnlyList<SwitchView> Switches, IReadOnlyList<KnobView> Knobs, IReadOnlyList<LampView> Lamps,
    IReadOnlyList<GaugeView> Gauges, IReadOnlyList<string>? Screen);

/// <summary>
/// What a person at a simulated station can work and see: its switches, references, relays and gauges.
/// </summary>
internal sealed class SimulatedPanel
{
    private const double HandwheelS = 30;

    private readonly VirtualStation _station;
    private readonly Plant _plant;
    private readonly StationSettings _settings;
    private readonly SimulatedTechnician _hands;
    private readonly List<Switch> _switches = [];
    private readonly List<Knob> _knobs = [];

    public SimulatedPanel(VirtualStation station, StationSettings settings, SimulatedTechnician hands,
        bool hasHandwheels, SharedWater water)
    {
        (_station, _plant, _settings, _hands) = (station, station.Plant, settings, hands);
        AddStationSwitches();
        AddPanelPoints();
        AddTanks(water);
        AddReferences();
        for (int pump = 0; pump < _plant.Pumps.Count; pump++)
        {
            AddPump(pump, hasHandwheels);
        }
    }

    public PanelView View(Language language) => new(
        [.. _switches.Select(one => new SwitchView(
            one.Control, one.Label.Text(language), [.. one.Positions.Select(name => name.Text(language))], one.Get()))],
        [.. _knobs.Select(one =>
            new KnobView(one.Control, one.Label.Text(language), one.Unit, one.Get(), one.Release is not null))],
        [.. Lamps().Select(lamp => new LampView(lamp.Label.Text(language), lamp.On))],
        [.. _plant.Pumps.Select((unit, pump) => new GaugeView(
            language.Say($"{Words.PumpName(pump)} test gauge", $"Manomètre d’essai de {Words.PumpName(pump)}"), "m",
            unit.Pump.DischargeHeadM - Loop.DatumM(_plant.Site, Channel.MainHead)))],
        _station.Screen);

    /// <summary>Turns a switch to a position, or sets a knob. No value puts a sensor back in service.</summary>
    public bool TryWork(string control, double? value)
    {
        Switch? turned = _switches.Find(one => one.Control == control);
        Knob? knob = _knobs.Find(one => one.Control == control);
        Action? work = value switch
        {
            null => knob?.Release,
            >= 0 and double position when position < turned?.Positions.Length && double.IsInteger(position) =>
                () => turned.Set((int)position),
            double number when number >= knob?.Least && number <= knob.Most => () => knob.Set(number),
            _ => null,
        };
        work?.Invoke();
        return work is not null;
    }

    private static Question Order(Topic topic, int index = -1, double value = 0) =>
        new(topic, Expected.Done, Phrases.Nothing) { Index = index, Value = value, OverS = HandwheelS };

    private void AddStationSwitches()
    {
        AddToggle("remote", new("Selector", "Sélecteur"), new("Local", "Local"), new("Remote", "Distant"),
            () => _plant.Remote, on => _plant.Remote = on);
        AddToggle("key", new("Key", "Clé"), new("Out", "Retirée"), new("Commissioning", "Mise en service"),
            () => _plant.CommissioningKey, on => _plant.CommissioningKey = on);
        AddToggle("emergency_stop", new("Emergency stop", "Arrêt d’urgence"),
            new("Released", "Libre"), new("Pressed", "Enfoncé"),
            () => _plant.EmergencyStop, on => _plant.EmergencyStop = on);
        _switches.Add(new("reset", new("Reset button", "Bouton de réarmement"), [new("Press", "Appuyer")],
            () => _plant.ResetPressed ? 0 : -1, _ => _hands.Act(Order(Topic.PressReset))));
        AddToggle("fuse", new("Fuse of the phase-failure relay", "Fusible du relais de phase"),
            new("In", "En place"), new("Out", "Retiré"),
            () => !_plant.PowerOn, on => _plant.PowerOn = !on);
        if (_settings.Interlock == InterlockSource.Contact)
        {
            AddToggle("permission", new("Next station's permission", "Autorisation de la station suivante"),
                new("Given", "Donnée"), new("Withdrawn", "Retirée"),
                () => !_plant.DownstreamReady, on => _plant.DownstreamReady = !on);
        }

        AddFloat("suction_float", _settings.SuctionFloatMm, StationContact.SuctionAboveFloat,
            new("Suction low float", "Flotteur bas d’aspiration"));
        AddFloat("well_float", _settings.HighFloatMm, StationContact.WellBelowHighFloat,
            new("Wet well high float", "Flotteur haut du poste"));
        AddFloat("high_float", _settings.FarHighFloatMm, StationContact.FarBelowHighFloat,
            new("Far tank high float", "Flotteur haut du réservoir d’arrivée"));
        AddFloat("low_float", _settings.FarLowFloatMm, StationContact.FarBelowLowFloat,
            new("Far tank low float", "Flotteur bas du réservoir d’arrivée"));
    }

    private void AddPanelPoints()
    {
        const int PressScans = 3;
        PlantPanel panel = _plant.Panel;
        if (_settings.Display.Length > 0)
        {
            _switches.Add(new("display", new("Display", "Afficheur"), [new("Next page", "Page suivante")],
                () => -1, _ => panel.ButtonScans = PressScans));
        }

        if (_settings.EmergencyRunMs > 0)
        {
            AddToggle("emergency_key", new("Emergency key", "Clé de secours"),
                new("Out", "Retirée"), new("Turned", "Tournée"), () =>
                    panel.EmergencyKey, on => panel.EmergencyKey = on);
        }

        foreach ((string name, SpareContact contact) in _plant.Site.Control.Panel.Contacts)
        {
            string label = Words.OfPump(contact.Pump, name);
            AddToggle($"contact_{contact.Point}", new(label, label), new("Normal", "Au repos"), new("Active", "Actif"),
                () => (panel.Worked >> contact.Point & 1) != 0, on => panel.Work(contact.Point, on));
        }

        if (_settings.BusPoints.Length > 0)
        {
            AddToggle("modbus", new("Modbus line", "Ligne Modbus"), new("Whole", "Intacte"), new("Cut", "Coupée"),
                () => panel.BusCut, on => panel.BusCut = on);
        }
    }

    private void AddFloat(string control, int hungAtMm, int bit, Phrase label)
    {
        if (hungAtMm >= 0)
        {
            AddToggle(control, label, new("Free", "Libre"), new("Tipped", "Basculé"),
                () => (_hands.TippedFloats & bit) != 0,
                on => _hands.TippedFloats = _hands.TippedFloats & ~bit | (on ? bit : 0));
        }
    }

    private void AddToggle(string control, Phrase label, Phrase off, Phrase on, Func<bool> get, Action<bool> set) =>
        _switches.Add(new(control, label, [off, on], () => get() ? 1 : 0, position => set(position == 1)));

    private void AddPump(int pump, bool hasHandwheel)
    {
        (PumpUnit unit, string name) = (_plant.Pumps[pump], Words.PumpName(pump));
        Selector[] positions = [Selector.Hand, Selector.Off, Selector.Auto];
        _switches.Add(new($"{name}_selector", new($"{name} selector", $"Sélecteur de {name}"),
            [new("Hand", "Manuel"), new("Off", "Arrêt"), new("Auto", "Auto")],
            () => Array.IndexOf(positions, unit.Selector), position => unit.Selector = positions[position]));
        AddToggle($"{name}_overload", new($"{name} overload relay", $"Relais thermique de {name}"),
            new("Set", "Armé"), new("Tripped", "Déclenché"),
            () => unit.OverloadTripped, on => unit.OverloadTripped = on);
        if (hasHandwheel)
        {
            _knobs.Add(new($"{name}_valve",
                new($"Flow through {name}'s isolating valve", $"Débit de la vanne d’isolement de {name}"),
                "%", 0, 100, () => 100 * _hands.HandValveShare(pump),
                percent => _hands.Act(Order(Topic.HandValve, pump, percent / 100))));
        }
    }

    private void AddTanks(SharedWater water)
    {
        void Add(string control, Design.Systems.Tank tank, Action<double> moveHold) => _knobs.Add(new(
            control, tank.Supply is null
                ? new($"Water in {tank.Name}", $"Eau dans {tank.Name}")
                : new($"Pressure in {tank.Name}", $"Pression dans {tank.Name}"), "m", 0, tank.DepthM,
            () => water.Tank(tank.Name).LevelM,
            levelM =>
            {
                _hands.LeaveTanks();
                moveHold(water.Tank(tank.Name).LevelM = levelM);
            }));

        Add("tank", _plant.Site.Tank, levelM => _plant.HeldLevelM = _plant.HeldLevelM is null ? null : levelM);
        if (_plant.Site.FarTank is { IsOutfall: false } far)
        {
            Add("far_tank", far, levelM => _plant.HeldFarLevelM = _plant.HeldFarLevelM is null ? null : levelM);
        }

        if (_plant.Site.Zone is { } zone)
        {
            const double RampS = 10;
            _knobs.Add(new("demand", new("Demand of the zone", "Demande de la zone"), "l/s", 0, 4000 * zone.MeanM3PerS,
                () => 1000 * _plant.Demand!.Goal * zone.MeanM3PerS,
                litresPerS => _plant.Demand!.RampTo(litresPerS / 1000 / zone.MeanM3PerS, RampS)));
        }
    }

    private void AddReferences()
    {
        const double LargestReference = 1e5;
        IEnumerable<int> calibrated = Enumerable.Range(0, Channel.Count)
            .Where(channel => Loop.Kind(channel) != Channel.ValvePosition && _plant.Loops.IsFitted(channel));
        foreach (int channel in calibrated)
        {
            _knobs.Add(new(
                $"reference_{channel}", Words.OfChannel(channel), Loop.Shown(channel).Unit,
                -LargestReference, LargestReference,
                () => _hands.Applied is { } applied && applied.Channel == channel ? applied.Shown : null,
                value => _hands.Act(Order(Topic.Reference, channel, value)),
                Release: () => _hands.Act(Order(Topic.Restore, channel))));
        }
    }

    private IEnumerable<(Phrase Label, bool On)> Lamps()
    {
        bool IsOn(int relay) => (_station.Outputs.Relays & relay) != 0;
        if (_plant.Pumps.Count > 0)
        {
            bool supplied = _plant.PowerOn && !_plant.EmergencyStop;
            yield return (new("Line contactor", "Contacteur de ligne"), supplied && IsOn(StationRelay.LineContactor));
            yield return (new("Main full of water", "Conduite pleine d’eau"), _plant.Main.FilledFraction >= 1);
        }

        yield return (new("Healthy relay", "Relais de bon fonctionnement"), IsOn(StationRelay.Healthy));
        yield return (new("Accepting relay", "Relais d’acceptation"), IsOn(StationRelay.Accepting));
        foreach ((string name, SpareRelay relay) in _plant.Site.Control.Panel.Relays)
        {
            yield return (new(name, name), IsOn(relay.Bit));
        }

        if (_settings.HasCompressor)
        {
            yield return (new("Compressor relay", "Relais du compresseur"), IsOn(StationRelay.Compressor));
        }

        foreach ((int pump, PumpUnit unit) in _plant.Pumps.Index())
        {
            string name = Words.PumpName(pump);
            yield return (new($"{name} turns with its arrow", $"{name} tourne selon sa flèche"), unit.Energised);
        }
    }

    private sealed record Switch(string Control, Phrase Label, Phrase[] Positions, Func<int> Get, Action<int> Set);

    private sealed record Knob(
        string Control, Phrase Label, string Unit, double Least, double Most, Func<double?> Get, Action<double> Set,
        Action? Release = null);
}
