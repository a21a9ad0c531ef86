using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Identity;
using PumpController.Server.Storage;

namespace PumpController.Server.Access;

/// <summary>Each role may do all that those before it may.</summary>
public enum Role
{
    /// <summary>Sees everything but the audit trail.</summary>
    Viewer = 1,

    /// <summary>Sends commands, and acknowledges and shelves alarms.</summary>
    Operator = 2,

    /// <summary>Changes settings, takes alarms out of service and reads the audit trail.</summary>
    Engineer = 3,
}

/// <summary>A user or an API token. Only a hash of its secret is kept.</summary>
public sealed record Account(string Name, Role Role, bool IsToken)
{
    internal string Hash { get; init; } = "";
}

/// <summary>Users and API tokens. They are held in memory too, so that people can still log in while the database is down.</summary>
public sealed class Accounts : IDisposable
{
    public const int MinPasswordLength = 10;
    public const int MaxPasswordLength = 256;

    private const string Exists = "exists already";
    private const string NoUser = "is not a user";

    private static readonly PasswordHasher<string> Hasher = new();
    private static readonly Lazy<string> NobodysHash = new(() => Hasher.HashPassword("", RandomNumberGenerator.GetHexString(32)));

    private readonly Database _database;
    private readonly bool _ownsDatabase;
    private readonly Allowance _reloads = new(TimeProvider.System, burst: 5, gapMs: 500);
    private readonly Lock _lock = new();
    private volatile List<Account> _all = [];
    private long _readingsBegun;
    private long _readingInUse;

    internal Accounts(Database database, bool ownsDatabase = false)
    {
        (_database, _ownsDatabase) = (database, ownsDatabase);
        Reload();
    }

    public IReadOnlyList<Account> All => _all;

    /// <summary>Opens a host's accounts. If that host is running, it takes up changes within seconds.</summary>
    public static Accounts Open(HostOptions options) => new(Database.Open(options), ownsDatabase: true);

    public void AddUser(string name, Role role, string password) =>
        Apply(new Change("user added", "INSERT INTO users VALUES (@name, @role, @hash) ON CONFLICT DO NOTHING", Exists, role, HashOf(password)), name);

    /// <summary>Also ends the user's sessions.</summary>
    /// <param name="by">Who asks, and from where, if not whoever runs this program.</param>
    public void SetPassword(string name, string password, (string Actor, string Address)? by = null) =>
        Apply(new Change("password changed", "UPDATE users SET password_hash = @hash WHERE name = @name", NoUser, Hash: HashOf(password)), name, by);

    public void SetRole(string name, Role role) => Apply(new Change("role changed", "UPDATE users SET role = @role WHERE name = @name", NoUser, role), name);

    public void RemoveUser(string name) => Apply(new Change("user removed", "DELETE FROM users WHERE name = @name", NoUser), name);

    /// <returns>The secret, which cannot be had again.</returns>
    public string AddToken(string name, Role role)
    {
        string secret = "pct_" + RandomNumberGenerator.GetHexString(48, lowercase: true);
        Apply(new Change("token added", "INSERT INTO tokens VALUES (@name, @role, @hash) ON CONFLICT DO NOTHING", Exists, role, Digest(secret)), name);
        return secret;
    }

    public void RemoveToken(string name) => Apply(new Change("token removed", "DELETE FROM tokens WHERE name = @name", "is not a token"), name);

    public void Dispose()
    {
        if (_ownsDatabase)
        {
            _database.Dispose();
        }
    }

    internal static string Fold(string name) => name.Trim().ToLowerInvariant();

    internal void Reload()
    {
        long reading = Interlocked.Increment(ref _readingsBegun);
        List<Account> all = _database.Query<(string Name, int Role, string Hash, int IsToken)>(
            "SELECT name, role, password_hash, 0 FROM users UNION ALL SELECT name, role, secret_hash, 1 FROM tokens ORDER BY 4, 1")
            .ConvertAll(row => new Account(row.Name, (Role)row.Role, row.IsToken == 1) { Hash = row.Hash });
        lock (_lock)
        {
            // A slow reading must not undo a change that a later one has seen.
            if (reading > _readingInUse)
            {
                (_all, _readingInUse) = (all, reading);
            }
        }
    }

    /// <summary>An unknown name takes as long as a wrong password, so that the time tells nothing.</summary>
    internal Account? FindUser(string name, string password)
    {
        Refresh();
        Account? user = _all.Find(account => !account.IsToken && account.Name == Fold(name));
        return Hasher.VerifyHashedPassword("", user?.Hash ?? NobodysHash.Value, password) == PasswordVerificationResult.Failed ? null : user;
    }

    internal Account? FindToken(string secret)
    {
        string hash = Digest(secret);
        Account? Known() => _all.Find(account => account.IsToken && account.Hash == hash);
        if (Known() is null)
        {
            Refresh();
        }

        return Known();
    }

    /// <summary>False once the account is removed, or its role or secret has changed.</summary>
    internal bool IsCurrent(Account account) => _all.Contains(account);

    // A token is 192 random bits, so a quick hash is as good as a slow one.
    private static string Digest(string secret) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private static string HashOf(string password) => password.Length is >= MinPasswordLength and <= MaxPasswordLength
        ? Hasher.HashPassword("", password)
        : throw new HostException($"a password needs from {MinPasswordLength} to {MaxPasswordLength} characters");

    // An account that was added a moment ago should work at once.
    private void Refresh()
    {
        try
        {
            if (_reloads.Take())
            {
                Reload();
            }
        }
        catch (DbException)
        {
            // The accounts in memory serve until the database is back.
        }
    }

    private void Apply(Change change, string typed, (string, string)? by = null)
    {
        (string actor, string address) = by ?? (Environment.UserName, "command line");
        string name = Fold(typed);
        if (name.Length is 0 or > 64 || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_' or '@'))
        {
            throw new HostException("a name needs from 1 to 64 letters, digits or . - _ @");
        }

        try
        {
            _database.Transact(sql =>
            {
                if (sql.Execute(change.Statement, new { name, role = (int)(change.Role ?? 0), hash = change.Hash }) == 0)
                {
                    throw new HostException($"'{name}' {change.IfNoRow}");
                }

                Audit.Insert(sql, new AuditEntry(RowId.Next(), TimeProvider.System.UtcMs(), actor, address, change.Action, name, $"{change.Role}"));
            });
            Reload();
        }
        catch (DbException error)
        {
            throw new HostException($"the database cannot be written: {error.Message}", error);
        }
    }

    /// <param name="Action">Its name in the audit trail.</param>
    /// <param name="IfNoRow">What is said of the name if the statement changes nothing.</param>
    private sealed record Change(string Action, string Statement, string IfNoRow, Role? Role = null, string Hash = "");
}
