using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Estimation;

/// <summary>
/// Decides between the level probe and the suction transducer when they disagree. A pump at rest stands at the
/// suction's head, so its transducer is the third witness. That one is coarse, but its error is learnt while the other
/// two agree.
/// </summary>
internal sealed class SuctionWitness
{
    /// <summary>Whether a resting pump's transducer bears the suction transducer out.</summary>
    public bool HeadBorneOut;

    private readonly StationSettings _settings;
    private readonly SuctionEstimator _suction;
    private readonly Ballot _ballot;
    private readonly int[] _offsetsMm = new int[Limits.MaxPumps];
    private int _learnt;

    public SuctionWitness(StationSettings settings, SuctionEstimator suction, Ballot ballot)
    {
        _settings = settings;
        _suction = suction;
        _ballot = ballot;
    }

    /// <param name="flowIsSure">Whether the flow, and so the suction pipe's loss, is not in doubt.</param>
    public void Scan(int elapsedMs, Readings readings, Estimate estimate, Motion motion, bool flowIsSure)
    {
        Reading level = readings.SuctionLevel;
        Reading head = readings.SuctionHead;
        Verdict onLevel = Verdict.Open;
        Verdict onHead = Verdict.Open;
        HeadBorneOut = false;
        if (level.Live && head.Live)
        {
            // Positive where the transducer reads lower, as it rightly does behind a blocked strainer.
            int apartMm = _suction.ByLevelMm - _suction.ByHeadMm;
            int farMm = _suction.DisagreeMm;
            bool agree = apartMm < farMm / 2 && apartMm > -farMm / 2;
            int side = AskRestingPumps(readings, estimate, motion, apartMm, agree);
            bool atRest = estimate.Flow.MotorsOn == 0 && !readings.AnyStarterClosed && !estimate.Surge.Surging;
            HeadBorneOut = side > 0;
            if (agree)
            {
                onLevel = onHead = Verdict.Agrees;
            }
            else if ((apartMm > farMm || apartMm < -farMm) && flowIsSure)
            {
                bool levelIsWrong = HeadBorneOut && (apartMm < 0 || atRest)
                    || ContradictsFloat(estimate.Suction, apartMm);
                onLevel = levelIsWrong ? Verdict.Contradicted : Verdict.Open;
                bool belowFloor = atRest && side == 0 && _suction.ByHeadMm < _settings.SuctionFloorMm - farMm;
                onHead = (side < 0 || belowFloor) && !levelIsWrong ? Verdict.Contradicted : Verdict.Open;
            }
        }

        _ballot.Vote(Channel.SuctionLevel, level, onLevel, elapsedMs);
        _ballot.Vote(Channel.SuctionHead, head, onHead, elapsedMs);
    }

    // The probe shows no water at a float that is covered, and the transducer sides with the float.
    private bool ContradictsFloat(SuctionEstimate suction, int apartMm)
    {
        int floatMm = _settings.SuctionFloorMm + _settings.SuctionFloatMm;
        return _settings.SuctionFloatMm >= 0 && !suction.BelowFloat && apartMm < 0
            && _suction.ByLevelMm < floatMm - _suction.DisagreeMm / 4 && _suction.ByHeadMm > floatMm;
    }

    // Returns the votes for the transducer less those for the probe.
    private int AskRestingPumps(Readings readings, Estimate estimate, Motion motion, int apartMm, bool agree)
    {
        int side = 0;
        for (int i = 0; i < motion.Pumps.Length; i++)
        {
            Reading witness = readings.Pumps[i].Head;
            bool rests = motion.Pumps[i].OffMs / 2 > _settings.CoastMs;
            if (!witness.Usable || agree && !rests)
            {
                continue;
            }

            int aboveMm = witness.Value - readings.SuctionHead.Value;
            int errorMm = witness.Error + readings.SuctionHead.Error;
            if (!rests)
            {
                // A pump that turns adds head of its own. If it still stands below the level, so does the suction.
                side += aboveMm <= errorMm && aboveMm < apartMm - errorMm ? Limits.MaxPumps : 0;
            }
            else if (!agree)
            {
                bool known = (_learnt >> i & 1) != 0;
                side += Side(aboveMm - _offsetsMm[i], apartMm, known ? 0 : errorMm);
            }
            else if (aboveMm <= errorMm && aboveMm >= -errorMm && !estimate.Flow.Ramping)
            {
                _offsetsMm[i] += (aboveMm - _offsetsMm[i]) / ((_learnt >> i & 1) != 0 ? 4 : 1);
                _learnt |= 1 << i;
            }
        }

        return side;
    }

    // +1 if the witness has stayed with the transducer, -1 if with the probe, and 0 if that is not clear.
    private static int Side(int aboveHeadMm, int apartMm, int errorMm)
    {
        int fromHeadMm = IntMath.Abs(aboveHeadMm);
        int fromLevelMm = IntMath.Abs(aboveHeadMm - apartMm);
        if (fromHeadMm <= IntMath.Max(errorMm, fromLevelMm / 2) && fromLevelMm > errorMm)
        {
            return 1;
        }

        return fromLevelMm <= IntMath.Max(errorMm, fromHeadMm / 2) && fromHeadMm > errorMm ? -1 : 0;
    }
}
