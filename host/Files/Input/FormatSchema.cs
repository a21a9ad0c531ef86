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
            mapping["anyOf"] = new JsonArray(
                new JsonObject { ["required"] = Strings(keys.Where(key => key.Required).Select(key => key.Name)) },
                new JsonObject { ["not"] = new JsonObject { ["patternProperties"] = new JsonObject { ["[A-Z -]"] = new JsonObject { ["not"] = new JsonObject() } } } });
        }

        return mapping;
    }

    private static JsonObject Described(KeyInfo key)
    {
        JsonObject schema = key.Shape switch
        {
            KeyShape.Section => Mapping(key.Children),
            KeyShape.Named => new() { ["type"] = "object", ["additionalProperties"] = Mapping(key.Children) },
            KeyShape.Table when key.Words.Count == 0 => ListOf(Mapping(key.Children)),
            KeyShape.Table => Either(new() { ["type"] = "string" }, ListOf(Either(Mapping(key.Children), new() { ["type"] = "array", ["maxItems"] = key.Words.Count }))),
            KeyShape.Quantities or KeyShape.Texts => Either(Single(key), ListOf(Single(key))),
            _ => Single(key),
        };
        schema["description"] = key.Dimension is { } dimension and not Dimension.Number ? $"{key.Meaning} Units: {string.Join(", ", Units.Of(dimension))}." : key.Meaning;
        return schema;
    }

    // Editors offer the words of the list, and the pattern lets by every other way that the reader takes them.
    private static JsonObject Single(KeyInfo key) => key.Words.Count > 0
        ? Either(new() { ["enum"] = Strings(key.Words) }, new() { ["type"] = "string", ["pattern"] = AnySpelling(key.Words.Concat(key.Synonyms)) })
        : new() { ["type"] = key.Shape switch { KeyShape.Count => "integer", KeyShape.Flag => Strings(["boolean", "string"]), _ => Strings(["string", "number"]) } };

    private static string AnySpelling(IEnumerable<string> words)
    {
        static string Letter(char letter) => letter == '_' ? "[ _-]" : char.IsLetter(letter) ? $"[{letter}{char.ToUpperInvariant(letter)}]" : $"{letter}";
        return $"^({string.Join('|', words.Select(word => string.Concat(word.Select(Letter))))})$";
    }

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Either(JsonObject one, JsonObject other) => new() { ["anyOf"] = new JsonArray(one, other) };

    private static JsonArray Strings(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];
}
