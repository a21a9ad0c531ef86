namespace PumpController.Cli;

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
