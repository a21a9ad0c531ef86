using System.Diagnostics;

namespace PumpController.Server.Tests;

/// <summary>A PostgreSQL of its own. It refuses to run as root, so root runs it as the user postgres.</summary>
internal sealed class Postgres : Service
{
    private readonly string _folder;

    private Postgres(string programs, string folder, int port)
        : base(Command(programs, "postgres", "-D", folder, "-p", $"{port}", "-h", "127.0.0.1", "-k", "",
            "-c", "min_wal_size=2MB", "-c", "max_wal_size=16MB", "-c", "shared_buffers=32MB"),
            port, "ready to accept connections") => _folder = folder;

    /// <summary>Where Debian keeps the server's programs, which are not on PATH.</summary>
    public static string[] Folders =>
        Directory.Exists("/usr/lib/postgresql") ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")] : [];

    public string ConnectionString => $"Host=127.0.0.1;Port={Port};Database=postgres;Username=pumpctl;Timeout=60";

    public static Postgres Create(string initdb, string? parent = null)
    {
        string programs = Path.GetDirectoryName(initdb)!;
        string folder = Path.Combine(parent ?? Path.GetTempPath(), $"pumpctl-postgres-{Guid.NewGuid():N}");
        Run(Command(programs, "initdb", "-D", folder, "-U", "pumpctl", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync", "--wal-segsize=1"));
        return new Postgres(programs, folder, FreePort());
    }

    public override void Dispose()
    {
        // SIGKILL would leave its shared memory behind.
        Stop("QUIT");
        base.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static ProcessStartInfo Command(string programs, string name, params string[] arguments) =>
        new(Path.Combine(programs, name), arguments) { UserName = Environment.IsPrivilegedProcess ? "postgres" : "", WorkingDirectory = "/" };
}
