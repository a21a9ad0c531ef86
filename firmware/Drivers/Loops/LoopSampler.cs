using System.Collections;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Drivers.Loops;

/// <summary>
/// Samples the loops just before each scan, to a fixed timetable. The fast channels are in every scan, and the slow
/// ones take turns. Neighbours in a turn are on different chips where they can be, so that no time goes in waiting.
/// </summary>
internal sealed class LoopSampler
{
    private const int Turns = Samples.SlowPeriodMs / Limits.ScanMs;
    private const int InputsPerChip = 4;

    private readonly LoopConverter[] _converters;
    private readonly int[][] _channels;
    private readonly Conversion[][] _timetable = new Conversion[Turns][];
    private int _pumpCount = -1;
    private int _turn;

    /// <param name="channels">For each chip, the channel wired to each of its inputs.</param>
    public LoopSampler(IChip[] chips, int[][] channels, IBoard board, Samples samples)
    {
        _channels = channels;
        _converters = new LoopConverter[chips.Length];
        for (int i = 0; i < chips.Length; i++)
        {
            _converters[i] = new LoopConverter(chips[i], channels[i], board, samples);
        }
    }

    /// <param name="pumpCount">The loops of further pumps are left out.</param>
    public void Sample(int pumpCount)
    {
        if (pumpCount != _pumpCount)
        {
            _pumpCount = pumpCount;
            for (int turn = 0; turn < Turns; turn++)
            {
                _timetable[turn] = Plan(turn);
            }
        }

        _turn = (_turn + 1) % Turns;
        foreach (Conversion conversion in _timetable[_turn])
        {
            conversion.Converter.Start(conversion.Input);
        }

        foreach (Conversion conversion in _timetable[_turn])
        {
            if (conversion.IsLastOfChip)
            {
                conversion.Converter.Fetch();
            }
        }
    }

    // Each chip's first conversion, then each chip's second, and so on.
    private Conversion[] Plan(int turn)
    {
        var byChip = new ArrayList[_converters.Length];
        int slowCount = 0;
        int total = 0;
        for (int chip = 0; chip < byChip.Length; chip++)
        {
            byChip[chip] = DueInputs(chip, turn, ref slowCount);
            total += byChip[chip].Count;
        }

        var conversions = new Conversion[total];
        int count = 0;
        for (int round = 0; round < InputsPerChip; round++)
        {
            for (int chip = 0; chip < byChip.Length; chip++)
            {
                ArrayList inputs = byChip[chip];
                if (round < inputs.Count)
                {
                    conversions[count++] = new Conversion(_converters[chip], (int)inputs[round]!, round == inputs.Count - 1);
                }
            }
        }

        return conversions;
    }

    private ArrayList DueInputs(int chip, int turn, ref int slowCount)
    {
        var inputs = new ArrayList();
        for (int input = 0; input < _channels[chip].Length; input++)
        {
            int channel = _channels[chip][input];
            bool inUse = channel < Channel.PumpHead + _pumpCount * Channel.PerPump;
            if (inUse && (Samples.PeriodMs(channel) == Limits.ScanMs || slowCount++ % Turns == turn))
            {
                inputs.Add(input);
            }
        }

        return inputs;
    }

    private sealed class Conversion
    {
        public readonly LoopConverter Converter;
        public readonly int Input;
        public readonly bool IsLastOfChip;

        public Conversion(LoopConverter converter, int input, bool isLastOfChip)
        {
            Converter = converter;
            Input = input;
            IsLastOfChip = isLastOfChip;
        }
    }
}
