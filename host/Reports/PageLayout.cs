namespace PumpController.Reports;

/// <summary>How a report lies on A4 paper.</summary>
public enum PageLayout
{
    Portrait,

    /// <summary>For tables of many columns.</summary>
    Landscape,

    /// <summary>Upright and close-set, for what must fit on one page.</summary>
    Sheet,
}
