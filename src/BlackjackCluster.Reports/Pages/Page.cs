using System.Text.RegularExpressions;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>A report as it is put together: one HTML file that needs no other, and each of its figures as an SVG file too.</summary>
internal sealed partial class Page(string title)
{
    public const string FileName = "report.html",
        FiguresFolder = "figures";

    private readonly List<Html> body = [],
        contents = [];
    private readonly Dictionary<string, string> figures = [];

    /// <summary>The style sheet of every page.</summary>
    public static string Css { get; } = EmbeddedText.Read(typeof(Page), "report.css");

    /// <summary>Each figure's SVG under its file name.</summary>
    public IReadOnlyDictionary<string, string> Figures => figures;

    public void Section(string heading)
    {
        var id = $"section-{contents.Count + 1}";
        contents.Add(Html.Of($"<a href=\"#{id}\">{heading}</a> "));
        Add(Html.Of($"<h2 id=\"{id}\">{heading}</h2>\n"));
    }

    public void Heading(string heading) => Add(Html.Of($"<h3>{heading}</h3>\n"));

    public void Text(string text) => Add(Html.Of($"<p>{text}</p>\n"));

    public void Add(Html part) => body.Add(part);

    public void Table(int textColumns, IEnumerable<string> header, IEnumerable<IEnumerable<Html>> rows) =>
        Add(Html.Table(textColumns, header, rows));

    /// <summary>Adds a figure under a name of lower-case letters, digits and hyphens.</summary>
    public void Figure(string name, string svg, string caption)
    {
        figures.Add($"{name}.svg", svg);
        Add(
            Html.Of(
                $"<figure>{Html.Trusted(svg)}<figcaption>{caption} <a href=\"{FiguresFolder}/{name}.svg\">{name}.svg</a></figcaption></figure>\n"
            )
        );
    }

    public override string ToString() =>
        Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>{title}</title>
                <style>{Html.Trusted(Css)}</style>
                </head>
                <body>
                <h1>{title}</h1>
                <nav>{(contents.Count > 2 ? Html.Join(contents) : Html.Empty)}</nav>
                <main>
                {Html.Join(body)}</main>
                <footer>Written by BlackjackCluster {typeof(Page).Assembly.GetName().Version?.ToString(3)}.</footer>
                </body>
                </html>

                """
            )
            .ToString();

    /// <summary>Writes the page and its figures, and removes those figures of the page before it that it no longer has.</summary>
    public void Write(string folder)
    {
        var (path, figuresPath) = (Path.Combine(folder, FileName), Path.Combine(folder, FiguresFolder));
        Directory.CreateDirectory(figuresPath);
        RemoveFigures(folder, except: figures.ContainsKey);

        // The page comes first, so that after a crash no figure is left that it does not list.
        PendingFile.Write(path, writer => writer.Write(ToString()));
        foreach (var (name, svg) in figures)
            PendingFile.Write(Path.Combine(figuresPath, name), writer => writer.Write(svg));
    }

    /// <summary>Removes figures that the folder's present page lists. Any other file there is the user's.</summary>
    public static void RemoveFigures(string folder, Func<string, bool> except)
    {
        var path = Path.Combine(folder, FileName);
        foreach (
            var name in FigureLink()
                .Matches(File.Exists(path) ? File.ReadAllText(path) : "")
                .Select(link => link.Groups[1].Value)
                .Where(name => !except(name))
        )
            File.Delete(Path.Combine(folder, FiguresFolder, name));
    }

    [GeneratedRegex($"<a href=\"{FiguresFolder}/([a-z0-9-]+\\.svg)\">")]
    private static partial Regex FigureLink();
}
