using System.Text.Json.Nodes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;

namespace BlackjackCluster.Cli.Commands;

/// <summary>What <c>bjc score</c> shows of a player of a finite shoe.</summary>
internal sealed class ShoeScore(CountingFile file, Exam exam)
{
    private const string Estimates =
        "These are estimates from an exam of solved shoes, in units a round. "
        + "win_best takes no account of risk, so a careful ramp has a large loss_bet.";

    private readonly ExamSitting sitting = exam.Sit().AnswerAll(new CountingPlayer(file.System, exam.Rules));

    private ExamGrade Grade => field ??= sitting.Grade();

    private string[] Header => ["metric", $"{exam.Rules}"];

    private IEnumerable<string[]> Rows =>
        Grade.Metrics.Select(metric => new[] { metric.Name, Numbers.Fixed(metric.Value, 5) });

    /// <summary>Null for a chart alone.</summary>
    private string? SystemText => file.IsChart ? null : file.Text(exam.Rules);

    public JsonObject ToJson()
    {
        var result = new JsonObject { ["rules"] = $"{exam.Rules}" };
        foreach (var (name, value) in Grade.Metrics)
            result[name] = Output.Number(value);
        result["system"] = SystemText;
        result["notes"] = new JsonArray([.. file.Notes.Select(note => JsonValue.Create(note))]);
        return result;
    }

    public void Print()
    {
        if (SystemText is { } system)
            Console.WriteLine(
                $"The system as it was read\n\n{string.Join('\n', system.Split('\n').Select(Output.Plain))}"
            );
        if (file.IsChart || file.ChartName != CountingFile.Basic)
            Console.WriteLine($"The chart as it was read\n\n{StrategyChartText.Of(file.System.Chart)}");
        ReportOutput.Table(1, Header, Rows);
        Console.WriteLine($"\n{Estimates}");
    }

    public Page Report(string name)
    {
        var page = new Page($"{name} under {exam.Rules}");
        page.Section("Grade");
        page.Text(Estimates);
        page.Table(1, Header, Rows);
        CounterSection.AddTo(page, [Counter.Of(name, sitting.Answers)]);
        return page;
    }
}
