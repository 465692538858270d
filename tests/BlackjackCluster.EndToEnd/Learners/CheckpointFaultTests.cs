using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A checkpoint that is not faithful is never used, so a run that is grown equals an unbroken one.</summary>
public sealed class CheckpointFaultTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task The_run_resumes_by_replay_and_bjc_says_why()
    {
        Dictionary<string, string> causes = new()
        {
            ["keeps-nothing"] = "differs from the unbroken run",
            ["drops-buffer"] = "differs from the unbroken run in what 'buffer' holds",
            ["for-a-while"] = "self.pending cannot be pickled",
            ["unloadable"] = "(did not load|saving and loading it failed).*no number",
        };
        var faults = $"[{string.Join(", ", causes.Keys)}]";
        await lab.UseLearnersAsync();
        var first = await RunAsync(faults, 5000).ExitAsync(0);
        var second = await RunAsync(faults, 8000).ExitAsync(0);
        await RunAsync(faults, 14000).ExitAsync(0);

        // One fault's notice may fit another's pattern, so each run's own must have been printed.
        var printed = first.Errors + second.Errors;
        Assert.All(causes, cause =>
        {
            var own = StoredNotices(cause.Key).Where(notice => printed.Contains(notice, StringComparison.Ordinal));
            Assert.Matches($"resumes by replay, since .*{cause.Value}", string.Join('\n', own));
        });
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    public async Task A_saved_file_whose_name_is_not_UTF_8_is_named_as_the_users_error()
    {
        await lab.UseLearnersAsync();
        await RunAsync("latin-1", 500).ExitAsync(1);
        Assert.Matches("'caf.', whose name is not UTF-8", lab.Stored()["latin-1"].Failure);
    }

    private string[] StoredNotices(string fault)
    {
        using var store = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Read);
        var run = store
            .Results(Trial.Name)
            .Runs.Single(run => run.Config.ParamsJson.Contains(fault, StringComparison.Ordinal));
        return [.. store.Runs(Trial.Name).Record(run.Config.Id, run.Seed, run.ReadLimit)!.Notices];
    }

    private ChildProcess RunAsync(string fault, int hands) =>
        lab.Start("run", lab.WriteSweep("saver.py", $"files: agent.py, hands: {hands}, params: {{fault: {fault}}}"));
}
