using System.IO.Compression;
using System.Text.RegularExpressions;
using BlackjackCluster.Learning;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Writes a sweep's results, finished or not. docs/results.md describes the files.</summary>
internal static partial class ResultsFolder
{
    private const string Policies = "policies";

    public static SweepSummary Write(SweepResults results, string directory, bool allPolicies)
    {
        Directory.CreateDirectory(Path.Combine(directory, Policies));
        var earlierConfigs = ResultTables.ExportedConfigs(directory);
        var summary = ResultTables.Write(results, directory);
        SweepCopy.Write(directory, SweepCopy.Name, results.Sweep.Text);
        if (summary.Confirmation is { } confirmation)
            SweepCopy.Write(directory, ConfirmationSweep.FileName, confirmation.Text);
        else
            SweepCopy.Remove(directory, ConfirmationSweep.FileName);
        var written = WritePolicies(results, directory, allPolicies ? int.MaxValue : SweepResults.MostPolicies);
        RemoveStalePolicies(directory, earlierConfigs, written);
        SweepReport.Of(results, summary).Write(directory);
        return summary;
    }

    /// <summary>Unpacks a folder that was written elsewhere, with the same care for what is here.</summary>
    public static void Unpack(ZipArchive archive, string directory)
    {
        var names = archive
            .Entries.Select(entry => entry.FullName)
            .Where(name => EntryName().IsMatch(name))
            .ToHashSet();
        Directory.CreateDirectory(Path.Combine(directory, Policies));
        Directory.CreateDirectory(Path.Combine(directory, Page.FiguresFolder));
        Page.RemoveFigures(directory, except: name => names.Contains($"{Page.FiguresFolder}/{name}"));
        RemoveStalePolicies(directory, ResultTables.ExportedConfigs(directory), names);
        if (!names.Contains(ResultTables.Failures))
            ResultTables.RemoveFailures(directory);
        if (!names.Contains(ConfirmationSweep.FileName))
            SweepCopy.Remove(directory, ConfirmationSweep.FileName);
        foreach (var name in names)
        {
            var isSweepFile = name is SweepCopy.Name or ConfirmationSweep.FileName;
            var path = isSweepFile ? SweepCopy.PathIn(directory, name) : Path.Combine(directory, name);
            using var file = new PendingFile(path);
            using var content = archive.GetEntry(name)!.Open();
            content.CopyTo(file.Writer.BaseStream);
            file.Commit();
        }
    }

    /// <summary>Removes the policies that only an earlier export wrote. Other names are the user's.</summary>
    /// <param name="directory">The results folder.</param>
    /// <param name="earlierConfigs">The ids in that export, since a command's name could be anything.</param>
    /// <param name="written">This export's paths within the folder, such as <c>policies/NAME.csv</c>.</param>
    private static void RemoveStalePolicies(string directory, HashSet<string> earlierConfigs, HashSet<string> written)
    {
        foreach (var file in new DirectoryInfo(Path.Combine(directory, Policies)).GetFiles())
        {
            var name = PolicyName().Match(file.Name);
            var isOurs =
                Methods.Find(name.Groups["method"].Value) is not null
                || earlierConfigs.Contains(name.Groups["config"].Value);
            if (name.Success && isOurs && !written.Contains($"{Policies}/{file.Name}"))
                file.Delete();
        }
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

    [GeneratedRegex(@"\A(?<config>(?<method>.+)-[0-9a-f]{16})-[0-9]+\.csv(\.partial)?\z")]
    private static partial Regex PolicyName();
}
