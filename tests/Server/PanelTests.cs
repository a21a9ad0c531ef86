using PumpController.Bench;
using PumpController.Bench.Link;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Alarms;
using PumpController.Server.Api;
using PumpController.Server.Performance;

namespace PumpController.Server.Tests;

/// <summary>What the host makes of a station's spare points and meters.</summary>
public sealed class PanelTests
{
    [Fact]
    public void Contacts_and_metered_values_reach_the_host_by_name_and_go_stale_with_their_line()
    {
        StationSite site = StationSite.All(SystemFile.Read(Repository.PathTo("tests/Bench/Field/panel.yaml")))[0];
        var station = new SimulatedStation(site.AtLevels(null, 0.5), StationPlan.Derive(site).Settings);
        var link = new LoopbackLink(station.Board.Firmware);
        PanelPoints After(int seconds)
        {
            for (int i = 0; i < seconds; i++)
            {
                station.Run(1);
                link.Poll(1000);
            }

            return PanelPoints.Of(site.Control.Panel, link.Session.Status, Language.English)!;
        }

        station.Plant.Panel.Work(0, active: true);
        PanelPoints pumping = After(200);
        station.Plant.Panel.BusCut = true;

        Assert.Equal(["Intrusion", "Dosing", "Beacon"],
            pumping.Contacts.Concat(pumping.Relays).Where(point => point.Active).Select(point => point.Name));
        Assert.InRange(pumping.Values[0].Value!.Value * 930 / station.Plant.Pumps[0].Pump.ShaftPowerW, 0.97, 1.03);
        Assert.Equal(Quality.Held, After(7).Values[0].Quality);
        Assert.Equal((null, Quality.Bad),
            After(13).Values.Select(value => (value.Value, value.Quality)).Distinct().Single());
        Assert.Equal(["Contact alarm: Intrusion", "A device is silent or reports a fault: Meter"],
            PanelPoints.Causes(site.Control.Panel, link.Session.Status)
                .Select(pair => new Alarm("well", pair.Key) { Cause = pair.Value }.Phrase.English));
    }

    [Fact]
    public void Energy_is_a_meters_count_or_else_its_power_or_else_the_estimate()
    {
        var status = new StationStatus { PumpCount = 2 };
        var energy = new MeteredEnergy();
        double TakeWh(int pump, BusQuantity quantity, long value)
        {
            int at = BusValue.Of(pump, quantity);
            (status.Panel.Values[at], status.Panel.Qualities[at]) = (value, (int)Quality.Good);
            return energy.TakeJ(status, 3600, _ => 1000) / 3600;
        }

        Assert.Equal(2000, TakeWh(0, BusQuantity.Current, 5));
        Assert.Equal(1000 + 700, TakeWh(0, BusQuantity.Power, 700));
        Assert.Equal(1000 + 700, TakeWh(0, BusQuantity.Energy, 50_000));
        Assert.Equal(1000 + 720, TakeWh(0, BusQuantity.Energy, 50_720));
        Assert.Equal(1000 + 700, TakeWh(0, BusQuantity.Energy, 3));
        Assert.Equal(1900, TakeWh(-1, BusQuantity.Power, 1900));
    }
}
