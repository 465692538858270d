using BlackjackCluster.Sweeps.Samplers;
using CsCheck;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class TrialHistoryTests
{
    private static readonly Gen<TrialResult> Results = Gen.Select(
        Gen.Int[0, 2000].Select(loss => loss > 1900 ? double.PositiveInfinity : loss),
        Gen.Bool,
        (loss, isOverBudget) => new TrialResult(loss, isOverBudget)
    );

    [Fact]
    public void A_short_search_is_recalled_whole() =>
        Results
            .Array[0, TrialHistory.MostLatest]
            .Seeded()
            .Sample(results =>
            {
                var past = HistoryOf(results, pending: 3).Recall();
                Assert.Equal(Enumerable.Range(0, results.Length + 3), past.Points.Select(point => (int)point[0]));
                Assert.Equal(TrialResult.Losses(results), past.Losses);
            });

    [Fact]
    public void Of_a_long_search_only_the_best_and_the_latest_are_recalled() =>
        Results
            .Array[2000, 5000]
            .Seeded()
            .Sample(
                results =>
                {
                    var past = HistoryOf(results, pending: 1000).Recall();
                    var numbers = Enumerable.Range(0, results.Length + 1000).ToArray();
                    var losses = TrialResult.Losses(results);
                    var best = numbers[..results.Length].OrderBy(number => losses[number]).Take(TrialHistory.MostBest);
                    var scored = best.Union(numbers[..results.Length].TakeLast(TrialHistory.MostLatest))
                        .Order()
                        .ToList();

                    Assert.Equal(
                        scored.Concat(numbers.TakeLast(TrialHistory.MostLatest)),
                        past.Points.Select(point => (int)point[0])
                    );
                    Assert.Equal((numbers.Length, scored.Count), (past.Count, past.Losses.Length));
                    Assert.All(numbers, number => Assert.Contains([number], past.Tried));
                },
                iter: 10
            );

    /// <summary>Each point holds its own number.</summary>
    private static TrialHistory HistoryOf(TrialResult[] results, int pending)
    {
        var history = new TrialHistory();
        for (var number = 0; number < results.Length + pending; number++)
            history.Add([number]);
        foreach (var result in results)
            history.Add(result);
        return history;
    }
}
