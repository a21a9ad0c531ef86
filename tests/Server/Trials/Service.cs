using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PumpController.Server.Tests;

/// <summary>A server program that is started here, on a loopback port, and can be killed and started again.</summary>
internal class Service(ProcessStartInfo command, int port, string readyText) : IDisposable
{
    private static int _lastPort = 20_000 + Random.Shared.Next(10_000);

    private readonly ConcurrentQueue<string> _output = [];
    private Process? _process;
    private volatile bool _ready;

    public int Port => port;

    public Process Process => _process!;

    /// <summary>The last lines that it printed.</summary>
    public string Output => string.Join('\n', _output);

    /// <summary>A port below those that the system hands out, so that nothing takes it while its server is down.</summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // It is taken; the next may not be.
            }
        }
    }

    public static string Run(ProcessStartInfo command, string input = "")
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
        using Process process = Process.Start(command)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result : throw new InvalidOperationException($"{command.FileName} exited {process.ExitCode}: {error.Result}");
    }

    /// <summary>Starts it unless it runs, and again whenever it exits before it is ready, as systemd would.</summary>
    public async Task StartAsync()
    {
        try
        {
            await Wait.UntilAsync(() => _process is { HasExited: false } ? _ready : Launch(), limitS: 180);
        }
        catch (TimeoutException error)
        {
            throw new TimeoutException($"{command.FileName} did not start:\n{Output}", error);
        }
    }

    /// <summary>SIGKILL, for it and its children.</summary>
    public void Kill()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
    }

    /// <summary>Sends a signal by its name, and waits for it to exit.</summary>
    public int Stop(string signal)
    {
        if (_process is { HasExited: false })
        {
            Run(new ProcessStartInfo("sh", ["-c", $"kill -{signal} {_process.Id}"]));
            _process.WaitForExit();
        }

        return _process?.ExitCode ?? 0;
    }

    public virtual void Dispose() => Kill();

    private bool Launch()
    {
        _process?.Dispose();
        _ready = false;
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        _process = Process.Start(command)!;
        _process.OutputDataReceived += Note;
        _process.ErrorDataReceived += Note;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        return false;
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        _output.Enqueue(line.Data ?? "");
        while (_output.Count > 60 && _output.TryDequeue(out _))
        {
        }

        if (line.Data?.Contains(readyText, StringComparison.Ordinal) == true)
        {
            _ready = true;
        }
    }
}
