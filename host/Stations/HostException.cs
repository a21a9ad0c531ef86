namespace PumpController.Server;

/// <summary>The host cannot do what was asked, for a reason that its message gives in the user's terms.</summary>
public sealed class HostException(string message, Exception? cause = null) : IOException(message, cause);
