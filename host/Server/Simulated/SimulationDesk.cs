using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using PumpController.Reports;
using PumpController.Server.Api;
using PumpController.Server.Commissioning;

namespace PumpController.Server.Simulated;

/// <summary>Which of commissioning's questions the simulated technician deals with.</summary>
internal enum Help
{
    None,
    ThisQuestion,
    EveryQuestion,
}

internal sealed record SimulationView(PlantControls Controls, PanelView Panel, Help Help);

/// <summary>
/// The host's hands at simulated stations: it passes on what the pages do there, and what commissioning asks.
/// </summary>
/// <param name="visit">Gives null where no simulation runs that station.</param>
internal sealed class SimulationDesk(Func<SiteVisit, Task<SiteNews?>> visit, CommissioningDesk commissioning)
{
    // The numbers of questions begin again with each host, which a simulation outlasts.
    private readonly Guid _host = Guid.NewGuid();

    // The one question that is to be dealt with, or null for all of them.
    private readonly ConcurrentDictionary<string, int?> _wanted = [];

    public async Task<SimulationView> VisitAsync(SiteVisit request)
    {
        SiteNews news = await visit(request) ?? throw new Refusal(StatusCodes.Status404NotFound,
            "No simulation is running this station.", "Aucune simulation ne fait tourner cette station.");
        Refusal.Unless(!news.Refused, "The panel has no such control, or it cannot take that value.",
            "L’armoire n’a pas cette commande, ou elle ne peut pas prendre cette valeur.",
            StatusCodes.Status400BadRequest);
        return new SimulationView(news.Controls, news.Panel, HelpAt(request.Station));
    }

    public void Want(string station, Help help)
    {
        int? asked = commissioning.LastRun(station)?.Asked?.Id;
        if (help == Help.EveryQuestion || help == Help.ThisQuestion && asked is not null)
        {
            _wanted[station] = help == Help.EveryQuestion ? null : asked;
        }
        else
        {
            _wanted.TryRemove(station, out _);
        }
    }

    /// <summary>
    /// Has the simulated technician do and answer what is asked, where that is wanted. Call it often.
    /// </summary>
    public async Task AttendAsync()
    {
        foreach (string station in _wanted.Keys.Where(station => HelpAt(station) != Help.None))
        {
            if (commissioning.LastRun(station) is { AtSimulation: true, Asked: var (id, question) } run)
            {
                var errand = new Errand($"{_host} {id}", question with { Changes = [] });
                SiteNews? news = await visit(new SiteVisit(station, Language.English.Code) { Errand = errand });
                if (news?.Answer is { } answer)
                {
                    run.Give(id, answer.Reply, answer.Value);
                }
            }
        }
    }

    private Help HelpAt(string station) => !_wanted.TryGetValue(station, out int? only) ? Help.None
        : only is null ? Help.EveryQuestion
        : only == commissioning.LastRun(station)?.Asked?.Id ? Help.ThisQuestion
        : Help.None;
}
