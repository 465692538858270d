using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Reports;

namespace BlackjackCluster.Cli;

internal static class ScoreCommand
{
    public static Command Create()
    {
        var policy = new Argument<string>("POLICY") { Description = "A cell table or a strategy chart." };
        var rules = CommonOptions.Rules();
        var folder = PathOptions.ReportFolder();
        var json = CommonOptions.Json();
        var command = new Command("score", "Grade a policy file exactly.") { policy, rules, folder, json };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(policy);
            var file = PolicyFile.Load(path, parsed.GetRequiredValue(rules));
            if (parsed.GetValue(folder) is { } destination)
                Findings.Write(RegretSection.Report(Output.Plain(Path.GetFileName(path)), file), destination);
            var costliest = new CellRegrets(file.Policy).Costliest(RegretSection.TableRows).ToList();
            if (parsed.GetValue(json))
                Output.Json(ToJson(file, costliest));
            else
                Print(file, costliest);
        });
        return command.WithExamples("bjc score my-agent.csv", "bjc score chart.csv --rules vegas-h17 --out graded");
    }

    private static JsonObject ToJson(PolicyFile file, List<CellRegret> costliest)
    {
        var result = new JsonObject { ["rules"] = file.Policy.Cells.Rules.ToString() };
        foreach (var (name, value) in file.Metrics())
            result[name] = Output.Number(value);
        result["costliest"] = new JsonArray([
            .. costliest.Select(mistake => new JsonObject
            {
                ["cell"] = CellTableFile.Columns(mistake.Cell),
                ["hand"] = CellNames.Hand(mistake.Cell),
                ["action"] = mistake.Mistake.Name(),
                ["best_action"] = mistake.Best.Name(),
                ["regret"] = mistake.Regret,
                ["visits"] = mistake.GreedyVisits,
                ["cost"] = mistake.Cost,
            }),
        ]);
        return result;
    }

    private static void Print(PolicyFile file, List<CellRegret> costliest)
    {
        Findings.Table(
            1,
            ["metric", file.Policy.Cells.Rules.ToString()],
            file.Metrics().Select(metric => new[] { metric.Name, Numbers.Fixed(metric.Value, 7) })
        );
        if (!file.CoversAllCells)
            Console.WriteLine(RegretSection.CellsLeftOut);
        Console.WriteLine(
            costliest.Count == 0 ? $"\n{RegretSection.NoMistake}" : "\nThe costliest mistakes in greedy play:"
        );
        if (costliest.Count > 0)
            Findings.Table(4, RegretSection.Columns, costliest.Select(RegretSection.Row));
    }
}
