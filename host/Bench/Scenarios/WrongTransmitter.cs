using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Stories in which the plant is sound and one transmitter is wrong inside its range.</summary>
internal static class WrongTransmitter
{
    private static readonly double[] Offsets = [-0.6, -0.25, -0.1, -0.04, 0.04, 0.1, 0.25, 0.6];
    private static readonly LoopFault[] Pins = [LoopFault.PinnedLow, LoopFault.PinnedHigh];

    /// <summary>Each transmitter pinned at each end of its range, at full duty.</summary>
    public static IEnumerable<Scenario> Pinned =>
        from sensor in Enum.GetValues<Sensor>()
        from pin in Pins
        let fault = new ScenarioStep { Do = Act.FailSensor, Sensor = sensor, Fault = pin }
        select Story(fault, PumpStep.Running, Noticed(sensor, pin));

    /// <summary>Each transmitter wrong in every way and by each amount, from each step of a pump's sequence.</summary>
    public static IEnumerable<Scenario> Sweep =>
        from sensor in Enum.GetValues<Sensor>()
        from fault in Faults(sensor)
        from step in Enum.GetValues<PumpStep>().Where(step => step != PumpStep.Securing)
        let story = Story(fault, step, [])
        select story with { Name = $"{story.Name}-{Vocabulary.Word(step)}" };

    private static IEnumerable<ScenarioStep> Faults(Sensor sensor) =>
    [
        .. Enum.GetValues<LoopFault>().Where(fault => fault >= LoopFault.PinnedLow)
            .Select(fault => new ScenarioStep { Do = Act.FailSensor, Sensor = sensor, Fault = fault }),
        .. Offsets.Select(share => new ScenarioStep { Do = Act.OffsetSensor, Sensor = sensor, Value = share }),
    ];

    // The others can name a transmitter only where they measure the same water. Of the two on the suction, either may
    // be the one that is wrong. A low far tank, and a vessel's level, may really be so.
    private static ScenarioStep[] Noticed(Sensor sensor, LoopFault pin) => (sensor, pin) switch
    {
        (Sensor.VesselLevel, _) or (Sensor.FarLevel, LoopFault.PinnedLow) => [],
        (Sensor.FarLevel or Sensor.SuctionLevel or Sensor.SuctionPressure, LoopFault.PinnedHigh) =>
            [new() { Expect = Sign.Alarmed, Seconds = 60 }],
        _ => [new() { Expect = Sign.SensorNamed, Sensor = sensor, Seconds = 60 }],
    };

    private static Scenario Story(ScenarioStep fault, PumpStep from, ScenarioStep[] noticed)
    {
        string how = fault.Fault is { } kind
            ? Vocabulary.Word(kind) : FormattableString.Invariant($"{fault.Value * 100:plus-0;minus-0}");
        ScenarioStep[] startAgain = from is PumpStep.Stopped or PumpStep.Closing or PumpStep.Stopping
            ? [new() { Seconds = 120 }, new() { Do = Act.Start }]
            : [];
        ScenarioStep[] steps =
        [
            new() { Do = Act.GoToStep }, fault, .. startAgain, new() { Do = Act.Settle },
            new() { Do = Act.Stop }, new() { Expect = Sign.Stopped }, new() { Do = Act.Settle }, .. noticed,
        ];
        const string About =
            "One transmitter is wrong inside its range. The station runs on or stops in order, and never trips.";
        string name = $"{Vocabulary.Word(fault.Sensor!)}-{how}".Replace('_', '-');
        return new Scenario(name, About, steps) { AtEachStep = [from] };
    }
}
