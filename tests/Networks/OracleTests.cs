using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Files.Systems;
using Xunit.Abstractions;

namespace PumpController.Networks.Tests;

/// <summary>Comparisons with EPANET itself, at every node, link and report time.</summary>
public sealed class OracleTests(ITestOutputHelper output)
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("NETWORK_SEEDS"), out int seeds) ? seeds : 150;

    [SkippableFact]
    public void Random_networks_match_in_heads_flows_energy_and_quality()
    {
        string[] files = [.. Enumerable.Range(0, Seeds).Select(RandomNetwork.Text)];
        (List<Gaps> compared, List<Gaps> withQuality) = ([], []);
        foreach ((int seed, JsonElement expected) in Epanet.Solve(files).Index())
        {
            NetworkResult result = Results.Solve(files[seed]);
            Assert.True(result.Completed, $"seed {seed} did not converge");

            // EPANET is no oracle where it fails to converge, or passes water through a tank that is full or empty.
            if (expected.GetProperty("converged").GetBoolean() && expected.GetProperty("conserves").GetBoolean())
            {
                Gaps gaps = result.GapsTo(expected);
                gaps = gaps with { Where = $"{gaps.Where} of seed {seed}" };
                Assert.True(gaps.HydraulicsMatch, gaps.ToString());
                double energyKWh = expected.GetProperty("energy_kwh").GetDouble();
                Assert.Equal(energyKWh, result.Energy.Sum(pump => pump.EnergyKWh), 0.001 * energyKWh + 0.01);
                compared.Add(gaps);

                // It also takes a plug-flow tank that ends the run full to have been spilling throughout.
                withQuality.AddRange(expected.GetProperty("ends_full").GetBoolean() || result.States.Count == 1 ? [] : [gaps]);
            }
        }

        // A sharp front that passes a node one quality step apart gives a large gap for a moment, so a few networks may have one.
        int close = withQuality.Count(gaps => gaps.QualityShare <= 0.01);
        output.WriteLine(
            $"{compared.Count} of {Seeds} compared: head {compared.Max(gaps => gaps.HeadM) * 1000:G2} mm, flow {compared.Max(gaps => gaps.FlowShare):P1} of its tolerance; "
            + $"quality within 1 % throughout in {close} of {withQuality.Count}, worst mean {withQuality.Max(gaps => gaps.MeanQualityShare):P2}");
        Assert.InRange(compared.Count, 0.8 * Seeds, Seeds);
        Assert.InRange(close, 0.95 * withQuality.Count, Seeds);
        Assert.All(withQuality, gaps => Assert.InRange(gaps.MeanQualityShare, 0, 0.01));
    }

    [SkippableFact]
    public void EPANET_gets_the_same_results_from_the_files_that_we_write()
    {
        string[] files = [.. Enumerable.Range(0, 33).Select(RandomNetwork.Text)];
        JsonElement[] expected = Epanet.Solve([.. files.Select(text => InpFile.Parse("random.inp", text).ToText())]);

        Assert.All(expected, results => Assert.False(results.TryGetProperty("error", out JsonElement error), error.ToString()));
        Assert.All(
            files.Zip(expected).Where(pair => pair.Second.GetProperty("converged").GetBoolean() && pair.Second.GetProperty("conserves").GetBoolean()),
            pair => Assert.True(Results.Solve(pair.First).GapsTo(pair.Second) is { HydraulicsMatch: true, MeanQualityShare: < 0.01 }, pair.First));
    }

    [SkippableTheory]
    [InlineData("studies/chlef-tenes/network.inp")]
    [InlineData("transients/TNET3.inp")]
    [InlineData("networks/Net1.inp")]
    [InlineData("networks/Net3.inp")]
    public void A_published_network_matches_with_its_water_quality(string name)
    {
        string text = File.ReadAllText(Needs.ReferenceFile(name));

        Gaps gaps = Results.Solve(text).GapsTo(Epanet.Solve(text)[0]);

        output.WriteLine($"{name}: {gaps}");
        Assert.True(gaps is { HydraulicsMatch: true, QualityShare: < 0.01 }, gaps.ToString());
    }

    [SkippableTheory]
    [InlineData("bouira-ra", "RA-RM")]
    [InlineData("bouira-gravity", null)]
    public void EPANET_finds_a_systems_own_flow_in_its_export(string example, string? main)
    {
        var system = SystemFile.Read(Repository.Example(example)).System;
        Network network = SystemNetwork.Of(system);
        main ??= system.Mains[0].Name;

        JsonElement expected = Epanet.Solve(new InpFile(network).ToText())[0];

        Assert.Equal(NetworkSolver.Steady(network).Flow(main), expected.First("links", main, "flow_m3s"), 2e-5);
    }

    [SkippableFact]
    public void A_full_mesh_matches_too()
    {
        Network mesh = StreetGrid.Of(3600, 1, 0).WithAccuracy(1e-6);

        Gaps gaps = NetworkSolver.Run(mesh).GapsTo(Epanet.Solve(new InpFile(mesh).ToText())[0]);

        Assert.True(gaps.HydraulicsMatch, gaps.ToString());
    }
}
