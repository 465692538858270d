using BenchmarkDotNet.Attributes;
using BlackjackCluster.Sweeps.Samplers;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Benchmarks;

/// <summary>An operation is one proposal of TPE over six axes.</summary>
public class SearchBenchmarks
{
    private const string Text = """
        search: tpe
        optimizers:
          - method: spsa
            a: {log-uniform: [0.01, 1000], samples: 2}
            c: {log-uniform: [0.01, 10]}
            alpha: {uniform: [0, 1]}
            gamma: {uniform: [0, 0.5]}
            stability: {log-uniform: [1, 10000]}
            hands-per-side: {integer: [50, 2000]}
        """;

    private readonly Search search = SweepFile.Parse(Text, "benchmark").Searches[0];
    private readonly TrialHistory history = new();

    [Params(100, 1000, 100_000)]
    public int Trials { get; set; }

    [GlobalSetup]
    public void MakeUpTrials()
    {
        var sampler = new RandomSampler(0);
        for (var number = 0; number < Trials; number++)
            history.Add(sampler.Draw(search.Axes, number));
        foreach (var point in history.Points.Take(search.Sampler.ResultsNeeded(Trials)))
            history.Add(new TrialResult(point.Sum(share => share * share)));
    }

    [Benchmark]
    public object Proposal() => search.Sampler.Propose(search.Axes, history.Recall());
}
