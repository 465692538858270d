using System.IO.Compression;
using System.Text.RegularExpressions;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>Writes a sweep's results, finished or not. docs/results.md describes the files.</summary>
internal static partial class ResultsFolder
{
    private const string Policies = "policies";

    public static SweepSummary Write(SweepResults results, string directory, bool allPolicies)
    {
        Directory.CreateDirectory(Path.Combine(directory, Policies));
        var summary = WriteTables(results, directory);
        PendingFile.Write(SweepCopy.PathIn(directory), writer => writer.Write(SweepCopy.Of(results.Sweep)));
        RemoveStale(
            directory,
            WritePolicies(results, directory, allPolicies ? int.MaxValue : SweepResults.MostPolicies)
        );
        SweepReport.Of(results, summary).Write(directory);
        return summary;
    }

    /// <summary>Unpacks a folder that was written elsewhere, with the same care for what is here as <see cref="Write"/> takes.</summary>
    public static void Unpack(ZipArchive archive, string directory)
    {
        var names = archive
            .Entries.Select(entry => entry.FullName)
            .Where(name => EntryName().IsMatch(name))
            .ToHashSet();
        Directory.CreateDirectory(Path.Combine(directory, Policies));
        Directory.CreateDirectory(Path.Combine(directory, Page.FiguresFolder));
        Page.RemoveFigures(directory, except: name => names.Contains($"{Page.FiguresFolder}/{name}"));
        RemoveStale(directory, names);
        foreach (var name in names)
        {
            using var file = new PendingFile(
                name == SweepCopy.Name ? SweepCopy.PathIn(directory) : Path.Combine(directory, name)
            );
            using var content = archive.GetEntry(name)!.Open();
            content.CopyTo(file.Writer.BaseStream);
            file.Commit();
        }
    }

    /// <summary>Removes the policies that an earlier export wrote and this one did not. Files under other names are the user's.</summary>
    /// <param name="directory">The results folder.</param>
    /// <param name="written">Paths within it, such as <c>policies/NAME.csv</c>.</param>
    private static void RemoveStale(string directory, HashSet<string> written)
    {
        var folder = new DirectoryInfo(Path.Combine(directory, Policies));
        foreach (var file in folder.Exists ? folder.GetFiles() : [])
        {
            if (
                PolicyName().Match(file.Name) is { Success: true } name
                && Methods.Find(name.Groups["method"].Value) is not null
                && !written.Contains($"{Policies}/{file.Name}")
            )
                file.Delete();
        }
    }

    private static SweepSummary WriteTables(SweepResults results, string directory)
    {
        using var runs = new CsvFile<DetailedRun>(
            Path.Combine(directory, "runs.csv"),
            ResultColumns.Runs(results.Sweep)
        );
        using var timings = new CsvFile<DetailedRun>(Path.Combine(directory, "timings.csv"), ResultColumns.Timings);
        using var curves = new CsvFile<(RunResult, CurvePoint)>(
            Path.Combine(directory, "curves.csv"),
            ResultColumns.Curves
        );
        using var configs = new CsvFile<ConfigSummary>(
            Path.Combine(directory, "summary.csv"),
            ResultColumns.Summary(results.Sweep)
        );
        var summary = SweepSummary.Of(results, (run, details) =>
        {
            runs.Add(new DetailedRun(run, details));
            timings.Add(new DetailedRun(run, details));
            foreach (var point in details?.Curve ?? [])
                curves.Add((run, point));
        });
        foreach (var config in summary.Configs)
            configs.Add(config);
        timings.Commit();
        curves.Commit();
        configs.Commit();
        runs.Commit();
        return summary;
    }

    private static HashSet<string> WritePolicies(SweepResults results, string directory, int most)
    {
        HashSet<string> written = [];
        foreach (var run in results.BestFirst.SelectMany(config => config.Runs).TakeWhile(_ => written.Count < most))
        {
            if (results.Policy(run) is not { } policy)
                continue;
            var name = $"{Policies}/{run.Config.Id}-{run.Seed}.csv";
            PendingFile.Write(Path.Combine(directory, name), writer => CellTableFile.Write(policy, writer));
            written.Add(name);
        }

        return written;
    }

    [GeneratedRegex($@"\A(({Policies}|{Page.FiguresFolder})/)?\w[\w.-]*\z")]
    private static partial Regex EntryName();

    [GeneratedRegex(@"\A(?<method>.+)-[0-9a-f]{16}-[0-9]+\.csv(\.partial)?\z")]
    private static partial Regex PolicyName();
}
