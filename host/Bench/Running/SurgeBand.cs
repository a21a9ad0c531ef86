using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>Holds the mains to their bands and their pipes' limits, except through a swing that is exempt.</summary>
internal sealed class SurgeBand
{
    /// <summary>
    /// A sudden change needs a moment to show in the transducer, and what is decided in it is not late.
    /// </summary>
    public const double NoticeS = 4;

    private readonly StationPlan _plan;
    private readonly Plant _plant;
    private readonly TransientMain? _inlet;
    private readonly double _periodS;
    private readonly double _staticOffsetM;
    private readonly double _dutyOffsetM;
    private readonly double _startLevelM;
    private readonly double _inletStaticM;
    private readonly double _inletShareOfDrop;
    private double _upsetAtS;
    private double _inletUpsetAtS;
    private double _lastFullS;
    private double _windowFromS;
    private double _lowestM;
    private double _highestM;
    private bool _inletExempt;

    /// <param name="design">The site as designed, at the plant's levels.</param>
    public SurgeBand(StationPlan plan, StationSite design, Plant plant)
    {
        (_plan, _plant, _startLevelM) = (plan, plant, plant.Tank.LevelM);
        MayFall = plant.Demand is not null;
        if (plant.Site.Hydraulics is { } built)
        {
            // A plant with less friction than its design is still allowed the head that the design states.
            double frictionM = Math.Max(
                built.DutyHeadM - built.StaticHeadM, design.Hydraulics!.DutyHeadM - design.Hydraulics.StaticHeadM);
            _staticOffsetM = built.StaticHeadM - FarLevelM;
            _dutyOffsetM = _staticOffsetM + frictionM;
            _periodS = Math.Max(plan.Settings.PeriodMs / 1000.0, built.PeriodS);
        }

        if (plant.Site.Inlet is { } inlet)
        {
            _inlet = plant.Water.Main(inlet.Name);
            _inletStaticM = plant.Site.System.Tank(inlet.From).SurfaceM;
            _inletShareOfDrop = (_inletStaticM - _inlet.EndHeadM) / (_inletStaticM - plant.Site.Tank.SurfaceM);
        }
    }

    /// <summary>Whether the pumped main is in a swing that a named failure caused.</summary>
    public bool Exempt { get; private set; }

    /// <summary>
    /// Whether a closed zone is rightly without its pressure, so that only the top of its band holds.
    /// </summary>
    public bool MayFall { get; set; }

    /// <summary>The head that the station, or else the gravity main's valve, is held above now.</summary>
    public double LowM => _plan.Envelope is { } envelope ? StaticM - envelope.BelowM : InletLowM;

    public double HighM => _plan.Envelope is { } envelope
        ? _dutyOffsetM + FarLevelM + envelope.AboveM + SuctionRiseM + (_plant.Others?.BackgroundM ?? 0)
        : InletHighM;

    public double StaticM => _staticOffsetM + FarLevelM;

    private double FarLevelM => _plant.FarTank?.LevelM ?? 0;

    private double SuctionRiseM =>
        _plant.Site.Tank.Aquifer is null ? Math.Max(0, _plant.Tank.LevelM - _startLevelM) : 0;

    private double InletDropM => _inletStaticM - _plant.Site.Tank.FloorM - _plant.Tank.LevelM;

    private double InletLowM => _inletStaticM - _inletShareOfDrop * InletDropM - _plan.InletEnvelope!.BelowM;

    private double InletHighM => _inletStaticM + _plan.InletEnvelope!.AboveM;

    /// <summary>A failure moves the water in the pumped main now. The swing is exempt until it has died down.</summary>
    public void Upset()
    {
        (Exempt, _upsetAtS) = (_plan.Envelope is not null, _plant.TimeS);
        OpenWindow();
    }

    /// <summary>
    /// The controller loses hold of the inlet valve. That moves water only in the middle of a stroke.
    /// </summary>
    public void UpsetInlet()
    {
        if (_plant.InletValve is { Travel: > 0 and < 1 })
        {
            (_inletExempt, _inletUpsetAtS) = (true, _plant.TimeS);
        }
    }

    /// <summary>
    /// A controller that starts a pump on a full main has taken the swing for over, and is held to that.
    /// </summary>
    public void PumpStarts()
    {
        // A head that has been low for longer than any swing is a main that has yet to be filled.
        if (Exempt && _plant.TimeS - _upsetAtS > _periodS + NoticeS && _plant.TimeS - _lastFullS < _periodS)
        {
            EndExemption();
        }
    }

    public void Check()
    {
        if (Exempt)
        {
            WatchSwing();
        }
        else if (_plan.Envelope is not null)
        {
            CheckHead(_plant.HeadM, MayFall ? Math.Min(LowM, _plant.HeadM) : LowM, HighM, "the station");
        }

        if (_inletExempt && _plant.TimeS - _inletUpsetAtS > 10 * _plan.Settings.InletMoveMs / 1000.0)
        {
            _inletExempt = false;
            _inlet!.ResetEnvelope();
        }

        if (_inlet is not null && !_inletExempt)
        {
            CheckHead(_inlet.EndHeadM, InletLowM, InletHighM, "the inlet valve");
        }
    }

    /// <summary>Checks the whole of each main since its last exempt swing.</summary>
    public void CheckPipes()
    {
        if (Breach() is { } breach)
        {
            throw new BenchFailure(FailureKind.PipeLimits, $"with nothing to excuse it, {breach}");
        }
    }

    /// <summary>
    /// How a main has left its pipe's limits, if its design keeps them and no exempt swing is to blame.
    /// </summary>
    public string? Breach() =>
        (_plan.Envelope is { KeepsPipeLimits: true } && !Exempt ? PipeLimits.Breach(_plant, pumped: true) : null)
        ?? (_plan.InletEnvelope is { KeepsPipeLimits: true } && !_inletExempt
            ? PipeLimits.Breach(_plant, pumped: false) : null);

    private static void CheckHead(double headM, double lowM, double highM, string place)
    {
        if (!(headM >= lowM && headM <= highM))
        {
            throw new BenchFailure(FailureKind.Band,
                $"the head at {place} is {headM:0.00} m, outside its band of {lowM:0.00} to {highM:0.00} m");
        }
    }

    // A swing is over after a whole period inside the band, either as calm as a start needs or later than any trip
    // lasts.
    private void WatchSwing()
    {
        (double headM, double nowS) = (_plant.HeadM, _plant.TimeS);
        (_lowestM, _highestM) = (Math.Min(_lowestM, headM), Math.Max(_highestM, headM));
        _lastFullS = headM >= LowM ? nowS : _lastFullS;
        if (nowS - _windowFromS < _periodS + NoticeS)
        {
            return;
        }

        bool calm = (_highestM - _lowestM) * 1000 <= _plan.Settings.CalmSwingMm;
        bool late = nowS - _upsetAtS > 2 * _plan.Settings.LockoutMs / 1000.0;
        if (_lowestM >= LowM && _highestM <= HighM && (calm || late))
        {
            EndExemption();
        }

        OpenWindow();
    }

    private void OpenWindow() => (_windowFromS, _lowestM, _highestM) = (_plant.TimeS, _plant.HeadM, _plant.HeadM);

    private void EndExemption()
    {
        Exempt = false;
        foreach (Main main in _plant.Site.System.Mains.Where(main => main != _plant.Site.Inlet))
        {
            _plant.Water.Main(main.Name).ResetEnvelope();
        }
    }
}
