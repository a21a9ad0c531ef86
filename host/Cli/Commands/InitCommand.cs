using System.CommandLine;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

internal sealed class InitCommand : ICliCommand
{
    private const string SchemaName = "system.schema.json";

    public IReadOnlyList<string> Examples => ["pumpctl init my-station.yaml"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "The system file to write. It must not exist.", DefaultValueFactory = _ => "system.yaml" };
        var command = new Command("init", "Write a commented starter file, and the schema from which editors complete it.") { file };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(file), Terminal.Of(parsed)));
        return command;
    }

    private static int Write(string path, Terminal terminal)
    {
        if (Path.Exists(path))
        {
            throw new InputException(path, 1, "it exists already, and is left as it is", "give another name");
        }

        using var starter = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!);
        string schema = Path.Combine(Path.GetDirectoryName(path) ?? "", SchemaName);
        TextFile.Write(path, $"# yaml-language-server: $schema={SchemaName}\n{starter.ReadToEnd()}");
        if (!Path.Exists(schema))
        {
            TextFile.Write(schema, SchemaCommand.Of("system"));
        }

        terminal.Result(new { File = path, Schema = schema }, () => terminal.Line($"Wrote {path}. Put your own figures in it, then run 'pumpctl check {path}'."));
        return ExitCode.Acceptable;
    }
}
