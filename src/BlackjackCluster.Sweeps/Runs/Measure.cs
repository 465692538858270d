namespace BlackjackCluster.Sweeps.Runs;

/// <summary>Picks the one number out of a run's record that planning needs.</summary>
/// <param name="Name">That of a stored metric, or else of a number that the learner reports.</param>
internal sealed record Measure(string Name)
{
    /// <summary>The last value, or NaN if the record has none.</summary>
    public double Of(RunRecord record) => ValuesIn(record).LastOrDefault(double.NaN);

    private IEnumerable<double> ValuesIn(RunRecord record) =>
        record.GradeNames.IndexOf(Name) is var place and >= 0
            ? record.Curve.Where(point => place < point.Grade.Count).Select(point => point.Grade[place])
            : record
                .Curve.SelectMany(point => point.Metrics)
                .Where(number => number.Name == Name)
                .Select(number => number.Value);
}
