using System.Diagnostics;
using System.IO.MemoryMappedFiles;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Control;
using PumpController.Control.Link;
using PumpController.Protocol;
using PumpController.Server;
using PumpController.Server.Mqtt;

// Stands in for a board in the rig's tests: the real firmware and link, in real time and in a process of its own.
// Its terminals are the file that tests/Rig/module.c serves, wired as the rig file says. It ends with its input.
//   RigBoard TERMINALS RIG.yaml SETTINGS CREDENTIALS MQTT_PORT
using var file = MemoryMappedFile.CreateFromFile(new FileStream(args[0], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite),
    null, 0, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, false);
using MemoryMappedViewAccessor terminals = file.CreateViewAccessor();
RigFile rig = RigFile.Read(args[1]);
var flash = MemoryFlash.With(File.ReadAllBytes(args[2]));
var credentials = StationCredentials.Read(args[3]);
Task ended = Task.Run(Console.In.ReadToEnd);

(RigSignal Signal, int Address)[] Wired(Func<RigModule, RigBlock?> block) =>
    [.. rig.Modules.Select(block).OfType<RigBlock>().SelectMany(one => one.Signals.Select((signal, i) => (signal, one.First + i)))];
var (contacts, currents, relays, timers) =
    (Wired(module => module.Contacts), Wired(module => module.Currents), Wired(module => module.Relays), Wired(module => module.PulseTimers));
bool Powered() => !ended.IsCompleted && terminals.ReadByte(contacts.Single(wire => wire.Signal == RigSignals.ControllerPower).Address) != 0;
static bool IsOn(StationOutputs outputs, RigSignal relay) => ((relay.Pump < 0 ? outputs.Relays : outputs.PumpRelays[relay.Pump]) & relay.Code) != 0;
void Drive(StationOutputs outputs) => Array.ForEach(relays, wire => terminals.Write(256 + wire.Address, IsOn(outputs, wire.Signal)));

while (!ended.Wait(20))
{
    if (Powered())
    {
        RunUntilThePowerGoes();
    }
}

void RunUntilThePowerGoes()
{
    var station = new Station(flash, Random.Shared.Next());
    using var off = new CancellationTokenSource();
    var link = new Thread(() => RunLink(station, off.Token));
    link.Start();
    var inputs = new StationInputs();
    var clock = Stopwatch.StartNew();
    for (long scannedMs = 0; Powered();)
    {
        Thread.Sleep((int)(Limits.ScanMs - clock.ElapsedMilliseconds % Limits.ScanMs));
        int elapsedMs = (int)(clock.ElapsedMilliseconds - scannedMs);
        scannedMs += elapsedMs;
        foreach ((_, int address) in timers.Where(wire => IsOn(station.Outputs, wire.Signal)))
        {
            terminals.Write(768 + 2 * address, (ushort)(terminals.ReadUInt16(768 + 2 * address) + Math.Min(elapsedMs, Limits.ValveGateMs)));
        }

        Read(inputs);
        station.Scan(inputs, elapsedMs);
        station.Service();
        Drive(station.Outputs);
    }

    Drive(new StationOutputs());
    off.Cancel();
    link.Join();
}

void Read(StationInputs inputs)
{
    inputs.Contacts = 0;
    Array.Clear(inputs.PumpContacts);
    foreach ((RigSignal contact, _) in contacts.Where(wire => terminals.ReadByte(wire.Address) != 0))
    {
        (contact.Pump < 0 ? ref inputs.Contacts : ref inputs.PumpContacts[contact.Pump]) |= contact.Code;
    }

    Array.ForEach(currents, wire => inputs.LoopsMicroA[wire.Signal.Code] = terminals.ReadUInt16(512 + 2 * wire.Address));
}

void RunLink(Station station, CancellationToken off)
{
    using var transport = new MqttTransport(new BrokerAddress("127.0.0.1", int.Parse(args[4], null)), credentials);
    var link = new StationLink(station, transport, credentials.ToLinkOptions(), Random.Shared.NextInt64());
    var clock = Stopwatch.StartNew();
    for (long polledMs = 0; !off.WaitHandle.WaitOne(50); polledMs = clock.ElapsedMilliseconds)
    {
        link.Poll((int)(clock.ElapsedMilliseconds - polledMs));
    }

    link.Close();
}
