using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Counting;

/// <summary>
/// A user's player for a finite shoe. A chart alone is a system with tags of 0, a bet of 1 and no insurance.
/// </summary>
/// <param name="System">The player.</param>
/// <param name="ChartName">Where its chart is from: <c>basic</c>, or a file.</param>
/// <param name="Notes">What was assumed or left unread, a sentence each. Show them to the user.</param>
internal sealed record CountingFile(CountingSystem System, string ChartName, IReadOnlyList<string> Notes)
{
    public const string Basic = "basic";
    public const string HiLo = "hi-lo";

    /// <summary>Whether it was given as a chart alone.</summary>
    public bool IsChart { get; private init; }

    /// <summary>
    /// How far the file's running counts lie above those of <see cref="System"/>, by its <c>start</c>.
    /// </summary>
    public double CountOffset { get; init; }

    /// <summary>Reads <c>basic</c>, <c>hi-lo</c>, a counting system's file, or the files of a chart.</summary>
    /// <exception cref="BadInputException">They are none of these.</exception>
    public static CountingFile Load(IReadOnlyList<string> paths, ShoeRules rules, PolicyOptions options)
    {
        if (paths is not [var path])
            return OfChart(PolicyReader.Load(paths, rules.Table, options), string.Join(" + ", paths));
        if (Named(path, rules) is { } named)
            return named;

        // A pipe can be read only once.
        var bytes = UserText.ReadBytes(path, PolicyLimits.Bytes);
        if (FileFormats.Of(bytes, path) == FileFormat.Text)
        {
            var text = PastedChart.WithoutFences(UserText.FromBytes(bytes, path, PolicyLimits.Bytes));
            if (FileFormats.IsCountingSystem(text))
                return Parse(text, path, rules, options);
        }

        var reader = new PolicyReader(rules.Table, options, paths);
        reader.Read(bytes, path);
        return OfChart(reader.Finish(), path);
    }

    /// <summary>Reads text as a counting system's file named <paramref name="source"/>.</summary>
    public static CountingFile Parse(string text, string source, ShoeRules rules, PolicyOptions? options = null) =>
        new SystemReader(source, rules, options ?? PolicyOptions.None).Read(Trees.Parse(text, source));

    /// <summary>Whether a policy is given by a name, which a file of that name does not override.</summary>
    public static bool IsName(string policy) => Spelling.Fold(policy) is Basic or HiLo;

    public static CountingFile OfChart(PolicyFile file, string name)
    {
        var chart = file.Policy;
        var isMixed = Enumerable
            .Range(0, chart.Cells.ReachableCount)
            .Any(cell => chart.Probability(cell, chart.GreedyMove(cell)) < 1);
        var system = new CountingSystem(new CardCount(new double[Ranks.Count]), chart, [], double.PositiveInfinity, []);
        var note = $"{name}: it has probabilities. On a finite shoe its likeliest moves are played.";
        return new CountingFile(system, name, isMixed ? [.. file.Notes, note] : file.Notes) { IsChart = true };
    }

    /// <summary>The system as it was read, in the file's own counts.</summary>
    public string Text(ShoeRules rules) => CountingText.Of(System, rules, ChartName, CountOffset);

    private static CountingFile? Named(string policy, ShoeRules rules)
    {
        var name = Spelling.Fold(policy);
        if (name == Basic)
            return OfChart(new PolicyFile(BasicChart.For(rules), CoversAllCells: true), Basic);
        if (name == HiLo)
            return new CountingFile(CountingSystem.HiLo(BasicChart.For(rules)), Basic, []);
        if (CardCount.NamedTags.Any(tags => tags.Name == name) && !Path.Exists(policy))
            throw new BadInputException(
                $"'{policy}' names tags, and a system needs bets too. Save a file with the lines 'tags: {name}' and, "
                    + $"for example, 'bets: {{4: 8}}'. 'bjc oracle --rules {rules} --tags {name}' prints its indices."
            );
        return null;
    }
}
