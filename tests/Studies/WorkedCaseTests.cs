using System.Text.Json;

namespace PumpController.Studies.Tests;

public sealed class WorkedCaseTests
{
    private static readonly Dictionary<string, Adapters> ByStudy = new()
    {
        ["bouira"] = Bouira.Methods,
        ["blida"] = Blida.Methods,
        ["chlef-tenes"] = ChlefTenes.Methods,
        ["oued-athmania"] = OuedAthmania.Methods,
        ["tichy-haf"] = TichyHaf.Methods,
    };

    private static readonly Dictionary<string, JsonElement[]> Loaded = Directory
        .GetDirectories(Environment.GetEnvironmentVariable("STUDY_CASES") is { Length: > 0 } folder
            ? Repository.PathTo(folder) : Repository.PathTo("tests/Studies/cases"))
        .Where(study => File.Exists(Path.Combine(study, "cases.json")))
        .ToDictionary(
            study => Path.GetFileName(study),
            study => JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Combine(study, "cases.json")))!);

    public static TheoryData<string, int, string> Cases()
    {
        TheoryData<string, int, string> cases = [];
        foreach ((string study, JsonElement[] all) in Loaded)
        {
            foreach ((int index, JsonElement worked) in all.Index())
            {
                cases.Add(study, index, worked.GetProperty("id").ToString());
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_library_gives_the_expected_values(string study, int index, string id)
    {
        JsonElement worked = Loaded[study][index];
        JsonElement results = JsonSerializer.SerializeToElement(Run(study, worked.GetProperty("method").ToString(), new Inputs(worked.GetProperty("inputs"))));

        Assert.NotEmpty(worked.GetProperty("expected").EnumerateObject());
        foreach (JsonProperty expected in worked.GetProperty("expected").EnumerateObject())
        {
            Assert.True(results.TryGetProperty(expected.Name, out JsonElement actual), $"{id}: the adapter gives no {expected.Name}");
            Compare($"{id}: {expected.Name}", expected.Value, actual, Inputs.SizeOf(expected.Name), worked.GetProperty("rel_tol").GetDouble());
        }
    }

    // Studies give one name to different inputs. A folder of another name takes the first adapter whose inputs it has.
    private static object Run(string study, string method, Inputs inputs)
    {
        List<string> lacking = [];
        foreach (Adapters adapters in ByStudy.OrderBy(item => item.Key != study).Select(item => item.Value).Where(adapters => adapters.ContainsKey(method)))
        {
            try
            {
                return adapters[method](inputs);
            }
            catch (KeyNotFoundException missing)
            {
                lacking.Add(missing.ToString());
            }
        }

        throw new InvalidOperationException($"No adapter fits '{method}'. {string.Join(Environment.NewLine, lacking)}");
    }

    private static void Compare(string what, JsonElement expected, JsonElement actual, double unitSize, double tolerance)
    {
        switch (expected.ValueKind)
        {
            case JsonValueKind.Number:
                (double wanted, double found) = (expected.GetDouble(), actual.GetDouble() / unitSize);
                Assert.True(Math.Abs(found - wanted) <= (wanted == 0 ? 1e-9 : tolerance * Math.Abs(wanted)),
                    $"{what} is {found:G8}, not {wanted:G8} within {tolerance}");
                break;
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), actual.GetArrayLength());
                Assert.All(Enumerable.Range(0, expected.GetArrayLength()), i => Compare($"{what}[{i}]", expected[i], actual[i], unitSize, tolerance));
                break;
            case JsonValueKind.Object:
                Assert.All(expected.EnumerateObject(), item => Compare($"{what}.{item.Name}", item.Value, actual.GetProperty(item.Name), unitSize, tolerance));
                break;
            default:
                Assert.True(expected.ToString() == actual.ToString(), $"{what} is {actual}, not {expected}");
                break;
        }
    }
}
