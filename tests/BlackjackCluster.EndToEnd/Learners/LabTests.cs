using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

public sealed class LabTests
{
    /// <summary>The guard takes long over so many files, and the lab must not delete them under it.</summary>
    [Fact]
    [Slow]
    public async Task A_lab_ends_cleanly_while_a_guard_has_much_to_remove()
    {
        const string Litterer = """
            import os, tempfile, time

            for _ in range(5000):
                os.mkdir(os.path.join(tempfile.mkdtemp(), "inner"))
            open(os.path.join(os.environ["BJC_TEST_PIDS"], str(os.getpid())), "w").close()
            time.sleep(600)
            """;
        var lab = new Lab();
        using (lab)
        {
            await lab.UseLearnersAsync();
            lab.Start("run", lab.WriteSweep(lab.Write("litterer.py", Litterer), "hands: 1"));
            await Wait.UntilAsync("the litter", () => lab.LivingLearners().Count == 1);
        }

        Assert.False(Directory.Exists(lab.Folder));
    }
}
