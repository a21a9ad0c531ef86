using System.CommandLine;
using System.CommandLine.Parsing;
using PumpController.Files.Input;

namespace PumpController.Cli;

/// <summary>Checks the files that a command line asks for before any work is done. An option names one if its help calls it OUT.something.</summary>
internal static class OutputFiles
{
    private const string Prefix = "OUT.";

    public static void Check(ParseResult parsed)
    {
        static bool IsOutput(SymbolResult given) => given is OptionResult { Option.HelpName: { } name } && name.StartsWith(Prefix, StringComparison.Ordinal);
        SymbolResult[] all = [.. parsed.CommandResult.Children];
        string[] inputs = [.. all.Where(given => !IsOutput(given)).SelectMany(given => given.Tokens, (_, token) => token.Value).Where(File.Exists)];
        HashSet<string> taken = [];
        foreach (OptionResult output in all.Where(given => IsOutput(given) && given.Tokens.Count > 0).Cast<OptionResult>())
        {
            string path = output.Tokens[0].Value;
            TextFile.CheckWritable(path);
            string target = TextFile.TargetOf(path);

            // A file may be rewritten as one of its own kind, as by design --complete.
            bool sameKind = path.EndsWith(Path.GetExtension(output.Option.HelpName)!, StringComparison.OrdinalIgnoreCase)
                || path.EndsWith(".yml", StringComparison.OrdinalIgnoreCase) && output.Option.HelpName == "OUT.yaml";
            if (!sameKind && inputs.Any(input => IsSame(TextFile.TargetOf(input), target)))
            {
                throw new UsageException($"{output.Option.Name} would overwrite {path}, which this command reads: give it a name of its own");
            }

            if (!TextFile.IsDevice(target) && !taken.Add(target))
            {
                throw new UsageException($"{path} is named for two outputs: give {output.Option.Name} a name of its own");
            }
        }
    }

    private static bool IsSame(string one, string other) =>
        one.Equals(other, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
