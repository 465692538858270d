using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Reports.Folders;

namespace BlackjackCluster.EndToEnd;

/// <summary>What becomes of a results folder when the real program meets trouble.</summary>
public sealed class ResultsFolderTests : IDisposable
{
    private const int SigInt = 2;
    private const int SigKill = 9;

    private readonly Lab lab = new();

    public ResultsFolderTests()
    {
        lab.Variables["TMPDIR"] = Directory.CreateDirectory(lab.TemporaryFolder).FullName;
        lab.Variables["DOTNET_EnableDiagnostics"] = "0";
        lab.Write("s.yaml", "{name: s, seeds: 1..2, optimizers: [{method: reinforce, hands: 640}]}");
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_users_own_summary_is_refused_before_the_sweep_starts()
    {
        lab.Write("summary.csv", "mine");
        var refused = await lab.Start("run", "s.yaml", "--out", ".").ExitAsync(2);
        Assert.Contains("summary.csv is in the way", refused.Errors, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(lab.PathOf("summary.csv")));
        Assert.False(File.Exists(lab.PathOf("bjc.db")));
    }

    [Fact]
    public async Task A_sweep_finishes_though_its_standard_error_is_full()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has /dev/full.");
        var run = await lab.Launch("sh", ["-c", "\"$0\" run s.yaml 2>/dev/full", Lab.Program]).ExitAsync(0);
        Assert.Matches(@"reinforce +2 +640 ", run.Output);
        Assert.True(File.Exists(lab.PathOf("results/s/report.html")));
    }

    [Fact]
    [Slow]
    public async Task A_signal_at_any_stage_leaves_the_old_results_or_the_new_and_nothing_else()
    {
        var strace = Needs.Program("strace");
        await lab.RunAsync("run", "s.yaml", "--name", "other", "--seeds", "3", "--out", "new");
        await lab.RunAsync("run", "s.yaml", "--out", "out");
        lab.Write("new/policies/notes.txt", "mine");
        lab.Write("out/policies/notes.txt", "mine");
        var (old, fresh) = (Contents("out"), Contents("new"));

        // The first two signals come while the draft is written, and the others as files move out and in.
        var draft = lab.PathOf("out/.bjc-partial/new/runs.csv");
        await SignalAsync("other", SigInt, "openat", draft, old);
        await SignalAsync("other", SigKill, "openat", draft, old);
        await SignalAsync("other", SigKill, "/^rename", lab.PathOf("out/curves.csv"), fresh);
        await SignalAsync("s", SigKill, "/^rename", draft, old);

        async Task SignalAsync(string sweep, int signal, string call, string path, string[] expected)
        {
            string[] trace = ["-o", "/dev/null", "-P", path, "-e", $"inject={call}:signal={signal}"];

            // Tests that were started in a shell's background would pass on its habit of ignoring Ctrl-C.
            string[] report = ["env", "--default-signal=INT", Lab.Program, "report", sweep, "--out", "out"];
            await lab.Launch(strace, [.. trace, .. report]).ExitAsync(128 + signal);
            await Wait.UntilAsync("the folder to be free", () => !File.Exists(lab.PathOf("out/.bjc-lock")));
            Assert.Equal(expected, Contents("out"));
            Assert.Empty(Directory.GetFileSystemEntries(lab.TemporaryFolder));
        }
    }

    [Fact]
    [Slow]
    public async Task A_sweep_that_is_deleted_during_its_report_loses_no_results()
    {
        await lab.RunAsync("run", "s.yaml", "--out", "out");
        var whole = Contents("out");

        // The report has begun to read the store by the time that it waits for the folder.
        ChildProcess report;
        using (new FolderDraft(lab.PathOf("out")))
        {
            report = lab.Start("report", "s", "--out", "out");
            await report.LogsAsync("Waiting for another bjc");
            await lab.RunAsync("sweep", "delete", "s", "--store", "bjc.db");
        }

        await report.ExitAsync();
        Assert.DoesNotContain("a fault in bjc", report.Errors, StringComparison.Ordinal);
        Assert.Equal(whole, Contents("out"));
    }

    private string[] Contents(string folder) =>
        [
            .. Directory
                .GetFileSystemEntries(lab.PathOf(folder), "*", SearchOption.AllDirectories)
                .Select(path =>
                    $"{Path.GetRelativePath(lab.PathOf(folder), path)} {(File.Exists(path) ? File.ReadAllText(path) : "")}"
                )
                .Order(StringComparer.Ordinal),
        ];
}
