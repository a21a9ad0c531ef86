using System.CommandLine;
using PumpController.Server.Access;
using Spectre.Console;

namespace PumpController.Cli.Commands;

internal sealed class UserCommand : ICliCommand
{
    public IReadOnlyList<string> Examples =>
        ["pumpctl user add NAME --role engineer", "pumpctl user password NAME < password.txt", "pumpctl user list --data pumpctl-data"];

    public Command Build()
    {
        var verbs = new AccountVerbs(
            "user", "Look after those who may log in to the host. A password is asked for, or read from standard input.", tokens: false);
        verbs.Add("add", "Add a user.", withRole: true, call =>
        {
            call.Accounts.AddUser(call.Name, call.Role, AskPassword());
            call.Done("added");
        });
        verbs.Add("password", "Give a user a new password, which ends their sessions.", withRole: false, call =>
        {
            call.Accounts.SetPassword(call.Name, AskPassword());
            call.Done("has a new password");
        });
        verbs.Add("role", "Change a user's role.", withRole: true, call =>
        {
            call.Accounts.SetRole(call.Name, call.Role);
            call.Done("has a new role");
        });
        verbs.Add("remove", "Remove a user.", withRole: false, call =>
        {
            call.Accounts.RemoveUser(call.Name);
            call.Done("removed");
        });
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
