using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers;
using BlackjackCluster.Sweeps.Samplers.Tpe;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>A sweep file that has been read, before its axes are expanded.</summary>
internal sealed record SweepPlan(
    string Name,
    IReadOnlyList<Problem> Problems,
    IReadOnlyList<long> Seeds,
    Objective Objective,
    IReadOnlyList<Entry> Entries
)
{
    public long SearchSeed { get; init; }

    /// <summary>Null under random search.</summary>
    public TpeSampler? Tpe { get; init; }

    public Halving? Halving { get; init; }

    public int HalvingLine { get; init; }

    public ConfirmPlan? Confirm { get; init; }

    /// <summary>The version of its commands' environments. Null for a stored file from before there were versions.</summary>
    public int? Environment { get; init; } = LearnerCommand.CurrentEnvironment;

    /// <summary>Counted without expanding, so a config that appears twice counts twice here.</summary>
    public double RunCount => Entries.Sum(entry => entry.Count) * Problems.Count * Seeds.Count;

    public bool IsSearched(Entry entry) => Tpe is not null && entry.Axes.Any(axis => axis is RandomAxis);
}

/// <summary>One item of <c>optimizers</c>.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Method">Its method.</param>
/// <param name="Hands">Its budget.</param>
/// <param name="HandsField">The budget as typed, or null for the default.</param>
/// <param name="Axes">One for each of a built-in method's parameters in their order, or of a command's params.</param>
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
    /// <summary>Null for a built-in method.</summary>
    public LearnerCommand? Command { get; init; }

    public string? Label { get; init; }

    public double Count =>
        Axes.OfType<GridAxis>().Aggregate((double)Samples, (count, axis) => count * axis.Values.Count);

    public List<RandomAxis> RandomAxes() =>
        [.. Axes.OfType<RandomAxis>().OrderBy(axis => axis.Name, StringComparer.Ordinal)];

    /// <summary>Draw by draw, each crossed with the grid. The last parameter changes fastest.</summary>
    public IEnumerable<Settings> Expand(long searchSeed)
    {
        var sampler = new RandomSampler(searchSeed);
        var axes = RandomAxes();
        var grid = GridPoints();
        return Enumerable
            .Range(0, Samples)
            .Select(sample => sampler.Draw(axes, sample))
            .SelectMany(_ => grid, (draw, start) => Search.SettingsAt(start, axes, draw));
    }

    /// <summary>Every combination of the grid axes' values.</summary>
    public List<Settings> GridPoints()
    {
        List<Settings> points = [Settings.Defaults(Method)];
        foreach (var axis in Axes.OfType<GridAxis>())
            points = [.. points.SelectMany(_ => axis.Values, (point, value) => point.With(axis.Name, value))];
        return points;
    }

    public Config ConfigOf(Problem problem, Settings settings) => new(problem, settings, Hands, Command, Label);
}
