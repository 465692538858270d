using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>One policy on a finite shoe, as figures and tables show it.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Color">Its colour in every figure.</param>
/// <param name="Rules">The rules that it was graded under.</param>
/// <param name="Metrics">The exam's metrics, by name.</param>
/// <param name="Profile">How it bets and plays.</param>
internal sealed record Counter(
    string Label,
    OxyColor Color,
    ShoeRules Rules,
    IReadOnlyDictionary<string, double> Metrics,
    CounterProfile Profile
)
{
    public static IReadOnlyList<(string Metric, string Name)> LossNames { get; } =
    [("loss_bet", "bets"), ("loss_insurance", "insurance"), ("loss_play", "play")];

    /// <summary>What it gives up by its bets, its insurance and its play.</summary>
    public IEnumerable<double> Losses => LossNames.Select(loss => Metrics[loss.Metric]);

    public static Counter Of(string label, ExamAnswers answers)
    {
        var (rules, metrics) = (answers.Exam.Rules, ExamGrade.Of(answers).Metrics.ToDictionary());
        return new Counter(label, Palette.Of(0), rules, metrics, CounterProfile.Of(answers, BasicChart.For(rules)));
    }

    /// <summary>Reads each config's mean metrics, and the profile of its seed with the median score.</summary>
    public static List<Counter> Of(SweepResults results, IEnumerable<DrawnConfig> configs)
    {
        List<Counter> counters = [];
        foreach (var config in configs)
        {
            var over = config.Runs.Where(run => run.Run.AtTarget).ToList();
            var runs = (over.Count > 0 ? over : config.Runs).OrderBy(run => run.Run.Loss).ToList();
            if (runs.Count == 0 || results.Checkpoint(runs[runs.Count / 2].Run) is not { } median)
                continue;
            var shoe = (FiniteShoe)config.Result.Config.Problem;
            var means = shoe.Metrics.ToDictionary(name => name, name => runs.Average(run => run.Details.Score![name]));
            var profile = CounterProfile.Parser.ParseFrom(median.Record.Profile);
            counters.Add(new Counter(config.Label, config.Color, shoe.Rules, means, profile));
        }

        return counters;
    }
}
