using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Prometheus;
using PumpController.Server.Alarms;
using PumpController.Server.Mqtt;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server.Api;

internal sealed record HealthView(bool Broker, bool Database);

/// <summary>The pages' files, health and Prometheus metrics.</summary>
internal static class ServiceEndpoints
{
    private const string PagePrefix = "pages/";

    public static void Map(IEndpointRouteBuilder root, Fleet fleet, AlarmBoard alarms, BrokerLink broker, Writer writer)
    {
        // The pages hold no data, and the login form is among them.
        var types = new FileExtensionContentTypeProvider();
        foreach (string resource in typeof(ServiceEndpoints).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(PagePrefix, StringComparison.Ordinal)))
        {
            types.TryGetContentType(resource, out string? type);
            root.MapGet(resource == PagePrefix + "index.html" ? "/" : resource, () =>
                Results.Stream(typeof(ServiceEndpoints).Assembly.GetManifestResourceStream(resource)!, $"{type}; charset=utf-8"))
                .AllowAnonymous().ExcludeFromDescription();
        }

        root.MapGet("health", () => Health(broker, writer)).AllowAnonymous().Produces<HealthView>().WithSummary("200 while broker and database work, else 503.");
        root.MapMethods("health", [HttpMethods.Head], () => Health(broker, writer)).AllowAnonymous().ExcludeFromDescription();
        root.MapMetrics("metrics", Registry(fleet, alarms, broker, writer));
    }

    private static IResult Health(BrokerLink broker, Writer writer)
    {
        var health = new HealthView(broker.Connected, writer.Healthy);
        return Results.Json(health, statusCode: health is { Broker: true, Database: true } ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }

    private static CollectorRegistry Registry(Fleet fleet, AlarmBoard alarms, BrokerLink broker, Writer writer)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory factory = Metrics.WithCustomRegistry(registry);
        void Gauge(string name, string help, Func<double> read)
        {
            Gauge gauge = factory.CreateGauge(name, help);
            registry.AddBeforeCollectCallback(() => gauge.Set(read()));
        }

        void Counter(string name, string help, Func<double> read)
        {
            Counter counter = factory.CreateCounter(name, help);
            registry.AddBeforeCollectCallback(() => counter.IncTo(read()));
        }

        Gauge("pumpctl_stations", "Stations in the system file.", () => fleet.All.Count);
        Gauge("pumpctl_stations_online", "Stations that are online.", () => fleet.All.Count(station => station.Session.Online));
        Gauge("pumpctl_alarms_unacknowledged", "Alarms that wait for an operator.", () =>
            alarms.Standing().Count(alarm => alarm is { Annunciated: true, Acknowledged: false }));
        Gauge("pumpctl_alarms_active", "Standing alarms whose condition holds.", () =>
            alarms.Standing().Count(alarm => alarm.State is AlarmState.Unacknowledged or AlarmState.Acknowledged));
        Gauge("pumpctl_stations_unsigned", "Stations that obey commands with no signature.", () =>
            fleet.All.Count(station => station.Session.Signing == Bench.Link.Signing.Unsigned));
        Gauge(
            "pumpctl_station_refusals", "Forged or stale messages that stations have refused since they booted.", () =>
            fleet.All.Sum(station => station.Session.Refused));
        Gauge("pumpctl_broker_up", "1 while the broker is reached.", () => broker.Connected ? 1 : 0);
        Gauge("pumpctl_database_up", "1 while the database can be written.", () => writer.Healthy ? 1 : 0);
        Gauge("pumpctl_writes_waiting", "Writes that wait for the database.", () => writer.Waiting);
        Gauge("process_resident_memory_bytes", "Resident memory.", () => Environment.WorkingSet);
        Counter("process_cpu_seconds_total", "Processor time used.", () => Environment.CpuUsage.TotalTime.TotalSeconds);
        Counter("pumpctl_messages_total", "Sparkplug messages received.", () => fleet.Received);
        Counter("pumpctl_values_total", "Values received.", () => fleet.Samples);
        Counter("pumpctl_messages_refused_total", "Messages that were malformed, too many, or from an unknown station.",
            () => fleet.Refused + fleet.All.Sum(station => station.Session.Malformed));
        Counter("pumpctl_rebirths_total", "Rebirths asked for.", () => fleet.All.Sum(station => station.Session.RebirthsAsked));
        Counter("pumpctl_writes_dropped_total", "Writes given up while the database was down.", () => writer.Dropped);
        return registry;
    }
}
