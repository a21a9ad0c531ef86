namespace PumpController.Protocol;

/// <summary>What a station shows of its emergency key, its spare contacts, and its meters and drives.</summary>
public sealed class PanelStatus
{
    /// <summary>What was last read over Modbus, by <see cref="BusValue"/>.</summary>
    public readonly long[] Values = new long[BusValue.Count];

    /// <summary>Their <see cref="Quality"/>.</summary>
    public readonly int[] Qualities = new int[BusValue.Count];

    /// <summary>The time since each was last read.</summary>
    public readonly int[] AgesMs = new int[BusValue.Count];

    /// <summary>Whether the settings name any of these things. Otherwise the rest means nothing.</summary>
    public bool Fitted;

    /// <summary>A bit for each <see cref="SpareContact.Point"/> that is active.</summary>
    public int ActiveContacts;

    /// <summary>The time that an emergency run has left, or 0.</summary>
    public int EmergencyLeftMs;
}
