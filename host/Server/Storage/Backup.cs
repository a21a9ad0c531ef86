using System.Data;
using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Storage;

/// <summary>A backup is a data folder of its own, with SQLite inside whichever database it came from. So it also moves a host between the two.</summary>
public static class Backup
{
    private const string SavedHostFile = HostFile.Name + ".saved";

    /// <summary>Copies the database as it stood at one moment, with the stations' credentials, while the host runs.</summary>
    /// <returns>The rows copied.</returns>
    public static long Create(HostOptions options, string folder)
    {
        if (Path.Exists(folder))
        {
            throw new HostException($"{folder} exists already: name a new folder");
        }

        Database.RequireExisting(options);
        string draft = PrivateFiles.Folder($"{Path.TrimEndingDirectorySeparator(folder)}.{Environment.ProcessId}.tmp");
        try
        {
            long rows = CopyRows(options, new HostOptions { DataFolder = draft });
            CopyCredentials(options.DataFolder, draft);
            if (Path.Combine(options.DataFolder, HostFile.Name) is var settings && File.Exists(settings))
            {
                // Under its own name it would point a host that is started on the backup at the live database.
                PrivateFiles.Write(Path.Combine(draft, SavedHostFile), File.ReadAllBytes(settings));
            }

            Directory.Move(draft, folder);
            return rows;
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    /// <summary>Fills an empty database from a backup, which may be read-only.</summary>
    /// <returns>The rows copied.</returns>
    public static long Restore(string folder, HostOptions options)
    {
        string saved = Path.Combine(folder, Database.FileName);
        if (new FileInfo(saved) is not { Exists: true, Length: > 0 })
        {
            throw new HostException($"{folder} is not a backup: its {Database.FileName} is missing or empty");
        }

        // Opening a database writes beside it and upgrades it, so a copy is opened. One that is open already is whole only with its log.
        long rows = File.Exists(saved + "-wal") ? CopyRows(new HostOptions { DataFolder = folder }, options) : CopyRowsOfCopy(saved, options);
        CopyCredentials(folder, options.DataFolder);
        return rows;
    }

    private static long CopyRowsOfCopy(string saved, HostOptions to)
    {
        string scratch = PrivateFiles.Folder(Path.Combine(PrivateFiles.Folder(to.DataFolder), $"restore.{Environment.ProcessId}.tmp"));
        try
        {
            using (FileStream original = File.OpenRead(saved), copy = File.Create(Path.Combine(scratch, Database.FileName)))
            {
                original.CopyTo(copy);
            }

            return CopyRows(new HostOptions { DataFolder = scratch }, to);
        }
        catch (HostException error)
        {
            throw new HostException(error.Message.Replace(Path.Combine(scratch, Database.FileName), saved), error);
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static long CopyRows(HostOptions from, HostOptions to)
    {
        using Database source = Database.Open(from), target = Database.Open(to);
        long rows = 0;
        try
        {
            using DbConnection reading = source.Connect();
            using DbTransaction moment = reading is SqliteConnection sqlite
                ? sqlite.BeginTransaction(deferred: true) : reading.BeginTransaction(IsolationLevel.RepeatableRead);
            target.Transact(sql => rows = Migrations.Tables.Sum(table => CopyTable(table, reading, moment, sql)));
        }
        catch (DbException error)
        {
            throw new HostException($"the copy failed, and nothing was changed: {error.Message}", error);
        }

        return rows;
    }

    private static void CopyCredentials(string fromFolder, string toFolder)
    {
        string credentials = StationCredentials.FolderIn(fromFolder);
        foreach (string file in Directory.Exists(credentials) ? Directory.GetFiles(credentials, "*.json") : [])
        {
            PrivateFiles.Write(Path.Combine(PrivateFiles.Folder(StationCredentials.FolderIn(toFolder)), Path.GetFileName(file)), File.ReadAllBytes(file));
        }
    }

    private static long CopyTable(string table, DbConnection reading, DbTransaction moment, Sql sql)
    {
        if (sql.Scalar<long>($"SELECT COUNT(*) FROM {table}") > 0)
        {
            throw new HostException("the database is not empty, and a restore overwrites nothing: use a new data folder, or a new database");
        }

        long rows = 0;
        foreach (IDictionary<string, object> row in reading.Query($"SELECT * FROM {table}", transaction: moment, buffered: false, commandTimeout: 0))
        {
            rows += sql.Execute(
                $"INSERT INTO {table} ({string.Join(", ", row.Keys)}) VALUES (@{string.Join(", @", row.Keys)})", new Dictionary<string, object>(row));
        }

        return rows;
    }
}
