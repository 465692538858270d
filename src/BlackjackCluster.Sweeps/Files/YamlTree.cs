using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace BlackjackCluster.Sweeps;

/// <summary>Builds nodes from YAML or JSON, within the limits. An alias shares its node, so it is weighed and never expanded.</summary>
internal sealed class YamlTree
{
    private const int WeightOfNode = 4;

    private readonly Parser parser;
    private readonly Problems problems;
    private readonly Dictionary<AnchorName, (Node Node, long Weight)> anchors = [];
    private long weight,
        aliasWeight;
    private int line = 1;

    private YamlTree(string text, Problems problems) =>
        (parser, this.problems) = (new Parser(new StringReader(text)), problems);

    public static Node Read(string text, Problems problems)
    {
        text = AsTyped(text);
        var tree = new YamlTree(text, problems);
        try
        {
            return tree.OnlyDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var line = error is YamlException { End.Line: > 0 } placed ? (int)placed.End.Line : tree.line;
            var lines = text.Split('\n');
            var tab =
                Array.FindIndex(lines, typed => typed.TrimStart(' ').StartsWith('\t') && typed.Trim() is [not '#', ..])
                + 1;
            throw tab > 0 && tab <= line + 1 && !text.TrimStart().StartsWith('{')
                ? problems.Fatal(tab, "this line is indented with a tab, which YAML forbids. Use spaces.")
                : problems.Fatal(
                    line,
                    $"this is not valid YAML near '{Problems.Quote(lines[Math.Min(line, lines.Length) - 1].Trim())}'. "
                        + $"{(error is YamlException ? error.Message.TrimEnd('.') + ". " : "")}Check the indentation, brackets and quotes."
                );
        }
    }

    /// <summary>Undoes what word processors and web pages do to pasted text, and drops blanks at line ends.</summary>
    private static string AsTyped(string text) =>
        string.Join(
            '\n',
            text.TrimStart('\uFEFF')
                .Replace("\u200B", "")
                .Replace('\u00A0', ' ')
                .Replace('\u202F', ' ')
                .Replace('\u2212', '-')
                .Replace('\u2013', '-')
                .Replace("\u2026", "..")
                .Replace('\u201C', '"')
                .Replace('\u201D', '"')
                .Replace('\u2018', '\'')
                .Replace('\u2019', '\'')
                .Split('\n')
                .Select(typed => typed.TrimEnd())
        );

    private Node OnlyDocument()
    {
        Node? root = null;
        parser.Consume<Events.StreamStart>();
        while (parser.TryConsume<Events.DocumentStart>(out _))
        {
            var node = Next(0);
            parser.Consume<Events.DocumentEnd>();
            if (node is not Scalar { IsNull: true })
                root = root is null
                    ? node
                    : throw problems.Fatal(
                        node.Line,
                        "a second document starts here. A file holds one sweep: remove the '---' above."
                    );
        }

        return root ?? throw problems.Fatal(1, "the file is empty. 'bjc init paper' prints one to start from.");
    }

    private Node Next(int depth)
    {
        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
            return Resolve(alias);
        var start = parser.Consume<Events.NodeEvent>();
        line = (int)start.Start.Line;
        if (depth > SweepLimits.Nesting)
            throw problems.Fatal(
                line,
                $"lists and maps are nested deeper than the limit of {SweepLimits.Nesting}. Check the brackets."
            );

        var before = weight;
        weight += WeightOfNode + (start is Events.Scalar { Value.Length: var length } ? length : 0);
        Node node = start switch
        {
            Events.Scalar scalar => new Scalar(
                line,
                scalar.Value.Trim(),
                scalar.Style != ScalarStyle.Plain,
                scalar.Start.Index,
                scalar.End.Index
            ),
            Events.SequenceStart => new Sequence(line, Items(depth)),
            _ => new Mapping(line, Fields(depth)),
        };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor] = (node, weight - before);
        return node;
    }

    private Node Resolve(Events.AnchorAlias alias)
    {
        line = (int)alias.Start.Line;
        var name = Problems.Quote(alias.Value.Value);
        if (!anchors.TryGetValue(alias.Value, out var anchor))
            throw problems.Fatal(line, $"*{name} refers to no finished value above it. Mark one with &{name}.");
        weight += anchor.Weight;
        aliasWeight += anchor.Weight;
        return aliasWeight <= SweepLimits.Bytes
            ? anchor.Node
            : throw problems.Fatal(
                line,
                $"*{name}: aliases expand to more than the limit of {SweepLimits.Bytes:N0} bytes. Use fewer."
            );
    }

    private List<Node> Items(int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
            items.Add(Next(depth + 1));
        return items;
    }

    private List<Field> Fields(int depth)
    {
        List<Field> fields = [],
            merged = [];
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var (typedKey, value) = (Next(depth + 1), Next(depth + 1));
            if (typedKey is not Scalar key)
                problems.Add(typedKey.Line, $"{typedKey.Typed} cannot be a key. Write key: value.");
            else if (key is { Text: "<<", Quoted: false })
                merged.AddRange(Merged(new Field(key, value)));
            else if (value is Scalar { Text: "" } && fields is [.., { Value: Scalar left }] && Commas.Splits(left, key))
                fields[^1] = fields[^1] with { Value = left with { Text = $"{left.Text},{key.Text}", End = key.End } };
            else
                fields.Add(new Field(key, value is Scalar { Text: "" } ? value with { Line = key.Line } : value));
        }

        var own = fields.Select(field => field.Folded).ToHashSet();
        return [.. fields, .. merged.Where(field => own.Add(field.Folded))];
    }

    private IEnumerable<Field> Merged(Field merge)
    {
        var sources = merge.Value is Sequence list ? list.Items : [merge.Value];
        if (!sources.All(source => source is Mapping))
            problems.Add(merge, "only maps can be merged. Give the alias of one.");
        return sources.OfType<Mapping>().SelectMany(map => map.Fields);
    }
}
