using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>
/// What each set of a station's unlike pumps would do. A set is a number with a bit for each pump. It never changes.
/// </summary>
internal sealed class SetModel
{
    // How well a set answers a call, from worst to best. Its flow or its energy ranks it among its equals.
    private const int Unsuited = -1;
    private const int OverTheLimit = 0;
    private const int FallsShort = 1;
    private const int Meets = 2;

    public readonly int Jockeys;

    /// <summary>For each pump, the set of the pumps that are like it.</summary>
    public readonly int[] Likes;

    /// <summary>For each set, how many pumps it has.</summary>
    public readonly int[] Counts;

    /// <summary>For each set, the station's flow with all its pumps fully open.</summary>
    public readonly int[] FlowsMlPerS;

    private readonly StationSettings _settings;
    private readonly StationModel[] _pumps;

    // For each set, the least flow that the station can be held at.
    private readonly int[] _leastMlPerS;

    public SetModel(StationSettings settings, StationModel[] pumps)
    {
        _settings = settings;
        _pumps = pumps;
        Jockeys = settings.JockeyPumps;
        Likes = new int[pumps.Length];
        Counts = new int[1 << pumps.Length];
        FlowsMlPerS = new int[Counts.Length];
        _leastMlPerS = new int[Counts.Length];
        for (int i = 0; i < pumps.Length; i++)
        {
            for (int other = 0; other < pumps.Length; other++)
            {
                Likes[i] |= settings.PumpGroups[other] == settings.PumpGroups[i] ? 1 << other : 0;
            }

            for (int set = 1; set < Counts.Length; set++)
            {
                int flowMlPerS = (set >> i & 1) * pumps[i].Settings.SetFlowsMlPerS[set];
                Counts[set] += set >> i & 1;
                FlowsMlPerS[set] += flowMlPerS;
                _leastMlPerS[set] += pumps[i].Throttles ? IntMath.Min(flowMlPerS, pumps[i].FloorMlPerS) : flowMlPerS;
            }
        }
    }

    /// <summary>The most that one pump of a group passes among one, two... running pumps.</summary>
    public static int[] MostOfEachCount(StationSettings group)
    {
        int[] most = new int[Limits.MaxPumps];
        for (int set = 1; set < group.SetFlowsMlPerS.Length; set++)
        {
            int count = 0;
            for (int rest = set; rest != 0; rest &= rest - 1)
            {
                count++;
            }

            if (count == 1 || (set & group.JockeyPumps) == 0)
            {
                most[count - 1] = IntMath.Max(most[count - 1], group.SetFlowsMlPerS[set]);
            }
        }

        for (int i = 1; i < most.Length; i++)
        {
            most[i] = most[i] > 0 ? most[i] : most[i - 1];
        }

        return most;
    }

    /// <summary>
    /// Whether these pumps may run together. A jockey may overlap any, while one takes over from the other.
    /// </summary>
    public bool MayRun(int set) => Counts[set & ~Jockeys] <= 1 || _settings.SetEnergiesWh[set & ~Jockeys] > 0;

    /// <summary>The flow that a stage asks for, under a limit on the station's flow or 0.</summary>
    public int AskedMlPerS(int stage, int limitMlPerS)
    {
        int flowMlPerS = _settings.StageFlowsMlPerS[IntMath.Min(stage, _settings.DutyCount) - 1];

        // A set's flows were rounded one by one.
        flowMlPerS -= Limits.MaxPumps;
        return limitMlPerS > 0 ? IntMath.Min(flowMlPerS, limitMlPerS) : flowMlPerS;
    }

    /// <summary>
    /// The set that gives a stage's flow for the least energy, or else the most flow. It has no more pumps than the
    /// stage's number.
    /// </summary>
    /// <param name="named">The pumps that run whatever is chosen. With no better set, they are the answer.</param>
    /// <param name="free">Those that may be added.</param>
    public int Best(int stage, int limitMlPerS, int named, int free)
    {
        int askedMlPerS = AskedMlPerS(stage, limitMlPerS);
        int fixedSet = named & ~Jockeys;
        int choices = free & ~named & ~Jockeys;
        int best = 0;
        int bestGrade = Unsuited;
        int bestRank = 0;

        // Every subset of the choices, from the greatest number down to none, so that the lowest of equals wins.
        for (int added = choices; added >= 0; added = added == 0 ? -1 : (added - 1) & choices)
        {
            int set = fixedSet | added;
            int energyWh = _settings.SetEnergiesWh[set];
            if (energyWh == 0 || added != 0 && Counts[named | added] > stage)
            {
                continue;
            }

            int grade = limitMlPerS > 0 && _leastMlPerS[set] > limitMlPerS ? OverTheLimit
                : FlowsMlPerS[set] < askedMlPerS ? FallsShort
                : Meets;
            int rank = grade == Meets ? -energyWh : grade == FallsShort ? FlowsMlPerS[set] : -_leastMlPerS[set];
            if (grade > bestGrade || grade == bestGrade && rank >= bestRank)
            {
                best = added;
                bestGrade = grade;
                bestRank = rank;
            }
        }

        return named | best;
    }

    /// <summary>The least NPSH margin of any pump of a set, with all at their full flow.</summary>
    /// <param name="limitMlPerS">A limit on the station's flow below the settings' own, or 0.</param>
    public int PredictedMarginMm(Estimate estimate, int set, int limitMlPerS)
    {
        int stationLimitMlPerS = limitMlPerS > 0 ? limitMlPerS : _settings.MaxFlowMlPerS;
        int totalMlPerS = FlowsMlPerS[set];
        int heldMlPerS = stationLimitMlPerS > 0
            ? IntMath.Clamp(stationLimitMlPerS, _leastMlPerS[set], totalMlPerS)
            : totalMlPerS;
        int leastMm = int.MaxValue;
        for (int i = 0; i < _pumps.Length; i++)
        {
            if ((set >> i & 1) != 0)
            {
                StationModel pump = _pumps[i];
                int flowMlPerS = pump.Settings.SetFlowsMlPerS[set];
                int throttledMlPerS =
                    IntMath.Min(IntMath.Scale(flowMlPerS, heldMlPerS, totalMlPerS), pump.Settings.MaxPumpFlowMlPerS);
                int ownMlPerS = pump.Throttles ? throttledMlPerS : flowMlPerS;
                int thenMlPerS = Counts[set] == 1 ? ownMlPerS : heldMlPerS;
                leastMm = IntMath.Min(leastMm, pump.MarginAtMm(estimate, ownMlPerS, thenMlPerS));
            }
        }

        return leastMm;
    }

    /// <summary>The least such margin of any one pump, running alone.</summary>
    public int LeastMarginAloneMm(Estimate estimate, int limitMlPerS)
    {
        int leastMm = int.MaxValue;
        for (int i = 0; i < _pumps.Length; i++)
        {
            bool firstOfItsGroup = (Likes[i] & (1 << i) - 1) == 0;
            if (firstOfItsGroup && (Jockeys >> i & 1) == 0)
            {
                leastMm = IntMath.Min(leastMm, PredictedMarginMm(estimate, 1 << i, limitMlPerS));
            }
        }

        return leastMm;
    }
}
