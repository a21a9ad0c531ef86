using System.Net;
using System.Net.Sockets;

namespace PumpController.Server.Tests;

/// <summary>A way to a loopback port that can be cut and mended.</summary>
internal sealed class Cable : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _toPort;
    private CancellationTokenSource _whole = new();

    public Cable(int toPort)
    {
        _toPort = toPort;
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Cut() => _whole.Cancel();

    public void Mend() => _whole = new CancellationTokenSource();

    public void Dispose()
    {
        Cut();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = CarryAsync(await _listener.AcceptTcpClientAsync(), _whole.Token);
        }
    }

    // It ends, by an exception that nobody needs, when the cable is cut or either end hangs up.
    private async Task CarryAsync(TcpClient caller, CancellationToken cut)
    {
        using TcpClient near = caller, far = new() { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, _toPort, cut);
        await Task.WhenAny(
            near.GetStream().CopyToAsync(far.GetStream(), cut), far.GetStream().CopyToAsync(near.GetStream(), cut));
    }
}
