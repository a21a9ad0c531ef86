using PumpController.Bench.Wording;
using static PumpController.Server.Commissioning.Phrases;

namespace PumpController.Server.Commissioning;

/// <summary>
/// Sets the flow of a test in a closed zone. Its pumps hold their pressure, so the technician draws the flow at a
/// hydrant.
/// </summary>
internal sealed class ZoneDraw(Visit visit)
{
    // A pump that is a little weak can still hold the pressure at this share of what it should give.
    private const double FullShare = 0.95;
    private const double OpeningS = 40;
    private const double ClosingS = 20;

    private readonly Dictionary<int, int> _sharesPermille = [];
    private double _m3PerS = double.NaN;

    /// <summary>Has the zone draw that share of one pump's flow, beside what it draws for the others.</summary>
    public void For(int pump, int sharePermille)
    {
        _sharesPermille[pump] = sharePermille;
        double openM3PerS =
            visit.Known.Site.Hydraulics!.Solve([.. _sharesPermille.Keys]).StationFlowM3PerS(visit.Design.Name);
        Draw(FullShare * openM3PerS * _sharesPermille.Values.Average() / 1000);
    }

    public void Shut()
    {
        _sharesPermille.Clear();
        Draw(0);
    }

    public void HandBack()
    {
        Ask(visit.Design.Zone!.MeanM3PerS, 0, new(
            "Shut the hydrant. Open the zone to its consumers slowly, once the station is back in service.",
            "Fermez la bouche. Rouvrez lentement la zone aux abonnés, une fois la station remise en service."));
        _m3PerS = double.NaN;
    }

    private void Draw(double m3PerS)
    {
        if (m3PerS == _m3PerS)
        {
            return;
        }

        Ask(m3PerS, m3PerS > 0 ? OpeningS : ClosingS, m3PerS > 0
            ? Say($"Bring the draw at a hydrant to about {m3PerS * 1000:0.#} l/s, evenly over {OpeningS} s.",
                $"Amenez le débit d’une bouche à environ {m3PerS * 1000:0.#} l/s, régulièrement sur {OpeningS} s.")
            : Say($"Let the zone draw nothing: shut off its consumers, and shut the hydrant over {ClosingS} s.",
                $"La zone ne doit rien tirer : isolez ses abonnés, et fermez la bouche en {ClosingS} s."));
        _m3PerS = m3PerS;
    }

    private void Ask(double m3PerS, double overS, Phrase text)
    {
        if (!visit.Ask(new(Topic.Draw, Expected.Done, text) { Value = m3PerS, OverS = overS }).IsYes)
        {
            _m3PerS = double.NaN;
            throw new TestFailedException(
                new("The zone's draw could not be set.", "Le débit de la zone n’a pas pu être réglé."), Nothing);
        }
    }
}
