using System.Collections.Immutable;

namespace BlackjackCluster.Sweeps.Samplers;

/// <summary>What a sampler is told of a search's earlier proposals. Nothing in it changes, so any thread may read it.</summary>
/// <param name="Count">The number of earlier proposals, which is the next one's number.</param>
/// <param name="Points">The best and the latest of them, in the order in which they were proposed.</param>
/// <param name="Losses">
/// The results of the first so many points. Less is better, and a failure is infinite. The others have none yet.
/// </param>
/// <param name="Tried">Every distinct point that has been proposed.</param>
internal sealed record PastTrials(int Count, double[][] Points, double[] Losses, ImmutableHashSet<double[]> Tried);

/// <summary>
/// Collects a search's proposals and results. A sampler sees only a bounded selection of them, so a proposal costs no
/// more after a hundred thousand trials than after a thousand.
/// </summary>
internal sealed class TrialHistory
{
    /// <summary>A sampler sees this many of the best results, however old they are.</summary>
    public const int MostBest = 64;

    /// <summary>It also sees this many of the latest results, and at most as many proposals that await theirs.</summary>
    public const int MostLatest = 512;

    private readonly List<double[]> points = [];
    private readonly List<TrialResult> results = [];
    private readonly SortedSet<(bool Failed, bool OverBudget, double Loss, int Number)> best = [];
    private ImmutableHashSet<double[]> tried = ImmutableHashSet.Create<double[]>(new SamePoint());

    public IReadOnlyList<double[]> Points => points;

    public int ResultCount => results.Count;

    public void Add(double[] point)
    {
        points.Add(point);
        tried = tried.Add(point);
    }

    /// <summary>Takes the result of the earliest proposal that lacks one.</summary>
    public void Add(TrialResult result)
    {
        best.Add((!double.IsFinite(result.Loss), result.OverBudget, result.Loss, results.Count));
        if (best.Count > MostBest)
            best.Remove(best.Max);
        results.Add(result);
    }

    public PastTrials Recall()
    {
        int[] scored = [.. best.Select(trial => trial.Number).Union(Latest(0, results.Count)).Order()];
        return new PastTrials(
            points.Count,
            [.. scored.Concat(Latest(results.Count, points.Count)).Select(number => points[number])],
            TrialResult.Losses(Array.ConvertAll(scored, number => results[number])),
            tried
        );
    }

    private static IEnumerable<int> Latest(int start, int end) =>
        Enumerable.Range(Math.Max(start, end - MostLatest), Math.Min(end - start, MostLatest));

    private sealed class SamePoint : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
