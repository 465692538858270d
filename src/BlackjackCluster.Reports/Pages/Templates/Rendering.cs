using System.Text;
using System.Text.Encodings.Web;
using BlackjackCluster.Reports.Drawing;
using Microsoft.AspNetCore.Html;
using RazorSlices;

namespace BlackjackCluster.Reports.Pages.Templates;

/// <summary>Turns a template into markup. Every value in it is escaped, but for an <see cref="HtmlString"/>.</summary>
internal static class Rendering
{
    private static readonly SparingEncoder Encoder = new();

    public static HtmlString Render(this RazorSlice template)
    {
        var markup = new StringBuilder();

        // No template awaits anything, so the task has already ended.
        template.RenderAsync(markup, Encoder).AsTask().GetAwaiter().GetResult();
        return new HtmlString(markup.ToString());
    }

    /// <summary>
    /// Escapes as <see cref="Markup.Escape"/> does for the figures. Razor's own encoder would also
    /// escape line ends and plus and minus signs.
    /// </summary>
    private sealed class SparingEncoder : HtmlEncoder
    {
        public override int MaxOutputCharactersPerInputCharacter => "&#1114111;".Length;

        public override bool WillEncode(int unicodeScalar) =>
            unicodeScalar is '<' or '>' or '"' or '\'' or '&' or (>= 0xA0 and <= 0xFF) or > char.MaxValue
            || Markup.IsUnprintable((char)unicodeScalar);

        public override unsafe int FindFirstCharacterToEncode(char* text, int textLength)
        {
            for (var place = 0; place < textLength; place++)
            {
                if (WillEncode(text[place]) || char.IsSurrogate(text[place]))
                    return place;
            }

            return -1;
        }

        public override unsafe bool TryEncodeUnicodeScalar(
            int unicodeScalar,
            char* buffer,
            int bufferLength,
            out int numberOfCharactersWritten
        )
        {
            var escaped = Markup.Escape(char.ConvertFromUtf32(unicodeScalar));
            var fits = escaped.TryCopyTo(new Span<char>(buffer, bufferLength));
            numberOfCharactersWritten = fits ? escaped.Length : 0;
            return fits;
        }
    }
}
