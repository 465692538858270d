using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;
using nietras.SeparatedValues;

namespace BlackjackCluster.EndToEnd;

/// <summary>What people see of a sweep that has their own learner beside a built-in method.</summary>
public sealed class LearnerReportTests : IDisposable
{
    private const string Markup = "</pre><img id=planted src=x><script>alert(1)</script>";

    /// <summary>It stands until a file appears, and then hits below a limit. It fails with its `note`, if told to.</summary>
    private const string Learner = """
        import csv, json, os, time

        def answer(kind, **fields):
            os.write(replies, json.dumps({"type": kind, **fields}).encode() + b"\n")

        replies = os.open(os.environ["BJC_REPLIES"], os.O_WRONLY)
        answer("hello", protocol=1)
        for request in map(json.loads, open(os.environ["BJC_REQUESTS"])):
            if request["type"] == "start":
                run, hands, params = request, request["hands"], request["params"]
                totals = [int(cell["total"]) for cell in csv.DictReader(open(run["cells"]))]
            limit = params["limit"] if os.path.exists(params.get("after", ".")) else 0
            if request["type"] == "policy":
                with open(request["path"], "wb") as file:
                    file.write(bytes(total < limit for total in totals))
            if request["type"] != "train":
                answer("ok")
            elif params.get("fail"):
                answer("error", message=params["note"])
            else:
                time.sleep(params.get("pause", 0))
                hands += 500 + run["seed"]
                answer("trained", hands=hands, metrics={"<i>loss</i>": 1 / hands})
        """;

    private readonly Lab lab = new();
    private readonly string command = $"command: [{Needs.Program("python3")}, learner.py]";

    public LearnerReportTests()
    {
        Directory.CreateDirectory(lab.PathOf("my code"));
        lab.Write("my code/learner.py", Learner);
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task The_commands_that_the_terminal_and_the_report_print_confirm_the_winner_on_fresh_seeds()
    {
        var sweep = $$$"""
            search: tpe
            optimizers:
              - {method: mine, {{{command}}}, hands: 1000, params: {limit: {integer: [10, 20], samples: 6} }}
            """;
        var search = await lab.RunAsync("run", lab.Write("my code/trial.yaml", sweep), "--out", "it's out");
        var winner = Column("it's out/summary.csv", "config")[0];

        lab.Write("my code/learner.py", "raise SystemExit('This is not the code that won.')");
        await ShellAsync(search.Errors.TrimEnd().Split('\n')[^1]);
        AssertConfirmed("results/trial-confirm");

        var report = File.ReadAllText(lab.PathOf("it's out/report.html"));
        var printed = Regex.Match(report, "<pre>(bjc run .*?)</pre>").Groups[1].Value;
        await ShellAsync($"cd \"it's out\" && {printed}");
        AssertConfirmed("it's out/results/trial-confirm");

        void AssertConfirmed(string folder)
        {
            Assert.Equal(Enumerable.Repeat(winner, 10), Column($"{folder}/runs.csv", "config"));
            Assert.Equal(Enumerable.Range(101, 10).Select(seed => $"{seed}"), Column($"{folder}/runs.csv", "seed"));
        }
    }

    [Fact]
    [Slow]
    public async Task Parameters_and_error_lines_stay_text_in_the_tables_the_report_and_the_terminal()
    {
        await using var browser = await Chromium.StartAsync();
        var sweep = $$"""
            optimizers:
              - {method: reinforce, hands: 1000}
              - method: mine
                {{command}}
                hands: 1000
                params:
                  limit: 17
                  fail: [false, true]
                  note: ["{{Markup}}", "=1+1", "[red]\e[2J\e]0;title\a\x9b"]
            """;
        var run = await lab.RunAsync("run", lab.Write("my code/trial.yaml", sweep), "--out", "out");

        var files = Directory.GetFiles(lab.PathOf("out"), "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All([run.Output, run.Errors, .. files], text => Assert.DoesNotMatch("[\e\a\u009b]", text));
        Assert.Contains($". {Markup}\n", run.Output, StringComparison.Ordinal);
        Assert.Contains("[red]?[2J", run.Output, StringComparison.Ordinal);
        string[] inert = [Markup, "'=1+1", "[red] [2J ]0;title  "];
        Assert.Equal(inert, Column("out/runs.csv", "note").Distinct().Skip(1));
        Assert.Contains($"The learner raised an error.\n{Markup}", Column("out/failures.csv", "cause"));

        var page = await browser.OpenAsync(new Uri(lab.PathOf("out/report.html")).AbsoluteUri);
        Assert.Equal(0, await page.CountAsync("#planted, script, i"));
        Assert.Contains($"\n{Markup}|", await page.TextAsync("pre"), StringComparison.Ordinal);
        Assert.Contains("<i>loss</i>", (await page.TextAsync("svg text")).Split('|'));
        Assert.Contains("Mistakes of reinforce|", await page.TextAsync("h2"), StringComparison.Ordinal);
        Assert.Contains("Mistakes of mine|", await page.TextAsync("h2"), StringComparison.Ordinal);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    [Slow]
    public async Task The_dashboard_follows_a_learners_regret_and_numbers_while_it_trains()
    {
        await using var browser = await Chromium.StartAsync();
        using var coordinator = new Coordinator(lab, threads: 2).Start("--allow-commands");
        var sweep = $$$"""
            optimizers:
              - {method: spsa, hands: 600}
              - {method: mine, {{{command}}}, hands: 1e9, params: {limit: 17, pause: 0.05, after: {{{lab.PathOf(
                "go"
            )}}} }}
              - {method: other, {{{command}}}, params: {limit: 17, fail: true, note: "{{{Markup}}}"}}
            """;
        await coordinator.WorkersAsync(1);
        await lab.RunAsync("sweep", "submit", lab.Write("my code/trial.yaml", sweep));
        var page = await browser.OpenAsync((await lab.RunAsync("dashboard")).Output);
        await page.ShowsAsync("#curves", "spsa");
        await page.ShowsAsync("#numbers", "<i>loss</i>");
        await page.ShowsAsync(".cause", Markup);

        // Always standing has this EV, and playing like the dealer the next.
        await page.ShowsAsync("#shown", "mine-");
        await page.ShowsAsync("#shown", "an EV of −0.160");
        await page.ShowsAsync("#run table", "stand");
        lab.Write("go", "");
        await page.ShowsAsync("#shown", "an EV of −0.05675");
        await page.ShowsAsync("#run table", "hard 16 v 5");
        await page.ShowsAsync("#chosen .badge", "running");
        Assert.Equal(0, await page.CountAsync("#planted, script"));
        Assert.Empty(browser.Errors);
    }

    /// <summary>Runs a line as if it were pasted into a shell that has bjc on its path.</summary>
    private Task<ChildProcess> ShellAsync(string line) =>
        lab.Launch("sh", ["-c", $"bjc() {{ \"$0\" \"$@\"; }}; {line}", Lab.Program]).ExitAsync(0);

    private List<string> Column(string file, string name)
    {
        using var csv = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(lab.PathOf(file));
        return [.. csv.Enumerate(row => row[name].ToString())];
    }
}
