using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>A direct or soft starter with no valve: the pump gives its full flow as soon as it has run up.</summary>
internal sealed class PlainStarter : IFlowShaper
{
    private readonly PumpMotion _pump;
    private readonly int _dutyCount;

    public PlainStarter(StationSettings settings, PumpMotion pump)
    {
        _pump = pump;
        _dutyCount = settings.DutyCount;
    }

    public int StartSpeed(int fillingLiftMm) => Limits.FullTravel;

    public void Join(int pumps)
    {
        _pump.Stage = IntMath.Clamp(pumps, 1, _dutyCount);
        _pump.Progress = PumpMotion.FullProgress;
    }

    public void Move(int change) => _pump.Progress = PumpMotion.FullProgress;

    public bool Apply(bool cautious) => true;

    public bool CanShape() => false;

    public bool IsStuck() => false;
}
