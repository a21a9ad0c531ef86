using PumpController.Bench;
using PumpController.Bench.Documents;
using PumpController.Drivers;
using PumpController.Drivers.I2c;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

/// <summary>Stuck buses, collections, and what the board measures of itself.</summary>
public sealed class CycleTests
{
    // hardware/spice/watchdog.cir, with the timer at the low end of its tolerance.
    private const int SoonestResetMs = 2530;
    private const int ValveRelays = PumpRelay.ValveOpen | PumpRelay.ValveClose;

    private static readonly Lazy<StationPlan> Floated = new(() => Plans.Of(StationGenerator.Yaml(seed: 3, duty: 1, vessel: false)));

    [Fact]
    public void A_stuck_loop_bus_ends_in_an_orderly_stop_with_its_alarm_and_the_station_comes_back_with_the_bus()
    {
        Cabinet cabinet = Pumping();
        Expander card = cabinet.PumpCards[cabinet.Delivering];
        cabinet.LoopWires.Timeouts = 1000;

        cabinet.Until(() => (card.Relays & PumpRelay.Run) == 0);

        Assert.Equal(PumpContact.ValveShut, card.Contacts & PumpContact.ValveShut);
        Assert.Equal(998, cabinet.LoopWires.Timeouts);
        Assert.True(Has(cabinet, Reason.LoopBusStuck));

        cabinet.Run(10.0 * I2cBus.RetryMs / 1000);
        Assert.InRange(998 - cabinet.LoopWires.Timeouts, 9, 11);
        Assert.True(Has(cabinet, Reason.LoopBusStuck));
        Assert.InRange(cabinet.Processor.LongestFeedGapMs, 1000, 1200);

        cabinet.LoopWires.Timeouts = 0;
        cabinet.Until(() => cabinet.Delivering >= 0);
        Assert.False(Has(cabinet, Reason.LoopBusStuck));
    }

    [Fact]
    public void A_station_that_could_pump_on_its_floats_stops_in_order_too_and_keeps_a_remote_stop()
    {
        var cabinet = new Cabinet(Floated.Value);
        cabinet.Until(() => cabinet.Delivering >= 0).Run(10);
        (Expander card, int other) = (cabinet.PumpCards[cabinet.Delivering], 1 - cabinet.Delivering);
        Assert.Equal(Reason.None, cabinet.Runtime.Station.Execute(CommandKind.Stop, other, 0));
        cabinet.LoopWires.Timeouts = int.MaxValue;

        cabinet.Until(() => (card.Relays & PumpRelay.Run) == 0);
        Assert.Equal(PumpContact.ValveShut, card.Contacts & PumpContact.ValveShut);

        cabinet.LoopWires.Timeouts = 0;
        cabinet.Until(() => cabinet.Delivering >= 0);
        Assert.Equal(PumpMode.RemoteStop, cabinet.Status.Pumps[other].Mode);
    }

    [Fact]
    public void A_stuck_card_bus_drops_the_cards_relays_without_a_reset()
    {
        Cabinet cabinet = Pumping();
        cabinet.CardWires.Timeouts = int.MaxValue;

        cabinet.Run(2.5);
        Assert.All(cabinet.PumpCards, card => Assert.Equal(0, card.Relays));

        cabinet.Run(100);
        Assert.True(Has(cabinet, Reason.CardBusStuck));
        Assert.InRange(cabinet.Processor.LongestFeedGapMs, 2000, SoonestResetMs - 300);

        cabinet.CardWires.Timeouts = 0;
        cabinet.Run(60);
        Assert.False(Has(cabinet, Reason.CardBusStuck));
        Assert.Equal(Reason.None, cabinet.Runtime.Station.Execute(CommandKind.Reset, -1, 0));
        cabinet.Until(() => cabinet.Delivering >= 0);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void One_time_out_stops_no_pump_and_shows_in_the_boards_figures(int ofCards, int ofLoops)
    {
        Cabinet cabinet = Pumping();
        int pump = cabinet.Delivering;
        Assert.Equal((0, 100, 100, 3_000_000), Figures(cabinet.Status));

        (cabinet.CardWires.Timeouts, cabinet.LoopWires.Timeouts) = (ofCards, ofLoops);
        StationStatus status = cabinet.Run(20).Status;

        Assert.Equal((pump, 0), (cabinet.Delivering, status.Faults));
        Assert.Equal((1000, cabinet.Processor.LongestFeedGapMs), (status.LongestScanMs, (long)status.LongestFeedGapMs));
        Assert.InRange(status.OldestSampleMs, 1000, 1200);
    }

    [Fact]
    public void A_stall_at_rest_counts_only_until_the_pumps_have_run()
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira).Run(1);
        cabinet.Processor.NowMs += 700;
        Assert.Equal(800, cabinet.Run(1).Status.LongestFeedGapMs);

        cabinet.Until(() => cabinet.Delivering >= 0).Runtime.Station.Execute(CommandKind.Stop, -1, 0);
        cabinet.Until(() => cabinet.Status.Pumps.All(pump => pump.Step == PumpStep.Stopped)).Run(1);
        cabinet.Processor.NowMs += 700;

        Assert.Equal(100, cabinet.Run(1).Status.LongestFeedGapMs);
    }

    [Fact]
    public void Garbage_is_collected_often_and_never_in_a_valves_pulse()
    {
        var cabinet = new Cabinet(Floated.Value);
        bool Moving() => cabinet.PumpCards.Any(card => (card.Relays & ValveRelays) != 0);
        (int movingScans, int scans, int pulses) = (0, 0, 0);
        cabinet.Processor.Collecting = () =>
        {
            Assert.True(!Moving() || movingScans >= ScanCycle.LongestPulseScans);
            scans = 0;
        };

        cabinet.Until(() =>
        {
            movingScans = Moving() ? movingScans + 1 : 0;
            pulses += movingScans == 1 ? 1 : 0;
            Assert.InRange(scans++, 0, ScanCycle.CollectAfterScans + ScanCycle.LongestPulseScans);
            return cabinet.Delivering >= 0;
        });

        Assert.True(pulses > 10);
    }

    [Fact]
    public void Only_the_pins_that_have_a_contact_stay_inputs_even_on_a_card_that_comes_late()
    {
        var cabinet = new Cabinet(Plans.Bouira);
        cabinet.Run(1).PumpCards[1].Present = false;
        cabinet.Run(1).PumpCards[1].Reset();
        cabinet.PumpCards[1].Present = true;

        cabinet.Run(1);

        Assert.Equal(Wiring.StationContacts.Sum(wire => 1 << wire.Pin), cabinet.StationCard.Inputs);
        Assert.All(cabinet.PumpCards.Take(2), card => Assert.Equal(0b11_1111, card.Inputs));
    }

    private static (int, int, int, int) Figures(StationStatus status) =>
        (status.LongestScanMs, status.LongestFeedGapMs, status.OldestSampleMs, status.FreeHeapBytes);

    private static bool Has(Cabinet cabinet, Reason alarm) => (cabinet.Status.Faults & Faults.Bit(alarm)) != 0;

    private static Cabinet Pumping()
    {
        var cabinet = new Cabinet(Plans.Bouira);
        return cabinet.Until(() => cabinet.Delivering >= 0).Run(10);
    }
}
