using System.CommandLine;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Cli.Commands;

internal sealed class CheckCommand : ICliCommand
{
    public IReadOnlyList<string> Examples => ["pumpctl check examples/bouira-ra.yaml", "pumpctl check examples/hill-town.inp"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "A system file or an EPANET file." };
        var command = new Command("check", "Read a file and list every error in it.") { file };
        command.SetAction(parsed => InpFile.IsNamedBy(parsed.GetRequiredValue(file))
            ? CheckNetwork(parsed.GetRequiredValue(file), Terminal.Of(parsed))
            : CheckSystem(parsed.GetRequiredValue(file), Terminal.Of(parsed)));
        return command;
    }

    private static int CheckNetwork(string path, Terminal terminal)
    {
        InpFile file = InpFile.Read(path);
        InputException.ThrowIfAny(file.Islands);
        Network network = file.Network;
        terminal.Result(
            new { Ok = true, Errors = Array.Empty<InputError>(), file.Notes, Nodes = network.Nodes.Count, Links = network.Links.Count },
            () =>
            {
                terminal.Line(
                    $"{path}: no errors. Nodes: {network.Nodes.Count}, links: {network.Links.Count}, controls: {network.Controls.Count}, rules: {network.Rules.Count}.");
                NetworkCommand.PrintNotes(file.Notes, terminal.Text);
            });
        return ExitCode.Acceptable;
    }

    private static int CheckSystem(string path, Terminal terminal)
    {
        SystemFile file = SystemFile.Read(path, allowUnsized: true);
        var system = file.System;
        terminal.Result(
            new
            {
                Ok = true,
                Errors = Array.Empty<InputError>(),
                file.Unsized,
                Tanks = system.Tanks.Count,
                Stations = system.Stations.Count,
                Mains = system.Mains.Count
            },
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
