using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class FiniteShoeTests : IDisposable
{
    private const string Searches = """
        rules: {decks: 2, max-hands: 2, exam-shoes: 256}
        seeds: 1..2
        halving: {first: 1e5, keep: 0.5}
        optimizers:
          - {method: q-learning, hands: 4e5, batch: 1e4, epsilon: [0.3, 1]}
          - {method: cem, hands: 2e5, population: 10, hands-per-member: 2000}
        """;

    private static readonly ShoeRules Rules = ShoeRules.Parse("decks=2,max-hands=2,exam-shoes=256");
    private static readonly Policy Chart = BasicChart.For(Rules);

    private readonly ScratchFolder folder = new();

    static FiniteShoeTests() =>
        Environment.SetEnvironmentVariable("XDG_CACHE_HOME", Path.Combine(AppContext.BaseDirectory, "cache"));

    private static Exam Exam => ExamCache.OfUser.Get(Rules);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_sweep_is_ranked_and_pruned_by_its_win_and_writes_the_systems_that_it_graded()
    {
        var results = new MemoryRuns().Run(SweepFile.Parse(Searches, "count"));
        folder.Export(results);

        Assert.True(results.IsFinished);
        Assert.Contains(results.Runs, run => run.Status == RunStatus.Pruned);
        Assert.All(results.Runs, run => Assert.Equal(-results.Details(run)!.Score!["win"], run.Loss));
        var search = results.Runs.First(run => run.Config.Method.Name == "cem");
        var system = CountingFile.Load([folder[$"policies/{search.Name}.yaml"]], Rules, new()).System;
        Assert.Equal(-search.Loss!.Value, Exam.Grade(new CountingPlayer(system, Rules)).Win, 1e-12);
        var report = File.ReadAllText(folder["report.html"]);
        Assert.Contains("estimates from the exam", report, StringComparison.Ordinal);
        Assert.Contains("Departures from the chart", report, StringComparison.Ordinal);
        var grades = CounterSection.Tables(Counter.Of(results, DrawnConfig.Choose(results))).First().Table;
        var best = results.BestFirst[0].Runs.Average(run => results.Details(run)!.Score!["sd"]);
        Assert.Equal(("sd", Numbers.Fixed(best, 2)), (grades.Header[4], grades.Rows[0][4].Text));
        Assert.Equal(results.Sweep.Text, SweepFile.Parse(results.Sweep.Text, "count").Text);
    }

    [Fact]
    public void A_grown_run_has_the_points_of_one_that_was_never_stopped()
    {
        const string Text = """
            rules: "decks=2,max-hands=2,exam-shoes=256"
            optimizers: [{method: q-learning, hands: 4e5, batch: 1e4}]
            """;
        var grown = new MemoryRuns();
        grown.Run(SweepFile.Parse(Text.Replace("4e5", "2e5", StringComparison.Ordinal), "count"));
        folder.Export(grown.Run(SweepFile.Parse(Text, "count")));
        using var whole = new ScratchFolder();
        whole.Export(new MemoryRuns().Run(SweepFile.Parse(Text, "count")));

        Assert.Equal(whole.Reproducible(), folder.Reproducible());
        Assert.Equal(["0", "100000", "320000", "400000"], folder.Rows("curves.csv").Select(row => row["hands"]));
    }

    [Fact]
    public void A_learner_that_answers_the_files_of_rows_is_graded_as_the_same_player()
    {
        // For each phase: hit below 17, bet 2, and insure.
        var grade = new FiniteShoe(Rules).Grade(question =>
            [
                .. question
                    .Rows!.Chunk(ShoeView.Columns + question.Actions)
                    .Select(row => ((byte[])[row[0] < 17 ? (byte)1 : (byte)0, 8, 6])[row[9]]),
            ]
        );

        var expected = Exam.Grade(new HitsBelow17(CellTable.For(Rules.Table)));
        Assert.Equal([.. expected.Metrics.Select(metric => metric.Value), 0], grade.Values);
    }

    [Theory]
    [InlineData(1, "picks 15, which is no action")]
    [InlineData(15 * sizeof(double), "do not sum to 1")]
    public void An_answer_that_is_no_policy_is_refused(int bytesPerRow, string message)
    {
        var error = Assert.Throws<WrongAnswerException>(() =>
            new FiniteShoe(Rules).Grade(question => [.. Enumerable.Repeat((byte)15, question.Count * bytesPerRow)])
        );
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("rules: {penetration: 0.5}", "needs a finite shoe")]
    [InlineData("rules: {decks: 9}", "decks=9 is not allowed")]
    [InlineData("rules: {decks: 1, penetration: 90%}", "at most 76%")]
    [InlineData("rules: [six-deck, vegas-s17]", "graded differently")]
    [InlineData("rules: six-deck\nobjective: {maximize: score}", "also grows with a loss")]
    public void A_sweep_that_cannot_be_graded_is_refused(string lines, string message)
    {
        var error = Assert.ThrowsAny<BadInputException>(() =>
            SweepFile.Parse($"{lines}\noptimizers: [{{method: cem}}]", "count")
        );
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_profile_of_a_counting_system_has_its_tags_bets_and_indices()
    {
        var player = new CountingPlayer(CountingSystem.HiLo(Chart), Rules);
        var profile = CounterProfile.Of(Exam.Sit().AnswerAll(player).Answers, Chart);

        Assert.All(profile.Tags.Zip(CardCount.HiLo.Tags), tags => Assert.Equal(tags.Second, tags.First, 0.3));
        var bets = profile.Bets.Where(row => row.Count is >= 1 and <= 5).Select(row => Math.Round(row.Bet, 3));
        Assert.Equal([1, 2, 4, 6, 8], bets);
        var insurance = Assert.Single(profile.Departures, departure => departure.IsInsurance);
        Assert.Equal((true, 1), (insurance.AtHighCounts, insurance.Move));
        Assert.Equal(3, insurance.Index, 0.5);
        Assert.True(insurance.Gain > 0);
        var hit = Assert.Single(profile.Departures, play => play is { Total: 12, Soft: false, Pair: 0, Upcard: 4 });
        Assert.Equal((false, (int)Move.Hit), (hit.AtHighCounts, hit.Move));
        var stand = Assert.Single(profile.Departures, play => play is { Total: 16, Pair: 0, Upcard: 10, Move: 0 });
        Assert.Equal(0, stand.Index, 0.5);
    }

    [Fact]
    public void A_departure_is_counted_only_where_its_move_is_legal()
    {
        // Three cards make hard 10 too, and cannot double.
        var doubles = Policy.FromMoves(Chart.Cells, cell =>
            cell is { Total: 10, Pair: 0, Upcard: 10, CanDouble: true }
                ? Move.DoubleDown
                : Chart.GreedyMove(Chart.Cells.IndexOf(cell))
        );
        var profile = CounterProfile.Of(Exam.Sit().AnswerAll(new ChartPlayer(doubles)).Answers, Chart);
        Assert.Equal(1, Assert.Single(profile.Departures).Share, 1e-6);
    }

    [Fact]
    public void The_profile_of_the_chart_has_no_tags_and_no_departures()
    {
        var profile = CounterProfile.Of(Exam.Sit().AnswerAll(new ChartPlayer(Chart)).Answers, Chart);
        Assert.Equal((0, 0), (profile.Tags.Count, profile.Departures.Count));
    }

    private sealed class HitsBelow17(CellTable cells) : IShoePlayer
    {
        public int Bet(in ShoeView view) => 2;

        public bool Insures(in ShoeView view) => true;

        public Move Play(in ShoeView view) => cells[view.Cell].Total < 17 ? Move.Hit : Move.Stand;

        public void Settle(in RoundResult result) { }
    }
}
