using BlackjackCluster.Game.Text;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>
/// Builds nodes from YAML or JSON, within the limits. An alias shares its node, so it is weighed and never expanded.
/// </summary>
internal sealed class YamlTree(Parser parser, FileErrors errors)
{
    private const int WeightOfNode = 4;

    private readonly Dictionary<AnchorName, (YamlValue Value, long Weight)> anchors = [];
    private long weight;
    private long aliasWeight;
    private int line = 1;

    public static YamlValue Read(string text, FileErrors errors)
    {
        text = PastedText.CleanFile(text);
        var scanner = new Scanner(new StringReader(text));
        var tree = new YamlTree(new Parser(scanner), errors);
        try
        {
            return tree.OnlyDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var (line, cause) = YamlError.Explain(text, error, tree.line, (int)scanner.CurrentPosition.Line);
            throw errors.Fatal(line, cause);
        }
    }

    private Scalar ScalarOf(Events.Scalar scalar)
    {
        if (scalar.Value.Contains(UserText.StrayByte))
            throw errors.Fatal((int)scalar.Start.Line, $"{Excerpt.Of(scalar.Value)}: {UserText.NotUtf8}");
        var isText = scalar.Style != ScalarStyle.Plain || scalar.Tag == "tag:yaml.org,2002:str";
        var text = PastedText.Clean(scalar.Value).Trim();
        return new Scalar((int)scalar.Start.Line, text, isText, scalar.Start.Index, scalar.End.Index)
        {
            Exact = scalar.Value,
        };
    }

    private YamlValue OnlyDocument()
    {
        YamlValue? root = null;
        parser.Consume<Events.StreamStart>();
        while (parser.TryConsume<Events.DocumentStart>(out _))
        {
            var node = Next(0);
            parser.Consume<Events.DocumentEnd>();
            if (node is Scalar { IsNull: true })
                continue;
            if (root is not null)
                throw errors.Fatal(
                    node.Line,
                    "a second document starts here. A file holds one sweep: remove the '---' above."
                );
            root = node;
        }

        return root ?? throw errors.Fatal(1, "the file is empty. 'bjc init paper' prints one to start from.");
    }

    private YamlValue Next(int depth)
    {
        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
            return Resolve(alias);
        var start = parser.Consume<Events.NodeEvent>();
        line = (int)start.Start.Line;
        if (depth > SweepLimits.Nesting)
            throw errors.Fatal(
                line,
                $"lists and maps are nested deeper than the limit of {SweepLimits.Nesting}. Check the brackets."
            );

        var before = weight;
        weight += WeightOfNode + (start is Events.Scalar { Value.Length: var length } ? length : 0);
        YamlValue node = start switch
        {
            Events.Scalar scalar => ScalarOf(scalar),
            Events.SequenceStart => new Sequence(line, Items(depth)),
            _ => new Mapping(line, Fields(depth)),
        };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor] = (node, weight - before);
        return node;
    }

    private YamlValue Resolve(Events.AnchorAlias alias)
    {
        line = (int)alias.Start.Line;
        var name = Excerpt.Of(alias.Value.Value);
        if (!anchors.TryGetValue(alias.Value, out var anchor))
            throw errors.Fatal(line, $"*{name} refers to no finished value above it. Mark one with &{name}.");
        weight += anchor.Weight;
        aliasWeight += anchor.Weight;
        return aliasWeight <= SweepLimits.Bytes
            ? anchor.Value
            : throw errors.Fatal(
                line,
                $"*{name}: aliases expand to more than the limit of {SweepLimits.Bytes:N0} bytes. Use fewer."
            );
    }

    private List<YamlValue> Items(int depth)
    {
        List<YamlValue> items = [];
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
            items.Add(Next(depth + 1));
        return items;
    }

    private List<Field> Fields(int depth)
    {
        List<Field> fields = [];
        List<Field> merged = [];
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var typedKey = Next(depth + 1);
            var value = Next(depth + 1);
            if (typedKey is not Scalar key)
                errors.Add(typedKey.Line, $"{typedKey.Typed} cannot be a key. Write key: value.");
            else if (key is { Text: "<<", Quoted: false })
                merged.AddRange(Merged(new Field(key, value)));
            else if (value is Scalar { Text: "" } && fields is [.., { Value: Scalar left }] && Commas.Splits(left, key))
                fields[^1] = fields[^1] with { Value = Commas.Rejoin(left, key) };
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
            errors.Add(merge, "only maps can be merged. Give the alias of one.");
        return sources.OfType<Mapping>().SelectMany(map => map.Fields);
    }
}
