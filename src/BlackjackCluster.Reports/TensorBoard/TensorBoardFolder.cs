using System.Globalization;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using nietras.SeparatedValues;

namespace BlackjackCluster.Reports.TensorBoard;

/// <summary>A sweep's curves for TensorBoard, in a folder for each run. The scalars are the columns of curves.csv.</summary>
internal sealed class TensorBoardFolder
{
    private const string FileStart = "events.out.tfevents.",
        FileEnd = ".bjc";

    /// <summary>The columns are config, method, seed, the step, and then the numbers.</summary>
    private const int StepColumn = 3;

    private readonly string root;

    /// <summary>What each run was when it was last written, so that one that stands still is not read again.</summary>
    private readonly Dictionary<string, (RunStatus Status, long Target)> written = [];

    /// <exception cref="BadInputException">The folder cannot be made.</exception>
    public TensorBoardFolder(string directory, string sweep)
    {
        try
        {
            root = Directory.CreateDirectory(Path.Combine(Path.GetFullPath(directory), sweep)).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--tensorboard '{directory}' cannot be a folder. {error.Message}");
        }
    }

    /// <summary>Writes the curves of a results folder.</summary>
    public void WriteFrom(string resultsFolder)
    {
        using var csv = Sep.New(',')
            .Reader(options => options with { Unescape = true })
            .FromFile(Path.Combine(resultsFolder, ResultTables.Curves));
        var names = csv.Header.ColNames;
        List<Scalars> curve = [];
        string? run = null;
        foreach (var row in csv)
        {
            var next = $"{row["config"].ToString()}-{row["seed"].ToString()}";
            if (next != run)
                EndRun();
            run = next;
            List<(string, double)> values = [];
            for (var column = StepColumn + 1; column < names.Count; column++)
            {
                if (!row[column].Span.IsEmpty)
                    values.Add((names[column], double.Parse(row[column].Span, CultureInfo.InvariantCulture)));
            }

            curve.Add(new Scalars(row[StepColumn].Parse<long>(), values));
        }

        EndRun();

        void EndRun()
        {
            if (run is not null)
                Write(run, curve);
            curve.Clear();
        }
    }

    /// <summary>Adds what a running sweep has stored so far.</summary>
    public void Grow(SweepResults results)
    {
        var columns = ResultColumns
            .Curves(results.Sweep.Problem)
            .Concat(new LearnerColumns(results).OfCommon())
            .Skip(StepColumn + 1)
            .ToList();
        foreach (var run in results.Runs.Where(HasChanged))
        {
            if (results.Details(run) is not { } details)
                continue;

            // Until a run is over, its last point may be there only because a checkpoint is, and will be dropped.
            var points = details.Curve.SkipLast(run.Status == RunStatus.Unfinished ? 1 : 0);
            Write(run.Name, points.Select(point => ScalarsOf(new RunPoint(run, point))));
            written[run.Name] = (run.Status, run.Target);
        }

        bool HasChanged(RunResult run) =>
            run.Status == RunStatus.Unfinished
                ? run.Loss is not null
                : written.GetValueOrDefault(run.Name) != (run.Status, run.Target);

        Scalars ScalarsOf(RunPoint place)
        {
            var values =
                from column in columns
                let value = column.Of(place)
                where value is not null
                select (column.Name, (double)value);
            return new Scalars(place.Point.Hands, [.. values]);
        }
    }

    /// <summary>
    /// A running TensorBoard reads on from where it stopped in a file. So a curve that has grown is appended, and one
    /// that has changed goes into a file with a later name, which replaces the old one.
    /// </summary>
    private void Write(string run, IEnumerable<Scalars> curve)
    {
        // An exported folder comes from another machine.
        if (run != Path.GetFileName(run))
            throw new InvalidDataException($"'{run}' in {ResultTables.Curves} is not the name of a run.");
        var folder = Directory.CreateDirectory(Path.Combine(root, run));
        var events = EventFile.Of(curve);
        var files = folder.GetFiles($"{FileStart}*{FileEnd}");
        if (files is [var only] && events.AsSpan().StartsWith(File.ReadAllBytes(only.FullName)))
        {
            File.AppendAllBytes(only.FullName, events.AsSpan((int)only.Length));
            return;
        }

        var number = files.Select(NumberOf).DefaultIfEmpty().Max() + 1;
        File.WriteAllBytes(Path.Combine(folder.FullName, $"{FileStart}{number:D10}{FileEnd}"), events);
        foreach (var file in files)
            file.Delete();
    }

    private static long NumberOf(FileInfo file) =>
        long.TryParse(file.Name.Split('.')[^2], CultureInfo.InvariantCulture, out var number) ? number : 0;
}
