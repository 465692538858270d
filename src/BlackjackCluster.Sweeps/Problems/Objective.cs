namespace BlackjackCluster.Sweeps.Problems;

/// <summary>The one number by which a sweep ranks, prunes and searches.</summary>
/// <param name="Metric">The name of one of the problem's metrics, or of a number that learners report.</param>
/// <param name="Maximizes">Whether more is better.</param>
internal sealed record Objective(string Metric, bool Maximizes)
{
    /// <summary>The value of <c>rank-by</c> that chooses it, if it is one of <see cref="Problem.Rankings"/>.</summary>
    public string? RankBy { get; init; }

    /// <summary>Its name in sentences and on axes.</summary>
    public string Title
    {
        get => field ?? Metric;
        init;
    }

    public string WhichIsBetter => Maximizes ? "higher is better" : "lower is better";

    /// <summary>Planning goes by losses, of which less is better whatever the objective.</summary>
    public double LossOf(double value) => Maximizes ? -value : value;

    public double ValueOf(double loss) => LossOf(loss);

    /// <summary>As the sweep file gives it. The keys of stored searches hash this text.</summary>
    public override string ToString() => RankBy ?? Metric;
}
