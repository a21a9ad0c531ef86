using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using PumpController.Protocol;
using PumpController.Server.Access;

namespace PumpController.Server.Tests;

public sealed partial class AccessTests(TestHost host) : IClassFixture<TestHost>
{
    private const string Commands = "api/stations/S0/commands";

    [Fact]
    public async Task Every_endpoint_but_login_and_health_answers_401_to_a_stranger()
    {
        JsonElement paths = (await host.GetAsync("api/openapi.json")).GetProperty("paths");
        var requests = paths.EnumerateObject().Where(path => path.Name is not ("/api/login" or "/health"))
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (Method: method.Name, Path: Parameter().Replace(path.Name, "1"))))
            .Concat([("get", "/metrics"), ("get", "/api/openapi.json")]).ToList();
        using HttpClient stranger = host.Client(), forger = host.Client();
        forger.DefaultRequestHeaders.Add("Authorization", "Bearer pct_0");

        Assert.True(requests.Count > 20);
        foreach ((string method, string path) in requests)
        {
            Assert.Equal(HttpStatusCode.Unauthorized,
                (await stranger.SendAsync(new(new HttpMethod(method), path) { Content = JsonContent.Create(new { }) })).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await forger.GetAsync("api/stations")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await stranger.GetAsync("health")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await stranger.SendAsync(new(HttpMethod.Head, "health"))).StatusCode);
    }

    [Fact]
    public async Task Each_role_is_held_to_its_rights()
    {
        using HttpClient viewer = host.Client(Role.Viewer), worker = host.Client(Role.Operator);
        Assert.Contains("pumpctl_stations_online 1", await viewer.GetStringAsync("metrics"));
        Assert.Equal(HttpStatusCode.Forbidden, (await worker.GetAsync("api/audit")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await host.PostAsync(Commands, new { kind = "stop" }, Role.Viewer)).Status);
        Assert.Equal(HttpStatusCode.Forbidden,
            (await host.PostAsync("api/alarms", new { station = "S1", name = "Silent", action = "acknowledge" }, Role.Viewer)).Status);
        Assert.Equal(HttpStatusCode.Forbidden,
            (await host.PostAsync("api/alarms", new { station = "S1", name = "Silent", action = "remove_from_service" }, Role.Operator)).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await host.PostAsync("api/stations/S0/settings", new { }, Role.Operator)).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await host.PostAsync("api/stations/S1/commands", new { kind = "test_run" }, Role.Operator)).Status);

        await host.Host.Core.Writer.FlushAsync();
        Assert.Equal(
            ["POST /api/stations/S1/commands", "POST /api/stations/S0/settings", "POST /api/alarms", "GET /api/audit"],
            host.Host.Core.Audit.Read(new(null, Clock.MaxUtcMs, 100)).Where(entry => entry is { Actor: "token operator", Action: "refused" })
                .Select(entry => entry.Subject));
    }

    [Fact]
    public async Task Every_failure_is_a_problem_document_that_says_what_to_do()
    {
        using HttpClient client = host.Client(Role.Engineer);
        async Task<string> Said(HttpResponseMessage response) =>
            $"{(int)response.StatusCode} {(await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail")}";

        Assert.StartsWith("405 This address does not take", await Said(await client.GetAsync(Commands)));
        Assert.StartsWith("415 Envoyez le corps", await Said(await client.PostAsync(Commands + "?lang=fr", new StringContent("kind=stop"))));
        Assert.StartsWith("400 The body is missing", await Said(await client.PostAsJsonAsync<object?>(Commands, null)));
        Assert.StartsWith("400 'before' is missing or unreadable", await Said(await client.GetAsync("api/events?before=yesterday")));
        Assert.StartsWith("400 'metrics' is missing", await Said(await client.GetAsync("api/stations/S0/trend")));
        Assert.StartsWith("400 The format must be", await Said(await client.GetAsync("api/events?format=xlsx")));
        Assert.StartsWith("404 There is no such", await Said(await client.GetAsync("api/stations/S9")));
    }

    [Fact]
    public async Task A_command_gets_the_stations_answer_and_is_recorded()
    {
        host.Station.Answer = Reason.LocalControl;
        (_, JsonElement answer) = await host.PostAsync(Commands + "?lang=fr", new { kind = "start", pump = "P2" }, Role.Operator);
        await host.Host.Core.Writer.FlushAsync();

        Assert.Equal("L’armoire est en mode Local", answer.GetProperty("reason").GetProperty("text").GetString());
        Assert.Equal("Start 1 0", host.Station.Asked[^1]);
        JsonElement stored = (await host.GetAsync("api/commands"))[0];
        Assert.Equal(("token operator", "LocalControl"),
            (stored.GetProperty("actor").GetString(), stored.GetProperty("answer").GetProperty("reason").GetProperty("code").GetString()));
        Assert.Equal(HttpStatusCode.Conflict, (await host.PostAsync("api/stations/S1/commands", new { kind = "stop" })).Status);
    }

    [Fact]
    public async Task A_request_that_could_be_misread_is_refused_and_sends_nothing()
    {
        int asked = host.Station.Asked.Count;
        foreach (object body in new object[]
        {
            new { kind = "start", pmup = "P1" },
            new { kind = "start", pump = "P0" },
            new { kind = 1 },
            new { kind = "start, stop" },
            new { },
        })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await host.PostAsync(Commands, body)).Status);
        }

        using HttpClient client = host.Client(Role.Engineer);
        foreach (string query in new[] { "events?limit=0", "events?before=x", "stations/S0/trend?metrics=x", "stations/S0/trend?metrics=Main/Head_mm&span=-5" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("api/" + query)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("api/events?station=S0' OR '1'='1")).StatusCode);
        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge, (await client.PostAsJsonAsync(Commands, new { kind = "stop", pump = new string('x', 70_000) })).StatusCode);
        Assert.Equal(asked, host.Station.Asked.Count);
    }

    [Fact]
    public async Task A_cookie_changes_nothing_without_its_token_or_from_another_site_and_dies_at_logout()
    {
        host.Host.Core.Accounts.AddUser("Night-Shift", Role.Operator, TestHost.Password);
        using HttpClient browser = host.Client(), copy = host.Client();
        using HttpResponseMessage login = await browser.PostAsJsonAsync("api/login", new { name = "night-shift", password = TestHost.Password });
        copy.DefaultRequestHeaders.Add("Cookie", login.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        Assert.Equal(HttpStatusCode.OK, (await copy.GetAsync("api/stations")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.PostAsJsonAsync(Commands, new { kind = "auto" })).StatusCode);

        JsonElement session = await browser.GetFromJsonAsync<JsonElement>("api/session");
        browser.DefaultRequestHeaders.Add(Security.CsrfHeader, session.GetProperty("csrf_token").GetString());
        browser.DefaultRequestHeaders.Add("Origin", "http://elsewhere.invalid");
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.PostAsJsonAsync(Commands, new { kind = "auto" })).StatusCode);
        browser.DefaultRequestHeaders.Remove("Origin");
        Assert.Equal(HttpStatusCode.OK, (await browser.PostAsJsonAsync(Commands, new { kind = "auto" })).StatusCode);

        await browser.PostAsJsonAsync("api/logout", new { });
        Assert.Equal(HttpStatusCode.Unauthorized, (await copy.GetAsync("api/stations")).StatusCode);
    }

    [Fact]
    public void A_new_role_ends_a_session()
    {
        HostCore core = host.Host.Core;
        core.Accounts.AddUser("leaver", Role.Engineer, TestHost.Password);
        string? session = core.Sessions.LogIn("leaver", TestHost.Password, IPAddress.IPv6Loopback).Id;
        Assert.NotNull(core.Sessions.Find(session));

        core.Accounts.SetRole("leaver", Role.Viewer);
        Assert.Null(core.Sessions.Find(session));
    }

    [Fact]
    public async Task Guessing_is_throttled_and_what_was_typed_stays_text_in_the_audit_trail()
    {
        using HttpClient guesser = host.Client(), engineer = host.Client(Role.Engineer);
        List<HttpStatusCode> answers = [];
        for (int i = 0; i <= Sessions.GuessesPerLogin; i++)
        {
            answers.Add((await guesser.PostAsJsonAsync("api/login", new { name = "=1+1');\0\r\nDROP TABLE audit;--", password = "wrong" })).StatusCode);
        }

        await host.Host.Core.Writer.FlushAsync();
        Assert.Equal([.. Enumerable.Repeat(HttpStatusCode.Unauthorized, Sessions.GuessesPerLogin), HttpStatusCode.TooManyRequests], answers);
        Assert.Contains("login failed,\"'=1+1');\uFFFD\uFFFD\uFFFDDROP TABLE audit;--\"", await engineer.GetStringAsync("api/audit?format=csv"));
    }

    [Fact]
    public async Task The_station_list_has_the_keys_that_scripts_rely_on()
    {
        host.Station.Change(status => status.Pumps[1].Step = PumpStep.Running);
        await Wait.UntilAsync(() => host.Host.Core.Fleet.All[0].Session.Status.Pumps[1].Step == PumpStep.Running);

        Assert.Equal(
            ["S0 True P1:stopped P2:running", "S1 False P1:unknown P2:unknown"],
            (await host.GetAsync("api/stations")).EnumerateArray().Select(station => $"{station.GetProperty("name")} {station.GetProperty("online")} "
                + string.Join(' ', station.GetProperty("pumps").EnumerateArray().Select(pump => $"{pump.GetProperty("name")}:{pump.GetProperty("state")}"))));
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();
}
