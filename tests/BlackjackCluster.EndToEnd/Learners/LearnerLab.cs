using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>What tests of users' own learners add to a lab.</summary>
internal static class LearnerLab
{
    /// <summary>
    /// Copies the scripts in, and gives learners a temporary folder and a place to note their process ids.
    /// </summary>
    public static async Task UseLearnersAsync(this Lab lab, params string[] modules)
    {
        await Python.UseInAsync(lab, modules);
        var scripts = Path.Combine(Python.Checkout, "tests", "BlackjackCluster.EndToEnd", "Learners", "Scripts");
        foreach (var script in Directory.GetFiles(scripts, "*.py"))
            File.Copy(script, lab.PathOf(Path.GetFileName(script)));
        lab.Variables["TMPDIR"] = Directory.CreateDirectory(lab.TemporaryFolder).FullName;
        lab.Variables["BJC_TEST_PIDS"] = Directory.CreateDirectory(lab.PathOf("pids")).FullName;
    }

    /// <summary>Writes trial.yaml, with one entry that runs this script.</summary>
    public static string WriteSweep(
        this Lab lab,
        string script,
        string entry,
        string seeds = "1",
        string rules = "vegas-s17"
    ) =>
        lab.Write(
            "trial.yaml",
            $"{{seeds: {seeds}, rules: {rules}, optimizers: [{{method: mine, command: [python3, {script}], {entry}}}]}}"
        );

    /// <summary>The processes that learners have noted, and that are still alive.</summary>
    public static List<int> LivingLearners(this Lab lab) =>
        [
            .. Directory
                .GetFiles(lab.PathOf("pids"))
                .Select(file => Convert.ToInt32(Path.GetFileName(file), null))
                .Where(ChildProcess.IsAlive),
        ];

    /// <summary>Each run's stored figures, by the value of its <c>fault</c>, or else by its seed.</summary>
    public static Dictionary<string, RunDetails> Stored(this Lab lab, string store = "bjc.db")
    {
        using var opened = Store.Open(lab.PathOf(store), StoreAccess.Read);
        var results = opened.Results(Trial.Name);
        return results.Runs.ToDictionary(KeyOf, run => results.Details(run)!);

        static string KeyOf(RunResult run) =>
            (string?)System.Text.Json.Nodes.JsonNode.Parse(run.Config.ParamsJson)!["fault"] ?? $"{run.Seed}";
    }

    /// <summary>Each run's stored figures, in the sweep's order.</summary>
    public static List<RunDetails> StoredRuns(this Lab lab)
    {
        using var opened = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Read);
        var results = opened.Results(Trial.Name);
        return [.. results.Runs.Select(run => results.Details(run)!)];
    }

    /// <summary>Runs trial.yaml from scratch on one thread, and compares.</summary>
    public static async Task AssertSameAsFromScratchAsync(this Lab lab, string folder)
    {
        lab.ReleaseBrake();
        await lab.RunAsync("run", "trial.yaml", "--threads", "1", "--store", "scratch.db", "--out", "scratch");
        var expected = Trial.Hashes(lab.PathOf("scratch"));
        Assert.DoesNotContain("failures.csv", expected.Keys);
        Assert.Equal(expected, Trial.Hashes(lab.PathOf(folder)));
    }
}
