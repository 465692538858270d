using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace BlackjackCluster.Reports;

/// <summary>Markup that is safe to write out. Text gets into it only by being escaped.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public static implicit operator Html(string text) => new(WebUtility.HtmlEncode(text));

    /// <summary>The literal parts are markup. Every hole is escaped, unless it is <see cref="Html"/> already.</summary>
    public static Html Of(ref Builder parts) => new(parts.ToString());

    /// <summary>Markup that this program made, such as a figure.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts));

    /// <summary>A table whose first <paramref name="textColumns"/> columns hold text, and the others numbers.</summary>
    public static Html Table(int textColumns, IEnumerable<string> header, IEnumerable<IEnumerable<Html>> rows)
    {
        return Of(
            $"<div class=\"scroll\"><table>\n<thead>{Row("th", header.Select(name => (Html)name))}</thead>\n<tbody>{Join(rows.Select(row => Row("td", row)))}</tbody></table></div>\n"
        );

        Html Row(string tag, IEnumerable<Html> cells) =>
            Of(
                $"<tr>{Join(cells.Select((cell, column) => column < textColumns ? Of($"<{tag} class=\"text\">{cell}</{tag}>") : Of($"<{tag}>{cell}</{tag}>")))}</tr>\n"
            );
    }

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted(object? value, string? format = null) =>
            text.Append(
                value is Html html
                    ? html.markup
                    : WebUtility.HtmlEncode(
                        value is IFormattable number
                            ? number.ToString(format, CultureInfo.InvariantCulture)
                            : value?.ToString()
                    )
            );

        public override string ToString() => text.ToString();
    }
}
