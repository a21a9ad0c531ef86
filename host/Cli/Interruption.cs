using System.Runtime.InteropServices;

namespace PumpController.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a cancellation. The command-line library does that only from a command's first await, and
/// a calculation has none.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _source;
    private readonly Timer _deadline = new(_ => Environment.Exit(ExitCode.Interrupted));
    private readonly PosixSignalRegistration[] _signals;

    public Interruption(CancellationToken outer)
    {
        _source = CancellationTokenSource.CreateLinkedTokenSource(outer);
        _signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal), PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal)];
    }

    public CancellationToken Token => _source.Token;

    // The source is left to the collector, since a signal may be on its way to it.
    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _deadline.Dispose();
    }

    // A second signal is left to end the process at once.
    private void OnSignal(PosixSignalContext signal)
    {
        if (!_source.IsCancellationRequested)
        {
            signal.Cancel = true;
            _deadline.Change(Grace, Timeout.InfiniteTimeSpan);
            _ = _source.CancelAsync();
        }
    }
}
