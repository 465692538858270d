using System.Text.Json;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>
/// Writes what a program needs beside the CSV files, above all the params with their types. In a CSV file, true, 1 and
/// "1" look the same.
/// </summary>
internal static class ConfigsFile
{
    public const string Name = "configs.json";

    public static void Write(SweepResults results, string directory)
    {
        using var file = File.Create(Path.Combine(directory, Name));
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("name", results.Sweep.Name);
        json.WriteString("unit", results.Sweep.Problem.Unit);
        json.WriteNumbers("points", PointsUpTo(results.OfAllStages.Max(stage => stage.Config.Hands)));
        json.WriteStartObject("configs");
        foreach (var stages in results.OfAllStages.GroupBy(stage => stage.Config.Id))
            json.WriteConfig([.. stages]);
        json.WriteEndObject();
        json.WriteEndObject();

        IEnumerable<long> PointsUpTo(long budget)
        {
            var grid = results.Sweep.Problem.Points;
            for (var point = grid.After(0); point <= budget; point = grid.After(point))
                yield return point;
        }
    }

    /// <summary>A winner has two stages, and the one on its fresh seeds comes first.</summary>
    private static void WriteConfig(this Utf8JsonWriter json, List<ConfigResult> stages)
    {
        var config = stages[0].Config;
        json.WriteStartObject(config.Id);
        json.WriteStartObject("params");
        foreach (var (parameter, value) in config.Settings.Values.Where(setting => !setting.Parameter.OnlyCutsWork))
        {
            json.WritePropertyName(parameter.Name);
            json.WriteRawValue(value.Json);
        }

        json.WriteEndObject();
        json.WritePropertyName("command");
        json.WriteRawValue(config.Command?.ArgumentsJson ?? "null");
        var budgets = stages.SelectMany(stage => stage.Runs).Select(run => run.Target * config.HandsPerGeneration);
        json.WriteNumbers("budgets", budgets.Distinct().Order());
        if (
            stages.Select(stage => stage.Samples.MinBy(run => run.Loss)).FirstOrDefault(run => run is not null) is
            { } best
        )
            json.WriteNumber("best_seed", best.Seed);
        else
            json.WriteNull("best_seed");
        json.WriteEndObject();
    }

    private static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<long> numbers)
    {
        json.WritePropertyName(name);
        json.WriteRawValue($"[{string.Join(", ", numbers)}]");
    }
}
