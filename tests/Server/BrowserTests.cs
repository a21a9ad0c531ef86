using Microsoft.Playwright;
using PumpController.Protocol;
using PumpController.Server.Access;
using PumpController.Server.Demo;
using static Microsoft.Playwright.Assertions;

namespace PumpController.Server.Tests;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    private const string Awkward = "<i>محطة & é";

    [SkippableFact]
    public async Task An_operator_logs_in_commands_acknowledges_and_zooms_where_a_viewer_can_only_look()
    {
        Needs.Program("chromium");
        using var host = new TestHost { SystemText = Deployment.FleetText(1).Replace("S0", $"'{Awkward}'") };
        await host.InitializeAsync();
        try
        {
            host.Host.Core.Accounts.AddUser("looker", Role.Viewer, TestHost.Password);
            host.Host.Core.Accounts.AddUser("doer", Role.Operator, TestHost.Password);
            host.Station.Change(status => (status.Faults, status.FirstCause) = (Faults.Bit(Reason.Burst), Reason.Burst));
            host.Station.Change(status => status.Values[Channel.MainHead] = 657_400);
            IPage page = await browser.OpenAsync(host.Host.Url);
            await LogInAsync(page, "looker", "not the password");
            await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The name or the password is wrong");

            await LogInAsync(page, "looker", TestHost.Password);
            await Link(page, Awkward).ClickAsync();
            await Expect(page.Locator(".why").First).ToContainTextAsync("Main burst");
            await Expect(page.Locator("main button, h1 i")).ToHaveCountAsync(0);
            await Expect(Link(page, "Audit")).ToHaveCountAsync(0);
            await Button(page, "Log out").ClickAsync();

            await LogInAsync(page, "doer", TestHost.Password);
            await CommandAsync(page, host);
            await AcknowledgeAsync(page);
            await ZoomAndExportAsync(page);

            await Link(page, "Overview").ClickAsync();
            host.Disconnect();
            await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Offline");
            await Expect(page.Locator(".tile .value").First).ToHaveCSSAsync("text-decoration-line", "line-through");
            await Expect(Button(page, "Stop P2")).ToBeDisabledAsync();
            await page.CloseAsync();
            Assert.Empty(browser.Complaints);
        }
        finally
        {
            await host.DisposeAsync();
        }
    }

    [SkippableFact]
    public async Task The_demo_starts_a_pump_and_names_NPSH_when_the_inflow_is_cut_and_every_page_fits_a_phone()
    {
        Needs.Program("chromium");
        await using DemoHost demo = await DemoHost.StartAsync(port: 0, speed: 10, _ => AdviceTests.Plan);
        IPage page = await browser.OpenAsync(demo.Url);
        await Expect(page.Locator(".steps [aria-current]")).ToHaveTextAsync("Run");
        await Expect(page.Locator("#trace path.line")).ToHaveAttributeAsync("d", new System.Text.RegularExpressions.Regex("L.*L"));

        await Button(page, "Cut the inflow").ClickAsync();
        await Expect(Button(page, "Restore the inflow")).ToBeVisibleAsync();
        await page.APIRequest.PostAsync($"{demo.Url}api/demo", new() { DataObject = new { speed = 1000, inflow_cut = true } });
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("First cause: NPSH margin used up");
        await Button(page, "× 1").ClickAsync();
        await page.CloseAsync();

        IPage phone = await browser.OpenAsync(demo.Url, width: 380, locale: "fr-FR");
        await Expect(phone.GetByRole(AriaRole.Alert)).ToContainTextAsync("Cause première : Marge de NPSH épuisée");
        string[] tabs = ["station", "trends", "performance", "trips", "alarms", "journal", "settings", "commissioning"];
        foreach (string path in tabs.Select(tab => $"{tab}/booster").Prepend("fleet").Append("audit"))
        {
            await phone.GotoAsync($"{demo.Url}#/{path}");
            await Expect(phone.Locator("a[aria-current]")).ToHaveAttributeAsync("href", $"#/{path}");
            await Expect(phone.Locator("main .panel").First).ToBeVisibleAsync();
            await Expect(phone.Locator("main > .stale")).ToHaveCountAsync(0);
            Assert.True(await phone.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), path);
        }

        await phone.CloseAsync();
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task In_the_demo_a_person_commissions_at_the_simulated_panel_and_can_hand_a_question_over()
    {
        Needs.Program("chromium");
        await using DemoHost demo =
            await DemoHost.StartAsync(AdviceTests.Bouira, port: 0, speed: 60, _ => AdviceTests.Plan);
        IPage page = await browser.OpenAsync(demo.Url);
        await Expect(page.Locator(".steps [aria-current]")).ToHaveTextAsync("Run");
        await Link(page, "Commissioning").ClickAsync();
        await Button(page, "Begin or resume").ClickAsync();
        await Button(page, "Begin").ClickAsync();
        (string Asked, string Position)[] steps =
            [("Turn the panel's key", "Commissioning"), ("Turn the selector to Local", "Local"),
                ("Turn the selector to Remote", "Remote")];
        foreach ((string asked, string position) in steps)
        {
            await Expect(page.Locator("form h3")).ToContainTextAsync(asked);
            await Button(page, position).ClickAsync();
            await Expect(Button(page, position)).ToHaveAttributeAsync("aria-pressed", "true");
            await Button(page, "Done").ClickAsync();
        }

        await Expect(page.Locator("tr", new() { HasText = "Local/Remote selector" })).ToContainTextAsync("pass");
        await Expect(page.Locator("form h3")).ToContainTextAsync("Take a fuse out");
        await Button(page, "Do this one for me").ClickAsync();
        await Expect(page.Locator("form h3")).ToContainTextAsync("Put the fuse back");
        await Expect(Button(page, "Restore the power")).ToBeVisibleAsync();

        // The fuse is said to be back and is not. That failure unfolds its step, though the reader has folded it.
        await page.Locator("summary", new() { HasText = "under way" }).ClickAsync();
        await Button(page, "Done").ClickAsync();
        await Expect(page.Locator("td .badge.high")).ToBeVisibleAsync();
        await page.CloseAsync();
        Assert.Empty(browser.Complaints);
    }

    private static async Task CommandAsync(IPage page, TestHost host)
    {
        await Button(page, "Stop P2").ClickAsync();
        await Button(page, "Cancel").ClickAsync();
        host.Station.Answer = Reason.LocalControl;
        await Button(page, "Start P1").ClickAsync();
        await Button(page, "Send").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Refused: The panel is at Local");
        await Button(page, "Close").ClickAsync();
        Assert.Equal(["Start 0 0"], host.Station.Asked);
    }

    private static async Task AcknowledgeAsync(IPage page)
    {
        await page.Locator(".tabs a", new() { HasText = "Alarms" }).ClickAsync();
        ILocator alarm = page.Locator("tbody tr").First;
        await Expect(alarm).ToContainTextAsync("Main burst first cause");
        await Button(page, "Acknowledge").ClickAsync();
        await Expect(alarm).ToContainTextAsync("Acknowledged");
        await Expect(Button(page, "Out of service")).ToHaveCountAsync(0);
        await Button(page, "Shelve").ClickAsync();
        await Button(page, "Confirm").ClickAsync();
        await Expect(Button(page, "Unshelve")).ToBeVisibleAsync();
    }

    private static async Task ZoomAndExportAsync(IPage page)
    {
        await Link(page, "Trends").ClickAsync();
        await Expect(Button(page, "10 min")).ToHaveAttributeAsync("aria-pressed", "true");
        LocatorBoundingBoxResult box = (await page.Locator("#trend0 svg").BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(box.X + box.Width / 2, box.Y + 50);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + box.Width - 2, box.Y + 50);
        await page.Mouse.UpAsync();
        await Expect(Button(page, "10 min")).ToHaveAttributeAsync("aria-pressed", "false");

        IDownload download = await page.RunAndWaitForDownloadAsync(() => Link(page, "Export CSV").ClickAsync());
        string[] rows = await File.ReadAllLinesAsync(await download.PathAsync());
        Assert.Contains(rows, row => row.Contains(",657.4,657.4,657.4,", StringComparison.Ordinal));
        Assert.InRange(rows.Length, 2500, 3300);
    }

    private static async Task LogInAsync(IPage page, string name, string password)
    {
        await page.GetByLabel("Name", new() { Exact = true }).FillAsync(name);
        await page.GetByLabel("Password", new() { Exact = true }).FillAsync(password);
        await Button(page, "Log in").ClickAsync();
    }

    private static ILocator Button(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private static ILocator Link(IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });
}
