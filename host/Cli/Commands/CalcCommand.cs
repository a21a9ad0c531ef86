using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Files.Input;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

internal sealed class CalcCommand : ICliCommand
{
    private static readonly StudyReport Words = new(Language.English);

    private readonly Argument<string?> _method = new("METHOD") { Description = "The method. Leave it out for a list.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Argument<string[]> _inputs =
        new("key=value") { Description = "Its inputs, with their units. Separate the values of a list with semicolons, in quotes." };

    public IReadOnlyList<string> Examples =>
        ["pumpctl calc head_loss flow=53l/s bore=250mm length=2030m roughness=0.4mm", "pumpctl calc", "pumpctl calc vibert --help"];

    public Command Build()
    {
        var help = new Option<bool>("--help", "-h", "-?")
        {
            Description = "Explain the method.",
            Hidden = true,
            Arity = ArgumentArity.Zero,
            Action = new MethodHelp(_method)
        };
        var command = new Command("calc", "Run one design method, with units. METHOD --help explains it.") { _method, _inputs, help };
        command.SetAction(parsed =>
        {
            var terminal = Terminal.Of(parsed);
            return parsed.GetValue(_method) is { } name ? Run(Find(name), parsed.GetValue(_inputs) ?? [], terminal) : List(terminal);
        });
        return command;
    }

    private static Method Find(string name) => Methods.All.FirstOrDefault(method => method.Name == Spelling.Fold(name))
        ?? throw new UsageException(
            $"there is no method '{name}': {Spelling.Offer(name, Methods.All.Select(method => method.Name))}. 'pumpctl calc' lists them all");

    private static object Describe(Method method) => new
    {
        method.Name,
        Title = method.Title.ToString(),
        method.Formula,
        method.Source,
        method.Range,
        Example = CalcInputs.ExampleLine(method),
        Inputs = method.Example.Inputs.Select(input => new { input.Key, input.Unit.Dimension, Required = !input.IsOptional, List = input.IsList, input.Note }),
        Results = method.Example.Results.Select(result => new { result.Key, result.Unit.Dimension, List = result.IsList }),
    };

    private static int List(Terminal terminal)
    {
        terminal.Result(new { Methods = Methods.All.Select(Describe) }, () =>
        {
            foreach ((string subject, IReadOnlyList<Method> methods) in Methods.BySubject)
            {
                terminal.Line(string.Join(Environment.NewLine, methods.Select(method => $"  {method.Name,-22}{method.Title}").Prepend(subject)));
            }

            terminal.Line($"{Environment.NewLine}'pumpctl calc METHOD --help' gives a method's formula, inputs and range, and an example.");
        });
        return ExitCode.Acceptable;
    }

    private static void Print(IEnumerable<Term> terms, Terminal terminal, Func<Term, string>? text = null)
    {
        foreach (Term term in terms)
        {
            terminal.Line($"  {term.Key,-24} {term.Symbol,-10} {text?.Invoke(term) ?? Words.Show(term)}");
        }
    }

    private static string Explain(Term input)
    {
        string unit = CalcInputs.TypedUnit(input);
        string[] parts =
        [
            (input.IsList ? "a list, " : "") + (unit == "" ? "a plain number" : $"in {unit} or a like unit"),
            !input.IsOptional ? "" : input.Values.Count > 0 ? $"default {Words.Show(input)}" : "optional",
            input.Note,
        ];
        return string.Join("; ", parts.Where(part => part != ""));
    }

    private static int Run(Method method, string[] arguments, Terminal terminal)
    {
        Calculation calculation = method.Run(CalcInputs.Read(method, arguments));
        terminal.Result(DesignOutput.Document(calculation).Prepend(new("ok", true)).ToDictionary(), () =>
        {
            terminal.Line($"{method.Title}:  {method.Formula}{Environment.NewLine}Inputs");
            Print(calculation.Inputs.Where(input => input.Values.Count > 0), terminal);
            terminal.Line("Results");
            Print(calculation.Results, terminal);
        });
        foreach (Phrase warning in calculation.Warnings)
        {
            terminal.Line($"Warning: {warning}");
        }

        return ExitCode.Acceptable;
    }

    private sealed class MethodHelp(Argument<string?> name) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            if (parseResult.GetValue(name) is not { } given)
            {
                return ((SynchronousCommandLineAction)parseResult.RootCommandResult.Command.Options.OfType<HelpOption>().Single().Action!).Invoke(parseResult);
            }

            (Method method, var terminal) = (Find(given), Terminal.Of(parseResult));
            terminal.Result(Describe(method), () =>
            {
                terminal.Line(string.Join(Environment.NewLine,
                    $"{method.Name}: {method.Title}", $"Formula: {method.Formula}", $"Range:   {method.Range}", $"Source:  {method.Source}", "Inputs"));
                Print(method.Example.Inputs, terminal, Explain);
                terminal.Line($"Example{Environment.NewLine}  {CalcInputs.ExampleLine(method)}");
                Print(method.Example.Results, terminal);
            });
            return ExitCode.Acceptable;
        }
    }
}
