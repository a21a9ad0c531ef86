namespace PumpController.Protocol.Sparkplug;

/// <summary>The Sparkplug B data types that a station uses.</summary>
public static class DataType
{
    public const int Integer32 = 3;
    public const int Integer64 = 4;
    public const int Boolean = 11;
    public const int Text = 12;
    public const int Bytes = 17;
}

/// <summary>The values of Sparkplug's Quality property.</summary>
internal static class QualityCode
{
    public const string Key = "Quality";
    public const int Bad = 0;
    public const int Good = 192;
    public const int Stale = 500;
}

/// <summary>The protobuf tags (field number and wire type) of Sparkplug B's messages.</summary>
internal static class Tag
{
    public const int Varint = 0;
    public const int Fixed64 = 1;
    public const int Delimited = 2;
    public const int Fixed32 = 5;

    public const int PayloadTimestamp = 1 << 3;
    public const int PayloadMetric = 2 << 3 | Delimited;
    public const int PayloadSequence = 3 << 3;

    public const int Name = 1 << 3 | Delimited;
    public const int Alias = 2 << 3;
    public const int Timestamp = 3 << 3;
    public const int Type = 4 << 3;
    public const int IsHistorical = 5 << 3;
    public const int IsNull = 7 << 3;
    public const int Properties = 9 << 3 | Delimited;
    public const int IntValue = 10 << 3;
    public const int LongValue = 11 << 3;
    public const int BooleanValue = 14 << 3;
    public const int StringValue = 15 << 3 | Delimited;
    public const int BytesValue = 16 << 3 | Delimited;

    public const int PropertyKey = 1 << 3 | Delimited;
    public const int PropertyValue = 2 << 3 | Delimited;
    public const int PropertyType = 1 << 3;
    public const int PropertyInt = 3 << 3;
}
