namespace PumpController.Design.Surge.Engine;

/// <summary>The disc of a check valve that is slow to shut, so that water runs back through it until it slams.</summary>
/// <remarks>
/// Forward flow carries the disc open, and it falls back at its own pace. A trickle therefore lifts it only a little: if any forward
/// flow opened it wide, a spike one step long would set off a whole new slam, and the peaks would be a matter of the grid.
/// </remarks>
/// <param name="closingS">The time that it takes to fall from wide open. Zero is an ideal valve.</param>
/// <param name="fullFlowM3PerS">The flow that it is sized for.</param>
internal sealed class CheckValve(double closingS, double fullFlowM3PerS, bool isOpen)
{
    // A disc travels about one bore, and the water at full flow a few metres a second.
    private const double OpeningAtFullFlowS = 0.1;

    private double _lift = isOpen ? 1 : 0;

    /// <summary>Whether water can run back in the coming step.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>The largest backward flow that it has shut on.</summary>
    public double SlamM3PerS { get; private set; }

    /// <summary>Moves the disc by the flow of the last step.</summary>
    public void Move(double flowM3PerS, double stepS)
    {
        if (closingS == 0)
        {
            return;
        }

        _lift = Math.Clamp(_lift + stepS * (flowM3PerS > 0 ? flowM3PerS / (fullFlowM3PerS * OpeningAtFullFlowS) : -1 / closingS), 0, 1);
        bool staysOpen = _lift * closingS > stepS / 2;
        SlamM3PerS = IsOpen && !staysOpen ? Math.Max(SlamM3PerS, -flowM3PerS) : SlamM3PerS;
        IsOpen = staysOpen;
    }
}
