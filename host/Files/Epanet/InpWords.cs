namespace PumpController.Files.Epanet;

/// <summary>EPANET's keywords, each list in the order of its enum. The capitals are what a file must spell.</summary>
internal static class InpWords
{
    public static readonly string[] FlowUnits = ["CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"];
    public static readonly string[] PressureUnits = ["PSI", "KPA", "METers", "BAR", "FEET"];
    public static readonly string[] FrictionLaws = ["H-W", "D-W", "C-M"];
    public static readonly string[] Valves = ["PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"];
    public static readonly string[] Statuses = ["CLOSED", "OPEN", "ACTIVE"];
    public static readonly string[] Sources = ["CONCEN", "MASS", "SETPOINT", "FLOWPACED"];
    public static readonly string[] Mixing = ["MIXED", "2COMP", "FIFO", "LIFO"];
    public static readonly string[] Variables =
        ["DEMAND", "HEAD", "LEVEL", "PRESSURE", "FLOW", "STATUS", "SETTING", "TIME", "CLOCKTIME", "FILLTIME", "DRAINTIME"];
    public static readonly string[] Relations = ["=", "<>", "<=", ">=", "<", ">"];
    public static readonly string[] NoYes = ["NO", "YES"];
}
