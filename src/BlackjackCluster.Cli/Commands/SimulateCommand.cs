using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Commands;

internal static class SimulateCommand
{
    private const long MostHands = 1_000_000_000_000_000;

    public static Command Create()
    {
        var file = PathOptions.File("--policy", "A policy file to play by.");
        var rules = CommonOptions.Rules();
        var hands = CommonOptions.Whole("--hands", "How many rounds to deal.", 1, MostHands, null);
        var seed = CommonOptions.Seed();
        var threads = CommonOptions.Threads("How many threads deal. The result does not depend on it.", 1);
        var json = CommonOptions.Json();
        var command = new Command("simulate", "Deal real hands, by default under best play.")
        {
            file,
            rules,
            hands,
            seed,
            threads,
            json,
        };
        var flags = new PolicyFlags(command);
        command.SetAction(
            (parsed, interrupt) =>
            {
                var oracle = Oracle.For(parsed.GetRequiredValue(rules));
                var policy = parsed.GetValue(file) is { } path
                    ? flags.Load(parsed, [path], rules).Policy
                    : oracle.Policy;
                var clock = Stopwatch.StartNew();
                var result = Simulator.Run(
                    policy,
                    parsed.GetValue(hands),
                    parsed.GetValue(seed),
                    (int)parsed.GetValue(threads),
                    interrupt
                );
                var speed = result.Hands / clock.Elapsed.TotalSeconds;
                Print(result, oracle.Score(policy).Ev, speed, parsed.GetValue(json));
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command.WithExamples(
            "bjc simulate --hands 1e9",
            "bjc simulate --hands 10M --rules vegas-h17 --seed 7 --json",
            "bjc simulate --policy chart.csv --hands 1e8"
        );
    }

    private static void Print(SimulationResult result, double exact, double speed, bool json)
    {
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["hands"] = result.Hands,
                    ["ev"] = result.Ev,
                    ["stderr"] = Output.Number(result.StandardError),
                    ["ev_exact"] = exact,
                    ["hands_per_second"] = speed,
                }
            );
            return;
        }

        Console.WriteLine($"hands      {result.Hands:N0} at {speed / 1e6:F1} million a second");
        Console.WriteLine($"simulated  {result.Ev:F7} (standard error {result.StandardError:F7})");
        Console.WriteLine($"exact      {exact:F7}");
    }
}
