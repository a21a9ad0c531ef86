using System.CommandLine;
using PumpController.Server;
using PumpController.Server.Mqtt;

namespace PumpController.Cli.Commands;

internal sealed class StationCommand : ICliCommand
{
    private readonly Option<string> _data = HostArguments.Data();
    private readonly Argument<string> _name = new("NAME") { Description = "The station's name in the system file." };

    public IReadOnlyList<string> Examples =>
        ["pumpctl station key booster", "pumpctl station unsigned booster", "pumpctl station primary-host booster no"];

    public Command Build()
    {
        var list = new Command("list", "List the stations that have credentials.");
        list.SetAction(List);

        var key = new Command("key", "Give a station a key, or replace the one that it has.") { _name };
        key.SetAction(parsed => Change(parsed, mayCreate: false, "has a new key", station => station.WithNewKey()));

        var unsigned = new Command("unsigned", "Let a station obey commands that are not signed.") { _name };
        unsigned.SetAction(parsed => Change(
            parsed, mayCreate: true, "will obey anyone who can publish to it", station => station.WithoutKey()));

        var waits = new Argument<string>("yes|no") { Description = "With no, it reports even while the host is away." };
        waits.AcceptOnlyFromAmong("yes", "no");
        var primaryHost = new Command("primary-host", "Say whether a station waits for the host.") { _name, waits };
        primaryHost.SetAction(parsed =>
        {
            bool yes = parsed.GetRequiredValue(waits) == "yes";
            Change(parsed, mayCreate: true, yes ? "will wait for the host" : "will report with no primary host",
                station => station with { PrimaryHost = yes ? null : false });
        });

        return new Command("station", "Look after the stations' keys, and how they follow the host.")
        {
            _data, list, key, unsigned, primaryHost,
        };
    }

    private void List(ParseResult parsed)
    {
        HostOptions options = HostFile.Read(parsed.GetRequiredValue(_data));
        string folder = StationCredentials.FolderIn(options.DataFolder);
        var rows = (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : throw NoCredentials(folder))
            .Select(StationCredentials.Read)
            .Where(one => one.Station != options.HostId && one.Station != options.ScadaLogin)
            .OrderBy(one => one.Station, StringComparer.Ordinal)
            .Select(
                one => new { Name = one.Station, HasKey = one.Key is not null, PrimaryHost = one.PrimaryHost ?? true })
            .ToList();
        Terminal terminal = Terminal.Of(parsed);
        terminal.Result(new { Stations = rows }, () => terminal.Table(
            ["Station", "Commands", "Primary host"],
            rows.Select(
                row => new[] { row.Name, row.HasKey ? "signed" : "unsigned", row.PrimaryHost ? "yes" : "no" })));
    }

    private void Change(
        ParseResult parsed, bool mayCreate, string done, Func<StationCredentials, StationCredentials> change)
    {
        HostOptions options = HostFile.Read(parsed.GetRequiredValue(_data));
        string name = parsed.GetRequiredValue(_name);
        if (!StationCredentials.IsUsableName(name) || name == options.HostId)
        {
            throw new UsageException(
                $"'{name}' cannot name a station: {StationCredentials.NameRule}, and not the host's id");
        }

        Terminal terminal = Terminal.Of(parsed);
        string path = Path.GetFullPath(StationCredentials.PathOf(options.DataFolder, name));
        if (!File.Exists(path))
        {
            terminal.Error.WriteLine(mayCreate ? $"Making {path} for a new station." : throw NoCredentials(path));
        }

        change(StationCredentials.For(options, name)).Save(options.DataFolder);
        terminal.Result(
            new { Ok = true, Name = name }, () => terminal.Line($"{name} {done}. Flash it to put that into effect."));
    }

    private static UsageException NoCredentials(string path) => new(
        $"there is no {path}: check the name and --data. A new station gets a key when it is served or flashed");
}
