using System;

namespace PumpController.Control.Board;

/// <summary>
/// Up to four loops on one ADS1115, through the library's binding. It trusts nothing that the binding returns until
/// transfers of its own confirm it. The binding busy-waits and allocates, so the board uses this only at boot.
/// </summary>
public sealed class Converter
{
    private const int RetryMs = 300;

    private readonly IConverterChip _chip;
    private readonly IBoard _board;
    private readonly Samples _samples;
    private readonly int[] _channels;
    private readonly long[] _dueMs;
    private readonly byte[] _conversionRegister = { Ads1115Words.ConversionRegister };
    private readonly byte[] _configRegister = { Ads1115Words.ConfigRegister };
    private readonly byte[] _word = new byte[2];

    /// <param name="channels">The channel wired to each of its inputs.</param>
    public Converter(IConverterChip chip, int[] channels, IBoard board, Samples samples)
    {
        _chip = chip;
        _channels = channels;
        _board = board;
        _samples = samples;
        _dueMs = new long[channels.Length];
    }

    /// <summary>Converts the input that is most overdue, if one is due. Returns how long to sleep.</summary>
    public int Poll()
    {
        int input = 0;
        for (int i = 1; i < _dueMs.Length; i++)
        {
            input = _dueMs[i] < _dueMs[input] ? i : input;
        }

        long nowMs = _board.NowMs;
        if (nowMs < _dueMs[input])
        {
            return (int)(_dueMs[input] - nowMs);
        }

        // The binding is never let near a chip that does not answer.
        if (!_chip.Read(_configRegister, _word))
        {
            return RetryMs;
        }

        _dueMs[input] = nowMs + Samples.PeriodMs(_channels[input]);
        try
        {
            long takenMs = _board.NowMs;
            int counts = _chip.Convert(input);
            if (IsConfirmed(input, counts))
            {
                _samples.Put(_channels[input], Ads1115Words.MicroA(counts), takenMs);
            }

            return 0;
        }
        catch (Exception)
        {
            return RetryMs;
        }
    }

    // A lost write leaves the last input's value in the chip, and a lost read gives zero.
    private bool IsConfirmed(int input, int counts) =>
        _chip.Read(_configRegister, _word)
        && _word[0] == (Ads1115Words.ConfigHigh | input << Ads1115Words.InputShift) && _word[1] == Ads1115Words.ConfigLow
        && _chip.Read(_conversionRegister, _word) && (_word[0] << 8 | _word[1]) == (counts & 0xFFFF);
}
