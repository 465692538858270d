using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Tables;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Readers;

/// <summary>
/// Hands each file to the reader of its format. Every layout but the cell table becomes <see cref="Statement"/>s, which
/// <see cref="ChartBuilder"/> makes into one chart, and <see cref="ChartPolicy"/> plays.
/// </summary>
internal sealed class PolicyReader
{
    private const string Expected =
        "A strategy chart has a row per hand and a column per upcard, 2 to 10 and A. "
        + "A saved table has columns such as player, dealer, soft and action. "
        + $"A cell table has the columns {Cell.ColumnNames} and action or p_stand to p_surrender. "
        + "'bjc oracle' prints a chart, and writes a cell table with --csv.";

    private readonly IReadOnlyList<string> paths;
    private readonly Reading reading;
    private readonly SheetReader sheets;

    public PolicyReader(Rules rules, PolicyOptions options, IReadOnlyList<string> paths)
    {
        this.paths = paths;
        reading = new Reading(rules, options);
        sheets = new SheetReader(reading);
    }

    public static PolicyFile Load(string path, Rules rules) => Load([path], rules, PolicyOptions.None);

    /// <summary>Reads the files as one policy, or throws <see cref="BadInputException"/>.</summary>
    public static PolicyFile Load(IReadOnlyList<string> paths, Rules rules, PolicyOptions options)
    {
        if (paths.Count > PolicyLimits.Files)
            throw new BadInputException($"A policy has at most {PolicyLimits.Files} files.");
        var reader = new PolicyReader(rules, options, paths);
        foreach (var path in paths)
            reader.ReadFile(path);
        return reader.Finish();
    }

    /// <summary>Reads text as that of a file named <paramref name="source"/>.</summary>
    public static PolicyFile Parse(string text, string source, Rules rules, PolicyOptions? options = null)
    {
        var reader = new PolicyReader(rules, options ?? PolicyOptions.None, [source]);
        reader.ReadText(text, source);
        return reader.Finish();
    }

    public void ReadFile(string path) => Read(UserText.ReadBytes(path, PolicyLimits.Bytes), path);

    public void Read(byte[] bytes, string path)
    {
        var format = FileFormats.Of(bytes, path);
        if (format != FileFormat.Text && bytes.Length > PolicyLimits.Bytes)
            throw UserText.TooLarge(path, PolicyLimits.Bytes);
        switch (format)
        {
            case FileFormat.Pickle:
                throw Pickles.Refusal(path, reading.Rules);
            case FileFormat.NumPy:
                ReadArray(bytes, path, member: null);
                break;
            case FileFormat.Zip:
                ReadZip(bytes, path);
                break;
            case FileFormat.OldWorkbook:
                ReadWorkbook(bytes, path);
                break;
            default:
                ReadText(UserText.FromBytes(bytes, path, PolicyLimits.Bytes), path);
                break;
        }
    }

    public void ReadText(string typed, string source)
    {
        var text = PastedChart.WithoutFences(typed);
        if (text.IndexOf(UserText.StrayByte) is >= 0 and var stray)
            reading.Problems.Hints.Add($"{source}, line {text.AsSpan(0, stray).Count('\n') + 1}: {UserText.NotUtf8}");

        // A spreadsheet saves an empty sheet as separators and quotes.
        if (text.All(letter => char.IsWhiteSpace(letter) || letter is ',' or ';' or '"'))
            throw Empty(source);
        if (FileFormats.IsCountingSystem(text))
            reading.Problems.Hints.Add(
                $"{source}: if this is a counting system, give it alone, with a finite shoe's rules such as six-deck."
            );
        if (FileFormats.IsTree(text, source))
            ReadTree(text, source);
        else if (!sheets.TryRead(TextSheets.Of(text, source), SectionOfFile(source)))
            throw reading.Problems.Fatal(new Place(source), $"found no header. {Expected}");
    }

    public PolicyFile Finish()
    {
        reading.Problems.ThrowIfAny();
        var whole = new Place(string.Join(" + ", paths));
        if (sheets.CellTable is not null && reading.Statements.Count > 0)
            throw reading.Problems.Fatal(whole, "a cell table cannot be joined with a chart. Give one or the other.");
        var file = sheets.CellTable?.ToPolicy(whole)
            ?? new ChartPolicy(ChartBuilder.Build(reading), reading).Play(whole);
        return file with { Notes = reading.Notes };
    }

    private static BadInputException Empty(string source) =>
        new($"{source}: the file is empty. Check that it was saved.");

    /// <summary>A file that stands alone holds every kind of hand, whatever its name.</summary>
    private Section SectionOfFile(string path) =>
        paths.Count > 1 ? Section.OfName(Path.GetFileNameWithoutExtension(path)) ?? Section.Hard : Section.Hard;

    private void ReadTree(string text, string source)
    {
        var root = Trees.Parse(text, source);
        if (root.IsEmpty)
            throw Empty(source);
        var before = reading.Statements.Count;
        new TreeReader(reading, sheets, source).Read(root, SectionOfFile(source));
        reading.Problems.ThrowIfAny();
        if (reading.Statements.Count == before && sheets.CellTable is null)
            throw reading.Problems.Fatal(
                new Place(source),
                "found no moves. Key each by its hand and upcard, as in hard, 16, 10."
            );
    }

    private void ReadArray(byte[] bytes, string path, string? member)
    {
        var file = NumPyFile.Open(bytes, path);
        if (file.HoldsObjects)
            throw Pickles.RefusalOfArray(path, member, file.Shape.Length == 0, reading.Rules);
        new ArrayReader(file.ToArray(), new Place(path), reading).Read();
    }

    private void ReadZip(byte[] bytes, string path)
    {
        var parts = ZipFiles.Unpack(bytes, path);
        if (parts.Keys.Any(name => name.EndsWith("data.pkl", StringComparison.Ordinal)))
            throw Pickles.RefusalOfTorch(path, reading.Rules);
        if (parts.Count == 0 || !parts.Keys.All(name => name.EndsWith(".npy", StringComparison.Ordinal)))
            ReadWorkbook(UnsavedFormulas.Marked(parts, path, reading.Problems) ?? bytes, path);
        else if (parts.Count == 1)
            ReadArray(parts.Values.Single(), path, Path.GetFileNameWithoutExtension(parts.Keys.Single()));
        else
            throw new BadInputException(
                $"{path}: it holds {parts.Count} arrays. Save the table alone, with numpy.save."
            );
    }

    private void ReadWorkbook(byte[] bytes, string path)
    {
        var tabs = Workbooks.Read(bytes, path, reading).Where(tab => tab.Sheet.Rows.Count > 0).ToList();
        if (tabs.Count == 0)
            throw Empty(path);
        if (tabs.Count > 1)
            reading.Problems.Hints.Add(
                $"{path}: its {tabs.Count} sheets are read as one policy. Pick some with --sheet."
            );
        var found = false;
        foreach (var (name, sheet) in tabs)
        {
            var section = (tabs.Count > 1 ? Section.OfName(name) : null) ?? SectionOfFile(path);
            if (sheets.TryRead([sheet], section))
                found = true;
            else if (sheet.Rows.Any(row => Prose.CouldHoldMoves(row, reading.Vocabulary)))
                reading.Problems.Add(new Place(sheet.Source), "found moves, but no header. Add one.");
            else
                reading.Skip(new Place(path, "sheet"), name);
        }

        if (!found)
            throw reading.Problems.Fatal(new Place(path), $"found no header. {Expected}");
    }
}
