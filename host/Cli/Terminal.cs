using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using PumpController.Files.Input;
using PumpController.Reports;
using Spectre.Console;

namespace PumpController.Cli;

/// <summary>Where a command prints. With --json, standard output holds one document and all else goes to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool json)
{
    public static readonly Option<bool> JsonOption = new("--json") { Description = "Print one JSON document, in SI units.", Recursive = true };

    public static readonly Option<string> UnitsOption = new Option<string>("--units")
    {
        Description = "The units of printed results and reports: si or us. Default si.",
        HelpName = "UNITS",
        Recursive = true,
    }.AcceptOnlyFromAmong("si", "us");

    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public bool Json => json;

    /// <summary>Standard output itself, for a JSON document too large to build in memory.</summary>
    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Where text for people goes.</summary>
    public TextWriter Text => json ? error : output;

    public static Terminal Of(ParseResult parsed) =>
        new(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error, parsed.GetValue(JsonOption));

    public void Line(string text = "") => Text.WriteLine(UsUnits.Sentence(text));

    /// <summary>Prints the result as JSON under --json, and for people otherwise.</summary>
    public void Result(object document, Action printForPeople)
    {
        if (json)
        {
            output.WriteLine(JsonSerializer.Serialize(document, JsonStyle));
        }
        else
        {
            printForPeople();
        }
    }

    public void Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        (string Text, double Factor)[] shown = UsUnits.Headings(headings);
        table.AddColumns([.. shown.Select(heading => Markup.Escape(heading.Text))]);
        foreach (IReadOnlyList<string> row in rows)
        {
            table.AddRow(
                [.. row.Zip(shown, (cell, heading) => Markup.Escape(UsUnits.Under(heading.Factor, cell).Text!))]);
        }

        IAnsiConsole console = ConsoleOn(Text);
        console.Profile.Width = Console.IsOutputRedirected || console.Profile.Width < 40 ? 160 : console.Profile.Width;
        console.Write(table);
    }

    /// <summary>Runs long work, which reports the fraction done, under a progress bar if standard error is a terminal.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work) => Console.IsErrorRedirected || error != Console.Error
        ? work(_ => { })
        : ConsoleOn(error).Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(title), maxValue: 1);
            return work(done => task.Value = done);
        });

    /// <summary>Reports bad input or usage.</summary>
    public int Refuse(string message, IReadOnlyList<InputError>? errors = null)
    {
        error.WriteLine(message);
        Result(new { Ok = false, Message = message, Errors = errors ?? [] }, () => { });
        return ExitCode.BadInput;
    }

    private static IAnsiConsole ConsoleOn(TextWriter writer) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(writer),
        ColorSystem = ColorSystemSupport.NoColors,
        Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
    });
}
