using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Commands;

/// <summary>
/// Options that name a file or a folder. A path of the wrong kind is refused before any work is done.
/// </summary>
internal static class PathOptions
{
    public static Option<string> File(string name, string description) =>
        CommonOptions.Parsed(name, "FILE", description, path =>
            path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path)
                ? throw new BadInputException("Give the name of a file, not of a folder.")
                : path
        );

    /// <summary>The folder for the report of a command that runs no sweep.</summary>
    public static Option<string> ReportFolder() =>
        CommonOptions.Parsed("--out", "DIR", "Also write report.html and figures/ to this folder.", path =>
        {
            if (path.Length == 0 || System.IO.File.Exists(path))
                throw new BadInputException("Give the name of a folder, not of a file.");
            return System.IO.File.Exists(Path.Combine(path, "runs.csv"))
                ? throw new BadInputException(
                    "This folder holds a sweep's results, and its report would be replaced. Name another folder."
                )
                : path;
        });
}
