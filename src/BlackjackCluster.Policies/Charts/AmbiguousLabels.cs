using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>
/// Some row labels mean different hands in different charts. 22 may be a bust or a pair of twos, and 8 among the pairs
/// may be two eights or two fours. This class decides from the rest of the file, and rewrites each such label in a form
/// that has one meaning. Where the file does not tell, it reports a problem.
/// </summary>
internal sealed class AmbiguousLabels(List<Statement> statements, Reading reading)
{
    /// <summary>Resolves the statements of one file or sheet. They must be in the order of the file.</summary>
    public static List<Statement> Resolve(IEnumerable<Statement> statements, Reading reading)
    {
        List<Statement> resolved = [.. statements];
        var labels = new AmbiguousLabels(resolved, reading);
        labels.ResolveTwentyTwos();
        labels.ResolvePairsByTotal();
        labels.CheckLowSoftTotals();
        return resolved;
    }

    private static int? NumberOf(Statement statement) =>
        statement.Hand.Contains(',') ? null : TypedText.SmallInteger(statement.Hand);

    private List<int> IndicesOf(Func<Statement, bool> test) =>
        [.. Enumerable.Range(0, statements.Count).Where(place => test(statements[place]))];

    /// <summary>Rewrites each row that is labelled 22 as a bust total or as a pair of twos.</summary>
    private void ResolveTwentyTwos()
    {
        var indices = IndicesOf(statement => NumberOf(statement) == 22 && statement.Section.Group != HandGroup.Pair);

        // A chart may have two rows labelled 22, one of each kind. A statement does not know its row, so the second
        // statement about an upcard is taken to belong to the second row.
        var rows = indices
            .GroupBy(place => (statements[place].Section, statements[place].Upcard))
            .SelectMany(mentions =>
                mentions.Select((place, mention) => (Place: place, Row: (mentions.Key.Section, mention)))
            )
            .GroupBy(entry => entry.Row, entry => entry.Place)
            .Select(row => row.Order().ToList())
            .ToList();
        var numbers = statements.Select(NumberOf).ToHashSet();
        var verdicts = rows.ConvertAll(row => IsPair(row, numbers));
        var hasPair = verdicts.Contains(true);
        foreach (var (row, isPair) in rows.Zip(verdicts))
        {
            var place = statements[row[0]].Place;
            if (isPair is null && !(hasPair && Entries(row).All(Stands)))
                reading.Problems.Add(place, "'22' may be a pair of twos or a bust total. Write 2,2 or Hard 22.");
            foreach (var entry in row)
                statements[entry] = statements[entry] with { Hand = isPair == true ? "2,2" : "bust" };
        }
    }

    /// <summary>
    /// Whether a row labelled 22 is a pair of twos, judging by its moves and by the labels around it. It returns null
    /// if they do not tell.
    /// </summary>
    private bool? IsPair(List<int> row, HashSet<int?> numbers)
    {
        if (statements[row[0]].IsObservation)
            return false;
        if (Entries(row).Any(code => code is { Splits: true } or { IsYesOrNo: true }))
            return true;

        var members = row.ToHashSet();
        var before = Neighbour(row[0], -1, members);
        var after = Neighbour(row[0], 1, members);
        var isAmongTotals = before is 21 or 23 || after is 21 or 23;
        var isAmongPairs = before == 33 || after == 33;
        var writesPairsAsDigits = numbers.Any(number => number >= 33 && number % 11 == 0);
        var onlyStands = Entries(row).All(Stands);
        if (!writesPairsAsDigits)
            return isAmongTotals || onlyStands || numbers.Contains(23) ? false : null;
        if (isAmongTotals && !isAmongPairs)
            return onlyStands || numbers.Contains(23) ? false : null;
        return isAmongPairs && !isAmongTotals ? true : (onlyStands || numbers.Contains(23) ? null : true);
    }

    private static bool Stands(ChartCode? code) => code is null or { Order: [Game.Move.Stand] };

    private IEnumerable<ChartCode?> Entries(List<int> row) =>
        row.Select(place => reading.Vocabulary.Code(statements[place].Outcome.Entry));

    private int? Neighbour(int place, int step, HashSet<int> row)
    {
        while (row.Contains(place))
            place += step;
        return place >= 0 && place < statements.Count ? NumberOf(statements[place]) : null;
    }

    /// <summary>
    /// A number among the pairs is usually the rank of one card. If all the numbers are even and some are above 11,
    /// they are the totals of both cards, and two aces are 2 or 22.
    /// </summary>
    private void ResolvePairsByTotal()
    {
        var indices = IndicesOf(statement =>
            statement.Section.Group == HandGroup.Pair && NumberOf(statement) is not null
        );
        var numbers = indices.ConvertAll(place => NumberOf(statements[place])!.Value);
        if (
            !numbers.Exists(number => number is >= 12 and <= 20)
            || numbers.Exists(number => number is 0 or > 22 || number % 2 == 1)
        )
            return;
        foreach (var (place, total) in indices.Zip(numbers))
            statements[place] = statements[place] with { Hand = $"pair {total / 2}" };
        reading.Note("The numbers of the pairs are read as their totals, so 8 is a pair of fours.");
    }

    /// <summary>
    /// No soft total is below 12. Such rows are only padding if real soft totals follow. If there are no others, the
    /// chart may count the ace as 1 or leave it out, so it is refused.
    /// </summary>
    private void CheckLowSoftTotals()
    {
        var soft = statements.FindAll(statement =>
            statement.Section.Group == HandGroup.Soft && NumberOf(statement) is not null
        );
        if (soft.Count > 0 && soft.TrueForAll(statement => NumberOf(statement) < 12))
        {
            reading.Problems.Add(
                soft[0].Place,
                $"{PolicyProblems.Quote(soft[0].Hand)} is no soft total. "
                    + "Write a soft hand like A7, or like 18 with the ace as 11."
            );
        }
    }
}
