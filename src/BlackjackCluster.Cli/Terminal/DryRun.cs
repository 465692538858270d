using System.Text.Json.Nodes;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>What a sweep would take, from scratch. It stores nothing.</summary>
internal static class DryRun
{
    public static void Print(Sweep sweep, int threads, bool json)
    {
        var cost = SweepCost.Estimate(sweep);
        var cores = Math.Min(threads, Environment.ProcessorCount);
        var seconds = cost.ComputeSeconds / cores;
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["name"] = sweep.Name,
                    ["configs"] = sweep.Configs.Count,
                    ["seeds"] = sweep.Seeds.Count,
                    ["runs"] = sweep.RunsOfAllStages,
                    [sweep.Problem.Unit] = cost.Hands,
                    ["estimated_seconds"] = cost.Unmeasured.Count == 0 ? Math.Round(seconds, 3) : null,
                    ["estimated_store_bytes"] = (long)cost.StoreBytes,
                    ["estimated_results_bytes"] = (long)cost.ResultsBytes,
                }
            );
            return;
        }

        var methods = sweep
            .Configs.CountBy(config => config.Method.Name)
            .Select(method => $"{method.Value:N0} {method.Key}");
        Console.WriteLine($"sweep    {sweep.Name}");
        Console.WriteLine($"configs  {sweep.Configs.Count:N0} ({string.Join(", ", methods)})");
        Console.WriteLine($"seeds    {sweep.Seeds.Count:N0}");
        if (sweep.Confirming is { } stage)
            Console.WriteLine(
                $"confirm  {Plural.Of(stage.Configs.Count, "winner")} on {Plural.Of(stage.Seeds.Count, "fresh seed")}"
            );
        Console.WriteLine($"runs     {sweep.RunsOfAllStages:N0}");
        Console.WriteLine($"{sweep.Problem.Unit, -8} {cost.Hands:N0}{(sweep.Halving is null ? "" : " with halving")}");
        var time = $"about {Duration(seconds)} of compute on {Plural.Of(cores, "core")}";
        var disk = $"about {Size(cost.StoreBytes)} of store and {Size(cost.ResultsBytes)} of results";
        if (cost.Unmeasured.Count > 0)
        {
            var commands = string.Join(", ", cost.Unmeasured);
            var others = cost.ComputeSeconds > 0 ? $"; {time} for the rest" : "";
            time = $"unknown for {commands}, since a dry run starts no command{others}";
            disk += $", without the checkpoints of {commands}";
        }

        Console.WriteLine($"time     {time}");
        Console.WriteLine($"disk     {disk}");
    }

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{Math.Max(0.1, seconds):F1} s",
            < 120 => $"{seconds:F0} s",
            < 7200 => $"{seconds / 60:F0} min",
            < 172_800 => $"{seconds / 3600:F0} h",
            _ => $"{seconds / 86_400:N0} days",
        };

    private static string Size(double bytes) =>
        bytes < 1e9 ? $"{Math.Max(0.1, bytes / 1e6):0.#} MB" : $"{bytes / 1e9:N1} GB";
}
