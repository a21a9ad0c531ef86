using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>
/// Settings only grow: what an older host writes is taken, and so is what a newer one writes and does not use.
/// </summary>
public sealed class SettingsGrowthTests
{
    [Fact]
    public void Settings_that_release_0_2_0_stored_are_written_again_byte_for_byte()
    {
        byte[] file = File.ReadAllBytes(Repository.PathTo("tests/Project/samples/0.1/flash/settings.a.bin"));
        byte[] stored = new Control.Storage.TwoSlotRecord(new OneFile(file), "settings").Load()!;

        Assert.Equal(stored, SettingsCodec.Encode(SettingsCodec.Decode(stored)!));
    }

    [Fact]
    public void For_the_first_firmware_every_later_setting_is_left_out()
    {
        StationSettings settings = Scene.Settings();
        settings.HoldPercent = 90;

        Assert.Equal(
            [202, 203, 204, 206], IdsOf(SettingsCodec.Encode(settings)).Where(id => id >= SettingsCodec.FirstLaterId));
        Assert.Equal(
            IdsOf(SettingsCodec.Encode(settings)).Where(id => id < SettingsCodec.FirstLaterId),
            IdsOf(SettingsCodec.EncodeForFirstFirmware(settings)));
    }

    [Fact]
    public void Channels_that_an_older_host_did_not_write_are_not_fitted()
    {
        StationSettings settings = Scene.Settings();
        (settings.SensorLow, settings.SensorHigh) = (settings.SensorLow[..12], settings.SensorHigh[..12]);

        StationSettings read = SettingsCodec.Decode(SettingsCodec.Encode(settings))!;

        Assert.Null(SettingsCheck.Of(read).Name);
        Assert.Equal([.. settings.SensorHigh, .. new int[Channel.Count - 12]], read.SensorHigh);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1000, "sensor_low")]
    public void A_channel_that_this_firmware_does_not_know_is_refused_only_if_it_is_fitted(int high, string? wrong)
    {
        StationSettings settings = Scene.Settings();
        (settings.SensorLow, settings.SensorHigh) = ([.. settings.SensorLow, 0], [.. settings.SensorHigh, high]);

        byte[] encoded = SettingsCodec.Encode(settings);

        Assert.Equal(wrong, SettingsCheck.Of(SettingsCodec.Decode(encoded)!).Name);
        Assert.Equal(high == 0, encoded.SequenceEqual(SettingsCodec.Encode(Scene.Settings())));
    }

    private static IEnumerable<int> IdsOf(byte[] encoded)
    {
        for (int at = 4; at < encoded.Length - 4; at += 2 + 4 * encoded[at + 1])
        {
            yield return encoded[at];
        }
    }

    private sealed class OneFile(byte[] bytes) : Control.Storage.IFlash
    {
        public byte[]? Read(string name) => name.Contains(".a", StringComparison.Ordinal) ? bytes : null;

        public void Write(string name, byte[] written) => throw new IOException("The sample is read only.");
    }
}
