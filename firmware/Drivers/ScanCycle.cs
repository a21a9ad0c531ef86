using PumpController.Control.Board;
using PumpController.Drivers.Display;
using PumpController.Drivers.I2c;
using PumpController.Drivers.Loops;

namespace PumpController.Drivers;

/// <summary>
/// All that the scan's thread does in one period: it samples, scans, and collects garbage. Every bus transfer is made
/// here, so nothing else competes for a bus, and only this thread knows whether a valve is moving.
/// </summary>
internal sealed class ScanCycle
{
    /// <summary>A collection takes as long as there is garbage, so frequent ones are short.</summary>
    public const int CollectAfterScans = 30;

    /// <summary>
    /// A valve that has been driven for this long is in a steady stroke, and not in a pulse. The heap would not
    /// last a slow one, and the runtime's own collection of a full heap can trip the valve gate.
    /// </summary>
    public const int LongestPulseScans = 150;

    private readonly IProcessor _processor;
    private readonly BoardRuntime _runtime;
    private readonly LoopSampler _sampler;
    private readonly I2cBus _cardBus;
    private readonly I2cBus _loopBus;
    private int _scansSinceCollection = CollectAfterScans;
    private PanelDisplay? _display;
    private I2cBus? _displayBus;

    public ScanCycle(IProcessor processor, BoardRuntime runtime, LoopSampler sampler, I2cBus cardBus, I2cBus loopBus)
    {
        _processor = processor;
        _runtime = runtime;
        _sampler = sampler;
        _cardBus = cardBus;
        _loopBus = loopBus;
    }

    /// <param name="bus">
    /// The display's own, although it is on the loops' wires: its time-outs must not close theirs.
    /// </param>
    public void Attach(PanelDisplay display, I2cBus bus)
    {
        _display = display;
        _displayBus = bus;
    }

    /// <summary>Returns how long to sleep.</summary>
    public int Turn()
    {
        long beganMs = _processor.NowMs;
        bool atRest = _runtime.AtRest;
        _loopBus.BeginScan(beganMs, atRest);
        _cardBus.BeginScan(beganMs, atRest);

        // Relays that cannot be commanded must drop. Resetting the cards does that, and spares the processor.
        HoldCards(!_cardBus.Open);
        _sampler.Sample(_runtime.PumpCount);
        _processor.SampleOwnLoops();
        _runtime.Scan(beganMs);
        _display?.NoteButton();
        _loopBus.EndScan();
        _cardBus.EndScan();
        _runtime.NoteBuses(_cardBus.Stuck, _loopBus.Stuck);
        if (_cardBus.Stuck && !_runtime.CardsInReset)
        {
            // Two stalls have used most of the watchdog's time, so the scan that feeds it follows at once.
            HoldCards(true);
            return 0;
        }

        // After a first time-out of the cards' bus the watchdog has gone unfed, and has no time to spare.
        int dueScans = _runtime.ValveMoving ? CollectAfterScans + LongestPulseScans : CollectAfterScans;
        if (++_scansSinceCollection >= dueScans && (_cardBus.Open || _cardBus.Stuck))
        {
            _scansSinceCollection = 0;
            _runtime.Health.FreeHeapBytes = _processor.Collect();
        }
        else if (_display is { Lcd.Waiting: not null } && _cardBus.Open && _loopBus.Open)
        {
            SendToDisplay(_display.Lcd, _displayBus!, beganMs);
        }

        return _runtime.SleepMs();
    }

    // The outputs are written and the watchdog is fed, so this uses only time that would be slept away.
    private void SendToDisplay(Lcd lcd, I2cBus bus, long beganMs)
    {
        const int SpareMs = 3 * Lcd.TransferMs;
        if (_runtime.SleepMs() >= SpareMs)
        {
            bus.BeginScan(beganMs, _runtime.AtRest);
            lcd.Send();
            bus.EndScan();
        }
    }

    private void HoldCards(bool inReset)
    {
        if (inReset != _runtime.CardsInReset)
        {
            _processor.HoldCards(inReset);
            _runtime.CardsInReset = inReset;
        }
    }
}
