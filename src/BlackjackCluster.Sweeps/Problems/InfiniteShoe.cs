using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>Blackjack from an infinite shoe. A policy answers every cell, and the oracle grades it exactly.</summary>
internal sealed class InfiniteShoe(Rules rules) : Problem
{
    private const int BytesPerCellInFile = 85;

    /// <summary>The metrics that follow from the oracle's EV and a stored one, so that no point repeats that EV.</summary>
    private static readonly Dictionary<string, string> Sources = new()
    {
        [Metric.EvOracle.Name] = Metric.Ev.Name,
        [Metric.EvGap.Name] = Metric.Ev.Name,
        [Metric.EvGapGreedy.Name] = Metric.EvGreedy.Name,
    };

    private static readonly Metric[] Stored = [.. Metric.All.Where(metric => !Sources.ContainsKey(metric.Name))];
    private static readonly string[] StoredNames = [.. Stored.Select(metric => metric.Name)];
    private static readonly string[] AllNames = [.. Metric.All.Select(metric => metric.Name)];

    private readonly Lazy<double> oracleEv = new(() => Oracle.For(rules).Ev);
    private readonly Lazy<double> uniformGap = new(() => GapOfUniformPlay(Oracle.For(rules)));

    public static InfiniteShoe Default { get; } = new(Rules.Default);

    public Rules Rules => rules;

    public Oracle Oracle => Oracle.For(rules);

    public double OracleEv => oracleEv.Value;

    /// <summary>The EV gap of picking every legal move equally often.</summary>
    public double UniformGap => uniformGap.Value;

    public override string Id => field ??= rules.ToString();

    /// <summary>Only the changes to the default rules, so that a new rule changes no id.</summary>
    public override IReadOnlyList<string> IdParts =>
        field ??= [
            .. RulesText
                .Settings(rules)
                .Except(RulesText.Settings(Rules.Default))
                .Select(rule => $"rules.{rule.Key}={rule.Value}"),
        ];

    public override string Yaml
    {
        get
        {
            if (RulesText.Named.Any(named => named.Rules == rules))
                return Id;
            var settings = RulesText
                .Settings(rules)
                .Select(rule =>
                    rule.Value.Contains(':') ? $"{rule.Key}: \"{rule.Value}\"" : $"{rule.Key}: {rule.Value}"
                );
            return $"{{{string.Join(", ", settings)}}}";
        }
    }

    public override IReadOnlyList<string> StoredMetrics => StoredNames;

    public override IReadOnlyList<string> Metrics => AllNames;

    /// <summary>Gaps rather than EVs, so that configs under different rules can be compared.</summary>
    public override IReadOnlyList<Objective> Rankings =>
        [
            new(Metric.EvGap.Name, Maximizes: false) { RankBy = Metric.Ev.Name, Title = "EV gap" },
            new(Metric.EvGapGreedy.Name, Maximizes: false) { RankBy = Metric.EvGreedy.Name, Title = "greedy EV gap" },
        ];

    public override IReadOnlyList<Method> Methods => Learning.Optimizers.Methods.All;

    public override long PolicyFileBytes => BytesPerCellInFile * CellTable.For(rules).Count;

    public override string SourceOf(string metric) => Sources.GetValueOrDefault(metric, metric);

    public override double ValueOf(string metric, double source)
    {
        if (!Sources.ContainsKey(metric))
            return source;
        return metric == Metric.EvOracle.Name ? OracleEv : OracleEv - source;
    }

    public override string FixedRowsAsCsv() => CellAnswers.CellsAsCsv(CellTable.For(rules));

    public override Grade Grade(AskPolicy ask)
    {
        var answers = ask(new Question(CellTable.For(rules).Count, Moves.Count));
        return Grade(PolicyOf(answers)) with { Answers = answers };
    }

    public override ITrainable Untrained(Settings settings, long seed) =>
        settings.Method.Create(CellTable.For(rules), settings, seed);

    public override Grade Grade(ITrainable optimizer) => Grade(((IOptimizer)optimizer).CurrentPolicy());

    /// <summary>The policy in a grade's <see cref="Problems.Grade.Answers"/>.</summary>
    public Policy PolicyOf(ReadOnlySpan<byte> answers) => CellAnswers.Read(CellTable.For(rules), answers);

    private static double GapOfUniformPlay(Oracle oracle) =>
        oracle.Score(Policy.FromProbabilities(oracle.Cells, (cell, _) => 1.0 / int.PopCount(cell.Mask))).EvGap;

    private Grade Grade(Policy policy)
    {
        var score = Oracle.Score(policy);
        return new Grade(Array.ConvertAll(Stored, metric => metric.Of(score)), policy.Sha256);
    }
}
