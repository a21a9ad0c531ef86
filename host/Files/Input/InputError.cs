namespace PumpController.Files.Input;

/// <summary>A mistake in a user's file: where it is, what is wrong and how to mend it.</summary>
public sealed record InputError(string File, int Line, string Cause, string Fix)
{
    public override string ToString() => As("error");

    internal string As(string severity) => $"{File}:{Line}: {severity}: {Cause}.{Environment.NewLine}  Fix: {Fix}.";
}

/// <summary>Every mistake found in one reading. The command line prints them and exits 2.</summary>
public sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join(Environment.NewLine, errors))
{
    public InputException(string file, int line, string cause, string fix)
        : this([new InputError(file, line, cause, fix)])
    {
    }

    public IReadOnlyList<InputError> Errors { get; } = errors;

    /// <summary>Throws if there is any error, with each once and in the order of the file.</summary>
    public static void ThrowIfAny(IReadOnlyCollection<InputError> errors)
    {
        if (errors.Count > 0)
        {
            throw new InputException([.. errors.Distinct().OrderBy(error => error.File, StringComparer.Ordinal).ThenBy(error => error.Line)]);
        }
    }
}
