using System.Device.Adc;
using PumpController.Control.Board;

namespace PumpController.Esp32;

/// <summary>The motor currents and valve positions that the processor converts itself.</summary>
internal sealed class AdcLoops
{
    private readonly AdcChannel[] _inputs = new AdcChannel[Pins.AdcInputs.Length];
    private readonly IBoard _board;
    private readonly Samples _samples;
    private readonly BoardConfig _config;

    public AdcLoops(IBoard board, Samples samples, BoardConfig config)
    {
        _board = board;
        _samples = samples;
        _config = config;
        var adc = new AdcController();
        for (int i = 0; i < _inputs.Length; i++)
        {
            _inputs[i] = adc.OpenChannel(Pins.AdcInputs[i]);
        }
    }

    public void Sample()
    {
        long nowMs = _board.NowMs;
        for (int i = 0; i < _inputs.Length; i++)
        {
            int sum = 0;
            for (int reading = 0; reading < InternalAdc.Readings; reading++)
            {
                sum += _inputs[i].ReadValue();
            }

            _samples.Put(Pins.AdcChannels[i], InternalAdc.MicroA(sum, _config), nowMs);
        }
    }
}
