namespace PumpController.Design;

/// <summary>A method was given input that it is not valid for, or that has no solution. The message is meant for the user.</summary>
public sealed class DesignException(string message) : Exception(message);
