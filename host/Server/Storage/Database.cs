using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace PumpController.Server.Storage;

/// <summary>SQLite or PostgreSQL. All else speaks the SQL that they share, with every value as a parameter.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "pumpctl.db";

    // Logins wait this long for a database that is away, unless its connection string says otherwise.
    private const int ConnectTimeoutS = 5;

    private readonly NpgsqlDataSource? _postgres;
    private readonly string _sqlite;

    private Database(string folder, string? postgres)
    {
        string path = Path.Combine(folder, FileName);
        _sqlite = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 10 }.ToString();
        if (postgres is not null)
        {
            var parts = new NpgsqlConnectionStringBuilder(postgres) { MaxPoolSize = 16, MaxAutoPrepare = 32, GssEncryptionMode = GssEncryptionMode.Disable };
            parts.Timeout = new DbConnectionStringBuilder { ConnectionString = postgres }.ContainsKey("Timeout") ? parts.Timeout : ConnectTimeoutS;

            // An event is acknowledged on commit, so no server default may make a commit less than durable.
            parts.Options += " -c synchronous_commit=on";
            _postgres = NpgsqlDataSource.Create(parts);
        }
        else if (!File.Exists(path))
        {
            PrivateFiles.Write(path, []);
        }
    }

    public bool IsPostgres => _postgres is not null;

    /// <summary>Opens the database that the options name, and brings its tables up to date.</summary>
    public static Database Open(HostOptions options)
    {
        var database = new Database(PrivateFiles.Folder(options.DataFolder), options.Database);
        try
        {
            Migrations.Apply(database);
            return database;
        }
        catch (DbException error)
        {
            database.Dispose();
            string which = database.IsPostgres ? "the PostgreSQL database" : Path.Combine(options.DataFolder, FileName);
            throw new HostException($"{which} cannot be opened: {error.Message}", error);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Whether opening it would make no new SQLite file.</summary>
    public static bool Exists(HostOptions options) => options.Database is not null || File.Exists(Path.Combine(options.DataFolder, FileName));

    /// <summary>For work that makes sense only on a host that has run, so that a mistyped folder is not taken for an empty host.</summary>
    public static void RequireExisting(HostOptions options)
    {
        if (!Exists(options))
        {
            string folder = Path.GetFullPath(options.DataFolder);
            throw new HostException($"{folder} holds no database that {Environment.UserName} may read: name the host's folder with --data");
        }
    }

    /// <summary>Whether a failure lies in one statement's data, so that trying again cannot help.</summary>
    public static bool IsBadData(Exception error) => error switch
    {
        SqliteException sqlite => sqlite.SqliteErrorCode is SQLitePCL.raw.SQLITE_TOOBIG or SQLitePCL.raw.SQLITE_CONSTRAINT or SQLitePCL.raw.SQLITE_MISMATCH,

        // The classes of bad data, of a broken constraint and of a limit exceeded.
        PostgresException postgres => postgres.SqlState[..2] is "22" or "23" or "54",
        _ => error is not (DbException or IOException or TimeoutException or InvalidOperationException),
    };

    public DbConnection Connect()
    {
        if (_postgres is not null)
        {
            return _postgres.OpenConnection();
        }

        var connection = new SqliteConnection(_sqlite);
        try
        {
            connection.Open();
            connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
            return connection;
        }
        catch (DbException)
        {
            connection.Dispose();
            throw;
        }
    }

    public List<T> Query<T>(string sql, object? values = null)
    {
        using DbConnection connection = Connect();
        return connection.Query<T>(sql, values).AsList();
    }

    /// <summary>Runs work in one transaction.</summary>
    public void Transact(Action<Sql> work)
    {
        using DbConnection connection = Connect();
        using DbTransaction transaction = connection.BeginTransaction();
        work(new Sql(connection, transaction));
        transaction.Commit();
    }

    public void Dispose()
    {
        _postgres?.Dispose();
        using var pooled = new SqliteConnection(_sqlite);
        SqliteConnection.ClearPool(pooled);
    }
}
