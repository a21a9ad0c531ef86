using PumpController.Protocol;

namespace PumpController.Bench.Wording;

public static partial class Words
{
    internal static Phrase Of(ContactAction action) => action switch
    {
        ContactAction.Alarm => new("Alarm", "Alarme"),
        ContactAction.Hold => new("Holds off starts", "Interdit le démarrage"),
        ContactAction.Stop => new("Stops in order", "Arrêt en douceur"),
        _ => new("Trips", "Déclenche"),
    };

    internal static Phrase Of(RelaySource source) => source switch
    {
        RelaySource.Pumping => new("On while pumping", "Excité pendant le pompage"),
        RelaySource.Alarm => new("On with any alarm or fault", "Excité sur toute alarme ou tout défaut"),
        _ => new("On with a fault that stops a pump", "Excité sur un défaut qui arrête une pompe"),
    };

    internal static Phrase Of(BusQuantity quantity) => quantity switch
    {
        BusQuantity.Flow => new("Metered flow", "Débit mesuré"),
        BusQuantity.Total => new("Flow meter's total", "Totalisateur du débitmètre"),
        BusQuantity.Power => new("Power", "Puissance"),
        BusQuantity.Energy => new("Energy", "Énergie"),
        BusQuantity.Current => new("Current", "Intensité"),
        _ => new("Drive's fault", "Défaut du variateur"),
    };

    internal static Phrase OfBusValue(int value)
    {
        Phrase quantity = Of(BusValue.QuantityOf(value));
        int pump = BusValue.PumpOf(value);
        return new(OfPump(pump, quantity.English), OfPump(pump, quantity.French));
    }

    /// <summary>The unit that people read a quantity in, and the station's whole numbers in one of it.</summary>
    internal static (string Unit, double PerUnit) UnitOf(BusQuantity quantity) => quantity switch
    {
        BusQuantity.Flow => ("l/s", 1000),
        BusQuantity.Total => ("m³", 1000),
        BusQuantity.Power => ("kW", 1000),
        BusQuantity.Energy => ("kWh", 1000),
        BusQuantity.Current => ("A", 1000),
        _ => ("", 1),
    };

    /// <summary>A name, after its pump's if it has one.</summary>
    internal static string OfPump(int pump, string name) => pump < 0 ? name : $"{PumpName(pump)} · {name}";
}
