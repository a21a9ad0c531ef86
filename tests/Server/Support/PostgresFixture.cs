using Npgsql;

namespace PumpController.Server.Tests;

/// <summary>One PostgreSQL for a class of tests, started when the first of them needs it.</summary>
public sealed class PostgresFixture : IDisposable
{
    private Postgres? _server;
    private int _schemas;

    /// <summary>A connection string for an empty schema.</summary>
    public async Task<string> NewAsync()
    {
        _server ??= Postgres.Create(Needs.Program("initdb", Postgres.Folders));
        await _server.StartAsync();
        await using var source = NpgsqlDataSource.Create(_server.ConnectionString + ";GSS Encryption Mode=Disable");
        await source.CreateCommand($"CREATE SCHEMA s{++_schemas}").ExecuteNonQueryAsync();
        return $"{_server.ConnectionString};Search Path=s{_schemas}";
    }

    public void Dispose() => _server?.Dispose();
}
