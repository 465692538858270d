using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers.Tpe;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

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
        + string.Concat(Lines(plan).Where(line => !line.IsCommentedOut).Select(line => $"{line.Text}\n"));

    public static string Commented(SweepPlan plan) =>
        Advice
        + string.Concat(
            Lines(plan)
                .Select(line => line.Help is null ? $"{line.Text}\n" : $"{line.Text, -CommentColumn} # {line.Help}\n")
        );

    public static string Of(TpeSampler tpe) => $"{{sampler: tpe, window: {tpe.Window}}}";

    public static string Of(Halving halving) => $"{{first: {halving.First}, keep: {halving.Keep}}}";

    private static IEnumerable<Line> Lines(SweepPlan plan)
    {
        yield return new($"name: {Quoted(plan.Name)}", "names the sweep in the store, and its results folder");
        yield return new(
            $"rules: {OneOrList(plan.Problems.Select(problem => problem.Yaml))}",
            "a name, a map such as {soft17: hit}, or a list of either"
        );
        yield return new($"seeds: {OneOrList(SeedList.Ranges(plan.Seeds))}", "a range, a list, or one seed");
        yield return new(
            plan.Tpe is null ? "# search: tpe" : $"search: {Of(plan.Tpe)}",
            "draws random axes near the best results so far"
        );
        yield return new($"search-seed: {plan.SearchSeed}", "seeds the random axes");
        yield return plan.Objective.RankBy is null
            ? new($"objective: {plan.Objective}", "the metric or reported number that ranks and prunes")
            : new(
                $"rank-by: {plan.Objective}",
                $"what ranks and prunes: {string.Join(" or ", plan.Problems[0].Rankings)}"
            );
        yield return new(
            plan.Halving is null ? "# halving: {first: 1e5, keep: 0.33}" : $"halving: {Of(plan.Halving)}",
            "prunes each method's configs, first at that budget"
        );
        var unit = plan.Problems[0].Unit;
        yield return new(
            plan.Confirm is null ? "# confirm: true" : $"confirm: {Of(plan.Confirm, unit)}",
            "runs each method's winner again, on fresh seeds"
        );
        if (plan.Environment is { } version && plan.Entries.Any(entry => entry.Command is not null))
            yield return new($"{PlanReader.EnvironmentKey}: {version}", "of the environments that commands play in");
        yield return new("optimizers:", null);
        foreach (var entry in plan.Entries)
        {
            var lines = entry.Command is null ? BuiltInLines(entry, unit) : CommandLines(entry, entry.Command, unit);
            foreach (var line in lines.Take(1).Concat(LabelLines(entry)).Concat(lines.Skip(1)))
                yield return line;
        }
    }

    private static string Of(ConfirmPlan confirm, string unit)
    {
        var budget = confirm.Hands is { } hands ? $", {unit}: {hands}" : "";
        return $"{{seeds: {OneOrList(SeedList.Ranges(confirm.Seeds))}{budget}}}";
    }

    private static IEnumerable<Line> LabelLines(Entry entry) =>
        entry.Label is null ? [] : [new($"    label: {ParameterValue.Quote(entry.Label)}", "its name in comparisons")];

    private static IEnumerable<Line> BuiltInLines(Entry entry, string unit)
    {
        yield return new($"  - method: {entry.Method.Name}", entry.Method.Help);
        yield return new($"    {unit}: {entry.Hands}", "each run's budget; whole generations only");
        foreach (var (axis, parameter) in entry.Axes.Zip(entry.Method.Parameters))
            yield return new($"    {axis.Name}: {Of(axis, entry.Samples, value => value.Text)}", parameter.Help);
    }

    private static IEnumerable<Line> CommandLines(Entry entry, LearnerCommand command, string unit)
    {
        yield return new($"  - method: {Quoted(entry.Method.Name)}", entry.Method.Help);
        yield return new($"    command: {command.ArgumentsJson}", "no shell reads it");
        yield return new($"    files: {List(command.Files.Select(ParameterValue.Quote))}", "shipped to the workers");
        yield return new($"    digest: \"{command.Digest}\"", "of those files");
        if (command.OutsideFiles.Count > 0)
            yield return new($"    {CommandEntryReader.OutsideKey}:", "the digests of files that are not shipped");
        foreach (var file in command.OutsideFiles)
            yield return new($"      {ParameterValue.Quote(file.Name)}: \"{file.Digest}\"", null);
        if (command.Version is not null)
            yield return new($"    version: {ParameterValue.Quote(command.Version)}", "stands for the digest in ids");
        yield return new($"    {unit}: {entry.Hands}", "each run's budget");
        yield return new($"    timeout: {Duration.Format(command.Timeout)}", "for one generation");
        yield return new(entry.Axes.Count == 0 ? "    params: {}" : "    params:", "any JSON values");
        foreach (var axis in entry.Axes)
        {
            // Outside a list, a list or a map would read as an axis.
            var values = axis is GridAxis { Values: [{ Json: ['[' or '{', ..] } only] }
                ? List([only.Json])
                : Of(axis, entry.Samples, value => value.Json);
            yield return new($"      {Quoted(axis.Name)}: {values}", null);
        }
    }

    private static string Of(Axis axis, int samples, Func<ParameterValue, string> write) =>
        axis switch
        {
            RangeAxis range => $"{{{range.Distribution}: [{range.Low}, {range.High}], samples: {samples}}}",
            ChoiceAxis choice => $"{{choice: {List(choice.Values.Select(write))}, samples: {samples}}}",
            _ => OneOrList(((GridAxis)axis).Values.Select(write)),
        };

    private static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    private static string OneOrList(IEnumerable<string> values) =>
        values.ToList() switch
        {
            [var only] => only,
            var all => List(all),
        };

    /// <summary>In quotes where a YAML reader would take it for something other than text.</summary>
    private static string Quoted(string name) =>
        name is [var first, ..] && char.IsLetter(first) && Spelling.Flag(name) is null && Spelling.Fold(name) != "null"
            ? name
            : $"\"{name}\"";

    private readonly record struct Line(string Text, string? Help)
    {
        /// <summary>Such a line only shows a key to those who start from a commented file.</summary>
        public bool IsCommentedOut => Text.TrimStart().StartsWith('#');
    }
}
