using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PumpController.Server.Tests;

internal static class Wait
{
    public static Task UntilAsync(Func<bool> holds, int limitS = 120, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        UntilAsync(() => Task.FromResult(holds()), limitS, what);

    public static async Task UntilAsync(Func<Task<bool>> holds, int limitS = 120, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(40))
        {
            if (clock.Elapsed.TotalSeconds > limitS)
            {
                throw new TimeoutException($"Waited {limitS} s in vain for {what}");
            }
        }
    }
}
