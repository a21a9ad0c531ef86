using System.Text.Json;
using System.Text.Json.Serialization;

namespace PumpController.Server.Api;

/// <summary>An enum as exactly one word in snake case. The standard converter would add up "start, stop" and get "auto".</summary>
internal sealed class EnumWords : JsonConverterFactory
{
    public static string WordFor(object value) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}");

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Of<>).MakeGenericType(typeToConvert))!;

    private sealed class Of<T> : JsonConverter<T>
        where T : struct, Enum
    {
        private readonly Dictionary<T, string> _words = Enum.GetValues<T>().ToDictionary(value => value, value => WordFor(value));

        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            string? given = reader.GetString();
            return _words.FirstOrDefault(word => word.Value.Equals(given, StringComparison.OrdinalIgnoreCase)) is { Value: not null } found
                ? found.Key : throw new JsonException();
        }

        // Newer firmware may send a number that has no word here yet.
        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(_words.GetValueOrDefault(value) ?? $"{value}");
    }
}
