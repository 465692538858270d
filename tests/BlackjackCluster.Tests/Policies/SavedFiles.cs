using System.IO.Compression;
using System.Text;
using System.Xml.Linq;

namespace BlackjackCluster.Tests.Policies;

/// <summary>Writes the binary formats that policies are saved in.</summary>
internal static class SavedFiles
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in parts)
            {
                using var part = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
                part.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A field that starts with = is a formula with no saved value, as openpyxl writes it. One like #REF! has failed.</summary>
    public static XElement Worksheet(IEnumerable<IEnumerable<string>> rows, params string[] merged)
    {
        var data = new XElement(Main + "sheetData", rows.Select((row, index) => Row(row, index + 1)));
        var merges = merged.Select(range => new XElement(Main + "mergeCell", new XAttribute("ref", range)));
        return new XElement(
            Main + "worksheet",
            data,
            merged.Length > 0 ? new XElement(Main + "mergeCells", merges) : null
        );
    }

    public static byte[] Workbook(params (string Name, XElement Worksheet)[] sheets)
    {
        var listed = sheets.Select(
            (sheet, index) =>
                new XElement(
                    Main + "sheet",
                    new XAttribute("name", sheet.Name),
                    new XAttribute("sheetId", index + 1),
                    new XAttribute(Links + "id", $"r{index}")
                )
        );
        var links = sheets.Select(
            (_, index) =>
                new XElement(
                    Package + "Relationship",
                    new XAttribute("Id", $"r{index}"),
                    new XAttribute("Type", $"{Links.NamespaceName}/worksheet"),
                    new XAttribute("Target", $"worksheets/sheet{index}.xml")
                )
        );
        (string Name, XElement Xml)[] parts =
        [
            ("xl/workbook.xml", new XElement(Main + "workbook", new XElement(Main + "sheets", listed))),
            ("xl/_rels/workbook.xml.rels", new XElement(Package + "Relationships", links)),
            .. sheets.Select((sheet, index) => ($"xl/worksheets/sheet{index}.xml", sheet.Worksheet)),
        ];
        return Zip(
            parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml.ToString(SaveOptions.DisableFormatting))))
        );
    }

    public static byte[] NumPy(string type, IEnumerable<long> shape, IEnumerable<byte> data, bool isFortran = false)
    {
        var header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({string.Join(", ", shape)}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private static XElement Row(IEnumerable<string> fields, int number)
    {
        var cells = fields
            .Index()
            .Where(field => field.Item.Length > 0)
            .Select(field => Cell($"{Letters(field.Index)}{number}", field.Item));
        return new XElement(Main + "row", new XAttribute("r", number), cells);
    }

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    private static XElement Cell(string name, string text) =>
        text.StartsWith('=')
            ? new XElement(
                Main + "c",
                new XAttribute("r", name),
                new XElement(Main + "f", text[1..]),
                new XElement(Main + "v")
            )
        : text is ['#', .., '!']
            ? new XElement(
                Main + "c",
                new XAttribute("r", name),
                new XAttribute("t", "e"),
                new XElement(Main + "v", text)
            )
        : text.All(char.IsAsciiDigit)
            ? new XElement(Main + "c", new XAttribute("r", name), new XElement(Main + "v", text))
        : new XElement(
            Main + "c",
            new XAttribute("r", name),
            new XAttribute("t", "inlineStr"),
            new XElement(Main + "is", new XElement(Main + "t", text))
        );
}
