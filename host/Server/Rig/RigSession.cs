using PumpController.Bench.Rig;
using PumpController.Files.Systems;

namespace PumpController.Server.Rig;

/// <summary>A rig with the host that its controller reports to, for as long as the bench runs.</summary>
public sealed class RigSession : IAsyncDisposable
{
    private readonly PumpHost _host;

    private RigSession(PumpHost host, RigController controller) => (_host, Controller) = (host, controller);

    public RigController Controller { get; }

    public static async Task<RigSession> OpenAsync(RigFile rig, SystemFile file, string station, HostOptions options, CancellationToken cancellation)
    {
        PumpHost host = await PumpHost.StartAsync(file, options);
        return new RigSession(host, new RigController(rig, host.Core.Fleet.Find(station)!.Session, cancellation));
    }

    public ValueTask DisposeAsync()
    {
        Controller.Dispose();
        return _host.DisposeAsync();
    }
}
