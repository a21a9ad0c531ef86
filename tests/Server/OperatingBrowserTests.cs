using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Demo;
using static Microsoft.Playwright.Assertions;

namespace PumpController.Server.Tests;

/// <summary>An engineer and an operator at the demo's pages, with the real firmware behind them.</summary>
public sealed class OperatingBrowserTests(Browser browser) : IClassFixture<Browser>
{
    private const string Station = "api/stations/booster";

    [SkippableFact]
    public async Task A_harmful_setting_is_sent_only_with_a_waiver_and_can_be_withdrawn_while_it_waits()
    {
        Needs.Program("chromium");
        await using DemoHost demo =
            await DemoHost.StartAsync(AdviceTests.Bouira, port: 0, speed: 1, _ => AdviceTests.Plan);
        IPage page = await browser.OpenAsync(new Uri(demo.Url, "#/settings/booster"));
        (ILocator start, ILocator stop) = (page.GetByLabel("Start level (m)", new() { Exact = true }),
            page.GetByLabel("Stop level (m)", new() { Exact = true }));
        await start.FillAsync("2.9");
        await Button(page, "Propose the changes").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert))
            .ToContainTextAsync("Start level is 2.9 m, and must be below 2.76 m");
        await Expect(start).ToHaveValueAsync("2.9");

        await Button(page, "Discard").ClickAsync();
        await stop.FillAsync("27,6");
        await Expect(page.Locator(".beyond").First).ToHaveTextAsync("at most 3 m (the depth of RM)");
        await Button(page, "Propose the changes").ClickAsync();
        ILocator version = page.Locator(".version").First;
        await Expect(version).ToContainTextAsync("fails a design check", new() { Timeout = 900_000 });
        await Expect(version.Locator("tbody tr")).ToHaveCountAsync(1);
        await Expect(Button(page, "Review and send")).ToHaveCountAsync(0);

        await Button(page, "Waive Stop level").ClickAsync();
        await page.GetByLabel("Why it may stand").FillAsync("The probe is being moved");
        await Button(page, "Waive").ClickAsync();
        await Button(page, "Review and send").ClickAsync();
        await page.APIRequest.PostAsync($"{demo.Url}{Station}/commands", new() { DataObject = new { kind = "start" } });
        await ConfirmAsync(page, "Send", "Accepted");
        await Expect(version).ToContainTextAsync("waits for the pumps to rest");
        await Button(page, "Withdraw").ClickAsync();
        await ConfirmAsync(page, "Withdraw", "Accepted");
        await Expect(version).Not.ToContainTextAsync("waits for the pumps to rest");

        await page.GotoAsync($"{demo.Url}#/audit");
        string[] told =
            ["refused.*Start level", "failed.*Stop level", "waived.*being moved", "sent.*2.76 m → 27.6 m", "withdrawn"];
        foreach (string row in told)
        {
            await Expect(page.Locator("tr", new() { HasTextRegex = new Regex($"settings.*{row}") }))
                .ToHaveCountAsync(1);
        }

        await page.CloseAsync();
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task The_overview_says_what_holds_the_station_and_what_a_reset_did()
    {
        Needs.Program("chromium");
        var file =
            SystemFile.Parse("system.yaml", AdviceTests.Bouira.Text.Replace("38 l/s}", "60 l/s, fire_reserve: 6 m3}"));

        // That inflow fills the tank while the pumps are held, and its alarm would take the banner.
        StationSettings settings = SettingsCodec.Decode(AdviceTests.Plan.Encoded)!;
        settings.SuctionAlarmMm = 0;
        StationPlan plan = AdviceTests.Plan with { Site = StationSite.Of(file, "booster"), Settings = settings };
        await using DemoHost demo = await DemoHost.StartAsync(file, port: 0, speed: 20, _ => plan);
        IPage page = await browser.OpenAsync(demo.Url);
        ILocator banner = page.Locator("main .banner");
        Task Work(string control, int value) =>
            page.APIRequest.PostAsync(
                $"{demo.Url}{Station}/simulation/panel", new() { DataObject = new { control, value } });
        await Expect(page.Locator(".steps [aria-current]")).ToHaveTextAsync("Run");

        await Button(page, "Block the strainer").ClickAsync();
        await Expect(banner).ToContainTextAsync("Waiting to try again after an NPSH stop");
        await Button(page, "Clean the strainer").ClickAsync();
        await Expect(banner).ToContainTextAsync(new Regex(@"At most \d+\smin more.*Reset ends the wait"));
        await CommandAsync(page, "Reset", "NPSH margin used up");

        await Work("P1_overload", 1);
        await Work("P2_overload", 1);
        await Expect(banner).ToContainTextAsync(new Regex("P1 · Motor overload.*P2 · Motor overload"));
        await Work("P1_overload", 0);
        await CommandAsync(page, "Stop", "Accepted");
        await CommandAsync(
            page, "Reset", "Reset in part.*Cleared:P1 · Motor overload.*Not cleared:P2 · Motor overload");
        await Work("P2_overload", 0);
        await CommandAsync(page, "Release fire reserve", "Accepted");
        await CommandAsync(page, "Reset", "Cleared:P2");

        // Alarms that have cleared still wait to be acknowledged, and give it no colour.
        await Expect(banner)
            .ToContainTextAsync(new Regex("^P1, P2 · Stopped by an operator.*The fire reserve is released"));
        await Expect(banner).ToHaveClassAsync("banner low");
        await CommandAsync(page, "Keep fire reserve", "Accepted");
        await Expect(page.Locator(".recent"))
            .ToContainTextAsync(new Regex("Keep the fire reserve.*Release the fire reserve"));
        await Expect(page.Locator("main")).ToContainTextAsync("fire reserve kept");
        await page.CloseAsync();

        await OnAPhoneAsync(demo);
        Assert.Empty(browser.Complaints);
    }

    private static async Task CommandAsync(IPage page, string command, string answer)
    {
        await Button(page, command).ClickAsync();
        await ConfirmAsync(page, "Send", answer);
    }

    private static async Task ConfirmAsync(IPage page, string verb, string answer)
    {
        ILocator dialog = page.GetByRole(AriaRole.Dialog);
        await dialog.GetByRole(AriaRole.Button, new() { Name = verb, Exact = true }).ClickAsync();
        await Expect(dialog.Locator(".banner")).ToContainTextAsync(new Regex(answer));
        await Button(page, "Close").ClickAsync();
    }

    private static ILocator Button(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private async Task OnAPhoneAsync(DemoHost demo)
    {
        IPage phone = await browser.OpenAsync(demo.Url, width: 390, touch: true);
        await Expect(phone.Locator(".mimic")).ToHaveCountAsync(2);
        Assert.True(await phone.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        await phone.GotoAsync($"{demo.Url}#/alarms/booster");
        ILocator acknowledge = Button(phone, "Acknowledge");
        await Expect(acknowledge.Nth(2)).ToBeVisibleAsync();
        int waiting = await acknowledge.CountAsync();
        await acknowledge.First.DblClickAsync(new() { Delay = 200 });
        await Expect(acknowledge.First).ToBeEnabledAsync();
        await Expect(acknowledge).ToHaveCountAsync(waiting - 1);
        await Button(phone, "Shelve").First.ClickAsync();
        await phone.GetByLabel("Reason").FillAsync("Fitter on the way");
        await Button(phone, "Confirm").ClickAsync();
        await Expect(phone.Locator("tr", new() { HasText = "Unshelve" })).ToContainTextAsync("Fitter on the way");

        await phone.GotoAsync($"{demo.Url}#/trends/booster");
        await Button(phone, "6 h").ClickAsync();
        await phone.ReloadAsync();
        await Expect(Button(phone, "6 h")).ToHaveAttributeAsync("aria-pressed", "true");
        await phone.Locator("#trend0 svg").TapAsync();
        await Expect(phone.Locator("#trend0 .legend .value")).ToHaveCountAsync(1);
        await phone.CloseAsync();
    }
}
