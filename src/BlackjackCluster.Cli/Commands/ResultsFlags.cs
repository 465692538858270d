using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Reports.TensorBoard;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The options that say where a results folder goes, and what is printed about it.</summary>
internal sealed class ResultsFlags
{
    private readonly Option<string> folder = new("--out")
    {
        Description = "The results folder. The default is results/NAME.",
        HelpName = "DIR",
    };
    private readonly Option<PolicyChoice> policies = CommonOptions.Choice<PolicyChoice>(
        "--policies",
        "Which policies to write. The default is the best 100."
    );
    private readonly Option<string> tensorBoard = new("--tensorboard")
    {
        Description = "Also write the curves for TensorBoard, into DIR/NAME.",
        HelpName = "DIR",
    };
    private readonly Option<bool> json = CommonOptions.Json();

    public ResultsFlags(Command command)
    {
        command.Add(folder);
        command.Add(policies);
        command.Add(tensorBoard);
        command.Add(json);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public PolicyChoice Policies(ParseResult parsed) => parsed.GetValue(policies);

    public TensorBoardFolder? TensorBoard(ParseResult parsed, string name) =>
        parsed.GetValue(tensorBoard) is { } directory ? new TensorBoardFolder(directory, name) : null;

    public string Folder(ParseResult parsed, string name)
    {
        var path = parsed.GetValue(folder) ?? Path.Combine("results", name);
        NearestFolder(path);
        return path;
    }

    /// <summary>Refuses, before a sweep starts, a folder that its results could not be written to.</summary>
    public void Check(ParseResult parsed, Sweep sweep)
    {
        var path = Folder(parsed, sweep.Name);
        try
        {
            File.Create(Path.Combine(NearestFolder(path), $".{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose)
                .Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"--out '{path}' cannot be written to. Name another. {error.Message}");
        }

        ResultsFolder.Check(path, sweep.Bundles.Values);
    }

    /// <summary>Writes the folder from one snapshot of the store, prints the comparison, and returns the exit code.</summary>
    public int Publish(ParseResult parsed, Store store, string name, CancellationToken interrupt) =>
        Publish(parsed, store, contents => contents.Results(name), interrupt);

    /// <summary>The same for any results that can be read from the store.</summary>
    public int Publish(
        ParseResult parsed,
        Store store,
        Func<StoreContents, SweepResults> read,
        CancellationToken interrupt
    )
    {
        var allPolicies = Policies(parsed) == PolicyChoice.All;
        var summary = store.InSnapshot(contents =>
        {
            var results = read(contents);
            return ResultsFolder.Write(
                results,
                Folder(parsed, results.Sweep.Name),
                allPolicies,
                Output.Note,
                interrupt
            );
        });
        var path = Folder(parsed, summary.Sweep.Name);
        TensorBoard(parsed, summary.Sweep.Name)?.WriteFrom(path);
        var runs = summary.Comparison.Results.Runs;
        if (Json(parsed))
        {
            Output.Json(
                new JsonObject
                {
                    ["name"] = summary.Sweep.Name,
                    ["finished"] = summary.IsFinished,
                    ["runs_total"] = summary.Sweep.RunsOfAllStages,
                    ["runs_done"] = runs.Count(run => run.Status != RunStatus.Unfinished),
                    ["runs_failed"] = runs.Count(run => run.Status == RunStatus.Failed),
                    ["out"] = path,
                    ["configs"] = ComparisonTable.Json(ResultColumns.Summary(summary), summary.Configs),
                    ["contenders"] = ComparisonTable.Json(
                        ComparisonFiles.Columns(summary),
                        summary.Comparison.Contenders
                    ),
                    ["pairs"] = ComparisonTable.Json(ComparisonFiles.PairColumns, summary.Comparison.Pairs()),
                }
            );
        }
        else
        {
            ComparisonTable.Print(summary);
        }

        Output.Note($"The results are in {path}. Open {Path.Combine(path, "report.html")}.");
        if (summary.Failure is { } failure)
        {
            Output.Error(failure);
            return ExitCode.Failed;
        }

        if (summary.Confirmation is { } confirmation)
        {
            Output.Note($"{SearchSection.Flattery} Confirm the winners on fresh ones:");
            Output.Note($"  {confirmation.ShellLine(ResultsFolder.ConfirmationIn(path))}");
        }

        return ExitCode.Done;
    }

    /// <summary>The folder itself if it exists, or else the one in which it would be made.</summary>
    private static string NearestFolder(string path)
    {
        var part = path.Trim().Length == 0 ? null : Path.GetFullPath(path);
        for (; !Directory.Exists(part); part = Path.GetDirectoryName(part))
        {
            if (part is null || File.Exists(part))
                throw new BadInputException(
                    $"--out '{path}' cannot be a folder{(part is null ? "" : $": {part} is a file")}. Name another."
                );
        }

        return part;
    }
}
