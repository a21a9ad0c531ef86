using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>What operators and commissioning tests ask for. It is an input of the scan; Operation writes it.</summary>
internal sealed class Requests
{
    public readonly OperatorRequest[] Pumps;

    /// <summary>The number of pumps that the host has asked for in place of the automatic control, or 0.</summary>
    public int RemotePumps;

    /// <summary>Counts the changes to what is asked of the pumps.</summary>
    public int Changes;

    /// <summary>Whether the station is in commissioning mode, or has only just left it.</summary>
    public bool Testing;

    public bool FireReserveReleased;

    /// <summary>The time that an emergency run has left, or 0.</summary>
    public int EmergencyLeftMs;

    /// <summary>Whether the host asks for a reset in this scan.</summary>
    public bool Reset;

    /// <summary>Whether the panel's button does.</summary>
    public bool ResetOnSite;

    /// <summary>Whether new settings are about to be applied.</summary>
    public bool SettingsPending;

    /// <summary>The station's faults to report as if they had been detected, as a <see cref="Faults"/> mask.</summary>
    public long Faults;

    /// <summary>What a test takes off the NPSH available, to prove the protection.</summary>
    public int NpshShortfallMm;

    /// <summary>The <see cref="StationRelay"/> bits that a test turns the other way for a moment.</summary>
    public int InvertedRelays;

    public Requests(int pumpCount)
    {
        Pumps = new OperatorRequest[pumpCount];
        for (int i = 0; i < pumpCount; i++)
        {
            Pumps[i] = new OperatorRequest();
        }
    }
}

/// <summary>What is asked of one pump by name.</summary>
internal sealed class OperatorRequest
{
    public bool RemoteRun;

    /// <summary>Whether a test runs it.</summary>
    public bool Testing;

    /// <summary>The progress up to which that test opens it.</summary>
    public int TestCap;

    /// <summary>Whether a test holds its valve open while it rests.</summary>
    public bool TestingValve;

    /// <summary>Its faults to report as if they had been detected.</summary>
    public long Faults;
}
