using BlackjackCluster.EndToEnd.Stores;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>Sweeps whose results would mislead, and that must either come out right or fail.</summary>
public sealed class SoundSweepTests : IDisposable
{
    private const string Agent = """
        import bjc
        import numpy as np


        class Agent:
            def __init__(self, run):
                self.env = run.env()
                self.limit = run.params.get("limit", 17)
                self.ballast = np.random.default_rng(0).bytes(run.params.get("ballast", 0))
                if "table" in run.params:
                    with open(run.params["table"]) as file:
                        self.limit = int(file.read())

            def train(self):
                for _ in range(100):
                    self.env.reset()
                    self.env.step(0)

            def policy(self, observations, masks):
                return (observations[:, 0] < self.limit).astype(int)


        bjc.serve(Agent)
        """;

    private readonly Lab lab = new();

    public SoundSweepTests() => lab.Write("limit.py", Agent);

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_misspelt_axis_fails_the_sweep_each_time_that_it_is_run()
    {
        await lab.UseLearnersAsync();
        var sweep = lab.WriteSweep("limit.py", "hands: 200, params: {limt: [12, 17]}");
        for (var tries = 0; tries < 2; tries++)
            Assert.Contains("reads the param 'limt'", (await lab.Start("run", sweep).ExitAsync(1)).Errors);
        Assert.False(File.Exists(lab.PathOf("results/trial/summary.csv")));
    }

    [Fact]
    [Slow]
    public async Task Seeds_are_added_only_once_an_edited_outside_file_is_restored()
    {
        await lab.UseLearnersAsync();
        var table = lab.PathOf(lab.Write("table.txt", "17"));
        var sweep = lab.WriteSweep("limit.py", $"hands: 200, params: {{table: '{table}'}}");
        await lab.RunAsync("run", sweep);

        lab.Write("table.txt", "12");
        var refused = await lab.Start("run", sweep, "--seeds", "1..2").ExitAsync(1);
        Assert.Contains($"'{table}' is not the same", refused.Errors);

        lab.Write("table.txt", "17");
        await lab.RunAsync("run", sweep, "--seeds", "1..2");
        Assert.Equal(lab.Stored()["1"].PolicySha256, lab.Stored()["2"].PolicySha256);
    }

    [Fact]
    [Slow]
    public async Task The_runs_of_a_released_store_are_neither_continued_nor_lost()
    {
        await lab.UseLearnersAsync();
        lab.Variables["BJC_STORE"] = StoreFixtures.CopyToSqlite(lab, 2);
        File.Copy(StoreFixtures.SourceOf("learner.py"), lab.PathOf("learner.py"));
        var text = File.ReadAllText(StoreFixtures.SourceOf("learner.yaml"));
        await lab.RunAsync("report", "learner", "--out", "before");
        var released = Ids("before");

        var again = await lab.RunAsync("run", lab.Write("new.yaml", text), "--out", "new");
        Assert.Contains("they are not continued", again.Errors);
        Assert.Empty(Ids("new").Intersect(released));

        var old = lab.Write("old.yaml", $"environment-version: 1\n{text}");
        Assert.Contains("cannot be continued", (await lab.Start("run", old, "--seeds", "1..2").ExitAsync(1)).Errors);
        await lab.RunAsync("run", old, "--out", "after");
        Assert.Equal(Lines("before"), Lines("after"));

        List<string> Lines(string folder) =>
            [
                .. File.ReadLines(lab.PathOf($"{folder}/runs.csv"))
                    .Where(line => line.StartsWith("mine-", StringComparison.Ordinal)),
            ];

        List<string> Ids(string folder) => Lines(folder).ConvertAll(line => line.Split(',')[0]);
    }

    [Fact]
    [Slow]
    public async Task A_full_temporary_folder_moves_the_work_or_else_fails_the_sweep_but_never_a_run()
    {
        Needs.Root();
        await lab.UseLearnersAsync();
        var sweep = lab.WriteSweep("limit.py", "hands: 200, params: {ballast: 2000000}", "1..4");
        string[] withSmallFolder =
        [
            Needs.Program("unshare"),
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs -o size=1m small \"$TMPDIR\" && exec \"$0\" \"$@\"",
        ];
        lab.Prefix = withSmallFolder;
        var alone = lab.Start("run", sweep, "--threads", "1");
        var api = Lab.FreeAddress();
        lab.Start("worker", "--connect", api, "--threads", "1", "--allow-commands");
        lab.Prefix = [];
        var run = lab.Start("run", sweep, "--threads", "0", "--api-listen", api, "--store", "two.db", "--out", "two");

        await Wait.UntilAsync("the full worker to be named", () => run.Errors.Contains("is set aside"));
        lab.Start("worker", "--connect", api, "--threads", "1", "--allow-commands");
        await run.ExitAsync(0);
        await lab.AssertSameAsFromScratchAsync("two");
        Assert.Contains("This machine cannot do the work", (await alone.ExitAsync(1)).Errors);
    }
}
