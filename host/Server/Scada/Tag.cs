using System.Text;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Scada;

/// <summary>One Sparkplug metric as an operator sees it.</summary>
/// <param name="Value">A double, a long, a bool or a string.</param>
internal sealed record Tag(string Name, object Value, string? Unit = null, Quality Quality = Quality.Good)
{
    private const int DoubleType = 10;

    // The protobuf field numbers of Sparkplug B's payload, metric, property set and property value.
    private const int PayloadTime = 1, PayloadMetric = 2, PayloadSequence = 3;
    private const int MetricName = 1, MetricTime = 3, MetricType = 4, MetricIsNull = 7, MetricProperties = 9;
    private const int LongValue = 11, DoubleValue = 13, BooleanValue = 14, StringValue = 15;
    private const int PropertyKey = 1, PropertyValue = 2;
    private const int PropertyType = 1, PropertyInt = 3, PropertyBoolean = 7, PropertyString = 8;

    private const int BadCode = 0, GoodCode = 192, StaleCode = 500;

    public bool Writable { get; init; }

    /// <param name="sequence">Null for a node's death, which has none.</param>
    /// <param name="birth">Whether each tag bears its unit, and says if it can be written.</param>
    public static byte[] Payload(long utcMs, int? sequence, IEnumerable<Tag> tags, bool birth = false)
    {
        Fields payload = new Fields().Number(PayloadTime, utcMs);
        foreach (Tag tag in tags)
        {
            payload.Block(PayloadMetric, tag.Encode(utcMs, birth));
        }

        return [.. sequence is null ? payload : payload.Number(PayloadSequence, sequence.Value)];
    }

    public static Tag BirthDeathSequence(long number) => new(Metrics.Names[Metrics.BirthDeathSequence], number);

    private Fields Encode(long utcMs, bool birth)
    {
        int type = Value switch
        {
            double => DoubleType,
            long => DataType.Integer64,
            bool => DataType.Boolean,
            _ => DataType.Text,
        };
        Fields metric = new Fields().Text(MetricName, Name).Number(MetricTime, utcMs).Number(MetricType, type);
        if (Quality == Quality.Absent)
        {
            metric.Number(MetricIsNull, 1);
        }

        if (Properties(birth) is { Count: > 0 } properties)
        {
            metric.Block(MetricProperties, properties);
        }

        return Value switch
        {
            _ when Quality == Quality.Absent => metric,
            double number => metric.Real(DoubleValue, number),
            long count => metric.Number(LongValue, count),
            bool flag => metric.Number(BooleanValue, flag ? 1 : 0),
            _ => metric.Text(StringValue, (string)Value),
        };
    }

    private Fields Properties(bool birth)
    {
        static Fields Typed(int type) => new Fields().Number(PropertyType, type);
        List<(string Key, Fields Value)> properties = [];
        if (birth && Unit is not null)
        {
            properties.Add(("engUnit", Typed(DataType.Text).Text(PropertyString, Unit)));
        }

        if (birth && Writable)
        {
            properties.Add(("readOnly", Typed(DataType.Boolean).Number(PropertyBoolean, 0)));
        }

        // A measurement always bears its quality, since a reader keeps the last that it was given.
        if (Value is double && Quality != Quality.Absent)
        {
            int code = Quality == Quality.Good ? GoodCode : Quality == Quality.Held ? StaleCode : BadCode;
            properties.Add(("Quality", Typed(DataType.Integer32).Number(PropertyInt, code)));
        }

        var set = new Fields();
        properties.ForEach(property => set.Text(PropertyKey, property.Key));
        properties.ForEach(property => set.Block(PropertyValue, property.Value));
        return set;
    }

    /// <summary>The bytes of one protobuf message.</summary>
    private sealed class Fields : List<byte>
    {
        private const int Varint = 0, Fixed64 = 1, Delimited = 2;

        public Fields Number(int field, long value) => Put(field << 3 | Varint).Put(value);

        public Fields Real(int field, double value)
        {
            byte[] bytes = new byte[sizeof(double)];
            Bytes.PutLong(bytes, 0, BitConverter.DoubleToInt64Bits(value));
            Put(field << 3 | Fixed64).AddRange(bytes);
            return this;
        }

        public Fields Text(int field, string text) => Block(field, Encoding.UTF8.GetBytes(text));

        public Fields Block(int field, IReadOnlyCollection<byte> bytes)
        {
            Put(field << 3 | Delimited).Put(bytes.Count).AddRange(bytes);
            return this;
        }

        private Fields Put(long value)
        {
            for (; (value & ~0x7FL) != 0; value >>>= 7)
            {
                Add((byte)(value & 0x7F | 0x80));
            }

            Add((byte)value);
            return this;
        }
    }
}
