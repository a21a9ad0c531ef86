using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using PumpController.Cli.Tests;

namespace PumpController.Project.Tests;

/// <summary>
/// Whatever worked against release 0.2.0 still does. The record in released/ was made from the release's own build,
/// and nothing rewrites it: a line of it that no longer holds is a break.
/// </summary>
public sealed partial class ReleaseTests
{
    private const string Record = "tests/Project/released/0.2.0";

    private static readonly string[] AssemblyNames =
    [
        "PumpController.Protocol", "PumpController.Control", "PumpController.Design", "PumpController.Files",
        "PumpController.Reports", "PumpController.Bench", "PumpController.Server", "pumpctl",
    ];

    // Other tests hold today's lists of these, in api/, to the code.
    private static readonly string[] ListNames = ["routes", "metrics"];

    public static TheoryData<string> Assemblies => [.. AssemblyNames];

    public static TheoryData<string> Lists => [.. ListNames];

    [Theory]
    [MemberData(nameof(Assemblies))]
    public void Every_released_type_and_member_still_binds(string assembly) =>
        AssertNone(
            Breaks(Released(assembly), BinarySurface.Of(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"))));

    [Theory]
    [MemberData(nameof(Lists))]
    public void Every_released_route_and_metric_is_still_there(string list) =>
        AssertNone(Released(list).Except(File.ReadAllLines(Repository.PathTo($"tests/Project/api/{list}.txt"))));

    [Fact]
    public async Task Every_released_command_and_flag_is_still_there() =>
        AssertNone(
            Released("commands").Except(await CommandSurface.OfAsync(async args => (await CliRun.Of(args)).Output)));

    [Theory]
    [InlineData("Void Run()", "Void Run()", false)]
    [InlineData("Void Run()", "Void Run(Int32 seed)", true)]
    [InlineData("const Int32 Count = 9", "const Int32 Count = 10", false)]
    [InlineData("const Int32 Count = 9", "const Int32 Count = 8", true)]
    [InlineData("const Int32 Flow = 3", "const Int32 Flow = 4", true)]
    [InlineData("const Protocol.Reason LowCount = 3", "const Protocol.Reason LowCount = 4", true)]
    [InlineData("const Int64 Alarms = 5", "const Int64 Alarms = 13", false)]
    [InlineData("const Int64 Alarms = 5", "const Int64 Alarms = 12", true)]
    public void Only_a_count_or_a_set_of_faults_may_change_and_only_by_growing(
        string released, string today, bool broken)
    {
        const string Type = "PumpController.Protocol.Faults";

        Assert.Equal(
            broken, Breaks([Type, BinarySurface.Indent + released], [Type, BinarySurface.Indent + today]).Any());
    }

    /// <summary>
    /// .ci/run builds the release. With FREEZE_RELEASE=1 this makes a record that is missing, and changes none.
    /// </summary>
    [SkippableFact]
    public async Task The_record_is_what_the_release_itself_builds()
    {
        string? checkout = Environment.GetEnvironmentVariable("RELEASE_CHECKOUT");
        Needs.That(checkout is not null, "a build of release 0.2.0, in the folder that RELEASE_CHECKOUT names");
        string built = Path.Combine(checkout!, "host/Cli/bin/Release/net10.0");
        List<(string Name, IEnumerable<string> Lines)> records =
        [
            .. AssemblyNames.Select(name => (name, BinarySurface.Of(Path.Combine(built, $"{name}.dll")))),
            .. ListNames.Select(name =>
                (name, File.ReadAllLines(Path.Combine(checkout!, $"tests/Project/api/{name}.txt")))),
            ("commands", await CommandSurface.OfAsync(args => OutputAsync(Path.Combine(built, "pumpctl.dll"), args))),
        ];

        foreach ((string name, IEnumerable<string> lines) in records)
        {
            if (Environment.GetEnvironmentVariable("FREEZE_RELEASE") == "1" && !File.Exists(PathOf(name)))
            {
                File.WriteAllText(PathOf(name), string.Join('\n', lines) + "\n");
            }

            Assert.Equal(lines, Released(name));
        }
    }

    private static string PathOf(string record) => Repository.PathTo($"{Record}/{record}.txt");

    private static string[] Released(string record)
    {
        string[] lines = File.ReadAllLines(PathOf(record));
        Assert.NotEmpty(lines);
        return lines;
    }

    private static void AssertNone(IEnumerable<string> breaks) =>
        Assert.False(breaks.Any(), $"Release 0.2.0 had these, and programs rely on them:\n{string.Join('\n', breaks)}");

    private static IEnumerable<string> Breaks(IEnumerable<string> released, IEnumerable<string> today)
    {
        HashSet<string> holding = [.. WithTypes(today)];
        return WithTypes(released).Where(fact => !holding.Contains(fact) && !HasOnlyGrown(fact, holding));
    }

    private static IEnumerable<string> WithTypes(IEnumerable<string> lines)
    {
        string type = "";
        foreach (string line in lines)
        {
            yield return line.StartsWith(BinarySurface.Indent, StringComparison.Ordinal)
                ? $"{type}:{line}"
                : type = line;
        }
    }

    private static bool HasOnlyGrown(string released, HashSet<string> today)
    {
        Match constant = Growing().Match(released);
        string declaration = constant.Groups["declaration"].Value;
        if (!constant.Success
            || today.FirstOrDefault(fact => fact.StartsWith(declaration, StringComparison.Ordinal)) is not { } now)
        {
            return false;
        }

        long Number(string fact) => long.Parse(fact[declaration.Length..], CultureInfo.InvariantCulture);
        return constant.Groups["version"].Success
            ? Version.Parse(now[declaration.Length..]) > Version.Parse(released[declaration.Length..])
            : constant.Groups["count"].Success ? Number(now) > Number(released)
            : (Number(now) & Number(released)) == Number(released);
    }

    private static async Task<string> OutputAsync(string program, string[] args)
    {
        using Process process =
            Process.Start(new ProcessStartInfo("dotnet", [program, .. args]) { RedirectStandardOutput = true })!;
        return await process.StandardOutput.ReadToEndAsync();
    }

    [GeneratedRegex(
        @"^(?<declaration>(?:\S+:  const Int32 \w*(?<count>Count)|\S+\.Faults:  const Int64 \w+"
        + @"|\S+:  const String Firmware(?<version>Version)) = )")]
    private static partial Regex Growing();
}
