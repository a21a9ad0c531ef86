using System.CommandLine;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Cli.Commands;

internal sealed class CheckCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl check examples/bouira-ra.yaml"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "A system file or an EPANET file." };
        var command = new Command("check", "Read a file and list every error in it.") { file };
        command.SetAction(parsed => CheckSystem(parsed.GetRequiredValue(file), Terminal.Of(parsed)));
        return command;
    }

    private static int CheckSystem(string path, Terminal terminal)
    {
        SystemFile file = SystemFile.Read(path, allowUnsized: true);
        var system = file.System;
        terminal.Result(
            new { Ok = true, Errors = Array.Empty<InputError>(), file.Unsized, Tanks = system.Tanks.Count, Stations = system.Stations.Count, Mains = system.Mains.Count },
            () =>
            {
                terminal.Line($"{path}: no errors. Tanks: {system.Tanks.Count}, stations: {system.Stations.Count}, mains: {system.Mains.Count}.");
                foreach (InputError left in file.Unsized)
                {
                    terminal.Line($"{left.File}:{left.Line}: note: {left.Cause}, so only 'pumpctl design' can use this file.");
                }
            });
        return ExitCode.Acceptable;
    }
}
