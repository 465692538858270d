using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Statistics;

/// <summary>An input of an experiment, whose range is cut into cells of equal weight.</summary>
/// <param name="Cells">How many there are.</param>
/// <param name="CellOfTrial">The one that each trial lies in, from 0.</param>
internal sealed record Factor(int Cells, IReadOnlyList<int> CellOfTrial);

/// <summary>
/// Functional ANOVA over a random forest (Hutter, Hoos and Leyton-Brown, 2014). The forest is averaged evenly over all
/// cells, so a factor gains nothing from a search that happened to settle on one of its values.
/// </summary>
internal static class Importance
{
    private const int Trees = 64;

    /// <summary>For each factor, the share of the results' variance that it explains alone.</summary>
    public static double[] MainEffects(IReadOnlyList<Factor> factors, IReadOnlyList<double> results)
    {
        var shares = new double[factors.Count];
        var stream = RandomStream.For(1, Purpose.Bootstrap);
        for (var number = 0; number < Trees; number++)
        {
            var tree = new RegressionTree(factors, results, stream.Fork(number));
            for (var factor = 0; factor < factors.Count; factor++)
                shares[factor] += MainEffect(tree.Leaves, factor, factors[factor].Cells) / Trees;
        }

        return shares;
    }

    private static double MainEffect(IReadOnlyList<RegressionTree.Leaf> leaves, int factor, int cells)
    {
        var mean = leaves.Sum(leaf => leaf.Volume * leaf.Value);
        var variance = leaves.Sum(leaf => leaf.Volume * (leaf.Value - mean) * (leaf.Value - mean));
        if (leaves.All(leaf => leaf.Value == leaves[0].Value))
            return 0;

        // The tree's mean in each of this factor's cells, less its mean over all.
        var effects = new double[cells];
        foreach (var leaf in leaves)
        {
            var (first, end) = leaf.Box[factor];
            for (var cell = first; cell < end; cell++)
                effects[cell] += (leaf.Value - mean) * leaf.Volume * cells / (end - first);
        }

        return effects.Average(effect => effect * effect) / variance;
    }
}
