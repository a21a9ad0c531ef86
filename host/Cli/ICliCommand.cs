using System.CommandLine;

namespace PumpController.Cli;

/// <summary>One of pumpctl's commands. Every class in this assembly that implements it is offered.</summary>
internal interface ICliCommand
{
    /// <summary>Command lines that its help shows.</summary>
    IReadOnlyList<string> Examples { get; }

    Command Build();
}
