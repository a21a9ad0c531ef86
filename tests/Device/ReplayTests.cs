using System;
using nanoFramework.TestFramework;
using PumpController.Device.Tests.Replay;
using PumpController.Protocol;

namespace PumpController.Device.Tests;

/// <summary>Bench runs, recorded on .NET, must give the same outputs here, scan for scan.</summary>
[TestClass]
public class ReplayTests
{
    [TestMethod]
    public void Start() => Play(Tapes.Start);

    [TestMethod]
    public void Stop() => Play(Tapes.Stop);

    [TestMethod]
    public void NpshTrip() => Play(Tapes.NpshTrip);

    [TestMethod]
    public void PowerCut() => Play(Tapes.PowerCut);

    [TestMethod]
    public void SettingsLoad() => Play(Tapes.SettingsLoad);

    [TestMethod]
    public void Sparkplug() => Play(Tapes.Sparkplug);

    [TestMethod]
    public void ARunningStationKeepsNoMemory()
    {
        Player player = Play(Tapes.Start);

        // The first round frees what the replay left behind.
        FreeBytesAfterScans(player);
        uint freeBytes = FreeBytesAfterScans(player);
        uint freeAfterBytes = FreeBytesAfterScans(player);

        Assert.AreEqual(freeBytes, freeAfterBytes);
    }

    [TestMethod]
    public void AReplayCanFail()
    {
        byte[] tape = { Op.ExpectOutputs, 0, 0, Op.Scans + 1 };

        Assert.AreEqual("the outputs differ at scan 1", new Player().Play(tape));
    }

    private static uint FreeBytesAfterScans(Player player)
    {
        for (int i = 0; i < 100; i++)
        {
            player.Sense();
            player.Station.Scan(player.Inputs, Limits.ScanMs);
        }

        return nanoFramework.Runtime.Native.GC.Run(false);
    }

    private static Player Play(string tape)
    {
        var player = new Player();
        string? difference = player.Play(Convert.FromBase64String(tape));
        Assert.IsNull(difference, difference);
        OutputHelper.WriteLine(player.ScanCount.ToString() + " scans and " + player.Surroundings.Published.ToString() + " messages as recorded");
        return player;
    }
}
