using PumpController.Bench;
using PumpController.Bench.Documents;
using PumpController.Bench.Wording;
using PumpController.Drivers.Display;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Simulation;

namespace PumpController.Board.Tests;

/// <summary>The panel card and the display, through the board's own drivers.</summary>
public sealed class PanelTests
{
    [Fact]
    public void A_board_with_no_panel_in_its_settings_leaves_the_new_pins_and_chips_alone()
    {
        Cabinet cabinet = new Cabinet(Plans.Bouira).Run(5);

        Assert.Equal((0xFFFF, 0x3F, "|||"),
            (cabinet.ExtraCard.Inputs, cabinet.PumpCards[0].Inputs, cabinet.Screen.Text));
    }

    [Fact]
    public void Each_spare_contact_and_relay_is_on_the_terminal_that_the_list_says()
    {
        Cabinet cabinet = Pumping();
        Assert.Equal(1 << Wiring.PanelRelays[0].Pin, cabinet.ExtraCard.Relays << 8);

        Assert.All(SpareContact.In(Plans.WithPanel.Settings), contact =>
        {
            cabinet.Plant.Panel.Worked = 1 << contact.Point;
            Assert.Equal(1 << contact.Point, cabinet.Run(6).Status.Panel.ActiveContacts);
        });
        Assert.Equal(1 << Wiring.PanelRelays[1].Pin, cabinet.ExtraCard.Relays << 8);
    }

    [Fact]
    public void A_lost_panel_card_is_alarmed_reads_as_broken_wires_and_does_not_starve_the_watchdog()
    {
        Cabinet cabinet = Pumping();
        cabinet.ExtraCard.Present = false;

        StationStatus status = cabinet.Run(4).Status;

        Assert.Equal(Reason.ContactTrip, status.FirstCause);
        Assert.NotEqual(0, status.Faults & Faults.Bit(Reason.DeviceAlarm));
        Assert.InRange(status.LongestFeedGapMs, 1, BoardLimits.FeedGapMs);
    }

    [Theory]
    [InlineData(0, "FIRST CAUSE")]
    [InlineData(1, "CAUSE PREMIERE")]
    public void The_first_cause_and_what_to_do_are_shown_in_the_hosts_own_words(int language, string title)
    {
        Cabinet cabinet = Pumping(language, 0, 0, 0);
        cabinet.Plant.Pumps[0].OverloadTripped = true;
        (Phrase words, Language tongue) =
            (Words.Of(Reason.MotorOverload), language == 0 ? Language.English : Language.French);
        cabinet.Run(3);

        IEnumerable<string> pages = Pages(cabinet).TakeWhile(page => page.StartsWith(title, StringComparison.Ordinal));

        string Squeezed(string text) => text.Replace(" ", "").Replace("|", "").Replace('’', '\'').Replace("\u00A0", "");
        Assert.StartsWith(Squeezed($"P1{words.Text(tongue)}{words.Action(tongue)}"),
            Squeezed(string.Concat(pages.Select(page => page[page.IndexOf('|')..]))));
    }

    [Theory]
    [InlineData(0, 1, 0, 0)]
    [InlineData(0, 2, 2, 1)]
    [InlineData(1, 0, 1, 0)]
    public void Live_values_are_in_the_units_asked_for(int language, int flow, int pressure, int level)
    {
        Cabinet cabinet = Pumping(language, flow, pressure, level).Run(120);
        bool IsFirstPage() =>
            cabinet.Screen.Text.StartsWith(language == 0 ? "NO FAULT" : "AUCUN", StringComparison.Ordinal);
        cabinet.Until(() => !IsFirstPage()).Until(IsFirstPage).Run(2);
        Plant plant = cabinet.Plant;

        double[] shown = [.. cabinet.Screen.Text.Split('|')[1..].Select(row =>
            double.Parse(row.Split(' ')[^2], (language == 0 ? Language.English : Language.French).Numbers))];

        double[] truth =
        [
            plant.Tank.LevelM / (level == 0 ? 1 : 0.3048),
            (plant.HeadM - 99) * (pressure == 0 ? 0.0980665 : pressure == 1 ? 1 : 1.42233),
            plant.FlowM3PerS * (flow == 0 ? 1000 : flow == 1 ? 3600 : 15_850.3),
        ];
        Assert.All(truth.Zip(shown), pair => Assert.InRange(pair.Second / pair.First, 0.98, 1.02));
    }

    [Fact]
    public void The_button_leads_to_a_pumps_wait_its_counters_the_link_and_the_last_events()
    {
        Cabinet cabinet = Pumping();
        cabinet.Plant.Panel.Worked = 1 << 2;
        cabinet.Until(() => cabinet.Status.Pumps[0].Step == PumpStep.Stopped);
        Assert.Contains("|Flood|", string.Concat(Pages(cabinet).Take(12)));
        cabinet.Plant.Panel.Worked = 0;
        cabinet.Until(() => cabinet.Status.Pumps[0].Reason is Reason.MinimumRest or Reason.SurgeLockout);

        string pages = string.Join('\n', Pages(cabinet).Take(14));

        Assert.Matches(@"P1 Auto +1/\d\|Stopped\|Waits( up to)? \d+ (s|min)", pages);
        Assert.Contains("Starts 1", pages);
        Assert.Contains("LINK|No host is set up|Panel at Remote", pages);
        Assert.Matches(@"EVENTS +\d/\d\|-\d+ s\|Contact normal\|Flood", pages);
    }

    [Fact]
    public void A_display_that_works_or_is_missing_changes_no_output_and_the_time_of_no_scan()
    {
        List<(long, int)> Story(bool present)
        {
            var cabinet = new Cabinet(Plans.WithPanel) { Screen = { Present = present } };
            List<(long, int)> scans = [];
            cabinet.Until(() =>
            {
                scans.Add((cabinet.Processor.NowMs, cabinet.PumpCards[0].Relays));
                return scans.Count == 3000;
            });
            return scans;
        }

        List<(long, int Relays)> shown = Story(present: true);

        Assert.Equal(Story(present: false), shown);
        Assert.Contains(shown, scan => scan.Relays != 0);
    }

    [Fact]
    public void A_display_that_hangs_its_bus_is_given_up_and_the_pump_stays_protected()
    {
        Cabinet cabinet = Pumping();
        cabinet.Screen.Wires!.Timeouts = 100;

        StationStatus status = cabinet.Run(120).Status;
        cabinet.Plant.Pumps[0].OverloadTripped = true;

        Assert.Equal((PumpStep.Running, 0L, 98), (status.Pumps[0].Step, status.Faults, cabinet.Screen.Wires.Timeouts));
        Assert.InRange(status.LongestFeedGapMs, 1000, 1200);
        Assert.Equal(0, cabinet.Run(0.4).PumpCards[0].Relays);
    }

    [Fact]
    public void A_display_that_has_lost_its_setup_comes_back_by_itself()
    {
        Cabinet cabinet = Pumping();
        cabinet.Screen.Blank();

        Assert.Matches("[A-Z]", cabinet.Run(63).Screen.Text);
    }

    [Fact]
    public void Every_word_can_be_shown_and_a_damaged_file_of_them_leaves_the_numbers()
    {
        byte[] file = [.. DisplayWords.File];
        Assert.DoesNotContain((byte)'?', file[WordBook.LinesAt..^4]);
        file[^9] ^= 1;
        var sheet = new Sheet(new WordBook(file));

        sheet.Begin(0, 0);
        sheet.Paragraph(Reason.Burst);

        Assert.Equal("#8", DisplayText.Read(sheet.Cells).Trim());
    }

    private static Cabinet Pumping(params int[] display)
    {
        StationSettings settings = SettingsCodec.Decode(Plans.WithPanel.Encoded)!;
        settings.Display = display.Length > 0 ? display : settings.Display;
        var cabinet = new Cabinet(Plans.WithPanel with { Settings = settings });
        return cabinet.Until(() => cabinet.Delivering == 0).Run(1);
    }

    private static IEnumerable<string> Pages(Cabinet cabinet)
    {
        while (true)
        {
            yield return cabinet.Screen.Text;
            cabinet.Plant.Panel.ButtonScans = 2;
            cabinet.Run(0.9);
        }
    }
}
