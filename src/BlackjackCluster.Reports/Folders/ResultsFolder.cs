using System.IO.Compression;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Shipping;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Reports.Folders;

/// <summary>Writes a sweep's results, finished or not. docs/reference/results.md describes the files.</summary>
internal static class ResultsFolder
{
    /// <summary>Says why the configs cannot be compared, if so.</summary>
    public const string InvalidFileName = "invalid.txt";

    private const string SweepFileName = "sweep.yaml";
    private const string Policies = "policies";
    private const string Code = "code";

    private static readonly string[] Subfolders = [Policies, Page.FiguresFolder, Code, RunFiles.Folder];
    private static readonly string[] SweepFiles = [SweepFileName, ConfirmationSweep.FileName];

    /// <summary>Refuses a folder that the results could not be written to, as far as that is known beforehand.</summary>
    /// <param name="folder">It need not exist yet.</param>
    /// <param name="bundles">The sweep's shipped files.</param>
    public static void Check(string folder, IEnumerable<FileBundle> bundles)
    {
        var present = Manifest.Read(folder);
        var shipped = bundles.SelectMany(bundle => bundle.Files).DistinctBy(file => file.Name);
        IEnumerable<string> inTheWay =
        [
            .. ResultTables.Names.Concat([Page.FileName, ConfigsFile.Name]).Where(present.IsUsers),
            .. SweepFiles.Where(present.IsUsers).Select(Filled).Where(present.IsUsers),
            .. Subfolders.Where(name => File.Exists(Path.Combine(folder, name))),
            .. shipped.Where(Differs).Select(file => $"{Code}/{file.Name}"),
            .. present.Names.Where(name => name.Split('/') is [not Code, _, ..]).Where(present.IsUsers),
        ];
        if (inTheWay.FirstOrDefault() is { } first)
            throw present.InTheWay(first);

        bool Differs(ShippedFile file) =>
            present.IsUsers($"{Code}/{file.Name}")
            && !file.Content.SequenceEqual(File.ReadAllBytes(Path.Combine(folder, Code, file.Name)));
    }

    /// <summary>Replaces the results that the folder holds, wholly or not at all.</summary>
    /// <exception cref="BadInputException">A file of the user's is in the way.</exception>
    public static SweepSummary Write(
        SweepResults results,
        string folder,
        bool allPolicies,
        Action<string>? note = null,
        CancellationToken interrupt = default
    )
    {
        using var draft = new FolderDraft(folder, note, interrupt);

        // The two halves share nothing but the store, and take about equally long.
        var ofRuns = Task.Run(() => WriteFilesOfRuns(results, draft.Root, allPolicies, note, interrupt), interrupt);
        SweepSummary summary;
        try
        {
            summary = WriteTablesAndReport(results, draft.Root, interrupt);
        }
        finally
        {
            // No file may be written once the draft is gone.
            ofRuns.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        ofRuns.GetAwaiter().GetResult();
        Commit(draft, interrupt);
        return summary;
    }

    /// <summary>Replaces them with results that were written elsewhere.</summary>
    public static void Unpack(
        ZipArchive archive,
        string folder,
        Action<string>? note = null,
        CancellationToken interrupt = default
    )
    {
        using var draft = new FolderDraft(folder, note, interrupt);
        archive.ExtractToDirectory(draft.Root);

        // Another machine must not plant such things as a .bashrc or a .git in the folder.
        var root = new DirectoryInfo(draft.Root);
        foreach (var hidden in root.GetFiles(".*"))
            hidden.Delete();
        foreach (var unknown in root.GetDirectories().ExceptBy(Subfolders, subfolder => subfolder.Name))
            unknown.Delete(recursive: true);
        Commit(draft, interrupt);
    }

    /// <summary>Writes a page that belongs to no sweep, with the same care.</summary>
    public static void Write(Page page, string folder, Action<string>? note = null)
    {
        using var draft = new FolderDraft(folder, note);
        if (draft.Present.IsOurs(ResultTables.Timings))
            throw new BadInputException($"{folder} holds the results of a sweep. Name another folder with --out.");
        page.Write(draft.Root);
        draft.Commit();
    }

    /// <summary>The path of the sweep file that confirms the winner of the results in this folder.</summary>
    public static string ConfirmationIn(string folder)
    {
        var filled = Filled(ConfirmationSweep.FileName);
        return Path.Combine(folder, Manifest.Read(folder).IsOurs(filled) ? filled : ConfirmationSweep.FileName);
    }

    /// <summary>The name that a sweep file takes where the user's own file has its usual one.</summary>
    private static string Filled(string name) => Path.ChangeExtension(name, ".filled.yaml");

    private static void Commit(FolderDraft draft, CancellationToken interrupt)
    {
        interrupt.ThrowIfCancellationRequested();
        foreach (var name in SweepFiles.Where(draft.Present.IsUsers))
        {
            if (File.Exists(Path.Combine(draft.Root, name)))
                File.Move(Path.Combine(draft.Root, name), Path.Combine(draft.Root, Filled(name)));
        }

        draft.Commit();
    }

    private static SweepSummary WriteTablesAndReport(SweepResults results, string root, CancellationToken interrupt)
    {
        var summary = ResultTables.Write(results, root, interrupt);
        ConfigsFile.Write(results, root);
        File.WriteAllText(Path.Combine(root, SweepFileName), results.Sweep.Text);
        if (summary.Confirmation is { } confirmation)
            File.WriteAllText(Path.Combine(root, ConfirmationSweep.FileName), confirmation.Text);
        if (results.Failure is { } failure)
            File.WriteAllText(Path.Combine(root, InvalidFileName), $"{failure}\n");
        SweepReport.Of(results, summary).Write(root);
        return summary;
    }

    private static void WriteFilesOfRuns(
        SweepResults results,
        string root,
        bool allPolicies,
        Action<string>? note,
        CancellationToken interrupt
    )
    {
        WritePolicies(results, root, allPolicies ? int.MaxValue : SweepResults.MostPolicies, interrupt);
        foreach (var file in results.ShippedFiles())
            file.WriteInto(Path.Combine(root, Code));
        RunFiles.Write(results, root, note, interrupt);
    }

    private static void WritePolicies(SweepResults results, string root, int most, CancellationToken interrupt)
    {
        if (results.Sweep.Problem.PolicyFileBytes == 0)
            return;
        var folder = Directory.CreateDirectory(Path.Combine(root, Policies)).FullName;
        var files = ProblemFiles.Of(results.Sweep.Problem);
        var written = 0;

        // The winners take turns, so that each has some policies however many seeds there are.
        var ofWinners = results
            .Contenders.SelectMany(contender => contender.Winner.Runs.Index())
            .OrderBy(run => run.Index)
            .Select(run => run.Item);
        foreach (
            var run in ofWinners
                .Union(results.OfAllStages.SelectMany(config => config.Runs))
                .TakeWhile(_ => written < most)
        )
        {
            interrupt.ThrowIfCancellationRequested();
            if (files.TryWritePolicy(results, run, folder))
                written++;
        }
    }
}
