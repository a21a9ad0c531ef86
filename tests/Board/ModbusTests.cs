using System.Buffers.Binary;
using PumpController.Bench;
using PumpController.Control;
using PumpController.Drivers.Modbus;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>Both Modbus sides against peers that misbehave. tests/Rig tries them against libmodbus.</summary>
public sealed class ModbusTests
{
    private static readonly byte[] Request = [3, 0, 10, 0, 1];
    private static readonly byte[] ReadHeartbeat = [0, 9, 0, 0, 0, 6, 1, 3, 0, 2, 0, 2];

    [Fact]
    public void Any_registers_give_the_value_that_floating_point_does_or_none()
    {
        var random = new Random(1);
        byte[] bytes = new byte[8];
        int known = 0;
        for (int i = 0; i < 50_000; i++)
        {
            random.NextBytes(bytes);
            var point = new BusPoint
            {
                Format = (RegisterFormat)random.Next(7),
                Multiplier = random.Next(-1 << 30, 1 << 30),
                Shift = random.Next(-70, 10),
                LowWordFirst = random.Next(2) == 0,
            };
            bytes[0] = point.Format == RegisterFormat.Real64 && i % 2 == 0 ? (byte)0x41 : bytes[0];
            double truth = Math.ScaleB(point.Multiplier, point.Shift) * point.Format switch
            {
                RegisterFormat.Unsigned16 => BinaryPrimitives.ReadUInt16BigEndian(bytes),
                RegisterFormat.Signed16 => BinaryPrimitives.ReadInt16BigEndian(bytes),
                RegisterFormat.Unsigned32 => BinaryPrimitives.ReadUInt32BigEndian(bytes),
                RegisterFormat.Signed32 => BinaryPrimitives.ReadInt32BigEndian(bytes),
                RegisterFormat.Real32 => BinaryPrimitives.ReadSingleBigEndian(bytes),
                RegisterFormat.Unsigned64 => bytes[0] < 128 ? BinaryPrimitives.ReadUInt64BigEndian(bytes) : double.NaN,
                _ => BinaryPrimitives.ReadDoubleBigEndian(bytes),
            };
            IEnumerable<byte[]> words = bytes.Chunk(2).Take(point.Registers);

            long value = RegisterValue.Of(
                point, [.. (point.LowWordFirst ? words.Reverse() : words).SelectMany(word => word)], 0);

            Assert.Equal(!(Math.Abs(truth) < 1L << 53), value == RegisterValue.None);
            Assert.True(value == RegisterValue.None || Math.Abs(value - truth) <= 0.501 + 1e-9 * Math.Abs(truth));
            known += value is not (0 or RegisterValue.None) ? 1 : 0;
        }

        Assert.InRange(known, 15_000, 50_000);
    }

    [Fact]
    public void An_answer_is_found_after_an_echo_and_noise_and_a_damaged_one_is_never_taken()
    {
        var random = new Random(2);
        for (int i = 0; i < 5000; i++)
        {
            byte[] answer = Frame(7, 3, 2, 0x12, 0x34);
            bool damaged = i % 2 == 0;
            answer[random.Next(answer.Length)] ^= (byte)(damaged ? random.Next(1, 256) : 0);
            byte[] noise = random.GetItems<byte>([0, 2, 3, 7, 0x83, 0xFF], random.Next(i % 100 == 0 ? 2000 : 12));
            var line = new ScriptedLine(sent => [(5, [.. sent, .. noise]), (9, answer[..3]), (12, answer[3..])]);
            var master = new RtuMaster(line, 19_200, 100);

            Reply reply = master.Ask(7, Request, 0);

            Assert.Equal(damaged ? Reply.Garbled : Reply.Answered, reply);
            Assert.True(damaged || Pdu.Word(master.Received, master.AnswerAt + Pdu.DataAt) == 0x1234);
        }
    }

    [Fact]
    public void A_late_answer_is_not_taken_for_that_of_the_next_request()
    {
        var line = new ScriptedLine(sent => [(sent[3] == 10 ? 150 : 60, Frame(7, 3, 2, 0, sent[3]))]);
        var master = new RtuMaster(line, 19_200, 100);

        Assert.Equal(Reply.Silent, master.Ask(7, Request, 0));
        Assert.Equal(Reply.Answered, master.Ask(7, [3, 0, 20, 0, 1], 0));
        Assert.Equal(20, Pdu.Word(master.Received, master.AnswerAt + Pdu.DataAt));
    }

    [Fact]
    public void A_dead_device_is_alarmed_and_does_not_make_anothers_flow_stale()
    {
        StationSettings settings = SettingsCodec.Decode(Plans.WithPanel.Encoded)!;
        int[] Row(int unit, int value) =>
            new BusPoint { Unit = unit, Value = value, Multiplier = 1, StandsIn = value == 0 }.ToRow();
        settings.BusLine = [19_200, 2, 1, 200, 2];
        settings.BusPoints = [.. Row(1, 0), .. Row(2, 2), .. Row(2, 3), .. Row(2, 4), .. Row(3, 5)];
        var station = new Station(MemoryFlash.With(SettingsCodec.Encode(settings)), 1);
        var line = new ScriptedLine(sent => sent[0] == 1 ? [(30, Frame(1, 3, 2, 0, 200))] : []);
        (BusPoller poller, StationInputs inputs, StationStatus status) = (new(station, line), new(), new());

        for (int nowMs = 0; nowMs < 60_000; nowMs += Limits.ScanMs)
        {
            while (line.NowMs <= nowMs)
            {
                int sleepMs = poller.Turn();
                line.NowMs += sleepMs;
            }

            station.Scan(inputs, Limits.ScanMs);
            Assert.NotEqual(StationInputs.NoSample, inputs.LoopsMicroA[Channel.Flow]);
        }

        station.Describe(status);
        Assert.InRange(status.Values[Channel.Flow], 198, 202);
        Assert.Equal((Quality.Good, Quality.Bad),
            ((Quality)status.Panel.Qualities[0], (Quality)status.Panel.Qualities[2]));
        Assert.NotEqual(0, status.Faults & Faults.Bit(Reason.DeviceAlarm));
    }

    [Fact]
    public void Whatever_a_client_sends_it_gets_well_formed_answers_or_is_dropped()
    {
        var random = new Random(3);
        (ModbusServer server, Queue<Peer> waiting) = Serve();
        int answers = 0;
        for (int i = 0; i < 10_000; i++)
        {
            byte[] sent = [.. ReadHeartbeat,
                .. random.GetItems<byte>([0, 0, 1, 3, 6, 255], random.Next(3) * random.Next(300))];
            for (int flips = random.Next(4); flips > 0; flips--)
            {
                sent[random.Next(ReadHeartbeat.Length)] = (byte)random.Next(i % 2 == 0 ? 8 : 256);
            }

            var peer = new Peer(sent);
            waiting.Enqueue(peer);
            server.Turn(i);
            server.Turn(i);

            answers += peer.Answers.Count(answer => answer[7] < Pdu.ExceptionFlag);
            Assert.All(peer.Answers, answer => Assert.Equal(
                (answer.Length - 7, answer[7] < Pdu.ExceptionFlag ? answer[8] + 2 : 2),
                (TcpHeader.BodyBytes(answer), answer.Length - 7)));
        }

        Assert.InRange(answers, 3000, 9000);
    }

    [Fact]
    public void Silent_slow_deaf_and_unnamed_clients_are_dropped_and_never_keep_out_a_sound_one()
    {
        (ModbusServer server, Queue<Peer> waiting) = Serve();
        Peer[] silent = [.. Enumerable.Range(0, ModbusServer.MostClients).Select(_ => new Peer([]))];
        Peer slow = new(ReadHeartbeat[..9]), deaf = new(ReadHeartbeat) { Deaf = true }, sound = new(ReadHeartbeat);
        Peer unnamed = new(ReadHeartbeat) { Address = 0x0A000001 };
        Array.ForEach([.. silent, slow, deaf, unnamed, sound], waiting.Enqueue);

        for (int nowMs = 0; nowMs < 4000; nowMs += ModbusServer.TurnMs)
        {
            server.Turn(nowMs);
        }

        Assert.Equal((1, false, 0), (sound.Answers.Count, sound.Closed, unnamed.Answers.Count));
        Assert.True(slow.Closed && deaf.Closed && unnamed.Closed && !silent[^1].Closed);
        server.Turn(ModbusServer.SilentMs + 4000);
        Assert.All(silent, peer => Assert.True(peer.Closed));
    }

    [Fact]
    public void No_port_is_opened_unless_the_settings_ask()
    {
        var port = new Port();

        new ModbusServer(new Station(MemoryFlash.With(Plans.Bouira.Encoded), 1), port).Turn(0);

        Assert.False(port.Opened);
    }

    private static (ModbusServer, Queue<Peer>) Serve()
    {
        var port = new Port();
        return (new ModbusServer(new Station(MemoryFlash.With(Plans.WithPanel.Encoded), 1), port), port.Waiting);
    }

    private static byte[] Frame(params byte[] bytes)
    {
        byte[] frame = [.. bytes, 0, 0];
        RtuMaster.Seal(frame, bytes.Length);
        return frame;
    }

    private sealed class ScriptedLine(Func<byte[], (int AfterMs, byte[] Bytes)[]> answer) : ISerialLine
    {
        private readonly List<(long AtMs, byte Value)> _coming = [];

        public long NowMs { get; set; }

        public void Open(int baud, int parity, int stopBits)
        {
        }

        public void Send(byte[] bytes, int count)
        {
            _coming.RemoveAll(one => one.AtMs <= NowMs);
            _coming.AddRange(
                answer(bytes[..count]).SelectMany(part => part.Bytes, (part, value) => (NowMs + part.AfterMs, value)));
        }

        public int Receive(byte[] buffer, int offset, int most, int timeoutMs)
        {
            NowMs = Math.Clamp(_coming.Count > 0 ? _coming[0].AtMs : long.MaxValue, NowMs, NowMs + timeoutMs);
            byte[] come = [.. _coming.TakeWhile(one => one.AtMs <= NowMs).Take(most).Select(one => one.Value)];
            _coming.RemoveRange(0, come.Length);
            come.CopyTo(buffer, offset);
            return come.Length;
        }
    }

    private sealed class Port : IListener
    {
        public Queue<Peer> Waiting { get; } = [];

        public bool Opened { get; private set; }

        public bool Open(int port) => Opened = true;

        public IClient? Accept() => Waiting.TryDequeue(out Peer? peer) ? peer : null;

        public void Close() => Opened = false;
    }

    private sealed class Peer(byte[] sent) : IClient
    {
        private int _taken;

        public int Address { get; init; } = 0x7F000001;

        public bool Deaf { get; init; }

        public bool Closed { get; private set; }

        public List<byte[]> Answers { get; } = [];

        public int Receive(byte[] buffer, int offset, int most)
        {
            int count = Math.Min(most, sent.Length - _taken);
            Array.Copy(sent, _taken, buffer, offset, count);
            _taken += count;
            return count;
        }

        public bool Send(byte[] bytes, int count)
        {
            Answers.Add(bytes[..count]);
            return !Deaf;
        }

        public void Close() => Closed = true;
    }
}
