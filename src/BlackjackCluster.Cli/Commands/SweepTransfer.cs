using System.CommandLine;
using System.IO.Compression;
using BlackjackCluster.Cluster;
using BlackjackCluster.Reports;

namespace BlackjackCluster.Cli;

/// <summary>The two operator commands whose files are on the caller's machine, not the coordinator's.</summary>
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
                await using var download = new FileStream(
                    Path.GetTempFileName(),
                    FileMode.Open,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1 << 16,
                    FileOptions.DeleteOnClose
                );
                var arguments = CommandArguments
                    .None.With("name", sweep)
                    .With("policies", Names.Of(results.Policies(parsed)));
                (await client.DownloadAsync(arguments, download, interrupt)).Expect<Notice>();

                using var archive = new ZipArchive(download);
                ResultsFolder.Unpack(archive, folder);
                Replies.Print(new Notice($"Wrote the results of {sweep} to {folder}."), results.Json(parsed));
                return ExitCode.Done;
            }
        );
        return command.WithExamples("bjc sweep export paper --out results/paper");
    }
}
