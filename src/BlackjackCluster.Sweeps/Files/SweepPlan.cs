using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>A sweep file that has been read, before its axes are expanded.</summary>
internal sealed record SweepPlan(
    string Name,
    IReadOnlyList<Rules> Rules,
    IReadOnlyList<long> Seeds,
    long SearchSeed,
    RankBy RankBy,
    Halving? Halving,
    int HalvingLine,
    IReadOnlyList<Entry> Entries
)
{
    /// <summary>Counted without expanding, so a config that appears twice counts twice here.</summary>
    public double RunCount => Entries.Sum(entry => entry.Count) * Rules.Count * Seeds.Count;
}

/// <summary>One item of <c>optimizers</c>.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Method">Its method.</param>
/// <param name="Hands">Its budget.</param>
/// <param name="HandsField">The budget as typed, or null for the default.</param>
/// <param name="Axes">One for each of the method's parameters, in their order.</param>
/// <param name="Samples">The number of joint draws, which is 1 without random axes.</param>
/// <param name="IsSound">False if defaults stand in for wrong values, which can make entries look alike.</param>
internal sealed record Entry(
    int Line,
    Method Method,
    long Hands,
    Field? HandsField,
    IReadOnlyList<Axis> Axes,
    int Samples,
    bool IsSound
)
{
    public double Count =>
        Axes.OfType<GridAxis>().Aggregate((double)Samples, (count, axis) => count * axis.Values.Count);

    /// <summary>Draw by draw, each crossed with the grid. The last parameter changes fastest.</summary>
    public IEnumerable<Settings> Expand(long searchSeed)
    {
        var draws = Enumerable
            .Range(0, Samples)
            .Select(draw =>
                Axes.OfType<RandomAxis>()
                    .Aggregate(Settings.Defaults(Method), (settings, axis) =>
                        settings.With(axis.Parameter, axis.Draw(searchSeed, draw))
                    )
            );
        return Axes.OfType<GridAxis>()
            .Where(axis => axis.Values is not [var only] || only != axis.Parameter.Default)
            .Aggregate(draws, (all, axis) =>
                all.SelectMany(_ => axis.Values, (settings, value) => settings.With(axis.Parameter, value))
            );
    }
}
