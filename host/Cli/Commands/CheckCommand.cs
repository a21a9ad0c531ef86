using System.CommandLine;
using System.Text.RegularExpressions;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Design.Networks;
using PumpController.Files.Epanet;
using PumpController.Files.Input;
using PumpController.Files.Systems;

namespace PumpController.Cli.Commands;

internal sealed partial class CheckCommand : ICliCommand
{
    private static readonly InputError[] NoErrors = [];

    public IReadOnlyList<string> Examples => ["pumpctl check examples/bouira-ra.yaml", "pumpctl check examples/hill-town.inp"];

    public Command Build()
    {
        var file = new Argument<string>("FILE") { Description = "A system, scenario, rig or EPANET file." };
        var command = new Command("check", "Read a file and list every error in it.") { file };
        command.SetAction(parsed => Check(parsed.GetRequiredValue(file), Terminal.Of(parsed)));
        return command;
    }

    private static int Check(string path, Terminal terminal)
    {
        // A document is written after its file is read, so it holds all of these.
        HashSet<InputError> warnings = [];
        InputWarnings.Listen(warning => warnings.Add(warning));
        if (InpFile.IsNamedBy(path))
        {
            CheckNetwork(path, warnings, terminal);
            return ExitCode.Acceptable;
        }

        string text = TextFile.Read(path);
        switch (OtherFormat().Match(text).Groups[1].Value.ToLowerInvariant())
        {
            case "scenarios":
                int scenarios = ScenarioFile.Read(path).Count;
                terminal.Result(new { Ok = true, Errors = NoErrors, warnings, scenarios }, () => terminal.Line($"{path}: no errors. Scenarios: {scenarios}."));
                break;
            case "modules":
                int modules = RigFile.Read(path).Modules.Count;
                terminal.Result(new { Ok = true, Errors = NoErrors, warnings, modules }, () => terminal.Line($"{path}: no errors. Modules: {modules}."));
                break;
            default:
                CheckSystem(SystemFile.Parse(path, text, allowUnsized: true), warnings, terminal);
                break;
        }

        return ExitCode.Acceptable;
    }

    private static void CheckNetwork(string path, HashSet<InputError> warnings, Terminal terminal)
    {
        InpFile file = InpFile.Read(path);
        InputException.ThrowIfAny(file.Islands);
        Network network = file.Network;
        (int nodes, int links) = (network.Nodes.Count, network.Links.Count);
        terminal.Result(new { Ok = true, Errors = NoErrors, warnings, file.Notes, nodes, links }, () =>
        {
            terminal.Line($"{path}: no errors. Nodes: {nodes}, links: {links}, controls: {network.Controls.Count}, rules: {network.Rules.Count}.");
            NetworkCommand.PrintNotes(file.Notes, terminal.Text);
        });
    }

    private static void CheckSystem(SystemFile file, HashSet<InputError> warnings, Terminal terminal)
    {
        (int tanks, int stations, int mains) = (file.System.Tanks.Count, file.System.Stations.Count, file.System.Mains.Count);
        terminal.Result(new { Ok = true, Errors = NoErrors, warnings, file.Unsized, tanks, stations, mains }, () =>
        {
            terminal.Line($"{file.Path}: no errors. Tanks: {tanks}, stations: {stations}, mains: {mains}.");
            foreach (InputError left in file.Unsized)
            {
                terminal.Line($"{left.File}:{left.Line}: note: {left.Cause}, so only 'pumpctl design' can use this file.");
            }
        });
    }

    // The key that a scenario file or a rig file has at its top, and a system file has not.
    [GeneratedRegex(@"^(scenarios|modules)\s*:", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex OtherFormat();
}
