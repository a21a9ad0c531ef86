using PumpController.Design.Networks;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>The whole study of a system, from demand to protection. It sizes what is left out, and ends in a list of checks.</summary>
public static class DesignStudy
{
    // Its work grows as the square of their number.
    private const int MostMains = 2000;

    /// <summary>Runs every chapter that the system gives the data for. An unsafe design is a failed check, not an exception.</summary>
    /// <param name="progress">Told the fraction done, now and then.</param>
    /// <exception cref="DesignException">Something is left out, and nothing says what it must carry.</exception>
    public static StudyResult Run(WaterSystem system, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        Require.That(system.Mains.Count <= MostMains,
            $"the study takes {MostMains} mains at most: put a larger network in an EPANET file, and name that as the network");
        (WaterSystem given, system) = (system, NetworkEquivalent.Applied(system));
        var sheet = new Sheet(system, cancellation);
        var plan = new FlowPlan(system, new DemandChapter(sheet).Write());
        new GravityBores(sheet, plan).Write();
        new RisingBores(sheet, plan).Write();
        new BranchValves(sheet, plan).Write();
        VariantChapter.Write(sheet);
        new PumpChoice(sheet, plan).Write();
        sheet.System = Precharge.Applied(sheet.System);
        var running = new MainChapter(sheet, plan).Write();
        new StationChapter(sheet, plan, running).Write();
        new StorageChapter(sheet, plan, running).Write();
        NetworkChapter.Write(sheet, NetworkEquivalent.Restored(sheet.System, given));
        var envelopes = new SurgeChapter(sheet, plan, running, progress).Write();
        new ProfileChapter(sheet, plan, running, envelopes).Write();
        new WorksChapter(sheet, plan, running, envelopes).Write();
        new DrainageChapter(sheet).Write();
        return sheet.Result;
    }
}
