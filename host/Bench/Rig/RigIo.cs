using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench.Rig;

/// <summary>Puts a plant's signals on the rig's modules, and reads the controller's outputs back. Disposing of it zeroes every output.</summary>
internal sealed class RigIo : IDisposable
{
    private const int PulseSmoothingScans = 5;

    private readonly RigFile _file;
    private readonly Dictionary<RigLine, ModbusLine> _lines;
    private readonly Dictionary<RigSignal, ushort> _timersMs = [];
    private int? _flowPulses;
    private double _flowHz;

    public RigIo(RigFile file)
    {
        _file = file;

        // A repeat is of use only if it can still end within the latency that a run allows.
        double timeoutS = file.Retries == 0
            ? Math.Max(0.5, file.MaxLatencyS)
            : file.MaxLatencyS / (2 * file.Retries + 2);
        int timeoutMs = Math.Max(1, (int)(1000 * timeoutS));
        _lines = file.Modules.Select(module => module.Line).Distinct().ToDictionary(
            line => line, line => new ModbusLine(line, timeoutMs, file.Retries));
    }

    public StationOutputs Outputs { get; } = new();

    /// <summary>How long each valve was driven between the last two readings: positive to open.</summary>
    public double[] ValveDrivenS { get; } = new double[ValveTimes.Inlet + 1];

    public void Write(StationInputs inputs, bool controllerPowered)
    {
        // A pulse generator takes a frequency, which whole pulses a scan give only on average. A new run's plant counts from zero again.
        int pulses = Math.Max(0, unchecked(inputs.FlowPulses - (_flowPulses ?? inputs.FlowPulses)));
        _flowHz += (pulses / Plant.ScanS - _flowHz) / PulseSmoothingScans;
        _flowPulses = inputs.FlowPulses;
        foreach (RigModule module in _file.Modules)
        {
            foreach (byte[] request in WriteRequests(module, inputs, controllerPowered, _flowHz))
            {
                Ask(module, request);
            }
        }
    }

    public void Read()
    {
        Outputs.Relays = 0;
        Array.Clear(Outputs.PumpRelays);
        Array.Clear(ValveDrivenS);
        foreach (RigModule module in _file.Modules)
        {
            if (module.Relays is { } relays)
            {
                bool[] closed = ModbusFrames.Bits(Ask(module, ModbusFrames.ReadBitsRequest(relays.First, relays.Signals.Count)), relays.Signals.Count);
                foreach (RigSignal relay in relays.Signals.Where((_, i) => closed[i]))
                {
                    (relay.Pump < 0 ? ref Outputs.Relays : ref Outputs.PumpRelays[relay.Pump]) |= relay.Code;
                }
            }

            foreach ((RigSignal speed, ushort count) in ReadWords(module, module.Speeds, 1))
            {
                Outputs.Speeds[speed.Pump] = (int)Math.Min(Limits.FullTravel, count * Limits.FullTravel / module.Speeds!.Scale);
            }

            foreach ((RigSignal relay, ushort countMs) in ReadWords(module, module.PulseTimers, (int)(module.PulseTimers?.Scale ?? 1)))
            {
                bool opens = relay.Code == (relay.Pump < 0 ? StationRelay.InletOpen : PumpRelay.ValveOpen);
                int onMs = unchecked((ushort)(countMs - _timersMs.GetValueOrDefault(relay, countMs)));
                ValveDrivenS[relay.Pump < 0 ? ValveTimes.Inlet : relay.Pump] += (opens ? onMs : -onMs) / 1000.0;
                _timersMs[relay] = countMs;
            }
        }
    }

    /// <summary>Zero opens every contact and loop, which the controller reads as an emergency stop, and takes its power away.</summary>
    public void Dispose()
    {
        var zeros = _file.Modules.SelectMany(module => WriteRequests(module, new StationInputs(), false, 0), ValueTuple.Create);
        foreach ((RigModule module, byte[] request) in zeros)
        {
            try
            {
                Ask(module, request);
            }
            catch (RigException)
            {
                // A block that cannot be reached must not keep the others from being zeroed. Its module's own time-out is all that is left.
            }
        }

        _lines.Values.ToList().ForEach(line => line.Dispose());
    }

    private static ushort Count(double value) => (ushort)Math.Clamp(Math.Round(value), 0, ushort.MaxValue);

    private static IEnumerable<byte[]> WriteRequests(RigModule module, StationInputs inputs, bool controllerPowered, double flowHz)
    {
        if (module.Contacts is { } contacts)
        {
            bool IsClosed(RigSignal contact) => contact == RigSignals.ControllerPower
                ? controllerPowered
                : ((contact.Pump < 0 ? inputs.Contacts : inputs.PumpContacts[contact.Pump]) & contact.Code) != 0;
            yield return ModbusFrames.WriteBitsRequest(contacts.First, [.. contacts.Signals.Select(IsClosed)]);
        }

        if (module.Currents is { } currents)
        {
            ushort Current(RigSignal loop) => Count(loop == RigSignals.Unused ? 0 : inputs.LoopsMicroA[loop.Code] * currents.Scale / 1000);
            yield return ModbusFrames.WriteWordsRequest(currents.First, [.. currents.Signals.Select(Current)]);
        }

        if (module.FlowPulses is { } pulses)
        {
            yield return ModbusFrames.WriteWordsRequest(pulses.First, [Count(flowHz * pulses.Scale)]);
        }
    }

    // Of a counter with two registers, the low one is enough.
    private IEnumerable<(RigSignal Signal, ushort Word)> ReadWords(RigModule module, RigBlock? block, int each)
    {
        if (block is null)
        {
            return [];
        }

        ushort[] words = ModbusFrames.Words(
            Ask(module, ModbusFrames.ReadWordsRequest(block.First, each * block.Signals.Count, block.Holding)));
        return block.Signals.Zip(words.Chunk(each).Select(registers => registers[^1])).Where(pair => pair.First != RigSignals.Unused);
    }

    private byte[] Ask(RigModule module, byte[] request)
    {
        try
        {
            return _lines[module.Line].Ask(module.Unit, request);
        }
        catch (RigException error)
        {
            throw new RigException($"module '{module.Name}', {error.Message}");
        }
    }
}
