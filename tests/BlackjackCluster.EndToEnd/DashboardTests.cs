using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.TestHost;
using Google.Protobuf;
using Microsoft.Data.Sqlite;
using PuppeteerSharp;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class DashboardTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_link_signs_in_to_live_figures_that_can_be_paused_and_resumed_and_watching_changes_no_result()
    {
        await using var browser = await Chromium.StartAsync();
        using var coordinator = new Coordinator(lab).Start("--log-level", "trace");
        lab.Brake();
        var worker = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(1);
        var link = await LinkAsync();
        var page = await browser.OpenAsync(link);
        await page.ShowsAsync("#chosen", "no sweeps yet");
        await page.ShowsAsync("#nodes", worker.Address);

        await coordinator.SubmitAsync(Trial.Mixed);
        await page.ShowsAsync("#curves", "oracle");
        var first = await CurvesAsync();
        await Wait.UntilAsync("the curves to move", async () => await CurvesAsync() != first);
        await page.ShowsAsync("#sweeps", "hands/s");
        Assert.Equal($"http://{coordinator.Api}/dashboard#sweep=trial", page.Url);

        await page.ReloadAsync();
        await page.ShowsAsync("button", "Pause");
        await page.ClickAsync("button");
        await page.ShowsAsync("button", "Resume");
        var paused = await coordinator.StatusAsync("a status", _ => true);
        Assert.Equal("paused", paused.State);
        await page.ShowsAsync(
            "#chosen dl",
            $"{PlainText.Count(paused.HandsDone)} of {PlainText.Count(paused.HandsTotal)}"
        );
        await page.ClickAsync("button");
        await coordinator.StatusAsync("the sweep to resume", status => status.State == "running");

        // A list keeps the focus after a pick, and has to follow the data all the same.
        await page.ShowsAsync("[name=config]", "unfinished");
        await page.FocusAsync("[name=config]");
        await coordinator.FinishAsync(Trial.Mixed);
        await page.ShowsAsync("#chosen .badge", "finished");
        var best = (RegretList)await coordinator.AskAsync("sweep", "regret", ("name", Trial.Name));
        await page.ShowsAsync("#shown", $"{best.Config} seed {best.Seed}, after {PlainText.Count(best.Hands)} hands");
        var other = ((RunList)await coordinator.AskAsync("sweep", "runs", ("name", Trial.Name))).Runs[^1];
        await Wait.UntilAsync("every config to be offered", async () =>
            await page.CountAsync("[name=config] option") == 4
            && !(await page.TextAsync("select")).Contains("unfinished")
        );
        await page.SelectAsync("[name=config]", other.Config);
        await page.ShowsAsync("#shown", other.Config);
        await page.SelectAsync("[name=seed]", "3");
        await page.ShowsAsync("#shown", $"{other.Config} seed 3");
        Assert.Matches(
            "Greedy moves, seed 3.*\\|.*Regret, seed 3",
            (await page.TextAsync(".chart")).ReplaceLineEndings("")
        );

        await page.FocusAsync("[name=seed]");
        await page.EvaluateExpressionAsync("history.back()");
        await page.WaitForExpressionAsync("document.querySelector('[name=seed]').value === ''");
        await page.EvaluateExpressionAsync("history.back()");
        await page.ShowsAsync("#shown", $"{best.Config} seed {best.Seed}");
        Assert.Equal("", await page.EvaluateExpressionAsync<string>("document.querySelector('[name=config]').value"));

        await page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Contains("oracle", await page.TextAsync("#curves .narrow"), StringComparison.Ordinal);

        await coordinator.AskAsync("sweep", "delete", ("name", Trial.Name));
        await page.ShowsAsync("#chosen", "There is no sweep named trial");
        Assert.Equal(0, await page.CountAsync("svg"));

        Assert.Empty(browser.Errors);
        Assert.All(browser.Requests, url => Assert.Matches($"^(http://{coordinator.Api}/|data:)", url));
        var secrets = (string[])
            [
                lab.Key.Token,
                link.Split('.')[^1],
                await SessionAsync(page),
                Assert.Single(await page.GetCookiesAsync()).Value,
            ];
        Assert.All(secrets, secret =>
            Assert.DoesNotContain(secret, coordinator.Process.Errors, StringComparison.Ordinal)
        );
        Assert.DoesNotContain(
            lab.Key.Token,
            await page.GetContentAsync() + string.Concat(secrets[1..]),
            StringComparison.Ordinal
        );

        Task<string> CurvesAsync() =>
            page.EvaluateExpressionAsync<string>("document.querySelector('#curves').innerHTML");
    }

    [Fact]
    public async Task A_failure_shows_its_cause_as_text_and_the_policy_stops_markup_that_got_in_anyway()
    {
        const string Cause =
                "</p><img id=\"planted\" src=\"/planted\" onerror=\"window.planted = 1\"> & <script>window.planted = 1</script>",
            Name = "été.试验";
        await using var browser = await Chromium.StartAsync();
        using var coordinator = new Coordinator(lab).Start();
        lab.Variables[Faults.ThrowingSeedVariable] = "2";
        lab.StartWorker(coordinator.Address);
        await coordinator.SubmitAsync("{name: another, optimizers: [{method: reinforce, hands: 1e3}]}");
        await coordinator.SubmitAsync(
            $"{{name: {Name}, seeds: 1..2, optimizers: [{{method: reinforce, hands: 1e3}}]}}"
        );
        await coordinator.StatusAsync("the sweep to end", status => status.IsFinished, Name);
        using (var store = new SqliteConnection($"Data Source={lab.PathOf("store.db")};Pooling=false"))
        {
            store.Open();
            store.Scalar(
                "UPDATE bjc_runs SET record = @p0 WHERE sweep = @p1 AND seed = 2",
                new RunRecord { Failure = Cause }.ToByteArray(),
                Name
            );
        }

        var page = await browser.OpenAsync($"{await LinkAsync()}#sweep=another");
        await page.ShowsAsync("#chosen h2", "another");
        await page.ClickAsync($"#sweeps [data-key='{Name}'] a");
        await page.ShowsAsync("#failures", "reinforce, seed 2");
        Assert.Equal((Name, Cause), (await page.TextAsync("#chosen h2"), await page.TextAsync(".cause")));
        Assert.Equal(0, await page.CountAsync("#planted, script"));
        Assert.Empty(browser.Errors);

        await Assert.ThrowsAsync<EvaluationFailedException>(() =>
            page.EvaluateFunctionAsync("markup => document.body.innerHTML = markup", Cause)
        );
        Assert.False(await page.EvaluateExpressionAsync<bool>("'planted' in window"));
    }

    [Fact]
    public async Task Under_a_proxys_path_it_says_why_a_sweep_waits_is_missing_or_has_failed()
    {
        const string Shapes = "mat1 and mat2 shapes cannot be multiplied";
        await Python.UseInAsync(lab);
        await using var browser = await Chromium.StartAsync();
        using var coordinator = new Coordinator(lab, threads: 1).Start();
        using var proxy = new PathProxy(coordinator.Api);
        lab.Write(
            "train.py",
            $"""
            import bjc

            def forward(seed):
                if seed <= 3:
                    raise RuntimeError("{Shapes}" if seed <= 2 else "Another cause")

            run = bjc.init()
            forward(run.seed)
            env = run.env()
            env.reset()
            env.step(0)
            run.report(lambda observations, masks: observations[:, 0] < 17)
            """
        );
        lab.Write("mine.yaml", "optimizers: [{method: mine, command: [python3, train.py]}]");
        await coordinator.WorkersAsync(1);
        await lab.RunAsync("sweep", "submit", "mine.yaml", "--name", "ruined", "--seeds", "1..3");
        await lab.RunAsync("sweep", "submit", "mine.yaml", "--name", "partly", "--seeds", "2,99");

        var page = await browser.OpenAsync($"{proxy.Url}{new Uri(await LinkAsync()).PathAndQuery}#sweep=ruined");
        await page.ShowsAsync("#chosen .reason", "waiting for a worker with --allow-commands");
        Assert.Equal("waiting|waiting", await page.TextAsync("#chosen .badge, [data-key=ruined] .badge"));
        await page.ReloadAsync();
        await page.ShowsAsync("button", "Pause");
        await page.ClickAsync("button");
        await page.ShowsAsync("button", "Resume");

        // The second click of a double-click finds the button changed already.
        await page.EvaluateExpressionAsync(
            "document.querySelector('button').dispatchEvent(new MouseEvent('click', { bubbles: true, detail: 2 }))"
        );
        Assert.Equal(0, await page.CountAsync("[aria-busy]"));
        Assert.Single(browser.Requests, url => url.Contains("/api/", StringComparison.Ordinal));
        await coordinator.AskAsync("sweep", "resume", ("name", "ruined"));
        lab.StartWorker(coordinator.Address, null, "--allow-commands");

        await ChooseAsync("sweep=nosuch");
        await page.ShowsAsync("#chosen", "There is no sweep named nosuch");

        await ChooseAsync("sweep=ruined");
        await page.ShowsAsync("#chosen .reason", "Every run has failed");
        Assert.Equal("failed", await page.TextAsync("#chosen .badge"));
        Assert.DoesNotContain("100%", await page.TextAsync("#chosen, [data-key=ruined]"), StringComparison.Ordinal);
        await page.ShowsAsync("#failures", "mine, seeds 1, 2");
        await page.ShowsAsync(".cause", "RuntimeError: Another cause");
        Assert.Contains($"RuntimeError: {Shapes}|", await page.TextAsync(".cause"), StringComparison.Ordinal);
        Assert.Contains("line 5, in forward", await page.TextAsync(".frames"), StringComparison.Ordinal);
        Assert.True(
            await page.EvaluateFunctionAsync<bool>(
                "() => { const list = document.querySelector('#failures ul'); return list.scrollHeight <= list.clientHeight; }"
            )
        );

        await ChooseAsync("sweep=partly&seed=2");
        await page.ShowsAsync("#run", "Seed 2 has failed");
        await page.ShowsAsync("[name=seed]", "99");
        await page.SelectAsync("[name=seed]", "99");
        await page.ShowsAsync("#shown", "seed 99");
        Assert.Empty(browser.Errors);

        Task ChooseAsync(string choice) => page.EvaluateExpressionAsync($"location.hash = '{choice}'");
    }

    [Fact]
    public async Task The_page_tells_when_the_store_fails_no_leader_answers_the_coordinator_is_gone_or_the_sign_in_is_over()
    {
        await using var browser = await Chromium.StartAsync();
        await using var postgres = await Postgres.StartAsync();
        using var coordinator = new Coordinator(lab, postgres.Url).Start();
        lab.Brake();
        await coordinator.SubmitAsync(Trial.Mixed);
        var page = await browser.OpenAsync(await LinkAsync());
        await page.ShowsAsync(".notice", "No node offers a simulator");
        lab.StartWorker(coordinator.Address);
        await coordinator.ProgressAsync();
        await Wait.UntilAsync("the notice to go", async () => await page.TextAsync(".notice") == "");

        await postgres.CrashAsync();
        await page.ShowsAsync(".notice", "The store fails");

        // A change that cannot be stored stops the leader until the store is back.
        await page.ClickAsync("button");
        await page.ShowsAsync(".notice", "No leader answers");
        await page.ShowsAsync("#sweeps", Trial.Name);

        coordinator.Process.Kill();
        await page.ShowsAsync(".notice", "The coordinator does not answer");
        await postgres.RestartAsync();
        coordinator.Start();
        await page.ShowsAsync(".notice", "The coordinator has restarted");
        await page.EvaluateExpressionAsync("localStorage.setItem('bjc-session /dashboard', '1.long-ago')");
        await page.ReloadAsync();
        await page.ShowsAsync(".notice", "Your sign-in has expired");
        Assert.Equal("", await page.TextAsync("#sweeps"));

        await (await browser.OpenAsync(await LinkAsync())).ShowsAsync("#sweeps", Trial.Name);
        await page.BringToFrontAsync();
        await page.ShowsAsync("#sweeps", Trial.Name);
    }

    [Fact]
    public async Task Bjc_run_serves_it_too_and_over_https_where_the_port_is_not_for_loopback_alone()
    {
        await using var browser = await Chromium.StartAsync();
        var port = Lab.FreePort();
        lab.Brake();
        var run = lab.StartTestHost(
            "run",
            lab.Write("trial.yaml", Trial.Mixed),
            "--threads",
            "1",
            "--api-listen",
            $"0.0.0.0:{port}"
        );
        await Wait.UntilAsync("the run to answer", async () =>
            (await lab.Start("sweep", "status", Trial.Name).ExitAsync()).ExitCode == 0
        );

        var printed = await lab.RunAsync("dashboard", "--json");
        var pastADeadOne = await lab.RunAsync("dashboard", "--api", $"{Lab.FreeAddress()},127.0.0.1:{port}");
        Assert.StartsWith($"https://127.0.0.1:{port}/dashboard?", pastADeadOne.Output, StringComparison.Ordinal);
        Assert.StartsWith(
            $"https://127.0.0.1:{port}/dashboard?",
            (string)printed.Json["url"]!,
            StringComparison.Ordinal
        );
        Assert.Contains(lab.Key.Fingerprint, printed.Errors, StringComparison.Ordinal);
        var page = await browser.OpenAsync((string)printed.Json["url"]!);
        await page.ShowsAsync("#shown", "greedy moves");

        lab.ReleaseBrake();
        await run.ExitAsync(0);
        await page.ShowsAsync(".notice", "The coordinator does not answer");
        var late = await lab.Start("dashboard").ExitAsync(1);
        Assert.Equal("", late.Output);
        Assert.Contains("No coordinator is running here", late.Errors, StringComparison.Ordinal);
    }

    private static Task<string> SessionAsync(IPage page) =>
        page.EvaluateExpressionAsync<string>("localStorage.getItem('bjc-session /dashboard')");

    private async Task<string> LinkAsync() => (await lab.RunAsync("dashboard")).Output;
}
