using System.Net;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Server.Metrics;

namespace BlackjackCluster.EndToEnd;

public sealed class SignInTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });

    public SignInTests() => coordinator = new Coordinator(lab).Start();

    public void Dispose()
    {
        http.Dispose();
        coordinator.Dispose();
        lab.Dispose();
    }

    [Fact]
    [Slow]
    public async Task An_expired_or_altered_link_says_what_to_do_and_grants_nothing()
    {
        await using var browser = await Chromium.StartAsync();
        var link = await LinkAsync();
        var (start, ticket) = (link.Split('=')[0], link.Split('=')[1]);
        string[] tickets =
        [
            new BrowserCredentials(lab.Key, new Behind(BrowserCredentials.LifeOf(BrowserCredential.Ticket))).Issue(
                BrowserCredential.Ticket
            ),
            new BrowserCredentials(KeyFile.Unsaved(), TimeProvider.System).Issue(BrowserCredential.Ticket),
            $"9{ticket}",
            ticket[..^1],
            lab.Key.Token,
            "",
        ];
        foreach (
            var url in tickets
                .Select(bad => $"{start}={bad}")
                .Append($"http://{coordinator.Api}/dashboard")
                .Append($"http://{coordinator.Api}/")
        )
        {
            var page = await browser.OpenAsync(url);
            Assert.Contains(
                "You are not signed in\n  Run bjc dashboard",
                await page.TextAsync("section"),
                StringComparison.Ordinal
            );
            Assert.Empty(await page.GetCookiesAsync());
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>("localStorage.length + document.scripts.length"));
        }

        await (
            await browser.OpenAsync(
                $"{start}={new BrowserCredentials(lab.Key, new Behind(TimeSpan.FromSeconds(1))).Issue(BrowserCredential.Ticket)}"
            )
        ).ShowsAsync("#sweeps", Trial.Name);
    }

    [Fact]
    [Slow]
    public async Task A_page_on_another_port_gets_the_cookie_and_can_neither_read_nor_pause_nor_frame()
    {
        await using var browser = await Chromium.StartAsync();
        await (await browser.OpenAsync(await LinkAsync())).ShowsAsync("button", "Pause");

        var elsewhere = $"http://{Lab.FreeAddress()}/";
        using var neighbour = new HttpListener { Prefixes = { elsewhere } };
        neighbour.Start();
        var opening = browser.OpenAsync($"{elsewhere}dashboard");
        var visit = await neighbour.GetContextAsync().WaitAsync(Wait.Limit, TestContext.Current.CancellationToken);
        var cookie = visit.Request.Headers["Cookie"]!;
        visit.Response.ContentType = "text/html";
        visit.Response.Close(
            "<!DOCTYPE html><link rel=icon href=data:,><iframe name=frame></iframe><form method=post target=frame></form>"u8.ToArray(),
            willBlock: true
        );
        var page = await opening;

        var outcomes = await page.EvaluateFunctionAsync<string[]>(
            """
            async api => {
              const pause = `${api}/api/sweep/pause?name=trial`, frame = document.querySelector("iframe");
              const attempt = (url, options) => fetch(url, { credentials: "include", ...options }).then(response => response.type, () => "blocked");
              const framed = go => new Promise(loaded => { frame.onload = loaded; go(); });
              await framed(() => Object.assign(document.forms[0], { action: pause }).submit());
              await framed(() => frame.src = `${api}/dashboard`);
              return [
                await attempt(pause, { method: "POST", mode: "no-cors" }),
                await attempt(pause, { method: "POST", headers: { Authorization: "Session guess" } }),
                await attempt(`${api}/dashboard/overview`),
                `${localStorage.length}`];
            }
            """,
            $"http://{coordinator.Api}"
        );
        Assert.Equal(["blocked", "blocked", "blocked", "0"], outcomes);
        Assert.Contains(browser.Errors, error => error.Contains("frame-ancestors", StringComparison.Ordinal));

        // The neighbour's server is bound by no browser's rules, and the cookie gets it the empty page.
        var value = cookie.Split('=')[1];
        Assert.Equal(["GET /dashboard"], await OpenRoutesAsync(("Cookie", cookie)));
        Assert.Empty(await OpenRoutesAsync(("Authorization", $"Session {value}")));
        var shell = await BodyAsync("/dashboard", ("Cookie", cookie));
        Assert.Contains("data-session=\"\"", shell, StringComparison.Ordinal);
        Assert.DoesNotContain(Trial.Name, shell, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "data-session",
            await BodyAsync($"/dashboard?ticket={value}", ("Cookie", cookie)),
            StringComparison.Ordinal
        );
        Assert.Equal("running", (await coordinator.StatusAsync("a status", _ => true)).State);
    }

    [Fact]
    public async Task No_route_opens_to_a_stranger_and_a_session_can_only_read_the_dashboard_pause_and_resume()
    {
        var link = await LinkAsync();
        var session = (await BodyAsync(new Uri(link).PathAndQuery, ("Accept", "text/html")))
            .Split("data-session=\"")[1]
            .Split('"')[0];
        Assert.Empty(await OpenRoutesAsync(("Accept", "text/html")));
        Assert.Empty(await OpenRoutesAsync(("Authorization", $"Bearer {session}")));
        Assert.Empty(await OpenRoutesAsync(("Authorization", $"Session {link.Split('=')[1]}")));
        Assert.Equal(
            ["GET /dashboard/figures", "GET /dashboard/overview", "POST /api/sweep/pause", "POST /api/sweep/resume"],
            await OpenRoutesAsync(("Authorization", $"Session {session}"))
        );
    }

    [Fact]
    public void Each_pass_lasts_its_time_and_stands_for_no_other()
    {
        foreach (var kind in Enum.GetValues<BrowserCredential>())
        {
            var clock = new Behind(BrowserCredentials.LifeOf(kind));
            var credentials = new BrowserCredentials(lab.Key, clock);
            var text = credentials.Issue(kind);
            Assert.Equal([kind], Enum.GetValues<BrowserCredential>().Where(kind => credentials.Accepts(kind, text)));
            clock.Lag = TimeSpan.Zero;
            Assert.False(credentials.Accepts(kind, text));
        }
    }

    private async Task<string> LinkAsync()
    {
        await coordinator.SubmitAsync(Trial.Mixed);
        return (await lab.RunAsync("dashboard")).Output;
    }

    private async Task<List<string>> OpenRoutesAsync((string Name, string Value) header)
    {
        List<string> open = [];
        foreach (
            var path in OperatorCommands
                .All.Select(CommandRoutes.PathOf)
                .Concat([MetricsRoute.Path, DashboardRoutes.Page, DashboardRoutes.Overview, DashboardRoutes.Figures])
        )
        {
            foreach (var method in (HttpMethod[])[HttpMethod.Get, HttpMethod.Post])
            {
                using var response = await SendAsync(method, $"{path}?name={Trial.Name}", header);
                if (response.StatusCode is not (HttpStatusCode.Unauthorized or HttpStatusCode.MethodNotAllowed))
                    open.Add($"{method} {path}");
            }
        }

        return [.. open.Order(StringComparer.Ordinal)];
    }

    private async Task<string> BodyAsync(string path, (string Name, string Value) header)
    {
        using var response = await SendAsync(HttpMethod.Get, path, header);
        return await response.Content.ReadAsStringAsync();
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        (string Name, string Value) header
    )
    {
        using var request = new HttpRequestMessage(method, $"http://{coordinator.Api}{path}")
        {
            Headers = { { header.Name, header.Value } },
        };
        return await http.SendAsync(request);
    }

    private sealed class Behind(TimeSpan lag) : TimeProvider
    {
        public TimeSpan Lag { get; set; } = lag;

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() - Lag;
    }
}
