using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using Xunit.Abstractions;

namespace PumpController.Networks.Tests;

public sealed class ReferenceTests(ITestOutputHelper output)
{
    public static TheoryData<string> Names =>
        ["Net1", "Net1-manning", "Net3", "Anytown", "C-Town", "L-Town", "Micropolis", "Net6", "valves", "emitter", "pda-prv", "pump-cv"];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void A_public_network_matches_EPANET_as_read_and_as_written_again(string name)
    {
        InpFile file = InpFile.Read(Needs.ReferenceFile($"networks/{name}.inp"));
        using var expected = JsonDocument.Parse(File.ReadAllText(Needs.ReferenceFile($"networks/{name}.expected.json")));
        foreach (Network network in new[] { file.Network, InpFile.Parse("written.inp", file.ToText()).Network })
        {
            NetworkResult result = NetworkSolver.Run(network.WithAccuracy(name == "Micropolis" ? 1e-5 : 1e-6), withQuality: false);
            Gaps gaps = result.GapsTo(expected.RootElement);
            output.WriteLine(
                $"{name}: {gaps}; {result.Steps} steps, {result.Iterations} iterations; {string.Join(", ", result.Warnings.CountBy(warning => warning.Kind))}");
            Assert.True(gaps.HydraulicsMatch, gaps.ToString());
            Assert.DoesNotContain(result.Warnings, warning => warning.Kind == WarningKind.NotConverged);
        }
    }
}
