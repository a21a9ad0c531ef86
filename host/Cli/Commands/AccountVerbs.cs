using System.CommandLine;
using PumpController.Server;
using PumpController.Server.Access;

namespace PumpController.Cli.Commands;

/// <summary>A command whose verbs each act on one account, and which can list them.</summary>
internal sealed class AccountVerbs
{
    private readonly Option<string> _data = HostArguments.Data();

    public AccountVerbs(string name, string description, bool tokens)
    {
        var list = new Command("list", "List them.");
        list.SetAction(parsed =>
        {
            using Accounts accounts = Open(parsed);
            var rows = accounts.All.Where(account => account.IsToken == tokens).Select(account => new { account.Name, account.Role }).ToList();
            Terminal terminal = Terminal.Of(parsed);
            terminal.Result(
                new { Accounts = rows }, () => terminal.Table(["Name", "Role"], rows.Select(row => new[] { row.Name, $"{row.Role}".ToLowerInvariant() })));
        });
        Command = new Command(name, description) { _data, list };
    }

    public Command Command { get; }

    public void Add(string verb, string description, bool withRole, Action<Accounts, string, Role> act, string done) => Add(verb, description, withRole, (accounts, name, role, terminal) =>
    {
        act(accounts, name, role);
        terminal.Result(new { Ok = true, Name = name }, () => terminal.Line($"{name} {done}."));
    });

    public void Add(string verb, string description, bool withRole, Action<Accounts, string, Role, Terminal> act)
    {
        var name = new Argument<string>("NAME");
        var role = new Option<string>("--role") { Description = "What they may do.", Required = true };
        role.AcceptOnlyFromAmong([.. Enum.GetNames<Role>().Select(word => word.ToLowerInvariant())]);
        Command command = withRole ? new(verb, description) { name, role } : new(verb, description) { name };
        command.SetAction(parsed =>
        {
            using Accounts accounts = Open(parsed);
            act(accounts, parsed.GetRequiredValue(name),
                withRole ? Enum.Parse<Role>(parsed.GetRequiredValue(role), ignoreCase: true) : default, Terminal.Of(parsed));
        });
        Command.Subcommands.Add(command);
    }

    private Accounts Open(ParseResult parsed) => Accounts.Open(HostFile.Read(parsed.GetRequiredValue(_data)));
}
