using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.Charts;

/// <summary>Turns the action values or probabilities of a state into an entry of a chart.</summary>
internal static class ActionValues
{
    /// <summary>Five probabilities that were rounded to three decimals sum to within this of 1.</summary>
    public const double Tolerance = 0.003;

    /// <summary>Joins the statements of a table that has a row for each action of each state.</summary>
    public static IEnumerable<Statement> ByState(IEnumerable<Statement> rows) =>
        from row in rows
        group row by (row.Section, row.Hand, row.Upcard) into state
        let values = state.SelectMany(row => row.Outcome.Values!).Distinct()
        select state.First() with
        {
            Outcome = state.First().Outcome with { Values = [.. values] },
        };

    /// <summary>
    /// The moves from the highest number down, with ties in the file's order. Null if the state has too few numbers, or
    /// a problem.
    /// </summary>
    public static ChartCode? ToCode(Statement statement, Func<string, ChartCode?> meaningOf, PolicyProblems problems)
    {
        List<(Move Move, double Number)> values = [];
        foreach (var (action, typed) in statement.Outcome.Values!)
        {
            if (meaningOf(action)?.Order is not [var move, ..])
                return null;
            if (values.Exists(value => value.Move == move))
                return Refuse($"{statement.State} has two numbers for {move.Name()}. Keep one.");
            if (TypedText.Value(typed) is { } number)
                values.Add((move, number));
            else if (!TypedText.IsBlank(typed))
                return Refuse($"the value of {move.Name()} for {statement.State} is {Quote(typed)}. Use a number.");
        }

        var code = new ChartCode([.. values.OrderByDescending(value => value.Number).Select(value => value.Move)]);
        if (statement.Outcome.AreProbabilities && values.Count > 0)
        {
            var sum = values.Sum(value => value.Number);
            if (values.Exists(value => value.Number < 0) || Math.Abs(sum - 1) > Tolerance)
                return Refuse($"the probabilities for {statement.State} are negative, or do not sum to 1.");
            return code with
            {
                Probabilities =
                [
                    .. Moves.All.ToArray().Select(move => values.Find(value => value.Move == move).Number),
                ],
            };
        }

        // An action that was never tried has some default value, which the file does not give.
        if (!code.Order.Contains(Move.Stand) || !code.Order.Contains(Move.Hit))
            return null;
        return code with { IsUntrained = values.TrueForAll(value => value.Number == 0) };

        ChartCode? Refuse(string problem)
        {
            problems.AddOnce(statement.Place, statement.Place, problem);
            return null;
        }
    }
}
