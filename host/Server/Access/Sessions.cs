using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;

namespace PumpController.Server.Access;

/// <summary>
/// Who is logged in, and how fast anyone may guess. A cookie names a session here, so logging out, a new password, a new role
/// and a restart each end it for good.
/// </summary>
internal sealed class Sessions(Accounts accounts, TimeProvider time)
{
    public const int GuessesPerLogin = 5;
    public const int GuessGapS = 60;

    public static readonly TimeSpan IdleLimit = TimeSpan.FromHours(12);

    private const int MaxTracked = 50_000;

    private readonly ConcurrentDictionary<string, (Account User, long SeenMs)> _live = [];
    private readonly ConcurrentDictionary<string, Allowance> _guesses = [];

    /// <summary>
    /// Guesses are counted for a name from an address, for the address, and more loosely for the name. So a stranger at one address
    /// cannot lock an operator out at another.
    /// </summary>
    /// <returns>The new session, or null with whether the attempt was throttled.</returns>
    public (string? Id, bool Throttled) LogIn(string name, string password, IPAddress? address)
    {
        name = Accounts.Fold(name);

        // The address comes first, so that one address cannot fill the table with names.
        (string Key, int Burst, int GapS)[] limits =
            [($"address {address}", 30, 10), ($"both {address} {name}", GuessesPerLogin, GuessGapS), ($"name {name}", 50, 10)];
        if (_guesses.Count > MaxTracked || !limits.All(limit => Limit(limit).Take()))
        {
            return (null, true);
        }

        if (accounts.FindUser(name, password) is not { } user)
        {
            return (null, false);
        }

        Array.ForEach(limits, limit => Limit(limit).GiveBack());
        string id = RandomNumberGenerator.GetHexString(32);
        _live[id] = (user, time.SteadyMs());
        return (id, false);
    }

    public Account? Find(string? id) =>
        id is not null && _live.TryGetValue(id, out var session) && IsAlive(session)
            && (_live.TryUpdate(id, (session.User, time.SteadyMs()), session) || _live.ContainsKey(id))
            ? session.User
            : null;

    public void LogOut(string? id) => _live.TryRemove(id ?? "", out _);

    public void Sweep()
    {
        foreach (string id in _live.Where(session => !IsAlive(session.Value)).Select(session => session.Key))
        {
            LogOut(id);
        }

        foreach (KeyValuePair<string, Allowance> rested in _guesses.Where(limit => limit.Value.IsFull))
        {
            _guesses.TryRemove(rested);
        }
    }

    private bool IsAlive((Account User, long SeenMs) session) =>
        accounts.IsCurrent(session.User) && time.SteadyMs() - session.SeenMs < IdleLimit.TotalMilliseconds;

    private Allowance Limit((string Key, int Burst, int GapS) limit) => _guesses.GetOrAdd(limit.Key, _ => new Allowance(time, limit.Burst, limit.GapS * 1000L));
}
