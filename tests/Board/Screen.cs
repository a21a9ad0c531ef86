using PumpController.Simulation;

namespace PumpController.Board.Tests;

/// <summary>The display on its bus, where each byte takes its time.</summary>
internal sealed class Screen(Processor clock) : Chip
{
    private const double ByteMs = 0.09;

    private VirtualLcd _lcd = new();

    public string Text => string.Join('|', _lcd.Rows.Select(row => row.TrimEnd()));

    /// <summary>Its supply dips, so that it forgets how it was set up.</summary>
    public void Blank() => _lcd = new VirtualLcd();

    protected override void Store(byte[] bytes)
    {
        clock.NowMs += (long)Math.Ceiling((bytes.Length + 1) * ByteMs);
        _lcd.Write(bytes);
    }

    protected override byte[] Load(int address) => throw new InvalidOperationException("It is never read.");
}
