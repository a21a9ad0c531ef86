using System.IO.Ports;
using System.Text.Json;
using PumpController.Control.Board;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Bench.Flashing;

/// <summary>How a step of flashing ended.</summary>
public sealed record FlashStep(string Name, bool Ok, string Finding);

/// <summary>Puts runtime, files and application on a board through nanoff, and believes only what it reads back.</summary>
/// <param name="settings">The station's settings, encoded.</param>
public sealed class Flasher(NfConfig config, string port, byte[] settings)
{
    private const string Drive = @"I:\";
    private const string FilesJob = "files.json";
    private const string NetworkJob = "network.json";

    /// <summary>The nanoff program, or null to look for it.</summary>
    public string? Tool { get; init; }

    /// <summary>Whether the whole flash is erased first, with the counters, latches and journal.</summary>
    public bool Erase { get; init; }

    /// <summary>How long to wait for the station's report.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    private string[] Common => ["--serialport", port, "--suppressnanoffversioncheck"];

    private string[] Details => ["--nanodevice", "--devicedetails", .. Common];

    // At its normal verbosity, nanoff moves the console's cursor here, which throws when its output is read.
    private string[] Update =>
    [
        "--update", "--target", config.Target, "--fwversion", config.Runtime, .. Erase ? ["--masserase"] : Array.Empty<string>(),
        .. config.Archive is null ? Array.Empty<string>() : ["--fromarchive", "--archivepath", Path.GetFullPath(config.Archive)],
        "--verbosity", "m", .. Common,
    ];

    // Through the running firmware, which knows its deployment address. nanoff's own default is wrong for this chip.
    private string[] Deploy => ["--nanodevice", "--deploy", "--image", Path.GetFullPath(config.Image), .. Common];

    /// <summary>What is missing for a real run, each with its fix. An image that is there but unsound throws.</summary>
    public IReadOnlyList<string> Missing()
    {
        List<string> missing = [];
        if (ToolFault() is { } fault)
        {
            missing.Add(fault);
        }

        if (!BoardConsole.Exists(port))
        {
            string others = string.Join(", ", SerialPort.GetPortNames().Order(StringComparer.Ordinal));
            missing.Add(
                $"there is no serial port {port} ({(others == "" ? "none was found" : $"found: {others}")}): plug the board in, and name its port with --port");
        }

        if (!File.Exists(config.Image))
        {
            missing.Add($"there is no application image {config.Image}: {ApplicationImage.HowToGet}; copy it here, or name it in {config.File}");
        }
        else
        {
            ApplicationImage.Read(config.Image);
        }

        return missing;
    }

    /// <summary>The command lines of a run on a new board.</summary>
    public IReadOnlyList<string> Commands() =>
    [
        .. new[] { Update, Details, Store("TEMP"), Deploy, Details }
            .Select(arguments => string.Join(' ', arguments.Select(word => word.Contains(' ') ? $"\"{word}\"" : word).Prepend("nanoff"))),
    ];

    /// <summary>Runs every step, up to the first that fails.</summary>
    public async Task<IReadOnlyList<FlashStep>> RunAsync(string wifiPassword, Action<string> starting, CancellationToken cancellation)
    {
        var nanoff = new Nanoff(Nanoff.Find(Tool) ?? "nanoff", [wifiPassword, config.Board.Password]) { Pause = Patience / 120 };
        IReadOnlyList<ImageAssembly> image = ApplicationImage.Read(config.Image);
        byte[] board = config.Board.Encode();

        // The application goes last, since deploying it restarts the board, which then reads the files.
        (string Name, Func<Task<string>> Run)[] steps =
        [
            ("runtime", () => InstallRuntimeAsync(nanoff, image, cancellation)),
            ("files", () => StoreFilesAsync(nanoff, board, wifiPassword, cancellation)),
            ("application", () => DeployAsync(nanoff, image, cancellation)),
            ("report", () => Task.Run(() => Hear(board, cancellation), cancellation)),
        ];
        List<FlashStep> done = [];
        foreach ((string name, Func<Task<string>> run) in steps.TakeWhile(_ => done.All(step => step.Ok)))
        {
            starting(name);
            try
            {
                done.Add(new FlashStep(name, true, await run()));
            }
            catch (Exception failure) when (failure is FlashFailure or IOException or UnauthorizedAccessException)
            {
                done.Add(new FlashStep(name, false, failure.Message.TrimEnd('.')));
            }
        }

        return done;
    }

    private string? ToolFault()
    {
        if (Nanoff.Find(Tool) is not { } program)
        {
            string lack = Tool is null ? "nanoff is not on PATH" : $"there is no program {Tool}";
            return $"{lack}: install it with '{Nanoff.Install}', or name it with --nanoff";
        }

        try
        {
            return new Nanoff(program, []).FindFaultAsync(CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (FlashFailure failure)
        {
            return failure.Message;
        }
    }

    private string[] Store(string folder) =>
    [
        "--filedeployment", Path.Combine(folder, FilesJob),
        .. config.Wifi is null ? Array.Empty<string>() : ["--networkdeployment", Path.Combine(folder, NetworkJob)], .. Common,
    ];

    private async Task<string> InstallRuntimeAsync(Nanoff nanoff, IReadOnlyList<ImageAssembly> image, CancellationToken cancellation)
    {
        if (await nanoff.FindFaultAsync(cancellation) is { } fault)
        {
            throw new FlashFailure(fault);
        }

        bool IsWanted(DeviceDetails? details) => details?.Target == config.Target && details.Runtime == config.Runtime;
        bool answers = !Erase && await Task.Run(() => BoardConsole.AnswersPing(port, Patience / 12, cancellation), cancellation);
        DeviceDetails? board = answers ? await ReadBackAsync(nanoff, cancellation) : null;
        bool present = IsWanted(board);
        if (!present)
        {
            await nanoff.RequireAsync(Update, cancellation);
            board = await ReadBackAsync(nanoff, cancellation);
        }

        string unsuited = string.Join(", ", image.Where(assembly => assembly.NativeChecksum != 0 && !board!.NativeChecksums.Contains(assembly.NativeChecksum)));
        return !IsWanted(board)
            ? throw new FlashFailure($"the board runs {board!.Target} {board.Runtime}, not {config.Target} {config.Runtime}; try again with --erase")
            : unsuited != ""
                ? throw new FlashFailure($"runtime {config.Runtime} would refuse {unsuited}; name a runtime in {config.File} that suits the image's packages")
            : $"{config.Target} {config.Runtime} {(present ? "was already there" : "installed")}, and suits the image";
    }

    private async Task<string> StoreFilesAsync(Nanoff nanoff, byte[] board, string wifiPassword, CancellationToken cancellation)
    {
        // Both slots are written: one left over from earlier settings could have the higher sequence number.
        // A new login also ends the wait that failed TLS handshakes had earned.
        Dictionary<string, byte[]> files = new() { [BoardConfig.FileName] = board };
        files[Drivers.Display.WordBook.FileName] = Simulation.DisplayWords.File;
        foreach ((string slot, int sequence) in new[] { (".a", 1), (".b", 0) })
        {
            files[TwoSlotRecord.Settings + slot] = TwoSlotRecord.Wrap(sequence, settings);
            files[GuardedTransport.RecordName + slot] = TwoSlotRecord.Wrap(sequence, new byte[4]);
        }

        // nanoff takes secrets from files. This folder is its owner's alone.
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pumpctl-flash-");
        try
        {
            string PathTo(string name) => Path.Combine(folder.FullName, name);
            files.ToList().ForEach(file => File.WriteAllBytes(PathTo(file.Key), file.Value));
            var list = new { SerialPort = port, Files = files.Keys.Select(name => new { DestinationFilePath = Drive + name, SourceFilePath = PathTo(name) }) };
            File.WriteAllText(PathTo(FilesJob), JsonSerializer.Serialize(list));
            File.WriteAllText(PathTo(NetworkJob), JsonSerializer.Serialize(new { SerialPort = port, WirelessClient = Wireless(wifiPassword) }));
            string text = await nanoff.RequireAsync(Store(folder.FullName), cancellation);
            string? unconfirmed = files.Keys.Select(name => Drive + name).Concat(config.Wifi is null ? [] : ["wireless configuration"])
                .FirstOrDefault(what => !text.Contains($"{what}...OK", StringComparison.Ordinal));
            return unconfirmed is not null ? throw new FlashFailure($"nanoff did not confirm {unconfirmed}")
                : config.Wifi is null ? "settings written; with no broker named, the station runs alone"
                : config.Board.BrokerAddress == "" ? $"settings and network {config.Wifi.Ssid} written, with no broker"
                : $"settings, network {config.Wifi.Ssid} and the login for {config.Board.BrokerAddress}:{config.Board.BrokerPort} written";
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private object? Wireless(string password) => config.Wifi is not { } wifi ? null : new
    {
        wifi.Ssid,
        Password = password,
        Authentication = "WPA2",
        Encryption = "WPA2",
        ConfigurationOption = "AutoConnect",
        DhcpEnabled = wifi.Address is null,
        IPv4Address = wifi.Address,
        IPv4NetMask = wifi.Netmask,
        IPv4Gateway = wifi.Gateway,

        // nanoff parses these whenever the board's own DNS is not automatic, whatever it is told.
        IPv4DNSAddress1 = wifi.Gateway ?? "0.0.0.0",
        IPv4DNSAddress2 = "0.0.0.0",
    };

    private async Task<string> DeployAsync(Nanoff nanoff, IReadOnlyList<ImageAssembly> image, CancellationToken cancellation)
    {
        await nanoff.RequireAsync(Deploy, cancellation);
        DeviceDetails board = await ReadBackAsync(nanoff, cancellation);
        string absent = string.Join(", ", image.Where(assembly => !board.Assemblies.Any(assembly.IsListedAs)));
        return absent == ""
            ? $"the board lists all {image.Count} assemblies"
            : throw new FlashFailure($"nanoff reported success, but the board does not list {absent}");
    }

    private async Task<DeviceDetails> ReadBackAsync(Nanoff nanoff, CancellationToken cancellation) =>
        DeviceDetails.Parse((await nanoff.RunAsync(Details, cancellation)).Text) ?? throw new FlashFailure(
            $"nanoff reaches no runtime on {port}; close any program that has the port or keeps the computer busy, "
            + "or try again with --erase");

    private string Hear(byte[] board, CancellationToken cancellation)
    {
        string wanted = BoardRuntime.Report(SettingsCodec.Hash(settings), Bytes.GetInt(board, board.Length - 4));
        string? heard = BoardConsole.Listen(port, wanted, Patience, cancellation);
        return heard == wanted ? $"the station reports settings {SettingsCodec.Hash(settings):x8}, as sent"
            : heard is null ? throw new FlashFailure($"the station said nothing on {port} in {Patience.TotalSeconds:0} s, so the application is not running")
            : throw new FlashFailure($"the station reports '{heard}' and should report '{wanted}'; try again with --erase");
    }
}
