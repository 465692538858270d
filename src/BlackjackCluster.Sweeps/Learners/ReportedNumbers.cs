using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Sums up the numbers that a learner reports between two curve points, so that neither a rare one nor a spike is lost.
/// </summary>
internal sealed class ReportedNumbers
{
    private const int MostNames = 256;

    private readonly SortedDictionary<string, NamedNumber> byName = new(StringComparer.Ordinal);

    /// <summary>Takes the numbers of a reply, or what <see cref="SoFar"/> gave before a checkpoint.</summary>
    public void Add(IEnumerable<NamedNumber> numbers)
    {
        foreach (var number in numbers)
        {
            var (least, greatest) = (number.Least, number.Greatest);
            var before = byName.GetValueOrDefault(number.Name);
            byName[number.Name] = new NamedNumber
            {
                Name = number.Name,
                Value = number.Value,
                Least = Math.Min(least, before?.Least ?? least),
                Greatest = Math.Max(greatest, before?.Greatest ?? greatest),
            };
        }

        if (byName.Count > MostNames)
            throw LearnerException.OfRun(
                $"The learner reports numbers under more than {MostNames} names. Use the same ones in each generation."
            );
    }

    /// <summary>Sorted by name.</summary>
    public IEnumerable<NamedNumber> SoFar() => byName.Values;

    public void Clear() => byName.Clear();
}
