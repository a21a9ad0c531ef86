namespace PumpController.Protocol;

// A station whose main is shared with other stations, or leads into a network.
public sealed partial class StationSettings
{
    private void VisitSharedMain(ISettingVisitor visitor)
    {
        BackgroundMm = visitor.Value(217, "background_mm", BackgroundMm, 0, Head);
        StartDelayMs = visitor.Value(218, "start_delay_ms", StartDelayMs, 0, 86_400_000);
    }
}
