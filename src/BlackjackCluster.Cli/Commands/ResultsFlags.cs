using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;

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
    private readonly Option<bool> json = CommonOptions.Json();

    public ResultsFlags(Command command)
    {
        command.Add(folder);
        command.Add(policies);
        command.Add(json);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(json);

    public PolicyChoice Policies(ParseResult parsed) => parsed.GetValue(policies);

    public string Folder(ParseResult parsed, string name)
    {
        var path = parsed.GetValue(folder) ?? Path.Combine("results", name);
        for (
            var part = path.Trim().Length == 0 ? null : Path.GetFullPath(path);
            !Directory.Exists(part);
            part = Path.GetDirectoryName(part)
        )
        {
            if (part is null || File.Exists(part))
                throw new BadInputException(
                    $"--out '{path}' cannot be a folder{(part is null ? "" : $": {part} is a file")}. Name another."
                );
        }

        return path;
    }

    /// <summary>Writes the folder, and prints the comparison.</summary>
    public void Publish(ParseResult parsed, SweepResults results)
    {
        var path = Folder(parsed, results.Sweep.Name);
        var summary = ResultsFolder.Write(results, path, Policies(parsed) == PolicyChoice.All);
        if (Json(parsed))
        {
            Output.Json(
                new JsonObject
                {
                    ["name"] = results.Sweep.Name,
                    ["finished"] = results.IsFinished,
                    ["runs_total"] = results.Sweep.RunCount,
                    ["runs_done"] = results.Runs.Count(run => run.Status != RunStatus.Unfinished),
                    ["runs_failed"] = results.Runs.Count(run => run.Status == RunStatus.Failed),
                    ["out"] = path,
                    ["configs"] = ComparisonTable.Json(summary),
                }
            );
        }
        else
        {
            ComparisonTable.Print(summary);
        }

        Output.Note($"The results are in {path}. Open {Path.Combine(path, "report.html")}.");
        if (summary.Confirmation is { } confirmation)
        {
            var command = confirmation.Command(
                SweepCopy.PathIn(path, ConfirmationSweep.FileName),
                SweepFlags.FilesFolder(parsed)
            );
            Output.Note($"{SearchSection.Flattery} Confirm it on fresh ones:");
            Output.Note($"  {command}");
        }
    }
}
