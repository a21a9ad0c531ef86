using System.Threading;
using nanoFramework.TestFramework;
using PumpController.Control;
using PumpController.Control.Board;
using PumpController.Device.Tests.Replay;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Device.Tests;

/// <summary>What the board's own logic does with text, bits and threads, where the two runtimes could differ.</summary>
[TestClass]
public class BoardTests
{
    [TestMethod]
    public void TheConfigurationKeepsAccentsAndArabic()
    {
        byte[] file = new BoardConfig { Station = "Ténès محطة", Password = "secret", BrokerAddress = "192.168.4.1", BrokerPort = 1883 }.Encode();

        BoardConfig config = BoardConfig.Decode(file)!;

        Assert.AreEqual("Ténès محطة", config.Station);
        Assert.AreEqual("192.168.4.1", config.BrokerAddress);
        Assert.AreEqual("", config.Authority);
    }

    // The message spans two blocks, and has bytes on both sides of 128.
    [TestMethod]
    public void ASignatureIsChecked()
    {
        byte[] payload = System.Convert.FromBase64String(
            "yO0SN1yBpsvwFTpfhKnO8xg9Yoes0fYbQGWKr9T5HkNojbLX/CFGa5C12v8kSW6TuN0CJ0xxlrvgBSpPdJm+4wgtUnecweYLMFV6n8Tp"
            + "DjNYfaLH7BE2W4Clyu8UOV6DqM3yFzxhhqvQ9Ro/ZImu0/gdQmeMsdb7IIWk90wGdrpB+w+2Hr5UAXgdPWEcf4dH0Kz55m59tdoC");
        var key = new HmacSha256(Ascii.BytesOf("Jefe"));

        Assert.IsTrue(key.HasSigned(payload));
        payload[70] ^= 1;
        Assert.IsFalse(key.HasSigned(payload));
    }

    [TestMethod]
    public void TheReportIsInHexadecimal() =>
        Assert.AreEqual("PumpController " + Limits.FirmwareVersion + " settings fffffffe board 0012abcd.", BoardRuntime.Report(-2, 0x12ABCD));

    [TestMethod]
    public void AConverterOnItsOwnThreadFeedsTheScan()
    {
        var desk = new Desk();
        var samples = new Samples();
        var converter = new Converter(desk, new[] { Channel.MainHead }, desk, samples);
        var inputs = new StationInputs();
        var thread = new Thread(() => converter.Poll());

        thread.Start();
        thread.Join();
        samples.CopyTo(inputs, 30);

        Assert.AreEqual(12_000, inputs.LoopsMicroA[Channel.MainHead]);
        Assert.AreEqual(30, inputs.MainHeadAgeMs);
        Assert.AreEqual(StationInputs.NoSample, inputs.LoopsMicroA[Channel.Flow]);
    }

    [TestMethod]
    public void ABoardWithNoSettingsScansFeedsAndReports()
    {
        var desk = new Desk();
        var around = new Surroundings();
        IChip[] chips = { desk, desk, desk, desk, desk, desk };
        var runtime = new BoardRuntime(desk, new Panel(desk, desk, chips, chips), new Samples(), around, BoardConfig.Load(around), around, 1);

        Assert.AreEqual(Limits.ScanMs, runtime.Scan());
        Assert.AreEqual(Limits.ScanMs, runtime.Service());
        Assert.IsTrue(desk.Fed);
        Assert.AreEqual(0, desk.Relays);
        Assert.AreEqual(BoardRuntime.Report(0, 0), runtime.Report());
    }

    // A board whose contacts are all open, and whose converter reads 12 mA on its first input.
    private sealed class Desk : IBoard, IConverterChip
    {
        public bool Fed;
        public int Relays = -1;

        public long NowMs => 0;

        public long SystemUtcMs => 0;

        public bool NetworkUp => false;

        public int FlowPulses => 0;

        public int ReadContacts() => 0;

        public void WriteRelays(int relays) => Relays = relays;

        public void WriteFeed(bool high) => Fed = high;

        public void Reboot() => Fed = false;

        public int Convert(int input) => 9600;

        public bool Write(byte[] bytes) => true;

        public bool Read(byte[] address, byte[] buffer)
        {
            int word = address[0] == 0 ? 9600 : address[0] == 1 ? 0xC3E3 : 0;
            buffer[0] = (byte)(word >> 8);
            buffer[1] = (byte)word;
            return true;
        }
    }
}
