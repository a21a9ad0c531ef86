namespace PumpController.Protocol.Sparkplug;

/// <summary>Lays a <see cref="PanelStatus"/> out by metric, and back.</summary>
internal static class PanelMetrics
{
    private const int Good = (int)Quality.Good;
    private const int Absent = (int)Quality.Absent;

    public static void Put(PanelStatus panel, long[] values, int[] qualities)
    {
        values[Metrics.ActiveContacts] = panel.ActiveContacts;
        values[Metrics.EmergencyLeftMs] = panel.EmergencyLeftMs;
        qualities[Metrics.ActiveContacts] = qualities[Metrics.EmergencyLeftMs] = panel.Fitted ? Good : Absent;
        for (int i = 0; i < BusValue.Count; i++)
        {
            int quality = panel.Fitted ? panel.Qualities[i] : Absent;
            values[Metrics.FirstBusValue + i] = panel.Values[i];
            qualities[Metrics.FirstBusValue + i] = quality;
            values[Metrics.FirstBusAge + i] = panel.AgesMs[i];
            qualities[Metrics.FirstBusAge + i] = quality == Absent ? Absent : Good;
        }
    }

    public static void Take(long[] values, int[] qualities, PanelStatus panel)
    {
        panel.Fitted = qualities[Metrics.ActiveContacts] == Good;
        panel.ActiveContacts = (int)values[Metrics.ActiveContacts];
        panel.EmergencyLeftMs = (int)values[Metrics.EmergencyLeftMs];
        for (int i = 0; i < BusValue.Count; i++)
        {
            panel.Values[i] = values[Metrics.FirstBusValue + i];
            panel.Qualities[i] = qualities[Metrics.FirstBusValue + i];
            panel.AgesMs[i] = (int)values[Metrics.FirstBusAge + i];
        }
    }
}
