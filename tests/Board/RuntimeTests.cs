using PumpController.Bench;
using PumpController.Control.Board;
using PumpController.Protocol;

namespace PumpController.Board.Tests;

public sealed class RuntimeTests
{
    private static BoardConfig Tls => new() { Station = "RA", Group = "pumps", Host = "pumpctl", BrokerAddress = "127.0.0.1", BrokerPort = 8883, Authority = "PEM" };

    [Fact]
    public void Outputs_are_off_at_boot_and_a_pump_then_starts_through_the_chips()
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira).Run(5);
        Assert.All(cabinet.PumpCards, card => Assert.Equal(0, card.Relays));

        cabinet.Until(() => cabinet.Delivering >= 0).Run(60);

        Assert.Equal(Reason.None, cabinet.Status.FirstCause);
        Assert.InRange(cabinet.Plant.FlowM3PerS, 0.04, 0.055);
        Assert.Equal(cabinet.Processor.NowMs / Limits.ScanMs, cabinet.Processor.Feeds);
    }

    [Fact]
    public void A_card_that_is_lost_with_a_relay_on_starves_the_watchdog_until_it_obeys_again()
    {
        Cabinet cabinet = Pumping(Plans.Bouira);
        Expander card = cabinet.PumpCards[cabinet.Delivering];
        int feeds = cabinet.Processor.Feeds;

        card.Present = false;
        cabinet.Run(2);
        Assert.Equal(feeds, cabinet.Processor.Feeds);

        card.Present = true;
        cabinet.Run(1);
        Assert.Equal(feeds + 10, cabinet.Processor.Feeds);
    }

    [Fact]
    public void A_card_that_is_missing_from_boot_costs_only_its_own_pump()
    {
        var cabinet = new Cabinet(Plans.Bouira);
        cabinet.PumpCards[0].Present = false;

        cabinet.Until(() => cabinet.Delivering >= 0);

        Assert.Equal(1, cabinet.Delivering);
        Assert.Equal(cabinet.Processor.NowMs / Limits.ScanMs, cabinet.Processor.Feeds);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Losing_the_stations_card_does_not_cancel_a_remote_stop(bool overAReset)
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira).Run(1);
        Assert.Equal(Reason.None, cabinet.Runtime.Station.Execute(CommandKind.Stop, -1, 0));
        cabinet = overAReset ? new Cabinet(Plans.Bouira, flash: cabinet.Run(1).Flash) : cabinet;

        cabinet.StationCard.Present = false;
        cabinet.Run(5).StationCard.Present = true;
        cabinet.Run(5);

        Assert.All(cabinet.Status.Pumps.Take(2), pump => Assert.Equal(PumpMode.RemoteStop, pump.Mode));
    }

    [Fact]
    public void One_lost_transfer_or_a_dip_in_a_cards_supply_stops_no_pump()
    {
        Cabinet cabinet = Pumping(Plans.Bouira);
        int pump = cabinet.Delivering;

        cabinet.PumpCards[pump].LoseAfter = cabinet.StationCard.LoseAfter = 0;
        cabinet.Run(1).PumpCards[pump].Reset();
        cabinet.Run(10);

        Assert.Equal((pump, Reason.None), (cabinet.Delivering, cabinet.Status.FirstCause));
    }

    [Fact]
    public void A_drive_follows_its_reference_and_stops_when_that_is_lost()
    {
        Cabinet cabinet = Pumping(Plans.Driven);
        int pump = cabinet.Delivering;
        Assert.Equal(cabinet.Status.Pumps[pump].SpeedPermille / 100.0, cabinet.Dacs[0].Volts[pump], 0.02);

        cabinet.Dacs[0].Present = false;
        cabinet.Run(5);

        Assert.Equal(Reason.MotorOverload, cabinet.Status.Pumps[pump].Reason);
        Assert.Equal(0, cabinet.PumpCards[pump].Relays & PumpRelay.Run);
    }

    [Fact]
    public void A_scan_keeps_its_period_and_counts_the_time_that_really_passed()
    {
        var cabinet = new Cabinet(Plans.Bouira);
        int SleepAt(long nowMs)
        {
            cabinet.Processor.NowMs = nowMs;
            return cabinet.Runtime.Scan();
        }

        Assert.Equal([100, 90, 100, 100, 100], new long[] { 0, 110, 200, 950, 1050 }.Select(SleepAt));
        Assert.Equal(1150, cabinet.Status.UptimeMs);
    }

    [Fact]
    public void An_old_board_reboots_only_at_rest_and_a_very_old_one_first_stops_in_order()
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira, nowMs: BoardRuntime.StopAfterMs - 400_000).Run(399);
        Assert.True(cabinet.Delivering >= 0 && !cabinet.Processor.Rebooted);

        cabinet.Until(() => cabinet.Status.Pumps.Any(pump => pump.Step == PumpStep.Closing)).Until(() => cabinet.Processor.Rebooted);

        Assert.All(cabinet.PumpCards, card => Assert.Equal(0, card.Relays));
        Assert.Equal(Reason.None, cabinet.Status.FirstCause);
        Assert.True(cabinet.Processor.NowMs < 497L * 86_400_000);
    }

    [Theory]
    [InlineData(-200_000, false)]
    [InlineData(0, true)]
    public void An_idle_board_reboots_once_it_is_old(long fromMs, bool reboots) =>
        Assert.Equal(reboots, Idle(new Cabinet(Plans.Bouira, nowMs: BoardRuntime.RebootAfterMs + fromMs)).Run(120).Processor.Rebooted);

    [Fact]
    public void A_handshake_yields_to_a_demand_for_water_but_not_to_one_that_cannot_be_met()
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira, Tls).Run(400);
        Assert.True(cabinet.Delivering >= 0);
        Assert.Empty(cabinet.AttemptsMs);

        cabinet.Plant.EmergencyStop = true;
        cabinet.Until(() => cabinet.AttemptsMs.Count > 0);

        Assert.All(cabinet.PumpCards, card => Assert.Equal(0, card.Relays));
    }

    [Fact]
    public void Handshakes_that_hang_back_off_across_resets_and_one_that_lasts_ends_the_wait()
    {
        var flash = MemoryFlash.With(Plans.Bouira.Encoded);
        long FirstAttemptMs(bool hangs)
        {
            Cabinet cabinet = Idle(new Cabinet(Plans.Bouira, Tls, flash));
            cabinet.Broker = () => hangs ? throw new TimeoutException() : true;
            Assert.Equal(hangs, Record.Exception(() => cabinet.Until(() => cabinet.IsConnected).Run(90)) is TimeoutException);
            return cabinet.AttemptsMs.Single();
        }

        // The link's own retries come up to a minute apart.
        Assert.InRange(FirstAttemptMs(hangs: true), 10_000, 40_000);
        Assert.InRange(FirstAttemptMs(hangs: true), 60_000, 120_000);
        Assert.InRange(FirstAttemptMs(hangs: true), 120_000, 180_000);
        Assert.InRange(FirstAttemptMs(hangs: false), 240_000, 300_000);
        Assert.InRange(FirstAttemptMs(hangs: false), 10_000, 40_000);
    }

    [Theory]
    [InlineData(false, true, true)]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    public void No_handshake_is_tried_without_network_date_or_flash(bool network, bool date, bool flash)
    {
        Cabinet cabinet = Idle(new Cabinet(Plans.Bouira, Tls));
        (cabinet.Processor.NetworkUp, cabinet.Flash.Broken) = (network, !flash);
        cabinet.Processor.SystemUtcMs *= date ? 1 : 0;

        Assert.Empty(cabinet.Run(200).AttemptsMs);
    }

    [Fact]
    public void A_plain_connection_is_tried_while_pumping_and_writes_no_record()
    {
        BoardConfig plain = Tls;
        plain.Authority = "";
        var cabinet = new Cabinet(Plans.Bouira, plain);
        long sinceMs = cabinet.Until(() => cabinet.Delivering >= 0).Processor.NowMs;

        Assert.Contains(cabinet.Run(61).AttemptsMs, atMs => atMs > sinceMs);
        Assert.Null(cabinet.Flash.Read(GuardedTransport.RecordName + ".a"));
    }

    private static Cabinet Idle(Cabinet cabinet)
    {
        cabinet.Plant.HeldFarLevelM = 0.9 * cabinet.Plant.Site.FarTank!.DepthM;
        cabinet.Plant.Advance(new());
        return cabinet;
    }

    private static Cabinet Pumping(StationPlan plan)
    {
        var cabinet = new Cabinet(plan);
        return cabinet.Until(() => cabinet.Delivering >= 0).Run(10);
    }
}
