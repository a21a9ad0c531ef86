using System.Diagnostics;
using System.Text.Json;

namespace PumpController.Networks.Tests;

/// <summary>EPANET's own results, from the npm package epanet-js.</summary>
internal static class Epanet
{
    /// <summary>Solves the texts of some .inp files at accuracy 1e-6.</summary>
    public static JsonElement[] Solve(params string[] files) => Run("epanet-js", "results", files);

    /// <summary>Each link's first flow in the file's own units, or an error, by EPANET 2.2.</summary>
    public static JsonElement[] FirstFlowsBy22(params string[] files) => Run("epanet-js-2.2", "flows-2.2", files);

    private static JsonElement[] Run(string package, string mode, string[] files)
    {
        Needs.NpmPackage(package);
        using var folder = new ScratchFolder();
        string[] arguments = [Repository.PathTo("tests/npm/epanet.cjs"), mode, "1e-6", .. files.Select((text, i) => folder.Write($"{i}.inp", text))];
        using Process node = Process.Start(new ProcessStartInfo(Needs.Program("node"), arguments) { RedirectStandardOutput = true })!;
        string[] lines = node.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        node.WaitForExit();
        Assert.Equal(files.Length, lines.Length);
        return Array.ConvertAll(lines, line => JsonElement.Parse(line));
    }

    public static double First(this JsonElement results, string group, string id, string key) =>
        results.GetProperty(group).GetProperty(id).GetProperty(key)[0].GetDouble();
}
