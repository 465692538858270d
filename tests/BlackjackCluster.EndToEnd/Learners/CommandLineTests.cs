using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>How a learner's command is started, in a sweep and by <c>bjc debug</c>.</summary>
public sealed class CommandLineTests : IDisposable
{
    private const string Script = """
        import argparse, sys
        import bjc
        from pkg.limits import hits

        parser = argparse.ArgumentParser()
        parser.add_argument("--limit", type=int)
        parser.add_argument("--note")
        parser.add_argument("seed")
        arguments = parser.parse_args()
        run = bjc.init()
        print(vars(arguments), file=open("seen", "w"), flush=True)
        env = run.env()
        while True:
            env.reset()
            env.step(0)
            run.report(lambda observations, masks: hits(observations, arguments.limit), won=env.winnings)
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_package_gets_its_params_as_arguments_and_debug_plays_the_same_run()
    {
        await lab.UseLearnersAsync();
        Directory.CreateDirectory(lab.PathOf("pkg"));
        lab.Write("pkg/limits.py", "hits = lambda observations, limit: observations[:, 0] < limit");
        lab.Write("pkg/train.py", Script);
        const string Entry = "hands: 200, params: {limit: [12, 17], note: 'a b; $HOME'}";
        var sweep = lab.WriteSweep("-m, pkg.train, '${args}', '${seed}'", Entry, "1..2");
        await lab.RunAsync("run", sweep, "--threads", "1");

        var folders = Directory.GetDirectories(lab.PathOf("results/trial/files"));
        var seen = folders.ToDictionary(folder => File.ReadAllText(Path.Combine(folder, "seen")).Trim());
        Assert.Equal(4, seen.Count);
        var id = Path.GetFileName(seen["{'limit': 17, 'note': 'a b; $HOME', 'seed': '2'}"])[..^2];

        // The edit changes every id, so the config has to come from the store.
        lab.Write("pkg/train.py", Script.Replace("env = ", "breakpoint(run.params)\nenv = ", StringComparison.Ordinal));
        lab.Variables["PYTHONBREAKPOINT"] = "print";
        var store = File.ReadAllBytes(lab.PathOf("bjc.db"));
        var debug = await lab.RunAsync("debug", sweep, "--config", id, "--seed", "2");

        var won = lab.StoredRuns()[^1].Curve[^1].Metrics[0].Value;
        Assert.Matches($@"(?s)'limit': 17.*200 hands, won {won}\..*ev +-0.0567463", debug.Output);
        Assert.Equal(store, File.ReadAllBytes(lab.PathOf("bjc.db")));
        Assert.False(File.Exists(lab.PathOf("seen")));
        Assert.Empty(lab.LearnerFolders());
        var unknown = await lab.Start("debug", sweep, "--config", "nosuch").ExitAsync(2);
        Assert.Matches("(?s)0 configs.*mine limit=17", unknown.Errors);
    }

    [Fact]
    public async Task The_interpreter_that_lacks_the_package_is_named_even_if_more_is_printed()
    {
        await lab.UseLearnersAsync();
        var folder = Path.GetDirectoryName((await Python.NeededAsync()).Interpreter)!;
        lab.Variables["PYTHONPATH"] = null;
        lab.Write("train.py", "import atexit; atexit.register(print, 'bye')\nimport bjc");
        var run = await lab.Start("run", lab.WriteSweep("-S, train.py", "hands: 1")).ExitAsync(1);
        Assert.Matches($"No module named 'bjc'.*'python3' is {Regex.Escape(folder)}/python3", run.Errors);
    }

    [Fact]
    public async Task A_mark_that_turns_text_around_reaches_neither_the_terminal_nor_the_report()
    {
        await lab.UseLearnersAsync();
        const string Failing = """
            import bjc
            run = bjc.init()
            print(run.params["note"])
            if run.params["note"].startswith("bad"):
                raise ValueError(run.params["note"])
            env = run.env()
            env.reset(), env.step(0)
            run.report({})
            """;
        lab.Write("train.py", Failing);
        const string Entry = """hands: 1, params: {note: ["bad\u202E", "good\u202E"]}""";
        var run = await lab.RunAsync("run", lab.WriteSweep("train.py", Entry));
        var logs = await lab.RunAsync("sweep", "logs", Trial.Name);

        Assert.Contains(@"ValueError: bad\u202e", run.Errors, StringComparison.Ordinal);
        string[] shown =
        [
            run.Errors,
            run.Output,
            logs.Output,
            File.ReadAllText(lab.PathOf("results/trial/report.html")),
        ];
        Assert.All(shown, text => Assert.DoesNotContain('\u202E', text));
    }
}
