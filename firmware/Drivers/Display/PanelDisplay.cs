using PumpController.Control.Board;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Drivers.Display;

/// <summary>
/// Chooses the page to show, on a thread of its own. Pages turn by themselves, until somebody presses the button.
/// </summary>
internal sealed class PanelDisplay
{
    public const int PageMs = 5000;

    /// <summary>A page that was turned to by hand stays for this long.</summary>
    public const int HeldMs = 60_000;

    private const int RefreshMs = 1000;

    public readonly Lcd Lcd;

    private readonly BoardRuntime _runtime;
    private readonly IFlash _flash;
    private Sheet? _sheet;
    private Topics? _topics;
    private int _topic;
    private int _page;
    private int _pages = 1;
    private long _turnAtMs;
    private long _refreshAtMs;
    private bool _held;
    private long _faults;

    // The scan's thread counts the presses, and this one those that it has followed.
    private bool _wasPressed;
    private int _presses;
    private int _followed;

    public PanelDisplay(BoardRuntime runtime, IFlash flash, IChip chip)
    {
        _runtime = runtime;
        _flash = flash;
        Lcd = new Lcd(chip);
    }

    /// <summary>The scan's thread calls it after each scan.</summary>
    public void NoteButton()
    {
        bool pressed = (_runtime.Contacts & StationContact.DisplayButton) != 0;
        _presses += pressed && !_wasPressed ? 1 : 0;
        _wasPressed = pressed;
    }

    /// <summary>Returns how long to sleep.</summary>
    public int Turn(long nowMs)
    {
        if (_runtime.Firmware.Settings is not { Display.Length: > 0 } settings)
        {
            return RefreshMs;
        }

        if (nowMs >= _refreshAtMs || _followed != _presses)
        {
            _refreshAtMs = nowMs + RefreshMs;
            Refresh(settings, nowMs);
        }

        Lcd.Prepare(nowMs);
        return Limits.ScanMs;
    }

    private void Refresh(StationSettings settings, long nowMs)
    {
        Sheet sheet = _sheet ??= new Sheet(new WordBook(_flash.Read(WordBook.FileName)));
        Topics topics = _topics ??= new Topics(_runtime.Firmware, sheet);
        _runtime.Firmware.Describe(topics.Status);
        ChoosePage(topics, nowMs);
        Label link = !_runtime.HasLink ? Label.NoLink
            : _runtime.IsOnline ? Label.Online
            : _runtime.NetworkUp ? Label.NoHost
            : Label.NoNetwork;
        _pages = topics.Write(settings, _topic, _page, link);
        if (_page >= _pages)
        {
            _page = 0;
            _pages = topics.Write(settings, _topic, _page, link);
        }

        Lcd.Show(sheet.Cells);
    }

    private void ChoosePage(Topics topics, long nowMs)
    {
        long faults = topics.Status.Faults;
        for (int pump = 0; pump < topics.Status.PumpCount; pump++)
        {
            faults |= topics.Status.Pumps[pump].Faults;
        }

        bool pressed = _followed != _presses;
        bool due = nowMs >= _turnAtMs;
        if ((faults & ~_faults) != 0 || due && (_held && !pressed || _turnAtMs == 0) || _topic >= topics.Count)
        {
            _topic = _page = 0;
        }
        else if (!pressed && !due)
        {
            _faults = faults;
            return;
        }
        else if (++_page >= _pages)
        {
            _page = 0;
            _topic = (_topic + 1) % topics.Count;
        }

        _faults = faults;
        _followed += pressed ? 1 : 0;
        _held = pressed;
        _turnAtMs = nowMs + (pressed ? HeldMs : PageMs);
    }
}
