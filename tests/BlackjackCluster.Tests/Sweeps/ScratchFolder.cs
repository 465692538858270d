using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using nietras.SeparatedValues;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>A temporary folder for sweep files, stores and results.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("bjc-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public FileInfo[] GetFiles() => new DirectoryInfo(Root).GetFiles();

    public SweepSummary Export(SweepResults results, bool allPolicies = false) =>
        ResultsFolder.Write(results, Root, allPolicies);

    /// <summary>The files that the same sweep must give byte for byte, by name.</summary>
    public SortedDictionary<string, string> Reproducible() =>
        new(
            Directory
                .GetFiles(Root, "*", SearchOption.AllDirectories)
                .Where(path =>
                    Path.GetExtension(path) is ".csv" or ".yaml" or ".html" or ".svg"
                    && Path.GetFileName(path) != "timings.csv"
                )
                .ToDictionary(path => Path.GetRelativePath(Root, path), File.ReadAllText)
        );

    public List<Dictionary<string, string>> Rows(string name)
    {
        using var csv = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(this[name]);
        List<Dictionary<string, string>> rows = [];
        foreach (var row in csv)
            rows.Add(csv.Header.ColNames.Zip(row[..].ToStringsArray()).ToDictionary());
        return rows;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
