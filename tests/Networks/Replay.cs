using System.Diagnostics;
using System.Text.Json;
using PumpController.Tests;

namespace PumpController.Networks.Tests;

/// <summary>A day as EPANET runs it, from the npm package epanet-js.</summary>
internal sealed record Replay(JsonElement Day)
{
    public double Cost => Day.GetProperty("cost").GetDouble();

    public int MostStarts => Day.GetProperty("starts").EnumerateObject().Max(pump => pump.Value.GetInt32());

    /// <param name="files">An EPANET file, and the JSON of a schedule if the file does not hold one.</param>
    public static Replay Of(string node, params string[] files)
    {
        var start = new ProcessStartInfo(node, [Repository.PathTo("tests/npm/replay.cjs"), .. files])
        {
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start)!;
        string json = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Replay(JsonElement.Parse(json));
    }

    /// <summary>Whether each tank stays off its limits, and ends no lower than it began.</summary>
    public bool KeepsTanks(bool mayFill = false) => Day.GetProperty("tanks").EnumerateObject().All(tank =>
        tank.Value.GetProperty("above_bottom_m").GetDouble() > 0
        && (mayFill || tank.Value.GetProperty("below_top_m").GetDouble() > 0)
        && tank.Value.GetProperty("rise_m").GetDouble() >= 0);

    public double LeastPressureM(string node) => Day.GetProperty("least_pressure_m").GetProperty(node).GetDouble();
}
