using System.Security.Cryptography;
using System.Text;
using PumpController.Bench.Link;
using PumpController.Control.Board;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Server.Tests;

public sealed class SigningTests
{
    private static readonly byte[] Key = SHA256.HashData("one"u8);
    private static readonly byte[] OtherKey = SHA256.HashData("another"u8);

    private readonly BareLink _link = new(options => options.Key = Key);

    public SigningTests()
    {
        _link.Session.UseKeys(Key, []);
        _link.TellState(true, _link.UtcMs);
        _link.Run(1);
    }

    // Cases 1, 2 and 6 of RFC 4231.
    [Theory]
    [InlineData("\v", 20, "Hi There", "b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7")]
    [InlineData("Jefe", 1, "what do ya want for nothing?",
        "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843")]
    [InlineData("\u00aa", 131, "Test Using Larger Than Block-Size Key - Hash Key First",
        "60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54")]
    public void The_firmwares_hmac_gives_the_published_values(string key, int repeats, string message, string expected)
    {
        byte[] mac = new byte[HmacSha256.MacBytes];
        new HmacSha256(Encoding.Latin1.GetBytes(string.Concat(Enumerable.Repeat(key, repeats))))
            .Compute(Encoding.ASCII.GetBytes(message), message.Length, mac);
        Assert.Equal(expected, Convert.ToHexStringLower(mac));
    }

    [Fact]
    public void It_agrees_with_dotnets_at_every_length_and_allocates_nothing()
    {
        var random = new Random(1);
        byte[] mac = new byte[HmacSha256.MacBytes];
        for (int length = 0; length < 300; length++)
        {
            byte[] key = new byte[length % 140], message = new byte[length];
            random.NextBytes(key);
            random.NextBytes(message);
            var hmac = new HmacSha256(key);

            long before = GC.GetAllocatedBytesForCurrentThread();
            hmac.Compute(message, length, mac);

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(HMACSHA256.HashData(key, message), mac);
        }
    }

    [Theory]
    [InlineData("command")]
    [InlineData("settings")]
    [InlineData("relay")]
    [InlineData("event")]
    [InlineData("recording")]
    [InlineData("clock")]
    public void A_message_acts_only_with_the_right_signature_and_not_one_bit_changed(string kind)
    {
        FakeStation station = _link.Station;
        station.Journal();
        station.Recording = new Recording { BootId = station.BootId, Sequence = 1, Count = 1, IntervalMs = 100 };
        (Action Send, Func<bool> Acted) trial = kind switch
        {
            "command" => (() => _link.Session.SendAsync(CommandKind.Start), () => station.Asked.Count > 0),
            "settings" => (() => _link.Session.SendSettingsAsync(new byte[40]), () => station.Asked.Count > 0),
            "relay" => (() => _link.Session.Relay(RelayKind.FarLevelMm, 5, 0), () => station.Relayed is not null),
            "event" => (() => _link.Session.Acknowledge(new EventRecord { BootId = station.BootId, Sequence = 1 }),
                () => station.Unacknowledged < station.Journalled),
            "recording" => (() => _link.Session.Acknowledge(station.Recording), () => station.Recording is null),
            _ => (SendTomorrow, () => _link.Link.UtcMs > _link.UtcMs - 60_000),
        };
        byte[] genuine = _link.Hold(trial.Send);
        byte[] body = genuine[..^HmacSha256.MacBytes];

        _link.Deliver([.. body, .. HMACSHA256.HashData(OtherKey, body)]);
        _link.Deliver(BareLink.Unsigned(genuine));
        _link.Run(1);
        Assert.Equal(2, _link.Session.Refused);
        for (int bit = 0; bit < 8 * genuine.Length; bit++)
        {
            byte[] altered = [.. genuine];
            altered[bit / 8] ^= (byte)(1 << bit % 8);
            _link.Deliver(altered);
        }

        Assert.False(trial.Acted());
        _link.Deliver(genuine);
        Assert.True(trial.Acted());
    }

    [Fact]
    public void A_replayed_clock_does_not_undo_a_later_one()
    {
        byte[] wrong = _link.Hold(SendTomorrow);
        _link.Deliver(wrong);
        _link.Time.Start -= TimeSpan.FromDays(1);
        _link.Session.UseKeys(Key, []);
        _link.Run(1);

        _link.Deliver(wrong);

        Assert.InRange(_link.Link.UtcMs - _link.UtcMs, -1000, 1000);
    }

    [Fact]
    public async Task The_host_signs_with_whichever_of_its_keys_the_station_has()
    {
        async Task<(Signing, Reason?)> TryAsync(byte[]? present, params byte[][] former)
        {
            _link.Session.UseKeys(present, former);
            Task<Reason?> answer = _link.Session.SendSettingsAsync(new byte[Limits.MaxSettingsBytes]);
            _link.Run(1);
            return (_link.Session.Signing, await answer);
        }

        Assert.Equal((Signing.Signed, Reason.None), await TryAsync(Key, OtherKey));
        Assert.Equal((Signing.FormerKey, Reason.None), await TryAsync(OtherKey, Key));
        Assert.Equal((Signing.FormerKey, Reason.None), await TryAsync(null, Key));
        Assert.Equal((Signing.UnknownKey, Reason.CommandNotSigned), await TryAsync(OtherKey));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public void The_boards_file_keeps_its_key_and_whether_it_waits_for_a_host(bool keyed, bool waits)
    {
        var written = new BoardConfig { Station = "S0", Key = keyed ? Key : null, WaitsForHost = waits };

        BoardConfig read = BoardConfig.Decode(written.Encode())!;

        Assert.Equal(written.Key, read.Key);
        Assert.Equal(("S0", waits), (read.Station, read.WaitsForHost));
    }

    private void SendTomorrow()
    {
        _link.Time.Start += TimeSpan.FromDays(1);
        _link.Session.UseKeys(Key, []);
        _link.Session.Poll();
    }
}
