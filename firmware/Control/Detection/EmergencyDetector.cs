using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Detection;

/// <summary>
/// Sorts what stops the pumps during an emergency run: what a failed instrument is behind, and what a sound one shows.
/// </summary>
internal sealed class EmergencyDetector
{
    private const long OfFailedInstruments =
        1L << (int)Reason.SuctionUnknown | 1L << (int)Reason.FarLevelLost | 1L << (int)Reason.PumpUnproven;

    private readonly StationSettings _settings;

    // A cut wire holds a float's contact open. One that has been closed during this run is whole.
    private bool _highFloatProved;

    public EmergencyDetector(StationSettings settings) => _settings = settings;

    public void Scan(Readings readings, Estimate estimate, Requests requests, Roster previousRoster, Conditions found)
    {
        if (requests.EmergencyLeftMs == 0)
        {
            _highFloatProved = false;
            return;
        }

        _highFloatProved |= !estimate.FarTank.AboveHighFloat;
        found.Passable = OfFailedInstruments
            | (LowFloatIsOutvoted(readings, estimate.Suction) ? Faults.Bit(Reason.SuctionLevelLow) : 0);
        found.SoundFarRefusal = SoundRefusal(readings, estimate.FarTank, found.FarRefusal);
        for (int i = 0; i < found.Pumps.Length; i++)
        {
            // It starts as a pump does that never had these instruments.
            bool blind = !readings.Pumps[i].Head.Usable && !readings.Pumps[i].Current.Usable;
            found.Pumps[i].Proved |= blind && previousRoster.Pumps[i].Mode == PumpMode.Hand;
        }
    }

    // It takes both the probe and the transducer, since either alone could be the one that is wrong.
    private bool LowFloatIsOutvoted(Readings readings, SuctionEstimate suction)
    {
        int lowerLevelMm = suction.StillHeadMm - _settings.SuctionFloorMm;
        return suction.BelowFloat && readings.SuctionLevel.Usable && readings.SuctionHead.Usable
            && lowerLevelMm >= _settings.SuctionRestartMm + _settings.FireReserveMm;
    }

    private Reason SoundRefusal(Readings readings, FarTankEstimate tank, Reason refusal)
    {
        bool probeContradicts = tank.Disagrees && tank.LevelMm < _settings.FarResumeMm;
        bool floatInDoubt = !_highFloatProved && (!tank.LevelKnown || probeContradicts);
        bool unsound = refusal is Reason.FarLevelLost or Reason.DownstreamNotReady
            || refusal == Reason.FarTankFull && floatInDoubt;
        return !unsound ? refusal
            : readings.DownstreamReady || readings.DownstreamUnheard ? Reason.None
            : Reason.DownstreamNotReady;
    }
}
