namespace PumpController.Cli;

/// <summary>The arguments parse, but cannot be acted on.</summary>
internal sealed class UsageException(string message) : Exception(message);
