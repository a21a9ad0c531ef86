namespace PumpController.Design.Networks;

/// <summary>What a run of a network gave.</summary>
public sealed class NetworkResult
{
    private readonly Dictionary<string, int> _nodes;
    private readonly Dictionary<string, int> _links;

    internal NetworkResult(Network network, NetworkCheck index) => (Network, _nodes, _links) = (network, index.NodeIndex, index.LinkIndex);

    /// <summary>The network that was solved.</summary>
    public Network Network { get; }

    /// <summary>Its state at each report time.</summary>
    public IReadOnlyList<NetworkState> States { get; internal init; } = [];

    /// <summary>What went wrong or deserves a look, in order of time.</summary>
    public IReadOnlyList<NetworkWarning> Warnings { get; internal set; } = [];

    /// <summary>What each pump used. A steady solution counts as one hour.</summary>
    public IReadOnlyList<PumpEnergy> Energy { get; internal init; } = [];

    /// <summary>The most that all pumps drew together.</summary>
    public double PeakPowerW { get; internal init; }

    /// <summary>Whether the run reached its end. It stops at a step that does not converge, unless its options say to go on.</summary>
    public bool Completed { get; internal init; }

    /// <summary>The hydraulic steps taken.</summary>
    public int Steps { get; internal init; }

    /// <summary>The iterations of all steps.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The charge on the peak power.</summary>
    public double DemandCharge => PeakPowerW / 1000 * Network.Energy.DemandChargePerKW;

    /// <summary>Whether no warning is a failure.</summary>
    public bool Acceptable => !Warnings.Any(warning => warning.IsFailure);

    /// <summary>A node's place in the network's list, and in every state.</summary>
    public int NodeIndex(string id) => _nodes.TryGetValue(id, out int index) ? index : throw new DesignException($"there is no node '{id}'");

    /// <summary>A link's place in the network's list, and in every state.</summary>
    public int LinkIndex(string id) => _links.TryGetValue(id, out int index) ? index : throw new DesignException($"there is no link '{id}'");

    internal NetworkResult WithWarnings(IEnumerable<NetworkWarning> first)
    {
        var copy = (NetworkResult)MemberwiseClone();
        copy.Warnings = [.. first, .. Warnings];
        return copy;
    }
}

/// <summary>A network at one instant. The lists follow the network's own lists of nodes and links. States after the first are kept to seven digits.</summary>
/// <param name="OutflowM3PerS">What leaves at each node: demand, emitter and leaks at a junction, and the net inflow of a tank or reservoir.</param>
/// <param name="NodeQuality">Concentration, age or traced share at each node. Empty unless water quality was run.</param>
/// <param name="LinkQuality">Its mean in each link.</param>
/// <param name="PumpSpeeds">The speed of each pump as a fraction of the rated one, in the order of the pumps among the links.</param>
public sealed record NetworkState(
    long TimeS,
    IReadOnlyList<double> HeadM,
    IReadOnlyList<double> OutflowM3PerS,
    IReadOnlyList<double> FlowM3PerS,
    IReadOnlyList<LinkStatus> Status,
    IReadOnlyList<double> PumpSpeeds,
    IReadOnlyList<double> NodeQuality,
    IReadOnlyList<double> LinkQuality);

/// <summary>What one pump used over a run.</summary>
/// <param name="Utilisation">The share of the time that it ran.</param>
/// <param name="MeanEfficiency">Its mean efficiency while it ran, as a fraction.</param>
public sealed record PumpEnergy(string Pump, double Utilisation, double MeanEfficiency, double EnergyKWh, double VolumeM3, double PeakPowerW, double Cost);

/// <summary>What a warning is about.</summary>
public enum WarningKind
{
    /// <summary>A step did not converge. The element is the link whose flow still changed most, by the warning's value in m³/s.</summary>
    NotConverged,

    /// <summary>A junction with a demand has no open path to a source. The value is the demand that it loses, in m³/s.</summary>
    Disconnected,

    /// <summary>A junction is fed only through valves that pass less than is asked for. The value is the shortfall in m³/s.</summary>
    Starved,

    /// <summary>A junction with a demand is below atmospheric pressure, by the value in m.</summary>
    NegativePressure,

    /// <summary>A junction without a demand is below atmospheric pressure, by the value in m.</summary>
    Suction,

    /// <summary>Pressure-driven demand falls short, by the value in m³/s.</summary>
    DemandReduced,

    /// <summary>A pump is switched on but cannot lift the water. The value is the head asked of it, in m.</summary>
    PumpCannotLift,

    /// <summary>A pump runs beyond the end of its curve, at the value in m³/s.</summary>
    PumpBeyondCurve,

    /// <summary>A flow control valve is fully open and passes less than its setting, by the value in m³/s.</summary>
    FlowNotReached,

    /// <summary>A sustaining valve is shut, since the pressure before it is below its setting, by the value in m.</summary>
    PressureNotReached,

    /// <summary>A tank is at its lowest level.</summary>
    TankEmpty,

    /// <summary>In the step before, an empty tank supplied the value in m³, as it does in EPANET. A shorter hydraulic step makes it less.</summary>
    TankOverdrawn,

    /// <summary>A tank spills the value, in m³/s.</summary>
    TankOverflows,

    /// <summary>A station's pump would have to start against the value, in m, which is above its shut-off head.</summary>
    PumpCannotStart,
}

/// <summary>One kind of trouble at one element, over all the steps in which it was seen.</summary>
/// <param name="TimeS">When it was first seen.</param>
/// <param name="Worst">Its greatest size, as its kind says.</param>
public sealed record NetworkWarning(WarningKind Kind, string Element, long TimeS, long LastTimeS, int Steps, double Worst)
{
    /// <summary>Whether it means that consumers go without, or that the results cannot be trusted.</summary>
    public bool IsFailure => Kind is <= WarningKind.NegativePressure or WarningKind.PumpCannotStart;

    /// <summary>It in a sentence, with element and time.</summary>
    public string Message =>
        $"at {Clock(TimeS)}{(Steps > 1 ? $" (and in {Steps - 1} more steps until {Clock(LastTimeS)})" : "")}: {FormattableString.Invariant(What)}";

    private FormattableString What => Kind switch
    {
        WarningKind.NotConverged => $"the solution did not converge; the flow in link '{Element}' still changed by {Worst * 1000:G3} l/s",
        WarningKind.Disconnected => $"junction '{Element}' is disconnected from every source, and its demand of {Worst * 1000:G3} l/s is not met",
        WarningKind.Starved => $"junction '{Element}' is {Worst * 1000:G3} l/s short, since the valves that feed it cannot pass the demand at their settings",
        WarningKind.NegativePressure => $"junction '{Element}' has a negative pressure, down to {-Worst:G4} m",
        WarningKind.Suction => $"junction '{Element}', which has no demand, has a negative pressure, down to {-Worst:G4} m",
        WarningKind.DemandReduced => $"junction '{Element}' is up to {Worst * 1000:G3} l/s short for lack of pressure",
        WarningKind.PumpCannotLift => $"pump '{Element}' cannot deliver against {Worst:G4} m",
        WarningKind.PumpCannotStart =>
            $"pump '{Element}' must start against {Worst:0.0} m, above its shut-off head, so these flows are never reached",
        WarningKind.PumpBeyondCurve => $"pump '{Element}' runs beyond the end of its curve, at up to {Worst * 1000:G4} l/s",
        WarningKind.FlowNotReached => $"valve '{Element}' is fully open and up to {Worst * 1000:G4} l/s short of its setting",
        WarningKind.PressureNotReached => $"valve '{Element}' is shut, since the pressure before it is up to {Worst:G4} m short of its setting",
        WarningKind.TankEmpty => $"tank '{Element}' is empty",
        WarningKind.TankOverdrawn =>
            $"tank '{Element}' gave up to {Worst:G3} m³ more than it held in the step before, as in EPANET; a shorter hydraulic step lessens that",
        _ => $"tank '{Element}' overflows, by up to {Worst * 1000:G4} l/s",
    };

    /// <summary>A time as hours:minutes:seconds.</summary>
    public static string Clock(long timeS) => FormattableString.Invariant($"{timeS / 3600}:{timeS / 60 % 60:00}:{timeS % 60:00}");
}
