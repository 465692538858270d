namespace BlackjackCluster.Sweeps.Runs;

/// <summary>One point of a run's curve, as it is stored.</summary>
internal sealed partial class ScorePoint
{
    public bool IsGraded => Grade.Count > 0;

    /// <summary>Whether its grade is. What a learner reports may be anything.</summary>
    public bool IsFinite => Grade.All(double.IsFinite);

    /// <summary>Whether they are the same, but for a grade that one has only because a segment ended there.</summary>
    public bool AgreesWith(ScorePoint other) =>
        Progress == other.Progress
        && Metrics.Equals(other.Metrics)
        && (HasExtraGrade != other.HasExtraGrade || Grade.Equals(other.Grade));
}
