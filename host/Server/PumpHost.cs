using System.Data.Common;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Server.Access;
using PumpController.Server.Api;
using PumpController.Server.Commissioning;
using PumpController.Server.Mqtt;
using PumpController.Server.Scada;
using PumpController.Server.Simulated;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server;

/// <summary>A running host: its pages and API, its broker or its link to one, and its database. Disposing of it shuts it down in order.</summary>
public sealed class PumpHost : IAsyncDisposable
{
    private const int MaxBodyBytes = 64 << 10;

    private readonly Stack<Func<ValueTask>> _undo = [];
    private readonly HostOptions _options;
    private ListenOptions? _web;
    private ListenOptions? _mqtt;
    private HostCore? _core;

    private PumpHost(HostOptions options) => _options = options;

    public Uri Url =>
        new UriBuilder(_options.Tls is null ? "http" : "https", _options.Reachable, _web!.IPEndPoint!.Port).Uri;

    /// <summary>Where stations connect.</summary>
    public BrokerAddress Broker => _options.Broker is { } external
        ? external with { User = null, Password = null }
        : new BrokerAddress(_options.Reachable, _mqtt!.IPEndPoint!.Port) { Tls = _options.Tls is not null };

    public int StationCount => Core.Fleet.All.Count;

    public bool HasUsers => Core.Accounts.All.Any(account => !account.IsToken);

    internal HostCore Core => _core!;

    /// <summary>Returns once both ports are listening. An external broker need not be up yet.</summary>
    public static Task<PumpHost> StartAsync(SystemFile file, HostOptions options) =>
        StartAsync(file, () => SystemFile.Read(file.Path), options, _ => { });

    public async ValueTask DisposeAsync()
    {
        while (_undo.TryPop(out Func<ValueTask>? step))
        {
            await step();
        }
    }

    /// <param name="reread">The system file as it is when settings are proposed.</param>
    /// <param name="more">Adds further endpoints under /api.</param>
    internal static async Task<PumpHost> StartAsync(
        SystemFile file, Func<SystemFile> reread, HostOptions options, Action<IEndpointRouteBuilder> more)
    {
        var host = new PumpHost(options);
        try
        {
            await host.OpenAsync(file, reread, more);
            return host;
        }
        catch (Exception error)
        {
            await host.DisposeAsync();
            if (error is SocketException || error.InnerException is AddressInUseException)
            {
                // Kestrel calls the broker's port a web address too.
                string cause = error.Message.TrimEnd('.').Replace("https://", "").Replace("http://", "");
                throw new HostException($"{cause}. Choose other ports with --port and --mqtt-port, and check the address to listen on", error);
            }

            throw error is DbException ? new HostException($"the database cannot be read: {error.Message}", error) : error;
        }
    }

    private static FileStream LockFolder(string folder)
    {
        string path = Path.Combine(PrivateFiles.Folder(folder), "serve.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new HostException($"another host is running on {folder}: stop it, or name another folder with --data", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new HostException($"{Environment.UserName} may not write in {folder}: run the host as its owner, or name another folder with --data", error);
        }
    }

    private static List<StationCredentials> CredentialsOf(SystemFile file, HostOptions options)
    {
        IReadOnlyList<string> names = StationSite.Names(file.System);
        if (names.Count == 0)
        {
            throw new HostException($"{file.Path} has no station, and no gravity main with a valve, so there is nothing to serve");
        }

        if (names.FirstOrDefault(name => !StationCredentials.IsUsableName(name) || name == options.HostId || name is "." or "..") is { } unusable)
        {
            throw new HostException($"'{unusable}' cannot name a station on MQTT: {StationCredentials.NameRule}, and not the host's id");
        }

        return [.. names.Select(name => StationCredentials.For(options, name))];
    }

    private async Task OpenAsync(SystemFile file, Func<SystemFile> reread, Action<IEndpointRouteBuilder> more)
    {
        Own(LockFolder(_options.DataFolder));
        List<StationCredentials> stations = CredentialsOf(file, _options);
        Database database = Own(Database.Open(_options));
        HostCertificate? certificate = _options.Tls is var (certificatePath, keyPath) ? Own(new HostCertificate(certificatePath, keyPath)) : null;
        WebApplication app = Build(certificate?.Https);
        _undo.Push(app.DisposeAsync);
        _undo.Push(async () =>
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await app.StopAsync(patience.Token);
        });

        ILogger log = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(Log.Category);
        HostCore core = _core = new HostCore(file, reread, _options, database, accounts => Link(stations, accounts, log), log);
        _undo.Push(core.DisposeAsync);

        app.UseProblems(log);
        app.UseSecurity(_options, core.Audit);
        more(MapRoutes(app, core));

        await ((core.Broker as EmbeddedBroker)?.StartAsync() ?? Task.CompletedTask);
        await app.StartAsync();
        core.Start();
        Own(new BrokerNote(_options.DataFolder, Broker));
        if (certificate is not null)
        {
            core.Repeat(Clock.DayMs, "Checking the certificate", () => certificate.WarnIfEnding(_options.Time, log));
        }

        // This does nothing unless systemd has asked to be told.
        new SystemdNotifier().Notify(ServiceState.Ready);
    }

    private RouteGroupBuilder MapRoutes(WebApplication app, HostCore core)
    {
        (Fleet fleet, Audit audit) = (core.Fleet, core.Audit);
        ServiceEndpoints.Map(app, fleet, core.Alarms, core.Broker, core.Writer);
        app.MapOpenApi("api/openapi.json");
        RouteGroupBuilder api = app.MapGroup("api");
        SessionEndpoints.Map(api, core.Accounts, core.Sessions, audit, fleet.File.System.Name, _options);
        StationEndpoints.Map(api, fleet, core.Alarms, core.Circumstances, audit, core.EnergyPrice);
        TrendEndpoints.Map(api, fleet, core.Historian, _options.Time);
        Planning.PlanEndpoints.Map(api, fleet, core.Plans);
        Monthly.MonthlyEndpoints.Map(api, fleet, core.Months, _options.Time);
        JournalEndpoints.Map(api, fleet, core.Journal, audit);
        AlarmEndpoints.Map(api, fleet, core.Alarms, core.ClockWatch, audit);
        SettingsEndpoints.Map(api, fleet, core.Settings, audit);
        CommissioningEndpoints.Map(api, fleet, core.Commissioning, audit);
        SimulationEndpoints.Map(api, fleet, core.Simulation, audit);
        return api;
    }

    private BrokerLink Link(List<StationCredentials> stations, Accounts accounts, ILogger log)
    {
        if (_options.Broker is not { } broker)
        {
            return new EmbeddedBroker(_options, stations, accounts, log);
        }

        BrokerAddress As(string? user, string? password, string own) => broker with
        {
            User = user ?? own,
            Password = user is null ? StationCredentials.For(_options, own).Password : password,
        };
        BrokerAddress host = As(broker.User, broker.Password, _options.HostId);
        BrokerAddress? scada = _options.Scada is { } given ? As(given.User, given.Password, _options.ScadaLogin) : null;
        MosquittoFiles.Write(_options, host, scada, stations);
        return new ExternalBroker(
            _options, host, scada is null ? null : new ScadaClient(_options, scada, accounts, log), log);
    }

    // An empty builder reads no appsettings.json and no ASPNETCORE_URLS, so nothing but the options can open a port.
    private WebApplication Build(HttpsConnectionAdapterOptions? tls)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = typeof(PumpHost).Assembly.GetName().Name, ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.AddJsonLines(_options.Verbose);
        builder.Services.AddSingleton<IHostLifetime, NoSignals>().AddSingleton(_options)
            .AddSingleton(_ => Core.Accounts).AddSingleton(_ => Core.Sessions).AddRouting();
        builder.Services.ConfigureHttpJsonOptions(json => Wire.Style(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.AddOpenApi(ApiDescription.Configure).AddSecurity(_options);

        builder.WebHost.UseKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, MaxBodyBytes);
            kestrel.Listen(_options.Listen, _options.Port, web => _web = tls is null ? web : web.UseHttps(tls));
            if (_options.Broker is null)
            {
                kestrel.Listen(_options.Listen, _options.MqttPort ?? (tls is null ? 1883 : 8883), mqtt =>
                    (_mqtt = tls is null ? mqtt : mqtt.UseHttps(tls)).Run(connection => ((EmbeddedBroker)Core.Broker).ServeAsync(connection)));
            }
        });
        return builder.Build();
    }

    private T Own<T>(T resource)
        where T : IDisposable
    {
        _undo.Push(() =>
        {
            resource.Dispose();
            return ValueTask.CompletedTask;
        });
        return resource;
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the program that owns the host.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
