using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using PumpController.Server.Api;
using PumpController.Server.Storage;

namespace PumpController.Server.Alarms;

/// <summary>
/// Posts alarms in order, at least once.
/// What waits is stored, so it outlives a restart, and held in memory, so a full disk can be announced.
/// </summary>
internal sealed class Webhook
{
    public const string SignatureHeader = "X-Pumpctl-Signature";

    private const int FirstRetryMs = 500;
    private const int LongestRetryMs = 300_000;

    // A body that the receiver rejects, as against one that it cannot take yet, must not hold up those behind it for a day.
    private const int AttemptsIfRejected = 4;

    private readonly Channel<(string Id, long UtcMs, string Body)> _waiting = Channel.CreateBounded<(string, long, string)>(10_000);
    private readonly WebhookOptions _options;
    private readonly Writer _writer;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public Webhook(WebhookOptions options, Database database, Writer writer, TimeProvider time, ILogger log)
    {
        (_options, _writer, _time, _log) = (options, writer, time, log);
        database.Query<(string, long, string)>("SELECT id, utc_ms, body FROM notifications ORDER BY utc_ms, id").ForEach(row => _waiting.Writer.TryWrite(row));
    }

    public void Announce(Alarm alarm)
    {
        if (alarm.Priority < _options.LeastPriority)
        {
            return;
        }

        (string id, long utcMs) = (RowId.Next(), _time.UtcMs());
        var view = AlarmView.Of(alarm, _options.Language);
        string line = (alarm.Station == "" ? "" : $"{alarm.Station} · ") + alarm.Headline(_options.Language);
        string body = JsonSerializer.Serialize(new { Id = id, UtcMs = utcMs, Text = line, Alarm = view }, Wire.Json);

        // Stored first, so that its deletion cannot overtake it.
        _writer.Keep(sql => sql.Execute("INSERT INTO notifications VALUES (@id, @utcMs, @body) ON CONFLICT DO NOTHING", new { id, utcMs, body }));
        _waiting.Writer.TryWrite((id, utcMs, body));
    }

    public async Task RunAsync(CancellationToken stop)
    {
        using var client = new HttpClient(
            new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        { Timeout = TimeSpan.FromSeconds(10) };
        await foreach ((string id, long utcMs, string body) in _waiting.Reader.ReadAllAsync(stop))
        {
            for (int attempt = 1; _time.UtcMs() - utcMs < Clock.DayMs && !await TryAsync(client, body, attempt, stop); attempt++)
            {
                await Task.Delay((int)Math.Min(LongestRetryMs, FirstRetryMs * Math.Pow(2, attempt - 1)), stop);
            }

            _writer.Keep(sql => sql.Execute("DELETE FROM notifications WHERE id = @id", new { id }));
        }
    }

    // True once there is no more to do.
    private async Task<bool> TryAsync(HttpClient client, string body, int attempt, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, _options.Url)
        {
            Content = new StringContent(body, new MediaTypeHeaderValue("application/json")),
        };
        if (_options.Secret is { } secret)
        {
            request.Headers.Add(
                SignatureHeader, "sha256=" + Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(body))));
        }

        try
        {
            using HttpResponseMessage response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            int status = (int)response.StatusCode;
            if (!response.IsSuccessStatusCode)
            {
                _log.WebhookFailed(attempt, $"status {status}");
            }

            return response.IsSuccessStatusCode || status is 400 or 413 or 422 && attempt >= AttemptsIfRejected;
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException && !stop.IsCancellationRequested)
        {
            _log.WebhookFailed(attempt, error.Message);
            return false;
        }
    }
}
