using System.Diagnostics;
using System.Runtime.InteropServices;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Control;
using PumpController.Drivers.Modbus;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Simulation;

namespace PumpController.Rig.Tests;

/// <summary>The station's two Modbus sides, and the rig's, against libmodbus.</summary>
public sealed class ModbusPeerTests
{
    private const int HoldingAt = 512;
    private const int InputAt = 768;

    private static readonly Lazy<StationPlan> Plan = new(() => StationPlan.Derive(StationSite.All(SystemFile.Parse(
        "panel.yaml", File.ReadAllText(Repository.PathTo("tests/Bench/Field/panel.yaml")).Replace(
            "        devices:\n          Meter: {unit: 1, profile: sdm630, pump: 1}", """
                    parity: none
                    timeout: 1 s
                    retries: 1
                    devices:
                      Meter: {unit: 2, profile: sdm630, pump: 1}
                      Flow:
                        unit: 2
                        registers:
                          - [flow, 10, float32, 1 m3/h, holding, low_first]
                          - [total, 0x10, float64, 1 m3]
                          - [power, 20, int32, 0.1 kW, holding, low_first]
                          - [current, 300, uint16, 0.1 A]
                      Absent: {unit: 9, pump: 1, profile: altivar320, read: [fault]}
            """)))[0]));

    [SkippableFact]
    public void The_station_reads_a_device_through_noise_and_marks_what_is_refused_or_silent()
    {
        using var bench = new Workbench("10 s");
        Put(bench, InputAt, 0x34, 0x4590, 0x8800);
        Put(bench, InputAt, 0x48, 0x47F1, 0x2040);
        Put(bench, InputAt, 0x06, 0x7FC0, 0x0000);
        Put(bench, HoldingAt, 10, 0x0000, 0x4190);
        Put(bench, HoldingAt, 0x10, 0x4132, 0xD687, 0x8000, 0x0000);
        Put(bench, HoldingAt, 20, 0xFFF6, 0xFFFF);
        var station = new Station(MemoryFlash.With(Plan.Value.Encoded), 1);
        using var port = new HostSerialLine(RigFile.Read(bench.RigPath).Modules[1].Line.Device!);
        (BusPoller poller, StationStatus status) = (new(station, new NoisyLine(port)), new());

        foreach (BusPoint _ in BusPoint.In(Plan.Value.Settings))
        {
            poller.Turn();
        }

        station.Describe(status);
        long? Read(int pump, BusQuantity quantity) => BusValue.Of(pump, quantity) is var value
            && status.Panel.Qualities[value] == (int)Quality.Good ? status.Panel.Values[value] : null;
        Assert.Equal((4625, 123_456_500), (Read(0, BusQuantity.Power), Read(0, BusQuantity.Energy)));
        Assert.Equal((5000, 1_234_567_500), (Read(-1, BusQuantity.Flow), Read(-1, BusQuantity.Total)));
        Assert.Equal(-1000, Read(-1, BusQuantity.Power));
        Assert.Equal((null, null, null),
            (Read(0, BusQuantity.Current), Read(-1, BusQuantity.Current), Read(0, BusQuantity.Fault)));
    }

    [SkippableFact]
    public void A_master_reads_the_running_station_and_cannot_write_to_it()
    {
        using var bench = new Workbench("10 s");
        string master = bench.Compile("master");
        StationSettings settings = SettingsCodec.Decode(Plan.Value.Encoded)!;
        settings.ServerPort = Workbench.FreePort();
        var station = new SimulatedStation(Plan.Value.Site.AtLevels(null, 0.5), settings);
        station.Run(900);
        using var listener = new LoopbackListener();
        var server = new ModbusServer(station.Board.Firmware, listener);
        string Ask(int function, int address, int count)
        {
            server.Turn(Environment.TickCount64);
            using Process peer = Process.Start(new ProcessStartInfo(
                master, [$"{settings.ServerPort}", $"{function}", $"{address}", $"{count}"])
            {
                RedirectStandardOutput =
                    true
            })!;
            while (!peer.WaitForExit(5))
            {
                server.Turn(Environment.TickCount64);
            }

            return peer.StandardOutput.ReadToEnd();
        }

        string all = Ask(3, 0, 124);
        int At(int register) => Convert.ToInt32(all.Substring(4 * register, 8), 16);

        Assert.Equal((1, 900, 1, int.MinValue, 1, 3), (At(0), At(2), At(4), At(18), At(100), At(102)));
        Assert.InRange(At(14) / ((station.Plant.HeadM - 99) * 98.0665), 0.99, 1.01);
        Assert.InRange(At(16) / (station.Plant.FlowM3PerS * 1e6), 0.99, 1.01);
        Assert.Equal(all[12..20], Ask(4, 3, 2));
        Assert.Equal(("Illegal function", "Illegal data address"), (Ask(6, 0, 1), Ask(3, 699, 2)));
        server.Close();
    }

    [SkippableFact]
    public void The_rig_reads_holding_registers_with_two_stop_bits_and_repeats_what_gets_no_answer()
    {
        using var bench = new Workbench("10 s");
        Put(bench, HoldingAt, 5, 0xBEEF);
        IReadOnlyList<RigModule> modules = RigFile.Read(bench.RigPath).Modules;
        byte[] request = ModbusFrames.ReadWordsRequest(5, 1, holding: true);
        using var tcp = new ModbusLine(modules[0].Line, 5000);
        using var serial = new ModbusLine(modules[1].Line with { StopBits = 2 }, 800, retries: 5);
        Assert.Equal([0xBEEF], ModbusFrames.Words(tcp.Ask(1, request)));

        // After a request to another unit, libmodbus takes the next frame for that unit's answer, and ignores it.
        using (var once = new ModbusLine(modules[1].Line, 20))
        {
            Assert.Contains("does not answer", Assert.Throws<RigException>(() => once.Ask(9, request)).Message);
        }

        Assert.Equal([0xBEEF], ModbusFrames.Words(serial.Ask(2, request)));
    }

    [Fact]
    public void A_rig_file_may_not_put_a_module_on_the_broadcast_address_of_a_serial_line()
    {
        using var folder = new ScratchFolder();
        RigFile Read(string module) =>
            RigFile.Read(folder.Write("rig.yaml", $"retries: 2\nmodules:\n  a: {{{module}}}\n"));

        Assert.Contains("broadcast", Assert.Throws<InputException>(() => Read("serial: COM3, unit: 0")).Message);
        RigFile rig = Read("tcp: 127.0.0.1, unit: 0, speeds: {first: 0, holding: true, signals: [p1_speed]}");
        Assert.Equal((2, true), (rig.Retries, rig.Modules[0].Speeds!.Holding));
        Assert.Equal(2, Read("serial: COM3, stop_bits: 2").Modules[0].Line.StopBits);
    }

    private static void Put(Workbench bench, int bankAt, int address, params ushort[] registers)
    {
        using var file = new FileStream(bench.TerminalsPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        file.Position = bankAt + 2 * address;
        file.Write(MemoryMarshal.AsBytes(registers.AsSpan()));
    }

    /// <summary>Puts stray bytes before every answer, and damages the first.</summary>
    private sealed class NoisyLine(ISerialLine line) : ISerialLine
    {
        private bool _strayDue;
        private bool _damaged;

        public long NowMs => line.NowMs;

        public void Open(int baud, int parity, int stopBits) => line.Open(baud, parity, stopBits);

        public void Send(byte[] bytes, int count)
        {
            line.Send(bytes, count);
            _strayDue = true;
        }

        public int Receive(byte[] buffer, int offset, int most, int timeoutMs)
        {
            if (_strayDue)
            {
                (_strayDue, buffer[offset], buffer[offset + 1]) = (false, 0xFF, 2);
                return 2;
            }

            int count = line.Receive(buffer, offset, most, timeoutMs);
            if (count > 0 && !_damaged)
            {
                buffer[offset + count - 1] ^= 0x10;
                _damaged = true;
            }

            return count;
        }
    }
}
