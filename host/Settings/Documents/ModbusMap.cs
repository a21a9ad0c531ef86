using PumpController.Bench.Wording;
using PumpController.Drivers.Modbus;

namespace PumpController.Bench.Documents;

/// <summary>One value of the station's Modbus TCP map.</summary>
/// <param name="Address">Its first register; for a pump's, from the start of that pump's block.</param>
internal sealed record MapEntry(int Address, Phrase Meaning, string Unit);

/// <summary>What each register of the firmware's map means to people.</summary>
internal static class ModbusMap
{
    private static readonly Phrase FaultsHigh =
        new("Faults and alarms 32 to 63, a bit each", "Défauts et alarmes 32 à 63, un bit chacun");

    private static readonly Phrase FaultsLow =
        new("Faults and alarms 0 to 31, a bit each", "Défauts et alarmes 0 à 31, un bit chacun");

    private static readonly Phrase Power = new("Metered power", "Puissance mesurée");
    private static readonly Phrase Energy = new("Metered energy", "Énergie mesurée");
    private static readonly Phrase Current = new("Metered current", "Intensité mesurée");

    public static IEnumerable<MapEntry> OfStation => Enum.GetValues<StationRegister>().Select(Of);

    public static IEnumerable<MapEntry> OfPump => Enum.GetValues<PumpRegister>().Select(Of);

    public static int BlockOf(int pump) => (pump + 1) * StationMap.BlockRegisters;

    private static MapEntry Of(StationRegister register)
    {
        MapEntry Is(string english, string french, string unit = "") => new((int)register, new(english, french), unit);
        return register switch
        {
            StationRegister.MapVersion =>
                Is($"The map's version: {StationMap.Version}", $"Version de la table : {StationMap.Version}"),
            StationRegister.Heartbeat =>
                Is("Heartbeat: time since the boot", "Battement : temps depuis le démarrage", "s"),
            StationRegister.Healthy => Is("1 with no fault or alarm", "1 sans défaut ni alarme"),
            StationRegister.FirstCause => Is("First cause, as a reason", "Cause première, par son numéro"),
            StationRegister.FaultsHigh => new((int)register, FaultsHigh, ""),
            StationRegister.FaultsLow => new((int)register, FaultsLow, ""),
            StationRegister.SuctionLevel => Is("Suction level", "Niveau d’aspiration", "mm"),
            StationRegister.MainPressure => Is("Pressure in the main", "Pression dans la conduite", "mbar"),
            StationRegister.Flow => Is("Flow", "Débit", "ml/s"),
            StationRegister.FarLevel => Is("Far tank level", "Niveau du réservoir d’arrivée", "mm"),
            StationRegister.NpshMargin => Is("NPSH margin", "Marge de NPSH", "mm"),
            StationRegister.VesselAir => Is("Air in the vessel", "Air du ballon", "‰"),
            StationRegister.Volume => Is("Volume pumped", "Volume pompé", "m³"),
            StationRegister.PumpCount => Is("Pumps installed", "Pompes installées"),
            StationRegister.PumpsWanted => Is("Pumps called for", "Pompes demandées"),
            StationRegister.Remote => Is("1 at Remote, 0 at Local", "1 en Distant, 0 en Local"),
            StationRegister.LockoutLeft =>
                Is("Surge lock-out left, at most", "Attente anti-bélier restante, au plus", "s"),
            StationRegister.EmergencyLeft => Is("Emergency run left", "Marche de secours restante", "s"),
            StationRegister.ActiveContacts => Is(
                "Active spare contacts: bits 0 to 5 the station's, then two for each pump",
                "Contacts libres actifs : bits 0 à 5 pour la station, puis deux par pompe"),
            StationRegister.SettingsHash => Is("Hash of the settings", "Empreinte des réglages"),
            StationRegister.Power => new((int)register, Power, "W"),
            StationRegister.Energy => new((int)register, Energy, "kWh"),
            StationRegister.Current => new((int)register, Current, "mA"),
            StationRegister.MeterFlow => Is("Flow read over Modbus", "Débit lu par Modbus", "ml/s"),
            StationRegister.MeterTotal => Is("Flow meter's total", "Totalisateur du débitmètre", "m³"),
            _ => throw new ArgumentOutOfRangeException(nameof(register)),
        };
    }

    private static MapEntry Of(PumpRegister register)
    {
        MapEntry Is(string english, string french, string unit = "") => new((int)register, new(english, french), unit);
        return register switch
        {
            PumpRegister.Running => Is("1 while its starter reports it running", "1 si son démarreur la dit en marche"),
            PumpRegister.Step => Is("Step", "Étape"),
            PumpRegister.Mode => Is("Mode", "Mode"),
            PumpRegister.Reason => Is("Why it runs or waits, as a reason", "Cause de sa marche ou de son attente"),
            PumpRegister.FaultsHigh => new((int)register, FaultsHigh, ""),
            PumpRegister.FaultsLow => new((int)register, FaultsLow, ""),
            PumpRegister.Flow => Is("Flow, estimated", "Débit estimé", "ml/s"),
            PumpRegister.Speed => Is("Speed asked for, of rated", "Vitesse demandée, sur la nominale", "‰"),
            PumpRegister.Valve => Is("Valve's opening", "Ouverture de la vanne", "‰"),
            PumpRegister.Load => Is("Motor current, of rated", "Intensité, sur la nominale", "‰"),
            PumpRegister.RunTime => Is("Time run", "Temps de marche", "s"),
            PumpRegister.Starts => Is("Starts", "Démarrages"),
            PumpRegister.Power => new((int)register, Power, "W"),
            PumpRegister.Energy => new((int)register, Energy, "kWh"),
            PumpRegister.Current => new((int)register, Current, "mA"),
            PumpRegister.DriveFault => Is("Drive's fault bits, or 0", "Bits de défaut du variateur, ou 0"),
            _ => throw new ArgumentOutOfRangeException(nameof(register)),
        };
    }
}
