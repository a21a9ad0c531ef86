using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PumpController.Board.Tests;

/// <summary>The nanoFramework projects list their files and packages one by one, and the default build never tries them.</summary>
public sealed partial class ProjectTests
{
    public static TheoryData<string, string> Projects { get; } = new()
    {
        { "firmware/Esp32/Libraries/Protocol/Protocol.nfproj", "shared/Protocol" },
        { "firmware/Esp32/Libraries/Control/Control.nfproj", "firmware/Control" },
        { "firmware/Esp32/Libraries/Drivers/Drivers.nfproj", "firmware/Drivers" },
        { "firmware/Esp32/Esp32.nfproj", "firmware/Esp32" },
        { "tests/Device/Device.nfproj", "tests/Device" },
    };

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_lists_the_files_of_its_folder(string project, string sources)
    {
        string folder = Path.GetDirectoryName(Repository.PathTo(project))!;
        string Relative(string from, string file) => Path.GetRelativePath(from, file).Replace('/', '\\');
        string[] around = AroundTheScan();
        IEnumerable<string> items = Directory.GetFiles(Repository.PathTo(sources), "*.cs", SearchOption.AllDirectories)
            .Select(Path.GetFullPath).Except(around)
            .Select(file => (Include: Relative(folder, file), Link: Relative(Repository.PathTo(sources), file)))
            .Concat(around.Where(_ => sources == "firmware/Drivers")
                .Select(file => (Include: Relative(folder, file), Link: Relative(Repository.PathTo("firmware"), file))))
            .Where(file => !file.Link.Split('\\').Any(part => part is "bin" or "obj"))
            .OrderBy(file => file.Link, StringComparer.Ordinal)
            .Select(file => $"    <Compile Include=\"{file.Include}\"{(file.Link == file.Include ? "" : $" Link=\"{file.Link}\"")} />\n");
        string text = File.ReadAllText(Repository.PathTo(project)).ReplaceLineEndings("\n");

        Assert.Matches(SourceList(), text);
        Generated.Hold(project, SourceList().Replace(text, _ => string.Concat(items)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Its_references_are_the_packages_that_it_restores(string project, string _)
    {
        string folder = Path.GetDirectoryName(Repository.PathTo(project))!;
        string[] packages = [.. XDocument.Load(Path.Combine(folder, "packages.config")).Descendants("package")
            .Select(package => Repository.PathTo($"packages/{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}"))];
        IEnumerable<string> referenced = XDocument.Load(Repository.PathTo(project)).Descendants().Where(element => element.Name.LocalName == "HintPath")
            .Select(hint => Path.GetFullPath(Path.Combine(folder, hint.Value[..hint.Value.IndexOf("\\lib\\", StringComparison.Ordinal)].Replace('\\', '/'))));
        string core = XDocument.Load(Repository.PathTo("Directory.Packages.props")).Descendants("NanoCoreLibraryVersion").Single().Value;

        Assert.Equal(packages.Order(), referenced.Distinct().Order());
        Assert.Contains(Repository.PathTo($"packages/nanoFramework.CoreLibrary.{core}"), packages);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void It_is_in_the_solution_but_built_only_by_the_boards_own(string project, string _)
    {
        string id = XDocument.Load(Repository.PathTo(project)).Descendants().Single(element => element.Name.LocalName == "ProjectGuid").Value;
        string[] Lines(string solution) => [.. File.ReadLines(Repository.PathTo(solution)).Where(line => line.Contains(id, StringComparison.OrdinalIgnoreCase))];

        Assert.Contains(Lines("PumpController.sln"), line => line.Contains(project.Replace('/', '\\')));
        Assert.DoesNotContain(Lines("PumpController.sln"), line => line.Contains(".Build.0"));
        Assert.Contains(Lines("firmware/Esp32/Board.sln"), line => line.Contains(".Build.0"));
    }

    // The files of Control that the board's build compiles with the drivers.
    private static string[] AroundTheScan() =>
    [
        .. XDocument.Load(Repository.PathTo("firmware/Nano/Nano.props")).Descendants("AroundTheScan")
            .SelectMany(item => item.Attribute("Include")!.Value.Split(';'))
            .Select(pattern => Repository.PathTo($"firmware/Nano/Drivers/{pattern}"))
            .SelectMany(pattern => Directory.GetFiles(Path.GetDirectoryName(pattern)!, Path.GetFileName(pattern)))
            .Select(Path.GetFullPath),
    ];

    [GeneratedRegex("(?<=<ItemGroup Label=\"Sources\">\n)(    <Compile .*\n)*")]
    private static partial Regex SourceList();
}
