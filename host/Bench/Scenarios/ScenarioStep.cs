using PumpController.Bench.Wording;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>One line of a scenario: something done, something awaited, something that must last, or a wait.</summary>
public sealed record ScenarioStep
{
    public Act? Do { get; init; }

    public Sign? Expect { get; init; }

    public Sign? Keep { get; init; }

    /// <summary>How long a wait, a keep or an action lasts, or how soon what is expected must come.</summary>
    public double? Seconds { get; init; }

    /// <summary>A pump's index from 0, or null for the lead pump: the one that was first to run when a step first needed one.</summary>
    public int? Pump { get; init; }

    public Sensor? Sensor { get; init; }

    public LoopFault? Fault { get; init; }

    /// <summary>Any one of these will do.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];

    public EventKind? Event { get; init; }

    public double? Value { get; init; }

    /// <summary>A spare contact or relay, by its name or by what it does.</summary>
    public string? Point { get; init; }

    /// <summary>What it expects or keeps.</summary>
    internal Sign? Sought => Expect ?? Keep;

    public override string ToString() => string.Join(' ', new object?[]
    {
        Do is not null ? "do" : Expect is not null ? "expect" : Keep is not null ? "keep" : "wait",
        Do, Expect, Keep, Pump is null ? null : Words.PumpName(Pump.Value), Sensor, Fault, Event, Point,
        Reasons.Count == 0 ? null : string.Join(" or ", Reasons.Select(reason => Vocabulary.Word(reason))),
        Value is null ? null : FormattableString.Invariant($"{Value:0.###}"),
        Seconds is null ? null : FormattableString.Invariant($"{Seconds:0.#} s"),
    }.OfType<object>().Select(part => part is Enum word ? Vocabulary.Word(word) : part));
}

/// <summary>A loop that a scenario can break. The last three are a pump's.</summary>
public enum Sensor
{
    SuctionLevel = Channel.SuctionLevel,
    SuctionPressure = Channel.SuctionHead,
    MainPressure = Channel.MainHead,
    Flow = Channel.Flow,
    FarLevel = Channel.FarLevel,
    VesselLevel = Channel.VesselAir,
    PumpPressure = Channel.PumpHead,
    MotorCurrent = Channel.MotorCurrent,
    ValvePosition = Channel.ValvePosition,
}
