namespace PumpController.Protocol.Sparkplug;

/// <summary>Sparkplug B's topics. A station is an edge node with no devices.</summary>
public static class Topics
{
    public const string Namespace = "spBv1.0";
    public const string DefaultGroup = "pumps";
    public const string DefaultHost = "pumpctl";

    public const string Birth = "NBIRTH";
    public const string Data = "NDATA";
    public const string Death = "NDEATH";
    public const string Command = "NCMD";

    public static string Node(string group, string type, string node) => Namespace + "/" + group + "/" + type + "/" + node;

    public static string State(string host) => Namespace + "/STATE/" + host;
}
