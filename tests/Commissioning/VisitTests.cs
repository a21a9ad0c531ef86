using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Commissioning;

namespace PumpController.Commissioning.Tests;

public sealed class VisitTests
{
    private readonly Case _station = Case.Plain with { Truth = Case.Plain.Designed.Site };

    [Fact]
    public void A_valve_that_is_freed_after_it_failed_is_tested_again_without_the_steps_before_it()
    {
        Rehearsal rehearsal = _station.Rehearsal(Mishap.StuckValve);
        Logbook book = _station.Logbook();
        WorkUntil(rehearsal, book, "strokes");
        Finding watchdog = book.Findings.Single(finding => finding.Subject.English == "Watchdog");
        Assert.Equal([1], book.Unfit);

        rehearsal.Plant.Pumps[1].Valve!.Stuck = false;
        WorkUntil(rehearsal, book, "rotation 2");

        Assert.Empty(book.Unfit);
        Assert.DoesNotContain(book.Findings, finding => finding.Verdict == Verdict.Fail);
        Assert.Same(watchdog, book.Findings.Single(finding => finding.Subject.English == "Watchdog"));
    }

    [Fact]
    public void The_station_stays_in_its_mode_through_a_calculation_of_twenty_minutes()
    {
        Rehearsal rehearsal = _station.Rehearsal();
        var clock = new HandTimers(rehearsal.Link.Time);
        using var wire = new StationWire(rehearsal.Link.Session, clock, rehearsal.Run) { RealTime = true };
        new Visit(_station.Designed, wire, rehearsal.Technician, _station.Logbook(), () => { }).Enter(60);

        bool stayed = wire.Calculate(() =>
        {
            for (int i = 0; i < 240; i++)
            {
                rehearsal.Run(5);
                clock.Fire();
            }

            return rehearsal.Link.Session.Status.Commissioning;
        });

        Assert.True(stayed);
        Assert.Equal(Reason.None, wire.Send(CommandKind.KeepCommissioning));
    }

    [Fact]
    public void A_long_test_is_not_cut_short_by_the_end_of_a_mode_that_began_hours_before()
    {
        Rehearsal rehearsal = _station.Rehearsal();
        using var wire = new StationWire(rehearsal.Link.Session, rehearsal.Link.Time, rehearsal.Run);
        var visit = new Visit(_station.Designed, wire, rehearsal.Technician, _station.Logbook(), () => { });
        visit.Enter(60);
        wire.Pass(2.1 * 3600);

        visit.Once("next", Phrases.Nothing, () => wire.Pass(5));

        Assert.Equal([1, 0, 1], wire.Events.Where(entry => entry.Kind == EventKind.CommissioningChanged).Select(entry => entry.Value).TakeLast(3));
    }

    [Fact]
    public void An_as_built_file_in_another_folder_still_finds_the_designs_tables()
    {
        using var folder = new ScratchFolder();
        folder.Write("profile.csv", "chainage,level\n0 m,562 m\n3400 m,636 m\n");
        string design = File.ReadAllText(Repository.Example("bouira-ra"));
        SystemFile file = SystemFile.Read(folder.Write("ra.yaml", design[..design.IndexOf("profile:", StringComparison.Ordinal)] + "profile: profile.csv\n"));

        string path = new Papers(file, Directory.CreateDirectory(folder.PathTo("papers")).FullName, rehearsal: false).WriteAsBuilt(file);

        Assert.Equal(599, SystemFile.Read(path).System.Main("RA-RM").Profile.At(1700), 1e-6);
    }

    private void WorkUntil(Rehearsal rehearsal, Logbook book, string test)
    {
        using var interruption = new CancellationTokenSource();
        void Watch() => (book.Done.Contains(test) ? interruption : null)?.Cancel();
        rehearsal.Stepped += Watch;
        Assert.ThrowsAny<OperationCanceledException>(() => rehearsal.Commission(_station.File, book, Case.Quick, interruption.Token));
        rehearsal.Stepped -= Watch;
    }

    /// <summary>The rehearsal's clock, with a timer that fires when it is told to.</summary>
    private sealed class HandTimers(TimeProvider simulated) : TimeProvider
    {
        public Action Fire { get; private set; } = () => { };

        public override long TimestampFrequency => simulated.TimestampFrequency;

        public override long GetTimestamp() => simulated.GetTimestamp();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Fire = () => callback(state);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }
}
