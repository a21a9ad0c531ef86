using System.CommandLine;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Server;

namespace PumpController.Cli.Commands;

internal sealed class SchemaCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl schema > system.schema.json", "pumpctl schema scenario > scenario.schema.json"];

    public static string Of(string format) => FormatSchema.Of($"PumpController {format} file", format switch
    {
        "scenario" => ScenarioFile.Keys,
        "rig" => RigFile.Keys,
        "host" => HostFile.Keys,
        _ => SystemFile.Keys,
    });

    public Command Build()
    {
        var format = new Argument<string>("FORMAT") { Description = "Which kind of file.", DefaultValueFactory = _ => "system" };
        format.AcceptOnlyFromAmong("system", "scenario", "rig", "host");
        var command = new Command("schema", "Print a JSON Schema, from which an editor completes a file.") { format };
        command.SetAction(parsed => Terminal.Of(parsed).Output.Write(Of(parsed.GetRequiredValue(format))));
        return command;
    }
}
