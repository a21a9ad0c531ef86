using System;

namespace PumpController.Control.Board;

/// <summary>
/// Up to four loops on one ADS1115. It trusts nothing that the binding returns until transfers of its own confirm it.
/// Give each a thread, so that a chip that dies inside the binding holds up only its own loops.
/// </summary>
public sealed class Converter
{
    private const int RetryMs = 300;

    // Conversion finished, a single-ended input, ±4.096 V, single-shot; then 860 samples a second with the comparator off.
    private const int ConfigHigh = 0x80 | 4 << 4 | 1 << 1 | 1;
    private const int ConfigLow = 7 << 5 | 3;

    private readonly IConverterChip _chip;
    private readonly IBoard _board;
    private readonly Samples _samples;
    private readonly int[] _channels;
    private readonly long[] _dueMs;
    private readonly byte[] _conversionRegister = { 0 };
    private readonly byte[] _configRegister = { 1 };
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
                // 125 µV a count, across 100 Ω. An open loop reads a count or two below zero.
                _samples.Put(_channels[input], IntMath.Max(0, (5 * counts + 2) / 4), takenMs);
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
        _chip.Read(_configRegister, _word) && _word[0] == (ConfigHigh | input << 4) && _word[1] == ConfigLow
        && _chip.Read(_conversionRegister, _word) && (_word[0] << 8 | _word[1]) == (counts & 0xFFFF);
}
