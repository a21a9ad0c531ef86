using System.Text.Json;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;

namespace PumpController.Networks.Tests;

/// <summary>What EPANET 2.2 opens, though its manual does not offer it and 2.3 refuses some of it.</summary>
public sealed class Epanet22Tests
{
    private const string Plain = """
        [JUNCTIONS]
        A 10 0
        B 20 12 day
        [RESERVOIRS]
        R 12
        [TANKS]
        T 45 2 0 6 18 0
        [PIPES]
        p1 A B 800 200 120 0 Open
        p2 B T 400 200 120 0 Open
        [PUMPS]
        PU R A HEAD hc
        [CURVES]
        hc 30 45
        [PATTERNS]
        day 0.5 1 1.5 1
        [OPTIONS]
        Units LPS
        Accuracy 0.00001
        [END]
        """;

    private static readonly (string Old, string New)[] Changes =
    [
        ("HEAD hc", "45 30"),
        ("HEAD hc", "60 45 30 20 50"),
        ("HEAD hc", "60 45 30 20 50 70"),
        ("HEAD hc", "HEAD hc SPEED"),
        ("HEAD hc", "HEAD hc PATTERN \"\""),
        ("B 20 12 day", "B 20 12 day north side"),
        ("R 12", "R 12 \"\""),
        ("18 0", "18 0 * NO tower"),
        ("400 200 120 0 Open", "400 200 120 0 Open relined"),
        ("hc 30 45", "hc 30 45 rated point\nspare 5 1\nspare 5 2\nspare 1 3"),
        ("Units LPS", "Units LPS (litres)"),
        ("Units LPS", "Units LPS\nDemand Factor 1.5\nPrecision 3\nEmitter\nNotes\nDamplimit -1"),
        Adding("[ENERGY]\nGLOBAL PATTERN \"\"\nPUMP PU PATTERN \"\""),
        Adding("[ENERGY]\nGlobal Pump Efficiency 70"),
        Adding("[TIMES]\nDuration = 24:\nHydraulic Timestep : 1:00"),
        Adding("[QUALITY]\nA\n[MIXING]\nT\nT 2COMP 20\n[REACTIONS]\nOrder Bulk\nBulk gone -1\nTank gone -1"),
        Adding("[RULES]\nRULE 1\nIF TANK T LEVEL => 5\nTHEN PUMP PU SPEED IS 0.9\nRULE 2\nIF SYSTEM TIME > 2"),
        Adding("[CONTROLS]\nLINK PU 0.95 IF NODE T BELOW 3 m"),
        Adding("[EMITTERS]\nB 0.5 hydrant\n[DEMANDS]\nA 2 day homes"),
        Adding("[COORDINATES]\nA -1e30 -1e30\nB nan nan\nT 1 2 3 4"),
    ];

    [Fact]
    public void Each_opens_and_can_be_written_again() => Assert.All(Texts(), text =>
        Assert.Equal(FlowL(text), FlowL(InpFile.Parse("old.inp", text).ToText()), 1e-6));

    [SkippableFact]
    public void Each_gives_the_flow_of_EPANET_2_2()
    {
        foreach ((string text, JsonElement expected) in Texts().Zip(Epanet.FirstFlowsBy22(Texts())))
        {
            Assert.True(expected.TryGetProperty("flows", out JsonElement flows), $"{expected}\n{text}");
            Assert.Equal(flows.GetProperty("PU").GetDouble(), FlowL(text), 0.005);
        }
    }

    [Fact]
    public void A_pump_may_have_its_point_or_its_power_on_its_line()
    {
        Assert.Equal(32.631, FlowL(Plain.Replace("HEAD hc", "45 30")), 0.001);
        Assert.Equal(FlowL(Plain.Replace("HEAD hc", "POWER 15")), FlowL(Plain.Replace("HEAD hc", "15")));
        Assert.Equal(FlowL(Plain.Replace("HEAD hc", "POWER 15")), FlowL(Plain.Replace("HEAD hc", "POWER 15kW")));
    }

    [Fact]
    public void An_empty_price_pattern_is_none() =>
        Assert.Null(InpFile.Parse("old.inp", Plain.Replace("[END]", "[ENERGY]\nGLOBAL PATTERN \"\"")).Network.Energy.PricePattern);

    private static (string, string) Adding(string sections) => ("[END]", $"{sections}\n[END]");

    private static string[] Texts() => [.. Changes.Select(change => Plain.Replace(change.Old, change.New))];

    private static double FlowL(string text)
    {
        NetworkResult result = NetworkSolver.Steady(InpFile.Parse("old.inp", text).Network);
        return 1000 * result.States[0].FlowM3PerS[result.LinkIndex("PU")];
    }
}
