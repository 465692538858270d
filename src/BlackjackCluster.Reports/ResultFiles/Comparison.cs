using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>A contender with its winner's statistics, which go by the contender's name and rank.</summary>
internal sealed record ContenderSummary(Contender Contender, ConfigSummary Winner)
{
    public string Name => Contender.Name;

    /// <summary>The objective of each run that counts.</summary>
    public IEnumerable<double> Values => Winner.Scores.Select(score => score.Objective).Where(double.IsFinite);

    /// <summary>The runs behind <see cref="ConfigSummary.Scores"/>.</summary>
    public IEnumerable<RunResult> Runs =>
        Winner.Result.Samples.Where(run => run.AtTarget || Winner.Result.Standing.Provisional);

    /// <summary>
    /// The performance profile (Agarwal et al., 2021): for each run's value, from the best on, the share of runs that
    /// do at least as well. A failed run reaches no value.
    /// </summary>
    public IEnumerable<(double Threshold, double Share)> Profile(bool maximizes) =>
        (maximizes ? Values.OrderDescending() : Values.Order())
            .Index()
            .GroupBy(run => run.Item, (value, runs) => (value, (runs.Last().Index + 1.0) / Winner.Merits.Length));
}

/// <summary>Two contenders, of which the first ranks higher. Differences are its objective less the other's.</summary>
internal sealed record ContenderPair(ContenderSummary First, ContenderSummary Other)
{
    public Difference OfMeans { get; } = Difference.OfMeans(First.Values, Other.Values);

    public Difference OfInterquartileMeans { get; } = Difference.OfInterquartileMeans(First.Values, Other.Values);

    /// <summary>The chance that a run of the first beats a run of the other. A failed run loses.</summary>
    public double Probability { get; } = Improvement.Probability(First.Winner.Merits, Other.Winner.Merits);

    /// <summary>Null unless both have two runs or more.</summary>
    public Interval? ProbabilityInterval =>
        Math.Min(First.Winner.Merits.Length, Other.Winner.Merits.Length) is > 1 and var runs
            ? Improvement.IntervalOf(Probability, runs)
            : null;
}

/// <summary>A sweep's contenders side by side. It reads only the winners' runs.</summary>
internal sealed class Comparison
{
    /// <summary>Pairs grow with the square of the contenders, and cells by thousands of rows for each.</summary>
    public const int MostDetailed = 50;

    /// <summary>The cells of this many contenders are drawn as well as listed. Only theirs are kept in memory.</summary>
    public const int MostCharted = 10;

    private readonly List<ContenderCells> charted = [];

    public Comparison(SweepResults results)
    {
        Results = results;
        Contenders =
        [
            .. results.Contenders.Select(
                (contender, place) =>
                    new ContenderSummary(
                        contender,
                        ConfigSummary.Of(contender.Winner, contender.Name, results.Details) with
                        {
                            Rank = place + 1,
                        }
                    )
            ),
        ];
        Scored = [.. Contenders.Where(contender => contender.Values.Any())];
    }

    public SweepResults Results { get; }

    /// <summary>Best first.</summary>
    public IReadOnlyList<ContenderSummary> Contenders { get; }

    /// <summary>Those that have a score, best first.</summary>
    public IReadOnlyList<ContenderSummary> Scored { get; }

    /// <summary>Whether it has more to say than the ranking of the configs, and so comes first.</summary>
    public bool Leads =>
        Results.Failure is null && Scored.Count > 0 && (Contenders.Count > 1 || Contenders[0].Contender.IsConfirmed);

    /// <summary>Whether some contender's winner was chosen from several configs.</summary>
    public bool HasTuning => Contenders.Any(summary => summary.Contender.Trials > 1);

    /// <summary>Which runs the figures are of, in a sentence or two.</summary>
    public string Basis =>
        Scored.Count(summary => summary.Contender.IsConfirmed) switch
        {
            0 when Results.Sweep.Confirming is not null =>
                "Each contender counts by its best config so far. No winner has a score on fresh seeds.",
            0 when HasTuning => "Each contender counts by its best config, on the seeds that chose it and flatter it.",
            0 => "Each contender has one config.",
            var count when count == Scored.Count => "Each contender's winner was run again, on fresh seeds.",
            _ => "Only some winners were run again on fresh seeds: see 'stage' in comparison.csv.",
        };

    /// <summary>Where the best contenders err on an infinite shoe, best first.</summary>
    public IEnumerable<ContenderCells> Cells(int most)
    {
        foreach (var (place, contender) in Scored.Take(most).Index())
        {
            var cells = charted.ElementAtOrDefault(place) ?? ContenderCells.Of(Results, contender);
            if (place == charted.Count && place < MostCharted)
                charted.Add(cells);
            yield return cells;
        }
    }

    /// <summary>Each two of the best contenders, with the best one's pairs first.</summary>
    public IEnumerable<ContenderPair> Pairs(int among = MostDetailed) =>
        Scored
            .Take(among)
            .SelectMany(
                (first, place) => Scored.Take(among).Skip(place + 1).Select(other => new ContenderPair(first, other))
            );
}
