using System.Data.Common;
using Dapper;

namespace PumpController.Server.Storage;

/// <summary>An open transaction.</summary>
internal sealed class Sql(DbConnection connection, DbTransaction transaction)
{
    /// <returns>The rows changed.</returns>
    public int Execute(string sql, object? values = null) => connection.Execute(sql, values, transaction);

    public T? Scalar<T>(string sql, object? values = null) => connection.ExecuteScalar<T>(sql, values, transaction);
}
