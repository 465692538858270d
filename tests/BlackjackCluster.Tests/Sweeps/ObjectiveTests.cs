using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Reports;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class ObjectiveTests : IDisposable
{
    private const string Script = "optimizers: [{method: mine, command: [x], steps: 4, params: {lr: [1, 2, 3]}}]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{maximize: gain}", "3 2 1", 12)]
    [InlineData("{minimize: gain}", "1 2 3", 4)]
    [InlineData("{maximize: gain, last: 2}", "3 2 1", 10.5)]
    [InlineData("{maximize: gain, last: 100}", "3 2 1", 7.5)]
    public void Configs_rank_by_the_last_values_of_a_reported_number(string objective, string order, double best)
    {
        folder.Export(Results(objective, (lr, step) => lr * step));

        var summary = folder.Rows("summary.csv");
        Assert.Equal(order, string.Join(' ', summary.Select(row => row["lr"])));
        Assert.Equal($"{best}", summary[0]["objective_iqm"]);
    }

    [Fact]
    public void Without_a_game_the_results_have_steps_and_reported_numbers_and_nothing_of_blackjack()
    {
        var results = Results("{maximize: gain}", (lr, step) => lr * step);
        folder.Export(results);

        var run = folder.Rows("runs.csv")[1];
        Assert.Equal(
            "config method rules seed status steps objective stage lr gain train_lr",
            string.Join(' ', run.Keys)
        );
        Assert.Equal(
            ["none", "4", "2", "8", "0.5"],
            [run["rules"], run["steps"], run["lr"], run["gain"], run["train_lr"]]
        );
        Assert.Equal("12", folder.Rows("summary.csv")[0]["gain_mean"]);
        Assert.DoesNotMatch(@"\b(hands|oracle|EV|cells?|policies)\b", string.Concat(folder.Reproducible().Values));
        Assert.Contains("figures/convergence.svg", folder.Reproducible().Keys);
        Assert.Equal(results.Sweep.Objective, SweepFile.ParseStored(results.Sweep.Text, "s").Objective);
    }

    [Theory]
    [InlineData("gain", double.NaN, "'gain' is NaN", 1)]
    [InlineData("gain", double.PositiveInfinity, "'gain' is infinite", 1)]
    [InlineData(
        "gian",
        0,
        "'gian' was never reported: by its budget or rung the learner had reported only gain, lr.",
        3
    )]
    public void A_run_without_a_value_fails_and_keeps_its_curve(string name, double last, string cause, int failed)
    {
        var results = Results($"{{maximize: {name}}}", (lr, step) => (lr, step) is (3, 4) ? last : lr);
        folder.Export(results);

        Assert.True(results.IsFinished);
        Assert.Equal(failed, results.Runs.Count(run => run.Status == RunStatus.Failed));
        Assert.Contains(cause, folder.Rows("failures.csv")[0]["cause"], StringComparison.Ordinal);
        Assert.Equal(12, folder.Rows("curves.csv").Count);
    }

    [Fact]
    public void Another_objective_ranks_stored_runs_anew_without_training()
    {
        const string Entries = "optimizers: [{method: q-learning, hands: 2e4, sharing: [none, totals]}]";
        var store = new MemoryRuns();
        var byGap = store.Run(SweepFile.Parse(Entries, "s"));
        var trained = store.GenerationsComputed;

        var reversed = store.Run(SweepFile.Parse($"objective: {{minimize: ev}}\n{Entries}", "s"));

        Assert.Equal(trained, store.GenerationsComputed);
        Assert.Equal(
            byGap.BestFirst.Reverse().Select(config => config.Config.Id),
            reversed.BestFirst.Select(config => config.Config.Id)
        );
        folder.Export(reversed);
        Assert.All(folder.Rows("runs.csv"), row => Assert.Equal(row["ev"], row["objective"]));
    }

    [Theory]
    [InlineData($"rules: none\n{Script}", "s:1: rules: none: with no game to grade")]
    [InlineData("rules: none\nobjective: {maximize: a}\noptimizers: [cem]", "no built-in method works without a game")]
    [InlineData(
        "rules: none\nobjective: {maximize: a}\noptimizers: [{method: m, command: [x], hands: 5}]",
        "the budget is 'steps'"
    )]
    [InlineData($"rules: [none, vegas-s17]\nobjective: {{maximize: a}}\n{Script}", "graded differently")]
    [InlineData("objective: {maximize: amrr}\noptimizers: [cem]", "cem reports no numbers of its own")]
    [InlineData("objective: amr\noptimizers: [cem]", "exactly one of maximize and minimize")]
    [InlineData("objective: {maximize: amr, minimize: ev}\noptimizers: [cem]", "exactly one of")]
    [InlineData("objective: {maximize: amr, last: 101}\noptimizers: [cem]", "from 1 to 100")]
    [InlineData("objective: {maximize: [amr, ev]}\noptimizers: [cem]", "one value, not a list")]
    [InlineData(
        "objective: {maximize: amr}\nrank-by: ev\noptimizers: [cem]",
        "s:2: rank-by: ev: the objective on line 1"
    )]
    public void A_wrong_file_is_refused_with_its_cause(string text, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<BadInputException>(() => SweepFile.Parse(text, "s")).Message,
            StringComparison.Ordinal
        );

    /// <summary>Scripts that report <c>gain</c>, and a number with the name of their param, at each of four steps.</summary>
    private static SweepResults Results(string objective, Func<double, int, double> gain)
    {
        return MadeUpRuns.Results($"rules: none\nobjective: {objective}\n{Script}", RecordOf);

        RunRecord RecordOf(Config config, long seed)
        {
            var record = new RunRecord();
            for (var step = 1; step <= 4; step++)
            {
                var number = new NamedNumber { Name = "gain", Value = gain(config.Settings.Find("lr")!.Number, step) };
                record.Curve.Add(
                    new ScorePoint
                    {
                        Progress = step,
                        Metrics =
                        {
                            number,
                            new NamedNumber { Name = "lr", Value = 0.5 },
                        },
                    }
                );
                record.AddRecent(new RecentValues { Name = number.Name, Values = { number.Value } });
            }

            return record;
        }
    }
}
