using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>What makes commands start quickly never changes what they do.</summary>
public sealed class StartUpTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_profile_is_kept_and_renewed_and_a_command_works_with_a_damaged_one_or_none()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, ".NET makes a profile only where it has a second core.");
        lab.Variables["XDG_CACHE_HOME"] = lab.PathOf("cache");
        var profile = lab.PathOf("cache/bjc/start-up/oracle");
        var chart = await ChartAsync();
        var cut = File.ReadAllBytes(profile)[..1000];

        File.WriteAllBytes(profile, cut);
        Assert.Equal(chart, await ChartAsync());
        Assert.Equal(cut, File.ReadAllBytes(profile));

        File.SetLastWriteTimeUtc(profile, DateTime.UtcNow.AddDays(-1));
        Assert.Equal(chart, await ChartAsync());
        Assert.True(new FileInfo(profile).Length > cut.Length);
        Assert.Equal([profile], Directory.GetFileSystemEntries(Path.GetDirectoryName(profile)!));

        lab.Variables["XDG_CACHE_HOME"] = lab.PathOf(lab.Write("not-a-folder", ""));
        Assert.Equal(chart, await ChartAsync());

        async Task<string> ChartAsync() => (await lab.RunAsync("oracle")).Output;
    }

    [Fact]
    public async Task A_recent_profile_is_renewed_after_an_upgrade()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, ".NET makes a profile only where it has a second core.");
        lab.Variables["XDG_CACHE_HOME"] = lab.PathOf("cache");
        var profile = Path.Combine(Directory.CreateDirectory(lab.PathOf("cache/bjc/start-up")).FullName, "oracle");
        File.WriteAllText(profile, "of the version before");
        File.SetLastWriteTimeUtc(profile, DateTime.UtcNow.AddMinutes(-1));

        // A copy's files are as new as an upgrade leaves them.
        var program = File.ResolveLinkTarget(Lab.Program, returnFinalTarget: true)?.FullName ?? Lab.Program;
        await lab.Launch("cp", ["-R", Path.GetDirectoryName(program)!, "upgraded"]).ExitAsync(0);
        await lab.Launch(lab.PathOf("upgraded/bjc"), ["oracle"]).ExitAsync(0);

        Assert.True(new FileInfo(profile).Length > 1000);
    }

    [Fact]
    public async Task Each_command_that_the_help_lists_is_found_by_its_own_name()
    {
        var help = (await lab.RunAsync("--help")).Output.Split('\n');
        var listed = help.SkipWhile(line => line != "Commands:").Skip(1).Where(line => line is [' ', ' ', not ' ', ..]);
        Assert.Equal(Cli.Bjc.CommandNames, listed.Select(line => line.Trim().Split(' ')[0]));
    }

    [Fact]
    [Slow]
    public async Task A_node_whose_transport_cannot_start_says_so_and_ends()
    {
        lab.Write("bad.conf", "akka.remote.adapters.handshake-guard = \"No.Such.Adapter\"\nbjc.start-within = 8s");
        var run = await lab.Start("run", "paper", "--hocon", "bad.conf").ExitAsync(2);
        Assert.Contains("No.Such.Adapter", run.Errors, StringComparison.Ordinal);
        Assert.Contains("has not started", run.Errors, StringComparison.Ordinal);
    }
}
