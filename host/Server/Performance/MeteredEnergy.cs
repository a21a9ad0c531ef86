using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Performance;

/// <summary>The energy that meters show. A meter on the whole station goes before those of the pumps.</summary>
internal sealed class MeteredEnergy
{
    private const double WhJ = 3600;

    // A count comes at least this often, and no station that one controller runs draws this much.
    private const double ReportS = 60;
    private const double MostW = 1e7;

    private readonly long?[] _countsWh = new long?[1 + Limits.MaxPumps];

    /// <summary>The part of the energy last taken that was estimated.</summary>
    public double EstimatedJ { get; private set; }

    /// <summary>
    /// The energy since the last call: by the meters' counts, else by their power, else as estimated.
    /// </summary>
    /// <param name="estimateW">The power of a pump, by its index, where nothing meters it.</param>
    public double TakeJ(StationStatus status, double stepS, Func<int, double> estimateW)
    {
        double? Metered(int pump)
        {
            long? countWh = status.Metered(BusValue.Of(pump, BusQuantity.Energy));
            long? riseWh = countWh - _countsWh[pump + 1];
            _countsWh[pump + 1] = countWh;

            // A count that falls or leaps has been set, or its meter replaced.
            bool credible = riseWh >= 0 && riseWh * WhJ <= MostW * (stepS + ReportS);
            return credible ? riseWh * WhJ : status.Metered(BusValue.Of(pump, BusQuantity.Power)) * stepS;
        }

        double?[] ofPumpsJ = [.. Enumerable.Range(0, status.PumpCount).Select(Metered)];
        double? ofStationJ = Metered(-1);
        EstimatedJ = ofStationJ is not null ? 0
            : ofPumpsJ.Select((meteredJ, pump) => meteredJ is null ? estimateW(pump) * stepS : 0).Sum();
        return Math.Max(0, ofStationJ ?? ofPumpsJ.Sum().GetValueOrDefault() + EstimatedJ);
    }

    /// <summary>After a break in the record, what was counted meanwhile belongs to no hour that is known.</summary>
    public void Forget() => Array.Clear(_countsWh);
}
