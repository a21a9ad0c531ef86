using System.CommandLine;
using PumpController.Server;
using PumpController.Server.Storage;

namespace PumpController.Cli.Commands;

internal sealed class BackupCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl backup backups/monday", "pumpctl backup backups/monday --restore --data new-host"];

    public Command Build()
    {
        var folder = new Argument<string>("FOLDER") { Description = "The backup: a new folder, or with --restore an existing one." };
        var restore = new Option<bool>("--restore") { Description = "Fill the host's empty database from the backup." };
        Option<string> data = HostArguments.Data();
        var command = new Command("backup", "Copy a host's database and credentials while it runs, or restore them.") { folder, restore, data };
        command.SetAction(parsed =>
        {
            HostOptions options = HostFile.Read(parsed.GetRequiredValue(data));
            string path = parsed.GetRequiredValue(folder);
            long rows = parsed.GetValue(restore) ? Backup.Restore(path, options) : Backup.Create(options, path);
            Terminal terminal = Terminal.Of(parsed);
            terminal.Result(new { Ok = true, Rows = rows }, () => terminal.Line($"Copied {rows} rows {(parsed.GetValue(restore) ? "from" : "to")} {path}."));
        });
        return command;
    }
}
