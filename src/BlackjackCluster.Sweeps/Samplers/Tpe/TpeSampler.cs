using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>
/// The tree-structured Parzen estimator (Bergstra et al., 2011) draws candidates near the best results, and shortlists
/// those that are likeliest under the best and least likely under the rest. A Gaussian process then picks one: unlike
/// the densities, it uses how good each result was, and learns which axes matter.
/// </summary>
/// <param name="Seed">The sweep's <c>search-seed</c>.</param>
/// <param name="Window">Proposal i reads the results up to i - window, so this many can run at once.</param>
internal sealed record TpeSampler(long Seed, int Window) : ISampler
{
    public const int DefaultWindow = 4;

    /// <summary>These are the first draws of a random search.</summary>
    private const int RandomProposals = 10;

    private const int LeastResults = 5;
    private const double GoodShare = 0.15;
    private const int MostGood = 25;
    private const int Candidates = 128;
    private const int Shortlisted = 32;

    // Kernels are at least this share of an axis wide. It narrows as the good points grow in number.
    private const double FirstWidth = 0.5;
    private const double LastWidth = 0.03;

    /// <summary>The process costs the cube of its size, so it sees this many results, the best ones.</summary>
    private const int MostModelled = TrialHistory.MostBest;

    /// <summary>A candidate is judged by a result this many standard deviations better than expected.</summary>
    private const double Optimism = 2;

    /// <summary>The forks of random search are letters, which are never negative.</summary>
    private const int OwnFork = -1;

    public int ResultsNeeded(int number)
    {
        var known = number - Window + 1;
        return number < RandomProposals || known < LeastResults ? 0 : known;
    }

    public double[] Propose(IReadOnlyList<IDimension> axes, PastTrials past)
    {
        // Once every config of a small space has been tried, no model can find a new one.
        var (_, points, losses, tried) = past;
        var sound = losses.Count(double.IsFinite);
        if (sound == 0 || tried.Count >= axes.Aggregate(1.0, (configs, axis) => configs * Math.Round(1 / axis.Step)))
            return new RandomSampler(Seed).Draw(axes, past.Count);

        // Proposals without a result count as bad in both models, which keeps those that run together apart.
        int[] bestFirst = [.. Enumerable.Range(0, losses.Length).OrderBy(trial => losses[trial])];
        double[][] ranked = [.. bestFirst.Select(trial => points[trial])];
        double[][] pending = [.. points.Skip(losses.Length)];
        var goodCount = Math.Min(Math.Min(sound, MostGood), (int)Math.Ceiling(GoodShare * losses.Length));
        var shortlist = Shortlist(axes, past, good: ranked[..goodCount], bad: [.. ranked[goodCount..], .. pending]);

        // The process cannot take an infinite loss, so there a failure ties with the worst result.
        var worst = losses[bestFirst[sound - 1]];
        double[] modelled = [.. bestFirst.Take(MostModelled).Select(trial => Math.Min(losses[trial], worst))];
        var process = GaussianProcess
            .Fit(axes, ranked[..modelled.Length], modelled)
            .AssumingBad([.. pending.TakeLast(MostModelled)]);
        return shortlist.MinBy(point => process.Predict(point, -Optimism))!;
    }

    private List<double[]> Shortlist(IReadOnlyList<IDimension> axes, PastTrials past, double[][] good, double[][] bad)
    {
        var leastWidth = Math.Max(LastWidth, FirstWidth / (good.Length + 1));
        double[] byRank = [.. Enumerable.Range(1, good.Length).Reverse().Select(weight => (double)weight)];
        var nearGood = new ParzenEstimator(axes, good, byRank, leastWidth);
        var nearBad = new ParzenEstimator(axes, bad, [.. bad.Select(_ => 1.0)], leastWidth);

        var draws = new Draws(RandomStream.For(Seed, Purpose.Search).Fork(OwnFork).Fork(past.Count));
        List<double[]> candidates = [.. Enumerable.Range(0, Candidates).Select(_ => nearGood.Draw(draws))];

        // A point that has been tried would only give the same result again.
        var untried = candidates.Where(point => !past.Tried.Contains(point)).Distinct(past.Tried.KeyComparer).ToList();
        return
        [
            .. (untried.Count > 0 ? untried : candidates)
                .OrderByDescending(point => nearGood.Density(point) / nearBad.Density(point))
                .Take(Shortlisted),
        ];
    }
}
