namespace BlackjackCluster.Sweeps.Runs;

/// <summary>Picks the one number out of a run's record that planning needs.</summary>
/// <param name="Name">That of a stored metric, or else of a number that the learner reports.</param>
/// <param name="Last">How many of the last values are averaged. A run that has fewer counts with those it has.</param>
internal sealed record Measure(string Name, int Last = 1)
{
    private const int MostNamesShown = 12;

    /// <summary>NaN if the record has no value.</summary>
    public double Of(RunRecord record) => ValuesIn(record).TakeLast(Last).DefaultIfEmpty(double.NaN).Average();

    /// <summary>Why a run at its budget or rung has no finite value. Runs that fail alike get the same text.</summary>
    public string WhyNotFinite(RunRecord record)
    {
        const string Kept = "The run is stored whole, so another objective ranks it without training it again.";
        if (ValuesIn(record).Any())
            return $"The objective '{Name}' is {(double.IsNaN(Of(record)) ? "NaN" : "infinite")}. {Kept}";
        var names = record
            .Curve.SelectMany(point => point.Metrics)
            .Select(number => number.Name)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        var shown = string.Join(", ", names.Take(MostNamesShown)) + (names.Count > MostNamesShown ? ", ..." : "");
        var reported = names.Count == 0 ? "no number" : $"only {shown}";
        return $"The objective '{Name}' was never reported: by its budget or rung the learner had reported {reported}. {Kept}";
    }

    private IEnumerable<double> ValuesIn(RunRecord record)
    {
        if (record.GradeNames.IndexOf(Name) is var place and >= 0)
            return record.Curve.Where(point => place < point.Grade.Count).Select(point => point.Grade[place]);
        return record.Recent.FirstOrDefault(recent => recent.Name == Name)?.Values
            ?? record
                .Curve.SelectMany(point => point.Metrics)
                .Where(number => number.Name == Name)
                .Select(number => number.Value);
    }
}
