using System.CommandLine;
using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.TensorBoard;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The whole system in one process: a coordinator and its simulators, for the length of one sweep.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var store = new StoreOption();
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Check the file, and print its size with the time and disk that it needs.",
        };
        var pbm = PbmOption.Create();
        var command = new Command(
            "run",
            "Run a sweep to its end in this process. The same command resumes it, or grows it."
        )
        {
            store,
            dryRun,
            pbm,
        };
        var sweepFlags = new SweepFlags(command);
        var results = new ResultsFlags(command);
        var node = new NodeFlags(command, 0, "Where the HTTP API listens. The default is a free loopback port.");
        command.SetAction(
            async (parsed, interrupt) =>
            {
                var sweep = sweepFlags.Load(parsed);
                if (parsed.GetValue(dryRun))
                {
                    Preparation.Await(sweep.Configs.Where(config => config.Command is null), interrupt);
                    DryRun.Print(sweep, Math.Max(1, node.Threads(parsed)), results.Json(parsed));
                    return ExitCode.Done;
                }

                results.Check(parsed, sweep);
                var tensorBoard = results.TensorBoard(parsed, sweep.Name);
                if (node.Threads(parsed) == 0 && !node.TakesWorkers(parsed))
                    throw new BadInputException(
                        "--threads 0 leaves nothing to do the work. Give 1 or more, or --api-listen or --listen."
                    );
                var options = node.ReadForRun(parsed) with
                {
                    LogsNotices = false,
                    TakesWorkers = node.TakesWorkers(parsed),
                };
                var extension = PbmOption.Read(parsed, pbm);
                if (node.Threads(parsed) > 0)
                    Preparation.Await(sweep.Configs, interrupt);
                using var opened = await store.OpenInTurnAsync(parsed, sweep.Name, interrupt);
                var host = new NodeHost(
                    options with
                    {
                        Store = opened,
                        ResumesStoredSweeps = false,
                        Commands = options.Commands.AndThoseOf(sweep),
                    },
                    node.ApiListen(parsed) ?? HostAndPort.AnyLoopback,
                    extension
                );
                var status = await FinishAsync(host, sweep, sweepFlags.Placement(parsed), tensorBoard, interrupt);

                // The results are read from the store, so the node can stop meanwhile.
                var stopping = StopAsync(host);
                try
                {
                    results.Publish(parsed, opened, sweep.Name, interrupt);
                }
                finally
                {
                    await stopping;
                }

                return Replies.ExitCodeOf(status);
            }
        );
        return command.WithExamples(
            "bjc run paper",
            "bjc run paper --seeds 1..30 --out results/paper",
            "bjc run my-sweep.yaml --dry-run"
        );
    }

    private static async Task StopAsync(NodeHost host)
    {
        if (host.Node.IsWatched)
            await Task.Delay(3 * CommandDefinition.FollowTime);
        if (
            host.Node.Wanted.Count > 1
            && await host.Node.AskAsync(new ListCommand(), CancellationToken.None) is SweepList list
        )
        {
            foreach (var other in list.Sweeps.Where(other => !other.IsOver && host.Node.Wanted.Contains(other.Name)))
                Output.Note(
                    $"{other.Name} was submitted here and is not finished. "
                        + "Its own 'bjc run', or a coordinator on this store, carries on with it."
                );
        }

        await host.DisposeAsync();
    }

    /// <summary>Returns with the node still running, and stops it before it throws.</summary>
    private static async Task<SweepStatus> FinishAsync(
        NodeHost host,
        Sweep sweep,
        Placement placement,
        TensorBoardFolder? tensorBoard,
        CancellationToken interrupt
    )
    {
        try
        {
            foreach (var config in sweep.OneConfigOfEachCommand)
                Output.Note($"{sweep.Name}: {config.Method.Name} runs the command {config.Command}");
            var submit = new SubmitCommand(sweep.Text, placement)
            {
                Files = Shipment.Of(sweep.Bundles.Values),
                MayHaveCommands = true,
            };
            var submission = (await host.AskPatientlyAsync(submit, interrupt)).Expect<Submission>();
            StartUpProfile.Continue("run-results");
            foreach (var change in submission.Changes)
                Output.Note($"{sweep.Name}: {change}");
            var status = submission.Status;
            if (status.HandsDone > 0 && !status.IsFinished)
                Output.Note(
                    $"{sweep.Name}: resuming with {status.HandsDone:N0} {status.Unit} already stored, "
                        + $"in {status.RunsStored:N0} of {Plural.Of(status.RunsTotal, "run")}"
                );

            await using var feed = tensorBoard is null
                ? null
                : new TensorBoardFeed(tensorBoard, host.Node.Options.Store!, sweep.Name);
            using var progress = new ProgressLine();
            for (Show(status); !status.IsOver; Show(status))
            {
                await host.PauseAsync(interrupt);
                status = (
                    await host.AskPatientlyAsync(new StatusCommand(sweep.Name), interrupt)
                ).ExpectAgain<SweepStatus>();
            }

            return (status.Unreadable ?? status.Failure) is { } cause ? throw new IOException(cause) : status;

            // A failure is said once, as the command's error.
            void Show(SweepStatus latest) => progress.Show(latest with { Failure = null });
        }
        catch
        {
            await host.DisposeAsync();
            if (interrupt.IsCancellationRequested)
                Output.Note("Interrupted. The same command carries on from the stored checkpoints.");
            throw;
        }
    }
}
