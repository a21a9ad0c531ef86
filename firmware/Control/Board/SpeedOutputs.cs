using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>The speed references of three drives, on an MCP4728 whose 2 V are amplified to 10 V at rated speed.</summary>
public sealed class SpeedOutputs
{
    public const int Drives = 3;

    private const int CountsAtRated = 4000;
    private const int RefreshScans = 10;
    private const int FailuresAllowed = 3;
    private const int MultiWrite = 0x40;
    private const int InternalReference = 0x80;

    private readonly IChip _chip;
    private readonly int _firstPump;
    private readonly int[] _sent = new int[Drives];
    private readonly byte[] _command = new byte[3 * Drives];
    private int _scansToRefresh;
    private int _failures;

    public SpeedOutputs(IChip chip, int firstPump)
    {
        _chip = chip;
        _firstPump = firstPump;
    }

    /// <summary>Whether its drives have lost their reference.</summary>
    public bool Failed => _failures >= FailuresAllowed;

    /// <summary>Sends what has changed, and all of it once a second, which restores a chip whose supply dipped.</summary>
    public void Write(int[] speeds)
    {
        bool due = --_scansToRefresh <= 0;
        for (int i = 0; i < Drives; i++)
        {
            due |= speeds[_firstPump + i] != _sent[i];
        }

        if (!due)
        {
            return;
        }

        for (int i = 0; i < Drives; i++)
        {
            _sent[i] = speeds[_firstPump + i];
            int counts = IntMath.Clamp(IntMath.Scale(_sent[i], CountsAtRated, Limits.FullTravel), 0, 4095);
            _command[3 * i] = (byte)(MultiWrite | i << 1);
            _command[3 * i + 1] = (byte)(InternalReference | counts >> 8);
            _command[3 * i + 2] = (byte)counts;
        }

        _failures = _chip.Write(_command) ? 0 : IntMath.Min(_failures + 1, FailuresAllowed);
        _scansToRefresh = _failures == 0 ? RefreshScans : 0;
    }
}
