using System.CommandLine;
using PumpController.Server;
using PumpController.Server.Access;
using Spectre.Console;

namespace PumpController.Cli.Commands;

internal sealed class UserCommand : ICliCommand
{
    public IReadOnlyList<string> Examples =>
        ["pumpctl user add NAME --role engineer", "pumpctl user password NAME < password.txt", "pumpctl user list --data /var/lib/pumpctl"];

    public Command Build()
    {
        var verbs = new AccountVerbs("user", "Look after those who may log in to the host. A password is asked for, or read from standard input.", tokens: false);
        verbs.Add("add", "Add a user.", withRole: true, (accounts, name, role) => accounts.AddUser(name, role, AskPassword()), "added");
        verbs.Add("password", "Give a user a new password, which ends their sessions.", withRole: false, (accounts, name, _) =>
            accounts.SetPassword(name, AskPassword()), "has a new password");
        verbs.Add("role", "Change a user's role.", withRole: true, (accounts, name, role) => accounts.SetRole(name, role), "has a new role");
        verbs.Add("remove", "Remove a user.", withRole: false, (accounts, name, _) => accounts.RemoveUser(name), "removed");
        return verbs.Command;
    }

    // A password is never an argument, which others on the machine could see.
    private static string AskPassword()
    {
        if (Console.IsInputRedirected)
        {
            return Console.In.ReadLine()?.TrimStart('\uFEFF') ?? "";
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        string Ask(string prompt) => console.Prompt(new TextPrompt<string>(prompt).Secret(null));
        string password = Ask($"Password (at least {Accounts.MinPasswordLength} characters):");
        return password == Ask("Again:") ? password : throw new UsageException("the two passwords differ");
    }
}

internal sealed class TokenCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl token add prometheus --role viewer", "pumpctl token remove prometheus"];

    public Command Build()
    {
        var verbs = new AccountVerbs("token", "Look after the API tokens with which programs use the host.", tokens: true);
        verbs.Add("add", "Make a token and print it, this once.", withRole: true, (accounts, name, role, terminal) =>
        {
            string token = accounts.AddToken(name, role);
            terminal.Result(new { Name = name, Role = role, Token = token }, () => terminal.Line(token));
        });
        verbs.Add("remove", "Revoke a token.", withRole: false, (accounts, name, _) => accounts.RemoveToken(name), "removed");
        return verbs.Command;
    }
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
