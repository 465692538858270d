using System.CommandLine;
using System.IO.Compression;
using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Shipping;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The operator commands whose files are on the caller's machine, not the coordinator's.</summary>
internal static class SweepTransfer
{
    public static Command Submit()
    {
        var wait = new Option<bool>("--wait") { Description = "Follow the sweep until it ends." };
        var json = CommonOptions.Json();
        var command = new Command(OperatorCommands.Submit.Verb, OperatorCommands.Submit.Help) { wait, json };
        var sweepFlags = new SweepFlags(command);
        var connection = new Connection(command);
        command.SetAction(
            async (parsed, interrupt) =>
            {
                var sweep = sweepFlags.Load(parsed);
                using var client = connection.Open(parsed);
                var arguments = CommandArguments
                    .None.With("text", sweep.Text)
                    .With("placement", Names.Of(sweepFlags.Placement(parsed)));
                if (await ShipmentAsync(client, sweep, interrupt) is { } shipment)
                    arguments = arguments.With("files", shipment.Listings).With("contents", shipment.Contents);
                var submission = (
                    await client.AskAsync(OperatorCommands.Submit, arguments, interrupt)
                ).Expect<Submission>();
                foreach (var change in submission.Changes)
                    Output.Note($"{sweep.Name}: {change}");
                if (!parsed.GetValue(wait))
                {
                    Replies.Print(
                        parsed.GetValue(json) ? submission.Status : new Notice(submission.Status.ToLine()),
                        parsed.GetValue(json)
                    );
                    return ExitCode.Done;
                }

                var watch = OperatorCommands.Watch;
                return await Replies.ShowAsync(
                    watch,
                    CommandArguments.None.With("name", sweep.Name),
                    next => client.AskAsync(watch, next, interrupt),
                    parsed.GetValue(json),
                    interrupt
                );
            }
        );
        return command.WithExamples(
            "bjc sweep submit paper --wait",
            "bjc sweep submit my-sweep.yaml --placement spread --api head:4080"
        );
    }

    public static Command Export()
    {
        var name = new Argument<string>("NAME") { Description = "The sweep's name." };
        var command = new Command(OperatorCommands.Export.Verb, OperatorCommands.Export.Help) { name };
        var results = new ResultsFlags(command);
        var connection = new Connection(command);
        command.SetAction(
            async (parsed, interrupt) =>
            {
                var sweep = parsed.GetRequiredValue(name);
                var folder = results.Folder(parsed, sweep);
                using var client = connection.Open(parsed);
                var arguments = CommandArguments
                    .None.With("name", sweep)
                    .With("policies", Names.Of(results.Policies(parsed)));
                await using var download = await DownloadAsync(client, OperatorCommands.Export, arguments, interrupt);
                using var archive = new ZipArchive(download);
                ResultsFolder.Unpack(archive, folder, Output.Note, interrupt);
                results.TensorBoard(parsed, sweep)?.WriteFrom(folder);
                Replies.Print(new Notice($"Wrote the results of {sweep} to {folder}."), results.Json(parsed));
                if (archive.GetEntry(ResultsFolder.InvalidFileName) is not null)
                    throw new IOException(
                        File.ReadAllText(Path.Combine(folder, ResultsFolder.InvalidFileName)).TrimEnd()
                    );
                if (archive.GetEntry(ConfirmationSweep.FileName) is not null)
                    Output.Note($"{SearchSection.Flattery} The report has the command that confirms it on fresh ones.");
                return ExitCode.Done;
            }
        );
        return command.WithExamples("bjc sweep export paper --out results/paper");
    }

    public static async Task<IReply> FetchAgentAsync(
        ApiClient client,
        CommandArguments arguments,
        CancellationToken interrupt
    )
    {
        var folder = arguments.Required("out");
        CheckpointCommand.RequireFree(folder);
        await using var download = await DownloadAsync(client, OperatorCommands.Checkpoint, arguments, interrupt);
        AgentArchive.Unpack(download, folder);
        return new Notice($"Wrote the agent to {folder}.");
    }

    /// <summary>The sweep's files without the contents that the coordinator has already, or null if it ships none.</summary>
    private static async Task<Shipment?> ShipmentAsync(ApiClient client, Sweep sweep, CancellationToken interrupt)
    {
        var digests = string.Join(',', Shipment.DigestsOf(sweep.Bundles.Values));
        if (digests.Length == 0)
            return null;
        var question = CommandArguments.None.With("name", sweep.Name).With("digests", digests);
        var lacking = (
            await client.AskAsync(OperatorCommands.LackingFiles, question, interrupt)
        ).Expect<LackingFiles>();
        return Shipment.Of(sweep.Bundles.Values, lacking.Digests);
    }

    private static async Task<FileStream> DownloadAsync(
        ApiClient client,
        CommandDefinition command,
        CommandArguments arguments,
        CancellationToken interrupt
    )
    {
        var download = ScratchFile.Create();
        try
        {
            (await client.DownloadAsync(command, arguments, download, interrupt)).Expect<Notice>();
            return download;
        }
        catch
        {
            await download.DisposeAsync();
            throw;
        }
    }
}
