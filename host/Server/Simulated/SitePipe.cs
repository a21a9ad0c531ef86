using System.IO.Pipes;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PumpController.Server.Storage;

namespace PumpController.Server.Simulated;

/// <summary>
/// Carries a host's visits to the simulation that runs on its data folder. It is a pipe of this machine that only
/// their common user can open, and each connection takes one line of JSON each way.
/// </summary>
internal static class SitePipe
{
    private const PipeOptions Private = PipeOptions.CurrentUserOnly | PipeOptions.Asynchronous;
    private const int AnswerWithinMs = 25_000;

    /// <summary>Null if no simulation answers, or it has no such station.</summary>
    public static async Task<SiteNews?> VisitAsync(string dataFolder, SiteVisit visit)
    {
        using var patience = new CancellationTokenSource(AnswerWithinMs);
        try
        {
            string name = await File.ReadAllTextAsync(NamePath(dataFolder), patience.Token);
            await using var pipe = new NamedPipeClientStream(".", name, PipeDirection.InOut, Private);
            await pipe.ConnectAsync(patience.Token);
            await WriteAsync(pipe, visit, patience.Token);
            return await ReadAsync<SiteNews>(pipe, patience.Token);
        }
        catch (Exception error) when (IsBrokenOff(error)
            || error is UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Answers visits, one at a time, until it is stopped.</summary>
    public static async Task ServeAsync(string dataFolder, Func<SiteVisit, SiteNews?> receive, CancellationToken stop)
    {
        string name = $"pumpctl-{RandomNumberGenerator.GetHexString(16)}";
        await using var pipe =
            new NamedPipeServerStream(name, PipeDirection.InOut, 1, PipeTransmissionMode.Byte, Private);
        PrivateFiles.Write(NamePath(dataFolder), Encoding.ASCII.GetBytes(name));
        while (!stop.IsCancellationRequested)
        {
            bool connected = false;
            try
            {
                await pipe.WaitForConnectionAsync(stop);
                connected = true;
                using var patience = new CancellationTokenSource(AnswerWithinMs);
                SiteVisit? visit = await ReadAsync<SiteVisit>(pipe, patience.Token);
                await WriteAsync(pipe, visit is null ? null : receive(visit), patience.Token);

                // Windows throws away what has not been read, so the host hangs up first.
                await ReadAsync<SiteVisit>(pipe, patience.Token);
            }
            catch (Exception error) when (IsBrokenOff(error) || error is UnauthorizedAccessException)
            {
                // The host has gone, or has given up waiting. It asks again.
            }

            if (connected)
            {
                pipe.Disconnect();
            }
        }

        File.Delete(NamePath(dataFolder));
    }

    private static bool IsBrokenOff(Exception error) =>
        error is IOException or OperationCanceledException or JsonException;

    private static string NamePath(string dataFolder) => Path.Combine(Simulator.FolderIn(dataFolder), "panel.pipe");

    private static async Task WriteAsync<T>(Stream pipe, T message, CancellationToken cancellation) =>
        await pipe.WriteAsync(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(message) + "\n"), cancellation);

    private static async Task<T?> ReadAsync<T>(Stream pipe, CancellationToken cancellation)
    {
        using var reader = new StreamReader(pipe, leaveOpen: true);
        return JsonSerializer.Deserialize<T>(await reader.ReadLineAsync(cancellation) ?? "null");
    }
}
