using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>A one-speed valve actuator with its dead time and limit switches.</summary>
public sealed class Actuator(Valve valve, double travel)
{
    private const double SwitchTravel = 1e-4;

    private double _onS;
    private int _direction;

    public Valve Valve => valve;

    /// <summary>Its true travel, from 0 (shut) to 1.</summary>
    public double Travel { get; private set; } = travel;

    /// <summary>The play between the actuator and the disc, as a share of travel.</summary>
    internal double Backlash { get; set; }

    /// <summary>
    /// Where the disc stands. Its switches and its transmitter are on the actuator, and do not see the play.
    /// </summary>
    internal double DiscTravel { get; private set; } = travel;

    /// <summary>Whether it is shut as soon as its switch is made, which is where a controller stops it.</summary>
    internal bool SeatsOnItsSwitch { get; init; }

    public bool Stuck { get; set; }

    /// <summary>What its shut switch says whatever the truth, if it lies.</summary>
    public bool? ShutSwitchLie { get; set; }

    /// <summary>What its open switch says whatever the truth, if it lies.</summary>
    public bool? OpenSwitchLie { get; set; }

    public bool ShutSwitch => ShutSwitchLie ?? Travel <= SwitchTravel;

    public bool OpenSwitch => OpenSwitchLie ?? Travel >= 1 - SwitchTravel;

    /// <summary>Runs through one step, driven for that much of it: positive to open.</summary>
    public void Run(double drivenS)
    {
        (int direction, double seconds) = (Math.Sign(drivenS), Math.Abs(drivenS));
        _onS = direction == _direction ? _onS + seconds : seconds;
        _direction = direction;
        if (direction != 0 && !Stuck)
        {
            Travel = Math.Clamp(Travel + direction * Math.Clamp(_onS - valve.DeadTimeS, 0, seconds) / valve.StrokeS, 0, 1);
            double seatTravel = SeatsOnItsSwitch && direction < 0 ? SwitchTravel : 1e-9;
            Travel = Travel < seatTravel ? 0 : Travel > 1 - 1e-9 ? 1 : Travel;
            DiscTravel = Math.Clamp(DiscTravel, Travel - Backlash, Travel);
        }
    }
}
