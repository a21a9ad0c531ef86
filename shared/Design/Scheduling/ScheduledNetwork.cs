using PumpController.Design.Networks;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Takes pumps' own controls out of a network, and puts a schedule in.</summary>
internal static class ScheduledNetwork
{
    /// <summary>At EPANET's usual accuracy, two runs of one day can end centimetres apart.</summary>
    private const double LoosestAccuracy = 1e-4;

    /// <summary>The network run for a day, with a step that begins at every hour.</summary>
    public static Network ForOneDay(Network network) => network with
    {
        Times = network.Times with
        {
            DurationS = OneDayS,
            ReportStartS = 0,
            ReportStepS = OneHourS % network.Times.ReportStepS == 0 ? network.Times.ReportStepS : OneHourS,
        },
        Options = network.Options with { Accuracy = Math.Min(network.Options.Accuracy, LoosestAccuracy) },
    };

    /// <summary>The network with these pumps stopped, and with nothing left that would start them.</summary>
    public static Network WithoutControls(Network network, IReadOnlyList<PumpGroup> groups)
    {
        HashSet<string> pumps = [.. groups.SelectMany(group => group.Pumps)];
        bool Stays(LinkAction action) => !pumps.Contains(action.Link);
        Rule[] rules = [.. network.Rules
            .Select(rule => rule with { Then = [.. rule.Then.Where(Stays)], Else = [.. rule.Else.Where(Stays)] })
            .Where(rule => rule.Then.Count + rule.Else.Count > 0)];
        foreach (Rule rule in rules)
        {
            Require.That(rule.Then.Count > 0,
                $"rule '{rule.Id}' would be left with only its ELSE part: make that part a rule of its own");
        }

        NetworkLink Stopped(NetworkLink link) => link is PumpLink pump && pumps.Contains(pump.Id)
            ? pump with { Closed = true, Speed = 1, SpeedPattern = null }
            : link;

        return network with
        {
            Links = [.. network.Links.Select(Stopped)],
            Controls = [.. network.Controls.Where(control => Stays(control.Action))],
            Rules = rules,
        };
    }

    /// <summary>Adds a control by the clock for each start and stop, so that a longer run repeats the day.</summary>
    public static Network With(
        Network uncontrolled, IReadOnlyList<PumpGroup> groups, IReadOnlyDictionary<string, IReadOnlyList<bool>> on)
    {
        List<LinkControl> controls = [.. uncontrolled.Controls];
        Dictionary<string, double> firstSpeeds = [];
        foreach ((string pump, double speed) in groups.SelectMany(g => g.Pumps, (g, pump) => (pump, g.Speed)))
        {
            LinkAction stop = new(pump, LinkStatus.Closed);
            LinkAction start = speed == 1 ? new(pump, LinkStatus.Open) : new(pump, LinkStatus.Active, speed);
            firstSpeeds[pump] = on[pump][0] ? speed : 0;
            for (int hour = 0; hour < Hours; hour++)
            {
                if (on[pump][hour] != on[pump][(hour + Hours - 1) % Hours])
                {
                    long clockS = uncontrolled.Times.ClockAt(hour * OneHourS);
                    controls.Add(new LinkControl(on[pump][hour] ? start : stop, ControlTrigger.ClockTime, clockS));
                }
            }
        }

        NetworkLink AtStart(NetworkLink link) => link is PumpLink pump && firstSpeeds.GetValueOrDefault(pump.Id) > 0
            ? pump with { Closed = false, Speed = firstSpeeds[pump.Id] }
            : link;

        return uncontrolled with { Links = [.. uncontrolled.Links.Select(AtStart)], Controls = controls };
    }
}
