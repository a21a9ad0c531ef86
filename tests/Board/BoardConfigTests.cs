using PumpController.Bench;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

public sealed class BoardConfigTests
{
    private static byte[] File => new BoardConfig { Station = "Ténès محطة", Password = "p", Group = "g", Host = "h", BrokerAddress = "10.0.0.1", BrokerPort = 1883 }.Encode();

    [Fact]
    public void A_file_of_format_1_is_still_read()
    {
        BoardConfig config = BoardConfig.Decode(Convert.FromBase64String(
            "AQAAAFAAAABbBwAAPA8AAEBRAAAFAAAAVADpAG4A6ABzAAEAAABwAAEAAABnAAEAAABoAAgAAAAxADAALgAwAC4AMAAuADEAAAAAADNccqc="))!;

        Assert.Equal(("Ténès", "p", "g", "h"), (config.Station, config.Password, config.Group, config.Host));
        Assert.Equal(("10.0.0.1", 1883, ""), (config.BrokerAddress, config.BrokerPort, config.Authority));
        Assert.Equal((3900, 20_800), (config.AdcAt4MicroA, config.AdcAt20MicroA));
    }

    [Fact]
    public void A_damaged_file_leaves_a_board_with_no_link()
    {
        var flash = new MemoryFlash();
        flash.Write(BoardConfig.FileName, File);
        Assert.Equal("Ténès محطة", BoardConfig.Load(flash).Station);

        flash.Corrupt(BoardConfig.FileName);

        Assert.Equal(("", 0), (BoardConfig.Load(flash).BrokerAddress, BoardConfig.Load(flash).Hash));
    }

    [Fact]
    public void Whatever_is_sealed_is_refused_or_sound()
    {
        var random = new Random(4);
        int refused = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            byte[] bytes = trial % 4 == 0 ? File[..random.Next(8, File.Length)] : File;
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            Bytes.Seal(bytes);

            BoardConfig? config = BoardConfig.Decode(bytes);

            refused += config is null ? 1 : 0;
            Assert.True(config is null || config.BrokerAddress == "" || System.Net.IPAddress.Parse(config.BrokerAddress).ToString() == config.BrokerAddress);
        }

        Assert.InRange(refused, 2500, 4900);
    }

    [Theory]
    [InlineData("192.168.4.1", true)]
    [InlineData("0.0.0.255", true)]
    [InlineData("192.168.4.256", false)]
    [InlineData("192.168.04.1", false)]
    [InlineData("192.168.4", false)]
    [InlineData("1.2.3.4.5", false)]
    [InlineData("1..3.4", false)]
    [InlineData("gateway.local", false)]
    [InlineData("", false)]
    public void A_broker_is_named_by_its_address(string text, bool accepted) => Assert.Equal(accepted, BoardConfig.IsAddress(text));
}
