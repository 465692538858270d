using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.Problems;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads what ranks a sweep's configs: <c>objective</c>, or else <c>rank-by</c>.</summary>
internal sealed class ObjectiveReader(Problem problem, IReadOnlyList<Entry> entries, FileErrors errors)
{
    private const string Example = "objective: {maximize: mean_return}";
    private const int LongestName = 64;

    /// <summary>Lets reading go on after an error.</summary>
    private static readonly Objective StandIn = new("", Maximizes: true);

    /// <summary>The keys are null where the file lacks them. <paramref name="rulesLine"/> is for messages.</summary>
    public Objective Read(Field? objective, Field? rankBy, int rulesLine)
    {
        if (objective is not null && rankBy is not null)
            errors.Add(rankBy, $"the objective on line {objective.Key.Line} already says what ranks. Keep one.");
        if (objective is not null)
            return Named(objective) ?? StandIn;
        var rankings = problem.Rankings;
        if (rankings.Count == 0)
        {
            errors.Add(
                rulesLine,
                $"rules: {problem}: with no game to grade, 'objective' has to name a number that the learners report. Add {Example}."
            );
            return StandIn;
        }

        if (rankBy is null)
            return rankings[0];
        var chosen = rankings.FirstOrDefault(ranking => Field.Fold(ranking.RankBy!) == Field.Fold(rankBy.Text ?? ""));
        if (chosen is null)
            errors.Refuse(rankBy, $"{string.Join(" or ", rankings)}, or 'objective' for any other number");
        return chosen ?? StandIn;
    }

    private Objective? Named(Field objective)
    {
        var parts = objective.Value is Mapping map
            ? errors.Keys(map, ["maximize", "minimize", "last"], "an objective")
            : [];
        var last = parts.Remove("last", out var count) ? errors.Whole(count, 1, Objective.MostLast) : 1;
        if (parts.Count != 1)
        {
            errors.Add(objective, $"an objective needs exactly one of maximize and minimize, as in {Example}.");
            return null;
        }

        var (direction, field) = parts.Single();
        if (
            field.Value is not Scalar { IsNull: false, Exact: { Length: > 0 and <= LongestName } name }
            || name.Any(char.IsControl)
        )
        {
            errors.Refuse(field, "the name of a metric, or of a number that the learners report");
            return null;
        }

        if (!problem.Metrics.Contains(name) && entries.FirstOrDefault(entry => entry.Command is null) is { } builtIn)
            errors.Add(
                field,
                $"this is no metric of the game, and {builtIn.Method.Name} reports no numbers of its own. {Spelling.Suggest(name, problem.Metrics)}"
            );
        var named = new Objective(name, Maximizes: direction == "maximize", (int)(last ?? 1));
        if (problem.RefusalOf(named) is { } cause)
            errors.Add(field, cause);
        return named;
    }
}
