using PumpController.Bench;
using PumpController.Control;
using PumpController.Reports;
using PumpController.Server.Commissioning;
using PumpController.Simulation;

namespace PumpController.Server.Simulated;

/// <summary>
/// One simulated station, with what a visitor can do to it. As in a rehearsal, its tanks are held at their levels while
/// the commissioning key is turned.
/// </summary>
internal sealed class SimulatedSite : IAttendant
{
    // A strainer clogs over a minute or two, and is cleaned at once.
    private const double CloggingMPerS = 0.04;
    private const double CloggedM = 12;

    private readonly VirtualSystem _system;
    private readonly Plant _plant;
    private readonly SharedTank _tank;
    private readonly SimulatedTechnician _technician;
    private readonly SimulatedPanel _panel;
    private (string Ticket, Task<Answer> Answer)? _errand;
    private bool _holdingTanks;
    private bool _strainerBlocked;
    private double _strainerM;

    public SimulatedSite(VirtualSystem system, VirtualStation station, Installation built)
    {
        (_system, _plant) = (system, station.Plant);
        _tank = system.Water.Tank(_plant.Site.Tank.Name);
        bool byHand = _plant.Site != built.Site;
        SensorRanges ranges = SensorRanges.AsInstalled(built.Site, built.Settings);
        _technician =
            new SimulatedTechnician(_plant, ranges, byHand ? new Handwheels(_plant, built.Settings) : null, seed: 1);
        _panel = new SimulatedPanel(station, built.Settings, _technician, byHand, system.Water);
        station.Attendant = this;
    }

    /// <summary>Any thread may call it.</summary>
    public SiteNews Receive(SiteVisit visit) => _system.BetweenScans(() =>
    {
        if (visit.Controls is { } wanted)
        {
            _system.Speed = Math.Clamp(wanted.Speed, VirtualSystem.MinSpeed, VirtualSystem.MaxSpeed);
            _plant.PowerOn = !wanted.PowerCut;
            _strainerBlocked = wanted.StrainerBlocked && _plant.Header is not null;
            _tank.InflowCut = wanted.InflowCut;
        }

        if (visit.Errand is { } errand && errand.Ticket != _errand?.Ticket)
        {
            _errand = (errand.Ticket, _technician.AskAsync(errand.Question));
        }

        bool refused = visit.Work is { } work && !_panel.TryWork(work.Control, work.Value);
        return new SiteNews(
            new PlantControls(_system.Speed, !_plant.PowerOn, _strainerBlocked, _tank.InflowCut),
            _panel.View(Language.Named(visit.Language) ?? Language.English),
            refused,
            _errand?.Answer is { IsCompletedSuccessfully: true } done ? done.Result : null);
    });

    public void Touch(StationInputs terminals)
    {
        HoldTanksWhileKeyIsTurned();
        _technician.Touch(terminals);
        if (_strainerBlocked || _strainerM > 0)
        {
            _strainerM = _strainerBlocked ? Math.Min(CloggedM, _strainerM + CloggingMPerS * Plant.ScanS) : 0;
            _plant.BlockStrainer(_strainerM);
        }
    }

    public void Observe(StationOutputs outputs) => _technician.Observe(outputs);

    private void HoldTanksWhileKeyIsTurned()
    {
        if (_plant.CommissioningKey && !_holdingTanks)
        {
            _plant.HoldLevels();
        }
        else if (!_plant.CommissioningKey && _holdingTanks)
        {
            _plant.HeldLevelM = _plant.HeldFarLevelM = null;
            _technician.LeaveTanks();
        }

        _holdingTanks = _plant.CommissioningKey;
    }
}
