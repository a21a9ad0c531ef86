using System.Collections.Concurrent;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Stations;

namespace PumpController.Server.Commissioning;

/// <summary>Runs the procedure on a real station, through a running host. The terminal and the pages both come here.</summary>
internal static class Field
{
    private static readonly ConcurrentDictionary<FleetStation, bool> Busy = [];

    public static bool IsBusy(FleetStation station) => Busy.ContainsKey(station);

    /// <summary>Blocks until the work ends, so call it on a thread of its own.</summary>
    public static Commissioned Run(HostCore core, string name, ITechnician technician,
        Papers papers, Logbook book, CommissioningOptions options, CancellationToken cancellation)
    {
        FleetStation station = core.Fleet.Find(name) ?? throw new HostException($"there is no station '{name}'");
        if (!Busy.TryAdd(station, true))
        {
            throw new HostException($"station '{name}' is already being commissioned");
        }

        try
        {
            return Work(core, station, technician, papers, book, options, cancellation);
        }
        finally
        {
            Busy.TryRemove(station, out _);
        }
    }

    private static Commissioned Work(HostCore core, FleetStation station, ITechnician technician,
        Papers papers, Logbook book, CommissioningOptions options, CancellationToken cancellation)
    {
        (SystemFile file, string name) = (core.Fleet.File, station.Name);
        technician.Note(new("Deriving the design's settings", "Calcul des réglages de l’étude"));
        StationPlan designed = StationPlan.Derive(StationSite.Of(file, name), cancellation: cancellation);
        TimeProvider time = core.Options.Time;
        void Wait(double seconds) => Task.Delay(TimeSpan.FromSeconds(seconds), time, cancellation).GetAwaiter().GetResult();
        using var wire = new StationWire(station.Session, time, Wait) { Cancellation = cancellation, RealTime = true };
        technician.Note(new("Waiting for the station", "En attente de la station"));
        Commissioned result = Procedure.Run(file, designed, wire, technician, book, () => papers.Save(book), options);

        // The host keeps a copy of whatever a station runs on, so that a later change can be shown against it and rolled back.
        if (result is { Installed: true, Plan: { } plan } && !core.Settings.Versions(station).Exists(version => version.Is(SettingsCodec.Hash(plan.Encoded))))
        {
            core.Settings.RememberAsync(station, plan).GetAwaiter().GetResult();
        }

        return result;
    }
}
