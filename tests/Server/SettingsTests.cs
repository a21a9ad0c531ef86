using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Api;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Tests;

public sealed class SettingsTests
{
    [Fact]
    public async Task Settings_reach_the_firmware_only_after_the_bench_and_a_review_and_can_be_rolled_back()
    {
        await using var host = new SimulatedHost(AdviceTests.Bouira.Text);
        (SettingsDesk desk, FleetStation booster) = (host.Core.Settings, host.Core.Fleet.All[0]);
        var station = new SimulatedStation(AdviceTests.Plan.Site, AdviceTests.Plan.Settings);
        host.Link("booster", station.Board.Firmware);
        host.Run(5, eachStep: () => station.Run(0.5));

        // While the host derives the flashed settings, the desk is open: this is refused for its version, and not because the bench is busy.
        Task recognising = Task.Run(() => desk.RecogniseAsync(default));
        await Wait.UntilAsync(async () =>
        {
            Assert.Equal(404, (await Assert.ThrowsAsync<Refusal>(() => desk.ProposeAsync(booster, new Proposal(FromVersion: 99), "someone"))).Status);
            return recognising.IsCompleted;
        });
        await recognising;
        SettingsVersion flashed = Assert.Single(desk.Versions(booster));
        int flashedHash = booster.Session.Status.SettingsHash;

        async Task<SettingsVersion> Bench(Proposal proposal)
        {
            await desk.ProposeAsync(booster, proposal, "someone");
            await desk.Idle;
            return desk.Versions(booster)[0];
        }

        async Task Send(SettingsVersion version)
        {
            Task<Reason?> answer = desk.SendAsync(booster, version.Version, booster.Session.Status.SettingsHash, "someone");
            await host.RunUntilAsync(() => answer.IsCompleted);
            Assert.Equal(Reason.None, await answer);
            host.Run(10, eachStep: () => station.Run(0.5));
        }

        // This would let a pump cavitate, which is within every setting's range.
        SettingsVersion harmful = await Bench(new Proposal(Changes: new() { ["npsh_base_mm"] = [AdviceTests.Plan.Settings.NpshBaseMm + 8000] }));
        Assert.Equal(BenchState.Failed, harmful.State);
        Assert.Contains("not passed", (await Assert.ThrowsAsync<Refusal>(() => desk.SendAsync(booster, harmful.Version, flashedHash, "someone"))).Message);
        await Assert.ThrowsAsync<Refusal>(() => desk.ProposeAsync(booster, new Proposal(Changes: new() { ["no_such"] = [1] }), "someone"));

        SettingsVersion harmless = await Bench(new Proposal(Changes: new() { ["exercise_ms"] = [45_000] }));
        Assert.True(harmless.State == BenchState.Passed, string.Join('\n', harmless.Findings));
        Assert.Equal("exercise_ms", Assert.Single(harmless.ChangesFrom(flashed)).Name);
        Assert.Contains(
            "since you reviewed", (await Assert.ThrowsAsync<Refusal>(() => desk.SendAsync(booster, harmless.Version, flashedHash + 1, "someone"))).Message);

        // The same text with another profile is what an edited CSV table gives.
        SystemFile benched = host.File;
        host.File = benched with { System = benched.System.With(benched.System.Mains[0] with { Profile = new([(0, 562), (3400, 636)]) }) };
        Assert.Contains("changed since the bench", (await Assert.ThrowsAsync<Refusal>(() => Send(harmless))).Message);
        host.File = benched;
        await Send(harmless);
        Assert.Equal(45_000, station.Board.Firmware.Settings!.ExerciseMs);

        // The next change keeps that one. A design that cannot bear a power cut fails, whatever is changed.
        host.File = SystemFile.Parse(benched.Path, benched.Text.Replace("16 bar", "9 bar"));
        SettingsVersion weak = await Bench(new Proposal(Changes: new() { ["min_run_ms"] = [180_000] }));
        Assert.Equal("min_run_ms", Assert.Single(weak.ChangesFrom(desk.InForce(booster))).Name);
        Assert.Contains("Power cut", (await Assert.ThrowsAsync<Refusal>(() => Send(weak))).Message);
        host.File = benched;

        await Send(await Bench(new Proposal(FromVersion: flashed.Version)));
        Assert.Equal(flashedHash, booster.Session.Status.SettingsHash);
    }
}
