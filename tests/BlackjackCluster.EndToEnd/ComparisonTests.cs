using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

public sealed class ComparisonTests : IDisposable
{
    /// <summary>The search has 6 runs, and 12 more confirm its winners.</summary>
    private const string Confirmed = """
        name: trial
        search: tpe
        confirm: {seeds: 101..106, hands: 6000}
        optimizers:
          - {method: reinforce, hands: 3000, batch: 300, learning-rate: {log-uniform: [1e-3, 1], samples: 4}}
          - {method: reinforce, label: by totals, sharing: totals, hands: 3000, batch: 300, learning-rate: [0.1, 1]}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_sweep_that_is_killed_while_it_confirms_gives_the_same_bytes_and_prints_the_comparison()
    {
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "20";
        var file = lab.Write("trial.yaml", Confirmed);
        var killed = lab.StartTestHost("run", file, "--threads", "2", "--hocon", "timing.conf");
        await Wait.UntilAsync("runs on fresh seeds", () => Trial.StoredRows(lab.PathOf("bjc.db")) > 7);
        killed.Kill();

        var run = await lab.RunAsync("run", file, "--threads", "3");

        await Trial.AssertSameAsOneProcessAsync(Confirmed, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
        Assert.Matches(@"\ncontender .*\n.*\nby totals +6 ", run.Output);
        Assert.Matches(@"\nby totals +reinforce +-0\.\d+ ", run.Output);

        var ids = File.ReadLines(lab.PathOf("results/trial/summary.csv")).Skip(1).Select(row => row.Split(',')[0]);
        await lab.RunAsync("report", "trial", "--configs", string.Join(',', ids.Take(3)));
        Assert.Equal(1 + 3, File.ReadAllLines(lab.PathOf("results/trial+configs/pairs.csv")).Length);
    }

    [Fact]
    [Slow]
    public async Task LaTeX_compiles_the_table_whatever_the_labels_hold()
    {
        var latex = Needs.Program("pdflatex");
        const string Sweep = """
            seeds: 1..2
            optimizers:
              - {method: reinforce, hands: 64, entropy: 0.1, label: '[a] 100% & $x_1^2 #{ ~\ <|> "!`" -- \end{tabular}'}
              - {method: reinforce, hands: 64, entropy: 0.2, label: 'ε-greedy αβγδζηθικλμνξοπρςστυφχψω Ω ðþą 中 🃏'}
              - {method: reinforce, hands: 64, entropy: 0.3, label: 'ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ'}
              - {method: reinforce, hands: 64, entropy: 0.4, label: '*ĆćČčĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž×±–—…'}
            """;
        await lab.RunAsync("run", lab.Write("labels.yaml", Sweep), "--out", "out");
        var paper = lab.Write(
            "paper.tex",
            @"\documentclass{article}\usepackage{booktabs}\begin{document}\input{out/summary}\end{document}"
        );

        await lab.Launch(latex, ["-interaction=nonstopmode", "-halt-on-error", paper]).ExitAsync(0);

        Assert.DoesNotContain("Missing character", File.ReadAllText(lab.PathOf("paper.log")));
        Assert.Contains(@"[a] 100\% \& \$x\_1", File.ReadAllText(lab.PathOf("out/summary.tex")));
    }
}
