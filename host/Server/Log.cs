using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace PumpController.Server;

/// <summary>Everything that the host logs. Each line is one JSON object, so no user's text can forge another.</summary>
internal static partial class Log
{
    public const string Category = "pumpctl";

    /// <summary>To standard error. A reader that stalls costs lines, and never holds up the host.</summary>
    public static void AddJsonLines(this ILoggingBuilder logging, bool verbose) => logging
        .AddConsole(console => (console.LogToStandardErrorThreshold, console.QueueFullMode) = (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite))
        .AddJsonConsole(json =>
        {
            (json.UseUtcTimestamp, json.TimestampFormat) = (true, "O");

            // Control characters stay escaped, and an accented or Arabic name can be read and searched for.
            json.JsonWriterOptions = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        })
        .SetMinimumLevel(LogLevel.Error)
        .AddFilter(Category, verbose ? LogLevel.Information : LogLevel.Warning)
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
        .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None);

    [LoggerMessage(1, LogLevel.Information, "Station {Station} is online: {Online}")]
    public static partial void StationChanged(this ILogger log, string station, bool online);

    [LoggerMessage(2, LogLevel.Error, "The database cannot be written, so stations keep their events: {Cause}")]
    public static partial void StoreFailed(this ILogger log, string cause);

    [LoggerMessage(3, LogLevel.Information, "The database can be written again")]
    public static partial void StoreRecovered(this ILogger log);

    [LoggerMessage(4, LogLevel.Warning, "The broker cannot be reached: {Cause}")]
    public static partial void BrokerLost(this ILogger log, string cause);

    [LoggerMessage(5, LogLevel.Information, "Connected to the broker")]
    public static partial void BrokerConnected(this ILogger log);

    [LoggerMessage(6, LogLevel.Warning, "MQTT client {Client} was refused: {Cause}")]
    public static partial void ClientRefused(this ILogger log, string client, string cause);

    [LoggerMessage(7, LogLevel.Information, "{Actor}: {Action} {Subject} {Detail}")]
    public static partial void Audited(this ILogger log, string actor, string action, string subject, string detail);

    [LoggerMessage(8, LogLevel.Information, "Alarm {Alarm} of {Station} is {State}")]
    public static partial void AlarmChanged(this ILogger log, string alarm, string station, Alarms.AlarmState state);

    [LoggerMessage(9, LogLevel.Warning, "The webhook failed, at attempt {Attempt}: {Cause}")]
    public static partial void WebhookFailed(this ILogger log, int attempt, string cause);

    [LoggerMessage(10, LogLevel.Error, "{Job} failed")]
    public static partial void JobFailed(this ILogger log, string job, Exception error);

    [LoggerMessage(11, LogLevel.Warning, "{Station} waits for relayed values, but no site in the system file draws on {Tank} to give them")]
    public static partial void NothingToRelay(this ILogger log, string station, string tank);

    [LoggerMessage(12, LogLevel.Warning, "The certificate is good only until {Date} UTC. Renew it, and restart the host")]
    public static partial void CertificateEnding(this ILogger log, string date);
}
