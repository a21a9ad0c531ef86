using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>What the link may do with a station. Every member is safe to call from a thread other than the scan's.</summary>
public interface IStation
{
    /// <summary>Fills in the station's present state.</summary>
    void Describe(StationStatus status);

    /// <summary>Carries out a command that the link has found fresh, and journals it. Returns None, or why it is refused.</summary>
    Reason Execute(CommandKind kind, int pump, int value);

    /// <summary>Journals a command that the link itself refused.</summary>
    void Refuse(CommandKind kind, Reason reason);

    /// <summary>Checks encoded settings, and keeps them to apply once the pumps rest. Returns None, or why they are refused.</summary>
    Reason OfferSettings(byte[] encoded);

    /// <summary>Takes a value from another station, which was measured that long ago.</summary>
    void Relay(RelayKind kind, int value, int ageMs);

    /// <summary>Copies the event at that place in the journal, oldest first. Returns false beyond the end.</summary>
    bool PeekEvent(int index, EventRecord into);

    /// <summary>Drops that event and all before it, since the host has stored them. An unknown event drops nothing.</summary>
    void AcknowledgeEvents(int bootId, int sequence);

    /// <summary>The oldest finished trip recording, which stays unchanged until it is acknowledged, or null.</summary>
    Recording? PeekRecording();

    /// <summary>Frees a recording that the host has stored.</summary>
    void AcknowledgeRecording(int bootId, int sequence);
}
