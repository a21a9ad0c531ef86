using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Dispatch;

/// <summary>
/// Brings unlike pumps to the set that meets the call for the least energy. It says how many of each group are to
/// run, and the rota says which. Pumps that the set does without are released before others are engaged.
/// </summary>
internal sealed class SetChooser
{
    private readonly StationSettings _settings;
    private readonly SetModel _sets;
    private readonly Rota _rota;
    private readonly PumpRequest[] _requests;

    // The best set, and all that it was chosen for. The search is too dear to make in every scan.
    private int _chosen;
    private int _chosenFor = -1;
    private int _chosenLimitMlPerS;

    public SetChooser(StationSettings settings, SetModel sets, Rota rota, PumpRequest[] requests)
    {
        _settings = settings;
        _sets = sets;
        _rota = rota;
        _requests = requests;
    }

    /// <returns>Whether the pumps that are wanted already are the right ones.</returns>
    public bool Balance(Estimate estimate, Conditions conditions, Permits permits, Call call, Motion previousMotion)
    {
        int wanted = 0;
        int named = 0;
        for (int i = 0; i < _requests.Length; i++)
        {
            PumpRequest request = _requests[i];
            if (request.Wanted)
            {
                bool onRota = request.Mode == PumpMode.Auto && !request.Exercising && !previousMotion.Pumps[i].Runaway;
                wanted |= 1 << i;
                named |= onRota ? 0 : 1 << i;
            }
        }

        int stage = IntMath.Min(call.Pumps, permits.PumpsAllowed);
        int chosen = named;
        if (stage > 0)
        {
            int free = wanted | _rota.Available(false, estimate, conditions, permits, previousMotion);
            chosen = call.Jockey && (free & _sets.Jockeys) != 0
                ? WithJockey(named, free & _sets.Jockeys)
                : Choose(stage, permits.Flow.LimitMlPerS, named, free);
            if (!call.Jockey && _sets.FlowsMlPerS[chosen] < _sets.AskedMlPerS(stage, permits.Flow.LimitMlPerS))
            {
                // The call is not met, so each pump that is not ready says why.
                _rota.Available(true, estimate, conditions, permits, previousMotion);
            }
        }

        int surplus = GroupsWithMore(wanted, chosen);
        int lacking = GroupsWithMore(chosen, wanted);
        if (surplus != 0)
        {
            Release(surplus, _sets.Counts[wanted] > permits.PumpsAllowed, permits, call, previousMotion);
        }
        else if (lacking != 0)
        {
            _rota.Engage(call.Why, lacking, estimate, conditions, permits, previousMotion);
        }

        return (surplus | lacking) == 0;
    }

    // A pump that runs by name gives more than a jockey would.
    private static int WithJockey(int named, int jockeys) => named != 0 ? named : jockeys & -jockeys;

    private int Choose(int stage, int limitMlPerS, int named, int free)
    {
        int question = (stage << Limits.MaxPumps | named) << Limits.MaxPumps | free;
        if (question != _chosenFor || limitMlPerS != _chosenLimitMlPerS)
        {
            _chosen = _sets.Best(stage, limitMlPerS, named, free);
            _chosenFor = question;
            _chosenLimitMlPerS = limitMlPerS;
        }

        return _chosen;
    }

    // All the pumps of each group that has more of them in one set than in the other.
    private int GroupsWithMore(int set, int other)
    {
        int pumps = 0;
        for (int i = 0; set != other && i < _requests.Length; i++)
        {
            int likes = _sets.Likes[i];
            pumps |= _sets.Counts[set & likes] > _sets.Counts[other & likes] ? likes : 0;
        }

        return pumps;
    }

    private void Release(int among, bool tooMany, Permits permits, Call call, Motion previousMotion)
    {
        // A jockey that cannot keep up is not held to its least run.
        bool outgrown = (among & _sets.Jockeys) != 0 && call.Pumps > 0;
        Reason why = tooMany ? permits.PumpsLimit : call.Pumps == 0 ? call.WhyIdle : Reason.NoDemand;
        _rota.Release(why, tooMany || outgrown ? 0 : _settings.MinRunMs, among, previousMotion);
    }
}
