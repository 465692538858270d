using System.IO.Compression;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Brings what runs wrote into their own folders back to a results folder.</summary>
internal static class RunFiles
{
    public const string Folder = "files";

    /// <summary>
    /// Any worker may have made an archive. One that cannot be used leaves a note in its place, so that it does not
    /// keep the user from the other results.
    /// </summary>
    public static void Write(SweepResults results, string root, Action<string>? note, CancellationToken interrupt)
    {
        foreach (var run in results.Runs.Where(run => run.Config.Command is not null))
        {
            interrupt.ThrowIfCancellationRequested();
            var folder = Path.Combine(root, Folder, run.Name);
            try
            {
                using var archive = results.OutputFiles(run);
                if (archive is null)
                    continue;
                RequirePlainNames(archive);
                AgentArchive.Unpack(archive, folder);
            }
            catch (Exception error) when (error.GetBaseException() is InvalidDataException cause)
            {
                var message = $"The files of {run.Name} cannot be unpacked. {cause.Message}";
                Directory.CreateDirectory(folder).Delete(recursive: true);
                File.WriteAllText($"{folder}.error.txt", $"{message}\n");
                note?.Invoke(message);
            }
        }
    }

    private static void RequirePlainNames(Stream packed)
    {
        using var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
        HashSet<string> seen = [];
        foreach (var name in archive.Entries.Select(entry => entry.FullName.TrimEnd('/')))
        {
            if (!seen.Add(name) || name.Contains('\0') || name.Split('/').Any(part => part is "" or "." or ".."))
                throw new InvalidDataException("A name is repeated, or leads out of the run's folder.");
        }
    }
}
