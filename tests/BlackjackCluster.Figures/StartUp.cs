using System.Diagnostics;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>Short commands and short runs, beside another build. The two take turns.</summary>
internal static class StartUp
{
    private const string Tiny = "{name: tiny, seeds: 1, optimizers: [{method: reinforce, hands: 640}]}";
    private const int ShortRuns = 5000;

    public static async Task CompareAsync(string ours, string theirs)
    {
        await CompareAsync("bjc run of one tiny run, start to report", 21, TinyRunAsync, ours, theirs);
        await CompareAsync("The same on its first use", 9, FirstTinyRunAsync, ours, theirs);
        await CompareAsync(
            $"{ShortRuns:N0} short runs of 50 configs, start to report",
            5,
            program => ShortRunsAsync(program, 50),
            ours,
            theirs
        );
        await CompareAsync("The same of one config", 3, program => ShortRunsAsync(program, 1), ours, theirs);
        await CompareAsync(
            "bjc run paper, start to report",
            7,
            program => CommandAsync(program, "run", "paper"),
            ours,
            theirs
        );
        await CompareAsync("bjc oracle", 41, program => CommandAsync(program, "oracle"), ours, theirs);

        using var ourLab = new Lab();
        using var theirLab = new Lab();
        await IdleCoordinatorAsync(ourLab, ours);
        await IdleCoordinatorAsync(theirLab, theirs);
        await CompareAsync(
            "bjc sweep status",
            41,
            side => SecondsAsync(side.Lab, side.Program, "sweep", "status", "tiny"),
            (Lab: ourLab, Program: ours),
            (Lab: theirLab, Program: theirs)
        );
    }

    private static async Task CompareAsync<T>(string figure, int turns, Func<T, Task<double>> seconds, T ours, T theirs)
    {
        var taken = await Measure.RepeatAsync(turns, async () =>
            (Ours: await seconds(ours), Theirs: await seconds(theirs))
        );
        Measure.Print(figure, taken.Select(turn => turn.Ours), "F3", "s");
        Measure.Print("  the other build", taken.Select(turn => turn.Theirs), "F3", "s");
        Measure.Print("  this against the other", taken.Select(turn => turn.Ours / turn.Theirs), "F2", "times");
    }

    private static Task<double> TinyRunAsync(string program) => RunAsync(program, Tiny);

    private static Task<double> FirstTinyRunAsync(string program) => RunAsync(program, Tiny, hasProfile: false);

    private static Task<double> ShortRunsAsync(string program, int configs)
    {
        var entry = $"method: reinforce, hands: 640, learning-rate: {{log-uniform: [1e-3, 1], samples: {configs}}}";
        return RunAsync(program, $"{{seeds: 1..{ShortRuns / configs}, optimizers: [{{{entry}}}]}}");
    }

    private static async Task<double> CommandAsync(string program, params string[] arguments)
    {
        using var lab = new Lab();
        UseOwnProfiles(lab, program);
        return await SecondsAsync(lab, program, arguments);
    }

    /// <summary>.NET ignores a start-up profile that another build has recorded, so the builds must not share them.</summary>
    private static void UseOwnProfiles(Lab lab, string program) =>
        lab.Variables["XDG_CACHE_HOME"] = Path.Combine(
            AppContext.BaseDirectory,
            "cache",
            Uri.EscapeDataString(program)
        );

    private static async Task<double> RunAsync(string program, string sweep, bool hasProfile = true)
    {
        using var lab = new Lab();
        UseOwnProfiles(lab, program);
        if (!hasProfile)
            lab.Variables["XDG_CACHE_HOME"] = lab.PathOf("cache");
        return await SecondsAsync(lab, program, "run", lab.Write("trial.yaml", sweep));
    }

    /// <summary>Returns once it holds a finished sweep and has settled.</summary>
    private static async Task IdleCoordinatorAsync(Lab lab, string program)
    {
        UseOwnProfiles(lab, program);
        await lab.Launch(program, ["run", lab.Write("tiny.yaml", Tiny)]).ExitAsync(0);
        lab.Launch(program, ["coordinator"]);
        await Wait.UntilAsync("a leader", async () =>
            (await lab.Launch(program, ["sweep", "status", "tiny"]).ExitAsync()).ExitCode == 0
        );
        await Task.Delay(TimeSpan.FromSeconds(5));
    }

    private static async Task<double> SecondsAsync(Lab lab, string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        await lab.Launch(program, arguments).ExitAsync(0);
        return clock.Elapsed.TotalSeconds;
    }
}
