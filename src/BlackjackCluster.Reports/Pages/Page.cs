using System.Text.RegularExpressions;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Pages.Templates;

namespace BlackjackCluster.Reports.Pages;

/// <summary>
/// A report as it is put together: one HTML file that needs no other, and each of its figures as an SVG file too.
/// </summary>
internal sealed partial class Page(string title)
{
    public const string FileName = "report.html";
    public const string FiguresFolder = "figures";

    private readonly List<PagePart> parts = [];
    private readonly Dictionary<string, string> figures = [];
    private readonly Dictionary<string, string> data = [];

    /// <summary>The style sheet of every page.</summary>
    public static string Css { get; } = EmbeddedText.Read(typeof(Page), "report.css");

    public string Title => title;

    /// <summary>Whether its figures are files too, to which their captions link.</summary>
    public bool HasFigureFiles { get; init; } = true;

    public IReadOnlyList<PagePart> Parts => parts;

    /// <summary>The sections to link to, which are none on a short page.</summary>
    public IEnumerable<PagePart.Section> Contents => Sections.Count() > 2 ? Sections : [];

    /// <summary>Each figure's SVG under its file name.</summary>
    public IReadOnlyDictionary<string, string> Figures => figures;

    private IEnumerable<PagePart.Section> Sections => parts.OfType<PagePart.Section>();

    public void Section(string heading) => Add(new PagePart.Section($"section-{Sections.Count() + 1}", heading));

    public void Heading(string heading) => Add(new PagePart.Heading(heading));

    public void Text(string text) => Add(new PagePart.Paragraph(text));

    public void Add(PagePart part) => parts.Add(part);

    public void Table(int textColumns, IEnumerable<string> header, IEnumerable<TableCell[]> rows) =>
        Add(new PagePart.Table(textColumns, [.. header], [.. rows]));

    public void Table(int textColumns, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Add(PagePart.Table.Of(textColumns, header, rows));

    /// <summary>
    /// Adds a figure. A learner's name may have any letters, so the file's keeps only the plain ones, in lower case, and
    /// gets a number if it is taken.
    /// </summary>
    public void Figure(string name, string svg, string caption, string? narrowSvg = null)
    {
        var plain = NotPlain().Replace(name.ToLowerInvariant(), "-");
        var file = $"{plain}.svg";
        for (var number = 2; !figures.TryAdd(file, svg); number++)
            file = $"{plain}-{number}.svg";
        Add(new PagePart.Figure(file, svg, caption, narrowSvg));
    }

    /// <summary>Adds a figure that can be drawn in a phone's width too.</summary>
    public void Figure(string name, Func<bool, string> drawNarrowOrNot, string caption) =>
        Figure(name, drawNarrowOrNot(false), caption, drawNarrowOrNot(true));

    /// <summary>Puts a CSV file beside the last figure, for one whose data no table of the results holds.</summary>
    public void FigureData(string csv) =>
        data.Add(Path.ChangeExtension(parts.OfType<PagePart.Figure>().Last().FileName, ".csv"), csv);

    public override string ToString() =>
        new Report { Model = this }
            .Render()
            .ToString();

    /// <summary>Writes the page and its figures into a folder that has none.</summary>
    public void Write(string folder)
    {
        File.WriteAllText(Path.Combine(folder, FileName), ToString());
        var figuresPath = Directory.CreateDirectory(Path.Combine(folder, FiguresFolder)).FullName;
        foreach (var (name, text) in figures.Concat(data))
            File.WriteAllText(Path.Combine(figuresPath, name), text);
    }

    [GeneratedRegex("[^a-z0-9-]+")]
    private static partial Regex NotPlain();
}
