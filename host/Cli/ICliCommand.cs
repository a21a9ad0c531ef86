using System.CommandLine;

namespace PumpController.Cli;

/// <summary>One of pumpctl's commands. Every class in this assembly that implements it is offered.</summary>
internal interface ICliCommand
{
    /// <summary>Command lines that its help shows.</summary>
    IReadOnlyList<string> Examples { get; }

    Command Build();
}

/// <summary>What pumpctl exits with.</summary>
internal static class ExitCode
{
    public const int Acceptable = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
    public const int InternalError = 70;
    public const int Interrupted = 130;

    public static int For(bool acceptable) => acceptable ? Acceptable : CheckFailed;
}
