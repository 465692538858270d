using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps;

/// <summary>Writes a plan as a sweep file with every default filled in.</summary>
internal static class SweepText
{
    private const string Heading = "# Written by bjc, with every default filled in.";

    private const int CommentColumn = 35;

    private const string Advice = """
        # A list makes a parameter a grid axis:  learning-rate: [1e-3, 3e-3, 1e-2]
        # A map makes it a random axis:          sigma: {log-uniform: [0.1, 4], samples: 8}
        # Check the file with 'bjc run FILE --dry-run'. Run it again after an edit, and only the new work is done.

        """;

    public static string Filled(SweepPlan plan) =>
        $"{Heading}\n"
        + string.Concat(Lines(plan).Where(line => !line.Text.StartsWith('#')).Select(line => $"{line.Text}\n"));

    public static string Commented(SweepPlan plan) =>
        Advice
        + string.Concat(
            Lines(plan)
                .Select(line => line.Help is null ? $"{line.Text}\n" : $"{line.Text, -CommentColumn} # {line.Help}\n")
        );

    public static string Name(this RankBy rankBy) => rankBy == RankBy.Ev ? "ev" : "ev_greedy";

    public static string Of(Halving halving) => $"{{first: {halving.First}, keep: {halving.Keep}}}";

    private static IEnumerable<(string Text, string? Help)> Lines(SweepPlan plan)
    {
        yield return ($"name: {Quoted(plan.Name)}", "names the sweep in the store, and its results folder");
        yield return (
            $"rules: {OneOrList(plan.Rules.Select(Of))}",
            "a name, a map such as {soft17: hit}, or a list of either"
        );
        yield return ($"seeds: {OneOrList(SeedList.Ranges(plan.Seeds))}", "a range, a list, or one seed");
        yield return ($"search-seed: {plan.SearchSeed}", "seeds the random axes");
        yield return ($"rank-by: {plan.RankBy.Name()}", "the exact EV that ranks and prunes: ev or ev_greedy");
        yield return (
            plan.Halving is null ? "# halving: {first: 1e5, keep: 0.33}" : $"halving: {Of(plan.Halving)}",
            "prunes each method's configs, first at that budget"
        );
        yield return ("optimizers:", null);
        foreach (var entry in plan.Entries)
        {
            yield return ($"  - method: {entry.Method.Name}", entry.Method.Help);
            yield return ($"    hands: {entry.Hands}", "each run's budget; whole generations only");
            foreach (var axis in entry.Axes)
                yield return ($"    {axis.Parameter.Name}: {Of(axis, entry.Samples)}", axis.Parameter.Help);
        }
    }

    private static string Of(Axis axis, int samples) =>
        axis is RandomAxis random
            ? $"{{{random.Distribution}: [{random.Low}, {random.High}], samples: {samples}}}"
            : OneOrList(((GridAxis)axis).Values.Select(axis.Parameter.Format));

    private static string Of(Rules rules) =>
        RulesText.Named.Any(named => named.Rules == rules)
            ? rules.ToString()
            : $"{{{string.Join(", ", RulesText.Settings(rules).Select(rule => rule.Value.Contains(':') ? $"{rule.Key}: \"{rule.Value}\"" : $"{rule.Key}: {rule.Value}"))}}}";

    private static string OneOrList(IEnumerable<string> values) =>
        values.ToList() switch
        {
            [var only] => only,
            var all => $"[{string.Join(", ", all)}]",
        };

    /// <summary>In quotes where a YAML reader would take it for something other than text.</summary>
    private static string Quoted(string name) =>
        name is [var first, ..] && char.IsLetter(first) && Spelling.Flag(name) is null && Spelling.Fold(name) != "null"
            ? name
            : $"\"{name}\"";
}
