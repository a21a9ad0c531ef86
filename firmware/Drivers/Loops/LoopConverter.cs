using PumpController.Control.Board;

namespace PumpController.Drivers.Loops;

/// <summary>
/// An ADS1115 in steady running. A conversion is started, and fetched later, so that the bus can serve other chips
/// meanwhile. The library's binding cannot do that: it spins until the next tick, and allocates as it does.
/// </summary>
internal sealed class LoopConverter
{
    // A conversion takes 1.3 ms at most, and each look at the chip at least 0.45 ms.
    private const int MostLooks = 5;
    private const int Idle = -1;

    private readonly IChip _chip;
    private readonly int[] _channels;
    private readonly Samples _samples;
    private readonly IBoard _board;
    private readonly byte[] _start = { Ads1115Words.ConfigRegister, 0, Ads1115Words.ConfigLow };
    private readonly byte[] _configRegister = { Ads1115Words.ConfigRegister };
    private readonly byte[] _conversionRegister = { Ads1115Words.ConversionRegister };
    private readonly byte[] _word = new byte[2];
    private int _converting = Idle;
    private long _startedMs;

    /// <param name="channels">The channel wired to each of its inputs.</param>
    public LoopConverter(IChip chip, int[] channels, IBoard board, Samples samples)
    {
        _chip = chip;
        _channels = channels;
        _board = board;
        _samples = samples;
    }

    /// <summary>Starts on an input, after fetching the conversion before it.</summary>
    public void Start(int input)
    {
        if (_converting != Idle)
        {
            Fetch();
        }

        _start[1] = (byte)(Ads1115Words.ConfigHigh | input << Ads1115Words.InputShift);
        if (_chip.Write(_start))
        {
            _converting = input;
            _startedMs = _board.NowMs;
        }
    }

    /// <summary>Fetches the conversion under way, if there is one. One that the chip does not confirm is dropped.</summary>
    public void Fetch()
    {
        int input = _converting;
        _converting = Idle;
        for (int look = 0; input != Idle && look < MostLooks && _chip.Read(_configRegister, _word); look++)
        {
            // The chip shows the word that it was sent once it has finished, unless it was reset or misheard.
            if (_word[0] == _start[1] && _word[1] == Ads1115Words.ConfigLow)
            {
                if (_chip.Read(_conversionRegister, _word))
                {
                    _samples.Put(_channels[input], Ads1115Words.MicroA((short)(_word[0] << 8 | _word[1])), _startedMs);
                }

                return;
            }
        }
    }
}
