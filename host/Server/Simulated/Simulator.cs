using System.Security.Cryptography;
using System.Text;
using PumpController.Bench;
using PumpController.Control.Storage;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Mqtt;
using PumpController.Server.Storage;
using PumpController.Simulation;

namespace PumpController.Server.Simulated;

/// <summary>
/// Sets up simulated stations for the running host of a data folder. It keeps their flash in that folder, and lets
/// only one simulation at a time use it.
/// </summary>
/// <param name="tell">Is given a line for the user whenever a station is flashed, connects or cannot.</param>
internal sealed class Simulator(HostOptions host, int? mqttPort, Action<string> tell) : IDisposable
{
    // Beside a board's own files: the settings that it was flashed with, and the design that they came from.
    private const string FlashedSettings = "flashed.settings";
    private const string FlashedDesign = "flashed.design";

    private static readonly TimeSpan HostPatience = TimeSpan.FromSeconds(10);

    private FileStream? _lock;
    private BrokerAddress? _lastNoted;

    public string Folder => FolderIn(host.DataFolder);

    /// <summary>Where the host last said that its broker is, or else where its settings put it.</summary>
    public BrokerAddress Broker
    {
        get
        {
            _lastNoted = BrokerNote.Read(host.DataFolder) ?? _lastNoted;
            BrokerAddress broker = host.Broker ?? _lastNoted
                ?? new BrokerAddress(host.Reachable, 0) { Tls = host.Tls is not null };
            return broker with
            {
                Port = mqttPort ?? broker.Port,
                PinnedPath = host.Broker is null ? host.Tls?.CertificatePath : null,
            };
        }
    }

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "simulated");

    /// <summary>Gives a host that was started at the same moment the time to come up.</summary>
    public async Task AwaitHostAsync(IReadOnlyList<StationSite> sites, CancellationToken cancellation)
    {
        bool HasLogin(StationSite site) => File.Exists(StationCredentials.PathOf(host.DataFolder, site.Name));
        bool IsUp() => BrokerNote.Read(host.DataFolder) is not null || mqttPort is not null && sites.All(HasLogin);
        for (long began = TimeProvider.System.GetTimestamp(); !IsUp(); await Task.Delay(100, cancellation))
        {
            if (TimeProvider.System.GetElapsedTime(began) > HostPatience)
            {
                throw new HostException($"no host is running on {Path.GetFullPath(host.DataFolder)}: "
                    + "start 'pumpctl serve' on the same file first, or name its folder with --data");
            }
        }

        if (sites.FirstOrDefault(site => !HasLogin(site)) is { } stranger)
        {
            throw new HostException(
                $"the host on {host.DataFolder} has no station '{stranger.Name}': give it the same system file");
        }
    }

    /// <param name="design">What the controllers are flashed from.</param>
    /// <param name="water">The system as it really is.</param>
    /// <param name="sites">Its sites, each named as in the design.</param>
    public SimulatedSites Build(
        SystemFile design, WaterSystem water, IReadOnlyList<StationSite> sites, Func<StationSite, StationPlan> derive)
    {
        Lock();
        return new SimulatedSites(water, [.. sites.Select(site => Install(design, site, derive))]);
    }

    public void Dispose() => _lock?.Dispose();

    private static string Digest(SystemFile design, StationSite site)
    {
        // The text alone would miss a change in a table that the file names, or in this program.
        string steady =
            FormattableString.Invariant($"{site.Hydraulics?.DutyFlowM3PerS:R} {site.Hydraulics?.PeriodS:R}");
        Guid program = typeof(StationPlan).Module.ModuleVersionId;
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{program} {steady} {design.Text}")));
    }

    private Installation Install(SystemFile design, StationSite site, Func<StationSite, StationPlan> derive)
    {
        string login = StationCredentials.PathOf(host.DataFolder, site.Name);
        var flash = new FolderFlash(PrivateFiles.Folder(Path.Combine(Folder, Path.GetFileNameWithoutExtension(login))));
        StationSettings installed = FlashIfChanged(flash, design, StationSite.Of(design, site.Name), derive);
        var link = new SimulatedLink(() => Broker, StationCredentials.Read(login), tell);
        return new Installation(site, installed, flash, link);
    }

    // As with a board, settings that the host has sent since stay in force until the design itself changes.
    private StationSettings FlashIfChanged(
        FolderFlash flash, SystemFile design, StationSite site, Func<StationSite, StationPlan> derive)
    {
        byte[] digest = Encoding.ASCII.GetBytes(Digest(design, site));
        byte[] flashed = flash.Read(FlashedSettings) ?? [];
        var record = new TwoSlotRecord(flash, TwoSlotRecord.Settings);
        bool blank = record.Load() is null;
        if (!blank && digest.SequenceEqual(flash.Read(FlashedDesign) ?? [])
            && SettingsCodec.Decode(flashed) is { } kept)
        {
            return kept;
        }

        StationPlan plan = derive(site);
        if (blank || !plan.Encoded.SequenceEqual(flashed))
        {
            record.Save(plan.Encoded);
            flash.Write(FlashedSettings, plan.Encoded);
            tell($"{site.Name}: flashed with settings {SettingsCodec.Hash(plan.Encoded):x8}"
                + (plan.Acceptable ? "" : ". Its design fails a check: see 'pumpctl settings'"));
        }

        flash.Write(FlashedDesign, digest);
        return plan.Settings;
    }

    private void Lock()
    {
        string path = Path.Combine(PrivateFiles.Folder(Folder), "simulate.lock");
        try
        {
            _lock = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new HostException($"another simulation is running on {host.DataFolder}: stop it first", error);
        }
    }
}
