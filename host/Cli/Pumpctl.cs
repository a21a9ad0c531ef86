using System.Collections.Concurrent;
using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Cli.Commands;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Reports;

namespace PumpController.Cli;

/// <summary>Parses a command line, runs its command and turns every failure into a message and an exit code.</summary>
public static class Pumpctl
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        ParseResult parsed = BuildRoot().Parse(args switch { [] => ["--help"], ["help", .. var topic] => [.. topic, "--help"], _ => args });
        var terminal = new Terminal(output, error, args.Contains(Terminal.JsonOption.Name));
        if (parsed.Action is ParseErrorAction)
        {
            return terminal.Refuse(Misuse(parsed));
        }

        UsUnits.AreShown = parsed.GetValue(Terminal.UnitsOption) == "us";

        // A file may be read more than once.
        ConcurrentDictionary<InputError, bool> warned = [];
        InputWarnings.Listen(warning =>
        {
            if (warned.TryAdd(warning, true))
            {
                error.WriteLine(warning.As("warning"));
            }
        });
        try
        {
            OutputFiles.Check(parsed);
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };

            // A command that takes no token is left for the signal to end.
            using Interruption? interruption = parsed.Action is AsynchronousCommandLineAction ? new(cancellation) : null;
            return await parsed.InvokeAsync(configuration, interruption?.Token ?? cancellation);
        }
        catch (Exception failure)
        {
            return Explain(failure is AggregateException many ? many.GetBaseException() : failure, terminal);
        }
    }

    private static string Misuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string name = command is RootCommand ? "" : $"{command.Name} ";
        string? stray = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        IEnumerable<string> options = command.Options.Append(Terminal.JsonOption).Append(Terminal.UnitsOption).Select(
            option => option.Name).Distinct();
        string[] commands = [.. command.Subcommands.Select(known => known.Name)];
        IEnumerable<string> mistakes = stray switch
        {
            ['-', '-', ..] => [$"there is no option '{stray}': {Spelling.Offer(stray, options)}."],
            not null when commands.Length > 0 => [$"there is no command '{stray}': {Spelling.Offer(stray, commands)}."],
            _ => parsed.Errors.Select(mistake => mistake.Message),
        };
        string group = parsed.CommandResult.Parent is CommandResult { Command: not RootCommand } parent ? $"{parent.Command.Name} " : "";
        return string.Join(Environment.NewLine, mistakes.Select(mistake => $"pumpctl: {mistake}").Append($"See 'pumpctl {group}{name}--help'."));
    }

    private static int Explain(Exception failure, Terminal terminal)
    {
        switch (failure)
        {
            case InputException input:
                return terminal.Refuse(input.Message, input.Errors);
            case DesignException or UsageException or IOException or UnauthorizedAccessException:
                return terminal.Refuse($"pumpctl: {failure.Message.TrimEnd('.')}.");
            case UnworkableException or RigException:
                terminal.Result(new { Ok = false, failure.Message }, () => { });
                terminal.Error.WriteLine($"FAIL: {failure.Message}.");
                return ExitCode.CheckFailed;
            case OperationCanceledException:
                terminal.Error.WriteLine("Interrupted.");
                return ExitCode.Interrupted;
            default:
                terminal.Error.WriteLine(Environment.GetEnvironmentVariable("PUMPCTL_DEBUG") is null
                    ? $"pumpctl: internal error: {failure.Message} Set PUMPCTL_DEBUG=1 for the details, and please report it."
                    : failure.ToString());
                return ExitCode.InternalError;
        }
    }

    private static RootCommand BuildRoot()
    {
        var root = new RootCommand("Design, bench, flash, commission and run water pumping stations.")
        {
            Terminal.JsonOption, Terminal.UnitsOption,
        };
        Dictionary<Command, IReadOnlyList<string>> examples = typeof(Pumpctl).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(ICliCommand)))
            .Select(type => (ICliCommand)Activator.CreateInstance(type)!)
            .ToDictionary(command => command.Build(), command => command.Examples);
        foreach (Command command in examples.Keys.OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Subcommands.Add(command);
        }

        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        return root;
    }

    private sealed class HelpWithExamples(HelpAction standard, Dictionary<Command, IReadOnlyList<string>> examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            IEnumerable<string> lines = examples.GetValueOrDefault(parseResult.CommandResult.Command)
                ?? [.. examples.Values.SelectMany(all => all.Take(1)).Order(StringComparer.Ordinal)];
            parseResult.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine + "  ", lines.Prepend("Examples:")));
            if (lines.Any(line => line.Contains($" {InitCommand.ExamplesFolder}/", StringComparison.Ordinal)))
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"{Environment.NewLine}'pumpctl init --examples' writes the folder that these use.");
            }

            return ExitCode.Acceptable;
        }
    }
}
