using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Drivers.Display;

/// <summary>
/// A 20 by 4 HD44780 behind a PCF8574. The display's thread prepares one transfer at a time, and the scan's thread
/// sends it when it has time to spare. Nothing is read back, so the module is set up afresh every minute.
/// </summary>
internal sealed class Lcd
{
    /// <summary>The letters that its own set lacks, in the order of their codes.</summary>
    public const string Accented = "éèàêçôûî";

    public const int FirstAccented = 8;

    /// <summary>The longest transfer, at 100 kHz.</summary>
    public const int TransferMs = 8;

    // The expander's pins. The four data lines are its high four.
    private const int Data = 1;
    private const int Enable = 4;
    private const int Backlight = 8;

    private const int SetGlyphAddress = 0x40;
    private const int SetCellAddress = 0x80;
    private const int Columns = DisplayChoice.Columns;
    private const int GlyphBytesPerTransfer = 16;
    private const int AllRows = (1 << DisplayChoice.Rows) - 1;
    private const int RenewMs = 60_000;
    private const int RetryMs = 2000;

    private static readonly byte[] RowAddresses = { 0x00, 0x40, 0x14, 0x54 };

    // Three times 8 bits bring it into step from any state; then 4 bits. Each needs a pause, so each is a transfer.
    private static readonly byte[] WakeNibbles = { 0x30, 0x30, 0x30, 0x20 };

    // Two lines of memory, display on with no cursor, and the address rising.
    private static readonly byte[] SetUp = { 0x28, 0x0C, 0x06 };

    // Eight rows of five dots for each of the accented letters.
    private static readonly byte[] Glyphs =
    {
        0x02, 0x04, 0x0E, 0x11, 0x1F, 0x10, 0x0E, 0x00,
        0x08, 0x04, 0x0E, 0x11, 0x1F, 0x10, 0x0E, 0x00,
        0x08, 0x04, 0x0E, 0x01, 0x0F, 0x11, 0x0F, 0x00,
        0x04, 0x0A, 0x0E, 0x11, 0x1F, 0x10, 0x0E, 0x00,
        0x00, 0x0E, 0x10, 0x10, 0x11, 0x0E, 0x04, 0x0C,
        0x04, 0x0A, 0x00, 0x0E, 0x11, 0x11, 0x0E, 0x00,
        0x04, 0x0A, 0x00, 0x11, 0x11, 0x13, 0x0D, 0x00,
        0x04, 0x0A, 0x00, 0x0C, 0x04, 0x04, 0x0E, 0x00,
    };

    /// <summary>The transfer that waits for the scan's thread, or null.</summary>
    public byte[]? Waiting;

    private readonly IChip _chip;
    private readonly byte[] _shown = new byte[DisplayChoice.Rows * Columns];
    private readonly byte[] _nibble = new byte[3];
    private readonly byte[] _commands = new byte[1 + 4 * SetUp.Length];
    private readonly byte[] _glyphs = new byte[6 + 4 * GlyphBytesPerTransfer];
    private readonly byte[] _row = new byte[6 + 4 * Columns];
    private int _step;
    private int _staleRows;
    private int _nextRow;
    private long _renewAtMs;
    private long _retryAtMs;
    private bool _failed;

    public Lcd(IChip chip) => _chip = chip;

    /// <summary>Only the scan's thread may call it.</summary>
    public void Send()
    {
        if (Waiting is { } transfer)
        {
            _failed = !_chip.Write(transfer);
            Waiting = null;
        }
    }

    /// <summary>Takes what the screen should now show.</summary>
    public void Show(byte[] cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i] != _shown[i])
            {
                _shown[i] = cells[i];
                _staleRows |= 1 << i / Columns;
            }
        }
    }

    /// <summary>Prepares the next transfer, if the last has gone and there is more to send.</summary>
    public void Prepare(long nowMs)
    {
        if (Waiting != null)
        {
            return;
        }

        if (_failed || nowMs >= _renewAtMs)
        {
            _retryAtMs = _failed ? nowMs + RetryMs : nowMs;
            _renewAtMs = nowMs + RenewMs;
            _failed = false;
            _step = 0;
            _staleRows = AllRows;
        }

        if (nowMs >= _retryAtMs)
        {
            Waiting = NextOfSetUp() ?? NextRow();
        }
    }

    // The register select line must have settled before the strobe rises, so each run of bytes starts with it alone.
    private static int PutRun(byte[] transfer, int at, byte[] bytes, int from, int count, int kind)
    {
        transfer[at++] = (byte)(kind | Backlight);
        for (int end = from + count; from < end; from++)
        {
            at = PutByte(transfer, at, bytes[from], kind);
        }

        return at;
    }

    private static int PutByte(byte[] transfer, int at, int value, int kind)
    {
        int high = value & 0xF0 | kind | Backlight;
        int low = value << 4 | kind | Backlight;
        transfer[at] = (byte)(high | Enable);
        transfer[at + 1] = (byte)high;
        transfer[at + 2] = (byte)(low | Enable);
        transfer[at + 3] = (byte)low;
        return at + 4;
    }

    private static byte[] Addressed(byte[] transfer, int command, byte[] bytes, int from, int count)
    {
        transfer[0] = Backlight;
        PutRun(transfer, PutByte(transfer, 1, command, 0), bytes, from, count, Data);
        return transfer;
    }

    private byte[]? NextOfSetUp()
    {
        int glyphAt = (_step - WakeNibbles.Length - 1) * GlyphBytesPerTransfer;
        if (glyphAt >= Glyphs.Length)
        {
            return null;
        }

        int step = _step++;
        if (step < WakeNibbles.Length)
        {
            _nibble[0] = _nibble[2] = (byte)(WakeNibbles[step] | Backlight);
            _nibble[1] = (byte)(_nibble[0] | Enable);
            return _nibble;
        }

        if (step == WakeNibbles.Length)
        {
            PutRun(_commands, 0, SetUp, 0, SetUp.Length, 0);
            return _commands;
        }

        return Addressed(_glyphs, SetGlyphAddress | glyphAt, Glyphs, glyphAt, GlyphBytesPerTransfer);
    }

    private byte[]? NextRow()
    {
        while (_staleRows != 0)
        {
            int row = _nextRow;
            _nextRow = (row + 1) % DisplayChoice.Rows;
            if ((_staleRows >> row & 1) != 0)
            {
                _staleRows &= ~(1 << row);
                return Addressed(_row, SetCellAddress | RowAddresses[row], _shown, row * Columns, Columns);
            }
        }

        return null;
    }
}
