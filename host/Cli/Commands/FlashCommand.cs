using System.CommandLine;
using PumpController.Bench;
using PumpController.Bench.Flashing;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Cli.Commands;

internal sealed class FlashCommand : ICliCommand
{
    private readonly SiteOptions _sites = new();
    private readonly Option<string> _data = HostArguments.Data();
    private readonly Option<string> _config = new("--config")
    {
        Description = "The board's description. 'pumpctl init --config' writes one.",
        HelpName = "FILE",
        DefaultValueFactory = _ => NfConfig.Name,
    };
    private readonly Option<string> _port = new("--port") { Description = $"The serial port, in place of the one in {NfConfig.Name}.", HelpName = "PORT" };
    private readonly Option<string> _nanoff = new("--nanoff") { Description = "The nanoff program, if it is not on PATH.", HelpName = "FILE" };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show what would be run and what is missing, and change nothing." };
    private readonly Option<bool> _erase = new("--erase") { Description = "Erase the whole flash first, with its counters, latches and journal." };
    private readonly Option<bool> _force = new("--force") { Description = "Flash settings that fail their checks, as for a rig." };
    private readonly Option<int> _wait = new("--wait")
    {
        Description = "How long to wait for the station's report.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => 60,
    };

    public IReadOnlyList<string> Examples =>
        ["pumpctl flash examples/bouira-ra.yaml --dry-run", "pumpctl flash examples/chlef-sr4-sr5.yaml --station SR4 --port COM5"];

    public Command Build()
    {
        var command = new Command("flash", "Put the runtime, the application and a station's settings on a board, and read them back.")
        {
            _sites.File, _sites.Station, _config, _port, _data, _dryRun, _erase, _force, _nanoff, _wait,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IReadOnlyList<string> names = StationSite.Names(SystemFile.Read(parsed.GetRequiredValue(_sites.File)).System);
        if (names.Count > 1 && parsed.GetValue(_sites.Station) is null)
        {
            throw new UsageException($"a board takes one station: name one of {string.Join(", ", names)} with --station");
        }

        // A dry run is how a new user learns what is needed, so it goes on without the file.
        bool dryRun = parsed.GetValue(_dryRun);
        string configPath = parsed.GetRequiredValue(_config);
        bool unconfigured = dryRun && configPath == NfConfig.Name && !File.Exists(configPath);
        NfConfig config = unconfigured ? NfConfig.Starter(configPath) : NfConfig.Read(configPath);
        string port = parsed.GetValue(_port) ?? config.Port ?? throw new UsageException($"name the board's serial port in {config.File}, or with --port");
        int waitS = parsed.GetValue(_wait) is >= 1 and <= 3600 and int seconds ? seconds : throw new UsageException("--wait must be from 1 to 3600 seconds");
        string wifiPassword = config.Wifi is null || dryRun ? "" : config.ReadWifiPassword();
        StationPlan plan = _sites.Plans(parsed, cancellation)[0];
        var flasher = new Flasher(config, port, plan.Encoded)
        {
            Tool = parsed.GetValue(_nanoff),
            Erase = parsed.GetValue(_erase),
            Patience = TimeSpan.FromSeconds(waitS),
        };
        string[] noConfig = unconfigured ? [$"there is no {configPath}: write one with 'pumpctl init --config'"] : [];
        IReadOnlyList<string> missing = [.. noConfig, .. flasher.Missing(), .. dryRun ? MissingPassword(config) : []];
        if (missing.Count > 0 && !dryRun)
        {
            throw new UsageException(string.Join($".{Environment.NewLine}pumpctl: ", missing));
        }

        var terminal = Terminal.Of(parsed);
        string hash = $"{SettingsCodec.Hash(plan.Encoded):x8}";
        terminal.Line($"Station {plan.Site.Name}, settings {hash}, on {port}");
        PlanCheck[] waived = [.. plan.Checks.Where(check => check.Waiver is not null)];
        Array.ForEach(waived, check => terminal.Line($"WAIVED  {check.Subject}: {check.Finding}"));
        IReadOnlyList<FlashStep> steps = [];
        if (!plan.Acceptable && !parsed.GetValue(_force))
        {
            steps = [new FlashStep("settings", false, "they fail their checks, so nothing is flashed; see 'pumpctl settings', and mend the design or waive the check in the file")];
        }
        else if (!dryRun)
        {
            AddLogin(config, parsed.GetRequiredValue(_data), plan.Site.Name);
            steps = await flasher.RunAsync(wifiPassword, step => terminal.Error.WriteLine($"{step}..."), cancellation);
        }

        bool ok = steps.All(step => step.Ok);
        IReadOnlyList<string> commands = dryRun ? flasher.Commands() : [];
        var document = new
        {
            Ok = ok,
            DryRun = dryRun,
            Station = plan.Site.Name,
            SettingsHash = hash,
            Steps = steps,
            Commands = commands,
            Missing = missing,
            Waived = waived
        };
        terminal.Result(document, () =>
        {
            commands.Select(line => $"would run  {line}").Concat(missing.Select(line => $"missing    {line}"))
                .Concat(steps.Select(step => $"{(step.Ok ? "PASS" : "FAIL")}  {step.Name}: {step.Finding}."))
                .ToList().ForEach(terminal.Line);
        });
        return ExitCode.For(ok);
    }

    private static string[] MissingPassword(NfConfig config)
    {
        try
        {
            _ = config.Wifi is null ? null : config.ReadWifiPassword();
            return [];
        }
        catch (InputException lacking)
        {
            return [.. lacking.Errors.Select(error => $"{error.File}: {error.Cause}: {error.Fix}")];
        }
    }

    private static void AddLogin(NfConfig config, string dataFolder, string station)
    {
        if (config.Wifi is not null)
        {
            StationCredentials.For(HostFile.Read(dataFolder), station).PutInto(config.Board);
        }
    }
}
