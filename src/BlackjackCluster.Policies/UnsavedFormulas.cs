using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace BlackjackCluster.Policies;

/// <summary>
/// Finds the formulas of an .xlsx file that have no saved value, as when a script wrote it. ExcelDataReader gives those
/// as blank cells, and a blank can mean something in a chart, such as not to split.
/// </summary>
internal static class UnsavedFormulas
{
    /// <summary>The text that such a cell is given. It is no hand and no move.</summary>
    public const string Text = "formula with no value";

    /// <summary>Whether a row's text starts with several such cells, as a linked row of moves does. One may be a title.</summary>
    public static bool StartRow(string text) => text.StartsWith($"{Text} {Text}", StringComparison.Ordinal);

    /// <summary>The workbook with <see cref="Text"/> in each such cell, or null if it has none.</summary>
    public static byte[]? Marked(Dictionary<string, byte[]> parts, string path, PolicyProblems problems)
    {
        Dictionary<string, XDocument> marked = [];
        foreach (var (name, content) in parts)
        {
            if (name.StartsWith("xl/worksheets/", StringComparison.Ordinal) && MarkedSheet(content) is { } sheet)
                marked[name] = sheet;
        }

        if (marked.Count == 0)
            return null;
        problems.Hints.Add(
            $"{path}: it has formulas with no saved value, and bjc runs no formula. "
                + "Open it in a spreadsheet program, and save it again."
        );

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in parts.Where(part => part.Key.Length > 0))
            {
                using var part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                if (marked.TryGetValue(name, out var sheet))
                    sheet.Save(part, SaveOptions.DisableFormatting);
                else
                    part.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private static XDocument? MarkedSheet(byte[] content)
    {
        XDocument sheet;
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(content));
            sheet = XDocument.Load(reader);
        }
        catch (XmlException)
        {
            // The workbook's reader reports the damage, if it needs this part.
            return null;
        }

        var names = sheet.Root!.Name.Namespace;
        var unsaved = sheet.Descendants(names + "c").Where(IsUnsaved).ToList();
        foreach (var cell in unsaved)
        {
            cell.SetAttributeValue("t", "str");
            cell.SetElementValue(names + "v", Text);
        }

        return unsaved.Count > 0 ? sheet : null;

        // A formula that gave empty text has an empty value too, but has the type "str".
        bool IsUnsaved(XElement cell) =>
            cell.Element(names + "f") is not null
            && (cell.Element(names + "v")?.Value, cell.Attribute("t")?.Value)
                is
                    (null, not "inlineStr")
                    or
                    ("", not "str");
    }
}
