using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using PumpController.Protocol;

namespace PumpController.Project.Tests;

/// <summary>
/// Holds bom.cdx.json, in CycloneDX 1.6, to the packages that the tool and the board's image are built from.
/// </summary>
public sealed class BillOfMaterialsTests
{
    private static readonly JsonSerializerOptions Style = new() { WriteIndented = true, NewLine = "\n" };

    [Fact]
    public void The_bill_of_materials_names_every_package_that_ships()
    {
        List<JsonObject> tool = [.. ToolPackages()], image = [.. ImagePackages()];
        var bill = new JsonObject
        {
            ["bomFormat"] = "CycloneDX",
            ["specVersion"] = "1.6",
            ["version"] = 1,
            ["metadata"] = new JsonObject { ["component"] = Own("application", "PumpController") },
            ["components"] =
                new JsonArray([Own("application", "pumpctl"), Own("firmware", "image"), .. tool, .. image]),
            ["dependencies"] = new JsonArray(
                Uses("PumpController", ["pumpctl", "image"]),
                Uses("pumpctl", tool.Select(package => $"{package["bom-ref"]}")),
                Uses("image", image.Select(package => $"{package["bom-ref"]}"))),
        };

        Assert.Contains(tool, package => $"{package["name"]}" == "MQTTnet");
        Assert.Contains(image, package => $"{package["name"]}" == "nanoFramework.CoreLibrary");
        Manual.AssertFile("bom.cdx.json", bill.ToJsonString(Style) + "\n");
    }

    private static IEnumerable<JsonObject> ToolPackages()
    {
        JsonNode assets = JsonNode.Parse(File.ReadAllText(Repository.PathTo("host/Cli/obj/project.assets.json")))!;
        foreach ((string id, JsonNode? library) in assets["libraries"]!.AsObject()
            .Where(library => $"{library.Value!["type"]}" == "package")
                .OrderBy(library => library.Key, StringComparer.Ordinal))
        {
            string folder = assets["packageFolders"]!.AsObject()
                .Select(root => Path.Combine(root.Key, $"{library!["path"]}")).First(Directory.Exists);
            XElement? licence = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]).Descendants()
                .FirstOrDefault(
                    element => element.Name.LocalName == "license" && element.Attribute("type")?.Value == "expression");
            yield return Licensed(Package(id.Split('/')[0], id.Split('/')[1]), licence?.Value);
        }
    }

    private static IEnumerable<JsonObject> ImagePackages() =>
        XDocument.Load(Repository.PathTo("firmware/Esp32/packages.config")).Descendants("package")
            .Select(package => Package(package.Attribute("id")!.Value, package.Attribute("version")!.Value));

    private static JsonObject Own(string type, string name) =>
        Licensed(new() { ["type"] = type, ["bom-ref"] = name, ["name"] = name, ["version"] = Limits.FirmwareVersion },
            "MIT");

    private static JsonObject Package(string name, string version) => new()
    {
        ["type"] = "library",
        ["bom-ref"] = $"{name}@{version}",
        ["name"] = name,
        ["version"] = version,
        ["purl"] = $"pkg:nuget/{name}@{version}",
    };

    private static JsonObject Licensed(JsonObject component, string? expression)
    {
        if (expression is not null)
        {
            component["licenses"] = new JsonArray(new JsonObject { ["expression"] = expression });
        }

        return component;
    }

    private static JsonObject Uses(string user, IEnumerable<string> used) =>
        new() { ["ref"] = user, ["dependsOn"] = new JsonArray([.. used.Select(one => JsonValue.Create(one))]) };
}
