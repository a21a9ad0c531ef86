using System.CommandLine;
using PumpController.Bench.Flashing;
using PumpController.Files.Epanet;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

internal sealed class InitCommand : ICliCommand
{
    public const string ExamplesFolder = "examples";

    private const string SchemaName = "system.schema.json";

    // Each kind of station, and the embedded file that it starts from. The first is the default.
    private static readonly (string Name, string Resource)[] Kinds =
    [
        ("transfer", "starter.yaml"),
        ("borehole", "examples/village-borehole.yaml"),
        ("us_transfer", "examples/us-transfer.yaml"),
        ("wet_well", "examples/sewage-lift.yaml"),
        ("booster", "examples/town-booster.yaml"),
    ];

    private readonly Option<string> _kind = new("--kind")
    {
        Description = $"The kind of station to start from: {KindNames}. Default {Kinds[0].Name}.",
        HelpName = "KIND",
    };

    private readonly Argument<string?> _file =
        new("FILE") { Description = "The system file to write. It must not exist. Default system.yaml.", Arity = ArgumentArity.ZeroOrOne };

    private readonly Option<bool> _examples =
        new("--examples") { Description = $"Write the manual's examples instead, into the folder FILE. Default {ExamplesFolder}." };

    private readonly Option<bool> _config =
        new("--config") { Description = $"Write a board's description for 'flash' instead, as FILE. Default {NfConfig.Name}." };

    private readonly Option<string> _from =
        new("--from") { Description = "Take a pumping station from this EPANET model.", HelpName = "MODEL.inp" };

    private readonly Option<string> _pump =
        new("--pump")
        {
            Description = "The id of one of that station's pumps, if the model has several.",
            HelpName = "ID"
        };

    public IReadOnlyList<string> Examples =>
        ["pumpctl init my-station.yaml", "pumpctl init well.yaml --kind borehole",
            "pumpctl init hill.yaml --from examples/hill-town.inp",
        "pumpctl init --examples", "pumpctl init --config"];

    private static string KindNames => string.Join(", ", Kinds.Select(kind => kind.Name));

    public Command Build()
    {
        var command =
            new Command("init", "Write a commented starter file, and the schema from which editors complete it.")
        {
            _file, _kind, _from, _pump, _examples, _config,
        };
        command.SetAction(parsed => (parsed.GetValue(_examples), parsed.GetValue(_config)) switch
        {
            (true, true) => throw new UsageException("give --examples or --config, not both"),
            (true, _) or (_, true) when parsed.GetValue(_kind) is not null =>
                throw new UsageException("--kind chooses a starter file, so it does not go with --examples or --config"),
            _ when parsed.GetValue(_from) is not null || parsed.GetValue(_pump) is not null => WriteFromModel(parsed),
            (true, _) => WriteExamples(parsed.GetValue(_file) ?? ExamplesFolder, Terminal.Of(parsed)),
            (_, true) => WriteConfig(parsed.GetValue(_file) ?? NfConfig.Name, Terminal.Of(parsed)),
            _ => WriteStarter(parsed.GetValue(_file) ?? "system.yaml", Starter(parsed.GetValue(_kind)),
                Terminal.Of(parsed)),
        });
        return command;
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static string Starter(string? kind) =>
        Array.FindIndex(Kinds,
            known => kind is null || Spelling.Fold(known.Name) == Spelling.Fold(kind)) is >= 0 and int index
            ? Resource(Kinds[index].Resource)
            : throw new UsageException($"there is no kind '{kind}': give one of {KindNames}");

    private static void WriteNew(string path, string text)
    {
        if (Path.Exists(path))
        {
            throw new InputException(path, 1, "it exists already, and is left as it is", "give another name");
        }

        TextFile.Write(path, text);
    }

    private static int WriteConfig(string path, Terminal terminal)
    {
        WriteNew(path, NfConfig.StarterText());
        terminal.Result(new { File = path }, () => terminal.Line(
            $"Wrote {path}. Name the port, the network and the broker in it. 'pumpctl flash FILE --dry-run' lists what else is needed."));
        return ExitCode.Acceptable;
    }

    private int WriteFromModel(ParseResult parsed)
    {
        if (parsed.GetValue(_from) is not { } model || parsed.GetValue(_examples) || parsed.GetValue(_config)
            || parsed.GetValue(_kind) is not null)
        {
            throw new UsageException("--pump needs --from, and neither goes with --kind, --examples or --config");
        }

        (string path, Terminal terminal) = (parsed.GetValue(_file) ?? "system.yaml", Terminal.Of(parsed));
        var draft = StationDraft.Of(path, model, parsed.GetValue(_pump));
        string schema = WriteWithSchema(path, draft.Text);
        terminal.Result(new { File = path, Schema = schema, draft.Assumed }, () =>
        {
            terminal.Line($"Wrote {path}. The model does not say the following, so it was assumed:");
            draft.Assumed.ToList().ForEach(line => terminal.Line($"  - {line}"));
            terminal.Line($"Put the true figures in it, then run 'pumpctl settings {path}'.");
        });
        return ExitCode.Acceptable;
    }

    private static string WriteWithSchema(string path, string text)
    {
        WriteNew(path, $"# yaml-language-server: $schema={SchemaName}\n{text}");
        string schema = Path.Combine(Path.GetDirectoryName(path) ?? "", SchemaName);
        if (!Path.Exists(schema))
        {
            TextFile.Write(schema, SchemaCommand.Of("system"));
        }

        return schema;
    }

    private static int WriteStarter(string path, string text, Terminal terminal)
    {
        string schema = WriteWithSchema(path, text);
        terminal.Result(new { File = path, Schema = schema },
            () => terminal.Line($"Wrote {path}. Put your own figures in it, then run 'pumpctl check {path}'."));
        return ExitCode.Acceptable;
    }

    // A file that is there may have been changed, so it is left as it is.
    private static int WriteExamples(string folder, Terminal terminal)
    {
        const string Prefix = ExamplesFolder + "/";
        List<string> written = [];
        foreach (string name in typeof(InitCommand).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            string path = Path.Combine(folder, name[Prefix.Length..].Replace('\\', '/'));
            if (!Path.Exists(path))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                TextFile.Write(path, Resource(name));
                written.Add(path);
            }
        }

        terminal.Result(new { Folder = folder, Files = written },
            () => terminal.Line($"Wrote {written.Count} files in {folder}, and changed none that was there."));
        return ExitCode.Acceptable;
    }
}
