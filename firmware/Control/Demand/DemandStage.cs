using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Demand;

/// <summary>How much water is wanted? The duty's policy says, unless the tariff or an operator overrules it.</summary>
internal sealed class DemandStage
{
    public readonly Call Call = new();

    /// <summary>Null at a station that takes no plan.</summary>
    public PlanFollower? Plan;

    private readonly IDemandPolicy _policy;
    private readonly Tariff? _tariff;
    private readonly StartDelay? _delay;
    private readonly ZonePolicy? _zone;

    public DemandStage(StationModel model)
    {
        StationSettings settings = model.Settings;
        _policy = settings.Mode switch
        {
            ControlMode.FarLevel => new FarLevelPolicy(settings),
            ControlMode.SuctionLevel => new SuctionLevelPolicy(settings),
            _ => new SetPointPolicy(model),
        };
        _delay = settings.StartDelayMs > 0 ? new StartDelay(settings) : null;
        _tariff = settings.TariffMinutes.Length > 0 ? new Tariff(settings) : null;
        _zone = model.Zone == null ? null : new ZonePolicy(model);
    }

    public void Scan(
        int elapsedMs, long utcMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Requests requests, Motion previousMotion)
    {
        Call call = Call;
        if (_zone == null)
        {
            FollowPolicy(elapsedMs, utcMs, readings, estimate, conditions, permits, requests, previousMotion);
        }
        else
        {
            _zone.Scan(elapsedMs, readings, estimate, conditions, permits, requests, previousMotion, call);
        }

        call.HandsInPlant = (readings.Contacts & StationContact.CommissioningKey) != 0;
        if (call.HandsInPlant)
        {
            call.Pumps = 0;
            call.WhyIdle = Reason.Commissioning;
        }
    }

    private void FollowPolicy(
        int elapsedMs, long utcMs, Readings readings, Estimate estimate, Conditions conditions, Permits permits,
        Requests requests, Motion previousMotion)
    {
        Call call = Call;
        call.Why = Reason.Demand;
        call.WhyIdle = Reason.NoDemand;
        call.Trim = Trim.Raise;
        Plan?.Scan(elapsedMs, utcMs, call);
        _policy.Scan(elapsedMs, readings, estimate, conditions, permits, previousMotion, call);
        if (_tariff != null && _tariff.Forbids(utcMs, estimate.FarTank) && call.Pumps > 0
            && call.Why != Reason.HighFloat && call.PlanId == 0)
        {
            call.Pumps = 0;
            call.WhyIdle = Reason.TariffWindow;
        }

        _delay?.Scan(elapsedMs, estimate, call);
        if (requests.RemotePumps > 0)
        {
            call.Pumps = requests.RemotePumps;
            call.Why = Reason.RemoteStart;
            call.Trim = Trim.Raise;
        }
    }
}
