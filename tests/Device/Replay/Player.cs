using System;
using PumpController.Control;
using PumpController.Control.Link;
using PumpController.Control.Storage;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Device.Tests.Replay;

/// <summary>Plays a recorded bench run to the firmware, and compares what it does with what it did then. Both runtimes compile this file.</summary>
internal sealed class Player
{
    private const long StartUtcMs = 1_893_499_200_000;

    public readonly StationInputs Inputs = new();
    public readonly Surroundings Surroundings = new();

    private readonly int[] _steps = new int[Channel.Count];
    private readonly StationStatus _status = new();
    private StationLink? _link;
    private int _expectedOutputs;
    private int _boots;

    public Player() => Station = new Station(Surroundings, 0);

    public Station Station { get; private set; }

    public int ScanCount { get; private set; }

    /// <summary>Returns null, or the first difference.</summary>
    public string? Play(byte[] tape)
    {
        for (int at = 0; at < tape.Length;)
        {
            int op = tape[at];
            for (int i = Op.Scans; i < op; i++)
            {
                Scan();
                if (OutputsDigest() != _expectedOutputs)
                {
                    return "the outputs differ at scan " + ScanCount.ToString();
                }
            }

            if (op == Op.ExpectState && Bytes.GetInt(tape, at + 1) != StateDigest())
            {
                return "the status, a message or a file differs by scan " + ScanCount.ToString();
            }

            at = Apply(tape, at);
        }

        return null;
    }

    /// <summary>Carries out an instruction that neither scans nor compares. Returns where the next one begins.</summary>
    public int Apply(byte[] tape, int at)
    {
        int op = tape[at++];
        switch (op)
        {
            case < Op.Up:
                _steps[op] += tape[at] < 128 ? tape[at] : tape[at] - 256;
                return at + 1;
            case < Op.PumpContacts:
                _steps[op % Channel.Count] += op < Op.Down ? 1 : -1;
                return at;
            case < Op.Contacts:
                Inputs.PumpContacts[op - Op.PumpContacts] = tape[at];
                return at + 1;
            case Op.Contacts:
                Inputs.Contacts = Bytes.GetInt(tape, at);
                return at + 4;
            case Op.ExpectOutputs:
                _expectedOutputs = tape[at] | tape[at + 1] << 8;
                return at + 2;
            case Op.ExpectState:
                return at + 4;
            case Op.Install or Op.Offer:
                byte[] settings = new byte[tape[at] | tape[at + 1] << 8];
                Array.Copy(tape, at + 2, settings, 0, settings.Length);
                Take(settings, op == Op.Offer);
                return at + 2 + settings.Length;
            case Op.Boot:
                Station = new Station(Surroundings, ++_boots);
                _link = null;
                return at;
            case Op.Connect:
                Surroundings.HostState = new HostState(true, StartUtcMs).Encode();
                _link = new StationLink(Station, Surroundings, new LinkOptions("replay"), 0x1234_5678_9ABC_DEF0);
                return at;
            default:
                return at;
        }
    }

    /// <summary>Sets the next scan's inputs. Each loop gets a little noise, without which it would count as frozen.</summary>
    public void Sense()
    {
        int noise = ++ScanCount * 5;
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            int steps = _steps[channel];
            Inputs.LoopsMicroA[channel] = steps == 0 ? 0 : steps * Op.StepMicroA + (noise + channel) % 13 - 6;
        }

        Inputs.UtcMs = StartUtcMs + (long)ScanCount * Limits.ScanMs;
    }

    public void Scan()
    {
        Sense();
        Station.Scan(Inputs, Limits.ScanMs);
        Station.Service();
        _link?.Poll(Limits.ScanMs);
    }

    public int OutputsDigest()
    {
        StationOutputs outputs = Station.Outputs;
        int digest = outputs.Relays * 2 + (outputs.FeedWatchdog ? 1 : 0);
        for (int i = 0; i < Limits.MaxPumps; i++)
        {
            // The modulus is prime, so a change in any one output changes the digest.
            digest = ((digest * 251 + outputs.PumpRelays[i]) % 65_521 * 251 + outputs.Speeds[i]) % 65_521;
        }

        return digest;
    }

    public int StateDigest()
    {
        Station.Describe(_status);
        long digest = Mix(Mix(Mix(Mix(Surroundings.Digest, _status.Faults), _status.NpshMarginMm), _status.VolumeL), _status.SettingsHash);
        digest = Mix(Mix(Mix(Mix(digest, _status.BandLowMm), _status.BandHighMm), _status.LockoutLeftMs), (int)_status.FirstCause);
        foreach (int value in _status.Values)
        {
            digest = Mix(digest, value);
        }

        foreach (PumpStatus pump in _status.Pumps)
        {
            digest = Mix(Mix(Mix(Mix(Mix(digest, pump.Faults), (int)pump.Step), (int)pump.Reason), pump.ValvePermille), pump.FlowMlPerS);
        }

        return (int)(digest ^ digest >> 32);
    }

    private static long Mix(long digest, long value) => digest * 1_000_003 + value;

    private void Take(byte[] settings, bool offered)
    {
        if (offered)
        {
            Station.OfferSettings(settings);
        }
        else
        {
            Surroundings.Write(TwoSlotRecord.Settings + ".a", TwoSlotRecord.Wrap(1, settings));
        }
    }
}
