using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>Which run to show. What is left null means the best so far.</summary>
internal readonly record struct RunChoice(string? Config, long? Seed);

/// <summary>One run's play from an infinite shoe, and the lists from which another is picked.</summary>
internal sealed class RunView
{
    private const int MostOptions = 200;

    public RunView(SweepResults results, ConfigLabels labels, RunChoice choice)
    {
        IEnumerable<RunResult> seeds = [];
        try
        {
            var run = RegretCommand.Choose(results, choice.Config, choice.Seed);
            seeds = results.Runs.Where(other => other.Config.Id == run.Config.Id);
            Play = PlayOf(results, run, $"seed {run.Seed}: {labels.Of(run.Config)}");
        }
        catch (RefusalException refusal)
        {
            var chosen = results.BestFirst.FirstOrDefault(config =>
                (choice.Config ?? config.Config.Id) == config.Config.Id
            );
            seeds = chosen?.Runs ?? [];
            var runs = seeds.Where(run => (choice.Seed ?? run.Seed) == run.Seed).ToList();
            Refusal = runs.Count == 0 ? refusal.Message : WhyUnscored(results, runs[0]);
        }

        var configOptions =
            from config in results.OfAllStages.DistinctBy(config => config.Config.Id)
            let standing = config.Standing
            where !standing.Unscored
            select Ranked(config.Config.Id, labels.Of(config.Config), standing.Loss, standing.Provisional);
        var seedOptions =
            from run in seeds
            where run.Loss is not null
            select Ranked($"{run.Seed}", $"{run.Seed}", run.Loss!.Value, run.Status == RunStatus.Unfinished);
        Pickers =
        [
            PickerOf("config", choice.Config ?? "", configOptions),
            PickerOf("seed", $"{choice.Seed}", seedOptions),
        ];

        Option Ranked(string value, string label, double loss, bool unfinished)
        {
            var shown =
                $"{ObjectiveFigures.Noun(results.Sweep)} {Numbers.Significant(results.Sweep.Objective.ValueOf(loss), 4)}";
            return new(value, $"{label} ({shown}{(unfinished ? ", unfinished" : "")})");
        }
    }

    public IReadOnlyList<Picker> Pickers { get; }

    public ShownPlay? Play { get; }

    /// <summary>Why there is no <see cref="Play"/>, where there is none.</summary>
    public string Refusal { get; } = "This run is no longer in the store.";

    private static string WhyUnscored(SweepResults results, RunResult run) =>
        results.Details(run)?.Failure is { } cause
            ? $"Seed {run.Seed} has failed. {FailuresView.MessageOf(cause)}"
            : $"Seed {run.Seed} has no checkpoint yet.";

    private static Picker PickerOf(string name, string chosen, IEnumerable<Option> options)
    {
        List<Option> shown = [new("", "best so far"), .. options.Take(MostOptions)];
        if (!shown.Exists(option => option.Value == chosen))
            shown.Add(new Option(chosen, chosen));
        return new Picker(name, chosen, shown);
    }

    private static ShownPlay? PlayOf(SweepResults results, RunResult run, string name)
    {
        if (results.Policy(run) is not { } policy || results.Details(run) is not { Score: { } score } details)
            return null;
        var regrets = new CellRegrets(policy);
        string[] charts =
        [
            PolicyFigures.StrategyChart($"Greedy moves, {name}", regrets),
            PolicyFigures.RegretHeatmap($"Regret, {name}", regrets),
        ];
        var rows = regrets.Costliest(RegretSection.TableRows).Select(RegretSection.Row);
        var costliest = PagePart.Table.Of(4, RegretSection.Columns, rows);
        return new ShownPlay(run, details.Hands, score, regrets.Oracle.Ev, charts, costliest);
    }

    internal sealed record Option(string Value, string Label);

    internal sealed record Picker(string Name, string Chosen, IReadOnlyList<Option> Options);

    internal sealed record ShownPlay(
        RunResult Run,
        long Hands,
        RunScore Score,
        double OracleEv,
        IReadOnlyList<string> Charts,
        PagePart.Table Costliest
    );
}
