using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Benchmarks.Bench;

/// <summary>
/// Tells one run in order of time: its steps, the journal, and at its end the true and the measured values.
/// </summary>
internal sealed class Story(double lastS, double everyS)
{
    private readonly List<(double TimeS, bool IsValues, string Text)> _lines = [];
    private BenchRun? _run;
    private string _where = "";
    private int _events;
    private bool _exempt;

    public void Watch(BenchRun run)
    {
        if (run != _run)
        {
            (_run, _events, _exempt) = (run, 0, false);
            _lines.Clear();
            Add($"plant: {run.Drawn?.ToString() ?? "as designed"}");
        }

        if (run.Where != _where)
        {
            Add($"== {_where = run.Where}");
        }

        if (run.Rules.Band.Exempt != _exempt)
        {
            Add((_exempt = !_exempt) ? "-- exempt from the band" : "-- judged again");
        }

        AddEvents();
        if (run.Station.Scans % Math.Max(1, Math.Round(everyS / Plant.ScanS)) == 0)
        {
            _lines.Add((run.Plant.TimeS, true, Values(run)));
        }
    }

    public void Print(ScenarioResult result)
    {
        double endS = _lines.Count == 0 ? 0 : _lines[^1].TimeS;
        foreach ((double timeS, _, string text) in _lines.Where(line => !line.IsValues || line.TimeS >= endS - lastS))
        {
            Console.WriteLine($"{timeS,8:0.0} {text}");
        }

        Console.WriteLine("Values are true/measured: heads and levels in m, flows in l/s, the rest in thousandths.");
        Console.WriteLine($"{result.Outcome}: {result.Message}");
    }

    private static string Values(BenchRun run)
    {
        Transmitters loops = run.Plant.Loops;
        string Pair(string name, int channel, double scale = 1000) => loops.IsFitted(channel)
            ? $" {name} {loops.TrueValue(channel) / scale:0.##}/{loops.ShownValue(channel) / scale:0.##}"
            : "";
        string Pump(PumpUnit unit, int index)
        {
            int offset = index * Channel.PerPump;
            return !unit.Energised && unit.Pump.FlowM3PerS == 0 ? ""
                : $" | P{index + 1} speed {unit.Pump.Speed:0.00} flow {unit.Pump.FlowM3PerS * 1000:0.#}"
                    + $" npsh {unit.NpshMarginM:0.00}"
                + Pair("head", Channel.PumpHead + offset) + Pair("current", Channel.MotorCurrent + offset, 1)
                + Pair("valve", Channel.ValvePosition + offset, Limits.FullTravel / 1000.0);
        }

        return $"   {run.Plant.HeadM:0.00} in [{run.Rules.Band.LowM:0.0}, {run.Rules.Band.HighM:0.0}]"
            + Pair("main", Channel.MainHead) + Pair("flow", Channel.Flow) + Pair("level", Channel.SuctionLevel)
            + Pair("suction", Channel.SuctionHead) + Pair("far", Channel.FarLevel) + Pair("air", Channel.VesselAir, 1)
            + string.Concat(run.Plant.Pumps.Select(Pump));
    }

    private void AddEvents()
    {
        for (; _events < _run!.Events.Count; _events++)
        {
            Add(Words.Describe(_run.Events[_events], Language.English));
        }
    }

    private void Add(string text) => _lines.Add((_run!.Plant.TimeS, false, text));
}
