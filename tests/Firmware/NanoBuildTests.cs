using Mono.Cecil;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>Checks the IL that was compiled against nanoFramework's own mscorlib.</summary>
public sealed class NanoBuildTests
{
    private static readonly ModuleDefinition[] Modules = [Nano("Protocol"), Nano("Control"), Nano("Drivers")];
    private static readonly TypeDefinition[] Types = [.. Modules.SelectMany(module => module.GetTypes())];
    private static readonly TypeDefinition[] OwnTypes = [.. ModuleDefinition.ReadModule(typeof(NanoBuildTests).Assembly.Location).GetTypes()];

    [Fact]
    public void The_firmware_uses_CoreLibrary_alone()
    {
        AssemblyNameReference[] references = [.. Modules.SelectMany(module => module.AssemblyReferences)];

        Assert.Equal(
            ["PumpController.Control.Nano", "PumpController.Protocol.Nano", "mscorlib"],
            references.Select(reference => reference.Name).Distinct().Order(StringComparer.Ordinal));
        Assert.All(references.Where(reference => reference.Name == "mscorlib"), reference => Assert.Equal(new Version(1, 17, 11, 0), reference.Version));
    }

    // The board's byte code is IL with two bytes for each token, and an assembly finds it by 16-bit offsets.
    [Fact]
    public void Each_assembly_fits_the_boards_format() => Assert.All(Modules, module => Assert.InRange(
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Sum(instruction => instruction.GetSize() - (instruction.Operand is MemberReference or string ? 2 : 0)),
        1, ushort.MaxValue - 1000));

    [Fact]
    public void Nothing_in_it_would_run_differently_on_nanoCLR() => Assert.Equal("", string.Join('\n', Types.SelectMany(NanoRules.Breaches)));

    [Fact]
    public void A_scan_allocates_nothing_and_reads_no_clock()
    {
        MethodDefinition scan = Types.Single(type => type.FullName == "PumpController.Control.Station").Methods.Single(method => method.Name == "Scan");

        HashSet<MethodDefinition> reached = NanoRules.Reachable(scan, Types);

        Assert.Contains(reached, method => method.DeclaringType.Name == "ValveDriver");
        Assert.Equal("", string.Join('\n', reached.SelectMany(NanoRules.ScanBreaches)));
    }

    [Fact]
    public void Both_runtimes_compile_the_same_source()
    {
        string[] folders = ["firmware/Control", "firmware/Drivers", "shared/Protocol"];
        string[] files = [.. folders.SelectMany(folder => Directory.GetFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories))];

        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => File.ReadLines(file).Any(line => line.TrimStart().StartsWith("#if", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(nameof(Unfit.Generic), "generics")]
    [InlineData(nameof(Unfit.Optional), "generics")]
    [InlineData(nameof(Unfit.Halve), "floating point")]
    [InlineData(nameof(Unfit.Checked), "checked arithmetic")]
    [InlineData(nameof(Unfit.Name), "an enum or struct as an object")]
    [InlineData(nameof(Unfit.Grid), "an array of several dimensions")]
    public void The_rules_catch(string method, string breach) =>
        Assert.Contains(NanoRules.Breaches(OwnTypes.Single(type => type.Name == nameof(Unfit))), found => found.Contains($".{method}: {breach}"));

    [Fact]
    public void The_rules_follow_calls_to_an_allocation_or_a_clock()
    {
        MethodDefinition root = OwnTypes.Single(type => type.Name == nameof(Unfit)).Methods.Single(method => method.Name == nameof(Unfit.Scan));

        string found = string.Join('\n', NanoRules.Reachable(root, OwnTypes).SelectMany(NanoRules.ScanBreaches));

        Assert.Contains("Deeper: allocation", found);
        Assert.Contains("Deeper: a call to DateTime.get_UtcNow", found);
    }

    private static ModuleDefinition Nano(string project)
    {
        string output = Path.GetRelativePath(Repository.PathTo("tests/Firmware"), AppContext.BaseDirectory);
        return ModuleDefinition.ReadModule(Repository.PathTo($"firmware/Nano/{project}/{output}/PumpController.{project}.Nano.dll"));
    }

    private static class Unfit
    {
        public static int Generic() => new List<int>().Count;

        public static int Optional(int? value) => value ?? 0;

        public static int Halve(int value) => (int)(value * 0.5);

        public static int Checked(int value) => checked(value + 8);

        public static string Name(Reason reason) => reason.ToString();

        public static int Grid(int[,] grid) => grid[0, 0];

        public static long Scan() => Deeper()[0];

        private static long[] Deeper() => [DateTime.UtcNow.Ticks];
    }
}
