using System.CommandLine;
using PumpController.Server;
using PumpController.Server.Access;
using PumpController.Server.Storage;

namespace PumpController.Cli.Commands;

/// <param name="Role">Given only to a verb that asks for one.</param>
internal sealed record AccountCall(Accounts Accounts, string Name, Role Role, Terminal Terminal)
{
    public void Done(string what) => Terminal.Result(new { Ok = true, Name }, () => Terminal.Line($"{Name} {what}."));
}

/// <summary>A command whose verbs each act on one account, and which can list them.</summary>
internal sealed class AccountVerbs
{
    private readonly Option<string> _data = HostArguments.Data();

    public AccountVerbs(string name, string description, bool tokens)
    {
        var list = new Command("list", "List them.");
        list.SetAction(parsed =>
        {
            using Accounts accounts = Open(parsed, mayCreate: false);
            var rows = accounts.All.Where(account => account.IsToken == tokens).Select(account => new { account.Name, account.Role }).ToList();
            Terminal terminal = Terminal.Of(parsed);
            terminal.Result(
                new { Accounts = rows }, () => terminal.Table(["Name", "Role"], rows.Select(row => new[] { row.Name, $"{row.Role}".ToLowerInvariant() })));
        });
        Command = new Command(name, description) { _data, list };
    }

    public Command Command { get; }

    public void Add(string verb, string description, bool withRole, Action<AccountCall> act)
    {
        var name = new Argument<string>("NAME") { Description = "Up to 64 letters, digits or . - _ @, in either case." };
        var role = new Option<string>("--role") { Description = "What they may do.", Required = true };
        role.AcceptOnlyFromAmong([.. Enum.GetNames<Role>().Select(word => word.ToLowerInvariant())]);
        Command command = withRole ? new(verb, description) { name, role } : new(verb, description) { name };
        command.SetAction(parsed =>
        {
            using Accounts accounts = Open(parsed, mayCreate: verb == "add");
            Role given = withRole ? Enum.Parse<Role>(parsed.GetRequiredValue(role), ignoreCase: true) : default;
            act(new AccountCall(accounts, parsed.GetRequiredValue(name), given, Terminal.Of(parsed)));
        });
        Command.Subcommands.Add(command);
    }

    private Accounts Open(ParseResult parsed, bool mayCreate)
    {
        HostOptions options = HostFile.Read(parsed.GetRequiredValue(_data));
        if (!mayCreate)
        {
            Database.RequireExisting(options);
        }
        else if (!Database.Exists(options))
        {
            string folder = Path.GetFullPath(options.DataFolder);
            Terminal.Of(parsed).Error.WriteLine($"Making a new database in {folder}. If the host has another folder, name it with --data.");
        }

        return Accounts.Open(options);
    }
}
