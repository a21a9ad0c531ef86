using System.Runtime.CompilerServices;
using PumpController.Design.Networks;
using PumpController.Design.Networks.Hydraulics;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>All that one hour hands to the next.</summary>
/// <param name="Switches">The links that the remaining controls and rules act on.</param>
internal readonly record struct WaterState(double[] VolumesM3, (Mode Mode, double Setting)[] Switches);

/// <summary>Runs any hour of a day from any state, with the steps that <see cref="NetworkSolver"/> takes.</summary>
/// <remarks>A step starts from the flows that it had in the last trial of the same hour and pumps, if any.</remarks>
internal sealed class HourSolver
{
    // What a step takes beside its iterations, and what an iteration takes beside its links.
    private const int StepIterations = 2, OverheadLinks = 30;

    private const int ManySteps = 100;

    private readonly Grid _grid;
    private readonly Outlets _outlets;
    private readonly Controls _controls;
    private readonly Rules _rules;
    private readonly Balance _balance;
    private readonly Watch _watch;
    private readonly Device[] _switched;
    private readonly (PumpDevice[] Pumps, double Speed)[] _groups;
    private readonly double[] _firstFlows;
    private readonly Mode[] _firstModes;
    private readonly List<double[]> _stepFlows = [];
    private byte[]? _running;
    private int _hour = -1, _stepsKnown;
    private long _steps;

    /// <param name="network">The problem's network, as it is to be run.</param>
    /// <param name="marginShare">How much of the judge's margins to ask for.</param>
    public HourSolver(Network network, ScheduleProblem problem, double marginShare)
    {
        _grid = new Grid(network, new NetworkCheck(network));
        (Links, _outlets, Tanks) = (new Switchgear(_grid), new Outlets(_grid), new TankLevels(_grid));
        _controls = new Controls(_grid, Links, Tanks);
        _rules = new Rules(_grid, Links, Tanks, _outlets);
        _balance = new Balance(_grid, Links, _outlets, _controls);
        _watch = new Watch(_grid, Links, _outlets, Tanks, _balance);
        Meter = new EnergyMeter(_grid, Links);
        Judge = new LimitJudge(problem, _grid, Links, Tanks, _outlets, marginShare);
        _switched = [.. network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else))
            .Concat(network.Controls.Select(control => control.Action))
            .Select(action => Links.Find(action.Link)!).Distinct()];
        _groups =
            [.. problem.Groups.Select(g => (g.Pumps.Select(id => (PumpDevice)Links.Find(id)!).ToArray(), g.Speed))];
        (_firstFlows, _firstModes) = ([.. _grid.Flow], [.. _grid.Modes]);
        Start = Save();
    }

    public WaterState Start { get; }

    public Switchgear Links { get; }

    public TankLevels Tanks { get; }

    /// <summary>What the last hour used.</summary>
    public EnergyMeter Meter { get; }

    /// <summary>How far the last hour broke the limits.</summary>
    public LimitJudge Judge { get; }

    /// <summary>Whether speed comes before the last detail.</summary>
    public bool IsForTrials { get; set; }

    /// <summary>Is called after each step of an hour is solved.</summary>
    public Action? Solved { get; set; }

    /// <summary>What it has done, in a unit that takes about the same time on any network.</summary>
    public long Work => (_balance.Iterations + StepIterations * _steps) * (_grid.Links.Length + OverheadLinks);

    public long HoursRun { get; private set; }

    public WaterState Save()
    {
        double[] volumesM3 = new double[Tanks.Tanks.Length];
        for (int t = 0; t < volumesM3.Length; t++)
        {
            volumesM3[t] = Tanks.Tanks[t].VolumeM3;
        }

        return new(volumesM3, _switched.Length == 0 ? [] : Array.ConvertAll(_switched, d => (d.Mode, d.Setting)));
    }

    /// <summary>Goes back to a state, with so many pumps of each group running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(WaterState state, byte[] running)
    {
        (_stepsKnown, _running) = (running == _running ? _stepsKnown : 0, running);
        for (int t = 0; t < state.VolumesM3.Length; t++)
        {
            Tanks.Restore(Tanks.Tanks[t], state.VolumesM3[t]);
        }

        for (int s = 0; s < _switched.Length; s++)
        {
            _switched[s].Set(state.Switches[s].Mode, state.Switches[s].Setting);
        }

        for (int g = 0; g < _groups.Length; g++)
        {
            (PumpDevice[] pumps, double speed) = _groups[g];
            for (int p = 0; p < pumps.Length; p++)
            {
                bool runs = p < running[g];
                if (runs && pumps[p].IsShut)
                {
                    // Zero is the worst guess for Newton's method.
                    pumps[p].Flow = speed * pumps[p].Head.DesignFlowM3PerS;
                }

                pumps[p].Set(runs ? Mode.Open : Mode.Closed, runs ? speed : 0);
            }
        }
    }

    /// <summary>Runs an hour. Gives up, and returns false, once its violation is beyond what is of any use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool RunHour(int hour, double mostViolation, CancellationToken cancellation)
    {
        HoursRun++;
        Meter.Reset();
        Judge.Violation = 0;
        NetworkTimes times = _grid.Network.Times;
        (_stepsKnown, _hour) = (hour == _hour ? _stepsKnown : 0, hour);
        long timeS = hour * OneHourS;
        for (int step = 0; timeS < (hour + 1) * OneHourS; step++)
        {
            RecallFlows(step);
            bool converged = Solve(timeS, cancellation);
            RememberFlows(step);
            Solved?.Invoke();
            Meter.Read(times.PeriodAt(timeS));
            long longestS = NetworkSolver.ScheduledStepS(times, timeS);
            long stepS = _controls.Shorten(timeS, IsChattering(step) ? longestS : Tanks.Shorten(longestS));
            Judge.LookAtFlows(timeS, stepS);
            stepS = _rules.Advance(timeS, stepS);
            Meter.Add(stepS);
            timeS += stepS;
            Judge.LookAtTanks(timeS);
            if (!converged)
            {
                ForgetFlows();
            }

            if (Judge.Violation > mostViolation)
            {
                return false;
            }
        }

        if (hour == Hours - 1)
        {
            Judge.LookAtEndLevels();
        }

        return Judge.Violation <= mostViolation;
    }

    /// <summary>Judges the instant at which the day ends and the next begins.</summary>
    public void RunLastInstant(CancellationToken cancellation)
    {
        Judge.Violation = 0;
        Solve(OneDayS, cancellation);
        Judge.LookAtFlows(OneDayS, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(long timeS, CancellationToken cancellation)
    {
        _steps++;
        long period = _grid.Network.Times.PeriodAt(timeS);
        _outlets.SetDemands(period);
        Tanks.SetReservoirs(period);
        Links.SetSpeeds(period);
        _controls.ApplyBeforeStep(timeS);
        if (_watch.Review(timeS, _balance.Solve(cancellation), cancellation))
        {
            return true;
        }

        Judge.NoteUnsolved(timeS, _balance.LeastSettled().Link);
        return false;
    }

    /// <summary>
    /// Tanks at their limits can cut an hour into thousands of steps. A trial soon stops following them, and so at
    /// length does an hour that has already broken a limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsChattering(int step)
    {
        long extraSteps = step - OneHourS / _grid.Network.Times.LongestStepS;
        return IsForTrials ? extraSteps > Tanks.Tanks.Length : extraSteps > ManySteps && Judge.Violation > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecallFlows(int step)
    {
        if (step < _stepsKnown)
        {
            _stepFlows[step].CopyTo(_grid.Flow, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RememberFlows(int step)
    {
        if (step == _stepFlows.Count)
        {
            _stepFlows.Add(new double[_grid.Flow.Length]);
        }

        _grid.Flow.CopyTo(_stepFlows[step], 0);
        _stepsKnown += step == _stepsKnown ? 1 : 0;
    }

    /// <summary>Flows that did not converge would mislead the next solution.</summary>
    private void ForgetFlows()
    {
        _stepsKnown = 0;
        _firstFlows.CopyTo(_grid.Flow, 0);
        foreach (Device device in Links.All.Except(_switched).Where(device => device is not PumpDevice))
        {
            device.Mode = _firstModes[device.Link];
        }
    }
}
