using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A checkpoint that is not faithful is never used, so a run that is grown equals an unbroken one.</summary>
public sealed class CheckpointFaultTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("keeps-nothing", "differs from the unbroken run")]
    [InlineData("drops-buffer", "differs from the unbroken run in what 'buffer' holds")]
    [InlineData("for-a-while", "self.pending cannot be pickled")]
    [InlineData("unloadable", "(did not load|saving and loading it failed).*no number")]
    [Slow]
    public async Task The_run_resumes_by_replay_and_bjc_says_why(string fault, string cause)
    {
        await lab.UseLearnersAsync();
        var first = await RunAsync(fault, 5000).ExitAsync(0);
        var second = await RunAsync(fault, 8000).ExitAsync(0);
        await RunAsync(fault, 14000).ExitAsync(0);

        Assert.Matches($"resumes by replay, since .*{cause}", first.Errors + second.Errors);
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    public async Task A_saved_file_whose_name_is_not_UTF_8_is_named_as_the_users_error()
    {
        await lab.UseLearnersAsync();
        await RunAsync("latin-1", 500).ExitAsync(1);
        Assert.Matches("'caf.', whose name is not UTF-8", lab.Stored()["latin-1"].Failure);
    }

    private ChildProcess RunAsync(string fault, int hands) =>
        lab.Start("run", lab.WriteSweep("saver.py", $"files: agent.py, hands: {hands}, params: {{fault: {fault}}}"));
}
