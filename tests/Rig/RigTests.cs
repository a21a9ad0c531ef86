using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Cli.Tests;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Rig.Tests;

public sealed class RigTests
{
    [SkippableFact]
    public async Task A_controller_in_another_process_starts_a_pump_and_trips_through_RTU_and_TCP_modules()
    {
        using var bench = new Workbench("10 s");
        await bench.StartControllerAsync();

        CliRun run = await bench.BenchAsync(
            "{do: start}, {expect: answer, reason: none, within: 1 s}, {expect: delivering, within: 5 min}, "
            + "{do: press_emergency_stop}, {expect: line_open, within: 20 s}, {expect: first_cause, reason: emergency_stop, within: 20 s}");

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.InRange(run.Json.GetProperty("rig_latency").GetProperty("exchanges").GetInt32(), 400, 4000);
        Assert.All(bench.RigOutputs, output => Assert.Equal(0, output));
    }

    [SkippableFact]
    public async Task A_run_that_was_too_slow_fails_and_still_zeroes_the_outputs()
    {
        // The silence between two RTU frames alone is longer than this.
        using var bench = new Workbench("1 ms");
        await bench.StartControllerAsync();

        CliRun run = await bench.BenchAsync("{wait: 5 s}");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("too slow", run.Json.GetProperty("scenarios")[0].GetProperty("message").GetString());
        Assert.All(bench.RigOutputs, output => Assert.Equal(0, output));
    }

    [SkippableTheory]
    [InlineData("first: 3,", "first: 300,", "module 'analogue', unit 1", "no such address")]
    [InlineData("first: 1,", "first: 300,", "module 'digital', unit 2", "no such address")]
    [InlineData("serial: /dev/pts/", "serial: /dev/absent", "module 'digital'", "cannot be opened")]
    public async Task A_module_that_refuses_or_is_missing_is_named(string right, string wrong, string module, string why)
    {
        using var bench = new Workbench("10 s");
        await File.WriteAllTextAsync(bench.RigPath, (await File.ReadAllTextAsync(bench.RigPath)).Replace(right, wrong));

        CliRun run = await bench.BenchAsync("{wait: 1 s}");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(module, run.Error);
        Assert.Contains(why, run.Error);
        Assert.All(bench.RigOutputs, output => Assert.Equal(0, output));
    }

    [Fact]
    public void The_reference_rig_covers_a_station_and_says_what_a_smaller_one_lacks()
    {
        RigFile rig = RigFile.Read(Repository.PathTo("hardware/rig.yaml"));
        StationPlan plan = StationPlan.Derive(StationSite.All(SystemFile.Read(Repository.Example("bouira-ra")))[0]);

        rig.CheckCovers(plan.Settings);
        InputException error =
            Assert.Throws<InputException>(() => (rig with { Modules = [.. rig.Modules.Where(module => module.Name != "timers")] }).CheckCovers(plan.Settings));

        Assert.Equal(4, error.Errors.Count);
        Assert.Contains("pulse_timers: p2_valve_close", error.Message);
    }

    [Fact]
    public void Any_answer_gives_data_of_the_right_length_or_a_clear_error()
    {
        var random = new Random(int.Parse(Environment.GetEnvironmentVariable("MODBUS_SEED") ?? "6", null));
        byte[][] requests = [ModbusFrames.ReadBitsRequest(3, 11), ModbusFrames.ReadWordsRequest(0, 2),
            ModbusFrames.WriteBitsRequest(1, [true]), ModbusFrames.WriteWordsRequest(2, [4])];
        int taken = 0;
        for (int i = 0; i < 20_000; i++)
        {
            byte[] request = requests[random.Next(requests.Length)];
            byte[] answer = random.GetItems<byte>([0, 1, 2, 4, 15, 16, 0x82, 0x90, 255], random.Next(8));

            Exception? refusal = Record.Exception(() =>
                Assert.Equal(Drivers.Modbus.Pdu.AnswerBytes(request) - 2, ModbusFrames.DataOf(request, answer).Length));

            Assert.True(refusal is null or RigException, $"{refusal}");
            taken += refusal is null ? 1 : 0;
        }

        Assert.InRange(taken, 1, 1000);
    }
}
