using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Statistics;

/// <summary>One tree of a random forest, grown in full on a bootstrap sample of the trials.</summary>
internal sealed class RegressionTree
{
    private readonly IReadOnlyList<Factor> factors;
    private readonly IReadOnlyList<double> results;
    private readonly RandomStream stream;
    private readonly List<Leaf> leaves = [];
    private long draws;

    public RegressionTree(IReadOnlyList<Factor> factors, IReadOnlyList<double> results, RandomStream stream)
    {
        this.factors = factors;
        this.results = results;
        this.stream = stream;
        Grow([.. results.Select(_ => Draw(results.Count))], [.. factors.Select(factor => (0, factor.Cells))]);
    }

    /// <summary>Between them they cover every combination of cells once.</summary>
    public IReadOnlyList<Leaf> Leaves => leaves;

    private int Draw(int bound) => (int)stream.Below(draws++, bound);

    private void Grow(List<int> trials, (int First, int End)[] box)
    {
        if (BestCut(trials) is not { } cut)
        {
            var volume = box.Zip(factors, (side, factor) => (side.End - side.First) / (double)factor.Cells)
                .Aggregate(1.0, (product, share) => product * share);
            leaves.Add(new Leaf(box, volume, trials.Average(trial => results[trial])));
            return;
        }

        var cellOf = factors[cut.Factor].CellOfTrial;
        var lower = box.ToArray();
        var upper = box.ToArray();
        lower[cut.Factor].End = cut.Cell;
        upper[cut.Factor].First = cut.Cell;
        Grow(trials.FindAll(trial => cellOf[trial] < cut.Cell), lower);
        Grow(trials.FindAll(trial => cellOf[trial] >= cut.Cell), upper);
    }

    /// <summary>Null where the trials agree, or no factor tells them apart.</summary>
    private Cut? BestCut(List<int> trials)
    {
        if (trials.TrueForAll(trial => results[trial] == results[trials[0]]))
            return null;

        // Among a few trials many factors cut equally well, and none may win for being listed first.
        var shuffled = Enumerable.Range(0, factors.Count).OrderBy(_ => Draw(int.MaxValue));
        return shuffled.SelectMany(factor => CutsOf(factor, trials)).MaxBy(cut => cut.Gain);
    }

    private IEnumerable<Cut> CutsOf(int factor, List<int> trials)
    {
        var counts = new int[factors[factor].Cells];
        var sums = new double[counts.Length];
        foreach (var trial in trials)
        {
            var cell = factors[factor].CellOfTrial[trial];
            counts[cell]++;
            sums[cell] += results[trial];
        }

        var total = sums.Sum();
        var countBelow = 0;
        var sumBelow = 0.0;
        var lastFilled = -1;
        foreach (var cell in Enumerable.Range(0, counts.Length).Where(cell => counts[cell] > 0))
        {
            if (countBelow > 0)
            {
                var sumAbove = total - sumBelow;
                var gain = sumBelow * sumBelow / countBelow + sumAbove * sumAbove / (trials.Count - countBelow);
                yield return new Cut(factor, (lastFilled + cell + 1) / 2, gain);
            }

            countBelow += counts[cell];
            sumBelow += sums[cell];
            lastFilled = cell;
        }
    }

    /// <param name="Box">Its cells of each factor.</param>
    /// <param name="Volume">Its share of all combinations of cells.</param>
    /// <param name="Value">The mean result of its trials.</param>
    internal sealed record Leaf(IReadOnlyList<(int First, int End)> Box, double Volume, double Value);

    /// <summary>A cut below a cell. The more it gains, the less squared error it leaves.</summary>
    private sealed record Cut(int Factor, int Cell, double Gain);
}
