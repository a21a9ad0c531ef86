using PumpController.Bench;
using PumpController.Bench.Flashing;
using PumpController.Bench.Rig;
using PumpController.Control;
using PumpController.Control.Storage;
using PumpController.Design.Surge;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Project.Tests;

/// <summary>
/// samples/ holds what each release stored. They are never regenerated: a new format gets a new sample, and the old ones must still open whole.
/// </summary>
public sealed class StoredFormatTests
{
    private static string Sample(string name) => Repository.PathTo($"tests/Project/samples/0.1/{name}");

    [Fact]
    public void A_system_file_gives_the_same_duty()
    {
        SystemFile file = SystemFile.Read(Sample("system.yaml"));

        Assert.Equal(0.0485, SteadyState.AtDuty(file.System).StationFlowM3PerS("booster"), 1e-4);
    }

    [Fact]
    public void A_scenario_a_rig_file_and_a_flashing_file_read()
    {
        Assert.Equal(Act.CutPower, Assert.Single(ScenarioFile.Read(Sample("scenario.yaml"))).Steps[2].Do);
        Assert.Equal(7, RigFile.Read(Sample("rig.yaml")).Modules.Count);
        Assert.Equal("ESP32_PSRAM_REV3", NfConfig.Read(Sample("nf.config")).Target);
    }

    [Fact]
    public void A_station_boots_from_its_flash_with_its_settings_latches_counters_and_journal()
    {
        var station = new Station(new SampleFlash(), 1);
        var (status, entry) = (new StationStatus(), new EventRecord());

        station.Describe(status);

        Assert.Equal((2, 94_500, 48_533), (station.Settings!.PumpCount, station.Settings.ProveRiseMm, station.Settings.StageFlowsMlPerS[0]));
        Assert.Equal((Reason.MotorOverload, 1, 1), (status.FirstCause, status.Pumps[0].Starts, status.Pumps[1].Starts));
        Assert.InRange(status.Pumps[0].RunS, 290, 310);
        Assert.InRange(status.VolumeL, 12_000, 15_000);
        Assert.True(station.PeekEvent(0, entry));
        Assert.Equal((EventKind.Booted, 1, status.SettingsHash), (entry.Kind, entry.Sequence, entry.Value));
    }

    private sealed class SampleFlash : IFlash
    {
        public byte[]? Read(string name) => File.Exists(Sample($"flash/{name}.bin")) ? File.ReadAllBytes(Sample($"flash/{name}.bin")) : null;

        public void Write(string name, byte[] bytes) => throw new InvalidOperationException("Samples are never written.");
    }
}
