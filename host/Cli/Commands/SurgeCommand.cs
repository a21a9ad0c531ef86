using System.CommandLine;
using PumpController.Design.Surge;
using PumpController.Files.Systems;

namespace PumpController.Cli.Commands;

internal sealed class SurgeCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl surge examples/bouira-ra.yaml --event trip", "pumpctl surge examples/bouira-gravity.yaml --event close"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "A system file." };
        var surgeEvent = new Option<SurgeEvent>("--event") { Description = "What happens.", Required = true };
        var command = new Command("surge", "Run a water-hammer transient and check its envelopes.") { file, surgeEvent };
        command.SetAction(parsed =>
        {
            var system = SystemFile.Read(parsed.GetRequiredValue(file)).System;
            SurgeResult result = SurgeStudy.Run(system, parsed.GetValue(surgeEvent));
            var terminal = Terminal.Of(parsed);
            terminal.Result(SurgeOutput.Document(result, system.Stations.Select(station => station.Name)), () => SurgeOutput.Print(result, terminal));
            return ExitCode.For(result.Passed);
        });
        return command;
    }
}
