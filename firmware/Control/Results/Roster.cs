using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>Which pumps are to meet the call. Dispatch writes it.</summary>
internal sealed class Roster
{
    public readonly PumpRequest[] Pumps;

    /// <summary>A bit for each pump that is wanted, and may start now.</summary>
    public int StartPermits;

    public Roster(int pumpCount)
    {
        Pumps = new PumpRequest[pumpCount];
        for (int i = 0; i < pumpCount; i++)
        {
            Pumps[i] = new PumpRequest();
        }
    }
}

/// <summary>What is asked of one pump.</summary>
internal sealed class PumpRequest
{
    /// <summary>As <see cref="Cap"/>: the pump keeps the one that it has.</summary>
    public const int SameCap = -1;

    public PumpMode Mode;

    /// <summary>Whether it is to run.</summary>
    public bool Wanted;

    /// <summary>Why it is wanted, or why not.</summary>
    public Reason Why = Reason.NoDemand;

    /// <summary>While it is wanted and its motor is off: why it may not start now, or None.</summary>
    public Reason StartRefusal;

    /// <summary>The progress beyond which it is not to open.</summary>
    public int Cap = SameCap;

    /// <summary>Whether it runs only because it has stood idle for long.</summary>
    public bool Exercising;
}
