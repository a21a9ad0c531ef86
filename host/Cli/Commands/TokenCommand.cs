using System.CommandLine;

namespace PumpController.Cli.Commands;

internal sealed class TokenCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl token add prometheus --role viewer", "pumpctl token remove prometheus"];

    public Command Build()
    {
        var verbs = new AccountVerbs("token", "Look after the API tokens with which programs use the host.", tokens: true);
        verbs.Add("add", "Make a token and print it, this once.", withRole: true, call =>
        {
            string token = call.Accounts.AddToken(call.Name, call.Role);
            call.Terminal.Result(new { call.Name, call.Role, Token = token }, () => call.Terminal.Line(token));
        });
        verbs.Add("remove", "Revoke a token.", withRole: false, call =>
        {
            call.Accounts.RemoveToken(call.Name);
            call.Done("removed");
        });
        return verbs.Command;
    }
}
