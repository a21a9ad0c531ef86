using System.Collections.Concurrent;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace PumpController.Server.Tests;

/// <summary>One Chromium for the class. Any script error, and any request that leaves the host, fails the test.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _chromium;

    public ConcurrentQueue<string> Complaints { get; } = [];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task<IPage> OpenAsync(Uri url, int width = 1400, string locale = "en-GB", bool touch = false)
    {
        string program = Needs.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] });
        SetDefaultExpectTimeout(120_000);
        IPage page = await _chromium.NewPageAsync(new()
        {
            ViewportSize = new() { Width = width, Height = 900 },
            Locale = locale,
            HasTouch = touch,
            ReducedMotion = ReducedMotion.Reduce,
        });
        page.SetDefaultTimeout(120_000);
        page.PageError += (_, error) => Complaints.Enqueue(error);
        page.Request += (_, request) => Complain(!request.Url.StartsWith(url.GetLeftPart(UriPartial.Authority), StringComparison.Ordinal), request.Url);
        page.Console += (_, message) =>
            Complain(message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal), message.Text);
        await page.GotoAsync(url.ToString());
        return page;
    }

    public async Task DisposeAsync()
    {
        await (_chromium?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    private void Complain(bool wrong, string what)
    {
        if (wrong)
        {
            Complaints.Enqueue(what);
        }
    }
}
