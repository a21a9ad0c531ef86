using System.CommandLine;

namespace PumpController.Cli.Commands;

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
