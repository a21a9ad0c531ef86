using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>A format's keys as a JSON Schema, from which editors complete and check a YAML file.</summary>
public static class FormatSchema
{
    private static readonly JsonSerializerOptions Style = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(string title, IReadOnlyList<KeyInfo> keys)
    {
        JsonObject schema = Mapping(keys);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        return schema.ToJsonString(Style) + "\n";
    }

    private static JsonObject Mapping(IReadOnlyList<KeyInfo> keys)
    {
        var mapping = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Described(key)))),
            ["additionalProperties"] = false,
        };
        if (keys.Count > 0)
        {
            mapping["patternProperties"] = new JsonObject { [AnySpelling(keys.Select(key => key.Name))] = new JsonObject() };
        }

        // A schema can require only one spelling, so it leaves a mapping that has any other to the reader.
        if (keys.Any(key => key.Required))
        {
            var required = new JsonObject { ["required"] = Strings(keys.Where(key => key.Required).Select(key => key.Name)) };
            var allPlain = new JsonObject { ["patternProperties"] = new JsonObject { ["[A-Z -]"] = Not([]) } };
            mapping["anyOf"] = new JsonArray(required, Not(allPlain));
        }

        return mapping;
    }

    private static JsonObject Described(KeyInfo key)
    {
        JsonObject schema = key.Shape switch
        {
            KeyShape.Section when key.MayBeList => Either(Mapping(key.Children), ListOf(Mapping(key.Children))),
            KeyShape.Section => Mapping(key.Children),
            KeyShape.Named => new() { ["type"] = "object", ["additionalProperties"] = Mapping(key.Children) },
            KeyShape.Table when key.Words.Count == 0 => ListOf(Mapping(key.Children)),
            KeyShape.Table => Either(new() { ["type"] = "string" }, ListOf(Either(Mapping(key.Children), ShortRow(key)))),
            KeyShape.Quantities or KeyShape.Texts => Either(Single(key), ListOf(Single(key))),
            _ => Single(key),
        };
        schema["description"] = key.Dimension is { } dimension and not Dimension.Number
            ? $"{key.Meaning} Units: {string.Join(", ", Units.Of(dimension))}." : key.Meaning;
        return schema;
    }

    // Editors offer the words of the list, and the pattern lets by every other way that the reader takes them.
    private static JsonObject Single(KeyInfo key) => key switch
    {
        { Words.Count: > 0 } =>
            Either(new() { ["enum"] = Strings(key.Words) }, new() { ["type"] = "string", ["pattern"] = AnySpelling([.. key.Words, .. key.Synonyms]) }),
        { Shape: KeyShape.Count } => new() { ["type"] = "integer" },
        { Shape: KeyShape.Flag } => new() { ["type"] = Strings(["boolean", "string"]) },
        _ => new() { ["type"] = Strings(["string", "number"]) },
    };

    private static string AnySpelling(IEnumerable<string> words)
    {
        static string Letter(char letter) => letter == '_' ? "[ _-]" : char.IsLetter(letter) ? $"[{letter}{char.ToUpperInvariant(letter)}]" : $"{letter}";
        return $"^({string.Join('|', words.Select(word => string.Concat(word.Select(Letter))))})$";
    }

    private static JsonObject ShortRow(KeyInfo table) => new() { ["type"] = "array", ["maxItems"] = table.Words.Count };

    private static JsonObject Not(JsonObject schema) => new() { ["not"] = schema };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Either(JsonObject one, JsonObject other) => new() { ["anyOf"] = new JsonArray(one, other) };

    private static JsonArray Strings(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];
}
