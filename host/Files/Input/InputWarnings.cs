namespace PumpController.Files.Input;

/// <summary>
/// Tells of what was read on an assumption that its author should see. Files name other files, and every command reads some, so
/// the listener follows the flow of execution and is not handed from reader to reader.
/// </summary>
internal static class InputWarnings
{
    private static readonly AsyncLocal<Action<InputError>?> Listeners = new();

    /// <summary>Listens, beside any earlier listener, until the calling async method returns.</summary>
    public static void Listen(Action<InputError> listener) => Listeners.Value += listener;

    public static void Raise(InputError warning) => Listeners.Value?.Invoke(warning);
}
