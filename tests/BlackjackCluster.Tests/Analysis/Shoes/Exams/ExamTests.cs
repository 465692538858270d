using System.Runtime.InteropServices;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis.Shoes.Exams;

public sealed class ExamTests
{
    private static readonly ShoeRules Rules = ShoeRules.Parse("decks=2,surrender=true");
    private static readonly Policy Chart = BasicChart.For(Rules);
    private static readonly Exam Small = ExamSolver.Solve(Rules with { ExamShoes = 256 }, threads: 2);
    private static readonly CountingPlayer HiLo = new(CountingSystem.HiLo(Chart), Rules);
    private static readonly int Actions = new Observations(Rules).Actions;

    [Theory]
    [InlineData("hi-lo")]
    [InlineData("splits and doubles")]
    [InlineData("surrenders")]
    public void A_grade_agrees_with_dealt_rounds(string name)
    {
        var player = name switch
        {
            "hi-lo" => HiLo,
            "surrenders" => Flat(Samples.Preferring(Chart.Cells, Move.Surrender), insureFrom: -100),
            _ => Flat(Samples.Preferring(Chart.Cells, Move.Split, Move.DoubleDown), insureFrom: 0),
        };
        var grade = Small.Grade(player);
        var dealt = ShoeSimulator.Run(Rules, _ => player, 2_000_000, seed: 1, 1, TestContext.Current.CancellationToken);

        Assert.InRange(grade.WinError, 0, 0.03);
        var error = double.Hypot(grade.WinError, dealt.StandardError(Rules.Table));
        Assert.Equal(dealt.Mean(Rules.Table), grade.Win, 4 * error);
        Assert.Equal(dealt.MeanBet, grade.MeanBet, tolerance: 0.1);
        Assert.Equal(1, grade.Deviation / dealt.Deviation(Rules.Table), tolerance: 0.07);
    }

    [Fact]
    public void The_basic_chart_has_no_gain_and_the_best_answers_have_all()
    {
        Assert.Equal(0, Small.Grade(new ChartPlayer(Chart)).GainShare);

        var observations = new Observations(Rules);
        Dictionary<ShoeView, long> best = [];
        foreach (var shoe in Small.Shoes)
            best[ShoeView.BeforeBet(shoe.Cards)] = Observations.ActionOfBet(shoe.BestBet(Rules));
        foreach (var choice in Small.Choices)
        {
            var first = choice.Phase == Phase.Play ? 0 : Observations.DeclineInsurance;
            best[choice.View(0)] = Enumerable
                .Range(0, Actions)
                .First(action =>
                    observations.IsLegal(choice.View(0), action) && choice.Regrets[action - first] == Half.Zero
                );
        }

        var sitting = Small.Sit();
        while (!sitting.Rows.IsEmpty)
            sitting.AnswerActions([.. sitting.Rows.ToArray().Select(view => best[view with { Bet = 0 }])]);
        Assert.Equal(1, sitting.Grade().GainShare, tolerance: 1e-3);
    }

    [Fact]
    public void A_policy_is_asked_five_times_at_most_and_mostly_about_what_it_meets()
    {
        var (sitting, player) = (Small.Sit(), HiLo);
        List<int> batches = [];
        while (!sitting.Rows.IsEmpty)
        {
            batches.Add(sitting.Rows.Length);
            sitting.AnswerActions([.. sitting.Rows.ToArray().Select(view => Observations.ActionOf(ref player, view))]);
        }

        Assert.Equal(5, batches.Count);
        var met = sitting.Answers.MetChoices();
        Assert.InRange(batches.Skip(1).Sum(), met.Count, 1.5 * met.Count);
        var playLoss = met.Where(choice => choice.View.Phase == Phase.Play)
            .Sum(choice => choice.PerRound * choice.View.Bet * (double)choice.Regrets[(int)HiLo.Play(choice.View)]);
        Assert.Equal(sitting.Grade().LossPlay, playLoss, tolerance: 1e-12);
    }

    [Fact]
    public void Probabilities_carry_through_as_a_mixture()
    {
        // A quarter of the time it bets 5, and a quarter of the time it insures. Otherwise it follows the chart.
        var mixed = GradeOf(
            (view, chances) =>
            {
                var (usual, other) = view.Phase switch
                {
                    Phase.Bet => (Observations.ActionOfBet(1), Observations.ActionOfBet(5)),
                    Phase.Insurance => (Observations.DeclineInsurance, Observations.TakeInsurance),
                    _ => ((int)Chart.GreedyMove(view.Cell), (int)Chart.GreedyMove(view.Cell)),
                };
                chances[usual] += 0.75;
                chances[other] += 0.25;
            }
        );
        var (never, always) = (Small.Grade(new ChartPlayer(Chart)), Small.Grade(Flat(Chart, insureFrom: -1000)));

        Assert.Equal(2, mixed.MeanBet, tolerance: 1e-12);
        Assert.Equal(2 * (never.WinBest - never.LossBet), mixed.WinBest - mixed.LossBet, tolerance: 1e-12);
        Assert.Equal(
            1,
            mixed.LossInsurance / (2 * (0.75 * never.LossInsurance + 0.25 * always.LossInsurance)),
            tolerance: 0.2
        );
    }

    [Fact]
    public void An_illegal_pick_stands_declines_or_bets_1()
    {
        var standing = Small.Grade(new ChartPlayer(Samples.Preferring(Chart.Cells)));
        var byChances = GradeOf((view, chances) => chances[view.Phase == Phase.Bet ? 0 : Actions - 1] = 1);
        var sitting = Small.Sit();
        while (!sitting.Rows.IsEmpty)
            sitting.AnswerActions([.. Enumerable.Repeat(-1L, sitting.Rows.Length)]);

        Assert.Equal(byChances, sitting.Grade());
        Assert.Equal(standing, byChances with { IllegalPicks = 0 });
        Assert.InRange(byChances.IllegalPicks, 1.9, 2.1);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(double.NaN)]
    public void Numbers_that_are_no_probabilities_are_refused(double chance)
    {
        var error = Assert.Throws<BadInputException>(() => GradeOf((_, chances) => chances[7] = chance));
        Assert.Contains("for the observation [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, ", error.Message);
        Assert.Throws<BadInputException>(() => Small.Sit().AnswerActions([7]));
    }

    [Fact]
    public void Bets_by_count_show_the_ramp_beside_the_best_bet()
    {
        var rows = BetsAtCount.Of(Small.Sit().AnswerAll(HiLo).Answers, CardCount.HiLo);
        Assert.Equal(1, rows.Sum(row => row.Share), tolerance: 1e-12);
        Assert.Equal(4, rows.Single(row => row.Count == 3).Bet, tolerance: 1e-12);
        Assert.Equal(1, rows[0].BestBet, tolerance: 1e-12);
        Assert.Equal(8, rows[^1].BestBet, tolerance: 1e-12);
    }

    [Fact]
    public void An_exam_does_not_depend_on_the_threads_and_reports_its_progress()
    {
        var rules = ShoeRules.Parse("decks=1,penetration=0.75,peek=false,resplit-aces=true");
        List<double> progress = [];
        var one = ExamSolver.Solve(
            rules with
            {
                ExamShoes = 20,
            },
            threads: 1,
            null,
            TestContext.Current.CancellationToken
        );
        var three = ExamSolver.Solve(
            rules with
            {
                ExamShoes = 20,
            },
            threads: 3,
            progress.Add,
            TestContext.Current.CancellationToken
        );

        Assert.Equal(one.Shoes, three.Shoes);
        Assert.True(
            MemoryMarshal.AsBytes(one.Choices.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(three.Choices.AsSpan()))
        );
        Assert.True(double.IsFinite(one.BasicWin));
        Assert.Equal(progress.Order(), progress);
        Assert.Equal((0, 1), (progress[0], progress[^1]));
    }

    /// <summary>Cached exams and stored grades rely on this. If a change alters the figures, raise the version.</summary>
    [Fact]
    public void A_version_has_the_same_bits_on_every_machine()
    {
        var grade = ExamSolver
            .Solve(Rules with { ExamShoes = 24 }, threads: 1, null, TestContext.Current.CancellationToken)
            .Grade(HiLo);
        Assert.Equal((1, 0.0651719611625243, 3.9763470627757123), (Exam.Version, grade.Win, grade.Deviation));
    }

    [Fact]
    public void A_shoe_that_is_dealt_nearly_out_has_no_exam()
    {
        var error = Assert.Throws<BadInputException>(() =>
            Exam.RequireGradable(ShoeRules.Parse("decks=1,penetration=77%"))
        );
        Assert.EndsWith("Use a penetration of at most 76%.", error.Message);
        Exam.RequireGradable(ShoeRules.Parse("decks=1,penetration=76%"));
    }

    private static CountingPlayer Flat(Policy chart, double insureFrom) =>
        new(new CountingSystem(CardCount.HiLo, chart, [], insureFrom, []), Rules);

    private static ExamGrade GradeOf(Action<ShoeView, Span<double>> policy)
    {
        var sitting = Small.Sit();
        while (!sitting.Rows.IsEmpty)
        {
            var chances = new double[sitting.Rows.Length * Actions];
            for (var row = 0; row < sitting.Rows.Length; row++)
                policy(sitting.Rows[row], chances.AsSpan(row * Actions, Actions));
            sitting.AnswerProbabilities<double>(chances);
        }

        return sitting.Grade();
    }
}
