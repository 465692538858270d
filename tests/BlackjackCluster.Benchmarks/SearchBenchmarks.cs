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

    private ProposalRequest request = null!;

    [Params(100, 1000)]
    public int Trials { get; set; }

    [GlobalSetup]
    public void MakeUpTrials()
    {
        var search = SweepFile.Parse(Text, "benchmark").Searches[0];
        var sampler = new RandomSampler(0);
        double[][] points = [.. Enumerable.Range(0, Trials).Select(number => sampler.Draw(search.Axes, number))];
        var losses = points
            .Take(search.Sampler.ResultsNeeded(Trials))
            .Select(point => point.Sum(share => share * share));
        request = new ProposalRequest(search, points, [.. losses], Evidence: 0);
    }

    [Benchmark]
    public object Proposal() => request.Make();
}
