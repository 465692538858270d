using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>One policy on a finite shoe, as figures and tables show it.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Color">Its colour in every figure.</param>
/// <param name="Rules">The rules that it was graded under.</param>
/// <param name="Losses">What it gives up by its bets, its insurance and its play.</param>
/// <param name="Profile">How it bets and plays.</param>
internal sealed record Counter(string Label, OxyColor Color, ShoeRules Rules, double[] Losses, CounterProfile Profile)
{
    public static IReadOnlyList<(string Metric, string Name)> LossNames { get; } =
    [("loss_bet", "bets"), ("loss_insurance", "insurance"), ("loss_play", "play")];

    public static Counter Of(string label, ExamAnswers answers)
    {
        var (rules, grade) = (answers.Exam.Rules, ExamGrade.Of(answers));
        double[] losses = [grade.LossBet, grade.LossInsurance, grade.LossPlay];
        return new Counter(label, Palette.Of(0), rules, losses, CounterProfile.Of(answers, BasicChart.For(rules)));
    }

    /// <summary>Each config's mean losses, and the profile of its seed with the median score. It reads the store.</summary>
    public static List<Counter> Of(SweepResults results, IEnumerable<DrawnConfig> configs)
    {
        List<Counter> counters = [];
        foreach (var config in configs)
        {
            var over = config.Runs.Where(run => run.Run.AtTarget).ToList();
            var runs = (over.Count > 0 ? over : config.Runs).OrderBy(run => run.Run.Loss).ToList();
            if (runs.Count == 0 || results.Checkpoint(runs[runs.Count / 2].Run) is not { } median)
                continue;
            double[] losses = [.. LossNames.Select(loss => runs.Average(run => run.Details.Score![loss.Metric]))];
            var rules = ((FiniteShoe)config.Result.Config.Problem).Rules;
            var profile = CounterProfile.Parser.ParseFrom(median.Record.Profile);
            counters.Add(new Counter(config.Label, config.Color, rules, losses, profile));
        }

        return counters;
    }
}
