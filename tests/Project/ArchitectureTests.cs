using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PumpController.Project.Tests;

public sealed class ArchitectureTests
{
    private const string Prefix = "PumpController.";

    [Theory]
    [InlineData("Protocol")]
    [InlineData("Design")]
    [InlineData("Control", "Protocol")]
    [InlineData("Drivers", "Control", "Protocol")]
    [InlineData("Files", "Design", "Protocol")]
    [InlineData("Reports", "Design")]
    [InlineData("Stations", "Control", "Design", "Protocol", "Reports")]
    public void Dependencies_point_one_way(string project, params string[] allowed)
    {
        IEnumerable<string> used = Assembly.Load(Prefix + project).GetReferencedAssemblies().Select(reference => reference.Name!)
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal) || name == "pumpctl");

        Assert.Empty(used.Except(allowed.Select(name => Prefix + name)));
    }

    // A forwarded type is no use of the project that now holds it.
    [Fact]
    public void Each_host_project_uses_only_those_before_it()
    {
        string[] order =
            ["Files", "Reports", "Stations", "Simulation", "Settings", "Bench", "Flashing", "Commissioning", "Server", "Cli"];

        Assert.Equal(order.Order(), Directory.GetFiles(Repository.PathTo("host"), "*.csproj", SearchOption.AllDirectories)
            .Select(path => Path.GetFileNameWithoutExtension(path)[Prefix.Length..]).Order());
        Assert.All(order[..^1], project => Assert.Empty(ProjectsUsedBy(project).Intersect(order.SkipWhile(name => name != project))));
        Assert.Contains("Simulation", ProjectsUsedBy("Settings"));
    }

    [Fact]
    public void The_design_core_uses_no_package_file_console_network_or_reflection()
    {
        Assembly design = Assembly.Load(Prefix + "Design");
        using var image = new PEReader(File.OpenRead(design.Location));
        MetadataReader metadata = image.GetMetadataReader();
        string[] barred = ["System.IO.", "System.Net.", "System.Console", "System.Reflection.", "System.Activator", "System.Diagnostics.Process"];

        IEnumerable<string> types = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}");

        Assert.All(design.GetReferencedAssemblies(), reference => Assert.StartsWith("System", reference.Name));
        Assert.Equal("", string.Join(", ", types.Where(type => !type.EndsWith("Attribute", StringComparison.Ordinal)
            && barred.Any(start => type.StartsWith(start, StringComparison.Ordinal)))));
    }

    [Fact]
    public void Every_package_that_ships_has_a_licence_that_MIT_can_carry()
    {
        string[] permissive = ["MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "PostgreSQL"];
        using JsonDocument assets = JsonDocument.Parse(File.ReadAllText(Repository.PathTo("host/Cli/obj/project.assets.json")));
        string[] folders = [.. assets.RootElement.GetProperty("packageFolders").EnumerateObject().Select(folder => folder.Name)];
        string notices = File.ReadAllText(Repository.PathTo("THIRD-PARTY.md"));
        JsonProperty[] packages = [.. assets.RootElement.GetProperty("libraries").EnumerateObject()
            .Where(library => library.Value.GetProperty("type").GetString() == "package")];

        Assert.NotEmpty(packages);
        Assert.All(packages, package =>
        {
            string folder = folders.Select(root => Path.Combine(root, package.Value.GetProperty("path").GetString()!)).First(Directory.Exists);
            XElement? licence = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]).Descendants()
                .FirstOrDefault(element => element.Name.LocalName == "license");
            string name = package.Name.Split('/')[0];
            bool allowed = licence?.Attribute("type")?.Value == "expression"
                ? licence.Value.Split(" OR ").Intersect(permissive).Any()
                : licence is not null && Regex.IsMatch(File.ReadAllText(Path.Combine(folder, licence.Value)), "(?i)public domain|MIT License");
            Assert.True(allowed, $"{name} is under {licence?.Value ?? "no stated licence"}");
            Assert.True(notices.Contains(name.Split('.')[0]), $"THIRD-PARTY.md does not name {name}");
        });
    }

    private static HashSet<string> ProjectsUsedBy(string project)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(Prefix + project).Location));
        MetadataReader metadata = image.GetMetadataReader();
        return
        [
            .. from type in metadata.TypeReferences
               let scope = metadata.GetTypeReference(type).ResolutionScope
               where scope.Kind == HandleKind.AssemblyReference
               let name = metadata.GetString(metadata.GetAssemblyReference((AssemblyReferenceHandle)scope).Name)
               where name.StartsWith(Prefix, StringComparison.Ordinal)
               select name[Prefix.Length..],
        ];
    }
}
