using PumpController.Control.Safety;
using PumpController.Protocol;

namespace PumpController.Firmware.Tests;

/// <summary>The guard, on every combination of its inputs, against its rules stated afresh.</summary>
public sealed class OutputGuardTests
{
    private const int Supply = StationContact.EmergencyStopHealthy | StationContact.PowerHealthy;
    private const int BothWays = PumpRelay.ValveOpen | PumpRelay.ValveClose;
    private const int Speed = 7000;

    /// <summary>What a pump has done before the scan under test.</summary>
    private enum Past
    {
        Rested,
        BeganUncleared,
        BeganCleared,
        Ran,
    }

    [Fact]
    public void Each_of_two_pumps_gets_exactly_what_the_rules_allow()
    {
        int combinations = 0;
        foreach (Past first in Enum.GetValues<Past>())
        {
            foreach (Past second in Enum.GetValues<Past>())
            {
                foreach (Clearance clearance in Clearances())
                {
                    for (int relays = 0; relays < 8; relays++, combinations++)
                    {
                        // No rule relates one pump's relays to another's, so the second takes the opposite ones.
                        AssertPumps([first, second], clearance, [relays, 7 - relays]);
                    }
                }
            }
        }

        Assert.Equal(16 * 64 * 256 * 8, combinations);
    }

    [Fact]
    public void The_station_gets_exactly_the_relays_that_the_rules_allow()
    {
        foreach (Clearance clearance in Clearances().Where(clearance => clearance.TrippedPumps == 0))
        {
            for (int proposed = 0; proposed < 64; proposed++)
            {
                var guard = new OutputGuard(0);
                bool emergency = (clearance.Contacts & StationContact.EmergencyStopHealthy) == 0;
                bool inletBothWays = Has(proposed, StationRelay.InletOpen) && Has(proposed, StationRelay.InletClose);
                int expected = proposed;
                expected &= clearance.Booted && !emergency && !clearance.LineMustOpen ? -1 : ~StationRelay.LineContactor;
                expected &= IsSupplied(clearance) && !inletBothWays ? -1 : ~(StationRelay.InletOpen | StationRelay.InletClose);

                int passed = guard.Pass(clearance, proposed, [], [], [], []);

                Assert.True((passed, guard.Acted) == (expected, expected != proposed), $"relays {proposed}");
            }
        }
    }

    [Fact]
    public void A_motor_that_was_withheld_or_stopped_needs_a_new_start()
    {
        foreach (Clearance interruption in new[] { Sound(starting: 1, trippedPumps: 1), Sound(starting: 0) })
        {
            var guard = new OutputGuard(1);
            Pass(guard, Sound(starting: 1), 0);
            Pass(guard, interruption, 0);

            Assert.Equal([0], Pass(guard, Sound(starting: interruption.StartingPumps), PumpRelay.Run));
        }

        var once = new OutputGuard(1);
        Assert.Equal([PumpRelay.Run], Pass(once, Sound(starting: 1), PumpRelay.Run));
        Pass(once, Sound(starting: 1), 0);
        Assert.Equal([0], Pass(once, Sound(starting: 1), PumpRelay.Run));
    }

    [Fact]
    public void A_speed_without_a_run_is_withheld()
    {
        var guard = new OutputGuard(1);
        int[] speeds = [-1];

        guard.Pass(Sound(starting: 0), 0, [0], [Speed], [0], speeds);

        Assert.Equal((0, true), (speeds[0], guard.Acted));
    }

    [Fact]
    public void It_says_that_it_acted_when_it_withholds_a_motor_and_the_line_together()
    {
        var guard = new OutputGuard(1);

        guard.Pass(new Clearance(), StationRelay.LineContactor, [PumpRelay.Run], [0], [0], [0]);

        Assert.True(guard.Acted);
    }

    [Fact]
    public void Each_of_six_pumps_can_be_started_in_turn_and_tripped_alone()
    {
        var guard = new OutputGuard(Limits.MaxPumps);
        int[] proposed = new int[Limits.MaxPumps];
        for (int pump = 0; pump < Limits.MaxPumps; pump++)
        {
            proposed[pump] = PumpRelay.Run;
            Assert.Equal(proposed, Pass(guard, Sound(starting: 1 << pump), proposed));
        }

        Assert.Equal([1, 1, 1, 1, 0, 1], Pass(guard, Sound(starting: 0, trippedPumps: 1 << 4), proposed));
    }

    private static void AssertPumps(Past[] past, Clearance clearance, int[] proposed)
    {
        OutputGuard guard = After(past);
        int[] proposedSpeeds = [.. proposed.Select(relays => Has(relays, PumpRelay.Run) ? Speed : 0)];
        (int[] relays, int[] speeds) = ([-1, -1], [-1, -1]);

        guard.Pass(clearance, 0, proposed, proposedSpeeds, relays, speeds);

        for (int pump = 0; pump < 2; pump++)
        {
            bool runs = Has(proposed[pump], PumpRelay.Run) && MayRun(pump, past, clearance);
            int valve = IsSupplied(clearance) && (proposed[pump] & BothWays) != BothWays ? proposed[pump] & BothWays : 0;
            if (relays[pump] != (valve | (runs ? PumpRelay.Run : 0)) || speeds[pump] != (runs ? Speed : 0))
            {
                Assert.Fail($"P{pump + 1}, after {string.Join(" and ", past)}, got {relays[pump]} for {proposed[pump]}");
            }
        }

        Assert.True(guard.Acted == (relays[0] != proposed[0] || relays[1] != proposed[1]));
    }

    private static bool MayRun(int pump, Past[] past, Clearance clearance)
    {
        bool Begins(int index) => Has(clearance.StartingPumps, 1 << index) && past[index] is (Past.Rested or Past.Ran);

        int other = 1 - pump;
        bool alone = !Has(clearance.MovingPumps, 1 << other) && !Begins(other);
        bool startsNow = Begins(pump) && Has(clearance.PermittedPumps, 1 << pump) && !clearance.LockedOut && alone;
        bool stillStarting = past[pump] == Past.BeganCleared && Has(clearance.StartingPumps, 1 << pump);
        bool tripped = clearance.Tripped || Has(clearance.TrippedPumps, 1 << pump);
        return IsSupplied(clearance) && !tripped && (past[pump] == Past.Ran || stillStarting || startsNow);
    }

    // Brings a guard of two pumps to that state, through its own inputs.
    private static OutputGuard After(Past[] past)
    {
        var guard = new OutputGuard(2);
        int[] relays = [0, 0];
        int starting = 0;
        foreach (int pump in new[] { 0, 1 }.Where(pump => past[pump] == Past.Ran))
        {
            relays[pump] = PumpRelay.Run;
            Pass(guard, Sound(starting: 1 << pump), relays);
            Pass(guard, Sound(starting: 0), relays);
        }

        foreach (int pump in new[] { 0, 1 }.Where(pump => past[pump] is Past.BeganCleared or Past.BeganUncleared))
        {
            starting |= 1 << pump;
            Clearance clearance = Sound(starting);
            (clearance.MovingPumps, clearance.LockedOut) = (1 << pump, past[pump] == Past.BeganUncleared);
            Pass(guard, clearance, relays);
        }

        return guard;
    }

    private static IEnumerable<Clearance> Clearances() =>
        from station in Enumerable.Range(0, 64)
        from pumps in Enumerable.Range(0, 256)
        select new Clearance
        {
            Contacts = station & Supply,
            Booted = Has(station, 4),
            Tripped = Has(station, 8),
            LineMustOpen = Has(station, 16),
            LockedOut = Has(station, 32),
            TrippedPumps = pumps & 3,
            PermittedPumps = pumps >> 2 & 3,
            StartingPumps = pumps >> 4 & 3,
            MovingPumps = pumps >> 6,
        };

    private static Clearance Sound(int starting, int trippedPumps = 0) => new()
    {
        Booted = true,
        Contacts = Supply,
        PermittedPumps = starting,
        StartingPumps = starting,
        MovingPumps = starting,
        TrippedPumps = trippedPumps,
    };

    private static int[] Pass(OutputGuard guard, Clearance clearance, params int[] proposed)
    {
        int[] relays = new int[proposed.Length];
        guard.Pass(clearance, 0, proposed, new int[proposed.Length], relays, new int[proposed.Length]);
        return relays;
    }

    private static bool IsSupplied(Clearance clearance) => clearance.Booted && clearance.Contacts == Supply;

    private static bool Has(int bits, int bit) => (bits & bit) != 0;
}
