namespace PumpController.Bench.Rig;

/// <summary>The rig cannot go on: a module is silent or refuses, or the loop is too slow.</summary>
public sealed class RigException(string message) : Exception(message);
