namespace PumpController.Control.Board;

/// <summary>
/// The clock outside a simulation. A simulated board's scans may run faster, but its broker and its host do not.
/// </summary>
internal interface IRealTime
{
    long NowMs { get; }
}
