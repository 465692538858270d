using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cli.Commands;

/// <summary>Tells users whether their own learners keep the promise of the same bytes.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("SWEEP") { Description = "A sweep file with commands." };
        var generations = CommonOptions.Whole("--generations", "How many generations to compare.", 2, 1_000_000, 4);
        var command = new Command("check", "Check that a sweep's own learners repeat and resume exactly.")
        {
            file,
            generations,
        };
        command.SetAction(
            (parsed, interrupt) =>
            {
                var sweep = SweepFile.Load(parsed.GetRequiredValue(file));
                return Task.FromResult(Check(sweep, (int)parsed.GetValue(generations), interrupt));
            }
        );
        return command.WithExamples("bjc check dqn.yaml", "bjc check dqn.yaml --generations 20");
    }

    private static int Check(Sweep sweep, int generations, CancellationToken interrupt)
    {
        var learners = sweep.OneConfigOfEachCommand.ToList();
        if (learners.Count == 0)
            Console.WriteLine($"{sweep.Name} has only built-in methods, which always repeat exactly.");
        Preparation.Await(learners, interrupt);
        var exitCode = ExitCode.Done;
        foreach (var config in learners)
        {
            Output.Note($"Checking {config} with seed {sweep.Seeds[0]}: {config.Command}");
            var (verdict, isSound) = VerdictOf(sweep, config, generations, interrupt);
            Console.WriteLine(Output.Plain($"{config.Method.Name}: {verdict}"));
            if (!isSound)
                exitCode = ExitCode.Failed;
        }

        return exitCode;
    }

    private static (string Text, bool IsSound) VerdictOf(
        Sweep sweep,
        Config config,
        int generations,
        CancellationToken interrupt
    )
    {
        try
        {
            var spec = RunSpec.Of(config, sweep.Seeds[0]);
            var result = new LearnerCheck(spec, sweep.Bundles[spec.Command.Digest], generations, interrupt).Run();
            var resume = result.ReplayCause is { } cause ? $"by replay, since {cause}" : "from its checkpoints.";
            var verdict = result.Difference ?? $"it repeats exactly, and resumes {resume}";
            return (
                $"{verdict}\nIt trains at about {result.HandsPerSecond:N0} hands a second.",
                result.Difference is null
            );
        }
        catch (LearnerException failure)
        {
            return (failure.Message, false);
        }
    }
}
