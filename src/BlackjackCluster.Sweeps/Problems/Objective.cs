using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>The one number by which a sweep ranks, prunes and searches.</summary>
/// <param name="Metric">The name of one of the problem's metrics, or of a number that learners report.</param>
/// <param name="Maximizes">Whether more is better.</param>
/// <param name="Last">How many of the last values are averaged.</param>
internal sealed record Objective(string Metric, bool Maximizes, int Last = 1)
{
    /// <summary>A run's record keeps this many values of each reported number, so that <see cref="Last"/> can change.</summary>
    public const int MostLast = 100;

    /// <summary>The value of <c>rank-by</c> that chooses it, if it is one of <see cref="Problem.Rankings"/>.</summary>
    public string? RankBy { get; init; }

    /// <summary>Its name in sentences and on axes.</summary>
    public string Title
    {
        get => field ?? (Last == 1 ? Metric : $"{Metric} (mean of the last {Last})");
        init;
    }

    public string WhichIsBetter => Maximizes ? "higher is better" : "lower is better";

    /// <summary>Planning goes by losses, of which less is better whatever the objective.</summary>
    public double LossOf(double value) => Maximizes ? -value : value;

    public double ValueOf(double loss) => LossOf(loss);

    /// <summary>As the sweep file gives it. The keys of stored searches hash this text.</summary>
    public override string ToString() =>
        RankBy ?? $"{{{(Maximizes ? "maximize" : "minimize")}: {ParameterValue.OfText(Metric).Shown}, last: {Last}}}";
}
